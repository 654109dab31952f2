//! Practice mode: the real server, with fictitious people and stand-ins, on loopback.

mod history;
mod pages;
mod providers;
mod routes;
mod seed;

use std::{
    fs,
    net::SocketAddr,
    path::Path,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering},
    },
};

use anyhow::{Context, ensure};
use infodesk_api::practice::Outages;
use infodesk_connectors::{bankid::Client, leaks::Leaks};
use infodesk_practice::{
    bankid::{self, Card, Fault},
    directory::BuiltInDirectory,
    factors::BuiltInFactors,
    inbox::Inbox,
    leaks,
    people::Cast,
};
use infodesk_rules::time::Clock;
use tokio::{net::TcpListener, task::JoinSet};
use url::Url;

use crate::{
    app::App,
    clock_jumps::Trust,
    config::DEFAULT_LISTEN,
    http,
    keys::{SecretKey, random_token},
    log::{Keeper, LogSettings, verify},
    outbox,
    people::{People, import::Imports},
    settings::{Lifetimes, RateLimits, SiteSettings},
    site::Site,
    store::{IfMissing, Mode, Store, sqlite_url},
    visits::{
        bankid::BankId,
        scanner::{Mapping, Scanner},
    },
    worker,
};

const DATABASE_FILE: &str = "infodesk.db";

/// A running practice server. It stops when it is dropped.
pub struct Practice {
    app: Arc<App>,
    stand_ins: Arc<StandIns>,
    _tasks: JoinSet<()>,
}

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
    cards: Mutex<Vec<(String, Card)>>,
    scanner_secret: String,
}

impl Practice {
    /// An empty `data_dir` is filled with the practice people.
    pub async fn start(
        data_dir: &Path,
        listen: SocketAddr,
        clock: Arc<dyn Clock>,
    ) -> anyhow::Result<Self> {
        Self::start_on(
            &sqlite_url(&data_dir.join(DATABASE_FILE)),
            data_dir,
            listen,
            clock,
        )
        .await
    }

    /// As [`Self::start`], and a new store gets three weeks of fictitious visits.
    pub async fn start_with_history(
        data_dir: &Path,
        listen: SocketAddr,
        clock: Arc<dyn Clock>,
    ) -> anyhow::Result<Self> {
        if listen.ip().is_loopback() && !data_dir.join(DATABASE_FILE).exists() {
            history::make(data_dir, clock.now()).await?;
        }
        Self::start(data_dir, listen, clock).await
    }

    /// As [`Self::start`], with the store in the database at `database_url`.
    pub async fn start_on(
        database_url: &str,
        data_dir: &Path,
        listen: SocketAddr,
        clock: Arc<dyn Clock>,
    ) -> anyhow::Result<Self> {
        Self::start_with(database_url, data_dir, listen, clock, worker::spawn).await
    }

    /// As [`Self::start_on`], but the periodic chores run only in [`Self::catch_up`]. A test that
    /// moves the clock then decides when something is closed, abandoned or erased.
    pub async fn start_without_chores(
        database_url: &str,
        data_dir: &Path,
        listen: SocketAddr,
        clock: Arc<dyn Clock>,
    ) -> anyhow::Result<Self> {
        let spawn_tasks = worker::spawn_signalled;
        Self::start_with(database_url, data_dir, listen, clock, spawn_tasks).await
    }

    async fn start_with(
        database_url: &str,
        data_dir: &Path,
        listen: SocketAddr,
        clock: Arc<dyn Clock>,
        spawn_tasks: fn(&Arc<App>, &mut JoinSet<()>),
    ) -> anyhow::Result<Self> {
        // Anyone who reaches it can sign in as anyone.
        ensure!(
            listen.ip().is_loopback(),
            "practice mode listens on loopback only, not {listen}"
        );
        let store = open_store(database_url, data_dir).await?;
        let listener = TcpListener::bind(listen)
            .await
            .with_context(|| format!("cannot listen on {listen}"))?;
        let url: Url = format!("http://{}", listener.local_addr()?).parse()?;
        let (app, stand_ins) = assemble(store, data_dir, url, clock).await?;

        let router = http::router(app.clone(), routes::new(&stand_ins), pages::new(&stand_ins));
        let mut tasks = JoinSet::new();
        spawn_tasks(&app, &mut tasks);
        tasks.spawn(async move {
            if let Err(error) = http::serve(listener, router).await {
                tracing::error!(%error, "the practice server stopped");
            }
        });
        Ok(Self {
            app,
            stand_ins,
            _tasks: tasks,
        })
    }

    pub fn url(&self) -> &Url {
        &self.app.site.public_url
    }

