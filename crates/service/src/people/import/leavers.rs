//! Who is missing from a file that lists everyone.

use std::collections::HashSet;

use infodesk_roster::Roster;
use infodesk_rules::{account::AccountKind, record::Account};
use infodesk_store::{self as store, Db};
use jiff::civil::Date;

use crate::failure::Result;

/// The next accounts after an id that came by import, are of a kind that the file has, and are not
/// among the `listed`. Also gives the id to go on after, unless this was the end.
pub(super) async fn page_after(
    db: &mut Db,
    roster: &Roster,
    listed: &HashSet<String>,
    after_id: &str,
    today: Date,
) -> Result<(Vec<Account>, Option<String>)> {
    let has_kind = |kind: &AccountKind| roster.entries.iter().any(|entry| entry.kind == *kind);
    let kinds: Vec<AccountKind> = AccountKind::ALL.into_iter().filter(has_kind).collect();
    let page = store::tenures::current_imported_after(db, after_id, today).await?;
    let last_id = page.last().map(|(id, _)| id.clone());
    let missing: Vec<String> = (page.into_iter())
        .filter(|(id, kind)| kinds.contains(kind) && !listed.contains(id))
        .map(|(id, _)| id)
        .collect();
    Ok((store::accounts::with_ids(db, &missing).await?, last_id))
}
