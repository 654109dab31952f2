//! Active Directory over LDAPS. Each change is read back before it counts.

mod lockout;
mod session;
mod settings;

use std::{
    collections::{BTreeMap, HashSet},
    sync::Arc,
    time::Duration,
};

use async_trait::async_trait;
use infodesk_rules::{assurance::Level, name::FullName};
use ldap3::{Mod, dn_escape, ldap_escape};
use rustls::ClientConfig;
use secrecy::{ExposeSecret, SecretString};
use tokio::sync::Mutex;

use self::session::{Entry, FLAGS, Session, USER, failed, replace};
pub use self::settings::Settings;
use crate::{
    service::{Directory, Holding, NewAccount, Photo, ServiceError, ServiceResult},
    tls::{self, TlsError},
};

const TIMEOUT: Duration = Duration::from_secs(20);
const SURVEY_TIMEOUT: Duration = Duration::from_secs(600);
/// The highest level comes first, so that an interrupted change never leaves an account with a
/// higher level than it had.
const LEVELS: [Level; 3] = [Level::Al3, Level::Al2, Level::Al1];
/// `memberOf`, followed through groups within groups.
const NESTED_MEMBER_OF: &str = "memberOf:1.2.840.113556.1.4.1941:";
const DISABLED: i64 = 0x2;
const PASSWORD_NOT_REQUIRED: i64 = 0x20;
const NORMAL_ACCOUNT: i64 = 0x200;
/// Holds the id of the account that Infodesk made the entry for.
const OWNER_ATTRIBUTE: &str = "adminDescription";
const PHOTO: &str = "thumbnailPhoto";
const MAX_NAME_CHARACTERS: usize = 64;

/// Why the directory's settings cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum SetupError {
    #[error("the address must be ldaps://HOST, since passwords are sent there")]
    NotLdaps,
    #[error("each level needs a group of its own")]
    SharedGroup,
    #[error(transparent)]
    Tls(#[from] TlsError),
}

/// The [`Directory`] in a real Active Directory domain.
pub struct Client {
    settings: Settings,
    tls: Arc<ClientConfig>,
    /// Passwords are tried one at a time, since two tries could both rely on the same spare
    /// attempt.
    password_lock: Mutex<()>,
}

impl Client {
    /// Validates the settings. It does not connect.
    pub fn new(settings: Settings) -> Result<Self, SetupError> {
        if settings.url.scheme() != "ldaps" || settings.url.host().is_none() {
            return Err(SetupError::NotLdaps);
        }
        let distinct: HashSet<_> = settings.groups.iter().map(|dn| dn.to_lowercase()).collect();
        if distinct.len() < LEVELS.len() {
            return Err(SetupError::SharedGroup);
        }
        Ok(Self {
            tls: tls::client_config(settings.root_pem.as_deref(), None, None)?.into(),
            settings,
            password_lock: Mutex::default(),
        })
    }

    /// Signs in, and checks the units, the groups and the lockout policy. It changes nothing.
    pub async fn check(&self) -> ServiceResult {
        self.with_session(TIMEOUT, async |session| {
            for unit in [&self.settings.accounts, self.new_accounts()] {
                (session.read(unit, &["1.1"]).await)
                    .map_err(|_| failed(format!("there is no unit {unit}")))?;
            }
            for group in &self.settings.groups {
                let writable = "allowedAttributesEffective";
                let entry = (session.read(group, &[writable]).await)
                    .map_err(|_| failed(format!("there is no group {group}")))?;
                if !entry.texts(writable).contains(&"member".to_owned()) {
                    return Err(failed(format!(
                        "the service account may not change the members of {group}"
                    )));
                }
            }
            lockout::check(session).await
        })
        .await
    }

    /// Runs `work` on a new connection. A connection lasts for one call, so none can go stale.
    async fn with_session<T>(
        &self,
        limit: Duration,
        work: impl AsyncFnOnce(&mut Session) -> ServiceResult<T>,
    ) -> ServiceResult<T> {
        let call = async {
            let mut session = Session::open(&self.settings, self.tls.clone()).await?;
            work(&mut session).await
        };
        (tokio::time::timeout(limit, call).await)
            .unwrap_or_else(|_| Err(failed("the domain controller did not answer in time")))
    }

    fn group(&self, level: Level) -> &str {
        let [al1, al2, al3] = &self.settings.groups;
        match level {
            Level::Al1 => al1,
            Level::Al2 => al2,
            Level::Al3 => al3,
        }
    }

    fn new_accounts(&self) -> &String {
        (self.settings.new_accounts.as_ref()).unwrap_or(&self.settings.accounts)
    }

