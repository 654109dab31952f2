//! Follows the log from a stored place, so that each event is flagged and counted exactly once,
//! whichever server comes first.

use std::collections::HashMap;

use super::{
    signs::{self, Returning},
    tally::Tallies,
};
use crate::{
    accounts::{Account, Person},
    app::App,
    failure::Result,
    log::chain::Link,
    store::{Db, sql},
    visits::StoredVisit,
};

/// Few enough that a desk which waits for the transaction does not notice.
const BATCH: i64 = 100;

pub async fn catch_up(app: &App) -> Result {
    let behind = sql("SELECT h.event_seq FROM head h, watch w WHERE h.event_seq > w.event_seq");
    let Some(behind) = behind.optional(&mut app.read()).await? else {
        return Ok(());
    };
    let goal: i64 = behind.get("event_seq")?;
    while follow_batch(app).await? < goal {}
    Ok(())
}

/// Gives the place that it came to.
async fn follow_batch(app: &App) -> Result<i64> {
    let mut tx = app.begin().await?;
    let place = sql("SELECT event_seq FROM watch").one(&mut tx).await?;
    let place: i64 = place.get("event_seq")?;
    let end = tx.head.event_seq.min(place + BATCH);
    let events = sql("SELECT * FROM events WHERE seq > $1 AND seq <= $2 ORDER BY seq");
    let events = events.bind(place).bind(end).all(&mut tx).await?;
    let mut visits = ended_visits(&mut tx, place, end).await?;
    for visit in visits.values_mut() {
        tie_to_person(&mut tx, visit).await?;
    }
    let people: Vec<&String> = visits.values().flat_map(|it| &it.person_id).collect();
    let accounts = Account::with_any(&mut tx, "a.person_id", &people).await?;
    let returning = Returning::among(&mut tx, &people).await?;
    let mut tallies = Tallies::default();
    for row in events {
        // A kind that this version does not know tells it nothing.
        let Ok(kind) = row.word("kind") else { continue };
        let event = Link::from_row(&row)?;
        match visits.get(&event.seq) {
            Some(visit) => {
                tallies.count(app, visit, account_of(visit, &accounts));
                signs::in_visit(app, &mut tx, event.seq, visit, &returning).await?;
            }
            None => signs::in_event(app, &mut tx, kind, &event).await?,
        }
    }
    tallies.store(&mut tx).await?;
    let moved = sql("UPDATE watch SET event_seq = $1").bind(end);
    moved.run(&mut tx).await?;
    tx.commit().await?;
    Ok(if end > place { end } else { i64::MAX })
}

/// By the event that ended each. A visit that is missing is for the chain's check to report.
async fn ended_visits(db: &mut Db, after: i64, last: i64) -> Result<HashMap<i64, StoredVisit>> {
    let visits = sql(
        "SELECT e.seq, v.* FROM events e JOIN visits v ON v.id = e.visit_id
         WHERE e.seq > $1 AND e.seq <= $2
            AND e.kind IN ('visit_completed', 'visit_refused', 'visit_abandoned')",
    )
    .bind(after)
    .bind(last)
    .map(db, |row| Ok((row.get("seq")?, StoredVisit::from_row(row)?)));
    Ok(visits.await?.into_iter().collect())
}

/// The chosen account, or else the person's first.
fn account_of<'a>(visit: &StoredVisit, accounts: &'a [Account]) -> Option<&'a Account> {
    let mut own = (accounts.iter()).filter(|it| visit.person_id.as_ref() == Some(&it.person.id));
    let is_chosen = |account: &&Account| visit.account_id.as_ref() == Some(&account.id);
    own.clone().find(is_chosen).or(own.next())
}

/// An AL3 visit that ends before its code is entered has evidence of someone, but no person.
async fn tie_to_person(db: &mut Db, visit: &mut StoredVisit) -> Result {
    let proof = visit.dossier.proof.as_ref();
    let number = proof.and_then(|proof| proof.identity.number.as_ref());
    if let (None, Some(number)) = (&visit.person_id, number) {
        visit.person_id = Person::id_by_number(db, number).await?;
        let tie = sql("UPDATE visits SET person_id = $1 WHERE id = $2");
        tie.bind(&visit.person_id).bind(&visit.id).run(db).await?;
    }
    Ok(())
}
