//! Saving the log as CSV, part by part, so that a long one never has to fit in memory.

use std::{
    fs::{self, File},
    io::Write,
    path::{Path, PathBuf},
};

use infodesk_api::{
    Client, Problem,
    bookings::TextFile,
    log::{ExportLog, LogExport},
};
use serde::Serialize;
use tauri::{AppHandle, State, ipc::Channel};

use crate::{connection::Connection, system::save_download};

#[derive(Serialize)]
#[serde(untagged)]
pub enum Trouble {
    Server(Box<Problem>),
    Disk(String),
}

/// Gives the file's path. `progress` is told how many rows have been written.
#[tauri::command]
pub async fn export_log(
    app: AppHandle,
    connection: State<'_, Connection>,
    export: LogExport,
    progress: Channel<u32>,
) -> Result<PathBuf, Trouble> {
    let client = connection.client().map_err(Trouble::Server)?;
    let first = client.call::<ExportLog>(export.clone()).await;
    let first = first.map_err(Trouble::Server)?;
    let file = TextFile {
        name: first.file_name,
        content: first.text,
    };
    let path = save_download(app, file).await.map_err(Trouble::Disk)?;
    let rest = LogExport {
        after: first.next,
        ..export
    };
    let written = append_rest(&client, &path, rest, first.rows, &progress).await;
    if written.is_err() {
        // Half an export would pass for a whole one.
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
) -> Result<(), Trouble> {
    let on_disk = |error| Trouble::Disk(format!("{}: {error}", path.display()));
    let mut file = File::options().append(true).open(path).map_err(on_disk)?;
    let _ = progress.send(rows);
    while export.after.is_some() {
        let part = client.call::<ExportLog>(export.clone()).await;
        let part = part.map_err(Trouble::Server)?;
        file.write_all(part.text.as_bytes()).map_err(on_disk)?;
        rows += part.rows;
        export.after = part.next;
        let _ = progress.send(rows);
    }
    Ok(())
}
