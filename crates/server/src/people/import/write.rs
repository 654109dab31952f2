//! Carries out a plan, in one transaction.

use std::collections::HashSet;

use infodesk_api::{
    ErrorCode,
    events::EventKind,
    imports::{ImportChange, ImportReport, ImportStage},
};
use infodesk_roster::Entry;
use infodesk_rules::account::AccountKind;
use jiff::ToSpan;
use serde_json::json;

use super::{
    BATCH, Import, Importer,
    known::{self, Known},
    merge,
    plan::{PersonPlan, Plan, Update},
    refused,
};
use crate::{
    accounts::{Account, Person},
    failure::Result,
    keys::new_id,
    log::Event,
    outbox::{self, Effect},
    people::{revise, tenure::Tenure, usernames},
    store::{Tx, sql, word},
};

/// The schedule may still be acting on the file before this one.
const RETRIES: usize = 5;

impl Import<'_> {
    /// Staff have seen a preview, so their import is never planned anew.
    pub async fn write(mut self) -> Result<ImportReport> {
        let retries = match self.importer {
            Importer::Staff(_) => 0,
            Importer::Command | Importer::NightlyJob => RETRIES,
        };
        for _ in 0..retries {
            match self.try_to_write().await {
                Err(failure) if failure.code() == ErrorCode::ImportOutdated => {}
                done => return done,
            }
            self.plan = Plan::default();
            let (app, importer, leavers) = (self.app, self.importer, self.max_leavers);
            let plan = Plan::make(app, importer, &self.roster, leavers, &self.turn).await?;
            self.plan = plan.map_err(refused)?;
        }
        self.try_to_write().await
    }

    async fn try_to_write(&mut self) -> Result<ImportReport> {
        self.choose_usernames().await?;
        let mut tx = self.begin().await?;
        tx.is_background = true;
        if revise(&mut tx).await? != self.plan.revision {
            return Err(ErrorCode::ImportOutdated.into());
        }
        self.event(EventKind::PeopleImported).log(&mut tx).await?;
        let total = Some(self.plan.people.len());
        for (done, batch) in self.plan.people.chunks(BATCH).enumerate() {
            self.turn.tell(ImportStage::Writing, done * BATCH, total);
            self.write_people(&mut tx, batch).await?;
        }
        let yesterday = self.app.today().saturating_sub(1.day());
        for id in &self.plan.leavers {
            let end = sql("UPDATE tenures SET ends_on = $1, missing = 1 WHERE account_id = $2");
            end.bind(word(&yesterday)).bind(id).run(&mut tx).await?;
            changed(id, &[ImportChange::EndDate]).log(&mut tx).await?;
        }
        tx.commit().await?;
        Ok(self.report())
    }

    async fn choose_usernames(&mut self) -> Result {
        let (entries, total) = (&self.roster.entries, Some(self.plan.people.len()));
        let brought = entries.iter().filter_map(Entry::username);
        let mut taken: HashSet<String> = brought.map(str::to_owned).collect();
        for (done, batch) in self.plan.people.chunks_mut(BATCH).enumerate() {
            self.turn
                .tell(ImportStage::ChoosingUsernames, done * BATCH, total);
            let (mut wishes, mut blanks) = (Vec::new(), Vec::new());
            for plan in batch {
                let is_protected = plan.stored.as_ref().is_some_and(|it| it.protected)
                    || plan.new_accounts.iter().any(|it| entries[it.0].protected);
                for (row, username) in &mut plan.new_accounts {
                    let entry = &entries[*row];
                    if username.is_empty() {
                        wishes.push((entry.kind, (!is_protected).then_some(&entry.name)));
                        blanks.push(username);
                    }
                }
            }
            let chosen = usernames::choose(self.app, &wishes, &mut taken).await?;
            for (blank, username) in blanks.into_iter().zip(chosen) {
                *blank = username;
            }
        }
        Ok(())
    }

    /// Inserts are gathered by table, so each step ends before rows that refer to its own begin.
    async fn write_people(&self, tx: &mut Tx, batch: &[PersonPlan]) -> Result {
        let people = self.records(tx, batch).await?;
        for (plan, person) in batch.iter().zip(&people) {
            if let Some(update) = &plan.stored {
                update.save(tx, person).await?;
            }
        }

        tx.gather_inserts();
        for (plan, person) in batch.iter().zip(&people) {
            match &plan.stored {
                Some(update) => update.tell(tx, person).await?,
                None => person.insert(tx, &[]).await?,
            }
        }
        tx.send_gathered().await?;

        tx.gather_inserts();
        for (plan, person) in batch.iter().zip(people) {
            for (row, username) in &plan.new_accounts {
                let entry = &self.roster.entries[*row];
                self.insert_account(tx, &person, entry, username).await?;
            }
        }
        tx.send_gathered().await
    }

    /// Each person as the file leaves them.
    async fn records(&self, tx: &mut Tx, batch: &[PersonPlan]) -> Result<Vec<Person>> {
        let updates = batch.iter().filter_map(|plan| plan.stored.as_deref());
        let ids: Vec<&str> = updates.map(|update| update.person_id.as_str()).collect();
        let stored = known::load(tx, &ids).await?;
        let (roster, entry) = (&self.roster, |row: &usize| &self.roster.entries[*row]);
        let record = |plan: &PersonPlan| {
            let Some(update) = &plan.stored else {
                let entries: Vec<&Entry> =
                    plan.new_accounts.iter().map(|it| entry(&it.0)).collect();
                let no_one = Person {
                    id: new_id(),
                    protected: entries.iter().any(|entry| entry.protected),
                    ..Person::default()
                };
                return Some(merge::person(no_one, &Known::default(), &entries, roster));
            };
            let known = stored.get(&update.person_id)?;
            let before = Person {
                protected: update.protected,
                ..known.accounts.first()?.0.person.clone()
            };
            let entries: Vec<&Entry> = update.rows.iter().map(entry).collect();
            Some(merge::person(before, known, &entries, roster))
        };
        let people: Option<Vec<Person>> = batch.iter().map(record).collect();
        Ok(people.ok_or(ErrorCode::ImportOutdated)?)
    }

    async fn insert_account(
        &self,
        tx: &mut Tx,
        person: &Person,
        entry: &Entry,
        username: &str,
    ) -> Result {
        let exists = self.plan.in_directory.contains(username);
        let account =
            merge::new_account(person.clone(), entry, username.to_owned(), exists, tx.now);
        account.insert(tx).await?;
        let today = self.app.site.today(tx.now);
        let tenure = merge::tenure(&Tenure::default(), false, entry, &self.roster, today);
        tenure.insert(tx, &account.id).await?;
        outbox::queue(tx, &account.id, &first_effects(&account, entry, exists)).await?;
        if let Some(evidence) = entry.existing.as_ref().and_then(|it| it.evidence.as_ref()) {
            let event = Event::new(EventKind::EvidenceImported).about(&account.id);
            let event = event.facts(json!({ "factor_ids": account.verified_factors }));
            event
                .details(json!({ "reference": evidence }))
                .log(tx)
                .await?;
        }
        if entry.kind == AccountKind::Affiliate {
            let event = Event::new(EventKind::AffiliateApproved).about(&account.id);
            let event = event.facts(json!({ "ends_on": entry.end_date, "imported": true }));
            event
                .details(json!({ "approved_by": entry.approved_by }))
                .log(tx)
                .await?;
        }
        Ok(())
    }
}

