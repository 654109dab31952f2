//! The operator's sign-in, in the system's browser. The desk never sees their password.

use std::{future::IntoFuture, net::Ipv4Addr, time::Duration};

use axum::{Router, extract::Query, response::Html, routing::get};
use data_encoding::BASE64URL_NOPAD;
use infodesk_api::{
    Client, ErrorCode, Nothing,
    desks::{FinishSignIn, RETURN_PATH, SignInProof, SignInStart, StartSignIn},
    session::{GetSession, Secret, Session, SignedIn},
};
use serde::Deserialize;
use tauri::WebviewWindow;
use tokio::{
    net::TcpListener,
    sync::{Notify, mpsc, oneshot},
    time,
};

use crate::{
    connection::Connection,
    enrolment::CredentialFile,
    error::{CommandError, CommandResult},
    links,
};

/// The server forgets a sign-in request after this long.
const TIMEOUT: Duration = Duration::from_secs(15 * 60);
const RETURN_PAGE: &str = include_str!("../../assets/signed-in.html");

/// Runs one sign-in at a time.
#[derive(Default)]
pub struct BrowserSignIn {
    cancelled: Notify,
}

#[derive(Deserialize)]
struct ReturnQuery {
    ticket: Secret,
}

/// Listens on loopback for the browser's return, until it is dropped.
struct ReturnListener {
    port: u16,
    tickets: mpsc::Receiver<Secret>,
    _stop_on_drop: oneshot::Sender<()>,
}

impl BrowserSignIn {
    /// Cancels any earlier sign-in, opens the browser, and waits until the operator has signed in.
    pub async fn run(
        &self,
        connection: &Connection,
        file: &CredentialFile,
        window: &WebviewWindow,
        step_up: bool,
    ) -> CommandResult<Session> {
        self.cancel();
        let cancelled = self.cancelled.notified();
        let client = connection.client()?;
        let attempt = through_browser(&client, file.credential_for(&client)?, step_up);
        let signed_in = tokio::select! {
            signed_in = attempt => signed_in,
            () = cancelled => return Err(ErrorCode::SignInCancelled.into()),
            () = time::sleep(TIMEOUT) => return Err(ErrorCode::SignInExpired.into()),
        };
        // Not every window manager lets a window take the focus.
        let _ = window.set_focus();
        Ok(connection.start_session(&client, signed_in?, false))
    }

    /// Ends the sign-in that is under way, if any.
    pub fn cancel(&self) {
        self.cancelled.notify_waiters();
    }
}

async fn through_browser(
    client: &Client,
    credential: Secret,
    step_up: bool,
) -> CommandResult<SignedIn> {
    let step_up = match step_up {
        true => Some(client.call::<GetSession>(Nothing {}).await?.username),
        false => None,
    };
    let mut listener = ReturnListener::open()
        .await
        .map_err(|error| CommandError::logged(ErrorCode::BrowserFailed, error))?;
    let verifier = BASE64URL_NOPAD.encode(&rand::random::<[u8; 32]>());
    let start = SignInStart {
        credential: credential.clone(),
        challenge: SignInStart::challenge_for(&verifier),
        port: listener.port,
        step_up,
    };
    let address = client.call::<StartSignIn>(start).await?;
    links::open_in_browser(&address.url)?;
    while let Some(ticket) = listener.tickets.recv().await {
        let proof = SignInProof {
            credential: credential.clone(),
            ticket,
            verifier: Secret(verifier.clone()),
        };
        match client.call::<FinishSignIn>(proof).await {
            // Any program or web page can send a ticket here, so a wrong one must not end the wait.
            Err(problem) if problem.code == ErrorCode::SignInRequired => {}
            finished => return Ok(finished?),
        }
    }
    Err(ErrorCode::SignInCancelled.into())
}

impl ReturnListener {
    async fn open() -> std::io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
        let port = listener.local_addr()?.port();
        let (deliver, tickets) = mpsc::channel(1);
        let receive = async move |Query(ReturnQuery { ticket })| {
            // It fails only if the desk has stopped waiting.
            let _ = deliver.send(ticket).await;
            Html(RETURN_PAGE)
        };
        let (open, closed) = oneshot::channel();
        let server = axum::serve(listener, Router::new().route(RETURN_PATH, get(receive)));
        let server = server.with_graceful_shutdown(async { closed.await.unwrap_or_default() });
        tokio::spawn(server.into_future());
        Ok(Self {
            port,
            tickets,
            _stop_on_drop: open,
        })
    }
}
