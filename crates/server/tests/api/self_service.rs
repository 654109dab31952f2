//! What users do for themselves: password, terms, contact details and a lost factor (A4 to A7, B3, B6).

use infodesk_practice::{leaks::LEAKED_PASSWORD, people::PASSWORD};
use infodesk_rules::assurance::Level;

use crate::{
    browser::Browser,
    user::NEW_PASSWORD,
    world::{MILLISECOND, OLIVIA, SECURITY, World, hours, minutes},
};

const DAVID: &str = "davex24";
/// Has two factors.
const ELIN: &str = "elipr25";

pub async fn change<'a>(browser: &'a mut Browser, current: &str, new: &str) -> &'a mut Browser {
    let fields = [
        ("current", current),
        ("password", new),
        ("password_again", new),
    ];
    browser
        .open("/account/password")
        .await
        .submit(&fields)
        .await
}

async fn choose_factor(world: &World, signing_in_with: &str) -> Browser {
    let mut browser = world.portal(ELIN).await;
    browser.open("/account/factors").await.submit(&[]).await;
    browser
        .submit(&[("username", ELIN), ("factor", signing_in_with)])
        .await;
    browser
}

async fn enter_address(world: &World, address: &str) -> String {
    let mut browser = world.portal(DAVID).await;
    browser
        .open("/account/contact")
        .await
        .submit(&[("email", address)])
        .await;
    let mail = world.mail_about("Confirm your e-mail").await.remove(0);
    assert_eq!(mail.to, address);
    mail.body
        .lines()
        .find(|line| line.starts_with("http"))
        .unwrap()
        .to_owned()
}

#[tokio::test]
async fn changing_a_password_takes_the_current_one_and_keeps_the_level() {
    let world = World::new().await;
    let (mut browser, mut elsewhere) =
        (world.portal("farte26").await, world.portal("farte26").await);

    for current in ["", "not the password"] {
        change(&mut browser, current, NEW_PASSWORD)
            .await
            .says("The password is wrong");
    }
    change(&mut browser, PASSWORD, "kort")
        .await
        .says("has 4 characters");
    change(&mut browser, PASSWORD, PASSWORD)
        .await
        .says("already use that password");
    assert!(world.has_password("farte26", PASSWORD).await);
    change(&mut browser, PASSWORD, NEW_PASSWORD)
        .await
        .says("Your password is changed");

    assert!(world.has_password("farte26", NEW_PASSWORD).await);
    assert_eq!(world.level("farte26").await, Some(Level::Al3));
    assert_eq!(
        world
            .mail_about("password of your account was changed")
            .await
            .len(),
        1
    );
    assert_eq!(browser.open("/account").await.url.path(), "/account");
    assert_ne!(elsewhere.open("/account").await.url.path(), "/account");
}

#[tokio::test]
async fn guesses_at_the_current_password_are_limited() {
    let world = World::new().await;
    let mut browser = world.portal(DAVID).await;
    for _ in 0..5 {
        change(&mut browser, "a guess", NEW_PASSWORD)
            .await
            .says("The password is wrong");
    }

    assert_eq!(
        change(&mut browser, PASSWORD, NEW_PASSWORD).await.status,
        429
    );
    world.clock.advance(minutes(15));
    assert_eq!(
        change(&mut browser, PASSWORD, NEW_PASSWORD).await.status,
        200
    );
}

#[tokio::test]
async fn a_leaked_password_is_refused_and_so_is_any_while_the_list_is_down() {
    let world = World::new().await;
    let key = world.desk(OLIVIA).await.key_for("alva").await;

    world
        .activate_with("alva", &key, LEAKED_PASSWORD)
        .await
        .says("known leak");
    change(&mut world.portal(DAVID).await, PASSWORD, LEAKED_PASSWORD)
        .await
        .says("known leak");
    world.stand_ins().leaks.set_down(true);
    world.activate("alva", &key).await.says("is not answering");
    world.stand_ins().leaks.set_down(false);

    world
        .activate("alva", &key)
        .await
        .says("Your account is activated");
}

