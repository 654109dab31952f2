//! Statements on SQLite.
//!
//! Most take microseconds, far less than handing them to another thread as sqlx does, so they run
//! on the caller's. What waits for a lock or the disk, or turns out to be slow, gets a thread.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use anyhow::Result;
use rusqlite::{
    Connection, ErrorCode, OpenFlags,
    config::DbConfig,
    types::{ToSqlOutput, ValueRef},
};
use sqlx::sqlite::SqliteConnectOptions;
use tokio::task::{self, coop};

use super::{
    Row, Sql,
    row::{Cell, Cells},
    sql::Parameter,
};

/// A commit is on disk before it is acknowledged, and deleted data is overwritten.
const SETUP: &str = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
    PRAGMA secure_delete = ON; PRAGMA foreign_keys = ON; PRAGMA temp_store = MEMORY";
const QUICK: Duration = Duration::from_millis(2);
const STEPS_BETWEEN_LOOKS: i32 = 1000;

pub async fn connect(url: &str, statements_kept: usize) -> Result<Connection> {
    let options: SqliteConnectOptions = url.parse()?;
    let open = move || {
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let connection = Connection::open_with_flags(options.get_filename(), flags)?;
        connection.set_prepared_statement_cache_capacity(statements_kept);
        // Or a statement is planned anew for each set of values, which costs more than running it.
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
        connection.execute_batch(SETUP)?;
        Ok(connection)
    };
    task::spawn_blocking(open).await?
}

pub async fn fetch(mut connection: Connection, statement: Sql) -> Result<(Connection, Vec<Row>)> {
    tracing::debug!(statement = statement.text.as_str());
    coop::consume_budget().await;
    let rows = match statement.text.as_str() {
        text if text.starts_with("SELECT") => run_if_quick(&mut connection, &statement)?,
        text if text == "COMMIT" || connection.is_autocommit() => None,
        // The lock is held, and interrupting a write would undo the whole transaction.
        _ => Some(run(&connection, &statement)?),
    };
    if let Some(rows) = rows {
        return Ok((connection, rows));
    }
    let run_apart = move || run(&connection, &statement).map(|rows| (connection, rows));
    Ok(task::spawn_blocking(run_apart).await??)
}

fn run_if_quick(connection: &mut Connection, query: &Sql) -> Result<Option<Vec<Row>>> {
    let start = Instant::now();
    connection.progress_handler(STEPS_BETWEEN_LOOKS, Some(move || start.elapsed() > QUICK))?;
    let rows = run(connection, query);
    connection.progress_handler(0, None::<fn() -> bool>)?;
    match rows {
        Err(error) if error.sqlite_error_code() == Some(ErrorCode::OperationInterrupted) => {
            Ok(None)
        }
        rows => Ok(Some(rows?)),
    }
}

fn run(connection: &Connection, statement: &Sql) -> rusqlite::Result<Vec<Row>> {
    // To SQLite `$1` is a name, and `?1` the first parameter.
    let mut prepared = connection.prepare_cached(&statement.text.as_str().replace('$', "?"))?;
    for (number, parameter) in (1..=prepared.parameter_count()).zip(&statement.parameters) {
        prepared.raw_bind_parameter(number, ToSqlOutput::Borrowed(value(parameter)))?;
    }
    let names: Arc<[String]> = prepared.column_names().map(str::to_owned).collect();
    let rows = prepared.raw_query().mapped(|row| {
        let cells = (0..names.len()).map(|column| cell(row.get_ref(column)?));
        Ok(Row::Sqlite(Cells {
            cells: cells.collect::<rusqlite::Result<_>>()?,
            names: Arc::clone(&names),
        }))
    });
    rows.collect()
}

fn value(parameter: &Parameter) -> ValueRef<'_> {
    match parameter {
        Parameter::Text(text) => text.as_deref().into(),
        Parameter::Integer(integer) => integer.map_or(ValueRef::Null, ValueRef::Integer),
        Parameter::Bytes(bytes) => ValueRef::Blob(bytes),
    }
}

fn cell(value: ValueRef<'_>) -> rusqlite::Result<Cell> {
    Ok(match value {
        ValueRef::Null => Cell::Null,
        ValueRef::Integer(integer) => Cell::Integer(integer),
        ValueRef::Text(_) => Cell::Text(value.as_str()?.to_owned()),
        ValueRef::Real(_) | ValueRef::Blob(_) => Cell::Other,
    })
}
