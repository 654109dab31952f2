//! The `[saml]` table: from its settings to the site's identity providers.

use anyhow::Context as _;
use std::sync::Arc;

use anyhow::anyhow;
use infodesk_connectors::sign_in::{IdentityProvider, SamlSettings, Service};
use infodesk_service::federation::providers::Federation;

use super::file::Config;

/// Makes the SAML client, without calling anyone. The program supplies it, so that this library
/// builds without xmlsec.
pub type OpenSaml = fn(&SamlSettings, &Service) -> anyhow::Result<Arc<dyn IdentityProvider>>;

impl Config {
    /// The identity providers, unless the file has no `[saml]`.
    pub fn federation(&self, open_saml: OpenSaml) -> anyhow::Result<Option<Federation>> {
        let Some(mut settings) = self.saml.clone() else {
            return Ok(None);
        };
        let keys = (settings.keys.iter_mut()).flat_map(|it| [&mut it.certificate, &mut it.key]);
        let sources = settings.metadata.iter_mut();
        let files = sources.flat_map(|it| [&mut it.file, &mut it.signed_by]);
        for path in keys.chain(files.flatten()) {
            *path = self.folder.path(path);
        }
        let service = Service {
            name: self.site.name.clone(),
            public_url: self.server.public_url.origin().ascii_serialization(),
            information_url: self.site.service_description_url.clone(),
            privacy_policy_url: self.site.privacy_policy_url.clone(),
        };
        Ok(Some(Federation {
            trust: settings.trust().map_err(|error| anyhow!(error))?,
            providers: open_saml(&settings, &service).context("saml")?,
        }))
    }
}
