//! Binds each endpoint to its handler. The sign-in is checked here, before anything else is read.

use std::sync::Arc;

use axum::{
    Json, RequestExt, Router,
    body::{Bytes, to_bytes},
    extract::{Path, Request, State},
    http::{HeaderMap, header},
    routing::{MethodFilter, on},
};
use infodesk_api::{Endpoint, ErrorCode, IDEMPOTENCY_KEY, Route, Verb};
use infodesk_rules::staff::{Duty, Operator};
use jiff::SignedDuration;
use serde::de::DeserializeOwned;
use sqlx::AssertSqlSafe;

use crate::{
    app::App,
    failure::{Failure, Result},
    fields,
    staff::Staff,
    store::{Db, Row, Tx, sql},
};

pub const MAX_BODY_BYTES: usize = 32 * 1024;
const IDEMPOTENCY_WINDOW: SignedDuration = SignedDuration::from_hours(1);

#[derive(Default)]
pub struct Routes(Router<Arc<App>>);

/// A request from a signed-in member of staff.
#[derive(Clone)]
pub struct Call {
    pub app: Arc<App>,
    pub staff: Staff,
    /// The path's `{id}`, or empty.
    pub id: String,
    idempotency_hash: Option<String>,
}

impl Routes {
    pub fn add<E, Answer>(
        &mut self,
        endpoint: E,
        handler: impl Fn(Call, E::Input) -> Answer + Clone + Send + Sync + 'static,
    ) where
        E: Endpoint,
        Answer: Future<Output = Result<E::Output>> + Send,
    {
        self.signed_in(endpoint, move |call, request| {
            let handler = handler.clone();
            async move { handler(call, input::<E>(request).await?).await }
        });
    }

    /// As [`Self::add`], for a body that carries a file. The duty is checked before it is read.
    pub fn upload<E, Answer>(
        &mut self,
        endpoint: E,
        duty: Duty,
        max_bytes: usize,
        handler: impl Fn(Call, E::Input) -> Answer + Clone + Send + Sync + 'static,
    ) where
        E: Endpoint,
        Answer: Future<Output = Result<E::Output>> + Send,
    {
        self.signed_in(endpoint, move |call, request| {
            let handler = handler.clone();
            async move {
                call.may(duty)?;
                let input = serde_json::from_slice(&body_bytes(request, max_bytes).await?);
                handler(call, input.map_err(malformed)?).await
            }
        });
    }

    pub fn public<E, Answer>(
        &mut self,
        _: E,
        handler: impl Fn(Arc<App>, E::Input) -> Answer + Clone + Send + Sync + 'static,
    ) where
        E: Endpoint,
        Answer: Future<Output = Result<E::Output>> + Send,
    {
        const { assert!(E::ROUTE.public, "the endpoint takes a sign-in") };
        self.mount::<E, _>(move |app, request| {
            let handler = handler.clone();
            async move { handler(app, input::<E>(request).await?).await }
        });
    }

    pub fn into_router(self) -> Router<Arc<App>> {
        self.0
    }

    fn signed_in<E, Answer>(
        &mut self,
        _: E,
        answer: impl Fn(Call, Request) -> Answer + Clone + Send + Sync + 'static,
    ) where
        E: Endpoint,
        Answer: Future<Output = Result<E::Output>> + Send,
    {
        self.mount::<E, _>(move |app, mut request| {
            let answer = answer.clone();
            async move {
                let call = Call::new(app, &mut request).await?;
                let answer = answer(call.clone(), request).await;
                if answer.is_err() {
                    // What stands in a repeated request's way may be its own first go.
                    call.refuse_repeat().await?;
                }
                answer
            }
        });
    }

    fn mount<E, Answer>(
        &mut self,
        answer: impl Fn(Arc<App>, Request) -> Answer + Clone + Send + Sync + 'static,
    ) where
        E: Endpoint,
        Answer: Future<Output = Result<E::Output>> + Send + 'static,
    {
        let Route { verb, path, .. } = E::ROUTE;
        let method = match verb {
            Verb::Get => MethodFilter::GET,
            Verb::Post => MethodFilter::POST,
        };
        let handler =
            move |State(app), request| async move { answer(app, request).await.map(Json) };
        self.0 = std::mem::take(&mut self.0).route(path, on(method, handler));
    }
}

impl Call {
    /// The operator, if they may do this.
    pub fn may(&self, duty: Duty) -> Result<&Operator> {
        self.staff.operator.may(duty)?;
        Ok(&self.staff.operator)
    }

    /// The transaction that carries out the request. The idempotency key is stored in it, so the
    /// key counts as used exactly when the change was made.
    pub async fn begin(&self) -> Result<Tx> {
        let mut tx = self.begin_aside().await?;
        let is_repeat = self.is_repeat(&mut tx).await?;
        self.use_key(tx, is_repeat).await
    }

