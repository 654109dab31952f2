//! Where the directory is, and how Infodesk signs in to it.

use secrecy::SecretString;
use url::Url;

/// The domain controller, the service account, and the entries that Infodesk manages.
#[derive(Clone)]
pub struct Settings {
    /// One domain controller, so that a read sees the write before it.
    pub url: Url,
    /// The root certificates to trust. `None` trusts the system's roots.
    pub root_pem: Option<Vec<u8>>,
    pub username: String,
    pub password: SecretString,
    /// No entry outside this unit is ever changed.
    pub accounts: String,
    /// Where new entries go, if not straight in `accounts`.
    pub new_accounts: Option<String>,
    pub upn_suffix: Option<String>,
    /// The distinguished names of the groups for AL1, AL2 and AL3.
    pub groups: [String; 3],
}
