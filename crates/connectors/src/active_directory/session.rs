//! One LDAP connection, signed in as the service account.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use ldap3::{
    Ldap, LdapConnAsync, LdapConnSettings, LdapError, LdapResult, Mod, ResultEntry, Scope,
    SearchEntry,
    adapters::{Adapter, EntriesOnly, PagedResults},
    ldap_escape,
};
use rustls::ClientConfig;
use secrecy::{ExposeSecret, SecretString};

use super::settings::Settings;
use crate::service::{ServiceError, ServiceResult};

/// The LDAP filter that matches people's accounts, and not computers'.
pub const USER: &str = "(&(objectCategory=person)(objectClass=user))";
/// The attribute whose bits say, among other things, whether an account is disabled.
pub const FLAGS: &str = "userAccountControl";
const PAGE_SIZE: i32 = 250;

const NO_SUCH_OBJECT: u32 = 32;
const INVALID_CREDENTIALS: u32 = 49;
const INSUFFICIENT_RIGHTS: u32 = 50;
const ALREADY_EXISTS: u32 = 68;
/// Windows' own code, with which a refusal's text begins.
const PASSWORD_RESTRICTION: &str = "0000052D";

/// A connection that closes when it is dropped.
pub struct Session {
    ldap: Ldap,
    accounts: String,
}

/// A directory entry, with the attributes that were asked for.
pub struct Entry {
    pub dn: String,
    /// By the attribute's name in lower case.
    values: HashMap<String, Vec<Vec<u8>>>,
}

impl Session {
    /// Connects over TLS, and signs in as the service account.
    pub async fn open(settings: &Settings, tls: Arc<ClientConfig>) -> ServiceResult<Self> {
        let options = LdapConnSettings::new().set_config(tls);
        let (connection, mut ldap) =
            (LdapConnAsync::from_url_with_settings(options, &settings.url))
                .await
                .map_err(|error| failed(format!("cannot connect to {}: {error}", settings.url)))?;
        // The task ends when `ldap` is dropped. If it fails, the call in progress reports the
        // error.
        tokio::spawn(connection.drive());
        let password = settings.password.expose_secret();
        let result = ldap.simple_bind(&settings.username, password).await?;
        if result.rc == INVALID_CREDENTIALS {
            return Err(failed(
                "the service account's username or password was refused",
            ));
        }
        result.success()?;
        Ok(Self {
            ldap,
            accounts: settings.accounts.clone(),
        })
    }

    /// The distinguished name of the domain's root.
    pub async fn domain(&mut self) -> ServiceResult<String> {
        let attribute = "defaultNamingContext";
        let root = self.read("", &[attribute]).await?;
        root.text(attribute).ok_or_else(|| unreadable(attribute))
    }

    /// Reads an account, and fails if it is not in the managed unit.
    pub async fn account(&mut self, username: &str, attributes: &[&str]) -> ServiceResult<Entry> {
        let entry = self.find_account(username, attributes).await?;
        entry.ok_or_else(|| failed(format!("the account is not in {}", self.accounts)))
    }

    /// Looks for an account in the managed unit.
    pub async fn find_account(
        &mut self,
        username: &str,
        attributes: &[&str],
    ) -> ServiceResult<Option<Entry>> {
        let filter = format!("(&{USER}(sAMAccountName={}))", ldap_escape(username));
        let search = (self.ldap).search(&self.accounts, Scope::Subtree, &filter, attributes);
        Ok(search.await?.success()?.0.pop().map(Entry::from))
    }

    /// Reads one entry. An empty `dn` reads the server's own root entry.
    pub async fn read(&mut self, dn: &str, attributes: &[&str]) -> ServiceResult<Entry> {
        let search = (self.ldap).search(dn, Scope::Base, "(objectClass=*)", attributes);
        let entry = search.await?.success()?.0.pop().map(Entry::from);
        entry.ok_or_else(|| failed("the service account may not read an entry"))
    }

    /// Whether the entry matches an LDAP filter.
    pub async fn matches(&mut self, dn: &str, filter: &str) -> ServiceResult<bool> {
        let search = self.ldap.search(dn, Scope::Base, filter, ["1.1"]);
        Ok(!search.await?.success()?.0.is_empty())
    }

    /// Searches a subtree and returns every page of the answer. Referrals are not followed.
    pub async fn search(
        &mut self,
        base: &str,
        filter: &str,
        attributes: &[&str],
    ) -> ServiceResult<Vec<Entry>> {
        let attributes: Vec<String> = attributes.iter().map(ToString::to_string).collect();
        let adapters: Vec<Box<dyn Adapter<String, Vec<String>>>> = vec![
            Box::new(EntriesOnly::new()),
            Box::new(PagedResults::new(PAGE_SIZE)),
        ];
        let mut stream = (self.ldap)
            .streaming_search_with(adapters, base, Scope::Subtree, filter, attributes)
            .await?;
        let mut entries = Vec::new();
        while let Some(entry) = stream.next().await? {
            entries.push(entry.into());
        }
        stream.finish().await.success()?;
        Ok(entries)
    }