    /// As [`Self::begin`], and gives the table's row with the path's id from the same query.
    pub async fn begin_at(&self, table: &'static str) -> Result<(Tx, Row)> {
        let mut tx = self.begin_aside().await?;
        let query = sql(AssertSqlSafe(format!(
            "SELECT t.*, k.hash AS used_key FROM {table} t
             LEFT JOIN idempotency_keys k ON k.hash = $2 WHERE t.id = $1"
        )));
        let query = query.bind(&self.id).bind(&self.idempotency_hash);
        let row = query.one(&mut tx).await?;
        let is_repeat = row.get::<Option<String>>("used_key")?.is_some();
        Ok((self.use_key(tx, is_repeat).await?, row))
    }

    /// For a handler that has work to do before [`Self::begin`].
    pub async fn refuse_repeat(&self) -> Result {
        if self.is_repeat(&mut self.app.read()).await? {
            return Err(ErrorCode::AlreadyDone.into());
        }
        Ok(())
    }

    /// A transaction that only logs a look or a refusal, and leaves the idempotency key unused.
    pub async fn begin_aside(&self) -> Result<Tx> {
        let mut tx = self.app.begin().await?;
        tx.origin.actor_id = Some(self.staff.id().clone());
        tx.origin.desk_id = Some(self.staff.desk_id.clone());
        Ok(tx)
    }

    async fn use_key(&self, mut tx: Tx, is_repeat: bool) -> Result<Tx> {
        if is_repeat {
            // The first go may share this commit, and is not done before that.
            tx.commit().await?;
            return Err(ErrorCode::AlreadyDone.into());
        }
        if let Some(hash) = &self.idempotency_hash {
            sql("INSERT INTO idempotency_keys (hash, expires_at) VALUES ($1, $2)")
                .bind(hash)
                .bind(tx.now + IDEMPOTENCY_WINDOW)
                .run(&mut tx)
                .await?;
        }
        Ok(tx)
    }

    async fn is_repeat(&self, db: &mut Db) -> Result<bool> {
        let Some(hash) = &self.idempotency_hash else {
            return Ok(false);
        };
        let used = sql("SELECT hash FROM idempotency_keys WHERE hash = $1").bind(hash);
        Ok(used.optional(db).await?.is_some())
    }

    async fn new(app: Arc<App>, request: &mut Request) -> Result<Self> {
        let token = bearer_token(request.headers())?.to_owned();
        let staff = Staff::authenticate(&app, &token).await?;
        let path = request.extract_parts::<Path<String>>().await;
        let id = path.map(|Path(id)| id).unwrap_or_default();
        let key = request.headers().get(IDEMPOTENCY_KEY);
        let key = key
            .map(|key| String::from_utf8_lossy(key.as_bytes()))
            .unwrap_or_default();
        let idempotency_hash = fields::optional(IDEMPOTENCY_KEY, &key, fields::SHORT)?.map(|key| {
            app.key
                .hash("idempotency", &format!("{} {key}", staff.id()))
        });
        Ok(Self {
            app,
            staff,
            id,
            idempotency_hash,
        })
    }
}

pub fn bearer_token(headers: &HeaderMap) -> Result<&str> {
    let value = headers
        .get(header::AUTHORIZATION)
        .and_then(|value| value.to_str().ok());
    match value.and_then(|value| value.split_once(' ')) {
        Some((scheme, token)) if scheme.eq_ignore_ascii_case("bearer") => Ok(token.trim()),
        _ => Err(ErrorCode::SignInRequired.into()),
    }
}

pub async fn body_bytes(request: Request, limit: usize) -> Result<Bytes> {
    let body = to_bytes(request.into_body(), limit).await;
    body.map_err(|_| Failure::from(ErrorCode::RequestTooLarge).with_limit(limit))
}

/// An empty body stands for `{}`.
pub async fn json_body<T: DeserializeOwned>(request: Request) -> Result<T> {
    let body = body_bytes(request, MAX_BODY_BYTES).await?;
    serde_json::from_slice(if body.is_empty() { b"{}" } else { &body }).map_err(malformed)
}

async fn input<E: Endpoint>(request: Request) -> Result<E::Input> {
    match E::ROUTE.verb {
        Verb::Get => {
            serde_urlencoded::from_str(request.uri().query().unwrap_or_default()).map_err(malformed)
        }
        Verb::Post => json_body(request).await,
    }
}

fn malformed(error: impl std::fmt::Display) -> Failure {
    Failure::from(ErrorCode::MalformedRequest).with_detail(error)
}
