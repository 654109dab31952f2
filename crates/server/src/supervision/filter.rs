//! The log's filter, as conditions. The screen and the export share it, and so show the same rows.

use infodesk_api::{
    ErrorCode,
    log::{LogFilter, LogList, LogPage},
};
use infodesk_rules::{number::IdentityNumber, time::Moment};
use jiff::civil::Date;

use super::{entries, sight::Sight};
use crate::{
    accounts::{Account, Person, named_like},
    app::App,
    failure::{Failure, Result},
    fields,
    store::{Db, Query, word},
};

const MANY: i64 = 500;

/// Days in the site's time zone, both ends included.
#[derive(Debug, Clone, Copy)]
pub struct Days {
    pub from: Option<Date>,
    pub to: Option<Date>,
}

/// A filter that has been checked.
pub struct Filter<'a> {
    app: &'a App,
    sight: &'a Sight,
    given: &'a LogFilter,
    pub days: Days,
    pub person: Option<String>,
}

impl Days {
    pub fn parse(app: &App, from: Option<&str>, to: Option<&str>) -> Result<Self> {
        let day = |field, text: Option<&str>| {
            fields::if_given(text.unwrap_or_default(), |text| {
                fields::coming_date(field, text, app.today())
            })
        };
        let (from, to) = (day("from", from)?, day("to", to)?);
        if from.zip(to).is_some_and(|(from, to)| from > to) {
            return Err(Failure::in_field(ErrorCode::PeriodReversed, "to"));
        }
        Ok(Self { from, to })
    }

    pub fn limit(self, app: &App, query: &mut Query, column: &str) -> Result {
        let from = self.from.map(|day| start_of(app, "from", day));
        query.compare(&format!("{column} >="), from.transpose()?);
        let to = self.to.map(|day| end_of(app, "to", day));
        query.compare(&format!("{column} <"), to.transpose()?);
        Ok(())
    }
}

/// The first instant of the day after.
pub fn end_of(app: &App, field: &str, day: Date) -> Result<Moment> {
    start_of(app, field, day.tomorrow().unwrap_or(day))
}

fn start_of(app: &App, field: &str, day: Date) -> Result<Moment> {
    let start = app.site.zone.to_timestamp(day.at(0, 0, 0, 0));
    let start = start.map_err(|_| Failure::in_field(ErrorCode::DateInvalid, field))?;
    Ok(Moment(start))
}

impl<'a> Filter<'a> {
    pub fn parse(app: &'a App, sight: &'a Sight, given: &'a LogFilter) -> Result<Self> {
        let for_other_list: &[(&str, bool)] = match given.list {
            LogList::Visits => &[("kind", given.kind.is_some())],
            LogList::Events => &[
                ("errand", given.errand.is_some()),
                ("method", given.method.is_some()),
                ("ending", given.ending.is_some()),
            ],
        };
        if let Some((field, _)) = for_other_list.iter().find(|(_, is_given)| *is_given) {
            return Err(fields::invalid(field, "it does not apply to this list"));
        }
        let person = given.person.as_deref().unwrap_or_default();
        Ok(Self {
            app,
            sight,
            given,
            days: Days::parse(app, given.from.as_deref(), given.to.as_deref())?,
            person: fields::optional("person", person, fields::SHORT)?,
        })
    }

    pub async fn page(&self, after: Option<&str>, size: usize) -> Result<LogPage> {
        let db = &mut self.app.read();
        let mut page = LogPage {
            visits: Vec::new(),
            events: Vec::new(),
            next: None,
        };
        let cursor = |at: Moment, id: &dyn std::fmt::Display| format!("{}.{id}", at.millis());
        match self.given.list {
            LogList::Visits => {
                let query = self.of_visits(db, after).await?;
                page.visits = entries::visits(db, self.sight, query, size + 1).await?;
                let last = cut(&mut page.visits, size);
                page.next = last.map(|visit| cursor(visit.started_at, &visit.id));
            }
            LogList::Events => {
                let query = self.of_events(db, after).await?;
                let order = format!("ORDER BY e.at DESC, e.seq DESC LIMIT {}", size + 1);
                page.events = entries::events(db, self.sight, query, &order).await?;
                page.next = cut(&mut page.events, size).map(|event| cursor(event.at, &event.seq));
            }
        }
        Ok(page)
    }