    /// Creates an entry. It is no error if one with this name exists.
    pub async fn add_if_missing(
        &mut self,
        dn: &str,
        attributes: &[(&str, Option<String>)],
    ) -> ServiceResult {
        let mut given = Vec::new();
        for (name, value) in attributes {
            given.extend(
                value
                    .as_deref()
                    .map(|value| (*name, HashSet::from([value]))),
            );
        }
        let result = self.ldap.add(dn, given).await?;
        if result.rc != ALREADY_EXISTS {
            result.success()?;
        }
        Ok(())
    }

    /// Applies all the changes to an entry in one request.
    pub async fn modify(&mut self, dn: &str, changes: Vec<Mod<Vec<u8>>>) -> ServiceResult {
        self.ldap.modify(dn, changes).await?.success()?;
        Ok(())
    }

    /// Tests a password by signing in with it. The session is no longer the service account's
    /// afterwards.
    pub async fn try_password(&mut self, dn: &str, password: &SecretString) -> ServiceResult<bool> {
        let result = self.ldap.simple_bind(dn, password.expose_secret()).await?;
        if result.rc != INVALID_CREDENTIALS {
            return Ok(result.success().map(|_| true)?);
        }
        let cause = (result.text.split(", ")).find_map(|part| part.strip_prefix("data "));
        match cause {
            // The password is right, but has expired or must be changed.
            Some("532" | "773") => Ok(true),
            Some("775") => Err(ServiceError::NearLockout),
            _ => Ok(false),
        }
    }
}

impl Entry {
    /// The attribute's first value.
    pub fn bytes(&self, attribute: &str) -> Option<&[u8]> {
        Some(self.values.get(&attribute.to_lowercase())?.first()?)
    }

    /// All the attribute's values, as text.
    pub fn texts(&self, attribute: &str) -> Vec<String> {
        let values = self.values.get(&attribute.to_lowercase());
        let text = |value: &Vec<u8>| String::from_utf8_lossy(value).into_owned();
        values.into_iter().flatten().map(text).collect()
    }

    /// The value of an attribute that has only one.
    pub fn text(&self, attribute: &str) -> Option<String> {
        self.texts(attribute).pop()
    }

    /// The attribute as an integer. It is an error if it is missing.
    pub fn number(&self, attribute: &str) -> ServiceResult<i64> {
        let number = self.text(attribute).and_then(|text| text.parse().ok());
        number.ok_or_else(|| unreadable(attribute))
    }

    /// The `sAMAccountName` in lower case, or an empty text.
    pub fn username(&self) -> String {
        (self.text("sAMAccountName").unwrap_or_default()).to_lowercase()
    }
}

impl From<ResultEntry> for Entry {
    fn from(raw: ResultEntry) -> Self {
        let entry = SearchEntry::construct(raw);
        // A value lands in either map, by whether it happens to be UTF-8.
        let texts = (entry.attrs.into_iter())
            .map(|(name, values)| (name, values.into_iter().map(String::into_bytes).collect()));
        let values = texts.chain(entry.bin_attrs);
        Self {
            dn: entry.dn,
            values: (values.map(|(name, values)| (name.to_lowercase(), values))).collect(),
        }
    }
}

impl From<LdapError> for ServiceError {
    fn from(error: LdapError) -> Self {
        match error {
            LdapError::LdapResult { result } => refusal(&result),
            other => failed(other.to_string()),
        }
    }
}

/// A change that sets an attribute. `None` removes the attribute.
pub fn replace(attribute: &str, value: Option<impl Into<Vec<u8>>>) -> Mod<Vec<u8>> {
    Mod::Replace(
        attribute.into(),
        value.into_iter().map(Into::into).collect(),
    )
}

/// A directory error with this cause.
pub fn failed(cause: impl Into<String>) -> ServiceError {
    ServiceError::Directory(cause.into())
}

/// The error for an attribute that the directory did not return.
pub fn unreadable(attribute: &str) -> ServiceError {
    failed(format!("the service account may not read {attribute}"))
}

/// Keeps only the codes, since the rest of the text can name the person.
fn refusal(result: &LdapResult) -> ServiceError {
    let windows_code =
        (result.text.get(..8)).filter(|code| code.bytes().all(|digit| digit.is_ascii_hexdigit()));
    let meaning = match result.rc {
        _ if windows_code == Some(PASSWORD_RESTRICTION) => return ServiceError::PasswordRefused,
        NO_SUCH_OBJECT => "an entry does not exist",
        INSUFFICIENT_RIGHTS => "the service account lacks a right",
        _ => "the request was refused",
    };
    let code = windows_code.map(|code| format!(", {code}"));
    failed(format!(
        "{meaning} (LDAP {}{})",
        result.rc,
        code.unwrap_or_default()
    ))
}
