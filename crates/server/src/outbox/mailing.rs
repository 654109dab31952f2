//! One mail to each of an owner's addresses. A failing address keeps it from no other, and the
//! retries for that address send no more copies to the rest.

use infodesk_connectors::service::{Mail, ServiceError, ServiceResult};
use serde::{Deserialize, Serialize};

use crate::app::App;

/// The addresses that have taken the mail, as keyed hashes.
#[derive(Serialize, Deserialize, Default)]
pub struct MailedTo(Vec<String>);

impl MailedTo {
    pub fn if_any(&self) -> Option<&Self> {
        (!self.0.is_empty()).then_some(self)
    }

    /// Of several failures it gives one that is worth another try, if there is one.
    pub async fn send_rest(&mut self, app: &App, mails: Vec<Mail>) -> ServiceResult {
        let mut outcome = Ok(());
        for mail in mails {
            let address = app.key.hash("mailed to", &mail.to);
            if self.0.contains(&address) {
                continue;
            }
            match app.mailer.send(mail).await {
                Ok(()) => self.0.push(address),
                Err(ServiceError::Undeliverable) if outcome.is_err() => {}
                Err(error) => outcome = Err(error),
            }
        }
        outcome
    }
}
