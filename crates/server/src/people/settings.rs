//! The config file's `[accounts]` and `[passwords]`.

use std::{num::NonZeroU16, path::PathBuf};

use anyhow::{Context, bail, ensure};
use infodesk_connectors::leaks::Leaks;
use infodesk_rules::{account::AccountKind, username::Pattern};
use secrecy::ExposeSecret;
use serde::Deserialize;
use url::Url;

use super::{People, import::Imports};
use crate::{
    config::{Config, Secret},
    keys::{SHORTEST_SECRET, SecretKey},
};

#[derive(Clone, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct AccountSettings {
    student_username: Pattern,
    employee_username: Pattern,
    affiliate_username: Pattern,
    student_wind_down_days: NonZeroU16,
    employee_wind_down_days: NonZeroU16,
    affiliate_wind_down_days: NonZeroU16,
    import_credential: Option<Secret>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PasswordSettings {
    leaked_file: Option<PathBuf>,
    leaked_range_url: Option<Url>,
}

impl AccountSettings {
    pub fn validate(&self) -> anyhow::Result<()> {
        let student = &self.student_username;
        ensure!(
            !student.overlaps(&self.employee_username)
                && !student.overlaps(&self.affiliate_username),
            "accounts.student_username must not give names that staff could have (B5)"
        );
        Ok(())
    }

    pub fn pattern(&self, kind: AccountKind) -> &Pattern {
        match kind {
            AccountKind::Student => &self.student_username,
            AccountKind::Employee => &self.employee_username,
            AccountKind::Affiliate => &self.affiliate_username,
        }
    }

    pub fn wind_down_days(&self, kind: AccountKind) -> i64 {
        let days = match kind {
            AccountKind::Student => self.student_wind_down_days,
            AccountKind::Employee => self.employee_wind_down_days,
            AccountKind::Affiliate => self.affiliate_wind_down_days,
        };
        days.get().into()
    }
}

impl Default for AccountSettings {
    fn default() -> Self {
        let pattern = |text: &str| text.parse().expect("a valid pattern");
        let days = |days| NonZeroU16::new(days).expect("not zero");
        Self {
            student_username: pattern("{given:3}{surname:2}{digits:3}"),
            employee_username: pattern("{given:3}{surname:2}{digits:2}"),
            affiliate_username: pattern("{given:3}{surname:2}{digits:2}"),
            student_wind_down_days: days(180),
            employee_wind_down_days: days(30),
            affiliate_wind_down_days: days(14),
            import_credential: None,
        }
    }
}

impl Config {
    pub fn people(&self, key: &SecretKey) -> anyhow::Result<People> {
        Ok(People {
            settings: self.accounts.clone(),
            imports: self.imports(key)?,
            leaks: self.leaks().context("passwords")?,
        })
    }

    pub fn imports(&self, key: &SecretKey) -> anyhow::Result<Imports> {
        let credential = (self.folder)
            .optional_secret(self.accounts.import_credential.as_ref())
            .context("accounts.import_credential")?;
        let credential = credential.as_ref().map(ExposeSecret::expose_secret);
        ensure!(
            credential.is_none_or(|credential| credential.len() >= SHORTEST_SECRET),
            "accounts.import_credential has under {SHORTEST_SECRET} characters"
        );
        Ok(Imports::new(key, credential))
    }

    pub fn leaks(&self) -> anyhow::Result<Option<Leaks>> {
        match (
            &self.passwords.leaked_file,
            &self.passwords.leaked_range_url,
        ) {
            (None, None) => Ok(None),
            (Some(path), None) => Ok(Some(Leaks::on_disk(&self.folder.path(path))?)),
            (None, Some(url)) => {
                ensure!(
                    infodesk_rules::transport::is_secure(url),
                    "leaked_range_url must begin with https://"
                );
                Ok(Some(Leaks::range_api(url.clone())?))
            }
            (Some(_), Some(_)) => bail!("give leaked_file or leaked_range_url, not both"),
        }
    }
}
