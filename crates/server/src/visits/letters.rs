//! Registered letters that are on their way (E8).

use infodesk_api::{
    Nothing,
    events::EventKind,
    visits::{Letters, SentLetter},
};
use infodesk_rules::staff::Duty;

use super::{evidence::Proof, record::StoredVisit};
use crate::{accounts::Account, codes::StoredCode, failure::Result, http::Call, store::sql};

const MOST_LISTED: usize = 200;

pub async fn list(call: Call, _: Nothing) -> Result<Letters> {
    let operator = call.may(Duty::ServeVisitors)?;
    let db = &mut call.app.read();
    let sent = sql(
        "SELECT v.*, c.expires_at FROM codes c JOIN visits v ON v.id = c.visit_id
         WHERE c.state = 'open' AND c.expires_at > $1 AND v.method = 'letter'
         ORDER BY v.ended_at DESC",
    )
    .bind(call.app.now())
    .map(db, |row| {
        Ok((StoredVisit::from_row(row)?, row.get("expires_at")?))
    })
    .await?;
    let mut letters = Vec::new();
    for (visit, expires_at) in sent {
        if letters.len() == MOST_LISTED {
            break;
        }
        let account = Account::get(db, visit.account_id.as_deref().unwrap_or_default()).await?;
        if account.reached_by(operator).is_ok() {
            let letter = visit.dossier.proof.as_ref().and_then(Proof::letter);
            letters.push(SentLetter {
                visit_id: visit.id.clone(),
                account: account.summary(),
                // It is blank if it named someone who has since been erased.
                letter: letter.cloned().unwrap_or_default(),
                sent_at: visit.completed_at()?,
                expires_at,
            });
        }
    }
    Ok(Letters { letters })
}

pub async fn returned(call: Call, _: Nothing) -> Result<Nothing> {
    let operator = call.may(Duty::ServeVisitors)?;
    let mut tx = call.begin().await?;
    let visit = StoredVisit::get(&mut tx, &call.id).await?;
    tx.origin.visit_id = Some(visit.id.clone());
    let latest = sql("SELECT c.id FROM visits v
            JOIN codes c ON c.account_id = v.account_id AND c.visit_id = v.id
         WHERE v.id = $1 AND v.method = 'letter' ORDER BY c.issued_at DESC, c.id DESC");
    let code_id: String = latest.bind(&visit.id).one(&mut tx).await?.get("id")?;
    let code = StoredCode::get(&mut tx, &code_id).await?;
    Account::reached(&mut tx, &code.account_id, operator).await?;
    code.is_open(tx.now)?;
    visit.event(EventKind::LetterReturned).log(&mut tx).await?;
    code.cancel(&mut tx).await?;
    tx.commit().await?;
    Ok(Nothing {})
}
