//! Sends many inserts as few, so that an import can use the code that stores a single account.

use sqlx::{AssertSqlSafe, SqlStr};

use super::{
    Sql, sql,
    sql::{Parameter, numbered_after},
};

/// Well within what either database takes in one statement.
const PARAMETERS: usize = 400;

/// Plain inserts that wait to be sent, by statement, in the order in which each first came.
#[derive(Default)]
pub struct Gathered(Vec<Inserts>);

struct Inserts {
    text: SqlStr,
    width: usize,
    parameters: Vec<Parameter>,
}

impl Gathered {
    /// Gives back a statement that is anything but the insert of one row.
    pub(super) fn add(&mut self, statement: Sql) -> Option<Sql> {
        let text = statement.text.as_str();
        match self.0.iter_mut().find(|it| it.text.as_str() == text) {
            Some(inserts) => inserts.parameters.extend(statement.parameters),
            None if !statement.parameters.is_empty() && is_plain_insert(&statement) => {
                self.0.push(Inserts {
                    text: statement.text,
                    width: statement.parameters.len(),
                    parameters: statement.parameters,
                });
            }
            None => return Some(statement),
        }
        None
    }

    pub(super) fn take(&mut self) -> Vec<Sql> {
        let mut statements = Vec::new();
        for inserts in self.0.drain(..) {
            let most_rows = (PARAMETERS / inserts.width).max(1);
            let mut parameters = inserts.parameters.into_iter();
            while parameters.len() > 0 {
                // A few lengths only, so that the prepared statements are used again.
                let rows = 1 << most_rows.min(parameters.len() / inserts.width).ilog2();
                let text = for_rows(inserts.text.as_str(), inserts.width, rows);
                let bound = parameters.by_ref().take(rows * inserts.width);
                statements.push(bound.fold(sql(AssertSqlSafe(text)), Sql::bind));
            }
        }
        statements
    }
}

pub(super) fn is_plain_insert(statement: &Sql) -> bool {
    parts(statement.text.as_str()).is_some()
}

/// The statement's beginning, and what stands between the brackets of its one row.
fn parts(text: &str) -> Option<(&str, &str)> {
    let (head, row) = text.split_once("VALUES (")?;
    let row = row
        .strip_suffix(')')
        .filter(|row| !row.contains(['(', ')']))?;
    head.starts_with("INSERT INTO").then_some((head, row))
}

fn for_rows(text: &str, width: usize, rows: usize) -> String {
    let (head, row) = parts(text).unwrap_or_default();
    let numbered = (0..rows).map(|place| numbered_after(row, place * width));
    let rows = numbered.collect::<Vec<_>>().join("), (");
    format!("{head}VALUES ({rows})")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_of_one_statement_are_joined_and_numbered_on() {
        let mut gathered = Gathered::default();
        for row in 0..3_i64 {
            let insert = sql("INSERT INTO t (a, b, c) VALUES ($1, 'x', $2)");
            assert!(gathered.add(insert.bind(row).bind(row)).is_none());
        }

        let statements = gathered.take();

        let texts: Vec<&str> = statements.iter().map(|it| it.text.as_str()).collect();
        assert_eq!(
            texts,
            [
                "INSERT INTO t (a, b, c) VALUES ($1, 'x', $2), ($3, 'x', $4)",
                "INSERT INTO t (a, b, c) VALUES ($1, 'x', $2)"
            ]
        );
    }

    #[test]
    fn no_other_statement_is_held_back() {
        for text in [
            "UPDATE t SET a = $1",
            "INSERT INTO t (a) VALUES ($1) ON CONFLICT DO NOTHING",
            "INSERT INTO t (a) VALUES ($1) ON CONFLICT (a) DO UPDATE SET b = (b + 1)",
        ] {
            assert!(Gathered::default().add(sql(text).bind(1_i64)).is_some());
        }
    }
}
