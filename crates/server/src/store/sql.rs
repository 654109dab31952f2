//! A statement and its parameters.

use std::fmt::Write;

use infodesk_api::ErrorCode;
use infodesk_rules::time::Moment;
use serde::Serialize;
use sqlx::{AssertSqlSafe, SqlSafeStr, SqlStr};

use super::{Db, Row};
use crate::failure::Result;

#[must_use]
pub struct Sql {
    pub(super) text: SqlStr,
    pub(super) parameters: Vec<Parameter>,
}

pub enum Parameter {
    Text(Option<String>),
    Integer(Option<i64>),
    Bytes(Vec<u8>),
}

pub fn sql(text: impl SqlSafeStr) -> Sql {
    Sql {
        text: text.into_sql_str(),
        parameters: Vec::new(),
    }
}

/// `text` ends with a column, which is to have one of the values.
pub fn any_of(text: &str, values: &[impl AsRef<str>]) -> Sql {
    let query = sql(AssertSqlSafe(format!(
        "{text} IN ({})",
        placeholders(values.len())
    )));
    query.bind_all(values)
}

/// `$1, $2, …`, for a list that may be empty.
pub fn placeholders(count: usize) -> String {
    let numbered = (1..=count).map(|number| format!("${number}"));
    let list = numbered.reduce(|list, next| list + ", " + &next);
    list.unwrap_or_else(|| "NULL".to_owned())
}

/// The text, for where `offset` parameters come before its own.
pub(super) fn numbered_after(text: &str, offset: usize) -> String {
    let mut pieces = text.split('$');
    let mut numbered = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
        let _ = match piece[..piece.len() - rest.len()].parse::<usize>() {
            Ok(number) => write!(numbered, "${}{rest}", number + offset),
            Err(_) => write!(numbered, "${piece}"),
        };
    }
    numbered
}

/// A value that serialises to one string, such as a plain enum or a date; `None` is null.
pub fn word(value: &impl Serialize) -> Option<String> {
    serde_json::json!(value).as_str().map(str::to_owned)
}

/// A value as JSON text; `None` is null.
pub fn json(value: &impl Serialize) -> Option<String> {
    let value = serde_json::json!(value);
    (!value.is_null()).then(|| value.to_string())
}

impl Sql {
    pub fn bind(mut self, value: impl Into<Parameter>) -> Self {
        self.parameters.push(match value.into() {
            // PostgreSQL takes no NUL in text, and an id from outside can hold one.
            Parameter::Text(Some(text)) if text.contains('\0') => {
                text.replace('\0', "\u{fffd}").into()
            }
            parameter => parameter,
        });
        self
    }

    pub fn bind_all(self, texts: &[impl AsRef<str>]) -> Self {
        (texts.iter()).fold(self, |query, text| query.bind(text.as_ref()))
    }

    /// In a transaction the statement may be sent later, and its failure then shows there.
    pub async fn run(self, db: &mut Db) -> Result {
        match db {
            Db::Readers(readers) => readers.fetch(self).await.map(drop),
            Db::Writer(turn) => turn.run(self).await,
        }
    }

    pub async fn all(self, db: &mut Db) -> Result<Vec<Row>> {
        match db {
            Db::Readers(readers) => readers.fetch(self).await,
            Db::Writer(turn) => turn.fetch(self).await,
        }
    }

    pub async fn map<T>(self, db: &mut Db, read: impl Fn(&Row) -> Result<T>) -> Result<Vec<T>> {
        self.all(db).await?.iter().map(read).collect()
    }

    pub async fn optional(self, db: &mut Db) -> Result<Option<Row>> {
        Ok(self.all(db).await?.into_iter().next())
    }

    /// No row gives `not_found`.
    pub async fn one(self, db: &mut Db) -> Result<Row> {
        Ok(self.optional(db).await?.ok_or(ErrorCode::NotFound)?)
    }
}

macro_rules! parameters {
    ($($type:ty => |$value:ident| $parameter:expr;)*) => {$(
        impl From<$type> for Parameter {
            fn from($value: $type) -> Self {
                $parameter
            }
        }
    )*};
}

parameters! {
    &str => |text| Self::Text(Some(text.to_owned()));
    &String => |text| Self::Text(Some(text.clone()));
    String => |text| Self::Text(Some(text));
    Option<String> => |text| Self::Text(text);
    &Option<String> => |text| Self::Text(text.clone());
    i64 => |integer| Self::Integer(Some(integer));
    u32 => |integer| Self::Integer(Some(integer.into()));
    bool => |flag| Self::Integer(Some(flag.into()));
    Moment => |moment| Self::Integer(Some(moment.millis()));
    Option<Moment> => |moment| Self::Integer(moment.map(Moment::millis));
    Vec<u8> => |bytes| Self::Bytes(bytes);
}
