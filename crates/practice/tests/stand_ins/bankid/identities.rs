//! Client certificates in each form, written by OpenSSL as a site's own would be.

use std::{fs, process::Command};

use infodesk_connectors::{
    bankid::{Client, Settings, SetupError},
    tls::TlsError,
};
use infodesk_practice::certificates::Authority;

use super::Fixture;

const PASSWORD: &str = "lösen123";
const MODERN: &str = "pkcs12 -export -in in -passout env:PASSWORD";
const LEGACY: &str = "pkcs12 -export -legacy -in in -passout env:PASSWORD";
const ENCRYPTED_KEY: &str = "pkcs8 -topk8 -v2 aes-256-cbc -in in -passout env:PASSWORD";

/// Runs OpenSSL with `input` in a file named `in`, and returns what it prints.
fn openssl(arguments: &str, input: &[u8]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in"), input).unwrap();
    let output = Command::new("openssl")
        .args(arguments.split(' '))
        .env("PASSWORD", PASSWORD)
        .current_dir(&folder)
        .output()
        .expect("these tests need the openssl command");
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}

fn with_key(arguments: &str, pem: &[u8]) -> Vec<u8> {
    [openssl("x509 -in in", pem), openssl(arguments, pem)].concat()
}

fn self_signed_rsa(bits: u32) -> Vec<u8> {
    openssl(
        &format!("req -x509 -newkey rsa:{bits} -nodes -subj /CN=Test -keyout -"),
        b"",
    )
}

fn settings(fixture: &Fixture, identity: Vec<u8>, password: Option<&str>) -> Settings {
    Settings {
        identity,
        password: password.map(Into::into),
        ..fixture.stand_in.settings()
    }
}

#[tokio::test]
async fn every_form_of_client_certificate_is_told_by_its_content_and_works() {
    let fixture = Fixture::start().await;
    let Settings {
        identity: pem,
        root_pem,
        ..
    } = fixture.stand_in.settings();
    let windows = format!("\u{feff}{}", String::from_utf8_lossy(&pem)).replace('\n', "\r\n");
    let unpacked = "pkcs12 -in in -passin env:PASSWORD -passout env:PASSWORD";
    for (form, identity, password) in [
        ("PKCS#12 with AES", openssl(MODERN, &pem), Some(PASSWORD)),
        (
            "PKCS#12 with RC2 and 3DES",
            openssl(LEGACY, &pem),
            Some(PASSWORD),
        ),
        (
            "PKCS#12 with no password",
            openssl("pkcs12 -export -in in -passout pass:", &pem),
            None,
        ),
        (
            "encrypted PEM",
            with_key(ENCRYPTED_KEY, &pem),
            Some(PASSWORD),
        ),
        (
            "PEM unpacked from PKCS#12",
            openssl(unpacked, &openssl(MODERN, &pem)),
            Some(PASSWORD),
        ),
        (
            "PEM with a traditional key",
            with_key("pkey -traditional -in in", &pem),
            None,
        ),
        ("PEM with its root first", [&*root_pem, &pem].concat(), None),
        ("PEM from Notepad", windows.clone().into(), None),
        (
            "PEM in UTF-16",
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            None,
        ),
    ] {
        let settings = settings(&fixture, identity, password);
        assert_eq!(Client::new(settings.clone()).err(), None, "{form}");
        assert_eq!(
            fixture.verify_good_card(settings).await.err(),
            None,
            "{form}"
        );
    }
}

#[tokio::test]
async fn an_rsa_key_is_taken_at_2048_bits_and_refused_below() {
    let fixture = Fixture::start().await;
    let error = |identity| Client::new(settings(&fixture, identity, Some(PASSWORD))).err();
    let pem = self_signed_rsa(2048);
    for identity in [
        openssl(MODERN, &pem),
        openssl(LEGACY, &pem),
        with_key(ENCRYPTED_KEY, &pem),
    ] {
        assert_eq!(error(identity), None);
    }
    assert_eq!(
        error(self_signed_rsa(1024)),
        Some(TlsError::UnsupportedKey.into())
    );
}

#[tokio::test]
async fn each_fault_in_a_client_certificate_is_named() {
    let fixture = Fixture::start().await;
    let pem = fixture.stand_in.settings().identity;
    let (certificate, key) = (openssl("x509 -in in", &pem), openssl("pkey -in in", &pem));
    let other = Authority::new("Another root").unwrap().root_pem();
    let traditional = with_key(
        "pkey -traditional -aes256 -in in -passout env:PASSWORD",
        &pem,
    );
    let keyless = openssl(&format!("{MODERN} -nokeys"), &pem);
    for (identity, password, error) in [
        (vec![], None, TlsError::UnreadableIdentity),
        (vec![0; 2 << 20], None, TlsError::TooLarge),
        (
            openssl(MODERN, &pem)[..300].to_vec(),
            Some(PASSWORD),
            TlsError::UnreadableIdentity,
        ),
        (openssl(MODERN, &pem), None, TlsError::PasswordNeeded),
        (
            openssl(MODERN, &pem),
            Some("wrong"),
            TlsError::WrongPassword,
        ),
        (
            openssl(LEGACY, &pem),
            Some("wrong"),
            TlsError::WrongPassword,
        ),
        (
            with_key(ENCRYPTED_KEY, &pem),
            None,
            TlsError::PasswordNeeded,
        ),
        (
            with_key(ENCRYPTED_KEY, &pem),
            Some("wrong"),
            TlsError::WrongPassword,
        ),
        (traditional, Some(PASSWORD), TlsError::UnsupportedEncryption),
        (keyless, Some(PASSWORD), TlsError::NoKey),
        (certificate, None, TlsError::NoKey),
        (
            [other.as_bytes(), &key].concat(),
            None,
            TlsError::KeyMismatch,
        ),
        (key, None, TlsError::NoCertificate),
    ] {
        let found = Client::new(settings(&fixture, identity, password)).err();
        assert_eq!(found, Some(SetupError::Tls(error)));
    }
}

#[tokio::test]
async fn a_missing_or_damaged_root_is_named() {
    let fixture = Fixture::start().await;
    let damaged = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n";
    for (root, error) in [("", TlsError::NoRoot), (damaged, TlsError::DamagedRoot)] {
        let settings = Settings {
            root_pem: root.into(),
            ..fixture.stand_in.settings()
        };
        assert_eq!(Client::new(settings).err(), Some(error.into()));
    }
}
