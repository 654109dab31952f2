//! The command-line options of the desk's window.

use std::path::PathBuf;

use tauri::Url;

/// How the desk starts.
#[derive(clap::Args)]
pub struct DeskOptions {
    /// The server's address, instead of the one in the desk's settings
    #[arg(long, value_name = "URL", conflicts_with = "practice")]
    pub server: Option<Url>,
    /// Run full screen as the only instance, and lock when idle
    #[arg(long)]
    pub kiosk: bool,
    /// The managed settings, instead of the system's file
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Run with fictitious people, and the server and its stand-ins inside, on loopback
    #[arg(long)]
    pub practice: bool,
    /// Where practice mode keeps its data
    #[arg(long, value_name = "DIR", requires = "practice")]
    pub data_dir: Option<PathBuf>,
    /// Start a new practice store without the three weeks of fictitious visits
    #[arg(long, requires = "practice")]
    pub no_history: bool,
}
