//! `practice`: practice mode without a window.

use std::{net::SocketAddr, path::PathBuf, sync::Arc};

use infodesk_rules::time::SystemClock;

use super::stop;
use crate::{config::server::DEFAULT_LISTEN, practice::server::Practice};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Where the practice store is kept; it is made if it is missing
    #[arg(long, value_name = "DIR")]
    data_dir: PathBuf,
    /// A loopback address and port
    #[arg(long, value_name = "ADDR", default_value = DEFAULT_LISTEN)]
    listen: SocketAddr,
    /// Start a new store without the three weeks of fictitious visits
    #[arg(long)]
    no_history: bool,
}

pub(super) async fn run(
    Arguments {
        data_dir,
        listen,
        no_history,
    }: Arguments,
) -> anyhow::Result<()> {
    let stop = stop::requested()?;
    let clock = Arc::new(SystemClock);
    let practice = match no_history {
        true => Practice::start(&data_dir, listen, clock).await?,
        false => Practice::start_with_history(&data_dir, listen, clock).await?,
    };
    println!("Practice mode is ready at {}", practice.url());
    stop.await;
    Ok(())
}
