//! Enrolling and revoking desks, and signing in at one through the browser.

use infodesk_api::{
    Endpoint, ErrorCode, Nothing,
    desks::*,
    session::{GetSession, Secret},
};
use infodesk_rules::assurance::Level;
use reqwest::Url;
use tokio::{net::TcpListener, task::JoinSet};

use crate::{
    desk::{Answer, Desk},
    world::*,
};

const NAME: &str = "Reception";
const VERIFIER: &str = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";

async fn call<E: Endpoint>(world: &World, input: E::Input) -> Answer<E::Output> {
    let answer = world.client().call::<E>(input).await;
    answer.map_err(|problem| problem.code)
}

async fn invite(world: &World, name: &str) -> Secret {
    let (supervisor, name) = (world.desk(SUPERVISOR).await, name.to_owned());
    let invitation = supervisor.call::<InviteDesk>(DeskName { name }).await;
    invitation.unwrap().token
}

async fn enrol(world: &World, token: &Secret) -> Answer<Secret> {
    let token = token.clone();
    let enrolment = call::<EnrolDesk>(world, EnrolmentToken { token }).await?;
    Ok(enrolment.credential)
}

async fn enrolled(world: &World, name: &str) -> Secret {
    enrol(world, &invite(world, name).await).await.unwrap()
}

async fn revoke(world: &World) {
    let supervisor = world.desk(SUPERVISOR).await;
    let listed = supervisor.call::<ListDesks>(Nothing {}).await.unwrap();
    let desk = listed.desks.iter().find(|desk| desk.name == NAME).unwrap();
    let revoked = supervisor.call_on::<RevokeDesk>(&desk.id, Nothing {});
    revoked.await.unwrap();
}

fn start(credential: &Secret, port: u16, step_up: Option<&str>) -> SignInStart {
    SignInStart {
        credential: credential.clone(),
        challenge: SignInStart::challenge_for(VERIFIER),
        port,
        step_up: step_up.map(str::to_owned),
    }
}

/// Signs in at the provider, and gives the ticket that the browser brings to the desk's port.
async fn ticket(
    world: &World,
    credential: &Secret,
    step_up: Option<&str>,
    (username, factor): (&str, &str),
) -> Secret {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let port = listener.local_addr().unwrap().port();
    let mut doorstep = JoinSet::new();
    doorstep.spawn(axum::serve(listener, axum::Router::new()).into_future());
    let address = call::<StartSignIn>(world, start(credential, port, step_up)).await;
    let mut browser = world.browser();
    browser.open(&address.unwrap().url).await;
    let fields = [("username", username), ("factor", factor)];
    let url: &Url = &browser.submit(&fields).await.url;
    let (place, ticket) = url.as_str().split_once("?ticket=").unwrap();
    assert_eq!(place, format!("http://127.0.0.1:{port}/signed-in"));
    Secret(ticket.to_owned())
}

async fn finish<'a>(
    world: &'a World,
    credential: &Secret,
    ticket: &Secret,
    verifier: &str,
) -> Answer<Desk<'a>> {
    let proof = SignInProof {
        credential: credential.clone(),
        ticket: ticket.clone(),
        verifier: Secret(verifier.to_owned()),
    };
    Ok(Desk::new(world, call::<FinishSignIn>(world, proof).await?))
}

async fn sign_in<'a>(
    world: &'a World,
    credential: &Secret,
    step_up: Option<&str>,
    who: (&str, &str),
) -> Answer<Desk<'a>> {
    let ticket = ticket(world, credential, step_up, who).await;
    finish(world, credential, &ticket, VERIFIER).await
}

#[test]
fn the_challenge_is_that_of_rfc_7636() {
    let challenge = SignInStart::challenge_for(VERIFIER);
    assert_eq!(challenge, "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM");
}

