//! Getting a visit that is the caller's own: a visit belongs to one operator at one desk (E11).

use infodesk_api::ErrorCode;
use infodesk_rules::{staff::Duty, visit::record::VisitRecord};
use infodesk_store::{self as store, Db, Tx};

use crate::{context::Context, failure::Result, staff::Staff};

/// The caller's own visit, ended or not.
pub(super) async fn get(db: &mut Db, staff: &Staff, id: &str) -> Result<VisitRecord> {
    staff.may(Duty::ServeVisitors)?;
    let visit = store::visits::get(db, id).await?;
    if !visit.belongs_to(staff.id(), &staff.desk_id) {
        return Err(ErrorCode::VisitElsewhere.into());
    }
    Ok(visit)
}

/// The caller's own unfinished visit, in the transaction that will change it.
pub(super) async fn begin(context: &Context, staff: &Staff, id: &str) -> Result<(Tx, VisitRecord)> {
    staff.may(Duty::ServeVisitors)?;
    let mut tx = staff.begin(context).await?;
    let visit = get(&mut tx, staff, id).await?;
    visit.ensure_under_way()?;
    tx.origin.visit_id = Some(visit.id.clone());
    Ok((tx, visit))
}
