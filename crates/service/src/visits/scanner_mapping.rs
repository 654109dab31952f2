//! DeliveredVerdict a verdict out of JSON whose layout the site describes, since no vendor's is public.

use std::collections::HashMap;

use infodesk_api::steps::DocumentFields;
use infodesk_rules::{
    document::DocumentKind,
    fields::{self, SHORT},
    time::Moment,
};
use serde::Deserialize;
use serde_json::Value;

use crate::failure::Result;

/// Where in a verdict each fact stands. Each field is a JSON Pointer (RFC 6901) into the delivered
/// body.
#[derive(Debug, Clone, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Mapping {
    transaction_id: String,
    scanned_at: String,
    verdict: String,
    kind: String,
    issuer: String,
    document_number: String,
    expiry_date: String,
    surname: String,
    given_names: String,
    number: String,
    birth_date: String,
    nationality: String,
    /// The values of `verdict` that mean genuine, and those that mean rejected.
    genuine: Vec<String>,
    rejected: Vec<String>,
    /// The values of `kind`, where they are not Infodesk's own.
    kinds: HashMap<String, DocumentKind>,
}

/// What a scanner has said about one document.
pub struct DeliveredVerdict {
    pub transaction_id: String,
    pub scanned_at: Moment,
    pub genuine: bool,
    pub fields: DocumentFields,
}

impl Default for Mapping {
    fn default() -> Self {
        Self {
            transaction_id: "/transaction_id".to_owned(),
            scanned_at: "/scanned_at".to_owned(),
            verdict: "/verdict".to_owned(),
            kind: "/document/kind".to_owned(),
            issuer: "/document/issuer".to_owned(),
            document_number: "/document/document_number".to_owned(),
            expiry_date: "/document/expiry_date".to_owned(),
            surname: "/document/surname".to_owned(),
            given_names: "/document/given_names".to_owned(),
            number: "/document/number".to_owned(),
            birth_date: "/document/birth_date".to_owned(),
            nationality: "/document/nationality".to_owned(),
            genuine: vec!["genuine".to_owned()],
            rejected: vec!["rejected".to_owned()],
            kinds: HashMap::new(),
        }
    }
}

impl Mapping {
    /// Reads a verdict. A failure names the pointer, which is what the site has to mend.
    pub fn read(&self, body: &Value) -> Result<DeliveredVerdict> {
        let raw = |pointer: &str| match body.pointer(pointer) {
            Some(Value::String(text)) => text.clone(),
            Some(value @ (Value::Number(_) | Value::Bool(_))) => value.to_string(),
            _ => String::new(),
        };
        let required = |pointer: &str| fields::required_verbatim(pointer, &raw(pointer), SHORT);
        let optional = |pointer: &str| {
            fields::optional_verbatim(pointer, &raw(pointer), SHORT).map(Option::unwrap_or_default)
        };
        let verdict = required(&self.verdict)?;
        let genuine = !self.rejected.contains(&verdict);
        if genuine && !self.genuine.contains(&verdict) {
            return Err(
                fields::invalid(&self.verdict, "it is neither genuine nor rejected").into(),
            );
        }
        let kind = optional(&self.kind)?;
        let own_kind = || serde_json::from_value(Value::String(kind.clone())).ok();
        let kind = self.kinds.get(&kind).copied().or_else(own_kind);
        Ok(DeliveredVerdict {
            transaction_id: required(&self.transaction_id)?,
            scanned_at: (required(&self.scanned_at)?.parse())
                .map_err(|_| fields::invalid(&self.scanned_at, "it is not an RFC 3339 time"))?,
            genuine,
            fields: DocumentFields {
                kind: kind.unwrap_or(DocumentKind::Other),
                issuer: optional(&self.issuer)?,
                // A forgery may be unreadable, but a yes must say which document it is for.
                document_number: if genuine {
                    required(&self.document_number)?
                } else {
                    optional(&self.document_number)?
                },
                expiry_date: optional(&self.expiry_date)?,
                surname: optional(&self.surname)?,
                given_names: optional(&self.given_names)?,
                number: optional(&self.number)?,
                birth_date: optional(&self.birth_date)?,
                nationality: optional(&self.nationality)?,
            },
        })
    }
}
