//! Printing without a dialog, where the platform allows it.

use tauri::{State, WebviewWindow};

use crate::managed::Managed;

/// Prints the page on the managed printer. False means that the dialog must be used instead.
#[tauri::command]
pub async fn print_directly(
    window: WebviewWindow,
    managed: State<'_, Managed>,
) -> Result<bool, String> {
    match managed.printer.clone() {
        Some(printer) => print_on(printer, &window).await,
        None => Ok(false),
    }
}

#[cfg(target_os = "linux")]
async fn print_on(printer: String, window: &WebviewWindow) -> Result<bool, String> {
    use webkit2gtk::{PrintOperation, PrintOperationExt};

    let (on_failure, mut outcomes) = tokio::sync::mpsc::unbounded_channel();
    let on_finish = on_failure.clone();
    let started = window.with_webview(move |view| {
        let settings = gtk::PrintSettings::new();
        settings.set_printer(&printer);
        let operation = PrintOperation::new(&view.inner());
        operation.set_print_settings(&settings);
        // A failure is told first, and then the finish.
        operation.connect_failed(move |_, error| {
            let _ = on_failure.send(Err(format!("{printer}: {error}")));
        });
        operation.connect_finished(move |_| {
            let _ = on_finish.send(Ok(true));
        });
        operation.print();
    });
    started.map_err(|error| error.to_string())?;
    let unanswered = || Err("the print job gave no answer".to_owned());
    outcomes.recv().await.unwrap_or_else(unanswered)
}

#[cfg(not(target_os = "linux"))]
async fn print_on(_: String, _: &WebviewWindow) -> Result<bool, String> {
    Ok(false)
}
