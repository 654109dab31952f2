//! Signing in and out at a desk, and what the desk is told of its operator.

use infodesk_api::{
    ErrorCode, Nothing,
    session::{Choices, Secret, Session, SignedIn},
};
use infodesk_rules::{assurance::Level, country, staff::Duty};
use infodesk_store::{self as store, Db};

use crate::{context::Context, failure::Result, sessions, staff::Staff, visits::ending};

/// Call this only once the identity provider has vouched for the username, at `level`.
pub async fn sign_in(
    context: &Context,
    username: &str,
    desk_id: &str,
    level: Level,
) -> Result<SignedIn> {
    let mut tx = context.begin().await?;
    if store::desks::get(&mut tx, desk_id)
        .await?
        .revoked_at
        .is_some()
    {
        return Err(ErrorCode::DeskNotEnrolled.into());
    }
    tx.origin.desk_id = Some(desk_id.to_owned());
    let (sign_in, token) = sessions::start(context, &mut tx, username, level).await?;
    let now = tx.now;
    let staff = Staff::of(&mut tx, sign_in, now).await?;
    staff.may(Duty::ViewAccounts)?;
    let session = describe(&mut tx, &staff).await?;
    tx.commit().await?;
    Ok(SignedIn {
        token: Secret(token),
        session,
    })
}

/// Who is signed in, and what they may do.
pub async fn get(context: &Context, staff: &Staff) -> Result<Session> {
    describe(&mut context.read(), staff).await
}

/// Ends the sign-in, and abandons the operator's open visit.
pub async fn sign_out(context: &Context, staff: &Staff) -> Result<Nothing> {
    let mut tx = staff.begin(context).await?;
    ending::abandon_own(&mut tx, staff).await?;
    sessions::end(&mut tx, &staff.sign_in).await?;
    tx.commit().await?;
    Ok(Nothing {})
}

/// The lists that the desk's forms choose from.
pub fn choices(context: &Context) -> Choices {
    Choices {
        countries: country::all(),
        accepted_documents: context.site.catalogue.accepted(),
        key_hours: context.lifetimes.key_hours.clone(),
    }
}

async fn describe(db: &mut Db, staff: &Staff) -> Result<Session> {
    let (account, operator) = (&staff.sign_in.account, &staff.operator);
    Ok(Session {
        account_id: account.id.clone(),
        username: account.username.clone(),
        name: account.person.full_name(),
        desk: store::desks::get(db, &staff.desk_id).await?.name,
        level: operator.level,
        can_step_up: operator.level < Level::Al3 && account.standing.level == Some(Level::Al3),
        grants: operator.grants.clone(),
        duties: Duty::ALL
            .into_iter()
            .filter(|&duty| operator.may(duty).is_ok())
            .collect(),
        scope: operator.scope.clone(),
        expires_at: staff.sign_in.expires_at,
    })
}
