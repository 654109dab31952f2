//! `check`: tries every connection, and says what to fix. It changes nothing.

use std::{
    fmt::Display,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::ensure;
use infodesk_api::ErrorCode;
use infodesk_connectors::tls::{self, Expiry};
use infodesk_rules::time::{Clock, SystemClock};
use jiff::{SignedDuration, tz::TimeZone};

use crate::{
    config::{Config, Folder, OpenSaml, ScannerSettings, Secret},
    staff,
    store::{Mode, Store},
};

const WARNING_TIME: SignedDuration = SignedDuration::from_hours(30 * 24);

#[derive(clap::Args)]
pub struct Arguments {
    /// The server's config file
    #[arg(long, value_name = "FILE")]
    config: PathBuf,
}

#[derive(Default)]
pub struct Report {
    failures: usize,
}

pub async fn run(arguments: Arguments, open_saml: OpenSaml) -> anyhow::Result<()> {
    let config = Config::read(&arguments.config)?;
    let mut report = Report::default();
    report.outcome("server", server(&config));
    let database = database(&config, &report).await;
    report.outcome("database", database);
    report.outcome("site", config.site().map(|site| site.settings.name));
    let signer = config.log().map(|_| "the signing key loads".to_owned());
    report.outcome("log", signer);
    super::saml::check(&config, open_saml, &mut report).await;
    if let (Ok(key), false) = (config.secret_key(), config.scanners.is_empty()) {
        let count = config.scanners(&key).map(|scanners| scanners.len());
        report.outcome(
            "scanners",
            count.map(|count| format!("{count} with a credential")),
        );
    }
    if let Ok(key) = config.secret_key()
        && let Err(error) = config.imports(&key)
    {
        report.outcome("accounts", Err(error));
    }
    services(&config, &mut report).await;
    for (section, path, password) in config.certificates() {
        report.certificate_file(section, &config.folder, path, password);
    }
    for (section, consequence) in config.missing_services() {
        report.warn(section, format!("not set up, so {consequence}"));
    }
    ensure!(report.failures == 0, "{} to fix", report.failures);
    Ok(())
}

fn server(config: &Config) -> anyhow::Result<String> {
    config.secret_key()?;
    let how = match config.server.tls(&config.folder)? {
        Some(_) => "TLS",
        None => "plain HTTP",
    };
    let (url, address) = (&config.server.public_url, config.server.listen);
    Ok(format!("{url} is served by {how} on {address}"))
}

async fn database(config: &Config, report: &Report) -> anyhow::Result<String> {
    let url = config.database_url()?;
    if !Store::exists(&url, Mode::Real).await? {
        return Ok("there is no store yet; `serve` will make one".to_owned());
    }
    let db = &mut Store::peek(&url);
    for ScannerSettings { name, desk, .. } in &config.scanners {
        // Only a warning, since the desk may be added after the scanner.
        if let Err(failure) = staff::desk_named(db, desk).await {
            ensure!(failure.code() == ErrorCode::NotFound, failure);
            report.warn(
                "scanners",
                format!("no desk is named {desk:?}, so the verdicts of {name:?} are refused"),
            );
        }
    }
    Ok("the store opens".to_owned())
}

async fn services(config: &Config, report: &mut Report) {
    let folder = &config.folder;
    if let Some(settings) = &config.active_directory {
        let tried = async { Ok(settings.client(folder)?.check().await?) };
        report.connection("active_directory", &settings.url, tried.await);
    }
    if let Some(settings) = &config.entra {
        let tried = async {
            Ok(settings
                .client(folder, Arc::new(SystemClock))?
                .check()
                .await?)
        };
        let tried = tried.await.map(|missing| {
            for permission in missing {
                report.warn(
                    "entra",
                    format!("the application's token lacks {permission}"),
                );
            }
        });
        report.connection("entra", "the token service", tried);
    }
    if let Some(settings) = &config.mail {
        let tried = async { Ok(settings.client(folder)?.check().await?) };
        report.connection("mail", &settings.url, tried.await);
    }
    if let Some(settings) = &config.central_log {
        let tried = async {
            Ok(settings
                .client(folder, &config.server.public_url)?
                .send(&[])
                .await?)
        };
        report.connection("central_log", &settings.url, tried.await);
    }
    if let Some(leaks) = config.leaks().transpose() {
        let tried = async {
            let is_listed = leaks?.holds(&"password".into()).await?;
            ensure!(
                is_listed,
                "the list lacks even \"password\", so it is not whole"
            );
            Ok("the list of leaked passwords answers".to_owned())
        };
        report.outcome("passwords", tried.await);
    }
    if let Some(settings) = &config.bankid {
        let tried = async { Ok(settings.client(folder)?.check().await?) };
        report.connection("bankid", &settings.url, tried.await);
    }
}

/// In each line, `section` is the part of the config file that it is about.
impl Report {
    pub fn outcome(&mut self, section: &str, outcome: anyhow::Result<String>) {
        match outcome {
            Ok(finding) => println!("ok       {section}: {finding}"),
            Err(error) => {
                self.failures += 1;
                let cause = format!("{error:#}");
                println!("FAILED   {section}: {cause}");
                if let Some(advice) = advice(&cause) {
                    println!("         {advice}");
                }
            }
        }
    }

    fn warn(&self, section: &str, text: impl Display) {
        println!("warning  {section}: {text}");
    }

    fn connection(&mut self, section: &str, peer: impl Display, tried: anyhow::Result<()>) {
        self.outcome(section, tried.map(|()| format!("{peer} lets Infodesk in")));
    }

    /// A file that cannot be read has failed its own section already.
    fn certificate_file(
        &mut self,
        section: &str,
        folder: &Folder,
        path: &Path,
        password: Option<&Secret>,
    ) {
        let password = folder.optional_secret(password).unwrap_or_default();
        let file = folder.read(path).unwrap_or_default();
        for expiry in tls::expiries(&file, password.as_ref()).unwrap_or_default() {
            self.expiry(section, path.display(), &expiry);
        }
    }

    fn expiry(&mut self, section: &str, place: impl Display, Expiry { subject, at }: &Expiry) {
        let (now, date) = (SystemClock.now(), at.date_in(&TimeZone::UTC));
        let certificate = format!("the certificate {subject} in {place}");
        if now.has_reached(*at) {
            let expired = anyhow::anyhow!("{certificate} expired on {date}; replace it");
            self.outcome(section, Err(expired));
        } else if now.has_reached(*at - WARNING_TIME) {
            self.warn(section, format!("{certificate} expires on {date}"));
        }
    }
}

/// The libraries' own words for the usual mistakes, and what to do about each.
fn advice(cause: &str) -> Option<&'static str> {
    let other_root = "Give the root that the service's certificate comes from as root_certificate.";
    [
        ("UnknownIssuer", other_root),
        ("BadSignature", other_root),
        (
            "not valid for name",
            "Use the host name that the service's certificate has.",
        ),
        (
            "certificate expired",
            "The service's own certificate must be renewed.",
        ),
        (
            "Connection refused",
            "Check the host and the port, and that the service is running.",
        ),
        ("failed to lookup address", "Check the host name."),
        (
            "STARTTLS",
            "Use smtps:// or another port: mail is never sent in the clear.",
        ),
    ]
    .into_iter()
    .find_map(|(sign, advice)| cause.contains(sign).then_some(advice))
}
