//! The log's filter, as conditions in a query.

use infodesk_api::log::LogFilter;
use infodesk_rules::time::Moment;

use crate::{db::Db, error::Result, name_search, query::QueryBuilder, text::to_db_text};

/// A filter whose dates and person have been worked out.
pub struct LogConditions<'a> {
    /// Its desk, operator, errand, method, ending and kind are used as they are.
    pub given: &'a LogFilter,
    pub period: TimeSpan,
    pub person: Option<PersonCondition>,
}

/// From an instant, and up to but not at another. An end that is `None` is open.
#[derive(Debug, Clone, Copy)]
pub struct TimeSpan {
    pub from: Option<Moment>,
    pub until: Option<Moment>,
}

/// Whom the rows must be about.
pub enum PersonCondition {
    /// This person. With `None` a number that no one has was sought, and nothing is found.
    Id(Option<String>),
    /// Anyone whose names begin with these words, and who is not protected (O6).
    Name(String),
}

impl TimeSpan {
    pub(crate) fn limit(self, query: &mut QueryBuilder, column: &str) {
        query.compare(&format!("{column} >="), self.from);
        query.compare(&format!("{column} <"), self.until);
    }
}

impl LogConditions<'_> {
    /// For the visits `v` that come after a start time and an id, newest first.
    pub(crate) async fn for_visits(
        &self,
        db: &mut Db,
        after: Option<(i64, String)>,
    ) -> Result<QueryBuilder> {
        let (given, mut query) = (self.given, QueryBuilder::default());
        self.period.limit(&mut query, "v.started_at");
        query.compare("v.desk_id =", given.desk_id.as_ref());
        query.compare("v.operator_id =", given.operator_id.as_ref());
        query.compare("v.errand =", to_db_text(&given.errand));
        query.compare("v.method =", to_db_text(&given.method));
        query.compare("v.status =", to_db_text(&given.ending));
        if let Some((at, id)) = after {
            let (at, id) = (query.bind(at), query.bind(id));
            query.require(format!("(v.started_at, v.id) < ({at}, {id})"));
        }
        if let Some(person) = &self.person {
            // For a common name, going through the newest visits fills a page sooner than looking
            // up everyone who has it. The concatenation keeps the planner from the latter.
            let column = match person {
                PersonCondition::Name(name) if name_search::is_common(db, name).await? => {
                    "v.person_id || ''"
                }
                _ => "v.person_id",
            };
            let condition = person.on(&mut query, column);
            query.require(condition);
        }
        Ok(query)
    }

    /// For the events `e` outside visits that come after a time and a number, newest first.
    pub(crate) fn for_events(&self, after: Option<(i64, i64)>) -> QueryBuilder {
        let (given, mut query) = (self.given, QueryBuilder::default());
        query.require("e.visit_id IS NULL");
        self.period.limit(&mut query, "e.at");
        query.compare("e.desk_id =", given.desk_id.as_ref());
        query.compare("e.actor_id =", given.operator_id.as_ref());
        query.compare("e.kind =", to_db_text(&given.kind));
        if let Some((at, seq)) = after {
            let (at, seq) = (query.bind(at), query.bind(seq));
            query.require(format!("(e.at, e.seq) < ({at}, {seq})"));
        }
        if let Some(person) = &self.person {
            let condition = person.on(&mut query, "o.person_id");
            query.require(format!(
                "e.account_id IN (SELECT o.id FROM accounts o WHERE {condition})"
            ));
        }
        query
    }
}

impl PersonCondition {
    fn on(&self, query: &mut QueryBuilder, column: &str) -> String {
        match self {
            Self::Id(id) => query.one_of(column, id.as_ref()),
            Self::Name(name) => {
                let named = name_search::named_like(query, name);
                format!(
                    "{column} IN (SELECT m.person_id FROM name_words m WHERE {named})
                        AND 0 = (SELECT r.protected FROM people r WHERE r.id = {column})"
                )
            }
        }
    }
}
