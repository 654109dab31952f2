//! For someone who cannot come to the desk.

use std::fs;

use infodesk_rules::time::{Clock, SystemClock};
use jiff::tz::TimeZone;

use crate::{
    harness::{Browser, Desk, Server},
    people::{MAJA, OPERATOR},
};

const LINK: &str = "https://meet.example/room-1";

#[test]
#[ignore = "slow"]
fn journey_video() {
    // At noon, so that the meeting is today whenever the test runs.
    let zone = TimeZone::get("Europe/Stockholm").unwrap();
    let noon = SystemClock.now().date_in(&zone).at(12, 0, 0, 0);
    let server = Server::starting_at(zone.to_timestamp(noon).unwrap());
    let desk = Desk::connected_to(&server.url());
    desk.sign_in(OPERATOR);

    desk.press("Control+2");
    desk.sees("No meetings on this day");
    desk.screenshot("video-empty");
    desk.press("F2");
    desk.type_and_enter("maja");
    desk.click(MAJA.name);
    desk.fill("Time", "11:00");
    desk.fill("Meeting link", LINK);
    desk.click("Book");
    desk.sees("That time has passed");
    desk.screenshot("booking");
    desk.fill("Time", "13:00");
    desk.click("Book");
    desk.click("Move");
    desk.fill("Time", "12.30");
    desk.click("Move");
    desk.sees("12:30");
    desk.screenshot("video");

    desk.click("Calendar file");
    desk.sees("Saved as");
    let mut saved = fs::read_dir(desk.home().join("Downloads")).unwrap();
    let calendar = fs::read_to_string(saved.next().unwrap().unwrap().path()).unwrap();
    assert!(calendar.contains(LINK), "{calendar}");

    desk.click("Start the check");
    desk.sees("The camera is off here");
    desk.sees_light("Camera", "Off");
    desk.screenshot("video-visit");
    desk.press("F2");
    desk.fill("Document number", "XA0000026");
    desk.fill("Valid until", "2049-05-24");
    desk.fill("Surname", "Exempelholm");
    desk.fill("Given names", "Maja");
    desk.fill("Identity number", MAJA.number);
    desk.click("Use this document");
    desk.sees("can be read on camera");
    desk.screenshot("video-checks");
    desk.tick(4);
    desk.press("Enter");

    let key = desk.printed_code(1);
    desk.sees("Hold the printout up to the camera");
    assert_eq!(Browser::beside(&desk).activate(&key, &MAJA), "AL1");
    desk.press("Control+2");
    desk.sees("Held");
}

#[test]
#[ignore = "slow"]
fn journey_letter() {
    let desk = Desk::practice();
    desk.sign_in(OPERATOR);
    let mut browser = Browser::beside(&desk);

    send_letter(&desk, "RR000000001SE");
    let returned = desk.printed_code(1);
    let address = desk.text_of(".printout address");
    assert!(
        address.starts_with(MAJA.name) && address.ends_with("981 99 Kiruna"),
        "{address}"
    );
    desk.click("Letters");
    desk.sees("RR000000001SE");
    desk.screenshot("letters");
    desk.click("Came back");
    desk.click("Cancel the key");
    desk.sees("No letters are on their way");
    browser.enter_key(&returned, &MAJA).sees("id=\"errors\"");

    send_letter(&desk, "RR000000002SE");
    let key = desk.printed_code(2);
    assert_eq!(browser.activate(&key, &MAJA), "AL2");
}

pub fn send_letter(desk: &Desk, tracking_number: &str) {
    desk.type_and_enter(MAJA.number);
    desk.sees("An exception for someone in another town");
    desk.press("F4");
    desk.fill("Why can the person not come", "Studies at a distance");
    desk.fill("Tracking number", tracking_number);
    desk.screenshot("letter-form");
    desk.click("Continue");
    desk.sees("What will happen");
    desk.screenshot("letter");
    desk.press("Enter");
}
