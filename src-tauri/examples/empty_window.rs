//! A Tauri window with nothing in it, which `scripts/bench-desk` holds the desk up against.

use tauri::{WebviewUrl, WebviewWindowBuilder};

fn main() -> anyhow::Result<()> {
    let app = tauri::Builder::default().build(tauri::generate_context!())?;
    let blank = WebviewUrl::External("about:blank".parse()?);
    let window = WebviewWindowBuilder::new(&app, "empty", blank);
    window.inner_size(1280.0, 720.0).build()?;
    app.run(|_, _| {});
    Ok(())
}
