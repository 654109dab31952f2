//! Second factors in Entra ID, through Microsoft Graph. Each change is confirmed by a new listing.

mod graph;
mod method;
mod settings;

use std::{sync::Arc, time::Duration};

use async_trait::async_trait;
use infodesk_rules::{factor::Factor, time::Clock};
use jiff::SignedDuration;
use reqwest::{Method as Verb, StatusCode};
use secrecy::SecretString;
use serde_json::{Value, json};

pub use self::settings::{Settings, SetupError};
use self::{
    graph::{BETA, Graph, V1, failed},
    method::Method,
};
use crate::service::{FactorStore, ServiceResult};

/// The limit for a whole call, with its retries. The outbox waits a little longer than this.
const TIMEOUT: Duration = Duration::from_secs(40);
/// A change can take a moment to show in a listing.
const CONFIRMATION_PAUSES: [u64; 3] = [0, 250, 1500];
const PERMISSIONS: [&str; 2] = [
    "UserAuthenticationMethod.ReadWrite.All",
    "User.RevokeSessions.All",
];

/// The [`FactorStore`] in a real Entra ID tenant.
pub struct Client {
    graph: Graph,
    dummy_phone: String,
}

impl Client {
    /// Validates the settings. It does not connect.
    pub fn new(settings: Settings, clock: Arc<dyn Clock>) -> Result<Self, SetupError> {
        let is_number = |text: &str| text.parse::<u64>().is_ok();
        let parts = (settings.dummy_phone.strip_prefix('+')).and_then(|it| it.split_once(' '));
        if !parts.is_some_and(|(country, number)| is_number(country) && is_number(number)) {
            return Err(SetupError::DummyPhone);
        }
        Ok(Self {
            dummy_phone: settings.dummy_phone.clone(),
            graph: Graph::new(settings, clock)?,
        })
    }

    /// Signs in, and returns the needed permissions that the access token lacks.
    pub async fn check(&self) -> ServiceResult<Vec<&'static str>> {
        let granted = with_timeout(self.graph.permissions()).await?;
        let is_missing = |needed: &&str| !granted.iter().any(|it| it == needed);
        Ok(PERMISSIONS.into_iter().filter(is_missing).collect())
    }

    async fn methods(&self, username: &str) -> ServiceResult<Vec<Method>> {
        let url = |version, list| self.graph.url(version, username, &["authentication", list]);
        let (listed, tokens) = tokio::try_join!(
            self.graph.list(url(V1, "methods")),
            // Version 1.0 leaves out hardware tokens.
            self.graph.list(url(BETA, "hardwareOathMethods")),
        )?;
        let mut methods: Vec<Method> = Vec::new();
        let listed = listed.iter().map(|value| (value, None));
        for (value, kind) in listed.chain(tokens.iter().map(|it| (it, Some("hardwareOath")))) {
            let method = Method::read(value, kind, &self.dummy_phone)?;
            if methods.iter().all(|other| other.id != method.id) {
                methods.push(method);
            }
        }
        Ok(methods)
    }

    /// Removes the selected methods. It removes all that it can before it fails, so that one
    /// failure does not leave the others in place.
    async fn remove(
        &self,
        username: &str,
        should_remove: impl Fn(&Method) -> bool,
    ) -> ServiceResult {
        let methods = self.methods(username).await?;
        let (mut to_remove, kept): (Vec<_>, Vec<_>) = methods.into_iter().partition(&should_remove);
        if to_remove.is_empty() {
            return Ok(());
        }
        // Graph refuses to delete the mobile number before the alternate mobile number.
        to_remove.sort_by_key(|method| method.is_mobile);
        let mut refused = Vec::new();
        for method in &to_remove {
            if self.delete(username, method).await.is_err() {
                refused.push(method);
            }
        }
        // Graph refuses to delete the default method while others exist, and does not say which one
        // it is. A refused method is tried again, since it may now be the last. If that fails,
        // another method is made the default first.
        let mut outcome = Ok(());
        for (index, method) in refused.iter().enumerate() {
            let mut deleted = self.delete(username, method).await;
            let mut others = kept.iter().chain(refused[index + 1..].iter().copied());
            if let (Err(_), Some(new_default)) = (&deleted, others.find_map(Method::preference)) {
                deleted = match self.set_default_method(username, new_default).await {
                    Ok(()) => self.delete(username, method).await,
                    Err(_) => deleted,
                };
            }
            outcome = outcome.and(deleted);
        }
        outcome?;
        self.confirm(username, |left| !left.iter().any(&should_remove))
            .await
    }

    async fn delete(&self, username: &str, method: &Method) -> ServiceResult {
        let (version, collection) = method.collection();
        let url = (self.graph).url(
            version,
            username,
            &["authentication", &collection, &method.id],
        );
        let answer = self.graph.call(Verb::DELETE, url, None).await?;
        if answer.status.is_success() || answer.status == StatusCode::NOT_FOUND {
            return Ok(());
        }
        Err(failed(format!(
            "a method of the type {} could not be removed ({answer}); remove it in Entra",
            method.kind
        )))
    }

    async fn set_default_method(&self, username: &str, preference: &str) -> ServiceResult {
        let url = (self.graph).url(BETA, username, &["authentication", "signInPreferences"]);
        let body = json!({ "userPreferredMethodForSecondaryAuthentication": preference });
        self.graph
            .call(Verb::PATCH, url, Some(&body))
            .await?
            .success()
            .map(drop)
    }

    /// A user has one mobile, so the dummy takes the place of a real one.
    async fn add_dummy(&self, username: &str) -> ServiceResult {
        let methods = self.methods(username).await?;
        let mut path = vec!["authentication", "phoneMethods"];
        let verb = match methods.iter().find(|method| method.is_mobile) {
            Some(mobile) if mobile.is_dummy() => return Ok(()),
            Some(mobile) => {
                path.push(&mobile.id);
                Verb::PATCH
            }
            None => Verb::POST,
        };
        let phone = json!({ "phoneType": "mobile", "phoneNumber": self.dummy_phone });
        let url = self.graph.url(V1, username, &path);
        let answer = self.graph.call(verb, url, Some(&phone)).await?;
        // If an answer was lost, Graph refuses the repeated request although the phone was added.
        // So a new listing decides the result.
        let confirmed = self
            .confirm(username, |all| all.iter().any(Method::is_dummy))
            .await;
        confirmed.or_else(|error| answer.success().and(Err(error)))
    }

    async fn confirm(&self, username: &str, holds: impl Fn(&[Method]) -> bool) -> ServiceResult {
        for pause in CONFIRMATION_PAUSES {
            tokio::time::sleep(Duration::from_millis(pause)).await;
            if holds(&self.methods(username).await?) {
                return Ok(());
            }
        }
        Err(failed("the change was not there when listed again"))
    }

    async fn post(
        &self,
        username: &str,
        path: &[&str],
        body: Option<&Value>,
    ) -> ServiceResult<Value> {
        let url = self.graph.url(V1, username, path);
        with_timeout(self.graph.call(Verb::POST, url, body))
            .await?
            .success()
    }
}

