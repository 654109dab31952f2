//! SAML: answers and metadata that the tests sign with xmlsec's own tool, and a real provider.
#![cfg(all(test, target_os = "linux"))]

#[path = "../../../server/tests/api/browser.rs"]
#[expect(dead_code, reason = "it is shared with the server's tests")]
mod browser;
mod forge;

mod against_simplesamlphp;
mod answers;
mod levels;
mod metadata;
