//! A real server's socket, with or without TLS.

use std::{
    io,
    net::{SocketAddr, TcpListener},
    time::Duration,
};

use anyhow::Context as _;
use axum::Router;
use axum_server::{
    Handle,
    tls_rustls::{RustlsAcceptor, RustlsConfig},
};

/// For a new connection to say what it wants.
const FIRST_REQUEST_TIMEOUT: Duration = Duration::from_secs(30);

/// A bound socket that is not served yet.
pub struct Listener {
    socket: TcpListener,
    tls: Option<RustlsConfig>,
}

impl Listener {
    /// Binds the address at once, so that a port in use stops the start.
    pub fn bind(address: SocketAddr, tls: Option<RustlsConfig>) -> anyhow::Result<Self> {
        let socket =
            TcpListener::bind(address).with_context(|| format!("cannot listen on {address}"))?;
        socket.set_nonblocking(true)?;
        Ok(Self { socket, tls })
    }

    /// The address that was bound, with its scheme.
    pub fn url(&self) -> io::Result<String> {
        let scheme = if self.tls.is_some() { "https" } else { "http" };
        Ok(format!("{scheme}://{}", self.socket.local_addr()?))
    }

    /// Serves the router. Returns when the handle has been told to shut down, and the connections
    /// have ended.
    pub async fn serve(self, router: Router, handle: Handle<SocketAddr>) -> io::Result<()> {
        let service = router.into_make_service_with_connect_info::<SocketAddr>();
        let server = axum_server::from_tcp(self.socket)?
            .first_request_timeout(FIRST_REQUEST_TIMEOUT)
            .handle(handle);
        match self.tls {
            Some(tls) => {
                let acceptor = RustlsAcceptor::new(tls);
                server.acceptor(acceptor).serve(service).await
            }
            None => server.serve(service).await,
        }
    }
}
