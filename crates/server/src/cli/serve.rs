//! `serve`: the real thing.

use std::{path::PathBuf, sync::Arc};

use anyhow::Context;
use axum::Router;
use infodesk_rules::time::SystemClock;
use tokio::{net::TcpListener, task::JoinSet};

use super::stop;
use crate::{
    config::{Config, OpenSaml},
    federation::saml,
    http::{self, Routes},
    store::IfMissing,
    worker,
};

#[derive(clap::Args)]
pub struct Arguments {
    /// The server's config file
    #[arg(long, value_name = "FILE")]
    config: PathBuf,
}

pub async fn run(arguments: Arguments, open_saml: OpenSaml) -> anyhow::Result<()> {
    let stop = stop::requested()?;
    let config = Config::read(&arguments.config)?;
    let app = config
        .open_with(
            config.federation(open_saml)?,
            IfMissing::Create,
            Arc::new(SystemClock),
        )
        .await?;
    let listen = config.server.listen;
    let listener = TcpListener::bind(listen)
        .await
        .with_context(|| format!("cannot listen on {listen}"))?;

    // Pages and tasks that only a real server has.
    let pages = Router::new();
    let mut tasks = JoinSet::new();
    saml::refresh(&app).await;
    tasks.spawn(saml::keep_fresh(app.clone()));

    let router = http::router(app.clone(), Routes::default(), pages);
    worker::spawn(&app, &mut tasks);
    println!("Listening on {}", listener.local_addr()?);
    tokio::select! {
        served = http::serve(listener, router) => served?,
        () = stop => {}
    }
    Ok(())
}
