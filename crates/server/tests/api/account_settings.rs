//! The config file's `[accounts]`.

use infodesk_testbed::{Installation, SQLITE};

#[test]
fn the_check_refuses_the_account_settings_that_would_stop_the_server() {
    let site = Installation::new().unwrap();
    site.files.write("short", &"x".repeat(31)).unwrap();
    site.files.write("long", &"x".repeat(32)).unwrap();
    let configure = |setting: &str| site.configure(&[SQLITE, "[accounts]", setting]).unwrap();

    for (setting, cause) in [
        (
            "student_username = '{given:5}{digits:2}'",
            "staff could have",
        ),
        ("import_credential.file = 'short'", "under 32 characters"),
        ("import_credential.file = 'missing'", "cannot read"),
    ] {
        configure(setting);
        let refusal = site.refusal(&["check"]).unwrap();
        assert!(refusal.contains(cause), "{refusal}");
    }
    configure("import_credential.file = 'long'");
    site.run(&["check"]).unwrap();
}
