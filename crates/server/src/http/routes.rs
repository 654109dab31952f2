//! Binds each endpoint to its handler. The sign-in is checked here, before anything else is read.

use std::sync::Arc;

use axum::{
    Json, RequestExt, Router,
    extract::{Path, Request, State},
    routing::{MethodFilter, on},
};
use infodesk_api::{Endpoint, IDEMPOTENCY_KEY, Route, Verb};
use infodesk_rules::staff::Duty;
use infodesk_service::{Context, Result, staff::Staff};

use super::request;
use crate::{app::App, reply::ErrorReply};

/// The API's router, built one endpoint at a time.
#[derive(Default)]
pub struct Routes(Router<Arc<App>>);

/// A request from a signed-in member of staff.
#[derive(Clone)]
pub struct Call {
    pub app: Arc<App>,
    pub staff: Staff,
    /// The path's `{id}`, or empty.
    pub id: String,
}

impl Routes {
    /// Adds an endpoint that takes a sign-in.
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
                call.staff.may(duty)?;
                let input = serde_json::from_slice(&request::body_bytes(request, max_bytes).await?);
                handler(call, input.map_err(request::malformed)?).await
            }
        });
    }

    /// Adds an endpoint that takes no sign-in.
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

    /// The finished router.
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
                    // A repeated request may have been refused because of what it did the first time.
                    call.staff.ensure_not_repeated(call.context()).await?;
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
        let handler = move |State(app), request| async move {
            answer(app, request)
                .await
                .map(Json)
                .map_err(ErrorReply::from)
        };
        self.0 = std::mem::take(&mut self.0).route(path, on(method, handler));
    }
}

impl Call {
    /// What the service's functions take.
    pub fn context(&self) -> &Context {
        &self.app.context
    }

    async fn new(app: Arc<App>, request: &mut Request) -> Result<Self> {
        let token = request::bearer_token(request.headers())?.to_owned();
        let key = request.headers().get(IDEMPOTENCY_KEY);
        let key = key.map(|key| String::from_utf8_lossy(key.as_bytes()).into_owned());
        let staff = Staff::authenticate(&app.context, &token, &key.unwrap_or_default()).await?;
        let path = request.extract_parts::<Path<String>>().await;
        let id = path.map(|Path(id)| id).unwrap_or_default();
        Ok(Self { app, staff, id })
    }
}

async fn input<E: Endpoint>(request: Request) -> Result<E::Input> {
    match E::ROUTE.verb {
        Verb::Get => request::query(&request),
        Verb::Post => request::json_body(request).await,
    }
}
