//! A stand-in for Have I Been Pwned's range API, on loopback.

use std::{
    net::Ipv4Addr,
    sync::{Arc, Mutex, PoisonError},
};

use axum::{
    Router,
    extract::{Path, State},
    http::{HeaderMap, StatusCode, header},
    routing::get,
};
use infodesk_connectors::leaks::hash;
use tokio::{net::TcpListener, task::JoinSet};
use url::Url;

/// The one password that the stand-in lists. It passes every other check, so only this list stops
/// it.
pub const LEAKED_PASSWORD: &str = "correct horse battery staple";
const OTHER_LINES: usize = 20;

/// A running imitation of the range API. It stops when it is dropped.
pub struct StandIn {
    url: Url,
    shared: Arc<Mutex<Shared>>,
    _tasks: JoinSet<std::io::Result<()>>,
}

#[derive(Default)]
struct Shared {
    is_down: bool,
    last_asked: Option<String>,
}

impl StandIn {
    /// Listens on a free loopback port.
    pub async fn start() -> anyhow::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
        let url = format!("http://{}/range/", listener.local_addr()?).parse()?;
        let shared = Arc::<Mutex<Shared>>::default();
        let router = Router::new().route("/range/{prefix}", get(range));
        let mut tasks = JoinSet::new();
        tasks.spawn(axum::serve(listener, router.with_state(shared.clone())).into_future());
        Ok(Self {
            url,
            shared,
            _tasks: tasks,
        })
    }

    /// The address of a range, without its prefix.
    pub fn url(&self) -> Url {
        self.url.clone()
    }

    /// Starts or ends a simulated outage, during which every request gets status 503.
    pub fn set_down(&self, down: bool) {
        let mut shared = self.shared.lock().unwrap_or_else(PoisonError::into_inner);
        shared.is_down = down;
    }

    /// The hash prefix in the latest request, which is all that it revealed of the password.
    pub fn last_asked(&self) -> Option<String> {
        let shared = self.shared.lock().unwrap_or_else(PoisonError::into_inner);
        shared.last_asked.clone()
    }
}

async fn range(
    State(shared): State<Arc<Mutex<Shared>>>,
    Path(prefix): Path<String>,
    headers: HeaderMap,
) -> Result<String, StatusCode> {
    let mut shared = shared.lock().unwrap_or_else(PoisonError::into_inner);
    shared.last_asked = Some(prefix.clone());
    if shared.is_down {
        return Err(StatusCode::SERVICE_UNAVAILABLE);
    }
    if !headers.contains_key(header::USER_AGENT) {
        return Err(StatusCode::FORBIDDEN);
    }
    if prefix.len() != 5 || !prefix.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        return Err(StatusCode::BAD_REQUEST);
    }
    let prefix = prefix.to_ascii_uppercase();
    let is_padded = headers.get("add-padding").is_some_and(|it| it == "true");
    let counts = (0..OTHER_LINES).filter(|&count| count > 0 || is_padded);
    let other = |count| format!("{}:{count}", &hash(&format!("{prefix} {count}"))[5..]);
    let mut lines: Vec<String> = counts.map(other).collect();
    let leaked = hash(LEAKED_PASSWORD);
    lines.extend(
        leaked
            .strip_prefix(&prefix)
            .map(|rest| format!("{rest}:384")),
    );
    lines.sort();
    Ok(lines.join("\r\n"))
}