    fn member_filter(&self, level: Level, nested: bool) -> String {
        let attribute = if nested { NESTED_MEMBER_OF } else { "memberOf" };
        format!("({attribute}={})", ldap_escape(self.group(level)))
    }
}

#[async_trait]
impl Directory for Client {
    async fn taken(&self, usernames: &[String]) -> ServiceResult<HashSet<String>> {
        self.with_session(TIMEOUT, async |session| {
            let domain = session.domain().await?;
            let mut found = HashSet::new();
            for names in usernames.chunks(200) {
                let term = |name| format!("(sAMAccountName={})", ldap_escape(name));
                let filter = format!("(|{})", names.iter().map(term).collect::<String>());
                let entries = session
                    .search(&domain, &filter, &["sAMAccountName"])
                    .await?;
                found.extend(entries.iter().map(Entry::username));
            }
            let is_taken = |name: &&String| found.contains(&name.to_lowercase());
            Ok(usernames.iter().filter(is_taken).cloned().collect())
        })
        .await
    }

    async fn create_account(&self, account: &NewAccount) -> ServiceResult {
        let (username, mark) = (&account.username, format!("Infodesk {}", account.id));
        let dn = format!("CN={},{}", dn_escape(username), self.new_accounts());
        let suffix = self.settings.upn_suffix.as_ref();
        let mut attributes = vec![
            ("objectClass", Some("user".to_owned())),
            ("sAMAccountName", Some(username.clone())),
            (
                "userPrincipalName",
                suffix.map(|it| format!("{username}@{it}")),
            ),
            (FLAGS, Some((NORMAL_ACCOUNT | DISABLED).to_string())),
            (OWNER_ATTRIBUTE, Some(mark.clone())),
        ];
        attributes.extend(name_attributes(account.name.as_ref()));
        self.with_session(TIMEOUT, async |session| {
            session.add_if_missing(&dn, &attributes).await?;
            match session.find_account(username, &[OWNER_ATTRIBUTE]).await? {
                Some(entry) if entry.text(OWNER_ATTRIBUTE).as_ref() == Some(&mark) => Ok(()),
                _ => Err(failed("the username belongs to another entry")),
            }
        })
        .await
    }

    async fn set_name(&self, username: &str, name: Option<&FullName>) -> ServiceResult {
        let mut wanted = name_attributes(name).to_vec();
        wanted.extend(name.is_none().then_some((PHOTO, None)));
        self.with_session(TIMEOUT, async |session| {
            let dn = session.account(username, &["1.1"]).await?.dn;
            let changes =
                (wanted.iter()).map(|(attribute, value)| replace(attribute, value.clone()));
            session.modify(&dn, changes.collect()).await?;
            let attributes: Vec<&str> = wanted.iter().map(|(attribute, _)| *attribute).collect();
            let entry = session.read(&dn, &attributes).await?;
            ensure_read_back(
                (wanted.iter()).all(|(attribute, value)| entry.text(attribute) == *value),
            )
        })
        .await
    }

    async fn set_level(&self, username: &str, level: Option<Level>) -> ServiceResult {
        self.with_session(TIMEOUT, async |session| {
            let dn = session.account(username, &["1.1"]).await?.dn;
            let others = LEVELS.into_iter().filter(|other| Some(*other) != level);
            for group in others.chain(level) {
                let (is_wanted, filter) = (Some(group) == level, self.member_filter(group, false));
                if session.matches(&dn, &filter).await? == is_wanted {
                    continue;
                }
                let change = if is_wanted { Mod::Add } else { Mod::Delete };
                let change = change("member".into(), [dn.clone().into_bytes()].into());
                // A refusal may only mean that someone else made the same change, so the result is
                // read back.
                let outcome = session.modify(self.group(group), vec![change]).await;
                if session.matches(&dn, &filter).await? != is_wanted {
                    return outcome.and(ensure_read_back(false));
                }
            }
            for higher in LEVELS.into_iter().filter(|other| Some(*other) > level) {
                if session
                    .matches(&dn, &self.member_filter(higher, true))
                    .await?
                {
                    let group = self.group(higher);
                    return Err(failed(format!(
                        "another group keeps the account in {group}"
                    )));
                }
            }
            Ok(())
        })
        .await
    }

    async fn set_enabled(&self, username: &str, enabled: bool) -> ServiceResult {
        self.with_session(TIMEOUT, async |session| {
            let entry = session.account(username, &[FLAGS]).await?;
            let flags = entry.number(FLAGS)?;
            // An entry that was made without flags is allowed an empty password. An enabled account
            // must not be.
            let wanted = match enabled {
                true => flags & !(DISABLED | PASSWORD_NOT_REQUIRED),
                false => flags | DISABLED,
            };
            let change = replace(FLAGS, Some(wanted.to_string()));
            session.modify(&entry.dn, vec![change]).await?;
            ensure_read_back(is_enabled(&session.read(&entry.dn, &[FLAGS]).await?)? == enabled)
        })
        .await
    }

