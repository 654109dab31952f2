//! One order of writes, and transactions that stand or fall alone.

use futures_util::{future::join_all, poll};
use infodesk_api::events::EventKind;
use infodesk_practice::clock::ManualClock;
use infodesk_rules::time::{Clock, Moment, SystemClock};
use infodesk_store::{self as store, Error, Store, chain::ChainPosition, events::Event};
use jiff::SignedDuration;

use crate::databases::{on_each_database, open};

async fn log_event(store: &Store) -> store::Result<i64> {
    let mut tx = store.begin(&SystemClock).await?;
    let seq = Event::new(EventKind::AuditExported).log(&mut tx).await?;
    tx.commit().await?;
    Ok(seq)
}

async fn desk_names(store: &Store) -> Vec<String> {
    let desks = store::desks::all(&mut store.read()).await.unwrap();
    desks.into_iter().map(|desk| desk.name).collect()
}

#[tokio::test]
async fn the_writes_of_two_servers_make_one_unforked_chain() {
    on_each_database(async |url| {
        let servers = [open(url).await, open(url).await];

        let writes = servers.iter().cycle().take(40).map(log_event);
        let mut seqs: Vec<i64> = join_all(writes)
            .await
            .into_iter()
            .map(Result::unwrap)
            .collect();

        seqs.sort_unstable();
        assert_eq!(seqs, Vec::from_iter(1..=40));
        let db = &mut servers[0].read();
        let mut position = ChainPosition::default();
        for link in store::events::after(db, 0, 100).await.unwrap() {
            position.follow(&link).unwrap();
        }
        assert_eq!(position, store::events::end(db).await.unwrap());
    })
    .await;
}

#[tokio::test]
async fn a_writer_reads_the_clock_only_once_it_has_the_lock() {
    on_each_database(async |url| {
        let (one, other) = (open(url).await, open(url).await);
        let clock = ManualClock::at(Moment::from_millis(1_800_000_000_000));
        for waiting_server in [&one, &other] {
            let first = one.begin(&clock).await.unwrap();
            let mut second = Box::pin(waiting_server.begin(&clock));
            assert!(poll!(&mut second).is_pending());

            clock.advance(SignedDuration::from_secs(5));
            first.commit().await.unwrap();

            assert_eq!(second.await.unwrap().now, clock.now());
        }
    })
    .await;
}

#[tokio::test]
async fn a_dropped_or_failed_transaction_is_undone_alone() {
    on_each_database(async |url| {
        let store = open(url).await;
        let add_desk = async |id: &str, name: &str, commits: bool| {
            let mut tx = store.begin(&SystemClock).await?;
            Event::new(EventKind::DeskInvited).log(&mut tx).await?;
            store::desks::add_if_missing(&mut tx, id, name).await?;
            if commits { tx.commit().await } else { Ok(()) }
        };
        add_desk("a", "first", true).await.unwrap();

        let results = join_all([
            add_desk("b", "before", true),
            add_desk("c", "dropped", false),
            add_desk("a", "with an id that is taken", true),
            add_desk("d", "last", true),
        ])
        .await;

        assert_eq!(results, [Ok(()), Ok(()), Err(Error::Unavailable), Ok(())]);
        assert_eq!(desk_names(&store).await, ["before", "first", "last"]);
        assert_eq!(log_event(&store).await, Ok(4));
    })
    .await;
}

#[tokio::test]
async fn an_idempotency_key_is_used_exactly_when_its_transaction_commits() {
    on_each_database(async |url| {
        let store = open(url).await;
        for (commits, is_new) in [(false, true), (true, true), (true, false)] {
            let mut tx = store.begin(&SystemClock).await.unwrap();
            let expires_at = tx.now + SignedDuration::from_hours(1);
            assert_eq!(
                store::idempotency::use_key(&mut tx, "key", expires_at).await,
                Ok(is_new)
            );
            if commits {
                tx.commit().await.unwrap();
            }
            assert_eq!(
                store::idempotency::is_used(&mut store.read(), "key").await,
                Ok(commits)
            );
        }
    })
    .await;
}

#[tokio::test]
async fn a_writer_gives_up_waiting_and_the_store_then_works_again() {
    on_each_database(async |url| {
        let store = open(url).await;
        let holder = store.begin(&SystemClock).await.unwrap();

        // With the timers paused, tokio skips straight to the next deadline.
        tokio::time::pause();
        let waited = log_event(&store).await;
        tokio::time::resume();

        assert_eq!(waited, Err(Error::Unavailable));
        holder.commit().await.unwrap();
        assert_eq!(log_event(&store).await, Ok(1));
    })
    .await;
}

#[tokio::test]
async fn more_events_than_one_statement_takes_are_appended_in_order() {
    on_each_database(async |url| {
        let store = open(url).await;
        let event =
            |n: i64| Event::new(EventKind::LogSearched).details(serde_json::json!({ "n": n }));
        let mut tx = store.begin(&SystemClock).await.unwrap();

        let seqs = store::events::append(&mut tx, (1..=250).map(event).collect())
            .await
            .unwrap();
        tx.commit().await.unwrap();

        assert_eq!(seqs, Vec::from_iter(1..=250));
        let stored = store::checkpoints::events_to_verify(&mut store.read(), 0, 1000)
            .await
            .unwrap();
        let details = stored.into_iter().map(|event| event.details.unwrap().1);
        assert!(details.eq((1..=250).map(|n| format!(r#"{{"n":{n}}}"#))));
    })
    .await;
}
