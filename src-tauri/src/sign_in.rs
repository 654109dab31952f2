//! The operator's sign-in, in the system's browser. The desk never sees their password.

use std::{future::IntoFuture, net::Ipv4Addr, time::Duration};

use axum::{Router, extract::Query, response::Html, routing::get};
use data_encoding::BASE64URL_NOPAD;
use infodesk_api::{
    Client, ErrorCode, Nothing, Problem,
    desks::{FinishSignIn, RETURN_PATH, SignInProof, SignInStart, StartSignIn},
    session::{GetSession, Secret, Session, SignedIn},
};
use serde::Deserialize;
use tauri::{State, WebviewWindow};
use tokio::{
    net::TcpListener,
    sync::{Notify, mpsc, oneshot},
    time,
};

use crate::{
    connection::{Answer, Connection, problem},
    enrolment::CredentialFile,
    system,
};

/// As long as the server keeps the request.
const PATIENCE: Duration = Duration::from_secs(15 * 60);
const RETURN_PAGE: &str = include_str!("../../assets/signed-in.html");

/// Rung to end the sign-in that is under way.
#[derive(Default)]
pub struct Cancel(Notify);

#[derive(Deserialize)]
struct Delivery {
    ticket: Secret,
}

/// Listens on loopback for the browser's return, until it is dropped.
struct Doorstep {
    port: u16,
    tickets: mpsc::Receiver<Secret>,
    _open: oneshot::Sender<()>,
}

#[tauri::command]
pub async fn sign_in(
    connection: State<'_, Connection>,
    file: State<'_, CredentialFile>,
    cancel: State<'_, Cancel>,
    window: WebviewWindow,
    step_up: bool,
) -> Answer<Session> {
    cancel.0.notify_waiters();
    let cancelled = cancel.0.notified();
    let client = connection.client()?;
    let attempt = through_browser(&client, file.credential_for(&client)?, step_up);
    let signed_in = tokio::select! {
        signed_in = attempt => signed_in,
        () = cancelled => return Err(problem(ErrorCode::SignInCancelled)),
        () = time::sleep(PATIENCE) => return Err(problem(ErrorCode::SignInExpired)),
    };
    // Not every window manager allows it.
    let _ = window.set_focus();
    Ok(connection.begin(&client, signed_in?, false))
}

#[tauri::command]
pub fn cancel_sign_in(cancel: State<'_, Cancel>) {
    cancel.0.notify_waiters();
}

async fn through_browser(client: &Client, credential: Secret, step_up: bool) -> Answer<SignedIn> {
    let step_up = match step_up {
        true => Some(client.call::<GetSession>(Nothing {}).await?.username),
        false => None,
    };
    let mut doorstep = Doorstep::open().await.map_err(failed)?;
    let verifier = BASE64URL_NOPAD.encode(&rand::random::<[u8; 32]>());
    let start = SignInStart {
        credential: credential.clone(),
        challenge: SignInStart::challenge_for(&verifier),
        port: doorstep.port,
        step_up,
    };
    let address = client.call::<StartSignIn>(start).await?;
    system::open_link(address.url).await.map_err(failed)?;
    while let Some(ticket) = doorstep.tickets.recv().await {
        let proof = SignInProof {
            credential: credential.clone(),
            ticket,
            verifier: Secret(verifier.clone()),
        };
        match client.call::<FinishSignIn>(proof).await {
            // Any program or page can knock. A ticket that is not ours must not end the wait.
            Err(problem) if problem.code == ErrorCode::SignInRequired => {}
            finished => return finished,
        }
    }
    Err(problem(ErrorCode::SignInCancelled))
}

impl Doorstep {
    async fn open() -> std::io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
        let port = listener.local_addr()?.port();
        let (deliver, tickets) = mpsc::channel(1);
        let receive = async move |Query(Delivery { ticket })| {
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
            _open: open,
        })
    }
}

fn failed(cause: impl std::fmt::Display) -> Box<Problem> {
    Box::new(Problem::from(ErrorCode::BrowserFailed).with_detail(cause))
}
