//! Who is missing from a file that lists everyone.

use std::collections::HashSet;

use infodesk_api::imports::{ImportExample, ImportOutcome};
use infodesk_rules::{account::AccountKind, import::ImportCause};

use super::Planner;
use crate::{
    accounts::Account,
    failure::Result,
    store::{sql, word},
};

impl Planner<'_> {
    /// Only accounts that came by import, of the kinds in the file, and within the importer's reach.
    pub(super) async fn find_leavers(&mut self, limit: u32) -> Result {
        let db = &mut self.app.read();
        let kinds: HashSet<AccountKind> = self.roster.entries.iter().map(|it| it.kind).collect();
        let mut after = String::new();
        loop {
            let page: Vec<(String, AccountKind)> = sql(
                "SELECT a.id, a.kind FROM tenures t JOIN accounts a ON a.id = t.account_id
                 WHERE t.account_id > $1 AND t.imported = 1 AND a.administrator = 0
                    AND a.lifecycle <> 'closed' AND (t.ends_on IS NULL OR t.ends_on >= $2)
                 ORDER BY t.account_id LIMIT 500",
            )
            .bind(&after)
            .bind(word(&self.today))
            .map(db, |row| Ok((row.get("id")?, row.word("kind")?)))
            .await?;
            let Some((last, _)) = page.last() else {
                break;
            };
            after.clone_from(last);
            let missing: Vec<String> = (page.into_iter())
                .filter(|(id, kind)| kinds.contains(kind) && !self.listed.contains(id))
                .map(|(id, _)| id)
                .collect();
            for account in Account::with_any(db, "a.id", &missing).await? {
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
        if (self.importer.operator()).is_some_and(|it| account.reached_by(it).is_err()) {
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
}
