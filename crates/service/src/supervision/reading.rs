//! Reading the log: a page of it, and one visit's timeline.

use infodesk_api::{
    ErrorCode,
    events::EventKind,
    log::{LogChoice, LogChoices, LogPage, LogQuery, Timeline},
};
use infodesk_store::{self as store, events::Event, flags::FlagSelection};
use serde_json::json;

use super::{counting, entries, filter::Filter, review, undo};
use crate::{accounts::search_text, context::Context, failure::Result, staff::Staff};

const PAGE: usize = 50;

/// The desks and the members of staff, also those who have left, that the filter offers.
pub async fn choices(context: &Context, staff: &Staff) -> Result<LogChoices> {
    let scope = counting::current_scope(context, staff).await?;
    let db = &mut context.read();
    let desks = store::desks::all(db).await?.into_iter();
    let desks = desks
        .map(|desk| LogChoice {
            id: desk.id,
            name: desk.name,
        })
        .collect();
    let mut accounts = store::grants::past_and_present_staff(db).await?;
    accounts.retain(|account| !account.person.is_erased());
    accounts.retain(|account| scope.sees_protected() || !account.person.protected);
    let names: Vec<String> = accounts.iter().map(|a| a.person.full_name()).collect();
    let operators = (accounts.into_iter())
        .map(|account| LogChoice {
            name: match names
                .iter()
                .filter(|name| **name == account.person.full_name())
                .count()
            {
                1 => account.person.full_name(),
                _ => format!("{} ({})", account.person.full_name(), account.username),
            },
            id: account.id,
        })
        .collect();
    Ok(LogChoices { desks, operators })
}

/// One page of the log. A search for a person is logged.
pub async fn page(context: &Context, staff: &Staff, query: LogQuery) -> Result<LogPage> {
    let scope = counting::current_scope(context, staff).await?;
    let filter = Filter::parse(context, &scope, &query.filter)?;
    let page = filter.page(query.after.as_deref(), PAGE).await?;
    if let Some(text) = &filter.person {
        let facts = json!({ "found": page.visits.len() + page.events.len() });
        let event = Event::new(EventKind::LogSearched).facts(facts);
        let text = search_text::for_log(context, text).await?;
        staff
            .log_look(context, event.details(json!({ "text": text })))
            .await?;
    }
    Ok(page)
}

/// All that happened in one visit, and what undoing it would do. The look is logged.
pub async fn timeline(context: &Context, staff: &Staff, id: &str) -> Result<Timeline> {
    let scope = counting::current_scope(context, staff).await?;
    let db = &mut context.read();
    let visit = store::log_entries::visit(db, &scope, id).await?;
    let visit = visit.ok_or(ErrorCode::NotFound)?;
    let viewed = Event::new(EventKind::VisitViewed).about(visit.account_id.as_ref());
    staff
        .log_look(context, viewed.facts(json!({ "visit_id": visit.id })))
        .await?;

    let events = store::log_entries::events_of_visit(db, &scope, &visit.id).await?;
    let events = entries::show_all(db, &scope, events).await?;
    let flagged = FlagSelection::Visit(&visit.id);
    let stored = store::visits::get(db, &visit.id).await?;
    let undoing = match review::visit_obstacle(db, &scope, &stored).await? {
        None => undo::possible(context, db, &stored).await?,
        Some(_) => None,
    };
    Ok(Timeline {
        events,
        effects: store::outbox::of_visit(db, &visit.id).await?,
        reviews: review::items(db, &scope, flagged, PAGE).await?,
        undoing,
        visit,
    })
}
