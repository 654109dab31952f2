//! Mail by SMTP, always over TLS (R2).

use std::time::Duration;

use async_trait::async_trait;
use lettre::{
    Address, AsyncSmtpTransport, AsyncTransport, Message, Tokio1Executor,
    message::{
        Mailbox, SinglePart,
        header::{HeaderName, HeaderValue},
    },
    transport::smtp::{
        self,
        authentication::Credentials,
        client::{Certificate, CertificateStore, Tls, TlsParameters},
        extension::ClientId,
    },
};
use secrecy::{ExposeSecret, SecretString};
use url::Url;

use crate::{
    service::{Mail, Mailer, ServiceError, ServiceResult},
    tls::{self, TlsError},
};

const TIMEOUT: Duration = Duration::from_secs(30);
/// The enhanced status codes that blame the recipient's address (RFC 3463, RFC 7505). Any other
/// refusal may be the site's own fault, and is worth trying again once that is mended.
const BAD_RECIPIENT: [&str; 5] = ["5.1.1", "5.1.2", "5.1.3", "5.1.6", "5.1.10"];

/// The mail server, the sender, and the optional username and password.
#[derive(Clone)]
pub struct Settings {
    /// `smtps://` for TLS from the start, or `smtp://` for STARTTLS.
    pub url: Url,
    /// The root certificates to trust. `None` trusts the system's roots.
    pub root_pem: Option<Vec<u8>>,
    pub from: String,
    pub sign_in: Option<(String, SecretString)>,
}

/// Why the mail settings cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum SetupError {
    #[error("the address must be smtps://HOST, or smtp://HOST for STARTTLS")]
    NotSmtp,
    #[error("the sender is written as Name <name@example.org>")]
    Sender,
    #[error(transparent)]
    Tls(#[from] TlsError),
    #[error(transparent)]
    Smtp(#[from] smtp::Error),
}

/// The [`Mailer`] that sends through a real SMTP server.
pub struct Client {
    transport: AsyncSmtpTransport<Tokio1Executor>,
    from: Mailbox,
}

impl Client {
    /// Validates the settings. It does not connect.
    pub fn new(settings: Settings) -> Result<Self, SetupError> {
        let from: Mailbox = settings.from.parse().map_err(|_| SetupError::Sender)?;
        let host = tls::host(&settings.url).ok_or(SetupError::NotSmtp)?;
        let mut trust = TlsParameters::builder(host.to_owned());
        if let Some(pem) = &settings.root_pem {
            trust = trust.certificate_store(CertificateStore::None);
            for root in tls::root_certificates(pem)? {
                trust = trust.add_root_certificate(Certificate::from_der(root.to_vec())?);
            }
        }
        let (tls, port) = match settings.url.scheme() {
            "smtps" => (Tls::Wrapper(trust.build()?), 465),
            "smtp" => (Tls::Required(trust.build()?), 587),
            _ => return Err(SetupError::NotSmtp),
        };
        let mut transport = AsyncSmtpTransport::<Tokio1Executor>::builder_dangerous(host)
            .tls(tls)
            .port(settings.url.port().unwrap_or(port))
            .hello_name(ClientId::Domain(from.email.domain().to_owned()));
        if let Some((username, password)) = settings.sign_in {
            let password = password.expose_secret().to_owned();
            transport = transport.credentials(Credentials::new(username, password));
        }
        Ok(Self {
            transport: transport.build(),
            from,
        })
    }

    /// Connects and signs in. It sends nothing.
    pub async fn check(&self) -> ServiceResult {
        let answers = with_timeout(self.transport.test_connection()).await?;
        (answers.then_some(())).ok_or_else(|| failed("the server hung up"))
    }
}

#[async_trait]
impl Mailer for Client {
    async fn send(&self, mail: Mail) -> ServiceResult {
        let to: Address = mail.to.parse().map_err(|_| ServiceError::Undeliverable)?;
        let id = format!("<{}@{}>", uuid::Uuid::new_v4(), self.from.email.domain());
        // Keeps out-of-office replies away (RFC 3834).
        let automatic = HeaderName::new_from_ascii_str("Auto-Submitted");
        let message = Message::builder()
            .from(self.from.clone())
            .to(to.into())
            .subject(mail.subject.replace(char::is_control, " "))
            .message_id(Some(id))
            .raw_header(HeaderValue::new(automatic, "auto-generated".to_owned()))
            .singlepart(SinglePart::plain(mail.body))
            .map_err(|_| ServiceError::Undeliverable)?;
        match with_timeout(self.transport.send(message)).await {
            // A server without this extension never takes an address such as åsa@example.org.
            Err(ServiceError::Mail(cause)) if !mail.to.is_ascii() && cause.contains("SMTPUTF8") => {
                Err(ServiceError::Undeliverable)
            }
            outcome => outcome.map(drop),
        }
    }
}

async fn with_timeout<T>(call: impl Future<Output = Result<T, smtp::Error>>) -> ServiceResult<T> {
    match tokio::time::timeout(TIMEOUT, call).await {
        Ok(outcome) => outcome.map_err(|error| refusal(&error)),
        Err(_) => Err(failed("the server did not answer in time")),
    }
}

/// Turns an SMTP error into a service error. Only the code of the server's reply is kept, since its
/// text tends to quote the address.
fn refusal(error: &smtp::Error) -> ServiceError {
    let text = error.to_string();
    let blames_recipient = text.split(' ').any(|word| BAD_RECIPIENT.contains(&word));
    match error.status().map(u16::from) {
        Some(500..) if blames_recipient => ServiceError::Undeliverable,
        Some(530 | 535) => failed("the server wants another username and password"),
        Some(code) => failed(format!("the server answered {code}")),
        None if error.is_response() => failed("the server does not speak SMTP"),
        None => failed(text),
    }
}

fn failed(cause: impl Into<String>) -> ServiceError {
    ServiceError::Mail(cause.into())
}
