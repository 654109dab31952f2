//! The built-in store of second factors and recovery passes.

use std::{path::Path, sync::Arc};

use async_trait::async_trait;
use aws_lc_rs::digest::{SHA256, digest};
use data_encoding::{BASE32_NOPAD, HEXLOWER};
use infodesk_connectors::service::{FactorStore, ServiceError, ServiceResult};
use infodesk_rules::{
    factor::{Factor, FactorKind},
    time::{Clock, Moment},
};
use jiff::SignedDuration;
use secrecy::SecretString;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::file_map::FileMap;

const MAX_FACTORS: usize = 10;

/// A [`FactorStore`] that is kept in a local file.
pub struct BuiltInFactors {
    file_map: FileMap<Entry>,
    clock: Arc<dyn Clock>,
}

/// What the built-in factor store holds about one account.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Entry {
    pub factors: Vec<Factor>,
    pub has_dummy: bool,
    pub sign_ins_revoked_at: Option<Moment>,
    /// The hash of the recovery pass, and its expiry.
    pass: Option<(String, Moment)>,
}

/// The result of a user's attempt to add a second factor.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Enrolment {
    Done,
    /// The dummy is the only factor, or the pass that was given is wrong, used or expired.
    NeedsPass,
    TooMany,
}

impl BuiltInFactors {
    /// Reads the store's file, and creates it if it is missing.
    pub fn open(path: &Path, clock: Arc<dyn Clock>) -> anyhow::Result<Self> {
        Ok(Self {
            file_map: FileMap::open(path, ServiceError::FactorStore)?,
            clock,
        })
    }

    /// Starts or ends a simulated outage, during which every call of the trait fails.
    pub fn set_down(&self, down: bool) {
        self.file_map.set_down(down);
    }

    /// Whether an outage is being simulated.
    pub fn is_down(&self) -> bool {
        self.file_map.is_down()
    }

    /// The account's entry, or an empty one. This works during an outage too.
    pub fn entry(&self, username: &str) -> Entry {
        self.file_map.peek(username)
    }

    /// Adds a factor, as the user would at the real service. A recovery pass is good for one
    /// factor.
    pub fn enrol(
        &self,
        username: &str,
        kind: FactorKind,
        pass: Option<&str>,
    ) -> ServiceResult<Enrolment> {
        let now = self.clock.now();
        self.file_map.change(username, |entry| {
            if entry.factors.len() >= MAX_FACTORS {
                return Enrolment::TooMany;
            }
            let is_admitted = match pass.map(hash) {
                Some(given) => (entry.pass)
                    .take_if(|(hash, expiry)| *hash == given && !now.has_reached(*expiry))
                    .is_some(),
                None => !(entry.has_dummy && entry.factors.is_empty()),
            };
            if !is_admitted {
                return Enrolment::NeedsPass;
            }
            let id = Uuid::new_v4().simple().to_string();
            let device = match kind {
                FactorKind::AuthenticatorApp => "Authenticator",
                FactorKind::HardwareToken => "FIDO2",
                FactorKind::Other | FactorKind::Dummy => "SMS",
            };
            let name = format!("{device} {}", id[..4].to_uppercase());
            entry.factors.push(Factor {
                id,
                kind,
                name,
                enrolled_at: Some(now),
            });
            Enrolment::Done
        })
    }
}

#[async_trait]
impl FactorStore for BuiltInFactors {
    async fn factors(&self, username: &str) -> ServiceResult<Vec<Factor>> {
        let Entry {
            mut factors,
            has_dummy,
            ..
        } = self.file_map.read(username)?;
        factors.extend(has_dummy.then(|| Factor {
            id: "dummy".to_owned(),
            kind: FactorKind::Dummy,
            name: "Dummy".to_owned(),
            enrolled_at: None,
        }));
        Ok(factors)
    }

    async fn remove_factor(&self, username: &str, factor_id: &str) -> ServiceResult {
        self.file_map.change(username, |entry| {
            entry.factors.retain(|factor| factor.id != factor_id);
        })
    }

    async fn remove_factors(&self, username: &str) -> ServiceResult {
        self.file_map.change(username, |entry| {
            entry.factors.clear();
            entry.pass = None;
        })
    }

    async fn set_dummy(&self, username: &str, present: bool) -> ServiceResult {
        self.file_map
            .change(username, |entry| entry.has_dummy = present)
    }

    async fn issue_recovery_pass(
        &self,
        username: &str,
        lifetime: SignedDuration,
    ) -> ServiceResult<SecretString> {
        let pass = BASE32_NOPAD.encode(&rand::random::<[u8; 5]>());
        let stored = (hash(&pass), self.clock.now() + lifetime);
        self.file_map
            .change(username, |entry| entry.pass = Some(stored))?;
        Ok(pass.into())
    }

    async fn revoke_sign_ins(&self, username: &str) -> ServiceResult {
        self.file_map.change(username, |entry| {
            entry.sign_ins_revoked_at = Some(self.clock.now())
        })
    }
}

fn hash(pass: &str) -> String {
    HEXLOWER.encode(digest(&SHA256, pass.trim().to_uppercase().as_bytes()).as_ref())
}
