//! Makes evidence of a document that has been read from its zone or typed.

use super::{
    document::Document,
    evidence::{Proof, Source},
    policy::Policy,
    wire::DocumentFields,
};
use crate::{
    document::{self, Setting},
    error::ErrorCode,
    fields::{self, InvalidField, SHORT},
    matching::Identity,
    mrz::Mrz,
    name::FullName,
    time::Moment,
};

/// Evidence from the text of a machine-readable zone, whose check digits must hold.
pub fn from_zone(
    policy: Policy<'_>,
    text: &str,
    setting: Setting,
    now: Moment,
) -> Result<Proof, InvalidField> {
    let invalid = || InvalidField::new(ErrorCode::MrzInvalid, "mrz");
    let text = fields::required("mrz", text, fields::LONG)?;
    let zone = Mrz::parse(&text, policy.today(now)).map_err(|e| invalid().with_detail(e))?;
    let document = Document {
        kind: zone.kind,
        issuer: zone.issuer,
        expiry_date: zone
            .expiry_date
            .ok_or_else(|| invalid().with_detail("no expiry date"))?,
        setting,
        from_zone: true,
        verdict: None,
    };
    let identity = Identity {
        number: zone.number,
        name: Some(FullName {
            given_names: zone.given_names,
            surname: zone.surname,
        }),
        birth_date: zone.birth_date,
        nationality: zone.nationality,
        reference: Some(zone.document_number),
    };
    Ok(Proof::new(Source::Document(document), identity, now))
}

/// Evidence from text fields, typed by the operator or sent by a scanner.
pub fn from_fields(
    policy: Policy<'_>,
    typed: &DocumentFields,
    setting: Setting,
    now: Moment,
) -> Result<Proof, InvalidField> {
    let today = policy.today(now);
    let issuer = fields::country("issuer", &typed.issuer)?;
    let reference = fields::optional("document_number", &typed.document_number, SHORT)?;
    let reference = document::tidy_reference(&reference.unwrap_or_default());
    let reference = fields::required("document_number", &reference, SHORT)?;
    let expiry_date = fields::coming_date("expiry_date", &typed.expiry_date, today)?;
    let name = FullName {
        surname: fields::required("surname", &typed.surname, SHORT)?,
        given_names: fields::optional("given_names", &typed.given_names, SHORT)?
            .unwrap_or_default(),
    };
    let number = fields::if_given(&typed.number, |text| fields::number("number", text, today))?;
    let birth_date = match &number {
        Some(number) if typed.birth_date.trim().is_empty() => number.birth_date(),
        _ => Some(fields::birth_date("birth_date", &typed.birth_date, today)?),
    };
    // Without a number there will be a risk assessment, which compares it.
    let nationality = match number {
        Some(_) if typed.nationality.trim().is_empty() => None,
        _ => Some(fields::country("nationality", &typed.nationality)?),
    };
    let document = Document {
        kind: typed.kind,
        issuer,
        expiry_date,
        setting,
        from_zone: false,
        verdict: None,
    };
    let identity = Identity {
        number,
        name: Some(name),
        birth_date,
        nationality,
        reference: Some(reference),
    };
    Ok(Proof::new(Source::Document(document), identity, now))
}
