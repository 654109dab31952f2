//! Infodesk as a SAML service provider.
//!
//! samael is used for one thing: to have xmlsec verify a signature and hand back the bytes that it
//! covers. Its own checks of a response skip the signature when a provider has no key, pass an
//! assertion that has no audience, take SHA-1 and RSA 1.5, and read the machine's clock.

mod decrypt;
mod keys;
mod metadata;
mod response;
mod service;
mod signature;
mod sources;
mod xml;

use std::sync::Arc;

use anyhow::{Context, ensure};
use async_trait::async_trait;
use infodesk_connectors::sign_in::{IdentityProvider, Refusal, Request, SamlSettings, Service};
use infodesk_rules::{
    federation::{Assertion, Provider},
    time::Moment,
};

use self::{metadata::Entity, service::ServiceProvider, sources::Source};

struct Saml {
    service: ServiceProvider,
    metadata: String,
    sources: Vec<Source>,
}

/// Sets up SAML sign-in and reads the keys. No provider is known until the first refresh.
pub fn open(
    settings: &SamlSettings,
    service: &Service,
) -> anyhow::Result<Arc<dyn IdentityProvider>> {
    ensure!(!settings.metadata.is_empty(), "metadata names no source");
    let provider = ServiceProvider::new(settings, service)?;
    let sources = settings.metadata.iter().map(Source::new);
    Ok(Arc::new(Saml {
        metadata: provider.metadata(service)?,
        service: provider,
        sources: sources.collect::<Result<_, _>>().context("metadata")?,
    }))
}

impl Saml {
    /// A provider that is in several sources is taken from the first.
    fn entities(&self, now: Moment) -> impl Iterator<Item = Arc<Entity>> {
        let mut seen = std::collections::HashSet::new();
        (self.sources.iter().flat_map(Source::entities))
            .filter(move |entity| entity.valid_until.is_none_or(|end| !now.has_reached(end)))
            .filter(move |entity| seen.insert(entity.provider.entity_id.clone()))
    }

    fn entity(&self, request: &Request, now: Moment) -> Result<Arc<Entity>, Refusal> {
        let mut entities = self.entities(now);
        let entity = entities.find(|entity| entity.provider.entity_id == request.entity_id);
        entity.ok_or(Refusal::UnknownProvider)
    }
}

#[async_trait]
impl IdentityProvider for Saml {
    fn known(&self, now: Moment) -> Vec<Arc<Provider>> {
        let entities = self.entities(now);
        entities.map(|entity| entity.provider.clone()).collect()
    }

    fn sign_in_url(&self, request: &Request, now: Moment) -> Result<String, Refusal> {
        let entity = self.entity(request, now)?;
        let url = self.service.sign_in_url(request, &entity.sign_in_url, now);
        url.map_err(|_| Refusal::CannotSign)
    }

    fn read(&self, response: &str, request: &Request, now: Moment) -> Result<Assertion, Refusal> {
        let expected = response::Expected {
            service: &self.service,
            issuer: &*self.entity(request, now)?,
            request_id: &request.id,
            now,
        };
        expected.read(response)
    }

    fn metadata(&self) -> Option<&str> {
        Some(&self.metadata)
    }

    async fn refresh(&self, now: Moment) -> Vec<String> {
        let mut failures = Vec::new();
        for source in &self.sources {
            if let Err(error) = source.refresh(now).await {
                failures.push(format!("{source}: {error:#}"));
            }
        }
        failures
    }
}
