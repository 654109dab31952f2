//! Backup and restore: every row of one store, copied into a new one.
//!
//! A backup is an SQLite file whichever database it came from, and restores into either.

use std::path::Path;

use anyhow::{Context, bail};
use futures_util::TryStreamExt;
use sqlx::{
    Any, AnyConnection, AssertSqlSafe, Connection, Row, any::AnyRow, query, query_as, query_scalar,
};

use crate::{connection, db::Dialect};

/// Well within what either database takes in one statement.
const VALUES_AT_A_TIME: usize = 4000;

struct Table {
    name: String,
    /// Each with its type.
    columns: Vec<(String, String)>,
}

/// Writes the store at `url`, as it is at one instant, to an empty file.
pub(crate) async fn write(url: &str, file: &Path) -> anyhow::Result<()> {
    let mut target = connection::migrated(&connection::sqlite_url(file)).await?;
    let tables = tables(&mut target).await?;
    let mut source = connection::connect_once(url).await?;
    let snapshot = match Dialect::of(url) {
        Dialect::Sqlite => "BEGIN",
        Dialect::Postgres => "BEGIN ISOLATION LEVEL REPEATABLE READ",
    };
    query(snapshot).execute(&mut source).await?;
    copy(&tables, &mut source, target, Dialect::Sqlite).await
}

/// Fills the empty database at `url` from an SQLite store.
pub(crate) async fn restore(backup_url: &str, url: &str) -> anyhow::Result<()> {
    let mut source = connection::connect_once(backup_url).await?;
    let tables = tables(&mut source).await?;
    let target = connection::migrated(url).await?;
    copy(&tables, &mut source, target, Dialect::of(url)).await
}

/// In the order that they were made, which puts each after those that it refers to.
async fn tables(sqlite: &mut AnyConnection) -> anyhow::Result<Vec<Table>> {
    let names = query_scalar::<Any, String>(
        "SELECT name FROM sqlite_schema WHERE type = 'table'
           AND name NOT GLOB 'sqlite_*' AND name <> '_sqlx_migrations' ORDER BY rowid",
    );
    let mut tables = Vec::new();
    for name in names.fetch_all(&mut *sqlite).await? {
        let columns = query_as("SELECT name, type FROM pragma_table_info($1)").bind(&name);
        let columns = columns.fetch_all(&mut *sqlite).await?;
        tables.push(Table { name, columns });
    }
    Ok(tables)
}

/// Copies every row in one transaction, and closes the target.
async fn copy(
    tables: &[Table],
    source: &mut AnyConnection,
    mut target: AnyConnection,
    dialect: Dialect,
) -> anyhow::Result<()> {
    let mut transaction = target.begin().await?;
    // A new store has a few rows of its own.
    for table in tables.iter().rev() {
        let clear = query(AssertSqlSafe(format!(r#"DELETE FROM "{}""#, table.name)));
        clear.execute(&mut *transaction).await?;
    }
    for table in tables {
        let select = format!(r#"SELECT {} FROM "{}""#, table.column_list(), table.name);
        let mut batches = (query(AssertSqlSafe(select)).fetch(&mut *source))
            .try_chunks(VALUES_AT_A_TIME / table.columns.len());
        while let Some(rows) = batches.try_next().await.map_err(|error| error.1)? {
            (table.insert(&rows, &mut transaction, dialect).await)
                .with_context(|| format!("cannot copy the table {}", table.name))?;
        }
    }
    transaction.commit().await?;
    Ok(target.close().await?)
}

impl Table {
    fn column_list(&self) -> String {
        let quoted = self.columns.iter().map(|(name, _)| format!(r#""{name}""#));
        quoted.collect::<Vec<_>>().join(", ")
    }

    async fn insert(
        &self,
        rows: &[AnyRow],
        target: &mut AnyConnection,
        dialect: Dialect,
    ) -> anyhow::Result<()> {
        let (name, columns) = (&self.name, self.column_list());
        let values = dialect.value_rows(rows.len(), self.columns.len());
        let mut insert = query(AssertSqlSafe(format!(
            r#"INSERT INTO "{name}" ({columns}) VALUES {values}"#
        )));
        for row in rows {
            for (index, (_, kind)) in self.columns.iter().enumerate() {
                insert = match kind.as_str() {
                    "TEXT" => insert.bind(row.try_get::<Option<String>, _>(index)?),
                    "BIGINT" => insert.bind(row.try_get::<Option<i64>, _>(index)?),
                    "BYTEA" => insert.bind(row.try_get::<Option<Vec<u8>>, _>(index)?),
                    other => bail!("a column has the unknown type {other}"),
                };
            }
        }
        insert.execute(target).await?;
        Ok(())
    }
}
