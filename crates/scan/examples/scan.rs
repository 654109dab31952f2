//! `infodesk scan FILE…` without the rest of the app, which is slow to build for release.

use std::path::PathBuf;
use std::process::ExitCode;

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1);
    if arguments.next().is_none_or(|command| command != "scan") {
        eprintln!("usage: scan scan FILE…");
        return ExitCode::from(2);
    }
    let paths: Vec<PathBuf> = arguments.map(PathBuf::from).collect();
    match infodesk_scan::scan_files(&paths, &mut std::io::stdout().lock()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