    async fn set_password(&self, username: &str, password: &SecretString) -> ServiceResult {
        let quoted = format!("\"{}\"", password.expose_secret());
        let encoded: Vec<u8> = quoted.encode_utf16().flat_map(u16::to_le_bytes).collect();
        self.with_session(TIMEOUT, async |session| {
            let changed_at = "pwdLastSet";
            let before = session.account(username, &[changed_at]).await?;
            let changes = vec![replace("unicodePwd", Some(encoded)), lockout::clear()];
            session.modify(&before.dn, changes).await?;
            let after = session.read(&before.dn, &[changed_at]).await?;
            ensure_read_back(after.number(changed_at)? != before.number(changed_at)?)
        })
        .await
    }

    async fn unlock(&self, username: &str) -> ServiceResult {
        self.with_session(TIMEOUT, async |session| {
            let dn = session.account(username, &["1.1"]).await?.dn;
            session.modify(&dn, vec![lockout::clear()]).await
        })
        .await
    }

    async fn has_password(&self, username: &str, password: &SecretString) -> ServiceResult<bool> {
        // LDAP takes an empty password as an anonymous sign-in, which succeeds.
        if password.expose_secret().is_empty() || password.expose_secret().contains('\0') {
            return Ok(false);
        }
        self.with_session(TIMEOUT, async |session| {
            let _guard = self.password_lock.lock().await;
            let entry = session.account(username, &lockout::ATTRIBUTES).await?;
            if !is_enabled(&entry)? {
                return Ok(false);
            }
            if !lockout::has_attempt_to_spare(session, &entry).await? {
                return Err(ServiceError::NearLockout);
            }
            session.try_password(&entry.dn, password).await
        })
        .await
    }

    async fn photo(&self, username: &str) -> ServiceResult<Option<Photo>> {
        self.with_session(TIMEOUT, async |session| {
            let entry = session.find_account(username, &[PHOTO]).await?;
            Ok(entry.and_then(|entry| photo(entry.bytes(PHOTO)?)))
        })
        .await
    }

    async fn survey(&self) -> ServiceResult<BTreeMap<String, Holding>> {
        self.with_session(SURVEY_TIMEOUT, async |session| {
            let (domain, attributes) = (session.domain().await?, ["sAMAccountName", FLAGS]);
            let mut holdings = BTreeMap::new();
            let mut searches = vec![(&self.settings.accounts, USER.to_owned(), None)];
            for level in LEVELS {
                let members = self.member_filter(level, level == Level::Al3);
                searches.push((
                    &domain,
                    format!("(&(objectClass=user){members})"),
                    Some(level),
                ));
            }
            for (base, filter, level) in searches {
                for entry in session.search(base, &filter, &attributes).await? {
                    let holding: &mut Holding = holdings.entry(entry.username()).or_default();
                    holding.enabled = is_enabled(&entry)?;
                    holding.levels.extend(level);
                }
            }
            Ok(holdings)
        })
        .await
    }
}

fn is_enabled(entry: &Entry) -> ServiceResult<bool> {
    Ok(entry.number(FLAGS)? & DISABLED == 0)
}

fn ensure_read_back(is_there: bool) -> ServiceResult {
    (is_there.then_some(())).ok_or_else(|| failed("the change was not there when read back"))
}

/// The name's attributes, cut to the length that the schema allows.
fn name_attributes(name: Option<&FullName>) -> [(&'static str, Option<String>); 3] {
    let fit = |text: &str| {
        let text: String = text.chars().take(MAX_NAME_CHARACTERS).collect();
        Some(text.trim().to_owned()).filter(|text| !text.is_empty())
    };
    let given = name.and_then(|name| fit(&name.given_names));
    let surname = name.and_then(|name| fit(&name.surname));
    let parts: Vec<&str> = given.iter().chain(&surname).map(String::as_str).collect();
    let display = Some(parts.join(" ")).filter(|text| !text.is_empty());
    [
        ("givenName", given),
        ("sn", surname),
        ("displayName", display),
    ]
}

/// Users can often write their own photo, so it is passed on only if it begins as a JPEG or a PNG.
fn photo(bytes: &[u8]) -> Option<Photo> {
    let media_type = match bytes {
        [0xff, 0xd8, 0xff, ..] => "image/jpeg",
        [0x89, b'P', b'N', b'G', ..] => "image/png",
        _ => return None,
    };
    Some(Photo {
        media_type,
        bytes: bytes.to_vec(),
    })
}
