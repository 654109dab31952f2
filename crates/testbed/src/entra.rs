//! A stand-in for Microsoft Graph's authentication methods and its token service, over TLS.
//!
//! It keeps state and has the quirks that Microsoft documents. It has never been compared with a
//! real tenant.

mod graph;
mod refusal;
mod tenant;
mod user;

use std::{
    collections::HashMap,
    net::{Ipv4Addr, SocketAddr, TcpListener},
    sync::{Arc, Mutex, MutexGuard},
};

use anyhow::Result;
use axum_server::{Handle, tls_rustls::RustlsConfig};
use infodesk_connectors::{entra::Settings, tls};
use infodesk_rules::time::Clock;

use self::tenant::{CLIENT_ID, CLIENT_SECRET, TENANT, lock};
pub use self::{tenant::Tenant, user::User};
use crate::Scratch;

/// The number of the placeholder factor that Infodesk is set up with.
pub const DUMMY_PHONE: &str = "+46 701740605";

/// A stand-in for Entra ID and Microsoft Graph. It stops when dropped.
pub struct Entra {
    tenant: Arc<Mutex<Tenant>>,
    scratch: Scratch,
    url: String,
    handle: Handle<SocketAddr>,
}

impl Entra {
    /// It runs on the current Tokio runtime.
    pub fn start(clock: Arc<dyn Clock>) -> Result<Self> {
        let scratch = Scratch::new(Ipv4Addr::LOCALHOST)?;
        scratch.write("secret", CLIENT_SECRET)?;
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        listener.set_nonblocking(true)?;
        let url = format!("https://{}", listener.local_addr()?);
        let tenant = Arc::new(Mutex::new(Tenant {
            users: HashMap::new(),
            tokens: HashMap::new(),
            tokens_issued: 0,
            requests: 0,
            throttled: Vec::new(),
            lost_answers: 0,
            next_link_base: url.clone(),
            passes_are_enabled: true,
            url: url.clone(),
            clock,
        }));
        let tls = tls::server_config(scratch.read("server.pem").as_bytes(), None)?;
        let handle = Handle::new();
        let server = axum_server::from_tcp_rustls(listener, RustlsConfig::from_config(tls.into()))?
            .handle(handle.clone());
        tokio::spawn(server.serve(graph::router(tenant.clone()).into_make_service()));
        Ok(Self {
            tenant,
            scratch,
            url,
            handle,
        })
    }

    /// The settings with which Infodesk's client reaches it.
    pub fn settings(&self) -> Result<Settings> {
        Ok(Settings {
            tenant: TENANT.to_owned(),
            client_id: CLIENT_ID.to_owned(),
            client_secret: CLIENT_SECRET.into(),
            upn_suffix: TENANT.to_owned(),
            dummy_phone: DUMMY_PHONE.to_owned(),
            login_url: self.url.parse()?,
            graph_url: self.url.parse()?,
            root_pem: Some(self.scratch.read("root.pem").into()),
        })
    }

    /// Its table for Infodesk's config file.
    pub fn config(&self) -> String {
        format!(
            "[entra]
             tenant = '{TENANT}'
             client_id = '{CLIENT_ID}'
             client_secret = {{ file = {:?} }}
             upn_suffix = '{TENANT}'
             dummy_phone = '{DUMMY_PHONE}'
             login_url = '{url}'
             graph_url = '{url}'
             root_certificate = {:?}\n",
            self.scratch.path("secret"),
            self.scratch.path("root.pem"),
            url = self.url
        )
    }

    /// Locks the stand-in's state, to read or change it.
    pub fn tenant(&self) -> MutexGuard<'_, Tenant> {
        lock(&self.tenant)
    }

    /// Works on a user, who is made if they are new.
    pub fn user<T>(&self, username: &str, work: impl FnOnce(&mut User) -> T) -> T {
        work(self.tenant().users.entry(username.to_owned()).or_default())
    }
}

impl Drop for Entra {
    fn drop(&mut self) {
        self.handle.shutdown();
    }
}
