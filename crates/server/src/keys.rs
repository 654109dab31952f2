//! The server's secret key, and the random tokens and keyed hashes made with it.

use std::{fs, io::Write, path::Path};

use anyhow::{Context, ensure};
use aws_lc_rs::hmac;
use data_encoding::{BASE64URL_NOPAD, HEXLOWER};
use infodesk_rules::time::Moment;

/// The least length of a key or a credential that a site chooses.
pub const SHORTEST_SECRET: usize = 32;

/// Kept outside the database, so that a copy of the database alone gives no way to test a guess.
pub struct SecretKey(hmac::Key);

impl SecretKey {
    pub fn new(text: &str) -> anyhow::Result<Self> {
        let key = text.trim().as_bytes();
        ensure!(
            key.len() >= SHORTEST_SECRET,
            "the secret key has under {SHORTEST_SECRET} characters"
        );
        Ok(Self(hmac::Key::new(hmac::HMAC_SHA256, key)))
    }

    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let text = fs::read_to_string(path)
            .with_context(|| format!("cannot read the secret key {}", path.display()))?;
        Self::new(&text).with_context(|| path.display().to_string())
    }

    pub fn read_or_create(path: &Path) -> anyhow::Result<Self> {
        if !path.exists() {
            write_private(path, random_token().as_bytes())?;
        }
        Self::read(path)
    }

    /// `purpose` keeps a hash made for one use from passing for another.
    pub fn hash(&self, purpose: &str, text: &str) -> String {
        HEXLOWER.encode(hmac::sign(&self.0, &message(purpose, text)).as_ref())
    }

    /// A token that vouches for `subject` until a deadline, so that nothing has to be stored.
    pub fn seal(&self, purpose: &str, subject: &str, until: Moment) -> String {
        let sealed = format!("{subject}.{}", until.millis());
        format!("{sealed}.{}", self.hash(purpose, &sealed))
    }

    pub fn has_sealed(&self, purpose: &str, seal: &Seal, now: Moment) -> bool {
        self.has_hashed(purpose, seal.sealed, seal.signature) && !now.has_reached(seal.until)
    }

    /// Compares in constant time.
    pub fn has_hashed(&self, purpose: &str, text: &str, hash: &str) -> bool {
        let Ok(tag) = HEXLOWER.decode(hash.as_bytes()) else {
            return false;
        };
        hmac::verify(&self.0, &message(purpose, text), &tag).is_ok()
    }
}

/// The parts of a token from [`SecretKey::seal`], not yet checked.
pub struct Seal<'a> {
    pub subject: &'a str,
    until: Moment,
    sealed: &'a str,
    signature: &'a str,
}

impl<'a> Seal<'a> {
    pub fn parse(token: &'a str) -> Option<Self> {
        let (sealed, signature) = token.rsplit_once('.')?;
        let (subject, until) = sealed.rsplit_once('.')?;
        Some(Self {
            subject,
            until: Moment::from_millis(until.parse().ok()?),
            sealed,
            signature,
        })
    }
}

/// 256 random bits, safe in an address or a cookie.
pub fn random_token() -> String {
    BASE64URL_NOPAD.encode(&rand::random::<[u8; 32]>())
}

pub fn new_id() -> String {
    uuid::Uuid::now_v7().to_string()
}

/// Creates a file that only its owner can read. It never overwrites.
pub fn write_private(path: &Path, content: &[u8]) -> anyhow::Result<()> {
    let mut options = fs::OpenOptions::new();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options
        .open(path)
        .and_then(|mut file| file.write_all(content).and_then(|()| file.sync_all()))
        .with_context(|| format!("cannot write {}", path.display()))
}

fn message(purpose: &str, text: &str) -> Vec<u8> {
    [purpose.as_bytes(), b"\0", text.as_bytes()].concat()
}
