#[tokio::main]
async fn main() -> std::process::ExitCode {
    infodesk_server::cli::run().await
}
