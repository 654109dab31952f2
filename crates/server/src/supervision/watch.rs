//! Follows the log from a stored place, so that each event is flagged and counted exactly once,
//! whichever server comes first.

use infodesk_api::events::EventKind;

use super::{signs, tally::Tallies};
use crate::{
    accounts::{Account, Person},
    app::App,
    failure::Result,
    log::chain::Link,
    store::{Db, Tx, sql},
    visits::StoredVisit,
};

/// Few enough that a desk which waits for the transaction does not notice.
const BATCH: i64 = 1000;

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
    let mut tallies = Tallies::default();
    for row in events.bind(place).bind(end).all(&mut tx).await? {
        // A kind that this version does not know tells it nothing.
        let Ok(kind) = row.word("kind") else { continue };
        let event = Link::from_row(&row)?;
        match kind {
            EventKind::VisitCompleted | EventKind::VisitRefused | EventKind::VisitAbandoned => {
                visit_ended(app, &mut tx, &event, &mut tallies).await?;
            }
            _ => signs::in_event(app, &mut tx, kind, &event).await?,
        }
    }
    tallies.store(&mut tx).await?;
    let moved = sql("UPDATE watch SET event_seq = $1").bind(end);
    moved.run(&mut tx).await?;
    tx.commit().await?;
    Ok(if end > place { end } else { i64::MAX })
}

async fn visit_ended(app: &App, tx: &mut Tx, event: &Link, tallies: &mut Tallies) -> Result {
    let visit = sql("SELECT * FROM visits WHERE id = $1").bind(&event.visit_id);
    // That it is gone is for the chain's check to tell.
    let Some(mut visit) = visit.map(tx, StoredVisit::from_row).await?.pop() else {
        return Ok(());
    };
    tie_to_person(tx, &mut visit).await?;
    let accounts = match &visit.person_id {
        Some(person_id) => Account::of_person(tx, person_id).await?,
        None => Vec::new(),
    };
    let is_chosen = |account: &&Account| visit.account_id.as_ref() == Some(&account.id);
    tallies.count(
        app,
        &visit,
        accounts.iter().find(is_chosen).or(accounts.first()),
    );
    signs::in_visit(app, tx, event.seq, &visit).await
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
