//! Statements on PostgreSQL.

use anyhow::Result;
use sqlx::{ConnectOptions, Executor, PgConnection, postgres::PgConnectOptions};

use super::{Row, Sql, sql::Parameter};

/// A server that hangs or loses its network must not keep the head locked against the others.
const SETUP: &str = "SET idle_in_transaction_session_timeout = '60s'";

pub async fn connect(url: &str, statements_kept: usize) -> Result<PgConnection> {
    let options: PgConnectOptions = url.parse()?;
    let options = options.statement_cache_capacity(statements_kept);
    let mut connection = options.connect().await?;
    connection.execute(SETUP).await?;
    Ok(connection)
}

pub async fn fetch(connection: &mut PgConnection, statement: Sql) -> Result<Vec<Row>> {
    let mut query = sqlx::query(statement.text);
    for parameter in statement.parameters {
        query = match parameter {
            Parameter::Text(text) => query.bind(text),
            Parameter::Integer(integer) => query.bind(integer),
            Parameter::Bytes(bytes) => query.bind(bytes),
        };
    }
    let rows = query.fetch_all(connection).await?;
    Ok(rows.into_iter().map(Row::Postgres).collect())
}