#[async_trait]
impl FactorStore for Client {
    async fn factors(&self, username: &str) -> ServiceResult<Vec<Factor>> {
        let methods = with_timeout(self.methods(username)).await?;
        Ok(methods.into_iter().filter_map(|it| it.factor).collect())
    }

    async fn remove_factor(&self, username: &str, factor_id: &str) -> ServiceResult {
        with_timeout(self.remove(username, |it| it.is_real_factor() && it.id == factor_id)).await
    }

    async fn remove_factors(&self, username: &str) -> ServiceResult {
        with_timeout(self.remove(username, |it| it.is_real_factor() || it.is_pass())).await
    }

    async fn set_dummy(&self, username: &str, present: bool) -> ServiceResult {
        if present {
            with_timeout(self.add_dummy(username)).await
        } else {
            with_timeout(self.remove(username, Method::is_dummy)).await
        }
    }

    async fn issue_recovery_pass(
        &self,
        username: &str,
        lifetime: SignedDuration,
    ) -> ServiceResult<SecretString> {
        let request = json!({ "lifetimeInMinutes": lifetime.as_mins(), "isUsableOnce": true });
        let path = ["authentication", "temporaryAccessPassMethods"];
        let pass = self.post(username, &path, Some(&request)).await?;
        // Graph makes the pass even where the tenant's policy bars its use.
        match pass["temporaryAccessPass"].as_str() {
            Some(secret) if pass["isUsable"] == true => Ok(secret.into()),
            _ => Err(failed(format!(
                "the Temporary Access Pass cannot be used: {}",
                pass["methodUsabilityReason"]
            ))),
        }
    }

    async fn revoke_sign_ins(&self, username: &str) -> ServiceResult {
        self.post(username, &["revokeSignInSessions"], None)
            .await
            .map(drop)
    }
}

async fn with_timeout<T>(call: impl Future<Output = ServiceResult<T>>) -> ServiceResult<T> {
    (tokio::time::timeout(TIMEOUT, call).await)
        .unwrap_or_else(|_| Err(failed("Graph did not answer in time")))
}
