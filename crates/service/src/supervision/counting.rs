//! Follows the log from a stored place, so that each event is flagged and counted exactly once,
//! whichever server comes first. No desk waits for this work.

use infodesk_rules::{
    record::Account,
    supervision::SupervisorScope,
    visit::{evidence::Proof, record::VisitRecord},
};
use infodesk_store::{self as store, Tx};

use super::{patterns, tally::Tallies};
use crate::{context::Context, failure::Result, staff::Staff};

/// Few enough that a desk which waits for the transaction does not notice.
const BATCH: u32 = 100;

/// The supervisor's scope. It first lets the flags and tallies catch up, so that answers are current.
pub(super) async fn current_scope(context: &Context, staff: &Staff) -> Result<SupervisorScope> {
    let scope = SupervisorScope::of(&staff.operator)?;
    catch_up(context).await?;
    Ok(scope)
}

/// Flags and counts every event that has been logged so far.
pub(crate) async fn catch_up(context: &Context) -> Result {
    let db = &mut context.read();
    let goal = store::events::end(db).await?.seq;
    let mut reached = store::cursors::last_counted_event(db).await?;
    while reached < goal {
        reached = count_batch(context, goal).await?;
    }
    Ok(())
}

/// Gives the last event that has been counted. Events that are missing are for the chain's check
/// to report, and are passed over.
async fn count_batch(context: &Context, goal: i64) -> Result<i64> {
    let mut tx = context.begin().await?;
    let start = store::cursors::last_counted_event(&mut tx).await?;
    let events = store::events::after(&mut tx, start, BATCH).await?;
    let end = events.last().map_or(goal.max(start), |last| last.seq);
    let mut visits = store::visits::ended_between(&mut tx, start, end).await?;
    for visit in visits.values_mut() {
        tie_to_person(&mut tx, visit).await?;
    }
    let people: Vec<&String> = visits.values().flat_map(|it| &it.person_id).collect();
    let accounts = store::accounts::of_people(&mut tx, &people).await?;
    let mut tallies = Tallies::default();
    for event in &events {
        match visits.get(&event.seq) {
            Some(visit) => {
                tallies.count(context, visit, account_of(visit, &accounts));
                patterns::flag_visit(context, &mut tx, event, visit).await?;
            }
            None => patterns::flag_event(context, &mut tx, event).await?,
        }
    }
    tallies.save(&mut tx).await?;
    store::cursors::set_last_counted_event(&mut tx, end).await?;
    tx.commit().await?;
    Ok(end)
}

/// The chosen account, or else the person's first.
fn account_of<'a>(visit: &VisitRecord, accounts: &'a [Account]) -> Option<&'a Account> {
    let mut own = (accounts.iter()).filter(|it| visit.person_id.as_ref() == Some(&it.person.id));
    let is_chosen = |account: &&Account| visit.account_id.as_ref() == Some(&account.id);
    own.clone().find(is_chosen).or(own.next())
}

/// An AL3 visit that ends before its code is entered has evidence of someone, but no person.
async fn tie_to_person(tx: &mut Tx, visit: &mut VisitRecord) -> Result {
    let number = visit.proof().and_then(Proof::proven_number);
    if let (None, Some(number)) = (&visit.person_id, number)
        && let Some(person_id) = store::numbers::owner(tx, number).await?
    {
        store::visits::set_person(tx, &visit.id, &person_id).await?;
        visit.person_id = Some(person_id);
    }
    Ok(())
}
