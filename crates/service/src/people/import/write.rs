//! Carries out a plan, in one transaction.

use std::collections::{HashMap, HashSet};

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
use infodesk_store::{
    self as store, Tx,
    effect::{Effect, Notice, NoticeKind},
    events::Event,
    numbers::StoredNumber,
    tenures::Tenure,
};
use jiff::ToSpan;
use serde_json::json;

use super::{
    importer::Importer,
    job::{self, Import},
    known::{self, BATCH, Known},
    merge, numbers,
    plan::{PersonPlan, Plan, Update},
};
use crate::{
    accounts::creation, failure::Result, keys::new_id, outbox::owner_mail, people::usernames,
};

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
        self.give_up_corrected_numbers(&mut tx).await?;
        let blocked = store::accounts::blocked(&mut tx).await?;
        let total = Some(self.plan.people.len());
        for (done, batch) in self.plan.people.chunks(BATCH).enumerate() {
            self.turn.report(ImportStage::Writing, done * BATCH, total);
            self.write_people(&mut tx, batch, &blocked).await?;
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

    /// It comes before all else, since any other row may bring such a number's real holder.
    async fn give_up_corrected_numbers(&self, tx: &mut Tx) -> Result {
        for update in self.plan.people.iter().flat_map(|plan| &plan.stored) {
            for (number, _) in update.numbers.iter().filter(|(_, counts)| !counts) {
                store::numbers::set_counts(tx, &update.person_id, number, false).await?;
            }
        }
        Ok(())
    }

    /// New rows go in a table at a time, with many to each statement.
    async fn write_people(&self, tx: &mut Tx, batch: &[PersonPlan], blocked: &[Account]) -> Result {
        let updates = batch.iter().filter_map(|plan| plan.stored.as_deref());
        let ids: Vec<&str> = updates.map(|update| update.person_id.as_str()).collect();
        let stored = known::load(tx, &ids).await?;
        let people = self.records(batch, &stored)?;
        let (mut new_people, mut events, mut effects) = (Vec::new(), Vec::new(), Vec::new());
        let mut numbers = Vec::new();
        for (plan, person) in batch.iter().zip(&people) {
            numbers.extend(self.numbers_to_add(plan, person));
            let Some(update) = &plan.stored else {
                new_people.push(person);
                continue;
            };
            update.save(tx, person).await?;
            effects.extend(update.effects());
            match self.importer {
                Importer::Staff(_) => {
                    let before = stored.get(&person.id).and_then(|it| it.accounts.first());
                    let (before, _) = before.ok_or(ErrorCode::ImportOutdated)?;
                    update.log_as_staffs(tx, person, &before.person).await?;
                }
                Importer::Command | Importer::NightlyJob => events.extend(update.events(person)),
            }
            if update.changes.contains(&ImportChange::Address) {
                let by_staff_at = self.importer.operator().map(|_| tx.now);
                store::people::set_address_changed_at(tx, &person.id, by_staff_at).await?;
            }
        }
        store::people::insert(tx, &new_people).await?;
        store::numbers::insert(tx, &numbers).await?;
        store::events::append(tx, events).await?;
        store::outbox::queue_all(tx, &effects).await?;
        self.insert_accounts(tx, batch, &people, blocked).await
    }

    /// A new person's present number is stored with them, and a corrected one has been given up.
    fn numbers_to_add(&self, plan: &PersonPlan, person: &Person) -> Vec<StoredNumber> {
        let changes = match &plan.stored {
            Some(update) => update.numbers.clone(),
            None => {
                let rows = plan.new_accounts.iter();
                let entries: Vec<&Entry> = rows.map(|it| &self.roster.entries[it.0]).collect();
                let mut changes = numbers::changes(person, &Known::default(), &entries);
                changes.retain(|(number, _)| Some(number) != person.source.number.as_ref());
                changes
            }
        };
        let counting = changes.into_iter().filter(|(_, counts)| *counts);
        let stored = |(number, counts)| StoredNumber {
            person_id: person.id.clone(),
            number,
            counts,
        };
        counting.map(stored).collect()
    }

    /// Each person as the file leaves them.
    fn records(
        &self,
        batch: &[PersonPlan],
        stored: &HashMap<String, Known>,
    ) -> Result<Vec<Person>> {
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
        blocked: &[Account],
    ) -> Result {
        let (mut accounts, mut entries) = (Vec::new(), Vec::new());
        for (plan, person) in batch.iter().zip(people) {
            for (row, username) in &plan.new_accounts {
                let (entry, exists) = (
                    &self.roster.entries[*row],
                    self.plan.in_directory.contains(username),
                );
                let mut account =
                    merge::new_account(person.clone(), entry, username.clone(), exists, tx.now);
                // An account that is brought in says itself which blocks it has.
                if entry.existing.is_none() {
                    account.inherit_blocks(blocked);
                }
                accounts.push(account);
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

    /// Logs the changes, and tells the owner of a new address. That goes to their old e-mail address
    /// too, so that no one can redirect a key unseen (E8).
    async fn log_as_staffs(&self, tx: &mut Tx, person: &Person, before: &Person) -> Result {
        let seqs = store::events::append(tx, self.events(person).collect()).await?;
        let is_redirected = person.address != before.address || person.email != before.email;
        let (true, Some(account), Some(&event_seq)) =
            (is_redirected, self.accounts.first(), seqs.first())
        else {
            return Ok(());
        };
        let notice = Notice {
            event_seq,
            kind: NoticeKind::AddressChangedByStaff,
            earlier_email: before
                .email
                .clone()
                .filter(|_| person.email != before.email),
        };
        owner_mail::send(tx, &account.id, person, notice).await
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
