//! What a scanner on a serial port reports.

use serde::Serialize;
use ts_rs::TS;

/// One report from a scanner that is being listened to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ScannerEvent {
    /// Sent when the status changes.
    Status(ScannerStatus),
    /// One scan without its suffix. Prefixes, frames and the breaks between MRZ lines are kept.
    Text(String),
    /// More than 8,192 bytes came without a pause, and were thrown away.
    TooLong,
}

/// Whether the scanner's port is open, and if not, why.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(tag = "state", rename_all = "snake_case")]
pub enum ScannerStatus {
    Connected,
    /// The port is not there, as when the scanner is unplugged.
    Missing,
    Failed {
        cause: String,
    },
}
