//! The site's settings, with the files that they name loaded.

use std::{fs, path::Path};

use anyhow::{Context, bail, ensure};
use data_encoding::BASE64;
use infodesk_api::visits::QrImage;
use infodesk_rules::{document::Catalogue, time::Moment};
use jiff::{civil::Date, tz::TimeZone};
use url::Url;

use crate::{portal, qr, settings::SiteSettings};

const MAX_LOGO_BYTES: usize = 200_000;

pub struct Site {
    pub settings: SiteSettings,
    pub zone: TimeZone,
    pub catalogue: Catalogue,
    /// A data URL.
    pub logo: Option<String>,
    /// Where users reach the server.
    pub public_url: Url,
    pub activation_page: SlipPage,
    pub recovery_page: SlipPage,
}

/// Where a slip sends its holder. The code is drawn once, since that takes as long as a visit's step.
pub struct SlipPage {
    pub url: String,
    pub qr: QrImage,
}

impl Site {
    pub fn load(settings: SiteSettings, public_url: Url) -> anyhow::Result<Self> {
        let zone = TimeZone::get(&settings.time_zone).context("site.time_zone")?;
        let catalogue = match &settings.documents {
            Some(path) => read_catalogue(path).with_context(|| path.display().to_string())?,
            None => Catalogue::bundled(),
        };
        let logo = settings
            .logo
            .as_deref()
            .map(read_logo)
            .transpose()
            .context("site.logo")?;
        let slip_page = |path| {
            let url = below(&public_url, path);
            qr::image(&url).map(|qr| SlipPage { url, qr })
        };
        Ok(Self {
            activation_page: slip_page(portal::ACTIVATE)?,
            recovery_page: slip_page(portal::RECOVER)?,
            settings,
            zone,
            catalogue,
            logo,
            public_url,
        })
    }

    pub fn today(&self, now: Moment) -> Date {
        now.date_in(&self.zone)
    }

    /// To the minute, as it is written in both languages.
    pub fn local_time(&self, moment: Moment) -> String {
        self.zone
            .to_datetime(moment.0)
            .strftime("%Y-%m-%d %H:%M")
            .to_string()
    }

    pub fn url(&self, path: &str) -> String {
        below(&self.public_url, path)
    }
}

pub fn data_url(media_type: &str, bytes: &[u8]) -> String {
    format!("data:{media_type};base64,{}", BASE64.encode(bytes))
}

fn below(base: &Url, path: &str) -> String {
    format!("{}{path}", base.as_str().trim_end_matches('/'))
}

fn read_catalogue(path: &Path) -> anyhow::Result<Catalogue> {
    Ok(Catalogue::from_toml(&fs::read_to_string(path)?)?)
}

fn read_logo(path: &Path) -> anyhow::Result<String> {
    let media_type = match path.extension().and_then(|extension| extension.to_str()) {
        Some("png") => "image/png",
        Some("svg") => "image/svg+xml",
        _ => bail!("{} is neither .png nor .svg", path.display()),
    };
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    ensure!(
        bytes.len() <= MAX_LOGO_BYTES,
        "the logo has over {MAX_LOGO_BYTES} bytes"
    );
    Ok(data_url(media_type, &bytes))
}
