//! An operator's sign-in: the browser brings a ticket to the desk's loopback port.
//!
//! The ticket is worth nothing without the desk's credential and the verifier behind its challenge,
//! so another program that sees it, or takes the port, gains nothing.

use std::sync::Arc;

use infodesk_api::{
    ErrorCode,
    desks::{FinishSignIn, SignInAddress, SignInProof, SignInStart, StartSignIn},
    session::SignedIn,
};

use super::{Answered, Purpose, Vouched};
use crate::{
    app::App, desks::Desk, failure::Result, fields, http::Routes, rate_limit::Attempt, sessions,
    staff,
};

const CHALLENGE_LENGTH: usize = 43;
const LOWEST_PORT: u16 = 1024;
/// Keeps one desk from filling the database with requests.
const REQUESTS_PER_DESK: u32 = 200;

pub fn routes(routes: &mut Routes) {
    routes.public(StartSignIn, start);
    routes.public(FinishSignIn, finish);
}

async fn start(app: Arc<App>, start: SignInStart) -> Result<SignInAddress> {
    let desk = Desk::holding(&app, &mut app.read(), &start.credential).await?;
    if start.challenge.len() != CHALLENGE_LENGTH {
        return Err(fields::invalid(
            "challenge",
            "it is no SHA-256 in base64url",
        ));
    }
    if start.port < LOWEST_PORT {
        return Err(fields::invalid("port", "it is below 1024"));
    }
    Attempt::take(&app, &format!("sign-in {}", desk.id), REQUESTS_PER_DESK).await?;
    let username = |name: String| fields::required("step_up", &name, fields::SHORT);
    let purpose = Purpose::Desk {
        port: start.port,
        step_up: start.step_up.map(username).transpose()?,
    };
    let holder = holder_hash(&app, &desk, &start.challenge);
    let url = super::start(&app, purpose, None, &holder).await?;
    // The practice provider's page is on this server.
    let url = if url.starts_with('/') {
        app.site.url(&url)
    } else {
        url
    };
    Ok(SignInAddress { url })
}

async fn finish(app: Arc<App>, proof: SignInProof) -> Result<SignedIn> {
    let mut tx = app.begin().await?;
    let desk = Desk::holding(&app, &mut tx, &proof.credential).await?;
    let challenge = SignInStart::challenge_for(&proof.verifier.0);
    let holder = holder_hash(&app, &desk, &challenge);
    let answered = Answered::collect(&app, &mut tx, &proof.ticket.0, &holder).await?;
    tx.commit().await?;
    let (Purpose::Desk { step_up, .. }, Vouched::Member(member)) =
        (answered.purpose, answered.who?)
    else {
        return Err(ErrorCode::SignInRequired.into());
    };
    if step_up.is_some_and(|username| username != member.username) {
        return Err(ErrorCode::OtherOperator.into());
    }
    let signed_in = staff::sign_in(&app, &member.username, &desk.id, member.level).await?;
    sessions::end_earlier_at_desk(&app, &desk.id, &signed_in.token.0).await?;
    Ok(signed_in)
}

fn holder_hash(app: &App, desk: &Desk, challenge: &str) -> String {
    let holder = format!("{} {challenge}", desk.id);
    app.key.hash("desk sign-in", &holder)
}
