//! A digital ID card, open on a practice phone.

use std::sync::Arc;

use aws_lc_rs::hmac;
use data_encoding::HEXUPPER;
use infodesk_rules::{
    number::IdentityNumber,
    time::{Clock, Moment},
};
use jiff::SignedDuration;

pub(super) const LIFETIME: SignedDuration = SignedDuration::from_mins(2);

/// The person whom a practice card identifies.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Holder {
    pub number: IdentityNumber,
    pub given_name: String,
    pub surname: String,
}

/// A digital ID card that the stand-in accepts for two minutes after it was opened.
#[derive(Clone)]
pub struct Card {
    pub(super) holder: Holder,
    pub(super) opened_at: Moment,
    secret: hmac::Key,
    clock: Arc<dyn Clock>,
}

impl Card {
    /// The text of the QR code, which changes every second. Only the prefix is BankID's: the
    /// real layout is not public.
    pub fn qr_text(&self) -> String {
        let millis = self.clock.now().millis() - self.opened_at.millis();
        self.text_at(millis / 1000)
    }

    pub(super) fn new(holder: Holder, opened_at: Moment, clock: Arc<dyn Clock>) -> Self {
        Self {
            holder,
            opened_at,
            secret: hmac::Key::new(hmac::HMAC_SHA256, &rand::random::<[u8; 32]>()),
            clock,
        }
    }

    pub(super) fn is_open(&self) -> bool {
        !self.clock.now().has_reached(self.opened_at + LIFETIME)
    }

    pub(super) fn has_shown(&self, text: &str) -> bool {
        let second = text.rsplit('.').next().and_then(|last| last.parse().ok());
        second.is_some_and(|second| self.text_at(second) == text)
    }

    fn text_at(&self, second: i64) -> String {
        let tag = hmac::sign(&self.secret, &second.to_be_bytes());
        format!("BANKIDF.{}.{second}", HEXUPPER.encode(tag.as_ref()))
    }
}
