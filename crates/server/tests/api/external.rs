//! External sign-ins: A3, L3, L4, F1, B1 and O7.

use infodesk_api::{
    ErrorCode, Nothing,
    external::{ExternalAttempt, ListExternalAttempts},
    review::{Undo, UndoVisit, Undoing},
    steps::Step,
    visits::{AbandonVisit, NewVisit, Refusal, RefusalReason, RefuseVisit},
};
use infodesk_practice::people::PASSWORD;
use infodesk_rules::{
    account::Block,
    assurance::{Errand, Level},
};

use crate::{
    browser::Browser,
    desk::{AtDesk, Desk},
    user::{NEW_PASSWORD, choose_password},
    world::*,
};

const TOO_LOW: &str = "assurance level is too low";
const NOT_ON_OFFER: &str = "cannot be used for this";
pub const WAITS: &str = "The Infocenter needs to look at this";

async fn pick<'a>(browser: &'a mut Browser, provider: &str) -> &'a mut Browser {
    let entity_id = format!("urn:example:practice:{provider}");
    let fields = [("provider", entity_id.as_str())];
    browser.submit_near("providers", &fields).await
}

/// Begins on the page at `path`, and signs in at the provider.
pub async fn arrive(world: &World, path: &str, provider: &str, person: &str) -> Browser {
    let mut browser = world.browser();
    let at_provider = pick(browser.open(path).await, provider).await;
    at_provider.submit(&[("person", person)]).await;
    browser
}

/// Signs in afresh at home, and is left at the external provider or at a refusal.
pub async fn first_leg(world: &World, username: &str, factor: &str, provider: &str) -> Browser {
    let mut browser = world.portal(username).await;
    pick(browser.open("/account/al3").await, provider).await;
    let fields = [("username", username), ("factor", factor)];
    browser.submit(&fields).await;
    browser
}

async fn davids_first_leg(world: &World, provider: &str) -> Browser {
    first_leg(world, "davex24", &world.factor_ids("davex24")[0], provider).await
}

pub async fn waiting(desk: &Desk<'_>) -> Vec<ExternalAttempt> {
    let listed = desk.call::<ListExternalAttempts>(Nothing {}).await;
    listed.unwrap().attempts
}

async fn take_up<'a>(desk: &Desk<'a>, person: &str) -> AtDesk<'a> {
    let world = desk.world;
    arrive(world, "/activate", "eduid", person)
        .await
        .says(WAITS);
    let attempt_id = waiting(desk).await.remove(0).id;
    let visit = desk.open(Errand::ActivationKey).await;
    visit
        .step(Step::ExternalAttempt { attempt_id })
        .await
        .unwrap();
    visit
}

async fn assessed<'a>(desk: &Desk<'a>, person: &str) -> AtDesk<'a> {
    let visit = take_up(desk, person).await;
    visit.choose(desk.world.username(person)).await.unwrap();
    assert_eq!(visit.refusal().await, ErrorCode::AssessmentRequired);
    let assess = Step::Assess {
        note: "Agrees with the record".into(),
        further_support: Some("The courses agree".into()),
    };
    visit.step(assess).await.unwrap();
    visit
}

#[tokio::test]
async fn each_listed_provider_activates_at_al2_and_an_earlier_number_counts() {
    let world = World::new().await;
    for (provider, person) in [
        ("eid", "alva"),
        ("antagning", "maja"),
        ("eduid", "rana"),
        ("region", "petra"),
    ] {
        let mut browser = arrive(&world, "/activate", provider, person).await;
        choose_password(browser.submit(&[]).await, NEW_PASSWORD).await;

        browser.says("is activated");
        let username = world.username(person);
        assert_eq!(world.level(username).await, Some(Level::Al2));
        assert!(world.has_password(username, NEW_PASSWORD).await);
        let (facts, _) = world.latest("signed_in_externally").await;
        assert_eq!(
            facts["provider"],
            format!("urn:example:practice:{provider}")
        );
    }
}

