//! Reading the log: a page of it, and one visit's timeline.

use infodesk_api::{
    ErrorCode, Nothing,
    events::EventKind,
    log::{LogChoice, LogChoices, LogPage, LogQuery, Timeline},
};
use serde_json::json;

use super::{entries, filter::Filter, review, sight::Sight, undo};
use crate::{
    accounts::Account,
    failure::Result,
    http::Call,
    log::Event,
    outbox,
    store::{Query, sql},
    visits::StoredVisit,
};

const PAGE: usize = 50;

pub async fn choices(call: Call, _: Nothing) -> Result<LogChoices> {
    let sight = Sight::of(&call).await?;
    let db = &mut call.app.read();
    let desks = sql("SELECT id, name FROM desks ORDER BY name").map(db, |row| {
        Ok(LogChoice {
            id: row.get("id")?,
            name: row.get("name")?,
        })
    });
    let desks = desks.await?;
    // Those who have left are offered too. Closing takes an account's scope, but not its events.
    let staff = "WHERE a.id IN (SELECT account_id FROM scopes
            UNION SELECT account_id FROM events WHERE kind = 'scope_set' AND visit_id IS NULL)
        ORDER BY p.sort_name LIMIT 1000";
    let mut staff = Account::select(staff).map(db, Account::from_row).await?;
    staff.retain(|account| !account.person.is_erased());
    staff.retain(|account| sight.sees_protected() || !account.person.protected);
    let names: Vec<String> = staff.iter().map(|a| a.person.full_name()).collect();
    let operators = (staff.into_iter())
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

pub async fn page(call: Call, query: LogQuery) -> Result<LogPage> {
    let sight = Sight::of(&call).await?;
    let filter = Filter::parse(&call.app, &sight, &query.filter)?;
    let page = filter.page(query.after.as_deref(), PAGE).await?;
    if let Some(text) = &filter.person {
        let facts = json!({ "found": page.visits.len() + page.events.len() });
        let event = Event::new(EventKind::LogSearched).facts(facts);
        log_look(&call, event.details(json!({ "text": text }))).await?;
    }
    Ok(page)
}

pub async fn timeline(call: Call, _: Nothing) -> Result<Timeline> {
    let sight = Sight::of(&call).await?;
    let db = &mut call.app.read();
    let visit = entries::visit(db, &sight, &call.id).await?;
    let visit = visit.ok_or(ErrorCode::NotFound)?;
    let viewed = Event::new(EventKind::VisitViewed).about(visit.account_id.as_ref());
    log_look(&call, viewed.facts(json!({ "visit_id": visit.id }))).await?;

    let of_visit = || {
        let mut query = Query::default();
        query.compare("e.visit_id =", Some(&visit.id));
        query
    };
    let latest = "ORDER BY e.seq DESC LIMIT 1000";
    let mut events = entries::events(db, &sight, of_visit(), latest).await?;
    events.reverse();
    let mut flagged = of_visit();
    flagged.require("EXISTS (SELECT 1 FROM flags f WHERE f.event_seq = e.seq)");
    let stored = StoredVisit::get(db, &visit.id).await?;
    let undoing = match review::visit_obstacle(db, &sight, &stored).await? {
        None => undo::possible(&call.app, db, &stored).await?,
        Some(_) => None,
    };
    Ok(Timeline {
        events,
        effects: outbox::of_visit(db, &visit.id).await?,
        reviews: review::items(db, &sight, flagged, PAGE).await?,
        undoing,
        visit,
    })
}

/// Nothing is handed out before this has been written.
pub async fn log_look(call: &Call, event: Event) -> Result {
    let mut tx = call.begin_aside().await?;
    event.log(&mut tx).await?;
    tx.commit().await
}
