//! Where practice mode's mail ends up.

use std::path::Path;

use async_trait::async_trait;
use infodesk_connectors::service::{Mail, Mailer, ServiceError, ServiceResult};
use uuid::Uuid;

use crate::file_map::FileMap;

/// A [`Mailer`] that keeps mail in a local file instead of sending it.
pub struct Inbox(FileMap<Option<Mail>>);

impl Inbox {
    /// Reads the inbox's file, and creates it if it is missing.
    pub fn open(path: &Path) -> anyhow::Result<Self> {
        FileMap::open(path, ServiceError::Mail).map(Self)
    }

    /// Starts or ends a simulated outage, during which sending fails.
    pub fn set_down(&self, down: bool) {
        self.0.set_down(down);
    }

    /// Whether an outage is being simulated.
    pub fn is_down(&self) -> bool {
        self.0.is_down()
    }

    /// The latest `count` mails, newest first.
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
