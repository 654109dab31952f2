//! Levels as people write them.

use infodesk_rules::assurance::Level;

/// `AL1`, `AL2` or `AL3`.
pub fn level_name(level: Level) -> &'static str {
    match level {
        Level::Al1 => "AL1",
        Level::Al2 => "AL2",
        Level::Al3 => "AL3",
    }
}
