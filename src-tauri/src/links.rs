//! Opens links in the system's browser.

use infodesk_api::ErrorCode;
use infodesk_rules::transport::is_secure;
use tauri::Url;

use crate::error::{CommandError, CommandResult, ShellErrorCode};

/// Opens the address, if it is https or on this machine.
pub fn open_in_browser(address: &str) -> CommandResult<()> {
    let url = web_address(address).ok_or(ShellErrorCode::LinkRefused)?;
    open::that_detached(url.as_str()).map_err(|error| {
        // The error can quote the address, which may hold a meeting's password.
        CommandError::logged(ErrorCode::BrowserFailed, error.kind())
    })
}

/// Any other scheme could start a program. Plain HTTP is allowed for the practice portal.
fn web_address(address: &str) -> Option<Url> {
    Url::parse(address).ok().filter(is_secure)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_https_and_the_practice_portal_count_as_links() {
        for link in ["https://meet.example/1", "http://127.0.0.1:8080/activate"] {
            assert!(web_address(link).is_some(), "{link}");
        }
        for other in ["http://meet.example", "file:///tmp/a", "zoommtg://a", "-a"] {
            assert_eq!(web_address(other), None);
        }
    }
}
