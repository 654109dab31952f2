//! `practice`: practice mode without a window.

use std::{net::SocketAddr, path::PathBuf, sync::Arc};

use infodesk_rules::time::SystemClock;

use super::stop;
use crate::practice::Practice;

#[derive(clap::Args)]
pub struct Arguments {
    /// Where the practice store is kept; it is made if it is missing
    #[arg(long, value_name = "DIR")]
    data_dir: PathBuf,
    /// A loopback address and port
    #[arg(long, value_name = "ADDR", default_value = crate::config::DEFAULT_LISTEN)]
    listen: SocketAddr,
}

pub async fn run(Arguments { data_dir, listen }: Arguments) -> anyhow::Result<()> {
    let stop = stop::requested()?;
    let practice = Practice::start(&data_dir, listen, Arc::new(SystemClock)).await?;
    println!("Practice mode is ready at {}", practice.url());
    stop.await;
    Ok(())
}
