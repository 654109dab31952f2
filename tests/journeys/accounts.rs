//! The account page, and blocks.

use infodesk_rules::account::Block;

use crate::{
    harness::{BackOffice, Browser, Desk},
    people::{ALVA, DAVID, FARID, OPERATOR, SECURITY, Visitor},
};

#[test]
fn journey_block() {
    let desk = Desk::practice();
    desk.sign_in(SECURITY);
    let back_office = BackOffice::behind(&desk);
    let block = || back_office.account(FARID.username).account.standing.block;
    let mut browser = Browser::beside(&desk);
    browser
        .open("/account")
        .sign_in(&FARID, "Authenticator")
        .sees("AL3");

    desk.sees("Find an account");
    desk.screenshot("accounts-empty");
    open_account(&desk, &FARID);
    desk.screenshot("account");
    desk.toggle_outage("Directory");
    desk.press("F4");
    desk.click("Suspected incident");
    desk.fill("Note", "Signed in from two countries");
    desk.screenshot("block");
    desk.click("Block account");
    desk.sees("Security block");
    desk.sees("The server keeps trying");
    desk.screenshot("account-blocked");
    assert_eq!(block(), Some(Block::Security));
    browser.open("/account").sees("Practice sign-in");

    desk.toggle_outage("Directory");
    desk.no_longer_sees("Pending");
    desk.press("F4");
    desk.click("why the account was blocked");
    desk.click("what to do now");
    desk.fill("Note", "Spoke by phone");
    desk.click("Lift block");
    desk.sees("Tell the user all three things");
    desk.screenshot("lift");
    desk.click("how to avoid it next time");
    desk.click("Lift block");
    desk.no_longer_sees("Security block");
    assert_eq!(block(), None);
}

#[test]
fn a_block_from_the_portal_is_lifted_at_the_desk() {
    let desk = Desk::practice();
    desk.sign_in(OPERATOR);
    let mut browser = Browser::beside(&desk);
    browser.open("/account").sign_in(&DAVID, "Password only");
    browser.open("/account/block").submit("Block now", &[]);

    desk.show_digital_id(DAVID.name);
    desk.sees("Blocked on request");
    desk.press("Alt+6");
    desk.tick(1);
    desk.fill("The visitor’s reason", "Found the laptop");
    desk.click("Save");
    desk.screenshot("lift-own");
    desk.press("Enter");
    desk.sees("The block is lifted");
    desk.press("Alt+1");
    desk.click("Issue and print");

    assert_eq!(browser.activate(&desk.printed_code(1), &DAVID), "AL2");
}

#[test]
#[ignore = "slow"]
fn the_account_page_cancels_a_code_and_blocks_multi_factor() {
    let desk = Desk::practice();
    desk.sign_in(OPERATOR);
    desk.show_digital_id(ALVA.name);
    desk.tick(1);
    desk.press("Enter");
    let key = desk.printed_code(1);

    desk.click("Accounts");
    open_account(&desk, &ALVA);
    desk.no_longer_sees(&key);
    desk.click("Cancel code");
    desk.press("Enter");
    desk.sees("No code is waiting");
    Browser::beside(&desk)
        .enter_key(&key, &ALVA)
        .sees("id=\"errors\"");

    desk.type_and_enter("test");
    desk.sees(FARID.name);
    desk.screenshot("accounts");
    desk.click(FARID.name);
    desk.click("Block multi-factor");
    desk.fill("Reason", "Phone stolen");
    desk.click("Block multi-factor");
    desk.sees("AL3 → AL2");
}

#[test]
#[ignore = "slow"]
fn a_refusal_is_told_though_its_form_was_closed_meanwhile() {
    let desk = Desk::practice();
    desk.sign_in(SECURITY);
    open_account(&desk, &FARID);
    desk.click("Block multi-factor");
    desk.value_of("Reason");

    desk.run("journey.control('Block multi-factor').click(); journey.control('Cancel').click()");

    let told = desk.text_of("[aria-live] strong");
    assert!(told.starts_with("“Block multi-factor"), "{told}");
    assert!(told.contains("was not confirmed"), "{told}");
    desk.screenshot("late-refusal");
}

fn open_account(desk: &Desk, visitor: &Visitor) {
    desk.type_and_enter(visitor.username);
    desk.click(visitor.name);
    desk.sees("Level history");
}
