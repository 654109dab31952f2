//! Reading a client's certificate and key, in whichever form they were delivered.

use p12_keystore::{Pkcs12Archive, error::Error as Pkcs12Error};
use pkcs8::{Document, EncryptedPrivateKeyInfoRef};
use rustls::{
    crypto::CryptoProvider,
    pki_types::{CertificateDer, PrivateKeyDer, PrivatePkcs8KeyDer, pem, pem::PemObject},
    sign::CertifiedKey,
};
use secrecy::{ExposeSecret, SecretString};

use super::{encoding::pem_text, error::TlsError};

const ENCRYPTED_BEGIN: &str = "-----BEGIN ENCRYPTED PRIVATE KEY-----";
const ENCRYPTED_END: &str = "-----END ENCRYPTED PRIVATE KEY-----";
/// The header of OpenSSL's traditional key encryption, which rests on MD5.
const TRADITIONAL_ENCRYPTION: &str = "Proc-Type: 4,ENCRYPTED";

type Parts = (Vec<CertificateDer<'static>>, PrivateKeyDer<'static>);

pub(super) fn read(
    file: &[u8],
    password: Option<&SecretString>,
    provider: &CryptoProvider,
) -> Result<CertifiedKey, TlsError> {
    let password = password.map(ExposeSecret::expose_secret);
    let text = pem_text(file);
    let (mut chain, key) = if text.contains("-----BEGIN ") {
        from_pem(&text, password)?
    } else {
        from_pkcs12(file, password)?
    };
    if chain.is_empty() {
        return Err(TlsError::NoCertificate);
    }
    let key = provider.key_provider.load_private_key(key);
    let key = key.map_err(|_| TlsError::UnsupportedKey)?;
    // Files list a chain in any order, but TLS wants the key's own certificate first.
    let is_own = |certificate: &CertificateDer<'static>| {
        let pair = CertifiedKey::new(vec![certificate.clone()], key.clone());
        pair.keys_match().is_ok()
    };
    let own = chain.iter().position(is_own).ok_or(TlsError::KeyMismatch)?;
    chain.swap(0, own);
    Ok(CertifiedKey::new(chain, key))
}

fn from_pkcs12(file: &[u8], password: Option<&str>) -> Result<Parts, TlsError> {
    let explain = |error| match error {
        Pkcs12Error::MacError(_) if password.is_none() => TlsError::PasswordNeeded,
        Pkcs12Error::MacError(_) => TlsError::WrongPassword,
        Pkcs12Error::UnsupportedEncryptionScheme | Pkcs12Error::UnsupportedMacAlgorithm => {
            TlsError::UnsupportedEncryption
        }
        _ => TlsError::UnreadableIdentity,
    };
    let archive = Pkcs12Archive::from_pkcs12(file, password.unwrap_or("")).map_err(explain)?;
    let key = archive.keys.first().ok_or(TlsError::NoKey)?;
    let bags = archive.certs.iter();
    let chain = bags.map(|bag| bag.cert.as_der().to_vec().into()).collect();
    Ok((chain, pkcs8_key(key.key.as_der())))
}

fn from_pem(text: &str, password: Option<&str>) -> Result<Parts, TlsError> {
    if text.contains(TRADITIONAL_ENCRYPTION) {
        return Err(TlsError::UnsupportedEncryption);
    }
    let chain = CertificateDer::pem_slice_iter(text.as_bytes())
        .collect::<Result<_, _>>()
        .map_err(|_| TlsError::UnreadableIdentity)?;
    let key = match text.find(ENCRYPTED_BEGIN) {
        Some(start) => decrypt(&text[start..], password.ok_or(TlsError::PasswordNeeded)?)?,
        None => PrivateKeyDer::from_pem_slice(text.as_bytes()).map_err(|error| match error {
            pem::Error::NoItemsFound => TlsError::NoKey,
            _ => TlsError::UnreadableIdentity,
        })?,
    };
    Ok((chain, key))
}

fn decrypt(text: &str, password: &str) -> Result<PrivateKeyDer<'static>, TlsError> {
    let section = text.split_inclusive(ENCRYPTED_END).next().unwrap_or(text);
    let (_, document) = Document::from_pem(section).map_err(|_| TlsError::UnreadableIdentity)?;
    let encrypted = EncryptedPrivateKeyInfoRef::try_from(document.as_bytes())
        .ok()
        .filter(|key| key.encryption_algorithm.pbes2().is_some())
        .ok_or(TlsError::UnsupportedEncryption)?;
    let key = encrypted.decrypt(password);
    Ok(pkcs8_key(
        key.map_err(|_| TlsError::WrongPassword)?.as_bytes(),
    ))
}

fn pkcs8_key(der: &[u8]) -> PrivateKeyDer<'static> {
    PrivatePkcs8KeyDer::from(der.to_vec()).into()
}