#[tokio::test]
async fn a_sign_in_below_the_providers_accepted_level_serves_no_errand() {
    let world = World::new().await;
    for (path, provider) in [
        ("/activate", "eid"),
        ("/activate", "antagning"),
        ("/activate", "eduid"),
        ("/activate", "region"),
        ("/recover", "eid"),
        ("/recover", "college"),
        ("/block", "eid"),
    ] {
        let mut browser = world.browser();
        pick(browser.open(path).await, provider).await;
        let weak = [("person", "david"), ("weak", "yes")];
        browser.submit(&weak).await.says(TOO_LOW);
    }
}

#[tokio::test]
async fn a_provider_serves_only_its_own_errands_and_the_sites_own_serves_none() {
    let world = World::new().await;
    for (path, provider) in [
        ("/activate", "college"),
        ("/activate", "home"),
        ("/activate", "unheard-of"),
        ("/recover", "eduid"),
        ("/recover", "region"),
        ("/recover", "home"),
        ("/block", "eduid"),
        ("/block", "college"),
    ] {
        let mut browser = world.browser();
        pick(browser.open(path).await, provider)
            .await
            .says(NOT_ON_OFFER);
    }
    let mut browser = world.portal("davex24").await;
    let page = browser.open("/account/al3").await;
    pick(page, "eduid").await.says(NOT_ON_OFFER);
}

#[tokio::test]
async fn someone_with_several_accounts_picks_one_and_cannot_pick_anothers() {
    let world = World::new().await;
    let mut browser = arrive(&world, "/activate", "eid", "bjorn").await;
    let choice = browser.url.to_string();
    let alvas = world.account_id("alvte201").await;
    let refused = browser.submit(&[("account", &alvas)]).await;
    refused.says("We find no account");

    browser
        .open(&choice)
        .await
        .submit_near("bjosj22 ", &[])
        .await;
    choose_password(&mut browser, NEW_PASSWORD).await;

    assert_eq!(world.level("bjosj22").await, Some(Level::Al2));
    assert_eq!(world.level("bjosj202").await, None);
    browser.open(&choice).await.says("has been used");
}

#[tokio::test]
async fn an_external_sign_in_is_for_its_own_browser_and_lasts_15_minutes() {
    let world = World::new().await;
    let mut browser = arrive(&world, "/activate", "eid", "alva").await;
    let choice = browser.url.to_string();
    assert_eq!(world.browser().open(&choice).await.status, 401);
    world.clock.advance(minutes(15) - MILLISECOND);
    browser.open(&choice).await.says("alvte201");
    world.clock.advance(MILLISECOND);
    browser.submit(&[]).await.says("has expired");
}

#[tokio::test]
async fn a_blocked_or_closed_account_is_not_activated_externally() {
    let world = World::new().await;
    for (person, why) in [("greta", "is blocked"), ("jonas", "is closed")] {
        let mut browser = arrive(&world, "/activate", "eid", person).await;
        browser.says(why);
        browser.submit(&[]).await.says(why);
    }
    assert!(world.texts("SELECT id FROM codes").await.is_empty());
}

#[tokio::test]
async fn an_external_reset_lowers_al3_to_al2() {
    let world = World::new().await;
    let mut browser = arrive(&world, "/activate", "eid", "farid").await;
    browser.submit(&[]).await.says("falls to assurance level");
    choose_password(&mut browser, NEW_PASSWORD).await;
    assert_eq!(world.level("farte26").await, Some(Level::Al2));
}

#[tokio::test]
async fn without_a_number_the_attempt_waits_for_an_assessment_that_serves_once() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    arrive(&world, "/activate", "eduid", "katja")
        .await
        .says(WAITS);
    let visit = assessed(&desk, "katja").await;
    assert!(waiting(&desk).await.is_empty());
    arrive(&world, "/activate", "eduid", "katja")
        .await
        .says(WAITS);

    assert_eq!(visit.complete().await.unwrap().slip, None);

    assert!(world.is_flagged("risk_assessment").await);
    arrive(&world, "/activate", "antagning", "katja")
        .await
        .says(WAITS);
    let mut browser = arrive(&world, "/activate", "eduid", "katja").await;
    choose_password(browser.submit(&[]).await, NEW_PASSWORD).await;
    assert_eq!(world.level("katmu211").await, Some(Level::Al2));
    arrive(&world, "/activate", "eduid", "katja")
        .await
        .says(WAITS);
}

