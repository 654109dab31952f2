//! Carries out a plan, in one transaction.

use std::collections::HashSet;

use infodesk_api::{
    ErrorCode,
    events::EventKind,
    imports::{ImportChange, ImportReport, ImportStage},
};
use infodesk_roster::Entry;
use infodesk_rules::{
    account::AccountKind,
    record::{Account, Person},
};
use infodesk_store::{self as store, Tx, effect::Effect, events::Event, tenures::Tenure};
use jiff::ToSpan;
use serde_json::json;

use super::{
    importer::Importer,
    job::{self, Import},
    known::{self, BATCH, Known},
    merge,
    plan::{PersonPlan, Plan, Update},
};
use crate::{accounts::creation, failure::Result, keys::new_id, people::usernames};

/// The schedule may still be acting on the file before this one.
const RETRIES: usize = 5;

impl Import<'_> {
    /// Carries out the plan, and plans anew if the people have changed meanwhile. Staff have seen a
    /// preview, so their import is never planned anew.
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
            let (context, importer, leavers) = (self.context, self.importer, self.max_leavers);
            let plan = Plan::make(context, importer, &self.roster, leavers, &self.turn).await?;
            self.plan = plan.map_err(job::refused)?;
        }
        self.try_to_write().await
    }

    async fn try_to_write(&mut self) -> Result<ImportReport> {
        self.choose_usernames().await?;
        let mut tx = self.begin().await?;
        tx.is_background = true;
        if store::people::advance_revision(&mut tx).await? != self.plan.revision {
            return Err(ErrorCode::ImportOutdated.into());
        }
        self.event(EventKind::PeopleImported).log(&mut tx).await?;
        let total = Some(self.plan.people.len());
        for (done, batch) in self.plan.people.chunks(BATCH).enumerate() {
            self.turn.report(ImportStage::Writing, done * BATCH, total);
            self.write_people(&mut tx, batch).await?;
        }
        let yesterday = self.context.today().saturating_sub(1.day());
        for id in &self.plan.leavers {
            store::tenures::end_as_missing(&mut tx, id, yesterday).await?;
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
                .report(ImportStage::ChoosingUsernames, done * BATCH, total);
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
            let chosen = usernames::choose(self.context, &wishes, &mut taken).await?;
            for (blank, username) in blanks.into_iter().zip(chosen) {
                *blank = username;
            }
        }
        Ok(())
    }

    /// New rows go in a table at a time, with many to each statement.
    async fn write_people(&self, tx: &mut Tx, batch: &[PersonPlan]) -> Result {
        let people = self.records(tx, batch).await?;
        let (mut new_people, mut events, mut effects) = (Vec::new(), Vec::new(), Vec::new());
        for (plan, person) in batch.iter().zip(&people) {
            let Some(update) = &plan.stored else {
                new_people.push(person);
                continue;
            };
            update.save(tx, person).await?;
            events.extend(update.events(person));
            effects.extend(update.effects());
        }
        store::people::insert(tx, &new_people).await?;
        store::events::append(tx, events).await?;
        store::outbox::queue_all(tx, &effects).await?;
        self.insert_accounts(tx, batch, &people).await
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

    async fn insert_accounts(
        &self,
        tx: &mut Tx,
        batch: &[PersonPlan],
        people: &[Person],
    ) -> Result {
        let (mut accounts, mut entries) = (Vec::new(), Vec::new());
        for (plan, person) in batch.iter().zip(people) {
            for (row, username) in &plan.new_accounts {
                let (entry, exists) = (
                    &self.roster.entries[*row],
                    self.plan.in_directory.contains(username),
                );
                accounts.push(merge::new_account(
                    person.clone(),
                    entry,
                    username.clone(),
                    exists,
                    tx.now,
                ));
                entries.push(entry);
            }
        }
        creation::insert(tx, &accounts).await?;

        let today = self.context.site.today(tx.now);
        let (mut tenures, mut effects, mut events) = (Vec::new(), Vec::new(), Vec::new());
        for (account, entry) in accounts.iter().zip(entries) {
            let (id, exists) = (
                account.id.as_str(),
                self.plan.in_directory.contains(&account.username),
            );
            tenures.push((
                id,
                merge::tenure(&Tenure::default(), false, entry, &self.roster, today),
            ));
            effects.extend(
                first_effects(account, entry, exists)
                    .into_iter()
                    .map(|it| (id, it)),
            );
            events.extend(first_events(account, entry));
        }
        store::tenures::insert(tx, &tenures).await?;
        store::outbox::queue_all(tx, &effects).await?;
        store::events::append(tx, events).await?;
        Ok(())
    }
}

impl Update {
    async fn save(&self, tx: &mut Tx, person: &Person) -> Result {
        if !self.changes.is_empty() {
            store::people::save(tx, person).await?;
            store::people::add_numbers(tx, &person.id, &self.new_numbers).await?;
        }
        if self.changes.contains(&ImportChange::Name) {
            store::people::reindex_name(tx, person).await?;
        }
        for account in &self.accounts {
            let has = |change| account.changes.contains(&change);
            if has(ImportChange::Unit) {
                store::accounts::set_unit(tx, &account.id, &account.unit).await?;
            }
            if has(ImportChange::EndDate) || has(ImportChange::Source) {
                store::tenures::save(tx, &account.id, &account.tenure).await?;
            }
        }
        Ok(())
    }

    fn events(&self, person: &Person) -> impl Iterator<Item = Event> {
        let has_new_number = self.changes.contains(&ImportChange::Number);
        self.accounts.iter().map(move |account| {
            let event = changed(&account.id, &account.changes);
            match has_new_number {
                true => event.details(json!({ "number": person.source.number })),
                false => event,
            }
        })
    }

    /// The directory is told when the name that it may show has changed.
    fn effects(&self) -> impl Iterator<Item = (&str, Effect)> {
        let has = |change| self.changes.contains(&change);
        let is_renamed = has(ImportChange::Name) || has(ImportChange::Protection);
        let accounts = self.accounts.iter().filter(move |_| is_renamed);
        accounts.map(|account| (account.id.as_str(), Effect::SetName))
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

/// What the row says that a new account rests on.
fn first_events(account: &Account, entry: &Entry) -> Vec<Event> {
    let mut events = Vec::new();
    if let Some(evidence) = entry.existing.as_ref().and_then(|it| it.evidence.as_ref()) {
        let event = Event::new(EventKind::EvidenceImported).about(&account.id);
        let event = event.facts(json!({ "factor_ids": account.verified_factors }));
        events.push(event.details(json!({ "reference": evidence })));
    }
    if entry.kind == AccountKind::Affiliate {
        let event = Event::new(EventKind::AffiliateApproved).about(&account.id);
        let event = event.facts(json!({ "ends_on": entry.end_date, "imported": true }));
        events.push(event.details(json!({ "approved_by": entry.approved_by })));
    }
    events
}

fn changed(account_id: &String, changes: &[ImportChange]) -> Event {
    let event = Event::new(EventKind::AccountChanged).about(account_id);
    event.facts(json!({ "changes": changes }))
}
