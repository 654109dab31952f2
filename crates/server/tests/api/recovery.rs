use infodesk_api::ErrorCode;
use infodesk_rules::assurance::{Errand, Level, Method};

use crate::{user::NEW_PASSWORD, world::*};

const FARID: &str = "farte26";

async fn session_code(world: &World, person: &str, method: Method) -> String {
    world
        .desk(OLIVIA)
        .await
        .hand_out(person, method, Errand::SessionCode)
        .await
}

async fn pass_for_farid(world: &World, method: Method) -> String {
    let code = session_code(world, "farid", method).await;
    world.recover(&code).await.text_of("pass").unwrap()
}

#[tokio::test]
async fn a_session_code_and_the_password_buy_one_pass_whose_factor_keeps_al3() {
    let world = World::new().await;
    let code = session_code(&world, "farid", Method::BankidApi).await;
    world
        .recover_with(&code, "wrong")
        .await
        .says("The password is wrong");
    world
        .recover_with(&code, "")
        .await
        .says("Fill in this field");
    assert_eq!(world.factor_ids(FARID).len(), 1);

    let page = world.recover(&code).await;
    page.says("2026-09-01 11:00");
    world.recover(&code).await.says("already been used");
    assert!(world.factor_ids(FARID).is_empty());
    assert!(!world.enrol(FARID, None), "a password alone gets nowhere");

    let pass = page.text_of("pass").unwrap();
    let mut browser = world.browser();
    let fields = [
        ("username", FARID),
        ("kind", "hardware_token"),
        ("pass", &pass),
    ];
    browser
        .open("/practice/factors")
        .await
        .submit(&fields)
        .await
        .says("has been added");
    assert!(!world.enrol(FARID, Some(&pass)));
    assert_eq!(world.level(FARID).await, Some(Level::Al3));
    assert!(!world.stand_ins().factors.entry(FARID).has_dummy);
    assert!(
        world
            .desk(OLIVIA)
            .await
            .account(FARID)
            .await
            .unwrap()
            .factors
            .unwrap()[0]
            .verified
    );
}

#[tokio::test]
async fn al3_falls_when_the_session_code_rests_on_less_than_grade_al3() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk
        .identify("farid", Method::BankidApp, Errand::SessionCode)
        .await;
    assert!(visit.get().await.review.unwrap().lowers_level);
    let code = visit.code().await;
    assert_eq!(world.level(FARID).await, Some(Level::Al3));
    world.recover(&code).await.says("now at AL2");
    assert_eq!(world.level(FARID).await, Some(Level::Al2));
}

#[tokio::test]
async fn a_pass_verifies_one_factor_and_no_more() {
    let world = World::new().await;
    let pass = pass_for_farid(&world, Method::Document).await;
    assert!(world.enrol(FARID, Some(&pass)) && world.enrol(FARID, None));
    world.clock.advance(minutes(1));
    assert_eq!(world.level(FARID).await, Some(Level::Al2));
}

#[tokio::test]
async fn a_pass_lasts_an_hour_and_not_an_instant_more() {
    let world = World::new().await;
    let pass = pass_for_farid(&world, Method::Document).await;
    world.clock.advance(hours(1));
    assert!(!world.enrol(FARID, Some(&pass)));

    let pass = pass_for_farid(&world, Method::Document).await;
    world.clock.advance(hours(1) - MILLISECOND);
    assert!(world.enrol(FARID, Some(&pass)));
    world.clock.advance(minutes(5));
    assert_eq!(world.level(FARID).await, Some(Level::Al3));
}

#[tokio::test]
async fn a_session_code_lasts_24_hours_and_not_an_instant_more() {
    let world = World::new().await;
    let farids = session_code(&world, "farid", Method::BankidApi).await;
    let davids = session_code(&world, "david", Method::BankidApi).await;
    world.clock.advance(hours(24) - MILLISECOND);
    assert!(world.recover(&farids).await.text_of("pass").is_some());
    world.clock.advance(MILLISECOND);
    world.recover(&davids).await.says("has expired");
}

#[tokio::test]
async fn a_found_slip_allows_few_guesses_at_the_password() {
    let world = World::new().await;
    let code = session_code(&world, "farid", Method::BankidApi).await;
    for guess in ["a", "b", "c", "d", "e"] {
        assert_eq!(world.recover_with(&code, guess).await.status, 403);
    }
    assert_eq!(world.recover(&code).await.status, 429);
    world.clock.advance(minutes(15));
    assert_eq!(world.recover(&code).await.status, 200);
}

#[tokio::test]
async fn with_the_factor_store_down_the_code_is_not_spent() {
    let world = World::new().await;
    let code = session_code(&world, "farid", Method::BankidApp).await;
    world.set_outages(|down| down.factors = true);
    world.recover(&code).await.says("it still works");
    world.set_outages(|_| ());
    assert_eq!(
        (world.level(FARID).await, world.factor_ids(FARID).len()),
        (Some(Level::Al3), 1)
    );
    assert_eq!(world.recover(&code).await.status, 200);
}

#[tokio::test]
async fn someone_who_lost_both_redeems_a_key_first() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let inactive = desk
        .identify("alva", Method::BankidApi, Errand::SessionCode)
        .await;
    assert_eq!(inactive.refusal().await, ErrorCode::AccountInactive);

    let code = session_code(&world, "stig", Method::BankidApi).await;
    world
        .activate("stig", &desk.key_for("stig").await)
        .await
        .says("is activated");
    assert!(
        world.standing("stiov37").await.multi_factor_blocked,
        "a reset sheds no block"
    );
    let pass = world
        .recover_with(&code, NEW_PASSWORD)
        .await
        .text_of("pass")
        .unwrap();
    assert!(world.enrol("stiov37", Some(&pass)));
    world.clock.advance(minutes(1));
    world.catch_up().await;
    assert!(!world.standing("stiov37").await.multi_factor_blocked);
}
