//! Mutual TLS that trusts nothing but the configured roots.

mod identity;

use std::{error::Error, io, sync::Arc};

use rustls::{
    ClientConfig, RootCertStore,
    crypto::{CryptoProvider, aws_lc_rs},
    pki_types::{CertificateDer, pem::PemObject},
    sign::SingleCertAndKey,
};
use secrecy::SecretString;

const MAX_FILE_BYTES: usize = 1 << 20;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum TlsError {
    #[error("a certificate file is larger than 1 MiB")]
    TooLarge,
    #[error("the root file holds no certificate in PEM form")]
    NoRoot,
    #[error("the root certificate is damaged")]
    DamagedRoot,
    #[error("the client certificate file is neither PKCS#12 nor PEM, or it is damaged")]
    UnreadableIdentity,
    #[error("the client certificate file needs a password")]
    PasswordNeeded,
    #[error("the password of the client certificate file is wrong")]
    WrongPassword,
    #[error("the client certificate file's encryption is not supported; export it with AES-256")]
    UnsupportedEncryption,
    #[error("the client certificate file holds no certificate")]
    NoCertificate,
    #[error("the client certificate file holds no private key")]
    NoKey,
    #[error("the client's key is not RSA of 2048 to 4096 bits, ECDSA P-256 or P-384, or Ed25519")]
    UnsupportedKey,
    #[error("the client's key belongs to none of the certificates in its file")]
    KeyMismatch,
    #[error("TLS cannot be set up: {0}")]
    Library(String),
}

/// The cryptography behind every TLS connection.
pub fn provider() -> Arc<CryptoProvider> {
    Arc::new(aws_lc_rs::default_provider())
}

/// TLS 1.2 and 1.3. The identity is PKCS#12, or PEM with a plain or encrypted key.
pub fn mutual_config(
    root_pem: &[u8],
    identity: &[u8],
    password: Option<&SecretString>,
) -> Result<ClientConfig, TlsError> {
    if root_pem.len().max(identity.len()) > MAX_FILE_BYTES {
        return Err(TlsError::TooLarge);
    }
    let roots = roots(root_pem)?;
    let provider = provider();
    let identity = identity::read(identity, password, &provider)?;
    Ok(ClientConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .map_err(|error| TlsError::Library(error.to_string()))?
        .with_root_certificates(roots)
        .with_client_cert_resolver(Arc::new(SingleCertAndKey::from(identity))))
}

/// The TLS failure behind an error, if there is one.
pub(crate) fn failure<'a>(error: &'a (dyn Error + 'static)) -> Option<&'a rustls::Error> {
    // An I/O error leaves the error that it wraps out of the chain of sources.
    let cause: Option<&(dyn Error + 'static)> = match error.downcast_ref::<io::Error>() {
        Some(error) => error.get_ref().map(|inner| inner as _),
        None => error.source(),
    };
    error.downcast_ref().or_else(|| failure(cause?))
}

fn roots(pem: &[u8]) -> Result<RootCertStore, TlsError> {
    let mut roots = RootCertStore::empty();
    for certificate in CertificateDer::pem_slice_iter(pem_text(pem).as_bytes()) {
        let certificate = certificate.map_err(|_| TlsError::DamagedRoot)?;
        roots.add(certificate).map_err(|_| TlsError::DamagedRoot)?;
    }
    if roots.is_empty() {
        return Err(TlsError::NoRoot);
    }
    Ok(roots)
}

/// PEM is ASCII. Keeping only that undoes byte-order marks, UTF-16 and indentation.
fn pem_text(file: &[u8]) -> String {
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let text: String = file
        .iter()
        .copied()
        .filter(is_text)
        .map(char::from)
        .collect();
    let lines = text.split(['\r', '\n']).map(str::trim);
    let lines: Vec<&str> = lines.filter(|line| !line.is_empty()).collect();
    lines.join("\n") + "\n"
}
