//! The machine that the desk runs on.

use std::{
    fs,
    process::{Command, Output},
};

use super::Desk;

impl Desk {
    /// Ends the desk as a power cut would.
    pub fn kill(mut self) {
        self.driver.kill_window();
    }

    /// Starts the desk once more for the same user, and waits for that one to end.
    pub fn start_another(&self, arguments: &[&str]) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_infodesk"));
        self.driver
            .beside(&mut command)
            .args(arguments)
            .output()
            .unwrap()
    }

    /// The text of each page that GTK's "Print to File" has written, if it is done.
    pub fn printed_pages(&self) -> Option<Vec<String>> {
        let file = self.home().join("output.pdf");
        fs::exists(&file).unwrap().then_some(())?;
        let read = Command::new("pdftotext").arg(file).arg("-").output();
        let text = String::from_utf8(read.expect("the journeys need poppler-utils").stdout).ok()?;
        let pages: Vec<_> = text.split_terminator('\x0c').map(str::to_owned).collect();
        (!pages.is_empty()).then_some(pages)
    }
}
