//! A user's own steps towards AL3: asking for a verification code, or going the external way.

use infodesk_api::ErrorCode;
use infodesk_rules::{
    assurance::{Errand, Level},
    code::CodeKind,
    factor::Factors,
    federation::Guest,
    issued_code::CodeBasis,
    record::Account,
};
use infodesk_store::{self as store, sign_in_requests::SignInPurpose};

use super::external;
use crate::{
    codes::{self, NewCode},
    context::Context,
    failure::Result,
    sessions,
};

/// The account's factors, if it can ask for AL3 (L1).
pub async fn factors_for_al3(context: &Context, account: &Account) -> Result<Factors> {
    account.standing.allows(Errand::Al3)?;
    let factors = context.factors_of(account).await?;
    factors.fit_for_al3()?;
    Ok(factors)
}

/// Issues a verification code. The caller has just seen a multi-factor sign-in (L2, L5).
pub async fn request_code(
    context: &Context,
    account: &Account,
    factor_used: Option<String>,
) -> Result<(NewCode, Factors)> {
    let factors = factors_for_al3(context, account).await?;
    let mut tx = context.begin_as(&account.id).await?;
    let account = store::accounts::get(&mut tx, &account.id).await?;
    let basis = CodeBasis {
        grade: Level::Al2,
        factors: factors.clone(),
        factor_used,
    };
    let (kind, lifetime) = (
        CodeKind::VerificationCode,
        context.lifetimes.verification_code,
    );
    let issued = codes::issue(context, &mut tx, &account, kind, basis, lifetime).await?;
    tx.commit().await?;
    Ok((issued, factors))
}

/// The account's one factor. With several, only the desk can give AL3 (L3).
pub async fn only_factor(context: &Context, account: &Account) -> Result<Factors> {
    let factors = factors_for_al3(context, account).await?;
    if factors.are_several() {
        return Err(ErrorCode::SeveralFactors.into());
    }
    Ok(factors)
}

/// Raises the account to AL3 on an external sign-in (L4). `purpose` holds what the user's own
/// sign-in showed just before, and `session_token` must still be of that account.
pub async fn finish_externally(
    context: &Context,
    purpose: SignInPurpose,
    guest: &Guest,
    session_token: &str,
) -> Result {
    let SignInPurpose::ExternalAl3 {
        account_id,
        factor_ids,
    } = purpose
    else {
        return Err(ErrorCode::SignInExpired.into());
    };
    let account = store::accounts::get(&mut context.read(), &account_id).await?;
    let factors = only_factor(context, &account).await?;
    if factors.ids() != factor_ids {
        return Err(ErrorCode::FactorsChanged.into());
    }
    let mut tx = context.begin().await?;
    // A reset or a block between the two sign-ins has ended the first.
    let mut user = sessions::find(context, &mut tx, session_token).await?;
    if user.account.id != account_id {
        return Err(ErrorCode::SignInRequired.into());
    }
    external::raise_to_al3(context, &mut tx, &mut user.account, guest, &factors).await?;
    Ok(tx.commit().await?)
}
