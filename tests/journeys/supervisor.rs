//! A supervisor's round: the log, the reviews, the figures and the staff.

use std::fs;

use infodesk_rules::account::Block;

use crate::{
    harness::{BackOffice, Browser, Desk, Server},
    people::{ALVA, OPERATOR, SUPERVISOR},
};

const TODAYS_VISIT: &str = "Olivia Övningsson gave Alva Testlund an activation key";

#[test]
#[ignore = "slow"]
fn journey_supervisor() {
    let server = Server::with_history();
    let desk = Desk::connected_to(&server.url());
    desk.sign_in(OPERATOR);
    desk.show_digital_id(ALVA.name);
    desk.tick(1);
    desk.press("Enter");
    let key = desk.printed_code(1);
    assert!(!desk.text_of("nav").contains("Log"));
    desk.sign_out();
    desk.sign_in(SUPERVISOR);

    reads_and_undoes_todays_visit(&desk);
    Browser::beside(&desk)
        .enter_key(&key, &ALVA)
        .sees("id=\"errors\"");
    filters_and_exports(&desk);
    checks_the_chain(&desk);
    reviews(&desk);
    prints_a_report(&desk);
    records_training(&desk);
}

fn reads_and_undoes_todays_visit(desk: &Desk) {
    desk.sees(TODAYS_VISIT);
    desk.sees("Visits today");
    desk.screenshot("log");
    desk.click(TODAYS_VISIT);
    desk.sees("The face matches the photo");
    desk.sees(ALVA.number);
    desk.screenshot("timeline");
    desk.press("F8");
    desk.sees("The code has not been used");
    desk.fill("Comment", "Given to the wrong person");
    desk.click("Cancel the code");
    desk.sees("Visit undone");
    desk.press("Escape");
    desk.sees("Undone");
}

fn filters_and_exports(desk: &Desk) {
    desk.press("F2");
    desk.fill("From", "2020-13-45");
    desk.click("Refused");
    desk.click("ID document");
    desk.click("Show");
    desk.text_of("[name=from][aria-invalid=true]");
    desk.fill("From", "2020-01-01");
    desk.screenshot("filter");
    desk.click("Show");
    desk.sees("Outcome: Refused");
    desk.sees("refused Saga Modellqvist an activation key");
    desk.screenshot("log-filtered");
    let shown = desk.run("return document.querySelectorAll('main [data-choice]').length");

    desk.press("F4");
    desk.screenshot("export");
    desk.click("Save the file");
    desk.sees("Saved as");
    let mut saved = fs::read_dir(desk.home().join("Downloads")).unwrap();
    let csv = fs::read_to_string(saved.next().unwrap().unwrap().path()).unwrap();
    assert_eq!(csv.lines().count() - 1, shown);
    assert!(
        csv.contains("\"Olivia Övningsson\";\"oliov11\";\"Saga Modellqvist\";\"20010914-2380\"")
    );

    desk.click("Other events");
    desk.sees("Log exported");
    desk.screenshot("log-events");
    desk.type_and_enter(ALVA.username);
    desk.no_longer_sees("Log exported");
    desk.sees("Visit viewed in the log: Alva Testlund");
}

fn checks_the_chain(desk: &Desk) {
    desk.click("Chain is whole");
    let before = desk.text_of("dialog dl div:nth-child(3)");
    desk.click("Check now");
    desk.no_longer_sees(&before);
    assert!(desk.text_of("dialog").contains("Chain is whole"));
    desk.screenshot("chain");
    desk.press("Escape");
}

fn reviews(desk: &Desk) {
    desk.press("Control+2");
    desk.sees("The photo page has been opened and glued");
    desk.screenshot("review");
    desk.click_near("Sign off", "Suspected forgery");
    desk.fill("Comment", "Reported to the police");
    desk.click("Sign off");
    desk.no_longer_sees("Suspected forgery");

    desk.click_near("Open the visit", "This was not me");
    desk.sees("Account activated");
    desk.screenshot("timeline-flagged");
    desk.press("F8");
    desk.fill("Comment", "The owner was abroad");
    desk.screenshot("undo");
    desk.click("Block the account");
    desk.sees("Visit undone");
    let standing = BackOffice::behind(desk).account("brisk86").account.standing;
    assert_eq!(standing.block, Some(Block::Security));
    desk.press("Escape");
    desk.click("Signed off");
    desk.sees("Reported to the police");
    desk.sees("The owner was abroad");
    desk.screenshot("review-done");
}

fn prints_a_report(desk: &Desk) {
    desk.click("Overview");
    desk.sees("Time per visit");
    desk.screenshot("overview");
    desk.click("A year");
    desk.click_near("Table", "Visits by hour");
    desk.sees("21:00–21:59");
    desk.screenshot("overview-year");
    desk.click("4 weeks");
    desk.press("F4");
    desk.sees("Flagged for review");
    desk.screenshot("report");
    desk.click("Print");
    desk.has_printed(2);
    assert!(desk.text_of(".printout").contains("Reported to the police"));
}

fn records_training(desk: &Desk) {
    desk.click("Staff");
    desk.click("Change Tim Provlund");
    desk.click("Trained in documents");
    desk.fill("Trained in documents: last day", "2070-06-30");
    desk.fill("Reason", "Took the course");
    desk.screenshot("powers");
    desk.click("Save");
    desk.sees("Trained until 2070-06-30");
    desk.screenshot("staff");

    desk.type_and_enter("davex24");
    desk.click("David Exempelsson");
    desk.click("Operator");
    desk.click("Student");
    desk.fill("Reason", "Helps out in August");
    desk.click("Save");
    desk.no_longer_sees("Results for");
    desk.sees("davex24");
}
