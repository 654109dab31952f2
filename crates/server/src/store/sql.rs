//! Queries and rows, in the few column types that both databases share.

use infodesk_api::ErrorCode;
use infodesk_rules::time::Moment;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;
use sqlx::{
    Any, AssertSqlSafe, Row as _, SqlSafeStr, SqlStr,
    any::{AnyArguments, AnyRow},
    query::Query,
};

use super::Db;
use crate::failure::{Failure, Result};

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

pub struct Row(AnyRow);

/// A type that a column can be read as.
pub trait Column: Sized {
    fn read(row: &AnyRow, column: &str) -> sqlx::Result<Self>;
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
    (values.iter()).fold(query, |query, value| query.bind(value.as_ref()))
}

/// `$1, $2, …`, for a list that may be empty.
pub fn placeholders(count: usize) -> String {
    let numbered = (1..=count).map(|number| format!("${number}"));
    let list = numbered.reduce(|list, next| list + ", " + &next);
    list.unwrap_or_else(|| "NULL".to_owned())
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
        self.parameters.push(value.into());
        self
    }

    /// The number of rows changed.
    pub async fn run(self, db: &mut Db) -> Result<u64> {
        let unsent = match db {
            Db::Transaction(_, Some(gathered)) => gathered.add(self),
            _ => Some(self),
        };
        let Some(statement) = unsent else {
            return Ok(1);
        };
        db.send_waiting().await?;
        let query = statement.into_query();
        let done = match db {
            Db::Pool(pool) => query.execute(&*pool).await,
            Db::Transaction(transaction, _) => query.execute(&mut **transaction).await,
        };
        Ok(done?.rows_affected())
    }

    pub async fn all(self, db: &mut Db) -> Result<Vec<Row>> {
        db.send_waiting().await?;
        let query = self.into_query();
        let rows = match db {
            Db::Pool(pool) => query.fetch_all(&*pool).await,
            Db::Transaction(transaction, _) => query.fetch_all(&mut **transaction).await,
        };
        Ok(rows?.into_iter().map(Row).collect())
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

    fn into_query(self) -> Query<'static, Any, AnyArguments> {
        let bind = |query: Query<'static, Any, AnyArguments>, parameter| match parameter {
            // PostgreSQL takes no NUL in text, and an id from outside can hold one.
            Parameter::Text(text) => query.bind(text.map(|text| text.replace('\0', "\u{fffd}"))),
            Parameter::Integer(integer) => query.bind(integer),
            Parameter::Bytes(bytes) => query.bind(bytes),
        };
        self.parameters
            .into_iter()
            .fold(sqlx::query(self.text), bind)
    }
}

impl Db {
    pub(super) async fn send_waiting(&mut self) -> Result {
        if let Self::Transaction(transaction, Some(gathered)) = self {
            for statement in gathered.take() {
                statement.into_query().execute(&mut **transaction).await?;
            }
        }
        Ok(())
    }
}

impl Row {
    pub fn get<T: Column>(&self, column: &str) -> Result<T> {
        Ok(T::read(&self.0, column)?)
    }

    /// The reverse of [`word`].
    pub fn word<T: DeserializeOwned>(&self, column: &str) -> Result<T> {
        let value = self
            .get::<Option<String>>(column)?
            .map_or(Value::Null, Value::String);
        serde_json::from_value(value).map_err(|_| unreadable(column))
    }

    /// The reverse of [`json`].
    pub fn json<T: DeserializeOwned>(&self, column: &str) -> Result<T> {
        let text = self.get::<Option<String>>(column)?;
        serde_json::from_str(text.as_deref().unwrap_or("null")).map_err(|_| unreadable(column))
    }
}

/// Leaves out the parser's message, which can quote personal data.
fn unreadable(column: &str) -> Failure {
    Failure::internal(format_args!("the stored value of {column} cannot be read"))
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
