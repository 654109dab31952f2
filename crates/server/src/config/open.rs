//! From settings to the parts of a server. No outside service is called.

use std::{collections::HashSet, sync::Arc};

use anyhow::{Context, ensure};
use infodesk_rules::time::Clock;
use secrecy::ExposeSecret;

use super::{Config, unconfigured::Unconfigured};
use crate::{
    app::App,
    federation::Federation,
    keys::{SHORTEST_SECRET, SecretKey},
    log::Keeper,
    site::Site,
    store::{IfMissing, Mode, Store},
    visits::{bankid::BankId, scanner::Scanner},
};

impl Config {
    pub async fn open(
        &self,
        if_missing: IfMissing,
        clock: Arc<dyn Clock>,
    ) -> anyhow::Result<Arc<App>> {
        self.open_with(None, if_missing, clock).await
    }

    pub async fn open_with(
        &self,
        federation: Option<Federation>,
        if_missing: IfMissing,
        clock: Arc<dyn Clock>,
    ) -> anyhow::Result<Arc<App>> {
        let folder = &self.folder;
        let key = self.secret_key()?;
        let bankid = self.bankid.as_ref().map(|bankid| bankid.client(folder));
        Ok(Arc::new(App {
            mode: Mode::Real,
            site: self.site()?,
            lifetimes: self.lifetimes.clone(),
            rate_limits: self.rate_limits.clone(),
            people: self.people(&key)?,
            scanners: self.scanners(&key)?,
            bankid: BankId::new(bankid.transpose().context("bankid")?),
            federation,
            directory: match &self.active_directory {
                Some(settings) => Arc::new(settings.client(folder).context("active_directory")?),
                None => Arc::new(Unconfigured),
            },
            factor_store: match &self.entra {
                Some(settings) => {
                    Arc::new(settings.client(folder, clock.clone()).context("entra")?)
                }
                None => Arc::new(Unconfigured),
            },
            mailer: match &self.mail {
                Some(settings) => Arc::new(settings.client(folder).context("mail")?),
                None => Arc::new(Unconfigured),
            },
            busy: Default::default(),
            key,
            log: self.log()?,
            clock,
            // Last, so that a faulty setting leaves no new store behind.
            store: self.store(if_missing).await?,
        }))
    }

    pub fn secret_key(&self) -> anyhow::Result<SecretKey> {
        (self.folder.secret(&self.server.secret_key))
            .and_then(|text| SecretKey::new(text.expose_secret()))
            .context("server.secret_key")
    }

    /// Only `init` makes the key: a new one would pass for the log's while it signs none of it.
    pub fn log(&self) -> anyhow::Result<Keeper> {
        let settings = self.log.clone().placed(|path| self.folder.path(path));
        Keeper::open(settings, IfMissing::Fail).context("log.signing_key")
    }

    pub fn site(&self) -> anyhow::Result<Site> {
        let mut settings = self.site.clone();
        for path in [&mut settings.logo, &mut settings.documents] {
            *path = path.as_deref().map(|path| self.folder.path(path));
        }
        Site::load(settings, self.server.public_url.clone())
    }

    pub async fn store(&self, if_missing: IfMissing) -> anyhow::Result<Store> {
        let url = self.database_url()?;
        Store::open(&url, Mode::Real, if_missing).await
    }

    pub fn database_url(&self) -> anyhow::Result<String> {
        self.database.url(&self.folder)
    }

    pub fn scanners(&self, key: &SecretKey) -> anyhow::Result<Vec<Scanner>> {
        let mut credentials = HashSet::new();
        let mut scanners = Vec::new();
        for scanner in &self.scanners {
            let (name, mapping) = (&scanner.name, scanner.mapping.clone());
            let credential = (self.folder.secret(&scanner.credential))
                .with_context(|| format!("the credential of the scanner {name:?}"))?;
            let credential = credential.expose_secret();
            ensure!(
                credential.len() >= SHORTEST_SECRET,
                "the credential of the scanner {name:?} has under {SHORTEST_SECRET} characters"
            );
            // The credential alone says at which desk a verdict counts.
            ensure!(
                credentials.insert(credential.to_owned()),
                "the scanner {name:?} has the same credential as another"
            );
            scanners.push(Scanner::new(key, name, &scanner.desk, credential, mapping));
        }
        Ok(scanners)
    }
}
