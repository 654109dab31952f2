//! SAML: answers and metadata that the tests sign with xmlsec's own tool, and a real provider.
#![cfg(all(test, target_os = "linux"))]

mod forge;

mod answers;
mod levels;
mod metadata;
