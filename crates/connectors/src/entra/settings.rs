//! The settings for Entra ID, and what can be wrong with them.

use secrecy::SecretString;
use url::Url;

use crate::tls::TlsError;

/// The tenant, and the application that Infodesk signs in as.
#[derive(Clone)]
pub struct Settings {
    pub tenant: String,
    pub client_id: String,
    pub client_secret: SecretString,
    /// A user's principal name is the username, `@` and this.
    pub upn_suffix: String,
    /// A number that reaches no one. As a user's mobile, it is the dummy factor (B3).
    pub dummy_phone: String,
    pub login_url: Url,
    pub graph_url: Url,
    /// The root certificates to trust. `None` trusts the system's roots.
    pub root_pem: Option<Vec<u8>>,
}

/// Why the settings for Entra ID cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum SetupError {
    #[error("the addresses must begin with https://")]
    NotHttps,
    #[error("the dummy phone is written as +46 701740605: the country code, a space and digits")]
    DummyPhone,
    #[error(transparent)]
    Tls(#[from] TlsError),
    #[error("HTTP cannot be set up: {0}")]
    Http(String),
}
