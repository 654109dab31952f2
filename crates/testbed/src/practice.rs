//! A practice server in a process of its own, and the main errand through its API.

use std::{
    io::{BufRead, BufReader},
    path::Path,
    process::{Child, Command, Stdio},
};

use anyhow::{Context, Result};
use infodesk_api::{
    Client, Nothing, Problem,
    practice::{PracticeCredentials, PracticeSignIn},
    steps::Step,
    visits::{CompleteVisit, NewVisit, OpenVisit, Slip, TakeStep},
};
use url::Url;

use crate::server_binary;

/// A running practice server. It is killed, without warning, when dropped.
pub struct PracticeProcess {
    child: Child,
    /// Where it listens.
    pub url: Url,
}

impl PracticeProcess {
    /// The command for a practice server without history, on a port of its own choice.
    pub fn command(data_dir: &Path) -> Result<Command> {
        let mut command = Command::new(server_binary()?);
        command.args([
            "practice",
            "--no-history",
            "--listen",
            "127.0.0.1:0",
            "--data-dir",
        ]);
        command.arg(data_dir).stderr(Stdio::null());
        Ok(command)
    }

    /// The command prints a line that ends with its address once it is ready.
    pub fn start(command: &mut Command) -> Result<Self> {
        let mut child = command.stdout(Stdio::piped()).spawn()?;
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().context("no output")?).read_line(&mut line)?;
        let url = line
            .split_whitespace()
            .last()
            .context("the server did not start")?;
        Ok(Self {
            url: url.parse()?,
            child,
        })
    }

    /// The process's id.
    pub fn id(&self) -> u32 {
        self.child.id()
    }

    /// A client of the practice operator Olivia.
    pub async fn sign_in(&self, desk: &str) -> Result<Client> {
        let client = Client::new(self.url.clone())?;
        let credentials = PracticeCredentials {
            username: "oliov11".into(),
            desk: desk.into(),
            multi_factor: true,
        };
        let token = client.call::<PracticeSignIn>(credentials).await?.token;
        Ok(client.with_token(Some(token.0.into())))
    }
}

impl Drop for PracticeProcess {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Hands out an activation key after a check in the BankID app: five requests. `answered` is given
/// the visit's id after each.
pub async fn hand_out_key(
    desk: &Client,
    number: &str,
    mut answered: impl FnMut(&str),
) -> Result<Option<Slip>, Box<Problem>> {
    let id = desk.call::<OpenVisit>(NewVisit::default()).await?.id;
    answered(&id);
    let confirm = |check: &str| Step::Confirm {
        check: check.into(),
        confirmed: true,
    };
    for step in [
        Step::BankidApp {
            number: number.into(),
        },
        confirm("own_app"),
        confirm("face"),
    ] {
        desk.call_on::<TakeStep>(&id, step).await?;
        answered(&id);
    }
    let slip = desk.call_on::<CompleteVisit>(&id, Nothing {}).await?.slip;
    answered(&id);
    Ok(slip)
}
