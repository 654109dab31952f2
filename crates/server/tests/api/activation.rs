use infodesk_api::{ErrorCode, Nothing, session::GetSession, steps::Step};
use infodesk_practice::people::PASSWORD;
use infodesk_rules::{
    account::Lifecycle,
    assurance::{Errand, Level, Method},
    code::{Code, CodeKind},
    time::Clock,
};

use crate::{
    user::{NEW_PASSWORD, choose_password},
    world::*,
};

const UNKNOWN: &str = "We find no code that matches";

fn unknown_key() -> String {
    Code::generate(CodeKind::ActivationKey, &mut rand::rng()).expose()
}

#[tokio::test]
async fn a_key_activates_the_account_at_al2_and_each_step_is_logged() {
    let world = World::new().await;
    let key = world.desk(OLIVIA).await.key_for("alva").await;
    assert_eq!(
        world.level("alvte201").await,
        None,
        "issuing changes nothing"
    );

    let typed = key.to_lowercase().replace('-', " ");
    world
        .activate("alva", &typed)
        .await
        .says("You can sign in with your new password now");

    assert_eq!(world.level("alvte201").await, Some(Level::Al2));
    assert_eq!(
        world.standing("alvte201").await.lifecycle,
        Lifecycle::Active
    );
    assert!(world.stand_ins().directory.entry("alvte201").enabled);
    assert!(world.has_password("alvte201", NEW_PASSWORD).await);
    let mut events = world.events("alvte201").await;
    events.retain(|kind| kind != "effect_confirmed");
    let expected = "account_created evidence_taken check_answered code_issued visit_completed \
        redemption_started code_redeemed terms_accepted password_set account_activated level_changed";
    assert_eq!(events.join(" "), expected);
    assert!(world.practice.log_is_whole().await.unwrap());
}

#[tokio::test]
async fn a_key_works_once_also_when_several_browsers_race() {
    let world = World::new().await;
    let key = world.desk(OLIVIA).await.key_for("alva").await;
    let passwords: Vec<String> = (0..4)
        .map(|racer| format!("{NEW_PASSWORD} {racer}"))
        .collect();
    let race = passwords
        .iter()
        .map(|password| world.activate_with("alva", &key, password));
    let pages = futures_util::future::join_all(race).await;
    world.catch_up().await;

    let winners: Vec<_> = (0..4).filter(|&racer| pages[racer].status == 200).collect();
    assert_eq!(winners.len(), 1);
    assert!(world.has_password("alvte201", &passwords[winners[0]]).await);
    world.activate("alva", &key).await.says("already been used");
}

#[tokio::test]
async fn a_key_lasts_until_the_chosen_expiry_and_not_an_instant_more() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk
        .identify("alva", Method::BankidApi, Errand::ActivationKey)
        .await;
    assert_eq!(
        visit.step(Step::KeyLifetime { hours: 2 }).await,
        Err(ErrorCode::FieldInvalid)
    );
    let review = visit
        .step(Step::KeyLifetime { hours: 72 })
        .await
        .unwrap()
        .review
        .unwrap();
    let slip = visit.complete().await.unwrap().slip.unwrap();
    assert_eq!(slip.expires_at, world.clock.now() + hours(72));
    assert_eq!(review.code_expires_at, Some(slip.expires_at));

    world.clock.set(slip.expires_at - MILLISECOND);
    let mut browser = world.enter_key(&slip.code.0, &world.number("alva")).await;
    browser.says("Choose a password");
    world.clock.set(slip.expires_at);
    choose_password(&mut browser, NEW_PASSWORD).await;
    browser.says("has expired");
    assert_eq!(world.level("alvte201").await, None);
}

#[tokio::test]
async fn the_slip_carries_neither_number_nor_birth_date() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk
        .identify("maja", Method::Letter, Errand::ActivationKey)
        .await;
    let slip = serde_json::to_string(&visit.complete().await.unwrap().slip.unwrap()).unwrap();
    assert!(slip.contains("majex213"));
    assert!(!slip.replace('-', "").contains(&world.number("maja")[2..8]));
}

#[tokio::test]
async fn a_stranger_learns_nothing_from_a_wrong_number_or_a_wrong_key() {
    let world = World::new().await;
    let key = world.desk(OLIVIA).await.key_for("alva").await;
    let birth_date = world
        .person("alva")
        .identity()
        .birth_date
        .unwrap()
        .to_string();
    for (key, number) in [
        (&key, world.number("bjorn")),
        (&key, world.number("ines")),
        (&key, birth_date),
        (&unknown_key(), world.number("alva")),
        (&unknown_key(), world.number("ines")),
    ] {
        let page = world.enter_key(key, &number).await;
        page.says(UNKNOWN);
        page.says(&number);
        assert_eq!(page.status, 422);
    }
    world.activate("alva", &key).await.says("is activated");
    world
        .enter_key(&key, &world.number("bjorn"))
        .await
        .says(UNKNOWN);
}

