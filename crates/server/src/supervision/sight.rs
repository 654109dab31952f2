//! What a supervisor is shown: the accounts that they reach (O1, O6), and their own.

use infodesk_rules::{
    account::AccountKind,
    staff::{Duty, Grant, Operator},
};

use super::watch;
use crate::{
    accounts::Account,
    failure::Result,
    http::Call,
    store::{Query, word},
};

#[derive(Clone)]
pub struct Sight {
    /// No one in particular, with the reader's scope and rights.
    reader: Operator,
    pub person_id: String,
}

impl Sight {
    /// Checks the role, and lets the watch catch up so that the answer is current.
    pub async fn of(call: &Call) -> Result<Self> {
        let mut reader = call.may(Duty::Supervise)?.clone();
        watch::catch_up(&call.app).await?;
        let person_id = std::mem::take(&mut reader.person_id);
        Ok(Self { reader, person_id })
    }

    /// For what leaves the screen, which never holds a protected identity (O6).
    pub fn for_export(mut self) -> Self {
        let grants = &mut self.reader.grants;
        grants.retain(|&grant| grant != Grant::ProtectedIdentities);
        self
    }

    pub fn sees(&self, account: &Account) -> bool {
        account.reached_by(&self.reader).is_ok()
    }

    pub fn sees_protected(&self) -> bool {
        self.reader.has(Grant::ProtectedIdentities)
    }

    pub fn sees_every_unit(&self) -> bool {
        self.reader.scope.units.is_none()
    }

    pub fn sees_everyone(&self) -> bool {
        let kinds = &self.reader.scope.kinds;
        self.sees_every_unit()
            && self.sees_protected()
            && self.reader.has(Grant::AdministratorAccounts)
            && AccountKind::ALL.iter().all(|kind| kinds.contains(kind))
    }

    /// [`Self::sees`] in SQL, for the tables that hold the account's and the person's columns.
    pub fn reaches(&self, query: &mut Query, account: &str, person: &str) -> String {
        let scope = &self.reader.scope;
        // The concatenation keeps the planner from choosing an index on these, which narrow little.
        let kinds = scope.kinds.iter().map(word);
        let mut tests = vec![query.one_of(&format!("{account}.kind || ''"), kinds)];
        if let Some(units) = &scope.units {
            tests.push(query.one_of(&format!("{account}.unit || ''"), units));
        }
        if !self.reader.has(Grant::AdministratorAccounts) {
            tests.push(format!("{account}.administrator = 0"));
        }
        if !self.sees_protected() {
            tests.push(format!("{person}.protected = 0"));
        }
        tests.join(" AND ")
    }

    /// Keeps the visits `v` that are about no one, or about someone who is seen.
    pub fn limit_visits(&self, query: &mut Query) {
        let which = "s.person_id = v.person_id AND (v.account_id IS NULL OR s.id = v.account_id)";
        self.limit(query, "v.person_id", which);
    }

    /// As [`Self::limit_visits`], for the events `e`.
    pub fn limit_events(&self, query: &mut Query) {
        self.limit(query, "e.account_id", "s.id = e.account_id");
    }

    /// A scalar subquery is run for each row, where PostgreSQL would read every account for EXISTS.
    fn limit(&self, query: &mut Query, subject: &str, which: &str) {
        let reaches = self.reaches(query, "s", "q");
        query.require(format!(
            "{subject} IS NULL OR 0 < (SELECT COUNT(*)
                FROM accounts s JOIN people q ON q.id = s.person_id WHERE {which} AND {reaches})"
        ));
    }
}
