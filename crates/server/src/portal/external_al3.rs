//! Reaching AL3 without the desk (L2 to L4): first the site's own sign-in, then an external one.

use axum::response::{IntoResponse, Redirect, Response};
use infodesk_api::ErrorCode;
use infodesk_rules::{assurance::Errand, factor::Factors, federation::Guest};

use super::{
    Page, Posted,
    external::Chosen,
    sign_in::{self, Purpose},
};
use crate::{
    accounts::{Account, external},
    app::App,
    failure::Result,
    federation::Federation,
    sessions::SignIn,
    visits,
};

pub async fn start(page: Page, Posted(chosen): Posted<Chosen>) -> Result<Redirect> {
    let (app, entity_id) = (&page.app, chosen.provider);
    let serving = Federation::of(app)?.serving(Errand::Al3, app.now());
    if !serving.iter().any(|it| it.entity_id == entity_id) {
        return Err(ErrorCode::ProviderUnavailable.into());
    }
    sign_in::request(&page, Purpose::BeforeExternalAl3 { entity_id }).await
}

/// The user has just signed in afresh, with multi-factor.
pub async fn go_on(page: &Page, account: &Account, entity_id: &str) -> Result<Response> {
    let purpose = Purpose::ExternalAl3 {
        account_id: account.id.clone(),
        factor_ids: only_factor(&page.app, account).await?.ids(),
    };
    let onward = sign_in::request_from(page, purpose, Some(entity_id)).await?;
    Ok(onward.into_response())
}

pub async fn finish(page: &Page, purpose: Purpose, guest: &Guest) -> Result<Response> {
    let Purpose::ExternalAl3 {
        account_id,
        factor_ids,
    } = purpose
    else {
        return Err(ErrorCode::SignInExpired.into());
    };
    let app = &page.app;
    let account = Account::get(&mut app.read(), &account_id).await?;
    let factors = only_factor(app, &account).await?;
    if factors.ids() != factor_ids {
        return Err(ErrorCode::FactorsChanged.into());
    }
    let mut tx = app.begin().await?;
    // A reset or a block between the two sign-ins has ended the first.
    let mut user = SignIn::find(app, &mut tx, &sign_in::session_token(page)).await?;
    if user.account.id != account_id {
        return Err(ErrorCode::SignInRequired.into());
    }
    external::raise_to_al3(app, &mut tx, &mut user.account, guest, &factors).await?;
    tx.commit().await?;
    page.good_news(
        page.say("Ditt konto är nu på AL3", "Your account is now at AL3"),
        page.say(
            "Det gäller från nästa gång du loggar in med din andra faktor, om några minuter.",
            "It holds from your next sign-in with your second factor, in a few minutes.",
        ),
    )
}

/// L1, L3.
async fn only_factor(app: &App, account: &Account) -> Result<Factors> {
    let factors = visits::factors_for_al3(app, account).await?;
    if factors.are_several() {
        return Err(ErrorCode::SeveralFactors.into());
    }
    Ok(factors)
}
