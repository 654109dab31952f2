//! What the server asks of the directory, the factor store and mail.
//!
//! Every change can be repeated without harm, and returns only once it has been confirmed.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use async_trait::async_trait;
use infodesk_rules::{assurance::Level, factor::Factor, name::FullName};
use jiff::SignedDuration;
use secrecy::SecretString;

/// The text goes to traces, so it holds no secret and no personal data.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum ServiceError {
    #[error("the directory failed: {0}")]
    Directory(String),
    #[error("the directory refused the password")]
    PasswordRefused,
    #[error("one more wrong password would bring the account too near a lockout")]
    NearLockout,
    #[error("the factor store failed: {0}")]
    FactorStore(String),
    #[error("mail failed: {0}")]
    Mail(String),
    #[error("the mail's address is faulty or unknown, so trying again is no use")]
    Undeliverable,
}

pub type ServiceResult<T = ()> = Result<T, ServiceError>;

#[async_trait]
pub trait Directory: Send + Sync {
    /// Those of the names that anything in the directory has, whoever made it (B5).
    async fn taken(&self, usernames: &[String]) -> ServiceResult<HashSet<String>>;
    /// Disabled, and in no level's group. It fails if the name belongs to something else.
    async fn create_account(&self, account: &NewAccount) -> ServiceResult;
    /// `None` clears the name and the photo.
    async fn set_name(&self, username: &str, name: Option<&FullName>) -> ServiceResult;
    /// Puts the account in its level's group and no other (L8).
    async fn set_level(&self, username: &str, level: Option<Level>) -> ServiceResult;
    async fn set_enabled(&self, username: &str, enabled: bool) -> ServiceResult;
    async fn set_password(&self, username: &str, password: &SecretString) -> ServiceResult;
    /// Ends a lockout, and forgets the wrong passwords that lead to one.
    async fn unlock(&self, username: &str) -> ServiceResult;
    /// Must never lock the account (A6): rather fail.
    async fn has_password(&self, username: &str, password: &SecretString) -> ServiceResult<bool>;
    async fn photo(&self, username: &str) -> ServiceResult<Option<Photo>>;
    /// Every account, and anything else in a level's group, by username in lower case.
    async fn survey(&self) -> ServiceResult<BTreeMap<String, Holding>>;
}

/// What the directory gives an account.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Holding {
    pub enabled: bool,
    /// The levels whose groups it is in.
    pub levels: BTreeSet<Level>,
}

#[derive(Debug, Clone)]
pub struct NewAccount {
    /// Kept in the entry, so that a repeated call knows its own work from someone else's account.
    pub id: String,
    pub username: String,
    /// None for someone whose identity is protected.
    pub name: Option<FullName>,
}

#[derive(Debug, Clone)]
pub struct Photo {
    pub media_type: &'static str,
    pub bytes: Vec<u8>,
}

#[async_trait]
pub trait FactorStore: Send + Sync {
    /// The dummy is listed too, with its own kind.
    async fn factors(&self, username: &str) -> ServiceResult<Vec<Factor>>;
    /// One that is already gone is no error. The dummy is not removed this way.
    async fn remove_factor(&self, username: &str, factor_id: &str) -> ServiceResult;
    /// Removes every factor but the dummy, and any recovery pass.
    async fn remove_factors(&self, username: &str) -> ServiceResult;
    async fn set_dummy(&self, username: &str, present: bool) -> ServiceResult;
    /// A new pass replaces the old.
    async fn issue_recovery_pass(
        &self,
        username: &str,
        lifetime: SignedDuration,
    ) -> ServiceResult<SecretString>;
    async fn revoke_sign_ins(&self, username: &str) -> ServiceResult;
}

#[async_trait]
pub trait Mailer: Send + Sync {
    async fn send(&self, mail: Mail) -> ServiceResult;
}

#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct Mail {
    pub to: String,
    pub subject: String,
    /// Plain text.
    pub body: String,
}
