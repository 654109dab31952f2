//! Where practice mode's mail ends up.

use std::path::Path;

use async_trait::async_trait;
use infodesk_connectors::service::{Mail, Mailer, ServiceError, ServiceResult};
use uuid::Uuid;

use crate::ledger::Ledger;

pub struct Inbox(Ledger<Option<Mail>>);

impl Inbox {
    pub fn open(path: &Path) -> anyhow::Result<Self> {
        Ledger::open(path, ServiceError::Mail).map(Self)
    }

    pub fn set_down(&self, down: bool) {
        self.0.set_down(down);
    }

    pub fn is_down(&self) -> bool {
        self.0.is_down()
    }

    /// Newest first.
    pub fn latest(&self, count: usize) -> Vec<Mail> {
        self.0.last(count).into_iter().flatten().collect()
    }
}

#[async_trait]
impl Mailer for Inbox {
    async fn send(&self, mail: Mail) -> ServiceResult {
        // These ids sort by time.
        self.0
            .change(&Uuid::now_v7().to_string(), |entry| *entry = Some(mail))
    }
}
