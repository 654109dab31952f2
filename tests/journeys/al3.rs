//! Reaching AL3, and replacing a second factor.

use infodesk_practice::people::PASSWORD;
use infodesk_rules::assurance::Level;

use crate::{
    harness::{BackOffice, Browser, Desk},
    people::{DAVID, ELIN, FARID, OPERATOR, Visitor},
};

const APP: &str = "Authenticator";
const TOKEN: &str = "FIDO2";

#[test]
fn journey_al3() {
    let desk = Desk::practice();
    desk.sign_in(OPERATOR);
    let mut browser = Browser::beside(&desk);
    browser.open("/account").sign_in(&DAVID, APP);

    desk.show_code(&verification_code(&mut browser, &DAVID, APP));
    desk.sees("The verification code is in");
    desk.no_longer_sees(DAVID.username);
    desk.screenshot("al3-code");
    desk.show_digital_id(DAVID.name);
    desk.sees(DAVID.username);
    desk.screenshot("al3");
    desk.tick(1);
    desk.press("Enter");
    desk.sees("AL3 is approved");
    assert!(desk.take_key_presses() <= 3);
    desk.sees("Confirmed");
    desk.no_longer_sees("Pending");
    desk.screenshot("al3-done");

    assert_eq!(browser.open("/account").text_of("level"), "AL3");
}

#[test]
#[ignore = "slow"]
fn journey_al3_several_factors() {
    let desk = Desk::practice();
    desk.sign_in(OPERATOR);
    let mut browser = Browser::beside(&desk);
    browser.open("/account").sign_in(&ELIN, APP);
    let from_home = verification_code(&mut browser, &ELIN, APP);

    desk.show_digital_id(ELIN.name);
    desk.sees("Verified by BankID");
    desk.press("Alt+2");
    desk.sees("Show the portal’s QR code");
    desk.screenshot("al3-needs-code");
    desk.scan(&from_home);
    desk.sees("0 of 2");

    let first = verification_code(&mut browser, &ELIN, APP);
    desk.show_code(&first);
    desk.sees("1 of 2");
    desk.screenshot("factors");
    desk.scan(&first);
    desk.sees("That code already serves a factor");
    desk.fill(&format!("Code for {TOKEN}"), "");
    desk.type_and_enter(&verification_code(&mut browser, &ELIN, TOKEN).to_lowercase());
    desk.sees("2 of 2");
    desk.tick(1);
    desk.press("Enter");
    desk.sees("AL3 is approved");

    let page = BackOffice::behind(&desk).account(ELIN.username);
    assert_eq!(page.account.standing.level, Some(Level::Al3));
    let verified: Vec<_> = page.factors.unwrap().iter().map(|it| it.verified).collect();
    assert_eq!(verified, [true, true]);
}

#[test]
#[ignore = "slow"]
fn an_operator_at_al2_steps_up_and_keeps_the_visit() {
    let desk = Desk::practice();
    desk.click("Sign in with a second factor");
    desk.sign_in(OPERATOR);
    let mut browser = Browser::beside(&desk);
    browser.open("/account").sign_in(&DAVID, APP);

    desk.show_digital_id(DAVID.name);
    desk.sees("Verified by BankID");
    desk.tick(1);
    desk.scan(&verification_code(&mut browser, &DAVID, APP));
    desk.sees("Approving AL3 takes a sign-in at AL3");
    desk.screenshot("step-up");
    desk.press("Alt+U");
    desk.press("Enter");
    desk.click("Approve AL3");

    desk.sees("AL3 is approved");
}

#[test]
fn journey_factor_reset() {
    let desk = Desk::practice();
    desk.sign_in(OPERATOR);
    let back_office = BackOffice::behind(&desk);
    let lost = back_office.account(FARID.username).factors.unwrap();

    desk.press("Alt+3");
    desk.show_digital_id(FARID.name);
    desk.sees("The account stays at AL3");
    desk.tick(1);
    desk.press("Enter");
    let code = desk.printed_code(1);
    desk.sees("Enter the session code and your password");
    desk.screenshot("session-code");

    let mut browser = Browser::beside(&desk);
    let proof = [("code", code.as_str()), ("password", PASSWORD)];
    let pass = browser
        .open("/recover")
        .submit("Get the recovery pass", &proof)
        .text_of("pass");
    let factor = [
        ("username", FARID.username),
        ("pass", &pass),
        ("kind", "hardware_token"),
    ];
    browser
        .open("/practice/factors")
        .submit("Add the factor", &factor);
    browser.sees("The factor has been added");

    let page = back_office.account(FARID.username);
    assert_eq!(page.account.standing.level, Some(Level::Al3));
    let factors = page.factors.unwrap();
    assert!(!factors.iter().any(|it| it.factor.id == lost[0].factor.id));
    assert!(
        factors
            .iter()
            .any(|it| it.factor.name.starts_with(TOKEN) && it.verified)
    );
}

fn verification_code(browser: &mut Browser, visitor: &Visitor, factor: &str) -> String {
    browser
        .open("/account/al3")
        .submit("Sign in and get the code", &[]);
    browser.sign_in(visitor, factor).text_of("code")
}
