//! The commands of `infodesk-server`.

use std::{net::SocketAddr, path::PathBuf, process::ExitCode, sync::Arc};

use clap::{Parser, Subcommand};
use infodesk_rules::time::SystemClock;
use tracing_subscriber::EnvFilter;

use crate::{http::openapi, practice::Practice};

/// Infodesk's API and portal.
#[derive(Parser)]
#[command(name = "infodesk-server", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Practice mode without a window: fictitious people and stand-ins, on loopback
    Practice {
        /// Where the practice store is kept; it is made if it is missing
        #[arg(long, value_name = "DIR")]
        data_dir: PathBuf,
        /// A loopback address and port
        #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:8470")]
        listen: SocketAddr,
    },
    /// Print the API's OpenAPI document
    Openapi,
}

pub async fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let filter = EnvFilter::try_from_default_env().unwrap_or_else(|_| "info,sqlx=warn".into());
    tracing_subscriber::fmt()
        .with_env_filter(filter)
        .with_writer(std::io::stderr)
        .init();
    match carry_out(arguments.command).await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("infodesk-server: {error:#}");
            ExitCode::FAILURE
        }
    }
}

async fn carry_out(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Practice { data_dir, listen } => {
            let practice = Practice::start(&data_dir, listen, Arc::new(SystemClock)).await?;
            println!("Practice mode is ready at {}", practice.url());
            tokio::signal::ctrl_c().await?;
        }
        Command::Openapi => println!("{:#}", openapi::document()),
    }
    Ok(())
}