#[tokio::test]
async fn hints_say_what_is_missing_to_the_owners_browser_alone() {
    let world = World::new().await;
    let mut browser = world.portal(DAVID).await;
    let page = browser.open("/account/password").await.html.clone();
    let owner = page
        .split("data-owner=\"")
        .nth(1)
        .unwrap()
        .split('"')
        .next()
        .unwrap();
    let ask = async |browser: &mut Browser, form: &str, password: &str| {
        browser.open(form).await;
        browser.html = browser
            .html
            .replace(&format!("action=\"{form}\""), "action=\"/password-hints\"");
        browser
            .submit(&[("owner", owner), ("password", password)])
            .await
            .html
            .clone()
    };

    let short = ask(&mut browser, "/account/password", "david xq").await;
    let good = ask(&mut browser, "/account/password", NEW_PASSWORD).await;
    let stranger = ask(&mut world.browser(), "/activate", NEW_PASSWORD).await;

    assert!(short.contains("7 more characters"), "{short}");
    assert_eq!(short.matches("class=\"unmet\"").count(), 2);
    assert_eq!(good.matches("class=\"met\"").count(), 3);
    assert!(stranger.contains("The form has expired"));
    assert_eq!(world.stand_ins().leaks.last_asked(), None);
}

#[tokio::test]
async fn new_terms_are_announced_once_and_asked_for_at_the_next_sign_in() {
    let world = World::new().await;
    assert!(world.mail_about("terms of use").await.is_empty());
    assert_eq!(world.portal(DAVID).await.url.path(), "/account");

    // As if the site had last run with version 0.
    world
        .execute("UPDATE terms_versions SET version = '0'")
        .await;
    world.catch_up().await;

    let mails = world.mail_about("terms of use have changed").await;
    let to = |id: &str| mails.iter().filter(|mail| mail.to.starts_with(id)).count();
    assert_eq!((to("david"), to("alva"), to("jonas")), (1, 0, 0));
    let mut browser = world.portal(DAVID).await;
    browser.says("The terms of use have changed");
    browser
        .open("/account?later")
        .await
        .says("Block the account");
    browser
        .open("/account")
        .await
        .submit(&[])
        .await
        .says("Accept the terms of use.");
    browser
        .submit(&[("terms", "on")])
        .await
        .says("Assurance level");
    assert_eq!(
        world.texts("SELECT version FROM terms_acceptances").await,
        ["1"]
    );
    assert_eq!(world.portal(DAVID).await.url.path(), "/account");
}

#[tokio::test]
async fn an_own_address_gets_mail_once_confirmed_and_never_instead_of_the_sources() {
    let world = World::new().await;
    let mut browser = world.portal(DAVID).await;
    let faulty = [
        ("email", "a@b.example\r\nBcc: c@d.example"),
        ("phone", "ring mig"),
    ];
    assert_eq!(
        browser
            .open("/account/contact")
            .await
            .submit(&faulty)
            .await
            .status,
        422
    );
    browser.says("Write a telephone number");
    let replaced = enter_address(&world, "typo@home.example").await;
    let link = enter_address(&world, "david@home.example").await;
    assert_eq!(world.browser().open(&replaced).await.status, 404);

    world
        .browser()
        .open(&link)
        .await
        .submit(&[])
        .await
        .says("The address is confirmed");
    change(&mut browser, PASSWORD, NEW_PASSWORD).await;

    let mails = world.mail_about("password of your account").await;
    let told: Vec<&str> = mails.iter().map(|mail| mail.to.as_str()).collect();
    assert_eq!(told, ["david@home.example", "david@practice.example"]);
    world.desk(SECURITY).await.block(DAVID).await.unwrap();
    assert!(
        world
            .texts("SELECT contact FROM people WHERE contact LIKE '%home%'")
            .await
            .is_empty()
    );
}

#[tokio::test]
async fn the_link_that_confirms_an_address_lasts_a_day() {
    let world = World::new().await;
    let link = enter_address(&world, "david@home.example").await;

    world.clock.advance(hours(24) - MILLISECOND);
    assert_eq!(world.browser().open(&link).await.status, 200);
    world.clock.advance(MILLISECOND);
    assert_eq!(world.browser().open(&link).await.status, 404);
}

#[tokio::test]
async fn a_lost_factor_is_removed_after_a_fresh_multi_factor_sign_in_but_never_the_last() {
    let world = World::new().await;
    let [kept, lost] = <[String; 2]>::try_from(world.factor_ids(ELIN)).unwrap();
    choose_factor(&world, "")
        .await
        .says("both password and second factor");
    let mut late = choose_factor(&world, &kept).await;
    world.clock.advance(minutes(10));
    late.submit(&[("factor", &lost)])
        .await
        .says("both password and second factor");

    let mut browser = choose_factor(&world, &kept).await;
    let choice = browser.html.clone();
    browser
        .submit(&[("factor", &lost)])
        .await
        .says("The factor is removed");

    assert_eq!(world.mail_about("second factor was removed").await.len(), 1);
    browser.html = choice;
    browser
        .submit(&[("factor", &kept)])
        .await
        .says("your only second factor");
    assert_eq!(world.factor_ids(ELIN), [kept]);
    assert!(!world.standing(ELIN).await.multi_factor_blocked);
}
