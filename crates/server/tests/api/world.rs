//! A practice server of a test's own, with a clock that the test moves.
//!
//! Its periodic chores run only in `World::catch_up`, so none races with the clock.

use std::{
    env,
    sync::{Arc, LazyLock},
};

use infodesk_api::{
    Client, ErrorCode,
    practice::{Outages, PracticeCredentials, PracticeSignIn},
};
use infodesk_practice::{clock::ManualClock, people::Person};
use infodesk_rules::{account::Standing, assurance::Level, time::Moment};
use infodesk_server::practice::{Practice, StandIns};
use infodesk_testbed::Postgres;
use jiff::SignedDuration;
use serde_json::{Value, json};
use sqlx::{AnyPool, AssertSqlSafe, Connection, Row};
use tempfile::TempDir;

use crate::{browser::Browser, desk::Desk};

/// An operator at AL3, trained in documents.
pub const OLIVIA: &str = "oliov11";
/// Also an account administrator, with both separate rights.
pub const OMAR: &str = "omate12";
/// At AL2, untrained, for student accounts only.
pub const TIM: &str = "timpr13";
pub const SECURITY: &str = "sarfi14";
pub const SUPERVISOR: &str = "sigex15";

pub const MILLISECOND: SignedDuration = SignedDuration::from_millis(1);
/// 10:00 in Stockholm.
const START: &str = "2026-09-01T08:00:00Z";

pub static POSTGRES: LazyLock<Postgres> = LazyLock::new(|| Postgres::start().unwrap());

pub struct World {
    pub clock: Arc<ManualClock>,
    pub practice: Practice,
    pub db: AnyPool,
    pub database_url: String,
    pub dir: TempDir,
}

pub fn minutes(count: i64) -> SignedDuration {
    SignedDuration::from_mins(count)
}

pub fn hours(count: i64) -> SignedDuration {
    SignedDuration::from_hours(count)
}

impl World {
    /// On SQLite, or in a new database of the PostgreSQL server at `INFODESK_TEST_POSTGRES`.
    /// The value `temporary` starts such a server.
    pub async fn new() -> Self {
        sqlx::any::install_default_drivers();
        Self::on(match env::var("INFODESK_TEST_POSTGRES") {
            Ok(server) if server == "temporary" => Some(POSTGRES.create_schema().unwrap()),
            Ok(server) => Some(new_postgres_database(&server).await),
            Err(_) => None,
        })
        .await
    }

    /// In that PostgreSQL database, or else on SQLite.
    pub async fn on(postgres_url: Option<String>) -> Self {
        let dir = TempDir::new().unwrap();
        Self::open(dir, postgres_url, START.parse().unwrap()).await
    }

    /// With the keys and stand-ins in `dir`, and the clock at `now`. An empty store is filled.
    pub async fn open(dir: TempDir, postgres_url: Option<String>, now: Moment) -> Self {
        sqlx::any::install_default_drivers();
        let database_url = postgres_url
            .unwrap_or_else(|| format!("sqlite:{}/infodesk.db?mode=rwc", dir.path().display()));
        let clock = Arc::new(ManualClock::at(now));
        let listen = "127.0.0.1:0".parse().unwrap();
        let practice =
            Practice::start_without_chores(&database_url, dir.path(), listen, clock.clone())
                .await
                .unwrap();
        let db = AnyPool::connect(&database_url).await.unwrap();
        Self {
            clock,
            practice,
            db,
            database_url,
            dir,
        }
    }

    pub fn stand_ins(&self) -> &StandIns {
        self.practice.stand_ins()
    }

    pub fn person(&self, id: &str) -> &Person {
        self.stand_ins()
            .cast
            .people
            .iter()
            .find(|person| person.id == id)
            .unwrap()
    }

    /// The person's identity number, or their birth date if they have none.
    pub fn number(&self, id: &str) -> String {
        let identity = self.person(id).identity();
        let birth_date = identity.birth_date.unwrap().to_string();
        identity
            .number
            .map_or(birth_date, |number| number.as_str().to_owned())
    }

    /// The person's first account.
    pub fn username(&self, id: &str) -> &str {
        &self.person(id).accounts[0].username
    }

    pub fn url(&self, path: &str) -> String {
        self.practice.url().join(path).unwrap().into()
    }

    pub fn client(&self) -> Client {
        Client::new(self.practice.url().clone()).unwrap()
    }