impl Update {
    async fn save(&self, tx: &mut Tx, person: &Person) -> Result {
        if !self.changes.is_empty() {
            person.save(tx).await?;
            person.add_numbers(tx, &self.new_numbers).await?;
        }
        if self.changes.contains(&ImportChange::Name) {
            person.index_name_anew(tx).await?;
        }
        for account in &self.accounts {
            let has = |change| account.changes.contains(&change);
            if has(ImportChange::Unit) {
                let update = sql("UPDATE accounts SET unit = $1 WHERE id = $2");
                update.bind(&account.unit).bind(&account.id).run(tx).await?;
            }
            if has(ImportChange::EndDate) || has(ImportChange::Source) {
                account.tenure.save(tx, &account.id).await?;
            }
        }
        Ok(())
    }

    /// The log, and the directory.
    async fn tell(&self, tx: &mut Tx, person: &Person) -> Result {
        let has = |change| self.changes.contains(&change);
        for account in &self.accounts {
            let mut event = changed(&account.id, &account.changes);
            if has(ImportChange::Number) {
                event = event.details(json!({ "number": person.source.number }));
            }
            event.log(tx).await?;
            if has(ImportChange::Name) || has(ImportChange::Protection) {
                outbox::queue(tx, &account.id, &[Effect::SetName]).await?;
            }
        }
        Ok(())
    }
}

/// What makes the directory and the factor store agree with a new account.
fn first_effects(account: &Account, entry: &Entry, is_in_directory: bool) -> Vec<Effect> {
    let standing = &account.standing;
    let is_blocked = is_in_directory && standing.block.is_some();
    [
        (!is_in_directory, Effect::Create),
        (is_in_directory && account.person.protected, Effect::SetName),
        (is_blocked, Effect::Disable),
        (is_blocked, Effect::ScramblePassword),
        (entry.existing.is_some(), Effect::SetLevel),
        (standing.multi_factor_blocked, Effect::AddDummyFactor),
        (
            is_blocked || standing.multi_factor_blocked,
            Effect::RemoveFactors,
        ),
    ]
    .into_iter()
    .filter_map(|(is_needed, effect)| is_needed.then_some(effect))
    .collect()
}

fn changed(account_id: &String, changes: &[ImportChange]) -> Event {
    let event = Event::new(EventKind::AccountChanged).about(account_id);
    event.facts(json!({ "changes": changes }))
}
