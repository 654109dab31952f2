//! The site's settings, with the files that they name loaded.

use std::{fs, path::Path};

use anyhow::{Context as _, bail, ensure};
use data_encoding::BASE64;
use infodesk_api::visits::QrImage;
use infodesk_rules::{document::Catalogue, time::Moment};
use jiff::{civil::Date, tz::TimeZone};
use url::Url;

use crate::{portal_paths, qr, settings::site::SiteSettings};

const MAX_LOGO_BYTES: usize = 200_000;

/// The site's name, time zone, accepted documents and addresses.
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

/// The portal page that a slip sends its holder to. Its QR code is drawn once, since that is slow.
pub struct SlipPage {
    pub url: String,
    pub qr: QrImage,
}

impl Site {
    /// Loads the files that the settings name.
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
            activation_page: slip_page(portal_paths::ACTIVATE)?,
            recovery_page: slip_page(portal_paths::RECOVER)?,
            settings,
            zone,
            catalogue,
            logo,
            public_url,
        })
    }

    /// The site's date at that time.
    pub fn today(&self, now: Moment) -> Date {
        now.date_in(&self.zone)
    }

    /// The site's time to the minute, as it is written in both languages.
    pub fn local_time(&self, moment: Moment) -> String {
        self.zone
            .to_datetime(moment.0)
            .strftime("%Y-%m-%d %H:%M")
            .to_string()
    }

    /// The full address of a path on the server.
    pub fn url(&self, path: &str) -> String {
        below(&self.public_url, path)
    }
}

/// The bytes as a `data:` URL, for an image in a page.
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