#[tokio::test]
async fn a_token_enrols_one_machine_however_it_is_typed_and_neither_secret_is_stored() {
    let world = World::new().await;
    let replaced = invite(&world, NAME).await;
    let token = invite(&world, NAME).await;
    let unknown = Err(ErrorCode::EnrolmentTokenUnknown);
    assert_eq!(enrol(&world, &replaced).await, unknown);

    let typed = token.0.to_lowercase().replace('-', " ").replace('o', "0");
    let credential = enrol(&world, &Secret(format!(" {typed}\n"))).await.unwrap();

    let used = Err(ErrorCode::EnrolmentTokenUsed);
    assert_eq!(enrol(&world, &token).await, used);
    let query = "SELECT credential_hash || token_hash FROM desks WHERE name = 'Reception'";
    let stored = world.texts(query).await.concat();
    assert!(!stored.contains(&credential.0) && !stored.contains(&token.0));
    let named = call::<IdentifyDesk>(&world, DeskCredential { credential }).await;
    assert_eq!(named.unwrap().name, NAME);
}

#[tokio::test]
async fn an_enrolment_token_lasts_24_hours() {
    let world = World::new().await;
    let (first, second) = (invite(&world, "A").await, invite(&world, "B").await);
    world.clock.advance(hours(24) - MILLISECOND);
    assert!(enrol(&world, &first).await.is_ok());
    world.clock.advance(MILLISECOND);
    let expired = Err(ErrorCode::EnrolmentTokenExpired);
    assert_eq!(enrol(&world, &second).await, expired);
}

#[tokio::test]
async fn only_a_supervisor_manages_desks() {
    let world = World::new().await;
    let (desk, name) = (world.desk(OMAR).await, NAME.to_owned());
    let id = &world.texts("SELECT id FROM desks").await[0];
    let refusals = [
        desk.call::<ListDesks>(Nothing {}).await.err(),
        desk.call::<InviteDesk>(DeskName { name }).await.err(),
        desk.call_on::<RevokeDesk>(id, Nothing {}).await.err(),
    ];
    assert_eq!(refusals, [Some(ErrorCode::RoleRequired); 3]);
}

#[tokio::test]
async fn the_logs_desk_comes_from_the_credential() {
    let world = World::new().await;
    let credential = enrolled(&world, NAME).await;

    let desk = sign_in(&world, &credential, None, (OLIVIA, "")).await;

    assert_eq!(desk.unwrap().session.desk, NAME);
    let query = "SELECT d.name FROM events e JOIN desks d ON d.id = e.desk_id
                 WHERE kind = 'signed_in' ORDER BY seq DESC";
    assert_eq!(world.texts(query).await[0], NAME);
}

#[tokio::test]
async fn a_ticket_works_once_and_only_for_the_desk_that_asked_with_its_verifier() {
    let world = World::new().await;
    let (own, other) = (enrolled(&world, NAME).await, enrolled(&world, "B").await);
    let ticket = ticket(&world, &own, None, (OLIVIA, "")).await;
    let refused = Some(ErrorCode::SignInRequired);

    assert_eq!(
        finish(&world, &other, &ticket, VERIFIER).await.err(),
        refused
    );
    assert_eq!(
        finish(&world, &own, &ticket, "a guess").await.err(),
        refused
    );
    let mut browser = world.browser();
    let done = format!("/sign-in/done?ticket={}", ticket.0);
    assert_eq!(browser.open(&done).await.url.path(), "/practice/sign-in");
    assert!(finish(&world, &own, &ticket, VERIFIER).await.is_ok());
    assert_eq!(finish(&world, &own, &ticket, VERIFIER).await.err(), refused);
}

#[tokio::test]
async fn a_sign_in_must_be_finished_within_15_minutes() {
    let world = World::new().await;
    let credential = enrolled(&world, NAME).await;
    let first = ticket(&world, &credential, None, (OLIVIA, "")).await;
    let second = ticket(&world, &credential, None, (OLIVIA, "")).await;
    world.clock.advance(minutes(15) - MILLISECOND);
    assert!(finish(&world, &credential, &first, VERIFIER).await.is_ok());
    world.clock.advance(MILLISECOND);
    let late = finish(&world, &credential, &second, VERIFIER).await;
    assert_eq!(late.err(), Some(ErrorCode::SignInExpired));
}

