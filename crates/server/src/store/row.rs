//! A row of an answer, in the few column types that both databases share.

use std::sync::Arc;

use infodesk_api::ErrorCode;
use infodesk_rules::time::Moment;
use serde::de::DeserializeOwned;
use serde_json::Value;
use sqlx::{Row as _, TypeInfo, ValueRef, postgres::PgRow};

use crate::failure::{Failure, Result};

pub enum Row {
    Sqlite(Cells),
    Postgres(PgRow),
}

pub struct Cells {
    pub(super) names: Arc<[String]>,
    pub(super) cells: Vec<Cell>,
}

#[derive(Clone)]
pub enum Cell {
    Null,
    Integer(i64),
    Text(String),
    Other,
}

/// A type that a column can be read as.
pub trait Column: Sized {
    fn read(cell: Cell) -> Option<Self>;
}

impl Row {
    pub fn get<T: Column>(&self, column: &str) -> Result<T> {
        self.cell(column).and_then(T::read).ok_or_else(|| {
            tracing::error!(column, "a column is missing, or of another type");
            ErrorCode::StoreUnavailable.into()
        })
    }

    /// The reverse of [`super::word`].
    pub fn word<T: DeserializeOwned>(&self, column: &str) -> Result<T> {
        let value = self
            .get::<Option<String>>(column)?
            .map_or(Value::Null, Value::String);
        serde_json::from_value(value).map_err(|_| unreadable(column))
    }

    /// The reverse of [`super::json`].
    pub fn json<T: DeserializeOwned>(&self, column: &str) -> Result<T> {
        let text = self.get::<Option<String>>(column)?;
        serde_json::from_str(text.as_deref().unwrap_or("null")).map_err(|_| unreadable(column))
    }

    fn cell(&self, column: &str) -> Option<Cell> {
        match self {
            Self::Sqlite(Cells { names, cells }) => {
                let place = names.iter().rposition(|name| name == column)?;
                cells.get(place).cloned()
            }
            Self::Postgres(row) => {
                let value = row.try_get_raw(column).ok()?;
                match value.type_info().name() {
                    _ if value.is_null() => Some(Cell::Null),
                    "TEXT" => Some(Cell::Text(value.as_str().ok()?.to_owned())),
                    "INT8" => row.try_get(column).ok().map(Cell::Integer),
                    "INT4" => Some(Cell::Integer(row.try_get::<i32, _>(column).ok()?.into())),
                    _ => Some(Cell::Other),
                }
            }
        }
    }
}

/// Leaves out the parser's message, which can quote personal data.
fn unreadable(column: &str) -> Failure {
    Failure::internal(format_args!("the stored value of {column} cannot be read"))
}

impl<T: Column> Column for Option<T> {
    fn read(cell: Cell) -> Option<Self> {
        match cell {
            Cell::Null => Some(None),
            cell => T::read(cell).map(Some),
        }
    }
}

macro_rules! columns {
    ($($type:ty => |$stored:pat_param| $value:expr;)*) => {$(
        impl Column for $type {
            fn read(cell: Cell) -> Option<Self> {
                let $stored = cell else { return None };
                Some($value)
            }
        }
    )*};
}

columns! {
    String => |Cell::Text(text)| text;
    i64 => |Cell::Integer(integer)| integer;
    u32 => |Cell::Integer(integer)| u32::try_from(integer).unwrap_or(u32::MAX);
    bool => |Cell::Integer(integer)| integer != 0;
    Moment => |Cell::Integer(millis)| Moment::from_millis(millis);
}
