//! Compares a file with the store, and keeps only what would change.

use std::collections::{BTreeMap, HashSet};

use infodesk_api::{
    ErrorCode,
    imports::{ImportChange, ImportExample, ImportGroup, ImportOutcome, ImportStage},
};
use infodesk_roster::{Column, Entry, Roster};
use infodesk_rules::{
    account::{AccountKind, Lifecycle},
    import::{ImportCause, ImportFaults},
    number::IdentityNumber,
    record::{Account, Person},
};
use infodesk_store::{self as store, tenures::Tenure};
use jiff::civil::Date;

use super::{
    importer::Importer,
    known::{self, BATCH, Known},
    leavers, merge, numbers,
    progress::Turn,
};
use crate::{context::Context, failure::Result};

const EXAMPLES: usize = 50;

/// All that an import would change.
#[derive(Default)]
pub struct Plan {
    pub revision: u32,
    pub people: Vec<PersonPlan>,
    /// The ids of the accounts that the file lacks, if it lists everyone.
    pub leavers: Vec<String>,
    pub groups: BTreeMap<ImportOutcome, ImportGroup>,
    /// The file's usernames that the directory has.
    pub in_directory: HashSet<String>,
}

/// What an import would change for one person.
pub struct PersonPlan {
    /// `None` for someone new, whose record is made from the rows when it is written.
    pub stored: Option<Box<Update>>,
    /// The place in the file of each new account's entry, and its username once it has one.
    pub new_accounts: Box<[(usize, String)]>,
}

/// The changes to a stored person. The new record is made again when it is written, since keeping
/// each would double the memory.
pub struct Update {
    pub person_id: String,
    /// The places in the file of the entries that the record is made from.
    pub rows: Box<[usize]>,
    pub protected: bool,
    pub changes: Vec<ImportChange>,
    /// The numbers that begin or stop counting, and whether each is to count.
    pub numbers: Vec<(IdentityNumber, bool)>,
    /// Each account that the person's changes, or its own, concern.
    pub accounts: Box<[AccountUpdate]>,
}

/// The changes to one stored account.
pub struct AccountUpdate {
    pub id: String,
    pub unit: String,
    pub tenure: Tenure,
    pub changes: Vec<ImportChange>,
}

struct Planner<'a> {
    context: &'a Context,
    importer: Importer<'a>,
    roster: &'a Roster,
    today: Date,
    plan: Plan,
    faults: ImportFaults,
    /// The ids of the stored accounts that have a row.
    listed: HashSet<String>,
    /// So that no new number is given to two people.
    new_numbers: HashSet<&'a IdentityNumber>,
}

impl Plan {
    /// Compares every row with the store. The inner error is what is wrong with the file.
    pub async fn make(
        context: &Context,
        importer: Importer<'_>,
        roster: &Roster,
        max_leavers: Option<u32>,
        turn: &Turn,
    ) -> Result<Result<Self, ImportFaults>> {
        let mut planner = Planner {
            context,
            importer,
            roster,
            today: context.today(),
            plan: Self {
                revision: store::people::revision(&mut context.read()).await?,
                ..Self::default()
            },
            faults: ImportFaults::default(),
            listed: HashSet::new(),
            new_numbers: HashSet::new(),
        };
        planner.compare(turn).await?;
        if let (Some(limit), true) = (max_leavers, planner.faults.is_empty()) {
            planner.plan_leavers(limit).await?;
        }
        planner.faults.listed.sort_by_key(|fault| fault.row);
        Ok(match planner.faults.is_empty() {
            true => Ok(planner.plan),
            false => Err(planner.faults),
        })
    }
}

