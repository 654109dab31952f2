//! A row of an answer, in the few column types that both databases share.

use infodesk_rules::time::Moment;
use serde::de::DeserializeOwned;
use serde_json::Value;
use sqlx::{Row as _, any::AnyRow};

use crate::error::{Error, Result};

pub(crate) struct Row(pub(crate) AnyRow);

/// A type that a column can be read as.
pub(crate) trait Column: Sized {
    fn read(row: &AnyRow, column: &str) -> sqlx::Result<Self>;
}

impl Row {
    pub(crate) fn get<T: Column>(&self, column: &str) -> Result<T> {
        T::read(&self.0, column).map_err(|_| unreadable(column))
    }

    /// The reverse of `to_db_text`.
    pub(crate) fn parse_text<T: DeserializeOwned>(&self, column: &str) -> Result<T> {
        let text: Option<String> = self.get(column)?;
        serde_json::from_value(text.map_or(Value::Null, Value::String))
            .map_err(|_| unreadable(column))
    }

    /// The reverse of `to_db_json`.
    pub(crate) fn parse_json<T: DeserializeOwned>(&self, column: &str) -> Result<T> {
        let text: Option<String> = self.get(column)?;
        serde_json::from_str(text.as_deref().unwrap_or("null")).map_err(|_| unreadable(column))
    }
}

/// Leaves out the parser's message, which can quote personal data.
fn unreadable(column: &str) -> Error {
    tracing::error!("the stored value of {column} cannot be read");
    Error::Unreadable
}

macro_rules! columns {
    ($($type:ty => |$stored:ident: $stored_type:ty| $value:expr;)*) => {$(
        impl Column for $type {
            fn read(row: &AnyRow, column: &str) -> sqlx::Result<Self> {
                let $stored: $stored_type = row.try_get(column)?;
                Ok($value)
            }
        }
    )*};
}

columns! {
    String => |text: String| text;
    Option<String> => |text: Option<String>| text;
    i64 => |integer: i64| integer;
    Option<i64> => |integer: Option<i64>| integer;
    u32 => |integer: i64| u32::try_from(integer).unwrap_or(u32::MAX);
    bool => |integer: i64| integer != 0;
    Moment => |millis: i64| Moment::from_millis(millis);
    Option<Moment> => |millis: Option<i64>| millis.map(Moment::from_millis);
}
