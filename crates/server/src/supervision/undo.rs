//! Taking back what a visit granted.

use infodesk_api::{
    ErrorCode, Nothing,
    accounts::{BlockReason, LevelCause},
    events::EventKind,
    review::{Undo, Undoing},
};
use infodesk_rules::{
    account::Block,
    assurance::{Errand, Level},
};
use serde_json::json;

use super::{entries, review, sight::Sight};
use crate::{
    accounts::{Account, blocks, change_level},
    app::App,
    codes::StoredCode,
    failure::Result,
    fields,
    http::Call,
    store::{Db, sql, word},
    visits::StoredVisit,
};

pub async fn undo(call: Call, undo: Undo) -> Result<Nothing> {
    let sight = Sight::of(&call).await?;
    let comment = fields::required("comment", &undo.comment, fields::LONG)?;
    let (app, mut tx) = (&call.app, call.begin().await?);
    let seen = entries::visit(&mut tx, &sight, &call.id).await?;
    let visit = StoredVisit::get(&mut tx, &seen.ok_or(ErrorCode::NotFound)?.id).await?;
    let obstacle = review::visit_obstacle(&mut tx, &sight, &visit).await?;
    obstacle.map_or(Ok(()), Err)?;
    let undoing = possible(app, &mut tx, &visit).await?;
    if undoing.ok_or(ErrorCode::NothingToUndo)? != undo.undoing {
        return Err(ErrorCode::ChangedMeanwhile.into());
    }

    tx.origin.visit_id = Some(visit.id.clone());
    let decision = (visit.event(EventKind::VisitUndone))
        .facts(json!({ "undoing": undo.undoing }))
        .details(json!({ "comment": comment }))
        .log(&mut tx)
        .await?;
    let mut account =
        Account::get(&mut tx, visit.account_id.as_deref().unwrap_or_default()).await?;
    if visit.dossier.assessment.is_some() {
        // The document that it saved would spare the next reset its second approval (E6).
        account.person.save_assessed(&mut tx, None).await?;
    }
    let why = json!({ "reason": BlockReason::SuspectedIncident, "note": comment });
    match undo.undoing {
        Undoing::CancelCode => {
            for code in open_codes(app, &mut tx, &account, &visit).await? {
                code.cancel(&mut tx).await?;
            }
        }
        Undoing::BlockAccount => blocks::block(&mut tx, &mut account, Block::Security, why).await?,
        Undoing::RestoreBlock => blocks::block(&mut tx, &mut account, Block::Own, why).await?,
        Undoing::LowerLevel => {
            change_level(&mut tx, &mut account, Some(Level::Al2), LevelCause::Undone).await?;
        }
    }
    let undone = sql("UPDATE visits SET undone = 1 WHERE id = $1");
    undone.bind(&visit.id).run(&mut tx).await?;
    sql("UPDATE flags SET review_seq = $1
         WHERE visit_id = $2 AND review_seq IS NULL AND reason <> 'effect_stuck'")
    .bind(decision)
    .bind(&visit.id)
    .run(&mut tx)
    .await?;
    tx.commit().await?;
    Ok(Nothing {})
}

/// `None` when the visit granted nothing, or something later has taken the place of what it did.
pub async fn possible(app: &App, db: &mut Db, visit: &StoredVisit) -> Result<Option<Undoing>> {
    let (Some(account_id), Ok(_)) = (&visit.account_id, visit.completed_at()) else {
        return Ok(None);
    };
    let undone = sql("SELECT undone FROM visits WHERE id = $1").bind(&visit.id);
    if undone.one(db).await?.get("undone")? {
        return Ok(None);
    }
    let account = Account::get(db, account_id).await?;
    if !open_codes(app, db, &account, visit).await?.is_empty() {
        return Ok(Some(Undoing::CancelCode));
    }
    let standing = account.standing;
    let can_be_blocked = standing.block != Some(Block::Security);
    let (undoing, grant, still_holds) = match visit.errand {
        Errand::ActivationKey => (
            Undoing::BlockAccount,
            EventKind::AccountActivated,
            can_be_blocked,
        ),
        Errand::SessionCode => (
            Undoing::BlockAccount,
            EventKind::RecoveryPassIssued,
            can_be_blocked,
        ),
        Errand::Al3 => (
            Undoing::LowerLevel,
            EventKind::LevelChanged,
            standing.level == Some(Level::Al3),
        ),
        Errand::LiftBlock => (
            Undoing::RestoreBlock,
            EventKind::BlockLifted,
            standing.block.is_none(),
        ),
        Errand::CampusCard | Errand::Block => return Ok(None),
    };
    let latest = sql(
        "SELECT visit_id FROM events WHERE account_id = $1 AND kind = $2
         ORDER BY seq DESC LIMIT 1",
    )
    .bind(account_id)
    .bind(word(&grant))
    .map(db, |row| row.get::<Option<String>>("visit_id"))
    .await?;
    Ok((still_holds && latest == [Some(visit.id.clone())]).then_some(undoing))
}

async fn open_codes(
    app: &App,
    db: &mut Db,
    account: &Account,
    visit: &StoredVisit,
) -> Result<Vec<StoredCode>> {
    let mut codes = StoredCode::open_of(db, &account.id, app.now()).await?;
    codes.retain(|code| code.visit_id.as_ref() == Some(&visit.id));
    Ok(codes)
}
