//! Checks the log's filter. The screen and the export share it, and so show the same rows.

use infodesk_api::{
    ErrorCode,
    log::{LogFilter, LogList, LogPage},
};
use infodesk_rules::{fields, number::IdentityNumber, supervision::SupervisorScope, time::Moment};
use infodesk_store::{
    self as store, Db,
    log_filter::{LogConditions, PersonCondition, TimeSpan},
};
use jiff::civil::Date;

use super::entries;
use crate::{
    context::Context,
    failure::{Failure, Result},
};

/// Days in the site's time zone, both ends included.
#[derive(Debug, Clone, Copy)]
pub struct Days {
    pub from: Option<Date>,
    pub to: Option<Date>,
}

/// A filter that has been checked.
pub struct Filter<'a> {
    context: &'a Context,
    scope: &'a SupervisorScope,
    given: &'a LogFilter,
    pub days: Days,
    pub person: Option<String>,
}

impl Days {
    /// Reads the two dates, either of which may be left out.
    pub fn parse(context: &Context, from: Option<&str>, to: Option<&str>) -> Result<Self> {
        let day = |field, text: Option<&str>| {
            fields::if_given(text.unwrap_or_default(), |text| {
                fields::coming_date(field, text, context.today())
            })
        };
        let (from, to) = (day("from", from)?, day("to", to)?);
        if from.zip(to).is_some_and(|(from, to)| from > to) {
            return Err(Failure::in_field(ErrorCode::PeriodReversed, "to"));
        }
        Ok(Self { from, to })
    }

    /// From the start of the first day to the end of the last.
    pub fn to_time_span(self, context: &Context) -> Result<TimeSpan> {
        Ok(TimeSpan {
            from: self
                .from
                .map(|day| start_of(context, "from", day))
                .transpose()?,
            until: self.to.map(|day| end_of(context, "to", day)).transpose()?,
        })
    }
}

/// The first instant of the day after.
pub fn end_of(context: &Context, field: &str, day: Date) -> Result<Moment> {
    start_of(context, field, day.tomorrow().unwrap_or(day))
}

fn start_of(context: &Context, field: &str, day: Date) -> Result<Moment> {
    let start = context.site.zone.to_timestamp(day.at(0, 0, 0, 0));
    let start = start.map_err(|_| Failure::in_field(ErrorCode::DateInvalid, field))?;
    Ok(Moment(start))
}

impl<'a> Filter<'a> {
    /// Refuses a field that is faulty, or that does not apply to the chosen list.
    pub fn parse(
        context: &'a Context,
        scope: &'a SupervisorScope,
        given: &'a LogFilter,
    ) -> Result<Self> {
        let for_other_list: &[(&str, bool)] = match given.list {
            LogList::Visits => &[("kind", given.kind.is_some())],
            LogList::Events => &[
                ("errand", given.errand.is_some()),
                ("method", given.method.is_some()),
                ("ending", given.ending.is_some()),
            ],
        };
        if let Some((field, _)) = for_other_list.iter().find(|(_, is_given)| *is_given) {
            return Err(fields::invalid(field, "it does not apply to this list").into());
        }
        let person = given.person.as_deref().unwrap_or_default();
        Ok(Self {
            context,
            scope,
            given,
            days: Days::parse(context, given.from.as_deref(), given.to.as_deref())?,
            person: fields::optional("person", person, fields::SHORT)?,
        })
    }

    /// One page of the rows that meet the filter, after the `next` of the page before.
    pub async fn page(&self, after: Option<&str>, size: usize) -> Result<LogPage> {
        let db = &mut self.context.read();
        let conditions = LogConditions {
            given: self.given,
            period: self.days.to_time_span(self.context)?,
            person: self.person_condition(db).await?,
        };
        let mut page = LogPage {
            visits: Vec::new(),
            events: Vec::new(),
            next: None,
        };
        let cursor = |at: Moment, id: &dyn std::fmt::Display| format!("{}.{id}", at.millis());
        match self.given.list {
            LogList::Visits => {
                let after = position(after)?;
                page.visits =
                    store::log_entries::visits_page(db, self.scope, &conditions, after, size + 1)
                        .await?;
                let last = cut(&mut page.visits, size);
                page.next = last.map(|visit| cursor(visit.started_at, &visit.id));
            }
            LogList::Events => {
                let after = position(after)?;
                let found =
                    store::log_entries::events_page(db, self.scope, &conditions, after, size + 1)
                        .await?;
                page.events = entries::show_all(db, self.scope, found).await?;
                page.next = cut(&mut page.events, size).map(|event| cursor(event.at, &event.seq));
            }
        }
        Ok(page)
    }

    /// A number or a username finds one person, and anything else is taken for a name.
    async fn person_condition(&self, db: &mut Db) -> Result<Option<PersonCondition>> {
        let Some(text) = &self.person else {
            return Ok(None);
        };
        if let Ok(number) = IdentityNumber::parse(text, self.context.today()) {
            return Ok(Some(PersonCondition::Id(
                store::numbers::owner(db, &number).await?,
            )));
        }
        Ok(Some(match store::accounts::by_username(db, text).await? {
            Some(account) if self.scope.sees(&account) => {
                PersonCondition::Id(Some(account.person.id))
            }
            _ => PersonCondition::Name(text.clone()),
        }))
    }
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
    Ok(after
        .map(|text| parse(text).ok_or_else(invalid))
        .transpose()?)
}
