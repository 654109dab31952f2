//! What is done to a backup before it is put into service.

use infodesk_api::events::EventKind;
use infodesk_rules::time::Clock;
use infodesk_store::{self as store, Store, events::Event};
use serde_json::json;

use crate::{codes, failure::Result};

/// Logs the restore. Unless `keep_codes` is set it also cancels open codes and ends sign-ins,
/// since a code that was open in the backup may have been used since.
pub async fn prepare(backup: &Store, clock: &dyn Clock, keep_codes: bool) -> Result {
    let mut tx = backup.begin(clock).await?;
    let event = Event::new(EventKind::StoreRestored).facts(json!({ "codes_kept": keep_codes }));
    event.log(&mut tx).await?;
    if !keep_codes {
        let now = tx.now;
        for code in store::codes::all_open(&mut tx, now).await? {
            codes::cancel(&mut tx, &code).await?;
        }
        store::sessions::delete_all(&mut tx).await?;
    }
    Ok(tx.commit().await?)
}
