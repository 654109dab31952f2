//! Syslog messages (RFC 5424) over TLS (RFC 5425).
//!
//! Syslog has no receipts. So each batch gets a connection of its own, and counts as delivered only
//! when the receiver has stayed on the line, read to the end and then hung up in turn.

use std::{io, sync::Arc, time::Duration};

use infodesk_rules::time::Moment;
use rustls::pki_types::ServerName;
use secrecy::SecretString;
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
    time::timeout,
};
use tokio_rustls::TlsConnector;
use url::Url;

use crate::tls::{self, TlsError};

const DEFAULT_PORT: u16 = 6514;
/// The facility "log audit", at the severity "informational".
const PRIORITY: u8 = 13 * 8 + 6;
const TIMEOUT: Duration = Duration::from_secs(20);
/// A receiver that dislikes our certificate may just hang up, after the handshake.
const TIME_TO_OBJECT: Duration = Duration::from_secs(1);

#[derive(Clone)]
pub struct Settings {
    /// `tls://HOST`, with a port unless it is 6514.
    pub url: Url,
    /// `None` trusts the system's roots.
    pub root_pem: Option<Vec<u8>>,
    /// A client certificate and its key, as PKCS#12 or PEM.
    pub identity: Option<Vec<u8>>,
    pub password: Option<SecretString>,
    /// The sender, as the messages name it.
    pub hostname: String,
}

#[derive(Debug, thiserror::Error)]
pub enum SetupError {
    #[error("the address must be tls://HOST or tls://HOST:PORT")]
    Address,
    #[error(transparent)]
    Tls(#[from] TlsError),
}

pub struct Client {
    connector: TlsConnector,
    host: ServerName<'static>,
    port: u16,
    hostname: String,
}

pub struct Message {
    pub at: Moment,
    /// The MSGID.
    pub kind: String,
    pub json: String,
}

impl Client {
    pub fn new(settings: Settings) -> Result<Self, SetupError> {
        let host = (tls::host(&settings.url).filter(|_| settings.url.scheme() == "tls"))
            .and_then(|host| ServerName::try_from(host.to_owned()).ok())
            .ok_or(SetupError::Address)?;
        let config = tls::client_config(
            settings.root_pem.as_deref(),
            settings.identity.as_deref(),
            settings.password.as_ref(),
        )?;
        Ok(Self {
            connector: Arc::new(config).into(),
            host,
            port: settings.url.port().unwrap_or(DEFAULT_PORT),
            hostname: settings.hostname,
        })
    }

    /// After a failure some of the messages may have arrived. With none, it tries the connection.
    pub async fn send(&self, messages: &[Message]) -> io::Result<()> {
        let frames: String = messages.iter().map(|it| self.frame(it)).collect();
        timeout(TIMEOUT, self.deliver(frames.as_bytes())).await?
    }

    async fn deliver(&self, frames: &[u8]) -> io::Result<()> {
        let socket = TcpStream::connect((&*self.host.to_str(), self.port)).await?;
        let mut stream = self.connector.connect(self.host.clone(), socket).await?;
        stream.write_all(frames).await?;
        stream.flush().await?;
        if let Ok(early) = timeout(TIME_TO_OBJECT, stream.read_u8()).await {
            let cause = early.map_or_else(|error| error.kind().to_string(), |_| "it spoke".into());
            return Err(io::Error::other(format!(
                "the receiver broke off ({cause}); it may want another client certificate"
            )));
        }
        stream.shutdown().await?;
        // Hanging up with unread data resets the connection, which is another error than this.
        match stream.read_u8().await {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok(()),
            Err(error) => Err(error),
            Ok(_) => Err(io::Error::other("the receiver does not speak syslog")),
        }
    }

    fn frame(&self, message: &Message) -> String {
        let (host, kind) = (field(&self.hostname, 255), field(&message.kind, 32));
        let (at, json) = (message.at, ascii(&message.json));
        let line = format!("<{PRIORITY}>1 {at:.3} {host} infodesk - {kind} - {json}");
        format!("{} {line}", line.len())
    }
}

fn field(text: &str, limit: usize) -> String {
    let kept: String = text
        .chars()
        .filter(char::is_ascii_graphic)
        .take(limit)
        .collect();
    if kept.is_empty() {
        "-".to_owned()
    } else {
        kept
    }
}

/// UTF-8 would need a byte-order mark, which receivers pass on and JSON readers choke on.
fn ascii(json: &str) -> String {
    let escape = |unit| match u8::try_from(unit) {
        Ok(byte @ ..0x7f) => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    json.encode_utf16().map(escape).collect()
}