impl<'a> Planner<'a> {
    async fn compare(&mut self, turn: &Turn) -> Result {
        let (entries, db) = (&self.roster.entries, &mut self.context.read());
        let tell = |done: usize| turn.report(ImportStage::Comparing, done / 2, Some(entries.len()));
        let mut owners = Vec::with_capacity(entries.len());
        for batch in entries.chunks(BATCH) {
            owners.extend(known::look_up(db, batch).await?);
            self.ask_directory(batch).await?;
            tell(owners.len());
        }
        let ids = known::identify(entries, owners, &mut self.faults);
        let people = rows_by_person(entries, &ids);
        let mut done = entries.len();
        for batch in people.chunks(BATCH) {
            let wanted: Vec<&str> = batch
                .iter()
                .filter_map(|rows| ids[rows[0]].as_deref())
                .collect();
            let mut stored = known::load(db, &wanted).await?;
            for rows in batch {
                let known = ids[rows[0]].as_ref().and_then(|id| stored.remove(id));
                self.compare_person(rows, &known.unwrap_or_default());
                done += rows.len();
            }
            tell(done);
        }
        Ok(())
    }

    /// Refuses the file if more than `limit` are missing from it, or if it may have been cut short.
    async fn plan_leavers(&mut self, limit: u32) -> Result {
        let db = &mut self.context.read();
        let mut after = Some(String::new());
        while let Some(id) = after {
            let missing;
            (missing, after) =
                leavers::page_after(db, self.roster, &self.listed, &id, self.today).await?;
            for account in missing {
                self.plan_leaver(account);
            }
        }
        let leavers = self.plan.leavers.len();
        if leavers > limit as usize {
            let fault = ImportCause::TooManyLeavers.of_file();
            self.faults.push(fault.with_value(&leavers.to_string()));
        } else if leavers > 0 && !self.roster.ends_cleanly {
            self.faults.push(ImportCause::NoLineEnd.of_file());
        }
        Ok(())
    }

    fn plan_leaver(&mut self, account: Account) {
        if (self.importer.operator()).is_some_and(|it| account.check_access(it).is_err()) {
            return;
        }
        self.count(ImportOutcome::Missing, account.person.protected, || {
            ImportExample {
                row: None,
                name: account.person.full_name(),
                kind: account.kind,
                username: Some(account.username.clone()),
                changes: Vec::new(),
            }
        });
        self.plan.leavers.push(account.id);
    }

    async fn ask_directory(&mut self, entries: &[Entry]) -> Result {
        let usernames = entries.iter().filter_map(Entry::username);
        let usernames: Vec<String> = usernames.map(str::to_owned).collect();
        if matches!(self.importer, Importer::Command) && !usernames.is_empty() {
            let taken = self.context.directory.taken(&usernames).await?;
            self.plan.in_directory.extend(taken);
        }
        Ok(())
    }

    fn compare_person(&mut self, rows: &[usize], known: &Known) {
        let (roster, today) = (self.roster, self.today);
        let before = known.accounts.first().map(|(account, _)| &account.person);
        let mut tenures: Vec<Tenure> = known.accounts.iter().map(|it| it.1.clone()).collect();
        let (mut counted_rows, mut matched, mut new_rows) = (Vec::new(), Vec::new(), Vec::new());
        for &row in rows {
            let entry = &roster.entries[row];
            if merge::has_anothers_number(entry, known) {
                let number = entry.number.as_ref().map_or("", IdentityNumber::as_str);
                self.refuse(entry, ImportCause::NumberOfAnother, number);
            }
            match merge::account_of(entry, known) {
                Some(place) => {
                    let (account, tenure) = &known.accounts[place];
                    self.check_match(entry, account, known);
                    let is_closed = account.standing.lifecycle == Lifecycle::Closed;
                    tenures[place] = merge::tenure(tenure, is_closed, entry, roster, today);
                    matched.push((place, entry));
                }
                None if entry.existing.is_none()
                    && entry.end_date.is_some_and(|end| end < today) =>
                {
                    let is_protected = entry.protected || before.is_some_and(|it| it.protected);
                    self.count(ImportOutcome::Skipped, is_protected, || {
                        example(entry, None, &[])
                    });
                    continue;
                }
                None => new_rows.push(row),
            }
            counted_rows.push(row);
        }
        let entries: Vec<&Entry> = counted_rows
            .iter()
            .map(|&row| &roster.entries[row])
            .collect();
        let Some(&first) = entries.first() else {
            return;
        };

        let mut person =
            merge::person(before.cloned().unwrap_or_default(), known, &entries, roster);
        // Protection lasts until every source that has marked the person says otherwise.
        let was_marked = known.accounts.iter().any(|it| it.1.marked_protected);
        person.protected = (person.protected && !was_marked)
            || tenures.iter().any(|tenure| tenure.marked_protected)
            || entries.iter().any(|entry| entry.protected);
        self.claim_numbers(&entries, known);
        for &row in &new_rows {
            self.plan_new_account(
                &roster.entries[row],
                &person,
                before.is_some().then_some(known),
            );
        }
        let mut stored = None;
        if let Some(before) = before {
            let mut changes = merge::person_changes(before, &person);
            let numbers = numbers::changes(&person, known, &entries);
            if !numbers.is_empty() && !changes.contains(&ImportChange::Number) {
                changes.push(ImportChange::Number);
            }
            let mut accounts = Vec::new();
            for (place, (stored, tenure)) in known.accounts.iter().zip(tenures).enumerate() {
                let entry = matched.iter().find(|it| it.0 == place).map(|it| it.1);
                accounts.extend(self.plan_update(stored, tenure, entry, first, &person, &changes));
            }
            if accounts.is_empty() && new_rows.is_empty() {
                return;
            }
            stored = Some(Box::new(Update {
                person_id: person.id,
                rows: counted_rows.into(),
                protected: person.protected,
                changes,
                numbers,
                accounts: accounts.into(),
            }));
        }
        let username = |row: usize| {
            roster.entries[row]
                .username()
                .unwrap_or_default()
                .to_owned()
        };
        self.plan.people.push(PersonPlan {
            stored,
            new_accounts: new_rows
                .into_iter()
                .map(|row| (row, username(row)))
                .collect(),
        });
    }

