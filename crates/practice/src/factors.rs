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

use crate::ledger::Ledger;

const MAX_FACTORS: usize = 10;

pub struct BuiltInFactors {
    ledger: Ledger<Entry>,
    clock: Arc<dyn Clock>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Entry {
    pub factors: Vec<Factor>,
    pub has_dummy: bool,
    pub sign_ins_revoked_at: Option<Moment>,
    /// The hash of the recovery pass, and its expiry.
    pass: Option<(String, Moment)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Enrolment {
    Done,
    /// The dummy is the only factor, or the pass that was given is wrong, used or expired.
    NeedsPass,
    TooMany,
}

impl BuiltInFactors {
    pub fn open(path: &Path, clock: Arc<dyn Clock>) -> anyhow::Result<Self> {
        Ok(Self {
            ledger: Ledger::open(path, ServiceError::FactorStore)?,
            clock,
        })
    }

    pub fn set_down(&self, down: bool) {
        self.ledger.set_down(down);
    }

    pub fn is_down(&self) -> bool {
        self.ledger.is_down()
    }

    pub fn entry(&self, username: &str) -> Entry {
        self.ledger.peek(username)
    }

    /// What the user does at the factor service. A pass enrols one factor.
    pub fn enrol(
        &self,
        username: &str,
        kind: FactorKind,
        pass: Option<&str>,
    ) -> ServiceResult<Enrolment> {
        let now = self.clock.now();
        self.ledger.change(username, |entry| {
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
        } = self.ledger.read(username)?;
        factors.extend(has_dummy.then(|| Factor {
            id: "dummy".to_owned(),
            kind: FactorKind::Dummy,
            name: "Dummy".to_owned(),
            enrolled_at: None,
        }));
        Ok(factors)
    }

    async fn remove_factor(&self, username: &str, factor_id: &str) -> ServiceResult {
        self.ledger.change(username, |entry| {
            entry.factors.retain(|factor| factor.id != factor_id);
        })
    }

    async fn remove_factors(&self, username: &str) -> ServiceResult {
        self.ledger.change(username, |entry| {
            entry.factors.clear();
            entry.pass = None;
        })
    }

    async fn set_dummy(&self, username: &str, present: bool) -> ServiceResult {
        self.ledger
            .change(username, |entry| entry.has_dummy = present)
    }

    async fn issue_recovery_pass(
        &self,
        username: &str,
        lifetime: SignedDuration,
    ) -> ServiceResult<SecretString> {
        let pass = BASE32_NOPAD.encode(&rand::random::<[u8; 5]>());
        let stored = (hash(&pass), self.clock.now() + lifetime);
        self.ledger
            .change(username, |entry| entry.pass = Some(stored))?;
        Ok(pass.into())
    }

    async fn revoke_sign_ins(&self, username: &str) -> ServiceResult {
        self.ledger.change(username, |entry| {
            entry.sign_ins_revoked_at = Some(self.clock.now())
        })
    }
}

fn hash(pass: &str) -> String {
    HEXLOWER.encode(digest(&SHA256, pass.trim().to_uppercase().as_bytes()).as_ref())
}
