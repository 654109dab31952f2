//! Counting ended visits into their days' tallies.

use std::collections::HashMap;

use infodesk_rules::{
    record::Account,
    visit::{record::VisitRecord, wire::Ending},
};
use infodesk_store::{
    self as store, Tx,
    tallies::{STEP_SECONDS, STEPS, Tally, TallyKey},
};

use crate::{context::Context, failure::Result};

/// Counts that wait to be added to the stored tallies.
#[derive(Default)]
pub(super) struct Tallies(HashMap<TallyKey, Tally>);

impl Tallies {
    /// Counts the visit once for its account's unit, and once for all units together.
    pub(super) fn count(
        &mut self,
        context: &Context,
        visit: &VisitRecord,
        account: Option<&Account>,
    ) {
        let Some(tally) = tally_of(context, visit) else {
            return;
        };
        let own_unit = account.map(|account| account.unit.clone());
        for unit in [None, Some(own_unit.unwrap_or_default())] {
            let key = TallyKey {
                day: context.site.today(visit.started_at),
                unit,
                kind: account.map(|account| account.kind),
                administrator: account.is_some_and(|account| account.administrator),
                protected: account.is_some_and(|account| account.person.protected),
            };
            self.0.entry(key).or_default().add(&tally);
        }
    }

    pub(super) async fn save(self, tx: &mut Tx) -> Result {
        for (key, tally) in self.0 {
            store::tallies::add(tx, &key, tally).await?;
        }
        Ok(())
    }
}

fn tally_of(context: &Context, visit: &VisitRecord) -> Option<Tally> {
    let (ending, ended_at) = visit.ended?;
    let mut tally = Tally::default();
    *match ending {
        Ending::Completed => &mut tally.endings.completed,
        Ending::Refused => &mut tally.endings.refused,
        Ending::Abandoned => &mut tally.endings.abandoned,
    } = 1;
    let hour = context.site.zone.to_datetime(visit.started_at.0).hour();
    tally.hours[usize::from(hour.unsigned_abs())] = 1;
    let method = visit.data.proof.as_ref().map(|proof| proof.method());
    tally.methods.extend(method.map(|method| (method, 1)));
    if ending != Ending::Abandoned {
        let seconds = (ended_at.millis() - visit.started_at.millis()) / 1000;
        let steps = usize::try_from(seconds / i64::from(STEP_SECONDS)).unwrap_or(0);
        tally.durations = vec![0; steps.min(STEPS)];
        tally.durations.push(1);
    }
    Some(tally)
}
