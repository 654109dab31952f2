//! Reaching AL3 without the desk (L2 to L4): first the site's own sign-in, then an external one.

use axum::response::{IntoResponse, Redirect};
use infodesk_api::ErrorCode;
use infodesk_rules::{assurance::Errand, federation::Guest, record::Account};
use infodesk_service::accounts::al3_request;
use infodesk_store::sign_in_requests::SignInPurpose;

use super::{
    external::Chosen,
    page::{Page, Posted},
    user,
};
use crate::reply::Reply;

/// Sends the user to the site's own provider first.
pub async fn start(page: Page, Posted(chosen): Posted<Chosen>) -> Reply<Redirect> {
    let (app, entity_id) = (&page.app, chosen.provider);
    let serving = app.federation()?.serving(Errand::Al3, app.context.now());
    if !serving.iter().any(|it| it.entity_id == entity_id) {
        return Err(ErrorCode::ProviderUnavailable.into());
    }
    user::request_sign_in(&page, SignInPurpose::BeforeExternalAl3 { entity_id }).await
}

/// Sends the user on to the external provider. They have just signed in afresh, with multi-factor.
pub async fn go_on(page: &Page, account: &Account, entity_id: &str) -> Reply {
    let purpose = SignInPurpose::ExternalAl3 {
        account_id: account.id.clone(),
        factor_ids: al3_request::only_factor(page.context(), account)
            .await?
            .ids(),
    };
    let onward = user::request_sign_in_at(page, purpose, Some(entity_id)).await?;
    Ok(onward.into_response())
}

/// Raises the account once the external provider has answered.
pub async fn finish(page: &Page, purpose: SignInPurpose, guest: &Guest) -> Reply {
    al3_request::finish_externally(page.context(), purpose, guest, &user::session_token(page))
        .await?;
    page.good_news(
        page.say("Ditt konto är nu på AL3", "Your account is now at AL3"),
        page.say(
            "Det gäller från nästa gång du loggar in med din andra faktor, om några minuter.",
            "It holds from your next sign-in with your second factor, in a few minutes.",
        ),
    )
}
