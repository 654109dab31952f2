//! Managing desks, and what the desk's program is made of.

use std::process::Command;

use crate::harness::Desk;

#[test]
#[ignore = "slow"]
fn a_supervisor_adds_a_desk_and_revokes_another() {
    let desk = Desk::practice();
    desk.sign_in("Signe Exempelgren");
    desk.click("Desks");
    desk.click("Add a desk");
    desk.fill("The desk’s name", "Library");
    desk.click("Get the enrolment token");
    assert_eq!(desk.text_of(".token").len(), 29);
    desk.screenshot("desk-token");
    desk.click("Close");

    desk.click_near("Revoke", "Desk 2");
    desk.click("Revoke the desk");
    desk.sees("Revoked");
    desk.sees("Token good until");
    desk.screenshot("desks");
}

#[test]
fn the_desk_neither_links_xmlsec_nor_needs_it_to_build() {
    let output =
        |command: &mut Command| String::from_utf8(command.output().unwrap().stdout).unwrap();
    let libraries = output(Command::new("ldd").arg(env!("CARGO_BIN_EXE_infodesk")));
    assert!(libraries.contains("libwebkit2gtk") && !libraries.contains("xmlsec"));

    let query = "tree --offline --workspace --edges no-dev --invert samael --prefix none";
    let tree = output(Command::new(env!("CARGO")).args(query.split(' ')));
    let users: Vec<_> = tree
        .lines()
        .filter_map(|line| line.split(' ').next())
        .collect();
    assert_eq!(users, ["samael", "infodesk-saml", "infodesk-server-bin"]);
}
