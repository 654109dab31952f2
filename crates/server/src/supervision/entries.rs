//! Visits and events, read as a supervisor is shown them.

use infodesk_api::{
    ErrorCode,
    log::{Actor, EventDetails, LoggedEvent, LoggedVisit, Named, ReviewState},
    visits::Refusal,
};
use infodesk_rules::{number::IdentityNumber, time::Moment};
use serde::Deserialize;
use serde_json::Value;

use super::sight::Sight;
use crate::{
    accounts::{Account, Person},
    failure::Result,
    store::{Db, Query, Row},
};

/// The part of a dossier that a row shows.
#[derive(Deserialize)]
struct Decided {
    refusal: Option<Refusal>,
}

/// The newest of the visits `v` that meet the query.
pub async fn visits(
    db: &mut Db,
    sight: &Sight,
    mut query: Query,
    limit: usize,
) -> Result<Vec<LoggedVisit>> {
    sight.limit_visits(&mut query);
    // The page is picked first, so that nothing is joined to the rows that fall outside it.
    let head = "SELECT w.*, d.name AS desk, a.username, p.given_names, p.surname, p.number,
            p.protected, oa.username AS staff_username, op.given_names AS staff_given_names,
            op.surname AS staff_surname, op.protected AS staff_protected,
            (SELECT COUNT(*) FROM flags f WHERE f.visit_id = w.id) AS flags,
            (SELECT COUNT(f.review_seq) FROM flags f WHERE f.visit_id = w.id) AS reviewed
        FROM (SELECT v.id FROM visits v";
    let tail = format!(
        "ORDER BY v.started_at DESC, v.id DESC LIMIT {limit}) page
            JOIN visits w ON w.id = page.id JOIN desks d ON d.id = w.desk_id
            JOIN accounts oa ON oa.id = w.operator_id JOIN people op ON op.id = oa.person_id
            LEFT JOIN accounts a ON a.id = w.account_id LEFT JOIN people p ON p.id = w.person_id
         ORDER BY w.started_at DESC, w.id DESC"
    );
    let rows = query.select(head, &tail);
    rows.map(db, |row| read_visit(sight, row)).await
}

pub async fn visit(db: &mut Db, sight: &Sight, id: &str) -> Result<Option<LoggedVisit>> {
    let mut query = Query::default();
    query.compare("v.id =", Some(id));
    Ok(visits(db, sight, query, 1).await?.pop())
}

/// The events `e` that meet the query, in the order and number that `tail` gives.
pub async fn events(
    db: &mut Db,
    sight: &Sight,
    mut query: Query,
    tail: &str,
) -> Result<Vec<LoggedEvent>> {
    sight.limit_events(&mut query);
    let head = "SELECT e.*, x.details, d.name AS desk, a.username, p.given_names, p.surname,
            p.number, p.protected, oa.username AS staff_username,
            op.given_names AS staff_given_names, op.surname AS staff_surname,
            op.protected AS staff_protected
        FROM events e LEFT JOIN event_details x ON x.seq = e.seq
            LEFT JOIN desks d ON d.id = e.desk_id
            LEFT JOIN accounts oa ON oa.id = e.actor_id LEFT JOIN people op ON op.id = oa.person_id
            LEFT JOIN accounts a ON a.id = e.account_id LEFT JOIN people p ON p.id = a.person_id";
    let mut events = Vec::new();
    for row in query.select(head, tail).all(db).await? {
        events.push(LoggedEvent {
            seq: row.get("seq")?,
            at: row.get("at")?,
            kind: row.word("kind")?,
            actor: match row.get::<Option<String>>("staff_username")? {
                None => Actor::System,
                Some(_) => staff(sight, &row)?.map_or(Actor::Protected, Actor::Person),
            },
            desk: row.get("desk")?,
            subject: subject(&row)?,
            facts: row.json("facts")?,
            details: details(db, sight, &row).await?,
        });
    }
    Ok(events)
}

pub async fn event(db: &mut Db, sight: &Sight, seq: i64) -> Result<LoggedEvent> {
    let mut query = Query::default();
    query.compare("e.seq =", Some(seq));
    let event = events(db, sight, query, "").await?.pop();
    Ok(event.ok_or(ErrorCode::NotFound)?)
}

fn read_visit(sight: &Sight, row: &Row) -> Result<LoggedVisit> {
    let ended_at: Option<Moment> = row.get("ended_at")?;
    let (flags, reviewed): (i64, i64) = (row.get("flags")?, row.get("reviewed")?);
    let Decided { refusal } = row.json("dossier")?;
    Ok(LoggedVisit {
        id: row.get("id")?,
        started_at: row.get("started_at")?,
        ended_at,
        desk: row.get("desk")?,
        operator: staff(sight, row)?,
        visitor: subject(row)?,
        account_id: row.get("account_id")?,
        errand: row.word("errand")?,
        method: row.word("method")?,
        ending: ended_at.map(|_| row.word("status")).transpose()?,
        refusal: refusal.map(|refusal| refusal.reason),
        review: if reviewed < flags {
            Some(ReviewState::Needed)
        } else if row.get("undone")? {
            Some(ReviewState::Undone)
        } else {
            (flags > 0).then_some(ReviewState::SignedOff)
        },
    })
}

fn subject(row: &Row) -> Result<Option<Named>> {
    if row.get::<Option<String>>("surname")?.is_none() {
        return Ok(None);
    }
    Ok(Some(Named {
        number: row.word("number")?,
        ..named(row, "")?
    }))
}

fn staff(sight: &Sight, row: &Row) -> Result<Option<Named>> {
    let staff = named(row, "staff_")?;
    Ok((sight.sees_protected() || !staff.protected).then_some(staff))
}

fn named(row: &Row, prefix: &str) -> Result<Named> {
    let column = |name| format!("{prefix}{name}");
    let given_names: String = row.get(&column("given_names"))?;
    let surname: String = row.get(&column("surname"))?;
    Ok(Named {
        name: format!("{given_names} {surname}").trim().to_owned(),
        username: row.get(&column("username"))?,
        number: None,
        protected: row.get(&column("protected"))?,
    })
}

async fn details(db: &mut Db, sight: &Sight, row: &Row) -> Result<Option<EventDetails>> {
    let has = |column| Result::<_>::Ok(row.get::<Option<String>>(column)?.is_some());
    if !has("details_hash")? {
        return Ok(None);
    }
    let Some(details) = row.json::<Option<Value>>("details")? else {
        return Ok(Some(EventDetails::Erased));
    };
    // A search can name anyone, and evidence can be of someone else than the visit came to be about.
    let is_anchored = has("account_id")? || has("visit_id")?;
    let is_shown =
        sight.sees_everyone() || (is_anchored && sees_bearer(db, sight, &details).await?);
    Ok(Some(match is_shown {
        true => EventDetails::Shown { details },
        false => EventDetails::Withheld,
    }))
}

async fn sees_bearer(db: &mut Db, sight: &Sight, details: &Value) -> Result<bool> {
    let number = details
        .pointer("/identity/number")
        .or_else(|| details.get("number"));
    let Some(Ok(number)) = number.map(IdentityNumber::deserialize) else {
        return Ok(true);
    };
    let Some(person_id) = Person::id_by_number(db, &number).await? else {
        return Ok(true);
    };
    let accounts = Account::of_person(db, &person_id).await?;
    Ok(accounts.iter().any(|account| sight.sees(account)))
}
