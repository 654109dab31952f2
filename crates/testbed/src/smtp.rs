//! The SMTP server aiosmtpd. It refuses `unknown@` for good and `full@` for now.

use std::net::Ipv4Addr;

use anyhow::Result;
use infodesk_connectors::smtp::Settings;
use serde_json::Value;

use crate::{Daemon, Scratch, User, free_port};

const PASSWORD: &str = "mail-password";
const FROM: &str = "Infocenter <infocenter@infodesk.test>";

/// How the mail server protects its connections.
#[derive(Debug, Clone, Copy)]
pub enum Encryption {
    /// TLS from the first byte.
    Tls,
    /// Plain text until the client asks for TLS.
    StartTls,
    /// Plain text only.
    None,
}

/// An aiosmtpd server that keeps what it receives.
pub struct Smtp {
    _daemon: Daemon,
    scratch: Scratch,
    url: String,
}

impl Smtp {
    /// Returns once it takes connections.
    pub fn start(encryption: Encryption) -> Result<Self> {
        let (scratch, address) = (Scratch::new(Ipv4Addr::LOCALHOST)?, free_port()?);
        scratch.write("smtp.py", include_str!("smtp.py"))?;
        scratch.write("password", PASSWORD)?;
        let port = address.port();
        // Debian's own Python is the one that has its packages.
        let script = format!(
            "/usr/bin/python3 -c 'import aiosmtpd'
             exec /usr/bin/python3 smtp.py {port} {encryption:?} {PASSWORD}"
        );
        Ok(Self {
            _daemon: Daemon::start(&scratch, User::Current, &script, address)?,
            scratch,
            url: match encryption {
                Encryption::Tls => format!("smtps://{address}"),
                Encryption::StartTls | Encryption::None => format!("smtp://{address}"),
            },
        })
    }

    /// The settings with which Infodesk's client reaches it.
    pub fn settings(&self) -> Result<Settings> {
        Ok(Settings {
            url: self.url.parse()?,
            root_pem: Some(self.scratch.read("root.pem").into()),
            from: FROM.to_owned(),
            sign_in: Some(("infodesk".to_owned(), PASSWORD.into())),
        })
    }

    /// Its table for Infodesk's config file.
    pub fn config(&self) -> String {
        format!(
            "[mail]
             url = '{}'
             root_certificate = {:?}
             from = '{FROM}'
             username = 'infodesk'
             password = {{ file = {:?} }}\n",
            self.url,
            self.scratch.path("root.pem"),
            self.scratch.path("password")
        )
    }

    /// Each mail as Python's parser read it: `recipients`, `headers` and `body`.
    pub fn received(&self) -> Vec<Value> {
        self.scratch.json_lines("received")
    }
}
