//! Choosing usernames that no one has, or has had (B5).

use std::collections::HashSet;

use infodesk_api::ErrorCode;
use infodesk_rules::{account::AccountKind, name::FullName};

use crate::{app::App, failure::Result, store::any_of};

/// One username for each wish, free both here and in the directory. It is added to `taken`.
/// A protected person's wish has no name, so that the username gives none away.
pub async fn choose(
    app: &App,
    wishes: &[(AccountKind, Option<&FullName>)],
    taken: &mut HashSet<String>,
) -> Result<Vec<String>> {
    let mut candidates = Vec::new();
    for &(kind, name) in wishes {
        candidates.push(app.people.settings.pattern(kind).candidates(name));
    }
    let mut chosen = vec![String::new(); wishes.len()];
    let mut open: Vec<usize> = (0..wishes.len()).collect();
    while !open.is_empty() {
        let mut asked = Vec::new();
        for &wish in &open {
            let unseen = candidates[wish].find(|name| taken.insert(name.clone()));
            chosen[wish] = unseen.ok_or(ErrorCode::UsernamesExhausted)?;
            asked.push(chosen[wish].clone());
        }
        let mut in_use = app.directory.taken(&asked).await?;
        // No account's row is ever deleted, so these are all the names that were ever given.
        let ours = any_of("SELECT username FROM accounts WHERE username", &asked);
        let ours: Vec<String> = ours.map(&mut app.read(), |row| row.get("username")).await?;
        in_use.extend(ours);
        open.retain(|&wish| in_use.contains(&chosen[wish]));
    }
    Ok(chosen)
}