#[tokio::test]
async fn an_assessment_cannot_tie_an_attempt_to_someone_else_or_serve_another_errand() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = assessed(&desk, "katja").await;
    let errands = visit.get().await.errands;
    let served = errands.iter().filter(|choice| choice.obstacle.is_none());
    assert_eq!(served.count(), 1);
    visit.complete().await.unwrap();
    let after = NewVisit {
        after_visit_id: Some(visit.id),
        ..NewVisit::default()
    };
    let carried = desk.open_with(after).await;
    assert_eq!(carried.err(), Some(ErrorCode::MethodNotSufficient));

    let visit = take_up(&desk, "liam").await;
    visit.choose("katmu211").await.unwrap();
    assert_eq!(visit.refusal().await, ErrorCode::BirthDateMismatch);
    let visit = take_up(&desk, "ines").await;
    assert_eq!(
        visit.choose("alvte201").await,
        Err(ErrorCode::NumberMismatch)
    );
}

#[tokio::test]
async fn an_assessed_external_reset_takes_a_second_approval_and_a_block_cancels_it() {
    let world = World::new().await;
    let visit = assessed(&world.desk(OLIVIA).await, "liam").await;
    assert_eq!(visit.refusal().await, ErrorCode::SecondApprovalRequired);
    visit.step(Step::AskSecondApproval).await.unwrap();
    world.clock.advance(hours(3));
    world.desk(OMAR).await.decide(&visit, true).await.unwrap();
    visit.complete().await.unwrap();
    arrive(&world, "/activate", "eduid", "liam")
        .await
        .says("liasa32");

    world.desk(SECURITY).await.block("liasa32").await.unwrap();

    arrive(&world, "/activate", "eduid", "liam")
        .await
        .says(WAITS);
}

#[tokio::test]
async fn a_used_assessment_can_be_undone_and_its_saved_identity_goes_with_it() {
    let world = World::new().await;
    arrive(&world, "/activate", "eduid", "katja").await;
    let visit = assessed(&world.desk(OLIVIA).await, "katja").await;
    visit.complete().await.unwrap();
    let mut browser = arrive(&world, "/activate", "eduid", "katja").await;
    choose_password(browser.submit(&[]).await, NEW_PASSWORD).await;
    let saved = || world.texts("SELECT id FROM people WHERE saved_identity IS NOT NULL");
    assert_eq!(saved().await.len(), 1);

    let undo = Undo {
        undoing: Undoing::BlockAccount,
        comment: "Not her".into(),
    };
    let supervisor = world.desk(SUPERVISOR).await;
    supervisor
        .call_on::<UndoVisit>(&visit.id, undo)
        .await
        .unwrap();

    assert!(world.standing("katmu211").await.block.is_some());
    assert!(saved().await.is_empty());
}

#[tokio::test]
async fn an_abandoned_attempt_waits_again_and_a_refused_one_is_declined_for_14_days() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = take_up(&desk, "katja").await;
    desk.call_on::<AbandonVisit>(&visit.id, Nothing {})
        .await
        .unwrap();
    let visit = take_up(&desk, "katja").await;
    let refusal = Refusal {
        reason: RefusalReason::IdentityDoesNotMatch,
        note: None,
    };
    desk.call_on::<RefuseVisit>(&visit.id, refusal)
        .await
        .unwrap();

    assert!(waiting(&desk).await.is_empty());
    world.clock.advance(hours(14 * 24) - MILLISECOND);
    let browser = arrive(&world, "/activate", "eduid", "katja").await;
    browser.says("could not tie this sign-in");
    world.clock.advance(MILLISECOND);
    world.catch_up().await;
    assert!(
        world
            .texts("SELECT id FROM external_attempts")
            .await
            .is_empty()
    );
}

