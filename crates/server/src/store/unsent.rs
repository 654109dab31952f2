//! Writes that are held back until something depends on them, and then sent together.
//!
//! A trip to PostgreSQL costs more than a short statement does, and all other writers wait
//! meanwhile. The schema has no views, triggers or cascades, so a statement touches only the
//! tables that it names.

use std::mem;

use sqlx::AssertSqlSafe;

use super::{
    Sql,
    connections::Dialect,
    gather::{Gathered, is_plain_insert},
    sql,
    sql::numbered_after,
};

/// Few enough that the same combinations come again, and find their prepared statements.
const STATEMENTS: usize = 8;
const PARAMETERS: usize = 100;

pub struct Unsent {
    dialect: Dialect,
    statements: Vec<Sql>,
    /// Comes after the statements.
    gathered: Option<Gathered>,
}

impl Unsent {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            statements: Vec::new(),
            gathered: None,
        }
    }

    pub fn add(&mut self, statement: Sql) {
        let other = match &mut self.gathered {
            Some(gathered) => gathered.add(statement),
            None => Some(statement),
        };
        if let Some(statement) = other {
            self.close_gathered();
            self.statements.push(statement);
        }
    }

    pub fn set_gathering(&mut self, is_gathering: bool) {
        self.close_gathered();
        self.gathered = is_gathering.then(Gathered::default);
    }

    pub fn is_full(&self) -> bool {
        self.statements.len() >= STATEMENTS
    }

    /// Whether the query could tell that the writes had not been made, or writes anything itself.
    pub fn must_precede(&mut self, query: &Sql) -> bool {
        self.close_gathered();
        !query.text.as_str().starts_with("SELECT")
            || self.statements.iter().any(|write| depends_on(query, write))
    }

    /// As few statements as have the same effect.
    pub fn take(&mut self) -> Vec<Sql> {
        self.close_gathered();
        let mut runs: Vec<Vec<Sql>> = Vec::new();
        for statement in mem::take(&mut self.statements) {
            match runs.last_mut() {
                Some(run) if self.can_join(run, &statement) => run.push(statement),
                _ => runs.push(vec![statement]),
            }
        }
        runs.into_iter().map(join).collect()
    }

    fn close_gathered(&mut self) {
        let inserts = self.gathered.iter_mut().flat_map(Gathered::take);
        self.statements.extend(inserts);
    }

    /// The parts of one PostgreSQL statement do not see each other's rows.
    fn can_join(&self, run: &[Sql], next: &Sql) -> bool {
        let parameters: usize = run.iter().map(|it| it.parameters.len()).sum();
        let is_apart = |earlier: &Sql| {
            !depends_on(next, earlier) || (is_plain_insert(next) && is_plain_insert(earlier))
        };
        self.dialect == Dialect::Postgres
            && parameters + next.parameters.len() <= PARAMETERS
            && run.iter().all(is_apart)
    }
}

fn join(mut run: Vec<Sql>) -> Sql {
    if run.len() == 1 {
        return run.remove(0);
    }
    let (mut parts, mut parameters) = (Vec::new(), Vec::new());
    for (place, statement) in run.into_iter().enumerate() {
        let text = numbered_after(statement.text.as_str(), parameters.len());
        parts.push(format!("part_{place} AS ({text})"));
        parameters.extend(statement.parameters);
    }
    let text = format!("WITH {} SELECT WHERE false", parts.join(", "));
    Sql {
        parameters,
        ..sql(AssertSqlSafe(text))
    }
}

/// Errs towards yes: a column or another table whose name holds the table's counts too.
fn depends_on(later: &Sql, write: &Sql) -> bool {
    let verbs = ["INSERT INTO ", "UPDATE ", "DELETE FROM "];
    let rest = (verbs.iter()).find_map(|verb| write.text.as_str().strip_prefix(verb));
    let table = rest.and_then(|rest| rest.split(|c: char| c.is_whitespace() || c == '(').next());
    table.is_none_or(|table| later.text.as_str().contains(table))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holding(dialect: Dialect, texts: &[&'static str]) -> Unsent {
        let mut unsent = Unsent::new(dialect);
        for &text in texts {
            unsent.add(sql(text).bind(1_i64));
        }
        unsent
    }

    fn sent(dialect: Dialect, texts: &[&'static str]) -> Vec<String> {
        let statements = holding(dialect, texts).take();
        (statements.iter().map(|it| it.text.as_str().to_owned())).collect()
    }

    #[test]
    fn postgres_gets_a_write_apart_from_those_that_it_must_see() {
        let texts = [
            "INSERT INTO cats (a) VALUES ($1)",
            "INSERT INTO cats (a) VALUES ($1)",
            "DELETE FROM dogs WHERE a = $1",
            "UPDATE hens SET a = $1 WHERE b IN (SELECT a FROM cats)",
            "INSERT INTO hens (a) VALUES ($1)",
        ];
        assert_eq!(
            sent(Dialect::Postgres, &texts),
            [
                "WITH part_0 AS (INSERT INTO cats (a) VALUES ($1)), \
                 part_1 AS (INSERT INTO cats (a) VALUES ($2)), \
                 part_2 AS (DELETE FROM dogs WHERE a = $3) SELECT WHERE false",
                texts[3],
                texts[4],
            ]
        );
        assert_eq!(sent(Dialect::Sqlite, &texts), texts);
    }

    #[test]
    fn only_a_read_of_other_tables_may_overtake_a_write() {
        let mut unsent = holding(Dialect::Sqlite, &["UPDATE cats SET a = $1"]);
        assert!(!unsent.must_precede(&sql("SELECT a FROM dogs")));
        assert!(unsent.must_precede(&sql("SELECT a FROM dogs JOIN cats USING (a)")));
        assert!(unsent.must_precede(&sql("DELETE FROM dogs RETURNING a")));

        let mut unknown = holding(Dialect::Sqlite, &["REPLACE INTO cats VALUES ($1)"]);
        assert!(unknown.must_precede(&sql("SELECT a FROM dogs")));
    }
}
