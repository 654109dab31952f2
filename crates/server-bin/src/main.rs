//! The server's binary. It alone joins the server to SAML, so that the desk needs no xmlsec.

#[tokio::main]
async fn main() -> std::process::ExitCode {
    infodesk_server::cli::run(infodesk_saml::open).await
}