#[tokio::test]
async fn the_first_al3_comes_by_eid_or_an_al3_identity_with_no_operator() {
    for provider in ["eid", "college"] {
        let world = World::new().await;
        let mut browser = davids_first_leg(&world, provider).await;
        browser
            .submit(&[("person", "david")])
            .await
            .says("now at AL3");
        assert_eq!(world.level("davex24").await, Some(Level::Al3));

        assert!(world.enrol("davex24", None));
        world.clock.advance(minutes(15));
        assert_eq!(world.level("davex24").await, Some(Level::Al2));
    }
}

#[tokio::test]
async fn external_al3_takes_multi_factor_at_both_ends_and_the_same_number() {
    let world = World::new().await;
    let browser = first_leg(&world, "davex24", "", "eid").await;
    browser.says("both password and second factor");
    for (fields, why) in [
        (&[("person", "david"), ("weak", "yes")][..], TOO_LOW),
        (&[("person", "elin")], "different identity numbers"),
        (&[("person", "ines")], "different identity numbers"),
        (&[("person", "katja")], "has no Swedish identity number"),
        (&[("person", "")], "was cancelled"),
    ] {
        let mut browser = davids_first_leg(&world, "college").await;
        browser.submit(fields).await.says(why);
    }
    let mut browser = world.portal("davex24").await;
    let shortcut = [("errand", "al3"), ("provider", "urn:example:practice:eid")];
    browser
        .open("/activate")
        .await
        .submit_near("providers", &shortcut)
        .await;
    assert_eq!(browser.status, 400);
    assert_eq!(world.level("davex24").await, Some(Level::Al2));
}

#[tokio::test]
async fn with_several_factors_only_the_desk_gives_al3() {
    let world = World::new().await;
    let mut browser = world.portal("elipr25").await;
    assert!(
        !browser
            .open("/account/al3")
            .await
            .html
            .contains("Swedish eID")
    );

    let mut browser = davids_first_leg(&world, "eid").await;
    assert!(world.enrol("davex24", None));
    browser.submit(&[("person", "david")]).await;
    browser.says("several second factors");
    assert_eq!(world.level("davex24").await, Some(Level::Al2));
}

#[tokio::test]
async fn a_reset_between_the_two_sign_ins_stops_external_al3() {
    let world = World::new().await;
    let mut browser = davids_first_leg(&world, "eid").await;
    let key = world.desk(OLIVIA).await.key_for("david").await;
    world.activate("david", &key).await.says("is activated");

    browser
        .submit(&[("person", "david")])
        .await
        .says("has expired");
    assert_eq!(world.level("davex24").await, Some(Level::Al2));
}

#[tokio::test]
async fn an_external_session_code_keeps_al3_and_still_takes_the_password() {
    for provider in ["eid", "college"] {
        let world = World::new().await;
        let mut browser = arrive(&world, "/recover", provider, "farid").await;
        let code = browser.submit(&[]).await.text_of("session-code").unwrap();
        assert_eq!(world.recover_with(&code, "a guess").await.status, 403);

        browser.submit(&[("password", PASSWORD)]).await;

        assert!(world.enrol("farte26", browser.text_of("pass").as_deref()));
        assert_eq!(world.level("farte26").await, Some(Level::Al3));
    }
}

#[tokio::test]
async fn a_session_code_or_a_block_takes_a_matching_number_and_never_waits() {
    let world = World::new().await;
    for path in ["/recover", "/block"] {
        let browser = arrive(&world, path, "eid", "liam").await;
        browser.says("has no Swedish identity number");
        arrive(&world, path, "eid", "ines")
            .await
            .says("We find no account");
    }
    assert!(waiting(&world.desk(OLIVIA).await).await.is_empty());
}

#[tokio::test]
async fn a_user_blocks_their_account_by_eid_once_they_confirm() {
    let world = World::new().await;
    let mut browser = arrive(&world, "/block", "eid", "farid").await;
    assert_eq!(world.standing("farte26").await.block, None);

    browser.submit(&[]).await.says("The account is blocked");

    assert_eq!(world.standing("farte26").await.block, Some(Block::Own));
    assert_eq!(world.level("farte26").await, Some(Level::Al2));
    assert!(!world.stand_ins().directory.entry("farte26").enabled);
}
