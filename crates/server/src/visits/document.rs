//! Methods 1 and 3: a document, scanned or typed, and the scanner's verdict on it (E1, E2).

use infodesk_api::{
    ErrorCode,
    steps::DocumentFields,
    visits::{Computed, Finding, Verdict},
};
use infodesk_rules::{
    country::Country,
    document::{self, DocumentKind, Guide, Setting},
    matching::Identity,
    mrz::Mrz,
    name::{self, FullName, Likeness},
    number::IdentityNumber,
    time::Moment,
};
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::evidence::{Proof, Source};
use crate::{
    app::App,
    failure::{Failure, Result},
    fields::{self, SHORT},
};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Document {
    pub kind: DocumentKind,
    pub issuer: Country,
    pub expiry_date: Date,
    pub setting: Setting,
    /// Read from a machine-readable zone, whose check digits held.
    pub from_zone: bool,
    pub verdict: Option<Verdict>,
}

/// What an authenticity scanner said of a document that it found genuine.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Scan {
    pub scanner: String,
    pub at: Moment,
    /// Empty, or `other`, where the scanner gave nothing.
    pub fields: DocumentFields,
}

impl Document {
    /// `None` when the document is not accepted.
    pub fn guide(&self, app: &App) -> Option<Guide> {
        app.site
            .catalogue
            .guide(self.kind, &self.issuer, self.setting)
    }

    pub fn needs_verdict(&self) -> bool {
        self.setting == Setting::Desk
    }

    pub fn findings(&self, app: &App, today: Date) -> Vec<Finding> {
        let finding = |about, passed| Finding { about, passed };
        let mut findings = vec![
            finding(Computed::AcceptedType, self.guide(app).is_some()),
            finding(Computed::Expiry, today <= self.expiry_date),
        ];
        findings.extend(self.from_zone.then(|| finding(Computed::CheckDigits, true)));
        findings
    }

    pub fn is_valid(&self, app: &App, today: Date) -> Result<(), ErrorCode> {
        let failed = self
            .findings(app, today)
            .into_iter()
            .find(|finding| !finding.passed);
        match failed.map(|finding| finding.about) {
            None => Ok(()),
            Some(Computed::Expiry) => Err(ErrorCode::DocumentExpired),
            Some(_) => Err(ErrorCode::DocumentNotAccepted),
        }
    }

    pub fn fields(&self, identity: &Identity) -> DocumentFields {
        let name = identity.name.as_ref();
        DocumentFields {
            kind: self.kind,
            issuer: self.issuer.as_str().to_owned(),
            document_number: identity.reference.clone().unwrap_or_default(),
            expiry_date: self.expiry_date.to_string(),
            surname: name.map(|name| name.surname.clone()).unwrap_or_default(),
            given_names: name
                .map(|name| name.given_names.clone())
                .unwrap_or_default(),
            number: identity
                .number
                .as_ref()
                .map_or("", IdentityNumber::as_str)
                .to_owned(),
            birth_date: identity
                .birth_date
                .map(|date| date.to_string())
                .unwrap_or_default(),
            nationality: identity
                .nationality
                .as_ref()
                .map_or("", Country::as_str)
                .to_owned(),
        }
    }
}

pub fn from_zone(app: &App, text: &str, setting: Setting, now: Moment) -> Result<Proof> {
    let invalid = || Failure::in_field(ErrorCode::MrzInvalid, "mrz");
    let text = fields::required("mrz", text, fields::LONG)?;
    let zone = Mrz::parse(&text, app.site.today(now)).map_err(|e| invalid().with_detail(e))?;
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

pub fn from_fields(
    app: &App,
    typed: &DocumentFields,
    setting: Setting,
    now: Moment,
) -> Result<Proof> {
    let today = app.site.today(now);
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

impl Scan {
    /// Whether the reference number, and all else that both sides state, agree.
    pub fn is_of(&self, proof: &Proof, today: Date) -> bool {
        let (Some(document), read, shown) = (proof.document(), &self.fields, &proof.identity)
        else {
            return false;
        };
        let read_name = FullName {
            given_names: read.given_names.clone(),
            surname: read.surname.clone(),
        };
        let is_other_name = |name| name::compare(&read_name, name) == Likeness::Different;
        let reference = shown.reference.as_deref().unwrap_or_default();
        document::same_reference(&read.document_number, reference)
            && (read.kind == DocumentKind::Other || read.kind == document.kind)
            && agrees(Country::parse(&read.issuer), Some(&document.issuer))
            && agrees(
                IdentityNumber::parse(&read.number, today).ok(),
                shown.number.as_ref(),
            )
            && agrees(
                fields::birth_date("", &read.birth_date, today).ok(),
                shown.birth_date.as_ref(),
            )
            && agrees(
                fields::coming_date("", &read.expiry_date, today).ok(),
                Some(&document.expiry_date),
            )
            && (read.surname.is_empty() || !shown.name.as_ref().is_some_and(is_other_name))
    }

    /// Puts the verdict on the evidence if it is for that document. The evidence then dates from
    /// the scan, so that entering a document again cannot stretch a verdict's life.
    pub fn vouch_for(&self, app: &App, proof: &mut Proof, now: Moment) {
        let is_fresh = !now.has_reached(self.at + app.lifetimes.evidence);
        if !(is_fresh && self.is_of(proof, app.site.today(now))) {
            return;
        }
        proof.taken_at = proof.taken_at.min(self.at);
        // Leaving the number out must not turn a mismatch into a risk assessment (E4).
        if let Ok(number) = IdentityNumber::parse(&self.fields.number, app.site.today(now)) {
            proof.identity.number = Some(number);
        }
        if let Some(document) = proof.document_mut() {
            let scanner = self.scanner.clone();
            document.verdict = Some(Verdict::Device {
                scanner,
                genuine: true,
            });
        }
    }
}

fn agrees<T: PartialEq>(read: Option<T>, shown: Option<&T>) -> bool {
    read.zip(shown).is_none_or(|(read, shown)| read == *shown)
}
