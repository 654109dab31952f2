//! `init`: a commented config file, and new keys beside it.

use std::{fs, path::PathBuf};

use anyhow::{Context as _, ensure};
use infodesk_service::{audit_log::signing, keys::random_token};
use infodesk_store::write_private;

use super::saml;

const CONFIG: &str = include_str!("../../../../assets/infodesk.toml");

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The config file to write; the keys go in the same folder
    #[arg(long, value_name = "FILE", default_value = "infodesk.toml")]
    config: PathBuf,
}

pub(super) fn run(Arguments { config }: &Arguments) -> anyhow::Result<()> {
    let (certificate, key) = saml::new_key_pair()?;
    let files = [
        (config.clone(), CONFIG.to_owned()),
        (config.with_file_name("secret.key"), random_token()),
        (config.with_file_name("saml.crt"), certificate),
        (config.with_file_name("saml.key"), key),
        (
            config.with_file_name("log-signing.pem"),
            signing::new_key()?,
        ),
    ];
    for (path, _) in &files {
        ensure!(
            !path.exists(),
            "{} already exists, so nothing was written",
            path.display()
        );
    }
    if let Some(folder) = config.parent() {
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
    }
    for (path, content) in &files {
        write_private(path, content.as_bytes())?;
        println!("Wrote {}", path.display());
    }
    println!(
        "Edit the config file, then run: infodesk-server check --config {}",
        config.display()
    );
    Ok(())
}