#[tokio::test]
async fn a_mistyped_key_is_told_from_an_unknown_one_and_from_another_kind() {
    let world = World::new().await;
    let key = unknown_key();
    let mistyped = format!(
        "{}{}",
        &key[..13],
        if key.ends_with('2') { '3' } else { '2' }
    );
    let session_code = Code::generate(CodeKind::SessionCode, &mut rand::rng()).expose();
    for (text, message) in [
        (key.as_str(), UNKNOWN),
        (&mistyped, "is mistyped"),
        (&key[1..], "has twelve letters"),
        (&session_code, "another kind of code"),
        ("", "Fill in this field"),
        (r#""><script>"#, "&#34;&#62;&#60;script&#62;"),
    ] {
        world
            .enter_key(text, &world.number("alva"))
            .await
            .says(message);
    }
}

#[tokio::test]
async fn a_new_key_cancels_the_earlier_one() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let first = desk.key_for("alva").await;
    let visit = desk
        .identify("alva", Method::BankidApi, Errand::ActivationKey)
        .await;
    assert!(visit.get().await.review.unwrap().replaces_code);
    let second = visit.code().await;
    world
        .activate("alva", &first)
        .await
        .says("has been cancelled");
    world.activate("alva", &second).await.says("is activated");
}

#[tokio::test]
async fn guessing_the_number_for_a_found_slip_is_limited_and_the_limit_lifts() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let (key, other_key) = (desk.key_for("alva").await, desk.key_for("tove").await);
    for _ in 0..5 {
        world
            .enter_key(&key, &world.number("ines"))
            .await
            .says(UNKNOWN);
    }
    world.clock.advance(minutes(15) - MILLISECOND);
    assert_eq!(world.activate("alva", &key).await.status, 429);
    world
        .activate("tove", &other_key)
        .await
        .says("is activated");
    world.clock.advance(MILLISECOND);
    world.activate("alva", &key).await.says("is activated");
}

#[tokio::test]
async fn guessing_keys_is_limited_by_address_and_never_locks_the_named_owner_out() {
    let world = World::new().await;
    let key = world.desk(OLIVIA).await.key_for("alva").await;
    let number = world.number("alva");
    let mut stranger = world.enter_key(&unknown_key(), &number).await;
    for _ in 1..99 {
        stranger
            .submit(&[("code", &unknown_key()), ("number", &number)])
            .await
            .says(UNKNOWN);
    }
    world.activate("alva", &key).await.says("is activated");
    stranger
        .submit(&[("code", &unknown_key()), ("number", &number)])
        .await
        .says(UNKNOWN);
    stranger
        .submit(&[("code", &unknown_key()), ("number", &number)])
        .await;
    assert_eq!(stranger.status, 429);
}

#[tokio::test]
async fn the_terms_must_be_accepted_each_time_and_each_acceptance_is_stored() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    for (round, password) in [NEW_PASSWORD, "hjortron kanot skiffer"]
        .into_iter()
        .enumerate()
    {
        let mut browser = world
            .enter_key(&desk.key_for("alva").await, &world.number("alva"))
            .await;
        for link in ["Terms of use", "Service description", "Privacy policy"] {
            browser.says(link);
        }
        browser
            .submit(&[("password", password), ("password_again", password)])
            .await;
        browser.says("Accept the terms of use");
        assert!(!world.has_password("alvte201", password).await);
        choose_password(&mut browser, password).await;
        assert_eq!(
            world
                .texts("SELECT version FROM terms_acceptances")
                .await
                .len(),
            round + 1
        );
    }
}

#[tokio::test]
async fn a_flawed_password_is_refused_with_its_cause_and_the_key_stays_good() {
    let world = World::new().await;
    let key = world.desk(OLIVIA).await.key_for("alva").await;
    let mut browser = world.enter_key(&key, &world.number("alva")).await;
    for (password, message) in [
        ("xqjmkpwtrzbvh", "has 13 characters, but needs 14"),
        ("Password123456!", "too common"),
        ("xq ALVTE201 kajak tegel", "your username"),
        ("kajak testlund tegel", "a part of your name"),
    ] {
        choose_password(&mut browser, password).await;
        browser.says(message);
        assert!(!browser.html.contains(password));
    }
    let differing = [
        ("password", NEW_PASSWORD),
        ("password_again", "x"),
        ("terms", "on"),
    ];
    browser.submit(&differing).await.says("differ");
    choose_password(&mut browser, "xqjmkpwtrzbvhd").await;
    browser.says("is activated");
}