#[tokio::test]
async fn stepping_up_takes_the_same_operator_and_a_second_factor() {
    let world = World::new().await;
    let credential = enrolled(&world, NAME).await;
    let (hers, his) = (world.factor_ids(OLIVIA), world.factor_ids(OMAR));
    for (step_up, who, outcome) in [
        (None, (OLIVIA, ""), Ok(Level::Al2)),
        (None, ("davex24", ""), Err(ErrorCode::RoleRequired)),
        (
            Some(OLIVIA),
            (OLIVIA, ""),
            Err(ErrorCode::MultiFactorRequired),
        ),
        (Some(OLIVIA), (OMAR, &his[0]), Err(ErrorCode::OtherOperator)),
        (Some(OLIVIA), (OLIVIA, &hers[0]), Ok(Level::Al3)),
    ] {
        let desk = sign_in(&world, &credential, step_up, who).await;
        assert_eq!(desk.map(|desk| desk.session.level), outcome);
    }
}

#[tokio::test]
async fn a_sign_in_ends_the_desks_earlier_one_and_a_refused_one_does_not() {
    let world = World::new().await;
    let credential = enrolled(&world, NAME).await;
    let first = sign_in(&world, &credential, None, (OLIVIA, ""))
        .await
        .unwrap();
    let refused = sign_in(&world, &credential, None, ("davex24", "")).await;
    assert!(refused.is_err() && first.call::<GetSession>(Nothing {}).await.is_ok());

    let second = sign_in(&world, &credential, None, (OMAR, ""))
        .await
        .unwrap();

    assert_eq!(
        first.call::<GetSession>(Nothing {}).await,
        Err(ErrorCode::SignInRequired)
    );
    assert!(second.call::<GetSession>(Nothing {}).await.is_ok());
}

#[tokio::test]
async fn revoking_a_desk_ends_its_sessions_its_credential_and_its_token() {
    let world = World::new().await;
    let credential = enrolled(&world, NAME).await;
    let there = sign_in(&world, &credential, None, (OLIVIA, "")).await;
    let elsewhere = world.desk(OLIVIA).await;
    let under_way = ticket(&world, &credential, None, (OLIVIA, "")).await;
    let token = invite(&world, NAME).await;

    revoke(&world).await;

    let session = there.unwrap().call::<GetSession>(Nothing {}).await;
    assert_eq!(session, Err(ErrorCode::SignInRequired));
    assert!(elsewhere.call::<GetSession>(Nothing {}).await.is_ok());
    let started = call::<StartSignIn>(&world, start(&credential, 5000, None)).await;
    let finished = finish(&world, &credential, &under_way, VERIFIER).await;
    let refused = Some(ErrorCode::DeskNotEnrolled);
    assert_eq!([started.err(), finished.err()], [refused; 2]);
    let unknown = Err(ErrorCode::EnrolmentTokenUnknown);
    assert_eq!(enrol(&world, &token).await, unknown);

    let anew = enrolled(&world, NAME).await;
    assert!(sign_in(&world, &anew, None, (OLIVIA, "")).await.is_ok());
}

#[tokio::test]
async fn enrolling_a_new_machine_cuts_off_the_old_one() {
    let world = World::new().await;
    let credential = enrolled(&world, NAME).await;
    let token = invite(&world, NAME).await;
    let old = sign_in(&world, &credential, None, (OLIVIA, ""))
        .await
        .unwrap();

    enrol(&world, &token).await.unwrap();

    let session = old.call::<GetSession>(Nothing {}).await;
    assert_eq!(session, Err(ErrorCode::SignInRequired));
    let named = call::<IdentifyDesk>(&world, DeskCredential { credential }).await;
    assert_eq!(named, Err(ErrorCode::DeskNotEnrolled));
}