    async fn of_visits(&self, db: &mut Db, after: Option<&str>) -> Result<Query> {
        let (given, mut query) = (self.given, Query::default());
        self.days.limit(self.app, &mut query, "v.started_at")?;
        query.compare("v.desk_id =", given.desk_id.as_ref());
        query.compare("v.operator_id =", given.operator_id.as_ref());
        query.compare("v.errand =", word(&given.errand));
        query.compare("v.method =", word(&given.method));
        query.compare("v.status =", word(&given.ending));
        if let Some((at, id)) = position::<String>(after)? {
            let (at, id) = (query.bind(at), query.bind(id));
            query.require(format!("(v.started_at, v.id) < ({at}, {id})"));
        }
        if let Some(person) = self.person_is(db, &mut query, "v.person_id").await? {
            query.require(person);
        }
        Ok(query)
    }

    async fn of_events(&self, db: &mut Db, after: Option<&str>) -> Result<Query> {
        let (given, mut query) = (self.given, Query::default());
        query.require("e.visit_id IS NULL");
        self.days.limit(self.app, &mut query, "e.at")?;
        query.compare("e.desk_id =", given.desk_id.as_ref());
        query.compare("e.actor_id =", given.operator_id.as_ref());
        query.compare("e.kind =", word(&given.kind));
        if let Some((at, seq)) = position::<i64>(after)? {
            let (at, seq) = (query.bind(at), query.bind(seq));
            query.require(format!("(e.at, e.seq) < ({at}, {seq})"));
        }
        if let Some(person) = self.person_is(db, &mut query, "o.person_id").await? {
            query.require(format!(
                "e.account_id IN (SELECT o.id FROM accounts o WHERE {person})"
            ));
        }
        Ok(query)
    }

    /// The condition that `column` is the person sought. A name finds no protected person (O6).
    async fn person_is(
        &self,
        db: &mut Db,
        query: &mut Query,
        column: &str,
    ) -> Result<Option<String>> {
        let Some(text) = &self.person else {
            return Ok(None);
        };
        if let Ok(number) = IdentityNumber::parse(text, self.app.today()) {
            let person_id = Person::id_by_number(db, &number).await?;
            return Ok(Some(query.one_of(column, person_id)));
        }
        let account = Account::by_username(db, text).await?;
        if let Some(account) = account.filter(|account| self.sight.sees(account)) {
            return Ok(Some(query.one_of(column, [account.person.id])));
        }
        // For a common name, going through the newest visits fills a page sooner than looking up
        // everyone who has it. The concatenation keeps the planner from the latter.
        let goes_by_time = self.given.list == LogList::Visits && is_common(db, text).await?;
        let sought = if goes_by_time { " || ''" } else { "" };
        let named = named_like(query, text);
        Ok(Some(format!(
            "{column}{sought} IN (SELECT m.person_id FROM name_words m WHERE {named})
                AND 0 = (SELECT r.protected FROM people r WHERE r.id = {column})"
        )))
    }
}

async fn is_common(db: &mut Db, name: &str) -> Result<bool> {
    let mut query = Query::default();
    let named = named_like(&mut query, name);
    query.require(named);
    let beyond = format!("LIMIT 1 OFFSET {MANY}");
    let beyond = query.select("SELECT m.person_id FROM name_words m", &beyond);
    Ok(beyond.optional(db).await?.is_some())
}

/// Cuts the rows down to a page, and gives its last row if there were more.
pub fn cut<T>(rows: &mut Vec<T>, size: usize) -> Option<&T> {
    let has_more = rows.len() > size;
    rows.truncate(size);
    rows.last().filter(|_| has_more)
}

fn position<T: std::str::FromStr>(after: Option<&str>) -> Result<Option<(i64, T)>> {
    let parse = |text: &str| {
        let (at, id) = text.split_once('.')?;
        at.parse().ok().zip(id.parse().ok())
    };
    let invalid = || fields::invalid("after", "it is not the `next` of a page");
    after
        .map(|text| parse(text).ok_or_else(invalid))
        .transpose()
}
