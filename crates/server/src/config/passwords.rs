//! The `[passwords]` table: where the list of leaked passwords is.

use std::path::PathBuf;

use anyhow::{bail, ensure};
use infodesk_connectors::leaks::Leaks;
use serde::Deserialize;
use url::Url;

use super::folder::Folder;

/// A file, a service or neither.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PasswordSettings {
    leaked_file: Option<PathBuf>,
    leaked_range_url: Option<Url>,
}

impl PasswordSettings {
    /// The list, if the site has one.
    pub fn leaks(&self, folder: &Folder) -> anyhow::Result<Option<Leaks>> {
        match (&self.leaked_file, &self.leaked_range_url) {
            (None, None) => Ok(None),
            (Some(path), None) => Ok(Some(Leaks::on_disk(&folder.path(path))?)),
            (None, Some(url)) => {
                ensure!(
                    infodesk_rules::transport::is_secure(url),
                    "leaked_range_url must begin with https://"
                );
                Ok(Some(Leaks::range_api(url.clone())?))
            }
            (Some(_), Some(_)) => bail!("give leaked_file or leaked_range_url, not both"),
        }
    }
}
