//! The route on which an authenticity scanner delivers its verdicts (E2).

mod mapping;

use std::sync::Arc;

use axum::{
    Json, Router,
    extract::{Request, State},
    routing::post,
};
use infodesk_api::{ErrorCode, Nothing, events::EventKind, visits::Verdict};
use infodesk_rules::{
    assurance::{Level, Method},
    document::{DocumentKind, Setting},
};
use serde_json::json;

pub use self::mapping::Mapping;
use self::mapping::Reading;
use super::{
    document::{self, Scan},
    draft::Draft,
    record::StoredVisit,
};
use crate::{
    accounts::Account,
    app::App,
    failure::Result,
    http::{bearer_token, json_body},
    keys::SecretKey,
    staff,
    store::sql,
};

pub const PATH: &str = "/scanner/verdicts";

pub struct Scanner {
    name: String,
    /// The name of the desk at which it stands.
    desk: String,
    credential_hash: String,
    mapping: Mapping,
}

impl Scanner {
    pub fn new(
        key: &SecretKey,
        name: &str,
        desk: &str,
        credential: &str,
        mapping: Mapping,
    ) -> Self {
        let credential_hash = key.hash("scanner", credential);
        Self {
            name: name.to_owned(),
            desk: desk.to_owned(),
            credential_hash,
            mapping,
        }
    }
}

pub fn router() -> Router<Arc<App>> {
    Router::new().route(PATH, post(deliver))
}

async fn deliver(State(app): State<Arc<App>>, request: Request) -> Result<Json<Nothing>> {
    let credential = bearer_token(request.headers())?;
    let scanner = (app.scanners.iter())
        .find(|scanner| {
            app.key
                .has_hashed("scanner", credential, &scanner.credential_hash)
        })
        .ok_or(ErrorCode::SignInRequired)?;
    let reading = scanner.mapping.read(&json_body(request).await?)?;

    let mut tx = app.begin().await?;
    let noted = sql(
        "INSERT INTO scanner_verdicts (scanner, transaction_id, received_at)
         VALUES ($1, $2, $3) ON CONFLICT DO NOTHING RETURNING scanner",
    )
    .bind(&scanner.name)
    .bind(&reading.transaction_id)
    .bind(tx.now)
    .optional(&mut tx)
    .await?;
    if noted.is_none() {
        return Err(ErrorCode::VerdictUsed.into());
    }
    let desk_id = staff::desk_named(&mut tx, &scanner.desk).await?;
    let open = StoredVisit::open_at(&mut tx, &desk_id).await?;
    let Some(visit) = open.filter(awaits_document) else {
        // The verdict is used up, so that sending it again cannot reach the next visitor.
        tx.commit().await?;
        return Err(ErrorCode::NoOpenVisit.into());
    };
    tx.origin.desk_id = Some(desk_id);
    tx.origin.visit_id = Some(visit.id.clone());
    let at_desk = Account::get(&mut tx, &visit.operator_id).await?;
    let operator = staff::operator(&mut tx, &at_desk, Level::Al2, app.now()).await?;
    let mut draft = Draft::new(&app, &operator, tx, visit);

    let scan = Scan {
        scanner: scanner.name.clone(),
        at: draft.tx.now,
        fields: reading.fields.clone(),
    };
    let counts = counts(&draft, &reading, &scan);
    match counts {
        Ok(()) => take(&mut draft, scan, reading.genuine).await?,
        Err(cause) => {
            draft.visit.dossier.ignored_verdict = Some(cause);
            let facts =
                json!({ "scanner": scanner.name, "genuine": reading.genuine, "code": cause });
            draft
                .log(EventKind::VerdictIgnored, |event| event.facts(facts))
                .await?;
        }
    }
    draft.commit().await?;
    counts?;
    Ok(Json(Nothing {}))
}

fn awaits_document(visit: &StoredVisit) -> bool {
    let proof = visit.dossier.proof.as_ref();
    visit.booking_id.is_none() && proof.is_none_or(|proof| proof.method() == Method::Document)
}

fn counts(draft: &Draft<'_>, reading: &Reading, scan: &Scan) -> Result<(), ErrorCode> {
    let (now, lifetime) = (draft.tx.now, draft.app.lifetimes.verdict);
    // The device's clock may run a little ahead of ours.
    if now.has_reached(reading.scanned_at + lifetime) || reading.scanned_at > now + lifetime {
        return Err(ErrorCode::VerdictStale);
    }
    draft.operator.may_check_documents()?;
    let is_unreadable = scan.fields.document_number.is_empty();
    match &draft.visit.dossier.proof {
        Some(proof) if !is_unreadable && !scan.is_of(proof, draft.app.site.today(now)) => {
            Err(ErrorCode::VerdictOtherDocument)
        }
        _ => Ok(()),
    }
}

async fn take(draft: &mut Draft<'_>, scan: Scan, genuine: bool) -> Result {
    let (app, now) = (draft.app, draft.tx.now);
    draft.visit.dossier.scan = Some(scan.clone()).filter(|_| genuine);
    let filled_in = match &draft.visit.dossier.proof {
        // With too little read, the operator types the rest and the verdict waits for that.
        None if scan.fields.kind == DocumentKind::Other => None,
        None => document::from_fields(app, &scan.fields, Setting::Desk, now).ok(),
        Some(proof) => {
            let gains_number = proof.identity.number.is_none() && !scan.fields.number.is_empty();
            gains_number.then(|| proof.clone())
        }
    };
    if let Some(proof) = filled_in {
        draft.take_evidence(proof).await?;
    }
    draft
        .record_verdict(Verdict::Device {
            scanner: scan.scanner,
            genuine,
        })
        .await
}
