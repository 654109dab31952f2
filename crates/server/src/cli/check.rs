//! `check`: tries every connection, and says what to fix. It changes nothing.

use std::path::PathBuf;

use anyhow::ensure;

use crate::config::{Config, OpenSaml};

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
    report.outcome("site", config.site().map(|site| site.settings.name));
    super::saml::check(&config, open_saml, &mut report).await;
    ensure!(report.failures == 0, "{} to fix", report.failures);
    Ok(())
}

impl Report {
    /// `section` is the part of the config file that a failure is mended in.
    pub fn outcome(&mut self, section: &str, outcome: anyhow::Result<String>) {
        match outcome {
            Ok(finding) => println!("ok       {section}: {finding}"),
            Err(error) => {
                self.failures += 1;
                println!("FAILED   {section}: {error:#}");
            }
        }
    }
}
