//! Drives the real window as an operator would: by what is on the screen, and by the keys.

mod audit;
mod back_office;
mod desk;
mod driver;
mod machine;
mod portal;
mod relay;
mod server;
mod tray;
mod web;

use std::{
    sync::LazyLock,
    thread,
    time::{Duration, Instant},
};

pub use back_office::BackOffice;
pub use desk::Desk;
pub use portal::Browser;
pub use relay::Relay;
pub use server::Server;
use tokio::runtime::Runtime;
pub use web::{Web, Width};

/// Generous, for a loaded machine. A journey that passes never waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

static RUNTIME: LazyLock<Runtime> = LazyLock::new(|| {
    // An error only means that a provider is installed already.
    let _ = rustls::crypto::aws_lc_rs::default_provider().install_default();
    Runtime::new().unwrap()
});

pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    RUNTIME.block_on(future)
}

/// Polls until there is an answer. `None` means that [`PATIENCE`] ran out.
pub fn eventually<T>(mut ask: impl FnMut() -> Option<T>) -> Option<T> {
    let deadline = Instant::now() + PATIENCE;
    loop {
        match ask() {
            None if Instant::now() < deadline => thread::sleep(Duration::from_millis(25)),
            answer => return answer,
        }
    }
}

fn http() -> reqwest::ClientBuilder {
    LazyLock::force(&RUNTIME);
    let builder = reqwest::Client::builder().no_proxy().tls_certs_only([]);
    builder.timeout(2 * PATIENCE)
}
