//! Transactions that share a commit, on both databases.

use futures_util::future::join_all;
use infodesk_api::ErrorCode;
use infodesk_rules::time::SystemClock;
use infodesk_testbed::Postgres;
use tempfile::TempDir;

use super::*;

#[derive(Clone, Copy, PartialEq)]
enum End {
    Commit,
    Drop,
    BreakConstraint,
}

async fn on_each_database(test: impl AsyncFn(&Store)) {
    let (dir, postgres) = (TempDir::new().unwrap(), Postgres::start().unwrap());
    for url in [
        sqlite_url(&dir.path().join("store.db")),
        postgres.create_schema().unwrap(),
    ] {
        let store = Store::open(&url, Mode::Practice, IfMissing::Create).await;
        test(&store.unwrap()).await;
    }
}

async fn desks(db: &mut Db) -> Vec<String> {
    let names = sql("SELECT name FROM desks ORDER BY name");
    names.map(db, |row| row.get("name")).await.unwrap()
}

/// Adds a desk, and gives the desks that the transaction then saw.
async fn add_desk(store: &Store, name: &str, end: End) -> Result<Vec<String>> {
    let insert = || sql("INSERT INTO desks (id, name) VALUES ($1, $1)").bind(name);
    let mut tx = store.begin(&SystemClock).await?;
    insert().run(&mut tx).await?;
    tx.head.outbox_position += 1;
    let seen = desks(&mut tx).await;
    if end == End::BreakConstraint {
        insert().run(&mut tx).await?;
    }
    if end != End::Drop {
        tx.commit().await?;
    }
    Ok(seen)
}

/// All of them are waiting before the first has begun, so they share its batch.
async fn at_once(store: &Store, turns: &[(&str, End)]) -> Vec<Result<String, ErrorCode>> {
    let turns = turns.iter().map(|&(name, end)| add_desk(store, name, end));
    let told = |seen: Result<Vec<String>>| seen.map(|it| it.concat()).map_err(|it| it.code());
    join_all(turns).await.into_iter().map(told).collect()
}

#[tokio::test]
async fn a_dropped_transaction_is_undone_alone_wherever_it_stands_in_a_batch() {
    on_each_database(async |store| {
        let turns = [
            ("a", End::Drop),
            ("b", End::Commit),
            ("c", End::Drop),
            ("d", End::Commit),
            ("e", End::Drop),
        ];

        let seen = at_once(store, &turns).await;

        assert_eq!(seen, ["a", "b", "bc", "bd", "bde"].map(|it| Ok(it.into())));
        assert_eq!(desks(&mut store.read()).await, ["b", "d"]);
        let next = store.begin(&SystemClock).await.unwrap();
        assert_eq!(next.head.outbox_position, 2);
    })
    .await;
}

#[tokio::test]
async fn a_fault_fails_all_who_shared_the_batch_and_no_one_after() {
    on_each_database(async |store| {
        let turns = [
            ("a", End::Commit),
            ("b", End::BreakConstraint),
            ("c", End::Commit),
        ];

        let seen = at_once(store, &turns).await;

        let failed = || Err(ErrorCode::StoreUnavailable);
        assert_eq!(seen, [failed(), failed(), Ok("c".into())]);
        assert_eq!(desks(&mut store.read()).await, ["c"]);
    })
    .await;
}

#[tokio::test]
async fn a_slow_query_gives_its_whole_answer_and_spoils_no_transaction() {
    on_each_database(async |store| {
        let mut tx = store.begin(&SystemClock).await.unwrap();
        let insert = sql("INSERT INTO desks (id, name) VALUES ('a', 'a')");
        insert.run(&mut tx).await.unwrap();

        let slow = sql("SELECT COUNT(*) AS count FROM desks, (
            WITH RECURSIVE t (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM t WHERE n < 200000)
            SELECT n FROM t) AS many");
        let row = slow.one(&mut tx).await.unwrap();
        tx.commit().await.unwrap();

        assert_eq!(row.get::<i64>("count").unwrap(), 200_000);
        assert_eq!(desks(&mut store.read()).await, ["a"]);
    })
    .await;
}
