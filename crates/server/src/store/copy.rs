//! Backup and restore: every row of one store, copied into a new one.
//!
//! A backup is an SQLite file whichever database it came from, and restores into either.

use std::path::Path;

use anyhow::{Context, bail};
use futures_util::TryStreamExt;
use sqlx::{
    Any, AnyConnection, AssertSqlSafe, Connection, Row, any::AnyRow, query, query_as, query_scalar,
};

use super::{Dialect, Store, open, sqlite_url};

/// Well within what either database takes in one statement.
const VALUES_AT_A_TIME: usize = 4000;

struct Table {
    name: String,
    /// Each with its type.
    columns: Vec<(String, String)>,
}

impl Store {
    /// The store as it is at one instant, while writers carry on. `file` must be empty.
    pub async fn back_up(&self, file: &Path) -> anyhow::Result<()> {
        let mut target = open::migrated(&sqlite_url(file)).await?;
        let tables = tables(&mut target).await?;
        let mut source = open::connect_once(&self.url).await?;
        let snapshot = match Dialect::of(&self.url) {
            Dialect::Sqlite => "BEGIN",
            Dialect::Postgres => "BEGIN ISOLATION LEVEL REPEATABLE READ",
        };
        query(snapshot).execute(&mut source).await?;
        query("BEGIN").execute(&mut target).await?;
        copy(&tables, &mut source, &mut target).await?;
        query("COMMIT").execute(&mut target).await?;
        Ok(target.close().await?)
    }

    /// Fills the empty database at `url` from this SQLite store, all at once or not at all.
    pub async fn restore_into(&self, url: &str) -> anyhow::Result<()> {
        let mut source = open::connect_once(&self.url).await?;
        let tables = tables(&mut source).await?;
        let mut target = open::migrated(url).await?;
        query("BEGIN").execute(&mut target).await?;
        copy(&tables, &mut source, &mut target).await?;
        query("COMMIT").execute(&mut target).await?;
        Ok(target.close().await?)
    }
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

async fn copy(
    tables: &[Table],
    source: &mut AnyConnection,
    target: &mut AnyConnection,
) -> anyhow::Result<()> {
    // A new store has a few rows of its own.
    for table in tables.iter().rev() {
        let clear = query(AssertSqlSafe(format!(r#"DELETE FROM "{}""#, table.name)));
        clear.execute(&mut *target).await?;
    }
    for table in tables {
        let select = format!(r#"SELECT {} FROM "{}""#, table.column_list(), table.name);
        let mut batches = (query(AssertSqlSafe(select)).fetch(&mut *source))
            .try_chunks(VALUES_AT_A_TIME / table.columns.len());
        while let Some(rows) = batches.try_next().await.map_err(|error| error.1)? {
            (table.insert(&rows, target).await)
                .with_context(|| format!("cannot copy the table {}", table.name))?;
        }
    }
    Ok(())
}

impl Table {
    fn column_list(&self) -> String {
        let quoted = self.columns.iter().map(|(name, _)| format!(r#""{name}""#));
        quoted.collect::<Vec<_>>().join(", ")
    }

    async fn insert(&self, rows: &[AnyRow], target: &mut AnyConnection) -> anyhow::Result<()> {
        let is_sqlite = target.backend_name() == "SQLite";
        // SQLite is slow to match many numbered parameters.
        let place = |number| {
            if is_sqlite {
                "?".to_owned()
            } else {
                format!("${number}")
            }
        };
        let places: Vec<String> = (1..=rows.len() * self.columns.len()).map(place).collect();
        let tuples: Vec<String> = places
            .chunks(self.columns.len())
            .map(|row| row.join(", "))
            .collect();
        let (name, columns, tuples) = (&self.name, self.column_list(), tuples.join("), ("));
        let mut insert = query(AssertSqlSafe(format!(
            r#"INSERT INTO "{name}" ({columns}) VALUES ({tuples})"#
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
