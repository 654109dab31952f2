//! Saves the log as CSV, part by part, so that a long log never has to fit in memory.

use std::{
    fs::{self, File},
    io::Write,
    path::{Path, PathBuf},
};

use infodesk_api::{
    Client,
    bookings::TextFile,
    log::{ExportLog, LogExport},
};
use tauri::{AppHandle, ipc::Channel};

use crate::{downloads, error::CommandResult};

/// Gives the file's path. `progress` is told how many rows have been written.
pub async fn save_log(
    app: &AppHandle,
    client: &Client,
    export: LogExport,
    progress: &Channel<u32>,
) -> CommandResult<PathBuf> {
    let first = client.call::<ExportLog>(export.clone()).await?;
    let file = TextFile {
        name: first.file_name,
        content: first.text,
    };
    let path = downloads::save(app, &file)?;
    let rest = LogExport {
        after: first.next,
        ..export
    };
    let written = append_rest(client, &path, rest, first.rows, progress).await;
    if written.is_err() {
        // A partial file could be mistaken for the whole export.
        let _ = fs::remove_file(&path);
    }
    written.map(|()| path)
}

async fn append_rest(
    client: &Client,
    path: &Path,
    mut export: LogExport,
    mut rows: u32,
    progress: &Channel<u32>,
) -> CommandResult<()> {
    let failed = |error| downloads::write_error(path, &error);
    let mut file = File::options().append(true).open(path).map_err(failed)?;
    let _ = progress.send(rows);
    while export.after.is_some() {
        let part = client.call::<ExportLog>(export.clone()).await?;
        file.write_all(part.text.as_bytes()).map_err(failed)?;
        rows += part.rows;
        export.after = part.next;
        let _ = progress.send(rows);
    }
    Ok(())
}
