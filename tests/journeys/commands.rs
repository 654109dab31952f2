//! The commands that need no display.

use std::process::{Command, Output};

use serde_json::{Value, json};

fn infodesk(arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_infodesk"));
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command.args(arguments).output().unwrap()
}

fn lines(output: &Output) -> Vec<Value> {
    let lines = serde_json::Deserializer::from_slice(&output.stdout).into_iter();
    lines.map(Result::unwrap).collect()
}

#[test]
fn parse_prints_a_line_for_each_text() {
    let output = infodesk(&["parse", "20060811-2389", "-", "Alva Testlund"]);

    assert!(output.status.success());
    let lines = lines(&output);
    assert_eq!(
        lines[0],
        json!({ "kind": "number", "number": "200608112389" })
    );
    assert_eq!(lines[1]["kind"], "error");
    assert_eq!(lines[2], json!({ "kind": "name", "text": "Alva Testlund" }));
}

#[test]
fn scan_prints_null_for_a_picture_without_a_code_and_names_a_missing_file() {
    let icon = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/icons/icon.png");
    assert_eq!(
        lines(&infodesk(&["scan", icon]))[0].get("text"),
        Some(&Value::Null)
    );

    let output = infodesk(&["scan", "missing.png"]);
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(lines(&output)[0]["file"], "missing.png");
    assert!(lines(&output)[0]["error"].is_string());
}

#[test]
fn without_a_display_the_desk_says_so() {
    let output = infodesk(&["--practice"]);

    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("needs a display"));
}