    pub fn stand_ins(&self) -> &StandIns {
        &self.stand_ins
    }

    /// Does now what the server would soon do by itself, and waits for the effects to land.
    pub async fn catch_up(&self) -> anyhow::Result<()> {
        worker::chores(&self.app, Trust::Steady).await?;
        outbox::flush(&self.app).await?;
        Ok(worker::log_chores(&self.app, Trust::Steady).await?)
    }

    pub async fn log_is_whole(&self) -> anyhow::Result<bool> {
        let verdict = verify::stored(&self.app, |_| anyhow::Ok(())).await?;
        Ok(verdict.broken.is_none())
    }
}

impl StandIns {
    /// The credential with which that desk's scanner delivers its verdicts.
    pub fn scanner_credential(&self, desk: &str) -> String {
        format!("{}.{}", self.scanner_secret, desk.replace(' ', ""))
    }

    pub fn outages(&self) -> Outages {
        Outages {
            bankid: self.bankid_is_down.load(Ordering::SeqCst),
            directory: self.directory.is_down(),
            factors: self.factors.is_down(),
            mail: self.inbox.is_down(),
        }
    }

    pub fn set_outages(&self, outages: Outages) {
        self.bankid_is_down.store(outages.bankid, Ordering::SeqCst);
        self.bankid
            .set_fault(outages.bankid.then_some(Fault::Outage));
        self.directory.set_down(outages.directory);
        self.factors.set_down(outages.factors);
        self.inbox.set_down(outages.mail);
    }

    async fn start(data_dir: &Path, clock: &Arc<dyn Clock>) -> anyhow::Result<Self> {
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

/// The store in `data_dir`, for a command: nothing is served and no worker runs.
pub(crate) async fn open(
    data_dir: &Path,
    if_missing: IfMissing,
    clock: Arc<dyn Clock>,
) -> anyhow::Result<Arc<App>> {
    let file = data_dir.join(DATABASE_FILE);
    ensure!(
        file.exists() || if_missing == IfMissing::Create,
        "there is no practice store in {}",
        data_dir.display()
    );
    let store = open_store(&sqlite_url(&file), data_dir).await?;
    let url = format!("http://{DEFAULT_LISTEN}").parse()?;
    Ok(assemble(store, data_dir, url, clock).await?.0)
}

async fn open_store(database_url: &str, data_dir: &Path) -> anyhow::Result<Store> {
    fs::create_dir_all(data_dir)
        .with_context(|| format!("cannot create {}", data_dir.display()))?;
    Store::open(database_url, Mode::Practice, IfMissing::Create).await
}

async fn assemble(
    store: Store,
    data_dir: &Path,
    url: Url,
    clock: Arc<dyn Clock>,
) -> anyhow::Result<(Arc<App>, Arc<StandIns>)> {
    let stand_ins = Arc::new(StandIns::start(data_dir, &clock).await?);
    let key = SecretKey::read_or_create(&data_dir.join("secret.key"))?;
    let log = LogSettings::default().placed(|path| data_dir.join(path));
    let scanner = |desk: &String| {
        let (name, credential) = (
            format!("Scanner, {desk}"),
            stand_ins.scanner_credential(desk),
        );
        Scanner::new(&key, &name, desk, &credential, Mapping::default())
    };
    let people = People {
        leaks: Some(Leaks::range_api(stand_ins.leaks.url())?),
        imports: Imports::new(&key, Some(&stand_ins.import_credential)),
        ..People::default()
    };
    let app = Arc::new(App {
        mode: Mode::Practice,
        store,
        clock,
        scanners: stand_ins.cast.desks.iter().map(scanner).collect(),
        key,
        log: Keeper::open(log, IfMissing::Create)?,
        site: Site::load(site_settings(&url)?, url)?,
        lifetimes: Lifetimes::default(),
        rate_limits: RateLimits::default(),
        people,
        bankid: BankId::new(Some(Client::new(stand_ins.bankid.settings())?)),
        directory: stand_ins.directory.clone(),
        factor_store: stand_ins.factors.clone(),
        busy: Default::default(),
        mailer: stand_ins.inbox.clone(),
        federation: Some(providers::federation()),
    });
    seed::if_empty(&app, &stand_ins).await?;
    Ok((app, stand_ins))
}

fn site_settings(url: &Url) -> anyhow::Result<SiteSettings> {
    let policies = Some(url.join(pages::POLICIES)?);
    Ok(SiteSettings {
        name: "Övningsuniversitetet".to_owned(),
        terms_url: policies.clone(),
        service_description_url: policies.clone(),
        privacy_policy_url: policies,
        factors_url: Some(url.join(pages::FACTORS)?),
        ..SiteSettings::default()
    })
}
