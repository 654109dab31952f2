//! A site's choices. The defaults are the values of the rules.

use std::{num::NonZeroU32, path::PathBuf};

use anyhow::ensure;
use jiff::SignedDuration;
use serde::{Deserialize, Deserializer, de};
use url::Url;

const LONGEST_SIGN_IN: SignedDuration = SignedDuration::from_hours(8);
const LONGEST_HOURS: u32 = 24 * 366;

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
}

#[derive(Debug, Clone, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Lifetimes {
    #[serde(deserialize_with = "lifetime")]
    pub evidence: SignedDuration,
    #[serde(deserialize_with = "sign_in_lifetime")]
    pub sign_in: SignedDuration,
    #[serde(deserialize_with = "lifetime")]
    pub verdict: SignedDuration,
    #[serde(deserialize_with = "lifetime")]
    pub verification_code: SignedDuration,
    #[serde(deserialize_with = "lifetime")]
    pub session_code: SignedDuration,
    #[serde(deserialize_with = "lifetime")]
    pub recovery_pass: SignedDuration,
    /// Between two comparisons of an AL3 account's factors.
    #[serde(deserialize_with = "lifetime")]
    pub reconciliation: SignedDuration,
    /// The lifetimes that an operator can give an activation key.
    pub key_hours: Vec<u32>,
    pub default_key_hours: u32,
    pub letter_key_hours: u32,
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

impl Lifetimes {
    pub fn validate(&self) -> anyhow::Result<()> {
        let is_in_range = |hours| (1..=LONGEST_HOURS).contains(hours);
        ensure!(
            self.key_hours.iter().all(is_in_range),
            "each of lifetimes.key_hours is from 1 to {LONGEST_HOURS}"
        );
        for (name, hours) in [
            ("default_key_hours", self.default_key_hours),
            ("letter_key_hours", self.letter_key_hours),
        ] {
            ensure!(
                self.key_hours.contains(&hours),
                "lifetimes.{name} is {hours}, which is not among lifetimes.key_hours"
            );
        }
        Ok(())
    }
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
        }
    }
}

impl Default for Lifetimes {
    fn default() -> Self {
        Self {
            evidence: SignedDuration::from_mins(15),
            sign_in: LONGEST_SIGN_IN,
            verdict: SignedDuration::from_mins(2),
            verification_code: SignedDuration::from_hours(24),
            session_code: SignedDuration::from_hours(24),
            recovery_pass: SignedDuration::from_hours(1),
            reconciliation: SignedDuration::from_mins(15),
            key_hours: vec![1, 24, 72, 168, 720],
            default_key_hours: 24,
            letter_key_hours: 720,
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

/// A duration such as `15m` or `8h`.
fn lifetime<'de, D: Deserializer<'de>>(deserializer: D) -> Result<SignedDuration, D::Error> {
    let duration = SignedDuration::deserialize(deserializer)?;
    if !duration.is_positive() || duration > SignedDuration::from_hours(LONGEST_HOURS.into()) {
        return Err(de::Error::custom(
            "a lifetime is above zero and at most a year",
        ));
    }
    Ok(duration)
}

fn sign_in_lifetime<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<SignedDuration, D::Error> {
    let duration = lifetime(deserializer)?;
    if duration > LONGEST_SIGN_IN {
        return Err(de::Error::custom("a sign-in lasts 8 hours at most (O5)"));
    }
    Ok(duration)
}
