//! What a typed or scanned text is.

use infodesk_rules::{
    input::{self, Input},
    time::{Clock, SystemClock},
};
use jiff::tz::TimeZone;

/// `wedge`: whether a scanner typed it, perhaps in the wrong keyboard layout.
pub fn understand(text: &str, wedge: bool) -> Input {
    let today = SystemClock.now().date_in(&TimeZone::system());
    if wedge {
        input::understand_scanned(text, today)
    } else {
        input::understand(text, today)
    }
}

#[tauri::command]
pub fn understand_text(text: &str, wedge: bool) -> Input {
    understand(text, wedge)
}
