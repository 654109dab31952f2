//! Scanners and the camera, and their settings.

use std::io::Write;

use serde_json::json;
use serialport::{SerialPort, TTYPort};

use crate::{
    harness::{BackOffice, Desk},
    people::{ALVA, OPERATOR},
};

#[test]
#[ignore = "slow"]
fn a_scan_ticks_and_confirms_nothing_wherever_the_focus_is() {
    let desk = Desk::practice();
    desk.sign_in(OPERATOR);
    desk.show_digital_id(ALVA.name);
    desk.sees("Make the checks");

    desk.run("document.querySelector('[type=checkbox]').focus()");
    desk.scan("www.example.org and some spaces");
    desk.sees("This is a web address");
    desk.sees("Make the checks");

    desk.tick(1);
    desk.no_longer_sees("Make the checks");
    desk.run("document.querySelector('[aria-keyshortcuts=Enter]').focus()");
    desk.scan("20060811-2380");
    desk.sees("The check digit does not agree");
    assert_eq!(
        BackOffice::behind(&desk).account(ALVA.username).open_codes,
        []
    );
}

#[test]
#[ignore = "slow"]
fn a_key_goes_to_what_had_the_focus_though_the_window_is_busy() {
    let desk = Desk::practice();
    desk.sign_in(OPERATOR);
    desk.show_digital_id(ALVA.name);
    desk.tick(1);
    desk.no_longer_sees("Make the checks");

    desk.run(
        "journey.control('Accounts').focus();
         const stall = () => { for (const end = Date.now() + 600; Date.now() < end; ); };
         addEventListener('keyup', () => setTimeout(stall, 15), { once: true });",
    );
    desk.press_enter_and_type(ALVA.username);
    desk.press("Enter");

    desk.click(ALVA.name);
    desk.sees("Under way");
    assert_eq!(
        BackOffice::behind(&desk).account(ALVA.username).open_codes,
        []
    );
}

#[test]
#[ignore = "slow"]
fn without_a_camera_the_desk_says_so_and_a_serial_scanner_still_works() {
    let (mut scanner, port) = TTYPort::pair().unwrap();
    let path = port.name().unwrap();
    drop(port);
    let desk = Desk::open(
        &["--practice", "--no-history"],
        json!({ "camera": "unplugged" }),
    );
    desk.sign_in(OPERATOR);
    desk.sees("No camera found");
    desk.screenshot("no-camera");

    desk.click("Settings");
    desk.click("Add");
    desk.fill("Port", &path);
    desk.click("Add");
    desk.click("The practice camera");
    desk.sees_light("Scanner", "Connected");
    write!(scanner, "{}\r\n", ALVA.number).unwrap();
    desk.sees("Identity number · Serial scanner");
    desk.screenshot("settings");
    let saved = desk.saved_settings();
    assert_eq!(
        saved["serial_scanners"],
        json!([{ "path": path, "baud": 9600 }])
    );
    assert_eq!(saved["camera"], json!(null));

    desk.click("Accounts");
    let passport = BackOffice::behind(&desk).document("alva-passport");
    write!(scanner, "{}\r", passport.mrz.unwrap().replace('\n', "\r")).unwrap();
    desk.sees("Swedish passport");
    desk.sees(ALVA.username);
}
