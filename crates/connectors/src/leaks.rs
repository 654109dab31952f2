//! Have I Been Pwned's list of leaked passwords, as downloaded files or through its range API.

use std::{
    cmp::Ordering,
    fs::{self, File},
    io::{self, BufRead, BufReader, Read, Seek, SeekFrom},
    path::{Path, PathBuf},
    time::Duration,
};

use aws_lc_rs::digest::{SHA1_FOR_LEGACY_USE_ONLY, digest};
use data_encoding::HEXUPPER;
use secrecy::{ExposeSecret, SecretString};
use url::Url;

/// Only this many digits of a password's hash are sent to the service.
const PREFIX_DIGITS: usize = 5;
const HASH_DIGITS: usize = 40;
const MAX_RANGE_BYTES: usize = 1 << 20;
const MAX_LINE_BYTES: u64 = 100;
const TIMEOUT: Duration = Duration::from_secs(8);

/// A list of leaked passwords to check new passwords against.
#[derive(Debug, Clone)]
pub struct Leaks(Source);

#[derive(Debug, Clone)]
enum Source {
    /// `HASH:COUNT` lines, in order of hash.
    File(PathBuf),
    /// A `PREFIX.txt` for each range.
    Folder(PathBuf),
    Api(reqwest::Client, Url),
}

/// Why the list could not be searched. It holds neither the password nor any part of its hash.
#[derive(Debug, thiserror::Error)]
pub enum LeaksError {
    #[error("the list of leaked passwords cannot be read: {0}")]
    Io(#[from] io::Error),
    #[error("the range API failed: {0}")]
    Api(reqwest::Error),
    #[error("the list of leaked passwords is not whole lines of SHA-1 hashes and counts")]
    Format,
}

impl Leaks {
    /// Opens what PwnedPasswordsDownloader writes: one file, or a folder of ranges.
    pub fn on_disk(path: &Path) -> Result<Self, LeaksError> {
        if path.is_dir() {
            fs::metadata(path.join("FFFFF.txt"))?;
            return Ok(Self(Source::Folder(path.to_owned())));
        }
        let first = line_from(&mut BufReader::new(File::open(path)?), 0)?;
        parse_line(&first, HASH_DIGITS)?;
        Ok(Self(Source::File(path.to_owned())))
    }

    /// Uses the online service. `url` is the address of a range without its prefix.
    pub fn range_api(url: Url) -> Result<Self, LeaksError> {
        let mut client = reqwest::Client::builder()
            .user_agent(concat!("Infodesk/", env!("CARGO_PKG_VERSION")))
            .redirect(reqwest::redirect::Policy::none())
            .timeout(TIMEOUT);
        if url.scheme() == "http" {
            client = client.no_proxy().tls_certs_only([]);
        }
        Ok(Self(Source::Api(client.build()?, url)))
    }

    /// Whether the password is on the list.
    pub async fn holds(&self, password: &SecretString) -> Result<bool, LeaksError> {
        let hash = hash(password.expose_secret());
        let (prefix, suffix) = hash.split_at(PREFIX_DIGITS);
        let range = match &self.0 {
            Source::File(path) => {
                let (path, hash) = (path.clone(), hash.clone());
                let search = tokio::task::spawn_blocking(move || search(&path, &hash));
                return search.await.map_err(io::Error::other)?;
            }
            Source::Folder(path) => tokio::fs::read(path.join(format!("{prefix}.txt"))).await?,
            Source::Api(client, url) => fetch(client, url, prefix).await?,
        };
        let range = String::from_utf8_lossy(&range);
        let lines = range.lines().filter(|line| !line.trim().is_empty());
        let entries = lines.map(|line| parse_line(line, suffix.len()));
        let entries = entries.collect::<Result<Vec<_>, _>>()?;
        // No real range is empty, so an empty one is a fault. It does not show that the password is
        // safe.
        if entries.is_empty() {
            return Err(LeaksError::Format);
        }
        Ok(entries.contains(&(suffix.to_owned(), true)))
    }
}

/// The password's hash in the list's form: SHA-1 of the UTF-8 text, in upper-case hexadecimal.
pub fn hash(password: &str) -> String {
    HEXUPPER.encode(digest(&SHA1_FOR_LEGACY_USE_ONLY, password.as_bytes()).as_ref())
}

async fn fetch(client: &reqwest::Client, url: &Url, prefix: &str) -> Result<Vec<u8>, LeaksError> {
    let address = format!("{}/{prefix}", url.as_str().trim_end_matches('/'));
    // Padding keeps the answer's size from giving the range away.
    let request = client.get(address).header("Add-Padding", "true");
    let mut response = request.send().await?.error_for_status()?;
    let range = crate::body::read_limited(&mut response, MAX_RANGE_BYTES).await?;
    range.ok_or(LeaksError::Format)
}

/// A binary search, since the file has tens of gigabytes.
fn search(path: &Path, hash: &str) -> Result<bool, LeaksError> {
    let mut file = BufReader::with_capacity(256, File::open(path)?);
    let (mut low, mut high) = (0, file.get_ref().metadata()?.len());
    while low < high {
        let middle = low.midpoint(high);
        let line = line_from(&mut file, middle)?;
        if line.trim().is_empty() {
            high = middle;
            continue;
        }
        let (listed, is_seen) = parse_line(&line, HASH_DIGITS)?;
        match listed.as_str().cmp(hash) {
            Ordering::Equal => return Ok(is_seen),
            Ordering::Less => low = middle + 1,
            Ordering::Greater => high = middle,
        }
    }
    Ok(false)
}

/// The first line that begins at or after the position.
fn line_from(file: &mut BufReader<File>, position: u64) -> io::Result<String> {
    file.seek(SeekFrom::Start(position.saturating_sub(1)))?;
    if position > 0 {
        file.take(MAX_LINE_BYTES).skip_until(b'\n')?;
    }
    let mut line = Vec::new();
    file.take(MAX_LINE_BYTES).read_until(b'\n', &mut line)?;
    Ok(String::from_utf8_lossy(&line).into_owned())
}

/// Reads a line's hash digits, and whether the line is real. Padding lines have the count 0.
fn parse_line(line: &str, digits: usize) -> Result<(String, bool), LeaksError> {
    let line = line.replace('\u{feff}', "");
    let (hash, count) = line.trim().split_once(':').ok_or(LeaksError::Format)?;
    let count: u64 = count.parse().map_err(|_| LeaksError::Format)?;
    let is_hash = hash.len() == digits && hash.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_hash
        .then(|| (hash.to_ascii_uppercase(), count > 0))
        .ok_or(LeaksError::Format)
}

impl From<reqwest::Error> for LeaksError {
    fn from(error: reqwest::Error) -> Self {
        Self::Api(error.without_url())
    }
}
