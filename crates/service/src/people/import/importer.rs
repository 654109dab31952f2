//! Who runs an import, which decides what it may do.

use infodesk_rules::staff::Operator;

use crate::staff::Staff;

/// The three ways in which a file can be imported.
#[derive(Clone, Copy)]
pub enum Importer<'a> {
    /// Someone with access to the server itself, who alone may bring in existing accounts.
    Command,
    NightlyJob,
    Staff(&'a Staff),
}

impl Importer<'_> {
    pub(super) fn operator(&self) -> Option<&Operator> {
        match self {
            Self::Staff(staff) => Some(&staff.operator),
            Self::Command | Self::NightlyJob => None,
        }
    }
}
