//! What the caller says about a file.

use infodesk_rules::account::AccountKind;
use jiff::civil::Date;

/// The facts that reading needs and that a file may lack.
#[derive(Debug, Clone, Copy)]
pub struct Options<'a> {
    /// Decides the century of a short number or date.
    pub today: Date,
    /// The kind of account for rows that give none.
    pub kind: Option<AccountKind>,
    /// A label such as `windows-1250`, for a text file that has no byte-order mark.
    pub encoding: Option<&'a str>,
}
