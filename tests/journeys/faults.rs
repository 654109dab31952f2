//! Bad input and things that are down: each says what happened and what to do, and loses nothing.

use jiff::SignedDuration;
use serde_json::json;

use crate::{
    harness::{BackOffice, Browser, Desk, Relay, Server},
    people::{ALVA, OPERATOR},
};

#[test]
#[ignore = "slow"]
fn a_card_that_bankid_does_not_verify_is_explained_and_can_be_shown_anew() {
    let desk = Desk::practice();
    desk.sign_in(OPERATOR);

    desk.visitor_does(ALVA.name, "Login code");
    desk.sees("This is a BankID login code");
    desk.screenshot("login-code");

    desk.visitor_does(ALVA.name, "Expired card");
    desk.sees("BankID did not verify the card");
    desk.sees("verificationFailed");
    desk.screenshot("expired-card");
    desk.click("Take it from the camera");

    desk.toggle_outage("BankID");
    desk.show_digital_id(ALVA.name);
    desk.sees("BankID cannot be reached");
    desk.toggle_outage("BankID");
    // The card is good and in view, so another request would have been a success.
    desk.wait_for_camera_reads(4);
    desk.sees("BankID cannot be reached");
    desk.press("Alt+R");
    desk.sees("Verified by BankID");
}

#[test]
#[ignore = "slow"]
fn a_visitor_without_an_account_or_with_a_blocked_one_gets_no_key() {
    let desk = Desk::practice();
    desk.sign_in(OPERATOR);

    desk.show_digital_id("Ines");
    desk.sees("This person has no account");
    desk.screenshot("no-account");
    desk.press("Alt+X");

    desk.show_digital_id("Greta");
    desk.sees("The account is blocked");
    desk.screenshot("blocked");
    desk.press("Space");
    desk.press("Enter");
    desk.sees("Security block");
    assert_eq!(BackOffice::behind(&desk).account("grefi207").open_codes, []);
}

#[test]
#[ignore = "slow"]
fn a_visit_survives_an_unreachable_server_and_a_lost_answer() {
    let server = Server::start();
    let relay = Relay::to(server.address());
    relay.set_unplugged(true);
    let desk = Desk::connected_to(&relay.url);
    desk.sees("The server cannot be reached");
    desk.screenshot("unreachable-at-start");
    relay.set_unplugged(false);
    desk.sign_in(OPERATOR);
    desk.show_digital_id(ALVA.name);
    desk.sees("Verified by BankID");

    relay.set_unplugged(true);
    desk.tick(1);
    desk.sees("The server cannot be reached");
    desk.sees_light("Server", "No answer");
    desk.screenshot("unreachable");
    relay.set_unplugged(false);
    desk.press("Alt+R");

    relay.lose_the_next_completion();
    desk.press("Enter");
    desk.sees("The answer was lost");
    desk.screenshot("answer-lost");
    desk.press("Enter");
    desk.press("Enter");
    let key = desk.printed_code(1);
    assert_eq!(
        BackOffice::behind(&desk)
            .account(ALVA.username)
            .open_codes
            .len(),
        1
    );
    assert_eq!(Browser::beside(&desk).activate(&key, &ALVA), "AL2");
}

#[test]
#[ignore = "slow"]
fn an_expired_sign_in_takes_the_visitor_off_the_screen() {
    let server = Server::start();
    let desk = Desk::connected_to(&server.url());
    desk.sign_in(OPERATOR);
    desk.show_digital_id(ALVA.name);
    desk.sees(ALVA.username);

    server.skip(SignedDuration::from_hours(8));

    desk.sees("Sign in again");
    desk.no_longer_sees(ALVA.name);
}

#[test]
#[ignore = "slow"]
fn a_new_desk_asks_for_its_server_and_remembers_it() {
    let server = Server::start();
    let desk = Desk::open(&[], json!({}));

    desk.fill("The server’s address", "desk 1");
    desk.click("Connect");
    desk.sees("This value cannot be used");
    desk.screenshot("connect");
    desk.fill("The server’s address", &server.url());
    desk.click("Connect");

    desk.sign_in(OPERATOR);
    assert_eq!(desk.saved_settings()["server"], server.url());
}

#[test]
#[ignore = "slow"]
fn survives_the_desk_being_killed_in_mid_visit() {
    let server = Server::start();
    let desk = Desk::connected_to(&server.url());
    desk.sign_in(OPERATOR);
    desk.show_digital_id(ALVA.name);
    desk.tick(1);
    desk.sees("What will happen");
    desk.no_longer_sees("Make the checks");
    desk.kill();

    let desk = Desk::connected_to(&server.url());
    desk.sign_in(OPERATOR);
    desk.sees(ALVA.name);
    desk.press("Enter");

    let key = desk.printed_code(1);
    assert_eq!(
        BackOffice::behind(&desk)
            .account(ALVA.username)
            .visits
            .len(),
        1
    );
    assert_eq!(Browser::beside(&desk).activate(&key, &ALVA), "AL2");
}
