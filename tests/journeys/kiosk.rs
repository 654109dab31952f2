//! The desk as IT locks it down.

use std::{fs, process::Command};

use serde_json::json;
use tempfile::NamedTempFile;

use crate::{
    harness::{BackOffice, Desk, Server, eventually},
    people::{ALVA, COLLEAGUE, DAVID, MAJA, OPERATOR},
    remote::send_letter,
};

const SIGN_IN: &str = "Who will you practise as?";

#[test]
#[ignore = "slow"]
fn journey_kiosk() {
    let server = Server::start();
    let (desk, config) = kiosk(&server, "printer = 'Print to File'");
    let sizes = desk.run("return [innerWidth, innerHeight, screen.width, screen.height]");
    assert_eq!(sizes, json!([1280, 720, 1280, 720]));

    let second = desk.start_another(&["--config", config.path().to_str().unwrap()]);
    assert!(String::from_utf8_lossy(&second.stderr).contains("already running"));

    desk.sign_in(OPERATOR);
    let menu = "new MouseEvent('contextmenu', { bubbles: true, cancelable: true })";
    let opens = desk.run(&format!(
        "return document.querySelector('input').dispatchEvent({menu})"
    ));
    assert_eq!(opens, false);
    desk.run(&format!("location.href = '{}'", server.url()));
    desk.press("F5");
    desk.press("Control+R");

    desk.show_digital_id(ALVA.name);
    desk.tick(1);
    desk.press("Enter");
    let key = desk.text_of(".printout .code");
    let pages = eventually(|| desk.printed_pages().filter(|pages| pages[0].contains(&key)));
    assert_eq!(pages.expect("no slip was printed").len(), 1);
    // No dialog was asked for, and the page is the one that the harness first saw.
    assert_eq!(desk.run("return journey.prints"), 0);

    desk.press("Enter");
    desk.show_digital_id(DAVID.name);
    desk.sees(DAVID.username);
    desk.press("Escape");
    desk.press("Control+L");
    desk.sees(SIGN_IN);
    desk.sign_in(COLLEAGUE);
    desk.no_longer_sees(DAVID.name);
    assert!(
        BackOffice::behind(&desk).account(DAVID.username).visits[0]
            .ending
            .is_some()
    );
}

#[test]
#[ignore = "slow"]
fn a_letter_is_one_page_without_the_identity_number() {
    let server = Server::start();
    let (desk, _config) = kiosk(&server, "printer = 'Print to File'");
    desk.sign_in(OPERATOR);

    send_letter(&desk, "RR000000001SE");

    let pages = eventually(|| desk.printed_pages()).expect("no letter was printed");
    assert_eq!(pages.len(), 1);
    assert!(pages[0].contains("981 99 Kiruna") && !pages[0].contains(&MAJA.number[2..8]));
}

#[test]
#[ignore = "slow"]
fn an_idle_kiosk_warns_and_then_locks() {
    let server = Server::start();
    let (desk, _config) = kiosk(&server, "lock_after_seconds = 30");
    desk.sign_in(OPERATOR);
    desk.scan(ALVA.number);
    desk.sees(ALVA.name);

    desk.sees("The desk locks soon");
    desk.sees(SIGN_IN);

    desk.no_longer_sees(ALVA.name);
}

#[test]
#[ignore = "slow"]
fn a_missing_printer_is_named_and_the_slip_stays() {
    let server = Server::start();
    let (desk, _config) = kiosk(&server, "printer = 'Gone'");
    desk.sign_in(OPERATOR);
    desk.show_digital_id(ALVA.name);
    desk.tick(1);
    desk.press("Enter");

    desk.sees("Nothing was printed");
    desk.sees("Gone: ");
    desk.sees("Print again");
}

#[test]
fn a_real_kiosk_refuses_to_be_steered() {
    let nothing_managed = NamedTempFile::new().unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_infodesk"))
        .args(["--kiosk", "--config"])
        .arg(nothing_managed.path())
        .env("TAURI_WEBVIEW_AUTOMATION", "true")
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .output()
        .unwrap();

    assert!(String::from_utf8_lossy(&output.stderr).contains("TAURI_WEBVIEW_AUTOMATION is set"));
}

fn kiosk(server: &Server, setting: &str) -> (Desk, NamedTempFile) {
    let config = NamedTempFile::new().unwrap();
    let text = format!("kiosk = true\nserver = '{}'\n{setting}", server.url());
    fs::write(&config, text).unwrap();
    let desk = Desk::open(&["--config", config.path().to_str().unwrap()], json!({}));
    (desk, config)
}
