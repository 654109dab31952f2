//! When certificates run out.

use infodesk_rules::time::Moment;
use jiff::Timestamp;
use rustls::pki_types::{CertificateDer, pem::PemObject};
use secrecy::SecretString;
use x509_cert::{Certificate, der::Decode};

use super::{crypto::provider, encoding::pem_text, error::TlsError, identity};

/// The end of one certificate's validity.
pub struct Expiry {
    pub subject: String,
    pub at: Moment,
}

/// The expiry of each certificate in a PEM or PKCS#12 file.
pub fn expiries(file: &[u8], password: Option<&SecretString>) -> Result<Vec<Expiry>, TlsError> {
    let text = pem_text(file);
    let mut chain: Vec<_> = CertificateDer::pem_slice_iter(text.as_bytes())
        .flatten()
        .collect();
    if chain.is_empty() {
        chain = identity::read(file, password, &provider())?.cert;
    }
    let expiry = |der: &CertificateDer<'_>| {
        let certificate = Certificate::from_der(der).map_err(|_| TlsError::UnreadableIdentity)?;
        let content = certificate.tbs_certificate();
        let millis = content.validity().not_after.to_unix_duration().as_millis();
        Ok(Expiry {
            subject: content.subject().to_string(),
            at: Moment(Timestamp::from_millisecond(millis as i64).unwrap_or(Timestamp::MAX)),
        })
    };
    chain.iter().map(expiry).collect()
}
