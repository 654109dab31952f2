//! The verdicts that authenticity scanners deliver (E2).

use infodesk_api::{ErrorCode, events::EventKind, visits::Verdict};
use infodesk_rules::{
    assurance::Level,
    visit::{record::VisitRecord, scanner::Scan},
};
use infodesk_store as store;
use serde_json::{Value, json};

use super::{draft::Draft, scanner_mapping::Mapping};
use crate::{context::Context, desks, failure::Result, grants, keys::SecretKey};

/// An authenticity scanner at one desk.
pub struct Scanner {
    name: String,
    /// The name of the desk at which it stands.
    desk: String,
    credential_hash: String,
    mapping: Mapping,
}

impl Scanner {
    /// Keeps only a keyed hash of the scanner's credential.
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

/// The scanner that holds this credential.
pub fn authenticate<'a>(
    context: &Context,
    scanners: &'a [Scanner],
    credential: &str,
) -> Result<&'a Scanner> {
    let holds = |scanner: &&Scanner| {
        context
            .key
            .has_hashed("scanner", credential, &scanner.credential_hash)
    };
    Ok(scanners
        .iter()
        .find(holds)
        .ok_or(ErrorCode::SignInRequired)?)
}

/// Puts a verdict on the visit that is open at the scanner's desk. Each verdict counts once.
pub async fn deliver(context: &Context, scanner: &Scanner, body: &Value) -> Result {
    let reading = scanner.mapping.read(body)?;

    let mut tx = context.begin().await?;
    if !store::scanner_verdicts::insert_once(&mut tx, &scanner.name, &reading.transaction_id)
        .await?
    {
        return Err(ErrorCode::VerdictUsed.into());
    }
    let desk_id = desks::id_by_name(&mut tx, &scanner.desk).await?;
    let open = store::visits::open_at(&mut tx, &desk_id).await?;
    let Some(visit) = open.filter(VisitRecord::awaits_document) else {
        // The verdict is used up, so that sending it again cannot reach the next visitor.
        tx.commit().await?;
        return Err(ErrorCode::NoOpenVisit.into());
    };
    tx.origin.desk_id = Some(desk_id);
    tx.origin.visit_id = Some(visit.id.clone());
    let at_desk = store::accounts::get(&mut tx, &visit.operator_id).await?;
    let operator = grants::operator(&mut tx, &at_desk, Level::Al2, context.now()).await?;
    let mut draft = Draft::new(context, &operator, tx, visit);

    let scan = Scan {
        scanner: scanner.name.clone(),
        at: draft.tx.now,
        fields: reading.fields.clone(),
    };
    let counts = scan.ensure_counts(
        context.policy(),
        reading.scanned_at,
        &operator,
        draft.visit.proof(),
    );
    match counts {
        Ok(()) => record(&mut draft, scan, reading.genuine).await?,
        Err(cause) => {
            draft.visit.data.ignored_verdict = Some(cause);
            let facts =
                json!({ "scanner": scanner.name, "genuine": reading.genuine, "code": cause });
            draft
                .log(EventKind::VerdictIgnored, |event| event.facts(facts))
                .await?;
        }
    }
    draft.commit().await?;
    Ok(counts?)
}

async fn record(draft: &mut Draft<'_>, scan: Scan, genuine: bool) -> Result {
    draft.visit.data.scan = Some(scan.clone()).filter(|_| genuine);
    if let Some(proof) = scan.evidence_to_take(draft.context.policy(), draft.visit.proof()) {
        draft.take_evidence(proof).await?;
    }
    draft
        .record_verdict(Verdict::Device {
            scanner: scan.scanner,
            genuine,
        })
        .await
}
