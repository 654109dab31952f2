//! What the desk hands to the rest of the machine: links and saved files.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
};

use infodesk_api::bookings::TextFile;
use infodesk_rules::transport::is_secure;
use tauri::{AppHandle, Manager, Url};

/// Nothing that a double click would run.
const SAVED_TYPES: [&str; 3] = ["csv", "ics", "json"];
const MAX_NAMESAKES: u32 = 1000;

/// Opens a link in the system's browser.
#[tauri::command]
pub async fn open_link(address: String) -> Result<(), String> {
    let url = web_address(&address).ok_or("only https links are opened")?;
    open::that_detached(url.as_str()).map_err(|error| error.to_string())
}

/// Saves a file among the user's downloads, and gives its path.
#[tauri::command]
pub async fn save_download(app: AppHandle, file: TextFile) -> Result<PathBuf, String> {
    let paths = app.path();
    let fallback = |_| paths.home_dir().map(|home| home.join("Downloads"));
    let directory = paths.download_dir().or_else(fallback);
    let directory = directory.map_err(|error| error.to_string())?;
    save_in(&directory, &file).map_err(|error| format!("{}: {error}", directory.display()))
}

/// Any other scheme could start a program. Plain HTTP is for the practice portal.
fn web_address(address: &str) -> Option<Url> {
    Url::parse(address).ok().filter(is_secure)
}

fn save_in(directory: &Path, file: &TextFile) -> io::Result<PathBuf> {
    let parts = file.name.rsplit_once('.');
    let (stem, extension) = parts
        .filter(|(_, extension)| SAVED_TYPES.contains(extension))
        .ok_or_else(|| io::Error::other("the desk does not save this type of file"))?;
    let stem = stem.replace(|letter: char| !letter.is_alphanumeric(), "-");
    fs::create_dir_all(directory)?;
    for number in 1..=MAX_NAMESAKES {
        let path = directory.join(match number {
            1 => format!("{stem}.{extension}"),
            _ => format!("{stem} ({number}).{extension}"),
        });
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => return created?.write_all(file.content.as_bytes()).map(|()| path),
        }
    }
    Err(io::ErrorKind::AlreadyExists.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file(name: &str, content: &str) -> TextFile {
        let (name, content) = (name.into(), content.into());
        TextFile { name, content }
    }

    #[test]
    fn only_https_and_the_practice_portal_count_as_links() {
        for link in ["https://meet.example/1", "http://127.0.0.1:8080/activate"] {
            assert!(web_address(link).is_some(), "{link}");
        }
        for other in ["http://meet.example", "file:///tmp/a", "zoommtg://a", "-a"] {
            assert_eq!(web_address(other), None);
        }
    }

    #[test]
    fn a_saved_file_stays_in_its_folder_and_replaces_nothing() {
        let folder = tempfile::tempdir().unwrap();

        let first = save_in(folder.path(), &file("../möte.ics", "1")).unwrap();
        let second = save_in(folder.path(), &file("../möte.ics", "2")).unwrap();

        assert_eq!(first, folder.path().join("---möte.ics"));
        assert_eq!(fs::read_to_string(first).unwrap(), "1");
        assert_eq!(fs::read_to_string(second).unwrap(), "2");
        assert!(save_in(folder.path(), &file("meeting.bat", "")).is_err());
    }
}
