//! Sending someone to an identity provider, and holding its answer until they collect it.
//!
//! A request belongs to a holder: a browser, or a desk. Whoever brings the provider's answer gets a
//! ticket, and only the holder can use that. So a sign-in can be neither planted on someone nor
//! collected from them.

pub mod desk;
pub mod saml;

use std::{collections::BTreeSet, sync::Arc};

use axum::response::Redirect;
use infodesk_api::{ErrorCode, desks::RETURN_PATH};
use infodesk_connectors::sign_in::{IdentityProvider, Refusal, Request};
use infodesk_rules::{
    assurance::Errand,
    federation::{Assertion, External, Guest, Member, Provider, REFEDS_MFA, Trust},
    time::Moment,
};
use jiff::SignedDuration;
use serde::{Deserialize, Serialize};

use crate::{
    app::App,
    failure::Result,
    keys::random_token,
    portal,
    store::{Db, Row, Tx, json, sql},
};

pub const TIME_TO_SIGN_IN: SignedDuration = SignedDuration::from_mins(15);

pub struct Federation {
    pub providers: Arc<dyn IdentityProvider>,
    pub trust: Trust,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Purpose {
    Account,
    /// B1, to go straight on to the question.
    Block,
    /// L2, for a verification code.
    Al3,
    /// A7, for removing a lost factor.
    Factors,
    /// L2, before going on to this external provider.
    BeforeExternalAl3 {
        entity_id: String,
    },
    /// L4, for the account and the factors that L2 has just shown.
    ExternalAl3 {
        account_id: String,
        factor_ids: BTreeSet<String>,
    },
    /// An errand of someone who cannot sign in here.
    External(Errand),
    Desk {
        port: u16,
        step_up: Option<String>,
    },
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Vouched {
    Member(Member),
    Guest(Guest),
}

/// A request that has not been answered.
pub struct Pending {
    pub request: Request,
    purpose: Purpose,
    started_at: Moment,
}

pub struct Answered {
    pub purpose: Purpose,
    pub who: Result<Vouched, ErrorCode>,
}

/// Gives the address to send the browser to. Without `external` it is the site's own provider.
pub async fn start(
    app: &App,
    purpose: Purpose,
    external: Option<&str>,
    holder_hash: &str,
) -> Result<String> {
    let federation = Federation::of(app)?;
    let entity_id = external.unwrap_or(&federation.trust.home);
    // An XML id cannot begin with a digit or a hyphen.
    let id = format!("_{}", random_token());
    let started_at = app.now();
    let request = federation.request(id, entity_id, &purpose, started_at)?;
    let url = federation.providers.sign_in_url(&request, started_at);
    let url = url.map_err(|refusal| refused(&request, refusal))?;
    let mut tx = app.begin().await?;
    sql(
        "INSERT INTO sign_in_requests (id, purpose, entity_id, holder_hash, started_at)
         VALUES ($1, $2, $3, $4, $5)",
    )
    .bind(&request.id)
    .bind(json(&purpose))
    .bind(entity_id)
    .bind(holder_hash)
    .bind(started_at)
    .run(&mut tx)
    .await?;
    tx.commit().await?;
    Ok(url)
}

/// Traces why, for whoever runs the server. A forger learns nothing about which check failed.
pub fn refused(request: &Request, refusal: Refusal) -> ErrorCode {
    tracing::warn!(provider = request.entity_id, %refusal, "a sign-in failed");
    match refusal {
        Refusal::UnknownProvider | Refusal::CannotSign => ErrorCode::ProviderUnavailable,
        Refusal::Declined => ErrorCode::SignInCancelled,
        Refusal::NoSuchContext if request.contexts == [REFEDS_MFA] => {
            ErrorCode::MultiFactorRequired
        }
        Refusal::NoSuchContext => ErrorCode::AssuranceTooLow,
        _ => ErrorCode::SignInNotTrusted,
    }
}

impl Federation {
    pub fn of(app: &App) -> Result<&Self, ErrorCode> {
        let federation = app.federation.as_ref();
        federation.ok_or(ErrorCode::SignInNotConfigured)
    }

    /// The site's list in its order, and then the rest by name.
    pub fn serving(&self, errand: Errand, now: Moment) -> Vec<External> {
        let known = self.providers.known(now);
        let mut serving: Vec<_> = (known.iter())
            .filter_map(|provider| self.trust.serving(provider, errand))
            .collect();
        serving.sort_by_cached_key(|external| {
            let mut listed = self.trust.external.iter();
            let place = listed.position(|listed| listed.entity_id == external.entity_id);
            (place.unwrap_or(usize::MAX), external.name.sv.clone())
        });
        serving
    }

    pub fn provider(&self, entity_id: &str, now: Moment) -> Result<Arc<Provider>, ErrorCode> {
        let mut known = self.providers.known(now).into_iter();
        let provider = known.find(|provider| provider.entity_id == entity_id);
        provider.ok_or(ErrorCode::ProviderUnavailable)
    }

    fn request(
        &self,
        id: String,
        entity_id: &str,
        purpose: &Purpose,
        now: Moment,
    ) -> Result<Request, ErrorCode> {
        let contexts = match purpose.external_errand() {
            Some(errand) => (self.trust.serving(&*self.provider(entity_id, now)?, errand))
                .ok_or(ErrorCode::ProviderUnavailable)?
                .contexts_to_ask(errand),
            None if purpose.takes_multi_factor() => vec![REFEDS_MFA.to_owned()],
            None => Vec::new(),
        };
        Ok(Request {
            id,
            entity_id: entity_id.to_owned(),
            fresh: !matches!(purpose, Purpose::Account | Purpose::Block),
            contexts,
        })
    }
}

impl Purpose {
    pub fn external_errand(&self) -> Option<Errand> {
        match self {
            Self::External(errand) => Some(*errand),
            Self::ExternalAl3 { .. } => Some(Errand::Al3),
            _ => None,
        }
    }

    /// At the site's own provider.
    fn takes_multi_factor(&self) -> bool {
        !matches!(
            self,
            Self::Account | Self::Block | Self::Desk { step_up: None, .. }
        )
    }
}

impl Pending {
    pub async fn find(app: &App, id: &str) -> Result<Self> {
        let row = sql("SELECT * FROM sign_in_requests WHERE id = $1 AND result IS NULL").bind(id);
        let row = row.optional(&mut app.read()).await?;
        let row = row.ok_or(ErrorCode::SignInExpired)?;
        let (purpose, entity_id): (_, String) = (row.json("purpose")?, row.get("entity_id")?);
        let federation = Federation::of(app)?;
        Ok(Self {
            request: federation.request(id.to_owned(), &entity_id, &purpose, app.now())?,
            purpose,
            started_at: row.get("started_at")?,
        })
    }

    /// A request is answered once, so an answer cannot be replayed. A refusal goes back to the
    /// holder too.
    pub async fn answer(
        self,
        app: &App,
        assertion: Result<Assertion, ErrorCode>,
    ) -> Result<Redirect> {
        let who = assertion.and_then(|assertion| {
            self.judge(app, &assertion).inspect_err(|why| {
                let (provider, context) = (&self.request.entity_id, &assertion.context);
                tracing::warn!(provider, context, %why, "a signed answer was not enough");
            })
        });
        let ticket = random_token();
        let mut tx = app.begin().await?;
        sql("UPDATE sign_in_requests SET ticket_hash = $1, result = $2
             WHERE id = $3 AND result IS NULL RETURNING id")
        .bind(ticket_hash(app, &ticket))
        .bind(json(&who))
        .bind(&self.request.id)
        .optional(&mut tx)
        .await?
        .ok_or(ErrorCode::SignInExpired)?;
        tx.commit().await?;
        let place = match self.purpose {
            Purpose::Desk { port, .. } => format!("http://127.0.0.1:{port}{RETURN_PATH}"),
            Purpose::External(_) => portal::external::CHOOSE.to_owned(),
            _ => portal::sign_in::DONE.to_owned(),
        };
        Ok(Redirect::to(&format!("{place}?ticket={ticket}")))
    }

    fn judge(&self, app: &App, assertion: &Assertion) -> Result<Vouched, ErrorCode> {
        let trust = &Federation::of(app)?.trust;
        if self.request.fresh {
            assertion.is_fresh(self.started_at, app.now())?;
        }
        if let Some(errand) = self.purpose.external_errand() {
            return Ok(Vouched::Guest(trust.guest(
                assertion,
                errand,
                app.today(),
            )?));
        }
        let member = trust.member(assertion)?;
        if self.purpose.takes_multi_factor() && !member.multi_factor {
            return Err(ErrorCode::MultiFactorRequired);
        }
        Ok(Vouched::Member(member))
    }
}

impl Answered {
    /// Leaves the ticket unused.
    pub async fn look(app: &App, db: &mut Db, ticket: &str, holder_hash: &str) -> Result<Self> {
        let row = sql("SELECT * FROM sign_in_requests WHERE ticket_hash = $1 AND holder_hash = $2")
            .bind(ticket_hash(app, ticket))
            .bind(holder_hash)
            .optional(db)
            .await?;
        Self::from_row(&row.ok_or(ErrorCode::SignInRequired)?, app.now())
    }

    /// Uses up the ticket, if the transaction is committed.
    pub async fn collect(app: &App, tx: &mut Tx, ticket: &str, holder_hash: &str) -> Result<Self> {
        let answered = Self::look(app, tx, ticket, holder_hash).await?;
        let used = sql("DELETE FROM sign_in_requests WHERE ticket_hash = $1");
        used.bind(ticket_hash(app, ticket)).run(tx).await?;
        Ok(answered)
    }

    fn from_row(row: &Row, now: Moment) -> Result<Self> {
        let started_at: Moment = row.get("started_at")?;
        if !now.is_within(started_at, started_at + TIME_TO_SIGN_IN) {
            return Err(ErrorCode::SignInExpired.into());
        }
        Ok(Self {
            purpose: row.json("purpose")?,
            who: row.json("result")?,
        })
    }
}

fn ticket_hash(app: &App, ticket: &str) -> String {
    app.key.hash("ticket", ticket)
}