    pub fn browser(&self) -> Browser {
        Browser::new(self.practice.url().as_str())
    }

    /// Signed in with multi-factor at Desk 1.
    pub async fn desk(&self, username: &str) -> Desk<'_> {
        self.sign_in(username, "Desk 1", true).await.unwrap()
    }

    pub async fn sign_in(
        &self,
        username: &str,
        desk: &str,
        multi_factor: bool,
    ) -> Result<Desk<'_>, ErrorCode> {
        let credentials = PracticeCredentials {
            username: username.into(),
            desk: desk.into(),
            multi_factor,
        };
        let signed_in = self.client().call::<PracticeSignIn>(credentials).await;
        Ok(Desk::new(self, signed_in.map_err(|problem| problem.code)?))
    }

    /// Runs the periodic chores, and waits for the effects to land.
    pub async fn catch_up(&self) {
        self.practice.catch_up().await.unwrap();
    }

    pub fn set_outages(&self, change: impl FnOnce(&mut Outages)) {
        let mut outages = Outages::default();
        change(&mut outages);
        self.stand_ins().set_outages(outages);
    }

    /// The first column of each row, which must be text.
    pub async fn texts(&self, query: &str) -> Vec<String> {
        let rows = sqlx::query(AssertSqlSafe(query))
            .fetch_all(&self.db)
            .await
            .unwrap();
        rows.iter().map(|row| row.get(0)).collect()
    }

    /// Sets up what only a source system or a supervisor could.
    pub async fn execute(&self, statement: &str) {
        let done = sqlx::query(AssertSqlSafe(statement))
            .execute(&self.db)
            .await
            .unwrap();
        assert!(
            done.rows_affected() > 0,
            "nothing was changed by {statement}"
        );
    }

    pub async fn account_id(&self, username: &str) -> String {
        self.texts(&format!(
            "SELECT id FROM accounts WHERE username = '{username}'"
        ))
        .await
        .remove(0)
    }

    pub async fn standing(&self, username: &str) -> Standing {
        let query = sqlx::query("SELECT * FROM accounts WHERE username = $1").bind(username);
        let row = query.fetch_one(&self.db).await.unwrap();
        let text = |column: &str| row.get::<Option<String>, _>(column);
        serde_json::from_value(json!({
            "lifecycle": text("lifecycle"),
            "block": text("block"),
            "multi_factor_blocked": row.get::<i64, _>("multi_factor_blocked") != 0,
            "level": text("level"),
        }))
        .unwrap()
    }

    /// The account's level, once the directory is known to agree.
    pub async fn level(&self, username: &str) -> Option<Level> {
        self.catch_up().await;
        let level = self.standing(username).await.level;
        assert_eq!(self.stand_ins().directory.entry(username).level, level);
        level
    }

    /// The kinds of the account's events, oldest first.
    pub async fn events(&self, username: &str) -> Vec<String> {
        let id = self.account_id(username).await;
        self.texts(&format!(
            "SELECT kind FROM events WHERE account_id = '{id}' ORDER BY seq"
        ))
        .await
    }

    /// Facts and details of the latest event of the kind.
    pub async fn latest(&self, kind: &str) -> (Value, Value) {
        let row = sqlx::query(
            "SELECT facts, details FROM events e LEFT JOIN event_details d ON d.seq = e.seq
             WHERE kind = $1 ORDER BY e.seq DESC LIMIT 1",
        );
        let row = row.bind(kind).fetch_one(&self.db).await.unwrap();
        let parse = |column: &str| {
            let text = row.get::<Option<String>, _>(column);
            text.map_or(Value::Null, |text| text.parse().unwrap())
        };
        (parse("facts"), parse("details"))
    }

    pub async fn is_flagged(&self, reason: &str) -> bool {
        self.texts("SELECT reason FROM flags")
            .await
            .iter()
            .any(|flagged| flagged == reason)
    }
}

async fn new_postgres_database(server: &str) -> String {
    let name = format!("test_{}", uuid::Uuid::new_v4().simple());
    let mut connection = sqlx::AnyConnection::connect(server).await.unwrap();
    let create = sqlx::raw_sql(AssertSqlSafe(format!("CREATE DATABASE {name}")));
    create.execute(&mut connection).await.unwrap();
    let mut url: url::Url = server.parse().unwrap();
    url.set_path(&name);
    url.into()
}
