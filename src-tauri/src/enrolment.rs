//! The desk's credential, in a file that only this user can read. The web view never sees it.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use infodesk_api::{
    Client, ErrorCode, Problem,
    desks::{DeskCredential, EnrolDesk, EnrolmentToken, IdentifyDesk},
    session::Secret,
};
use serde::{Deserialize, Serialize};
use tauri::State;

use crate::connection::{Answer, Connection, problem};

const FILE_NAME: &str = "credential.json";

pub struct CredentialFile(PathBuf);

#[derive(Serialize, Deserialize)]
struct Saved {
    /// The credential is shown to no other server.
    server: String,
    credential: Secret,
}

impl CredentialFile {
    pub fn in_directory(directory: &Path) -> Self {
        Self(directory.join(FILE_NAME))
    }

    /// A damaged file counts as none: enrolling again mends it.
    pub fn credential_for(&self, client: &Client) -> Answer<Secret> {
        let bytes = match fs::read(&self.0) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
            read => read.map_err(|error| self.failed(&error))?,
        };
        let saved = serde_json::from_slice::<Saved>(&bytes).ok();
        let saved = saved.filter(|saved| saved.server == client.server().as_str());
        let credential = saved.map(|saved| saved.credential);
        credential.ok_or_else(|| problem(ErrorCode::DeskNotEnrolled))
    }

    /// Made before the token is spent, so that a folder that cannot be written wastes none.
    fn draft(&self) -> io::Result<tempfile::NamedTempFile> {
        let directory = self.0.parent().unwrap_or(Path::new("."));
        fs::create_dir_all(directory)?;
        // It has mode 600 from the start.
        tempfile::NamedTempFile::new_in(directory)
    }

    fn keep(&self, mut draft: tempfile::NamedTempFile, saved: &Saved) -> io::Result<()> {
        draft.write_all(&serde_json::to_vec(saved)?)?;
        draft.as_file().sync_all()?;
        draft.persist(&self.0)?;
        Ok(())
    }

    fn failed(&self, error: &io::Error) -> Box<Problem> {
        let detail = format!("{}: {error}", self.0.display());
        Box::new(Problem::from(ErrorCode::Internal).with_detail(detail))
    }
}

/// Null until the desk is enrolled, and once it has been revoked.
#[tauri::command]
pub async fn desk_name(
    connection: State<'_, Connection>,
    file: State<'_, CredentialFile>,
) -> Answer<Option<String>> {
    let client = connection.client()?;
    let named = async {
        let credential = file.credential_for(&client)?;
        client
            .call::<IdentifyDesk>(DeskCredential { credential })
            .await
    };
    match named.await {
        Err(problem) if problem.code == ErrorCode::DeskNotEnrolled => Ok(None),
        named => Ok(Some(named?.name)),
    }
}

#[tauri::command]
pub async fn enrol(
    connection: State<'_, Connection>,
    file: State<'_, CredentialFile>,
    token: Secret,
) -> Answer<()> {
    let client = connection.client()?;
    let draft = file.draft().map_err(|error| file.failed(&error))?;
    let enrolment = client.call::<EnrolDesk>(EnrolmentToken { token }).await?;
    let saved = Saved {
        server: client.server().to_string(),
        credential: enrolment.credential,
    };
    file.keep(draft, &saved)
        .map_err(|error| file.failed(&error))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn client(address: &str) -> Client {
        Client::new(address.parse().unwrap()).unwrap()
    }

    #[test]
    fn the_credential_is_private_and_goes_to_its_own_server_only() {
        let home = tempfile::tempdir().unwrap();
        let file = CredentialFile::in_directory(&home.path().join("not yet made"));
        let saved = Saved {
            server: "http://127.0.0.1:1/".to_owned(),
            credential: Secret("the credential".to_owned()),
        };

        file.keep(file.draft().unwrap(), &saved).unwrap();

        let own = file.credential_for(&client("http://127.0.0.1:1"));
        assert_eq!(own.unwrap(), saved.credential);
        let other = file.credential_for(&client("http://127.0.0.1:2"));
        assert_eq!(other.unwrap_err().code, ErrorCode::DeskNotEnrolled);
        #[cfg(unix)]
        {
            use std::os::unix::fs::PermissionsExt;
            let mode = fs::metadata(&file.0).unwrap().permissions().mode();
            assert_eq!(mode & 0o777, 0o600);
        }
    }
}
