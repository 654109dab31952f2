//! All that a request needs.

use std::sync::Arc;

use infodesk_connectors::service::{Directory, FactorStore, Mailer};
use infodesk_rules::{
    factor::Factors,
    time::{Clock, Moment},
};
use jiff::civil::Date;
use tokio::sync::RwLock;

use crate::{
    accounts::Account,
    failure::Result,
    federation::Federation,
    keys::SecretKey,
    log::Keeper,
    people::People,
    settings::{Lifetimes, RateLimits},
    site::Site,
    store::{Db, Mode, Store, Tx},
    visits::{bankid::BankId, scanner::Scanner},
};

pub struct App {
    pub mode: Mode,
    pub store: Store,
    /// Read-locked by each request and each batch of effects, so that a shutdown can wait for them.
    pub busy: RwLock<()>,
    pub clock: Arc<dyn Clock>,
    pub key: SecretKey,
    pub log: Keeper,
    pub site: Site,
    pub lifetimes: Lifetimes,
    pub rate_limits: RateLimits,
    pub people: People,
    pub scanners: Vec<Scanner>,
    pub bankid: BankId,
    pub directory: Arc<dyn Directory>,
    pub factor_store: Arc<dyn FactorStore>,
    pub mailer: Arc<dyn Mailer>,
    pub federation: Option<Federation>,
}

impl App {
    pub fn now(&self) -> Moment {
        self.clock.now()
    }

    pub fn today(&self) -> Date {
        self.site.today(self.now())
    }

    pub fn read(&self) -> Db {
        self.store.read()
    }

    /// Writers wait for each other, so no outside service is ever called inside a transaction.
    pub async fn begin(&self) -> Result<Tx> {
        self.store.begin(&*self.clock).await
    }

    pub async fn factors_of(&self, account: &Account) -> Result<Factors> {
        Ok(Factors::new(
            self.factor_store.factors(&account.username).await?,
        ))
    }
}
