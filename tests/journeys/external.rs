//! External sign-ins in a real browser, and the desk's part in them.

use crate::{
    harness::{Desk, Web, Width},
    people::{BJORN, DAVID, FARID, KATJA, OPERATOR, Visitor},
};

const PASSWORD: &str = "Kottar rullar 7 mil norrut!";

fn sign_in_with<'a>(web: &'a Web, provider: &str, visitor: &Visitor) -> &'a Web {
    web.click(provider).click_near("Sign in", visitor.name)
}

#[test]
#[ignore = "slow"]
fn journey_external_activation() {
    let desk = Desk::practice();
    let laptop = Web::start(&desk.server_url(), Width::Laptop);
    laptop
        .click("Activate my account")
        .sees("Have you no key?")
        .screenshot("external");
    laptop
        .click("Swedish eID")
        .click_near("At too low a level", BJORN.name);
    laptop.sees("assurance level is too low").open("/activate");
    sign_in_with(&laptop, "Swedish eID", &BJORN).sees("Pick the account");
    laptop
        .screenshot("external-accounts")
        .click("Svenska")
        .sees("Välj vilket konto");
    laptop.screenshot("external-accounts-sv").click("English");
    laptop
        .click_near("Activate", "Employee")
        .choose_password(PASSWORD);
    assert_eq!(laptop.sees(BJORN.username).text_of("#level"), "AL2");
    drop(laptop);

    let phone = Web::start(&desk.server_url(), Width::Phone);
    phone
        .click("Activate my account")
        .sees("Have you no key?")
        .screenshot("external");
    sign_in_with(&phone, "eduID", &KATJA).sees("The Infocenter needs to look at this");
    phone.screenshot("external-waiting");

    desk.sign_in(OPERATOR);
    desk.click("Assess");
    desk.sees("eduID");
    desk.screenshot("external-attempts");
    desk.click(KATJA.name);
    desk.sees(KATJA.username);
    desk.click(KATJA.name);
    desk.fill("Why is this the same person?", "Name and birth date agree");
    desk.click("Record assessment");
    desk.sees("by signing in the same way again");
    desk.screenshot("external-assessment");
    desk.click("Approve the sign-in");
    desk.sees("There is nothing to hand out");
    desk.screenshot("external-approved");

    sign_in_with(phone.open("/activate"), "eduID", &KATJA).sees(KATJA.username);
    phone
        .screenshot("external-accounts")
        .click("Activate")
        .choose_password(PASSWORD);
    assert_eq!(phone.text_of("#level"), "AL2");

    phone
        .open("/account")
        .sign_in(DAVID.username, "Password only")
        .click("Ask for AL3");
    phone
        .sees("Or online")
        .screenshot("external-al3")
        .click("Sample College");
    phone
        .sign_in(DAVID.username, "Authenticator")
        .click_near("Sign in", DAVID.name);
    phone.sees("Your account is now at AL3");

    sign_in_with(phone.open("/recover"), "Swedish eID", &FARID).click("Get a session code");
    phone
        .sees("Your session code")
        .screenshot("external-session-code");
    phone
        .open("/")
        .click("Block my account")
        .sees("In person")
        .screenshot("external-block");
    sign_in_with(&phone, "Swedish eID", &FARID).sees("cannot undo");
    phone
        .screenshot("external-block-confirm")
        .click("Block now")
        .sees("The account is blocked");
}
