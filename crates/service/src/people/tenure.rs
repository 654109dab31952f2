//! What the desk is shown of where an account comes from, and how long it lasts (A1, B4).

use infodesk_api::people::TenureView;
use infodesk_rules::{account::Lifecycle, staff::Duty};
use infodesk_store as store;

use crate::{accounts::access, context::Context, failure::Result, staff::Staff};

/// The account's source and dates, and the contact details that its owner has entered.
pub async fn view(context: &Context, staff: &Staff, id: &str) -> Result<TenureView> {
    let db = &mut context.read();
    let account = access::account_for(db, id, staff.may(Duty::ViewAccounts)?).await?;
    let tenure = store::tenures::of_account(db, &account.id).await?;
    let is_open = account.standing.lifecycle != Lifecycle::Closed;
    let closes_on = tenure.closes_on(context.account_settings.wind_down_days(account.kind));
    Ok(TenureView {
        imported: tenure.imported,
        ends_on: tenure.ends_on.map(|day| day.to_string()),
        missing: tenure.missing,
        winding_down: is_open && tenure.has_ended(context.today()),
        closes_on: closes_on.filter(|_| is_open).map(|day| day.to_string()),
        reopens_on: tenure.reopens_on.map(|day| day.to_string()),
        approved_by: tenure.approved_by,
        erased: account.person.is_erased(),
        own_email: account.person.contact.email,
        own_phone: account.person.contact.phone,
    })
}
