//! Second approvals (E6, E8).

use infodesk_api::{
    ErrorCode, Nothing,
    approvals::{Approvals, Decision, PendingApproval},
    events::EventKind,
    visits::{Refusal, RefusalReason, SecondApproval},
};
use infodesk_rules::{assurance::Level, staff::Duty, time::Moment};
use serde_json::json;

use super::{record::StoredVisit, view};
use crate::{accounts::Account, failure::Result, fields, http::Call, staff, store::sql};

const MOST_LISTED: usize = 100;

pub async fn list(call: Call, _: Nothing) -> Result<Approvals> {
    let reader = call.may(Duty::GiveSecondApproval)?;
    let (app, db) = (&call.app, &mut call.app.read());
    let waiting = sql(
        "SELECT * FROM visits WHERE abandon_at IS NOT NULL AND status = 'waiting'
         ORDER BY started_at",
    )
    .map(db, StoredVisit::from_row)
    .await?;
    let mut approvals = Vec::new();
    for stored in waiting {
        if approvals.len() == MOST_LISTED {
            break;
        }
        let own = &stored.operator_id == call.staff.id();
        let asked_at = match stored.dossier.second_approval {
            Some(SecondApproval::Waiting { since }) => since,
            Some(SecondApproval::Given { at, .. }) if own => at,
            _ => continue,
        };
        let account = Account::get(db, stored.account_id.as_deref().unwrap_or_default()).await?;
        if account.reached_by(reader).is_err() {
            continue;
        }
        // The approver sees the visit as its operator does, less the person's other accounts.
        let asker = Account::get(db, &stored.operator_id).await?;
        let level = asker.standing.level.unwrap_or(Level::Al1);
        let operator = staff::operator(db, &asker, level, app.now()).await?;
        let mut visit =
            view::as_seen_by(app, if own { reader } else { &operator }, &stored).await?;
        visit
            .candidates
            .retain(|candidate| candidate.account.id == account.id);
        approvals.push(PendingApproval {
            visit,
            operator: asker.person.name_among_staff(),
            desk: staff::desk_name(db, &stored.desk_id).await?,
            own,
            asked_at,
        });
    }
    Ok(Approvals { approvals })
}

pub async fn decide(call: Call, decision: Decision) -> Result<Nothing> {
    let approver = call.may(Duty::GiveSecondApproval)?;
    let mut tx = call.begin().await?;
    let mut visit = StoredVisit::get(&mut tx, &call.id).await?;
    tx.origin.visit_id = Some(visit.id.clone());
    visit.is_under_way()?;
    is_waiting_since(&visit, decision.asked_at)?;
    if Account::get(&mut tx, &visit.operator_id).await?.person.id == approver.person_id {
        return Err(ErrorCode::OwnWork.into());
    }
    Account::reached(
        &mut tx,
        visit.account_id.as_deref().unwrap_or_default(),
        approver,
    )
    .await?;

    let note = decision.note.unwrap_or_default();
    if decision.approve {
        let details = json!({ "note": fields::optional("note", &note, fields::LONG)? });
        visit
            .event(EventKind::SecondApprovalGiven)
            .details(details)
            .log(&mut tx)
            .await?;
        visit.dossier.second_approval = Some(SecondApproval::Given {
            approver_id: call.staff.id().clone(),
            approver: call.staff.sign_in.account.person.name_among_staff(),
            at: tx.now,
        });
        visit.save(&mut tx).await?;
    } else {
        let note = Some(fields::required("note", &note, fields::LONG)?);
        visit
            .event(EventKind::SecondApprovalDeclined)
            .log(&mut tx)
            .await?;
        visit
            .refuse(
                &mut tx,
                Refusal {
                    reason: RefusalReason::ApprovalDeclined,
                    note,
                },
            )
            .await?;
    }
    tx.commit().await?;
    Ok(Nothing {})
}

fn is_waiting_since(visit: &StoredVisit, since: Moment) -> Result<(), ErrorCode> {
    let is_waiting = visit.dossier.second_approval == Some(SecondApproval::Waiting { since });
    is_waiting.then_some(()).ok_or(ErrorCode::StepNotApplicable)
}
