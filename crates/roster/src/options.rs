//! What the caller says about a file.

use infodesk_rules::account::AccountKind;
use jiff::civil::Date;

#[derive(Debug, Clone, Copy)]
pub struct Options<'a> {
    /// Decides the century of a short number or date.
    pub today: Date,
    /// For rows that do not say.
    pub kind: Option<AccountKind>,
    /// A label such as `windows-1250`, for a text file that has no byte-order mark.
    pub encoding: Option<&'a str>,
}