    fn check_match(&mut self, entry: &Entry, account: &Account, known: &Known) {
        let source_id = entry.source_id.as_deref().unwrap_or_default();
        if !self.listed.insert(account.id.clone()) {
            self.refuse(entry, ImportCause::Duplicate, source_id);
        } else if account.kind != entry.kind {
            self.refuse(entry, ImportCause::UsernameTaken, &account.username);
        } else if merge::is_someone_else(entry, &account.person, known) {
            self.refuse(entry, ImportCause::SourceIdOfAnother, source_id);
        }
    }

    /// Refuses a new number that another person in the file has too.
    fn claim_numbers(&mut self, entries: &[&'a Entry], known: &Known) {
        let mut own = Vec::new();
        for &entry in entries {
            for number in entry.number.iter().chain(&entry.earlier_number) {
                if known.numbers.contains(number) || own.contains(&number) {
                    continue;
                }
                if !self.new_numbers.insert(number) {
                    self.refuse(entry, ImportCause::NumberOfAnother, number.as_str());
                }
                own.push(number);
            }
        }
    }

    fn plan_new_account(&mut self, entry: &Entry, person: &Person, known: Option<&Known>) {
        let outcome = match entry.username() {
            // Whoever can tie a person to any name in the directory can take that account over.
            Some(username) if !matches!(self.importer, Importer::Command) => {
                return self.refuse(entry, ImportCause::ExistingAccount, username);
            }
            Some(username) if self.plan.in_directory.contains(username) => ImportOutcome::Brought,
            Some(_) => ImportOutcome::NotInDirectory,
            None => ImportOutcome::Created,
        };
        if self.importer.operator().is_some() {
            let account = Account::new(
                String::new(),
                person.clone(),
                String::new(),
                entry.kind,
                entry.unit.clone(),
            );
            let others = known.iter().flat_map(|known| &known.accounts);
            self.check_reach(entry, others.map(|(other, _)| other).chain([&account]));
            self.check_approval(entry);
        }
        self.count(outcome, person.protected, || {
            example(entry, entry.username(), &[])
        });
    }

    /// `entry` is the account's own row, if it has one, and `first` is the person's first.
    fn plan_update(
        &mut self,
        (account, before): &(Account, Tenure),
        tenure: Tenure,
        entry: Option<&Entry>,
        first: &Entry,
        person: &Person,
        person_changes: &[ImportChange],
    ) -> Option<AccountUpdate> {
        let with_unit = entry.filter(|_| self.roster.has(Column::Unit));
        let unit = with_unit.map_or(&account.unit, |entry| &entry.unit).clone();
        let mut changes = [person_changes, &merge::tenure_changes(before, &tenure)].concat();
        changes.extend((unit != account.unit).then_some(ImportChange::Unit));
        let outcome = match () {
            () if changes.is_empty() => ImportOutcome::Unchanged,
            () if tenure.reopens_on.is_some() && before.reopens_on.is_none() => {
                ImportOutcome::Reopened
            }
            () if tenure.has_ended(self.today) && !before.has_ended(self.today) => {
                ImportOutcome::Ended
            }
            () => ImportOutcome::Changed,
        };
        if let Some(entry) = entry {
            if changes.contains(&ImportChange::EndDate) {
                self.check_approval(entry);
            }
            let is_secret = person.protected || account.person.protected || changes.is_empty();
            self.count(outcome, is_secret, || {
                example(entry, Some(&account.username), &changes)
            });
        }
        if changes.is_empty() {
            return None;
        }
        let after = Account {
            person: person.clone(),
            unit: unit.clone(),
            ..account.clone()
        };
        self.check_reach(entry.unwrap_or(first), [account, &after]);
        Some(AccountUpdate {
            id: after.id,
            unit,
            tenure,
            changes,
        })
    }

    /// A1: at the desk, an affiliate's time is neither begun nor changed without an approval.
    fn check_approval(&mut self, entry: &Entry) {
        let is_unapproved = entry.kind == AccountKind::Affiliate && entry.approved_by.is_none();
        if is_unapproved && self.importer.operator().is_some() {
            self.refuse(entry, ImportCause::ApprovalMissing, "");
        }
    }

    /// O1, O3 and O6 hold for a row as for a visitor.
    fn check_reach<'b>(&mut self, entry: &Entry, accounts: impl IntoIterator<Item = &'b Account>) {
        let Some(operator) = self.importer.operator() else {
            return;
        };
        match accounts
            .into_iter()
            .try_for_each(|it| it.check_access(operator))
        {
            Ok(()) => {}
            Err(ErrorCode::OwnAccount) => self.refuse(entry, ImportCause::OwnAccount, ""),
            Err(_) => self.refuse(entry, ImportCause::OutOfScope, ""),
        }
    }

