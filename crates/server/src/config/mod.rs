//! The config file of a real server. `assets/infodesk.toml` is its commented form.

mod files;
mod open;
mod saml;
mod unconfigured;

use std::{
    collections::HashSet,
    net::{Ipv4Addr, SocketAddr},
    path::{Path, PathBuf},
};

use anyhow::{Context, anyhow, ensure};
use infodesk_connectors::sign_in::SamlSettings;
use serde::Deserialize;
use url::{Host, Url};

pub use self::{
    files::{Folder, Secret},
    saml::OpenSaml,
};
use crate::{
    log::LogSettings,
    people::{AccountSettings, PasswordSettings},
    settings::{Lifetimes, RateLimits, SiteSettings},
    visits::scanner::Mapping,
};

pub const DEFAULT_LISTEN: &str = "127.0.0.1:8470";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Config {
    pub server: ServerSettings,
    pub database: DatabaseSettings,
    #[serde(default)]
    pub site: SiteSettings,
    #[serde(default)]
    pub lifetimes: Lifetimes,
    #[serde(default)]
    pub rate_limits: RateLimits,
    #[serde(default)]
    pub log: LogSettings,
    pub saml: Option<SamlSettings>,
    #[serde(default)]
    pub accounts: AccountSettings,
    #[serde(default)]
    pub passwords: PasswordSettings,
    pub bankid: Option<BankIdSettings>,
    #[serde(default)]
    pub scanners: Vec<ScannerSettings>,
    /// Where the config file is. Its paths start from there.
    #[serde(skip)]
    pub folder: Folder,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ServerSettings {
    pub public_url: Url,
    #[serde(default = "default_listen")]
    pub listen: SocketAddr,
    pub secret_key: Secret,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DatabaseSettings {
    /// SQLite.
    pub file: Option<PathBuf>,
    /// PostgreSQL.
    pub url: Option<Url>,
    pub password: Option<Secret>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BankIdSettings {
    pub url: Url,
    pub root_certificate: PathBuf,
    pub client_certificate: PathBuf,
    pub password: Option<Secret>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ScannerSettings {
    pub name: String,
    pub desk: String,
    pub credential: Secret,
    #[serde(default)]
    pub mapping: Mapping,
}

impl Config {
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let text = files::read_text(path)?;
        // The parser's own message quotes the line, and a secret may have been put there.
        let mut config: Self = toml::from_str(&text).map_err(|error| {
            let start = error.span().map_or(0, |span| span.start);
            let line = files::line_at(text.as_bytes(), start);
            anyhow!("{}, line {line}: {}", path.display(), error.message())
        })?;
        config.folder = Folder::of(path);
        config
            .validate()
            .with_context(|| path.display().to_string())?;
        Ok(config)
    }

    /// What no single setting can tell.
    fn validate(&self) -> anyhow::Result<()> {
        self.server.validate()?;
        self.lifetimes.validate()?;
        let mut names = HashSet::new();
        for ScannerSettings { name, .. } in &self.scanners {
            ensure!(names.insert(name), "two scanners are named {name:?}");
        }
        Ok(())
    }
}

impl ServerSettings {
    fn validate(&self) -> anyhow::Result<()> {
        let url = &self.public_url;
        ensure!(
            url.scheme() == "https" || (url.scheme() == "http" && is_loopback(url)),
            "server.public_url must begin with https://, unless it is a loopback address"
        );
        ensure!(
            url.as_str() == format!("{}/", url.origin().ascii_serialization()),
            "server.public_url takes a host and a port, and no path"
        );
        ensure!(
            self.listen.ip().is_loopback(),
            "plain HTTP is served on loopback only"
        );
        Ok(())
    }
}

fn default_listen() -> SocketAddr {
    (Ipv4Addr::LOCALHOST, 8470).into()
}

pub fn is_loopback(url: &Url) -> bool {
    match url.host() {
        // Outside the web's own schemes, an IPv4 address is given as a name.
        Some(Host::Domain(name)) => {
            name == "localhost" || name.parse().is_ok_and(|ip: Ipv4Addr| ip.is_loopback())
        }
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}
