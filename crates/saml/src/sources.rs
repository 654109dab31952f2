//! Where metadata comes from, and the last good copy of it.

use std::{
    fmt,
    path::PathBuf,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use anyhow::{Context, bail, ensure};
use infodesk_connectors::sign_in::MetadataSource;
use infodesk_rules::time::Moment;
use jiff::SignedDuration;
use samael::crypto::CertificateDer;
use tokio::{fs::File, io::AsyncReadExt, task};
use url::Url;

use crate::{
    keys,
    metadata::{self, Entity},
};

const REFRESH_AFTER_SUCCESS: SignedDuration = SignedDuration::from_hours(1);
const REFRESH_AFTER_FAILURE: SignedDuration = SignedDuration::from_mins(1);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const TIMEOUT: Duration = Duration::from_secs(120);
const MAX_BYTES: usize = 128 << 20;

/// One configured source of metadata, with the providers that it last gave.
pub struct Source {
    location: Location,
    signers: Option<Vec<CertificateDer>>,
    last_good: Mutex<LastGood>,
}

enum Location {
    File(PathBuf),
    Url(Url),
}

#[derive(Default)]
struct LastGood {
    entities: Vec<Arc<Entity>>,
    due_at: Option<Moment>,
}

impl Source {
    /// Validates the source's settings. An address must be secure and must have `signed_by`.
    pub fn new(settings: &MetadataSource) -> anyhow::Result<Self> {
        let signers = settings.signed_by.as_deref().map(keys::read_trusted);
        let location = match (&settings.file, &settings.url) {
            (Some(file), None) => Location::File(file.clone()),
            (None, Some(url)) => {
                ensure!(
                    infodesk_rules::transport::is_secure(url),
                    "{url} must begin with https://"
                );
                ensure!(signers.is_some(), "{url} needs signed_by");
                Location::Url(url.clone())
            }
            _ => bail!("each source takes either file or url"),
        };
        Ok(Self {
            location,
            signers: signers.transpose()?,
            last_good: Mutex::default(),
        })
    }

    /// The providers in the last good copy.
    pub fn entities(&self) -> Vec<Arc<Entity>> {
        self.last_good().entities.clone()
    }

    /// Reads the source again if it is due: an hour after a success, or a minute after a failure.
    pub async fn refresh(&self, now: Moment) -> anyhow::Result<()> {
        if self
            .last_good()
            .due_at
            .is_some_and(|due| !now.has_reached(due))
        {
            return Ok(());
        }
        self.last_good().due_at = Some(now + REFRESH_AFTER_FAILURE);
        let bytes = self.fetch().await?;
        ensure!(bytes.len() <= MAX_BYTES, "it is larger than 128 MiB");
        let text = String::from_utf8(bytes)
            .ok()
            .context("it must be saved as UTF-8")?;
        let signers = self.signers.clone();
        let read = move || {
            let text = text.trim_start_matches('\u{feff}').trim_start();
            metadata::read(text, signers.as_deref(), now)
        };
        let entities = task::spawn_blocking(read).await??;
        let due_at = Some(now + REFRESH_AFTER_SUCCESS);
        *self.last_good() = LastGood { entities, due_at };
        Ok(())
    }

    /// Stops reading once it is past the limit.
    async fn fetch(&self) -> anyhow::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        match &self.location {
            Location::File(path) => {
                let mut file = File::open(path).await?.take(MAX_BYTES as u64 + 1);
                file.read_to_end(&mut bytes).await?;
            }
            Location::Url(url) => {
                let client = reqwest::Client::builder()
                    .connect_timeout(CONNECT_TIMEOUT)
                    .timeout(TIMEOUT);
                let client = match url.scheme() {
                    "https" => client.https_only(true),
                    _ => client.no_proxy().tls_certs_only([]),
                };
                let response = client.build()?.get(url.clone()).send().await?;
                let mut response = response.error_for_status()?;
                while bytes.len() <= MAX_BYTES
                    && let Some(chunk) = response.chunk().await?
                {
                    bytes.extend(chunk);
                }
            }
        }
        Ok(bytes)
    }

    fn last_good(&self) -> MutexGuard<'_, LastGood> {
        self.last_good
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.location {
            Location::File(path) => path.display().fmt(formatter),
            Location::Url(url) => url.fmt(formatter),
        }
    }
}