#[tokio::test]
async fn an_administrator_account_needs_a_longer_password_that_no_other_account_has() {
    let world = World::new().await;
    let visit = world
        .desk(OMAR)
        .await
        .identify("ulf", Method::BankidApi, Errand::ActivationKey)
        .await;
    visit.choose("ulfte39-adm").await.unwrap();
    let key = visit.code().await;
    world
        .activate_with("ulf", &key, "xQ7#kPw2!zbvhd")
        .await
        .says("needs 15");
    let everyday = "xQ7#kPw2!zbvhdm";
    let other = world
        .desk(OMAR)
        .await
        .identify("ulf", Method::BankidApi, Errand::ActivationKey)
        .await;
    other.choose("ulfte39").await.unwrap();
    world
        .activate_with("ulf", &other.code().await, everyday)
        .await
        .says("is activated");
    world
        .activate_with("ulf", &key, everyday)
        .await
        .says("already use that password");
    world
        .activate_with("ulf", &key, "xQ7#kPw2!zbvhdn")
        .await
        .says("is activated");
}

#[tokio::test]
async fn a_reset_lowers_al3_only_when_redeemed_and_revokes_the_sessions() {
    let world = World::new().await;
    let colleague = world.sign_in(OLIVIA, "Desk 2", true).await.unwrap();
    let desk = world.desk(OMAR).await;
    let visit = desk
        .identify("olivia", Method::BankidApi, Errand::ActivationKey)
        .await;
    let review = visit.choose(OLIVIA).await.unwrap().review.unwrap();
    assert!(review.lowers_level);
    assert_eq!(review.level_after, Some(Level::Al2));
    let key = visit.code().await;
    assert_eq!(world.level(OLIVIA).await, Some(Level::Al3));

    world.activate("olivia", &key).await.says("is activated");
    assert_eq!(world.level(OLIVIA).await, Some(Level::Al2));
    assert!(!world.has_password(OLIVIA, PASSWORD).await);
    assert_eq!(
        colleague.call::<GetSession>(Nothing {}).await,
        Err(ErrorCode::SignInRequired)
    );
    assert!(
        world
            .stand_ins()
            .factors
            .entry(OLIVIA)
            .sign_ins_revoked_at
            .is_some()
    );
}

#[tokio::test]
async fn with_the_directory_down_the_key_is_not_spent_and_nothing_changes() {
    let world = World::new().await;
    let key = world.desk(OLIVIA).await.key_for("alva").await;
    world.set_outages(|down| down.directory = true);
    world.activate("alva", &key).await.says("it still works");
    world.set_outages(|_| ());
    assert_eq!(world.level("alvte201").await, None);
    world.activate("alva", &key).await.says("is activated");
}

#[tokio::test]
async fn a_form_needs_the_token_of_this_very_browser() {
    let world = World::new().await;
    let key = world.desk(OLIVIA).await.key_for("alva").await;
    let fields = [("code", key.as_str()), ("number", &world.number("alva"))];
    let (mut victim, mut forger) = (world.browser(), world.browser());
    victim.open("/activate").await;
    victim.html = forger.open("/activate").await.html.clone();
    assert_eq!(victim.submit(&fields).await.status, 403);
    let bare = victim
        .client
        .post(world.url("/activate"))
        .form(&fields)
        .send()
        .await
        .unwrap();
    assert_eq!(bare.status(), 403);
    assert_eq!(forger.submit(&fields).await.status, 200);
}

#[tokio::test]
async fn no_code_password_or_token_is_stored_and_events_hold_no_personal_data() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let key = desk.key_for("alva").await;
    world.activate("alva", &key).await.says("is activated");
    let session_code = desk
        .hand_out("farid", Method::Document, Errand::SessionCode)
        .await;
    let pass = world.recover(&session_code).await.text_of("pass").unwrap();
    let verification_code = world.verification_code("davex24", 0).await;
    desk.open(Errand::Al3)
        .await
        .enter(&verification_code, None)
        .await
        .unwrap();
    world.catch_up().await;

    let mut stored = String::new();
    for file in std::fs::read_dir(world.dir.path()).unwrap() {
        stored +=
            &String::from_utf8_lossy(&std::fs::read(file.unwrap().path()).unwrap_or_default());
    }
    assert!(stored.contains("alvte201"));
    for secret in [
        &key,
        &session_code,
        &verification_code,
        &pass,
        NEW_PASSWORD,
        &desk.token,
    ] {
        assert!(!stored.contains(secret) && !stored.contains(&secret.replace('-', "")));
    }
    let facts = world
        .texts("SELECT facts FROM events")
        .await
        .concat()
        .to_lowercase();
    for personal in ["testlund", "testani", "alvte201", &world.number("alva")] {
        assert!(!facts.contains(personal), "{personal}");
    }
}
