//! Connections to either database, kept open for the next statement.
//!
//! sqlx's pool asks the database whether a connection lives each time that it is handed back, which
//! doubles the cost of a short query. This one asks only about a connection that has lain idle.

use std::{
    sync::{Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use anyhow::Context;
use futures_util::{FutureExt, future::BoxFuture};
use infodesk_api::ErrorCode;
use sqlx::PgConnection;
use tokio::{sync::Semaphore, time};

use super::{Row, Sql, postgres, sql, sqlite};
use crate::failure::{Failure, Result};

/// For a connection, and for the turn to use it.
pub const LONGEST_WAIT: Duration = Duration::from_secs(15);
/// Less than it takes to restart a database.
const TRUSTED_FOR: Duration = Duration::from_millis(50);
const STATEMENTS_KEPT: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Sqlite,
    Postgres,
}

pub enum Connection {
    Sqlite(rusqlite::Connection),
    Postgres(PgConnection),
}

pub struct Connections {
    pub dialect: Dialect,
    url: String,
    idle: Mutex<Vec<(Connection, Instant)>>,
}

/// Runs queries side by side, on what has been committed.
pub struct Readers {
    connections: Connections,
    turns: Semaphore,
}

impl Dialect {
    pub fn of(url: &str) -> Self {
        if url.starts_with("sqlite:") {
            Self::Sqlite
        } else {
            Self::Postgres
        }
    }
}

impl Connection {
    /// A statement that fails or is cut short closes the connection, and so undoes its transaction.
    pub fn fetch(self, statement: Sql) -> BoxFuture<'static, Result<(Self, Vec<Row>)>> {
        let answer = async move {
            Ok(match self {
                Self::Sqlite(connection) => {
                    let (connection, rows) = sqlite::fetch(connection, statement).await?;
                    (Self::Sqlite(connection), rows)
                }
                Self::Postgres(mut connection) => {
                    let rows = postgres::fetch(&mut connection, statement).await?;
                    (Self::Postgres(connection), rows)
                }
            })
        };
        answer.map(|answer| answer.map_err(unavailable)).boxed()
    }

    pub async fn run(self, statement: Sql) -> Result<Self> {
        Ok(self.fetch(statement).await?.0)
    }
}

impl Connections {
    pub fn new(url: &str) -> Self {
        Self {
            dialect: Dialect::of(url),
            url: url.to_owned(),
            idle: Mutex::default(),
        }
    }

    pub async fn take(&self) -> Result<Connection> {
        let latest = self.idle().pop();
        let alive = match latest {
            Some((connection, since)) if since.elapsed() < TRUSTED_FOR => Some(connection),
            Some((connection, _)) => connection.run(sql("SELECT 1")).await.ok(),
            None => None,
        };
        match alive {
            Some(connection) => Ok(connection),
            None => self.connect().boxed().await.map_err(unavailable),
        }
    }

    pub fn keep(&self, connection: Connection) {
        self.idle().push((connection, Instant::now()));
    }

    async fn connect(&self) -> anyhow::Result<Connection> {
        let (url, kept) = (&self.url, STATEMENTS_KEPT);
        Ok(match self.dialect {
            Dialect::Sqlite => Connection::Sqlite(sqlite::connect(url, kept).await?),
            Dialect::Postgres => Connection::Postgres(postgres::connect(url, kept).await?),
        })
    }

    fn idle(&self) -> MutexGuard<'_, Vec<(Connection, Instant)>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Readers {
    pub fn new(url: &str, at_most: usize) -> Self {
        Self {
            connections: Connections::new(url),
            turns: Semaphore::new(at_most),
        }
    }

    pub async fn fetch(&self, query: Sql) -> Result<Vec<Row>> {
        let (_turn, connection) = in_time(async {
            let turn = self.turns.acquire().await;
            Ok((turn, self.connections.take().await?))
        })
        .await?;
        let (connection, rows) = connection.fetch(query).await?;
        self.connections.keep(connection);
        Ok(rows)
    }
}

pub async fn in_time<T>(wait: impl Future<Output = Result<T>>) -> Result<T> {
    let waited = time::timeout(LONGEST_WAIT, wait).await;
    waited.context("no answer in time").map_err(unavailable)?
}

fn unavailable(error: anyhow::Error) -> Failure {
    tracing::error!(%error, "the database failed");
    ErrorCode::StoreUnavailable.into()
}
