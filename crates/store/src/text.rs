//! The two ways in which a structured value is kept in a text column.

use serde::Serialize;

/// The text of a value that serialises to one string, such as a plain enum or a date. `None` is null.
pub fn to_db_text(value: &impl Serialize) -> Option<String> {
    serde_json::json!(value).as_str().map(str::to_owned)
}

/// A value as JSON text. `None` is null.
pub(crate) fn to_db_json(value: &impl Serialize) -> Option<String> {
    let value = serde_json::json!(value);
    (!value.is_null()).then(|| value.to_string())
}
