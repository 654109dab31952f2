//! The stand-ins for every outside service.

use std::{
    path::Path,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering},
    },
};

use infodesk_api::practice::Outages;
use infodesk_practice::{
    bankid::{self, Card, Fault},
    directory::BuiltInDirectory,
    factors::BuiltInFactors,
    inbox::Inbox,
    leaks,
    people::Cast,
};
use infodesk_rules::time::Clock;
use infodesk_service::keys::random_token;

/// What plays the outside world.
pub struct StandIns {
    pub cast: Cast,
    pub bankid: bankid::StandIn,
    pub directory: Arc<BuiltInDirectory>,
    pub factors: Arc<BuiltInFactors>,
    pub inbox: Arc<Inbox>,
    pub leaks: leaks::StandIn,
    /// With which a nightly job imports.
    pub import_credential: String,
    bankid_is_down: AtomicBool,
    /// The latest cards on the practice phone, with their ids.
    pub(super) cards: Mutex<Vec<(String, Card)>>,
    scanner_secret: String,
}

impl StandIns {
    /// The credential with which that desk's scanner delivers its verdicts.
    pub fn scanner_credential(&self, desk: &str) -> String {
        format!("{}.{}", self.scanner_secret, desk.replace(' ', ""))
    }

    /// Which of the services are down.
    pub fn outages(&self) -> Outages {
        Outages {
            bankid: self.bankid_is_down.load(Ordering::SeqCst),
            directory: self.directory.is_down(),
            factors: self.factors.is_down(),
            mail: self.inbox.is_down(),
        }
    }

    /// Takes services down, or brings them back.
    pub fn set_outages(&self, outages: Outages) {
        self.bankid_is_down.store(outages.bankid, Ordering::SeqCst);
        self.bankid
            .set_fault(outages.bankid.then_some(Fault::Outage));
        self.directory.set_down(outages.directory);
        self.factors.set_down(outages.factors);
        self.inbox.set_down(outages.mail);
    }

    pub(super) async fn start(data_dir: &Path, clock: &Arc<dyn Clock>) -> anyhow::Result<Self> {
        Ok(Self {
            cast: Cast::bundled()?,
            bankid: bankid::StandIn::start(clock.clone()).await?,
            directory: Arc::new(BuiltInDirectory::open(&data_dir.join("directory.jsonl"))?),
            factors: Arc::new(BuiltInFactors::open(
                &data_dir.join("factors.jsonl"),
                clock.clone(),
            )?),
            inbox: Arc::new(Inbox::open(&data_dir.join("inbox.jsonl"))?),
            leaks: leaks::StandIn::start().await?,
            import_credential: random_token(),
            bankid_is_down: AtomicBool::new(false),
            cards: Mutex::default(),
            scanner_secret: random_token(),
        })
    }
}
