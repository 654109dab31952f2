//! Takes the place of a service that the config file leaves out. Every call fails, so that its
//! effects wait in the outbox and nothing is reported as done.

use std::collections::{BTreeMap, HashSet};

use async_trait::async_trait;
use infodesk_connectors::service::{
    Directory, FactorStore, Holding, Mail, Mailer, NewAccount, Photo, ServiceError, ServiceResult,
};
use infodesk_rules::{assurance::Level, factor::Factor, name::FullName};
use jiff::SignedDuration;
use secrecy::SecretString;

/// A directory, factor store and mailer that fails every call.
pub struct Unconfigured;

#[async_trait]
impl Directory for Unconfigured {
    async fn taken(&self, _: &[String]) -> ServiceResult<HashSet<String>> {
        no_directory()
    }

    async fn set_name(&self, _: &str, _: Option<&FullName>) -> ServiceResult {
        no_directory()
    }

    async fn create_account(&self, _: &NewAccount) -> ServiceResult {
        no_directory()
    }

    async fn set_level(&self, _: &str, _: Option<Level>) -> ServiceResult {
        no_directory()
    }

    async fn set_enabled(&self, _: &str, _: bool) -> ServiceResult {
        no_directory()
    }

    async fn set_password(&self, _: &str, _: &SecretString) -> ServiceResult {
        no_directory()
    }

    async fn unlock(&self, _: &str) -> ServiceResult {
        no_directory()
    }

    async fn survey(&self) -> ServiceResult<BTreeMap<String, Holding>> {
        no_directory()
    }

    async fn has_password(&self, _: &str, _: &SecretString) -> ServiceResult<bool> {
        no_directory()
    }

    async fn photo(&self, _: &str) -> ServiceResult<Option<Photo>> {
        no_directory()
    }
}

#[async_trait]
impl FactorStore for Unconfigured {
    async fn factors(&self, _: &str) -> ServiceResult<Vec<Factor>> {
        no_factor_store()
    }

    async fn remove_factor(&self, _: &str, _: &str) -> ServiceResult {
        no_factor_store()
    }

    async fn remove_factors(&self, _: &str) -> ServiceResult {
        no_factor_store()
    }

    async fn set_dummy(&self, _: &str, _: bool) -> ServiceResult {
        no_factor_store()
    }

    async fn issue_recovery_pass(&self, _: &str, _: SignedDuration) -> ServiceResult<SecretString> {
        no_factor_store()
    }

    async fn revoke_sign_ins(&self, _: &str) -> ServiceResult {
        no_factor_store()
    }
}

#[async_trait]
impl Mailer for Unconfigured {
    async fn send(&self, _: Mail) -> ServiceResult {
        Err(ServiceError::Mail(missing("mail")))
    }
}

fn no_directory<T>() -> ServiceResult<T> {
    Err(ServiceError::Directory(missing("active_directory")))
}

fn no_factor_store<T>() -> ServiceResult<T> {
    Err(ServiceError::FactorStore(missing("entra")))
}

fn missing(section: &str) -> String {
    format!("the config file has no [{section}]")
}
