//! The way to the server. The session token stays here: the web view never sees it.

use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::Context;
use infodesk_api::{
    Client, Endpoint, ErrorCode, Nothing, Problem, Route,
    desks::{EnrolDesk, FinishSignIn},
    practice::{PracticeCredentials, PracticeSignIn},
    session::{GetSite, Session, SignOut, SignedIn},
};
use serde::Serialize;
use serde_json::Value;
use tauri::{State, Url};
use ts_rs::TS;

use crate::settings::{Settings, SettingsFile};

/// These hand out or end a token or the credential, so each has a command of its own.
const NOT_FORWARDED: [Route; 4] = [
    EnrolDesk::ROUTE,
    FinishSignIn::ROUTE,
    PracticeSignIn::ROUTE,
    SignOut::ROUTE,
];

pub type Answer<T> = Result<T, Box<Problem>>;

pub struct Connection {
    link: Mutex<Link>,
    /// Set on the command line, and so not to be changed from the window.
    fixed: bool,
}

#[derive(Default)]
struct Link {
    client: Option<Client>,
    practising: bool,
}

#[derive(Serialize, TS)]
pub struct ServerAddress {
    url: Option<String>,
    fixed: bool,
}

impl Connection {
    pub fn new(given: Option<Url>, settings: &Settings) -> anyhow::Result<Self> {
        let fixed = given.is_some();
        let saved = || settings.server.as_deref().map(Url::parse).transpose();
        let server = match given {
            Some(server) => Some(server),
            None => saved().context("the server in the desk's settings is not an address")?,
        };
        let client = server.map(Client::new).transpose()?;
        Ok(Self {
            link: Mutex::new(Link::to(client)),
            fixed,
        })
    }

    /// Whether the operator is signed in to a practice server.
    pub fn is_practising(&self) -> bool {
        self.link().practising
    }

    pub fn begin(&self, client: &Client, signed_in: SignedIn, practising: bool) -> Session {
        *self.link() = Link {
            client: Some(client.with_token(Some(signed_in.token.0.into()))),
            practising,
        };
        signed_in.session
    }

    pub fn client(&self) -> Answer<Client> {
        let client = self.link().client.clone();
        client.ok_or_else(|| problem(ErrorCode::ServerUnreachable))
    }

    fn link(&self) -> MutexGuard<'_, Link> {
        self.link.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Link {
    fn to(client: Option<Client>) -> Self {
        Self {
            client,
            ..Self::default()
        }
    }
}

/// Calls one of the API's routes, by its name.
#[tauri::command]
pub async fn call(
    connection: State<'_, Connection>,
    route: String,
    id: String,
    input: Value,
) -> Answer<Value> {
    let route = forwarded(&route).ok_or_else(|| problem(ErrorCode::NotFound))?;
    connection.client()?.call_route(route, &id, input).await
}

#[tauri::command]
pub async fn practice_sign_in(
    connection: State<'_, Connection>,
    credentials: PracticeCredentials,
) -> Answer<Session> {
    let client = connection.client()?;
    let signed_in = client.call::<PracticeSignIn>(credentials).await?;
    Ok(connection.begin(&client, signed_in, true))
}

/// Forgets the token first, so that an unreachable server keeps no one signed in at the desk.
#[tauri::command]
pub async fn sign_out(connection: State<'_, Connection>) -> Answer<Nothing> {
    let client = connection.client()?;
    *connection.link() = Link::to(Some(client.with_token(None)));
    client.call::<SignOut>(Nothing {}).await
}

#[tauri::command]
pub fn server_address(connection: State<'_, Connection>) -> ServerAddress {
    let client = connection.client().ok();
    ServerAddress {
        url: client.map(|client| client.server().to_string()),
        fixed: connection.fixed,
    }
}

/// Sets a new desk's server, once it has answered. No token follows to it.
#[tauri::command]
pub async fn choose_server(
    connection: State<'_, Connection>,
    settings: State<'_, SettingsFile>,
    address: String,
) -> Answer<()> {
    if connection.fixed {
        return Err(problem(ErrorCode::MethodNotAllowed));
    }
    let invalid = |error| Problem::from(ErrorCode::FieldInvalid).with_detail(error);
    let client = Client::new(Url::parse(address.trim()).map_err(invalid)?)?;
    client.call::<GetSite>(Nothing {}).await?;
    settings
        .change(|settings| settings.server = Some(client.server().to_string()))
        .map_err(|error| Problem::from(ErrorCode::Internal).with_detail(error))?;
    *connection.link() = Link::to(Some(client));
    Ok(())
}

fn forwarded(name: &str) -> Option<Route> {
    Route::named(name).filter(|route| !NOT_FORWARDED.contains(route))
}

pub fn problem(code: ErrorCode) -> Box<Problem> {
    Box::new(code.into())
}

#[cfg(test)]
mod tests {
    use std::{any::TypeId, collections::HashSet};

    use infodesk_api::{EndpointVisitor, desks::Enrolment};
    use ts_rs::TypeVisitor;

    use super::*;

    /// A type and all the types inside it.
    #[derive(Default)]
    struct Parts(HashSet<TypeId>);

    impl TypeVisitor for Parts {
        fn visit<T: TS + 'static + ?Sized>(&mut self) {
            if self.0.insert(TypeId::of::<T>()) {
                T::visit_dependencies(self);
            }
        }
    }

    struct TokenRoutes(Vec<&'static str>);

    impl EndpointVisitor for TokenRoutes {
        fn visit<E: Endpoint>(&mut self) {
            let mut answer = Parts::default();
            answer.visit::<E::Output>();
            let secrets = [TypeId::of::<SignedIn>(), TypeId::of::<Enrolment>()];
            if secrets.iter().any(|secret| answer.0.contains(secret)) {
                self.0.push(E::ROUTE.name);
            }
        }
    }

    #[test]
    fn no_route_that_hands_out_a_token_is_forwarded() {
        let mut routes = TokenRoutes(Vec::new());
        infodesk_api::each_endpoint(&mut routes);

        assert!(!routes.0.is_empty());
        for name in routes.0 {
            assert_eq!(forwarded(name), None, "{name} needs a command of its own");
        }
    }

    #[test]
    fn only_the_routes_of_the_api_are_forwarded() {
        assert_eq!(forwarded("GetSite"), Some(GetSite::ROUTE));
        assert_eq!(forwarded("/site"), None);
    }
}
