//! The config file's `[site]` and `[rate_limits]`.

use std::{num::NonZeroU32, path::PathBuf};

use serde::Deserialize;
use url::Url;

/// What the site calls itself, and the pages and files that it has of its own.
#[derive(Debug, Clone, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SiteSettings {
    pub name: String,
    pub time_zone: String,
    /// A PNG or SVG file.
    pub logo: Option<PathBuf>,
    /// The site's own copy of the document catalogue.
    pub documents: Option<PathBuf>,
    pub terms_version: String,
    pub terms_url: Option<Url>,
    pub service_description_url: Option<Url>,
    pub privacy_policy_url: Option<Url>,
    /// Where users set up second factors.
    pub factors_url: Option<Url>,
    /// Whether every sign-in at a desk takes a second factor.
    pub desk_multi_factor: bool,
}

/// Failed attempts in the portal, per quarter of an hour (R3).
#[derive(Debug, Clone, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RateLimits {
    /// Generous, since a campus network can put many users behind one address.
    pub per_address: NonZeroU32,
    /// Only someone who holds the code can use these up.
    pub per_code: NonZeroU32,
}

impl Default for SiteSettings {
    fn default() -> Self {
        Self {
            name: "Infodesk".to_owned(),
            time_zone: "Europe/Stockholm".to_owned(),
            logo: None,
            documents: None,
            terms_version: "1".to_owned(),
            terms_url: None,
            service_description_url: None,
            privacy_policy_url: None,
            factors_url: None,
            desk_multi_factor: false,
        }
    }
}

impl Default for RateLimits {
    fn default() -> Self {
        Self {
            per_address: const { NonZeroU32::new(100).expect("not zero") },
            per_code: const { NonZeroU32::new(5).expect("not zero") },
        }
    }
}
