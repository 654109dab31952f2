//! The portal's two languages.

use infodesk_rules::assurance::{Errand, Method};

use crate::{
    user::{NEW_PASSWORD, choose_password},
    world::{OLIVIA, World},
};

#[tokio::test]
async fn the_portal_speaks_the_browsers_language_until_another_is_chosen() {
    let world = World::new().await;
    let mut browser = world.browser();
    browser
        .open("/activate")
        .await
        .says("Activate your account");
    browser
        .open("/?lang=sv")
        .await
        .open("/activate")
        .await
        .says("Aktivera ditt konto");
    browser.open("/nowhere").await.says("Sidan finns inte");
    assert_eq!(browser.status, 404);
}

#[tokio::test]
async fn changing_language_keeps_the_password_step_and_puts_no_key_or_number_in_the_address() {
    let world = World::new().await;
    let key = world.desk(OLIVIA).await.key_for("alva").await;
    let mut browser = world.enter_key(&key, &world.number("alva")).await;
    browser.says(r#"form="language""#);

    for (query, step) in [
        ("lang=sv", "Steg 2 av 2"),
        ("lang=en", "Step 2 of 2"),
        ("lang=sv", "Steg 2 av 2"),
    ] {
        browser
            .submit_near(r#"id="language""#, &[])
            .await
            .says(step);
        assert_eq!(browser.url.path(), "/activate");
        assert_eq!(browser.url.query(), Some(query));
    }

    choose_password(&mut browser, NEW_PASSWORD).await;
    browser.says("Ditt konto är aktiverat");
}

#[tokio::test]
async fn a_code_that_is_shown_once_cannot_be_lost_by_changing_language() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let session_code = desk
        .hand_out("farid", Method::Document, Errand::SessionCode)
        .await;
    let factor = &world.factor_ids("davex24")[0];
    world.browser().open("/recover").await.says("?lang=sv");

    for (page, id) in [
        (world.recover(&session_code).await, "pass"),
        (world.ask_for_al3("davex24", factor).await, "code"),
    ] {
        assert!(page.text_of(id).is_some());
        assert!(!page.html.contains("?lang="), "{id}");
    }
}
