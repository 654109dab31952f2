//! The service's own keys, and other parties' certificates.

use std::{fs, path::Path};

use anyhow::{Context, ensure};
use data_encoding::BASE64;
use infodesk_connectors::sign_in::KeyFiles;
use openssl::{
    pkey::{Id, PKey, Private},
    x509::X509,
};
use samael::crypto::CertificateDer;

/// One of the service's RSA keys, with its certificate.
pub struct KeyPair {
    pub key: PKey<Private>,
    /// In base64, as metadata has it.
    pub certificate: String,
}

impl KeyPair {
    /// Reads both files, and checks that they belong together and that the key is strong enough.
    pub fn read(files: &KeyFiles) -> anyhow::Result<Self> {
        let (name, key_name) = (files.certificate.display(), files.key.display());
        let certificate = X509::from_pem(&read(&files.certificate)?)
            .ok()
            .with_context(|| format!("{name} holds no certificate in PEM form"))?;
        // Without a passphrase of ours, OpenSSL would ask for one at the terminal.
        let key = PKey::private_key_from_pem_passphrase(&read(&files.key)?, b"")
            .ok()
            .with_context(|| format!("{key_name} holds no unencrypted key in PEM form"))?;
        let is_its_key = certificate.public_key()?.public_eq(&key);
        ensure!(is_its_key, "{key_name} is not the key of {name}");
        ensure!(
            key.id() == Id::RSA && is_strong(&certificate),
            "{key_name} is not RSA of 2048 bits or more"
        );
        Ok(Self {
            key,
            certificate: BASE64.encode(&certificate.to_der()?),
        })
    }
}

/// Accepts a certificate if its key is strong enough. Its dates are ignored, since the metadata
/// vouches for the key (R2).
pub fn trusted(der: Vec<u8>) -> Option<CertificateDer> {
    is_strong(&X509::from_der(&der).ok()?).then(|| der.into())
}

/// Reads the certificates with strong keys from a PEM file, and fails if there is none.
pub fn read_trusted(path: &Path) -> anyhow::Result<Vec<CertificateDer>> {
    let certificates = X509::stack_from_pem(&read(path)?).unwrap_or_default();
    let keys: Vec<_> = (certificates.iter())
        .filter_map(|certificate| trusted(certificate.to_der().ok()?))
        .collect();
    ensure!(
        !keys.is_empty(),
        "{} holds no PEM certificate with a key as strong as RSA 2048",
        path.display()
    );
    Ok(keys)
}

fn is_strong(certificate: &X509) -> bool {
    certificate.public_key().is_ok_and(|key| match key.id() {
        Id::RSA => key.bits() >= 2048,
        Id::EC => key.bits() >= 256,
        _ => false,
    })
}

fn read(path: &Path) -> anyhow::Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}
