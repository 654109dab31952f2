//! With `INFODESK_AUDIT` set, the journeys use no mouse, and check each screen that they picture.

use std::{cell::RefCell, env, fs, thread};

use serde_json::json;

use super::driver::Driver;

const AXE: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/ui/node_modules/axe-core/axe.min.js"
);

/// Gathers findings, and fails the journey with all of them at its end.
#[derive(Default)]
pub struct Audit(RefCell<Vec<String>>);

pub fn is_wanted() -> bool {
    env::var_os("INFODESK_AUDIT").is_some()
}

impl Audit {
    pub fn with_axe(&self, driver: &Driver, screen: &str) {
        self.ask(driver, screen, "return audit.violations()");
    }

    pub fn width(&self, driver: &Driver, screen: &str) {
        self.ask(driver, screen, "return audit.overflows()");
    }

    fn ask(&self, driver: &Driver, screen: &str, question: &str) {
        let run = |script: &str| {
            let answer = driver.post("/execute/sync", json!({ "script": script, "args": [] }));
            answer.unwrap()
        };
        if run("return 'audit' in window") == false {
            run(&fs::read_to_string(AXE).expect("run `npm ci` in ui/"));
            run(include_str!("audit.js"));
        }
        let found: Vec<String> = serde_json::from_value(run(question)).unwrap();
        let named = found.iter().map(|finding| format!("{screen}: {finding}"));
        self.0.borrow_mut().extend(named);
    }
}

impl Drop for Audit {
    fn drop(&mut self) {
        let findings = self.0.get_mut().join("\n");
        if thread::panicking() {
            eprintln!("{findings}");
        } else {
            assert!(findings.is_empty(), "the audit found:\n{findings}");
        }
    }
}