    fn refuse(&mut self, entry: &Entry, cause: ImportCause, value: &str) {
        let fault = cause.in_row(entry.row).with_value(value);
        if self.faults.listed.last() != Some(&fault) {
            self.faults.push(fault);
        }
    }

    fn count(
        &mut self,
        outcome: ImportOutcome,
        is_secret: bool,
        example: impl FnOnce() -> ImportExample,
    ) {
        let group = self.plan.groups.entry(outcome).or_insert(ImportGroup {
            outcome,
            count: 0,
            examples: Vec::new(),
        });
        group.count += 1;
        if !is_secret && group.examples.len() < EXAMPLES {
            group.examples.push(example());
        }
    }
}

/// The places of each person's entries, by rising rank. People keep the file's order.
fn rows_by_person(entries: &[Entry], ids: &[Option<String>]) -> Vec<Box<[usize]>> {
    let person = |row: usize| match (&ids[row], &entries[row].number) {
        (Some(id), _) => Ok(id.as_str()),
        (None, Some(number)) => Ok(number.as_str()),
        (None, None) => Err(row),
    };
    let mut rows: Vec<usize> = (0..entries.len()).collect();
    rows.sort_by_key(|&row| (person(row), merge::rank(entries[row].kind)));
    let people = rows.chunk_by(|&a, &b| person(a) == person(b));
    let mut people: Vec<Box<[usize]>> = people.map(Box::from).collect();
    people.sort_by_key(|rows| rows[0]);
    people
}

fn example(entry: &Entry, username: Option<&str>, changes: &[ImportChange]) -> ImportExample {
    let name = format!("{} {}", entry.name.given_names, entry.name.surname);
    ImportExample {
        row: Some(entry.row),
        name: name.trim().to_owned(),
        kind: entry.kind,
        username: username.map(str::to_owned),
        changes: changes.to_vec(),
    }
}
