//! The server's secret key, and the random tokens and keyed hashes made with it.

use std::{fs, path::Path};

use anyhow::{Context as _, ensure};
use aws_lc_rs::hmac;
use data_encoding::{BASE64URL_NOPAD, HEXLOWER};
use infodesk_rules::time::Moment;
use infodesk_store::write_private;

/// The least length of a key or a credential that a site chooses.
pub const SHORTEST_SECRET: usize = 32;

/// The key of all keyed hashes. Kept outside the database, so that a copy of the database alone
/// gives no way to test a guess.
pub struct SecretKey(hmac::Key);

impl SecretKey {
    /// A key from its text, which must be long enough.
    pub fn new(text: &str) -> anyhow::Result<Self> {
        let key = text.trim().as_bytes();
        ensure!(
            key.len() >= SHORTEST_SECRET,
            "the secret key has under {SHORTEST_SECRET} characters"
        );
        Ok(Self(hmac::Key::new(hmac::HMAC_SHA256, key)))
    }

    /// Reads the key from a file.
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let text = fs::read_to_string(path)
            .with_context(|| format!("cannot read the secret key {}", path.display()))?;
        Self::new(&text).with_context(|| path.display().to_string())
    }

    /// Reads the key from a file, which is first made if it is missing.
    pub fn read_or_create(path: &Path) -> anyhow::Result<Self> {
        if !path.exists() {
            write_private(path, random_token().as_bytes())?;
        }
        Self::read(path)
    }

    /// A keyed hash of the text. `purpose` keeps a hash made for one use from passing for another.
    pub fn hash(&self, purpose: &str, text: &str) -> String {
        HEXLOWER.encode(hmac::sign(&self.0, &message(purpose, text)).as_ref())
    }

    /// A token that vouches for `subject` until a deadline, so that nothing has to be stored.
    pub fn sign_token(&self, purpose: &str, subject: &str, until: Moment) -> String {
        let signed = format!("{subject}.{}", until.millis());
        format!("{signed}.{}", self.hash(purpose, &signed))
    }

    /// Whether this key made the token for this purpose, and it has not expired.
    pub fn has_signed(&self, purpose: &str, token: &SignedToken, now: Moment) -> bool {
        self.has_hashed(purpose, token.signed, token.signature) && !now.has_reached(token.until)
    }

    /// Whether `hash` is the keyed hash of the text. It compares in constant time.
    pub fn has_hashed(&self, purpose: &str, text: &str, hash: &str) -> bool {
        let Ok(tag) = HEXLOWER.decode(hash.as_bytes()) else {
            return false;
        };
        hmac::verify(&self.0, &message(purpose, text), &tag).is_ok()
    }
}

/// The parts of a token from [`SecretKey::sign_token`], not yet checked.
pub struct SignedToken<'a> {
    pub subject: &'a str,
    until: Moment,
    signed: &'a str,
    signature: &'a str,
}

impl<'a> SignedToken<'a> {
    /// Splits a token into its parts.
    pub fn parse(token: &'a str) -> Option<Self> {
        let (signed, signature) = token.rsplit_once('.')?;
        let (subject, until) = signed.rsplit_once('.')?;
        Some(Self {
            subject,
            until: Moment::from_millis(until.parse().ok()?),
            signed,
            signature,
        })
    }
}

/// 256 random bits, safe in an address or a cookie.
pub fn random_token() -> String {
    BASE64URL_NOPAD.encode(&rand::random::<[u8; 32]>())
}

/// A new id, which sorts after those made before it.
pub fn new_id() -> String {
    uuid::Uuid::now_v7().to_string()
}

fn message(purpose: &str, text: &str) -> Vec<u8> {
    [purpose.as_bytes(), b"\0", text.as_bytes()].concat()
}
