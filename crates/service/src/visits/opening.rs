//! Opening a visit, and leaving one without a decision.

use infodesk_api::{
    ErrorCode,
    events::EventKind,
    visits::{Ending, NewVisit, Visit},
};
use infodesk_rules::{
    assurance::Errand,
    staff::Duty,
    visit::record::{VisitData, VisitRecord},
};
use infodesk_store as store;
use serde_json::json;

use super::{case, draft, ending, own, view};
use crate::{bookings::meetings, context::Context, failure::Result, keys::new_id, staff::Staff};

/// Opens a visit, and abandons any other that is open at the desk.
pub async fn open(context: &Context, staff: &Staff, new: NewVisit) -> Result<Visit> {
    let operator = staff.may(Duty::ServeVisitors)?;
    let mut tx = staff.begin(context).await?;
    let mut visit = VisitRecord {
        id: new_id(),
        desk_id: staff.desk_id.clone(),
        operator_id: staff.id().clone(),
        booking_id: None,
        person_id: None,
        account_id: None,
        errand: new.errand.unwrap_or(Errand::ActivationKey),
        started_at: tx.now,
        ended: None,
        data: VisitData::default(),
    };
    match (&new.booking_id, &new.after_visit_id) {
        (Some(_), Some(_)) => return Err(ErrorCode::StepNotApplicable.into()),
        (Some(id), None) => {
            operator.may_check_documents()?;
            let account = meetings::account_to_meet(context, &mut tx, id, operator).await?;
            visit.booking_id = Some(id.clone());
            visit.set_subject(Some(account.person.id), Some(account.id));
        }
        (None, Some(id)) => {
            let earlier = own::get(&mut tx, staff, id).await?;
            visit.carry_evidence_from(context.policy(), earlier)?;
            let case = case::load(context, &mut tx, operator, &visit).await?;
            case.ensure_not_void()?;
        }
        (None, None) => {}
    }
    ending::abandon_other_at_desk(&mut tx, &visit).await?;
    tx.origin.visit_id = Some(visit.id.clone());
    draft::find_account(context, &mut tx, operator, &mut visit).await?;
    let facts = json!({
        "errand": visit.errand,
        "booking_id": new.booking_id,
        "after_visit_id": new.after_visit_id,
    });
    ending::event(&visit, EventKind::VisitOpened)
        .facts(facts)
        .log(&mut tx)
        .await?;
    store::visits::save(&mut tx, &visit).await?;
    tx.commit().await?;
    view::show(context, &staff.operator, &visit).await
}

/// Ends a visit without a decision.
pub async fn abandon(context: &Context, staff: &Staff, id: &str) -> Result<Visit> {
    let (mut tx, mut visit) = own::begin(context, staff, id).await?;
    ending::end(&mut tx, &mut visit, Ending::Abandoned).await?;
    tx.commit().await?;
    view::show(context, &staff.operator, &visit).await
}
