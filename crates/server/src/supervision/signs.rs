//! The signs that show only beside other visits, the clock or an earlier level.

use infodesk_api::{
    events::{EventKind, FlagReason},
    visits::Ending,
};
use infodesk_rules::{
    assurance::{Errand, Level},
    document,
    time::Moment,
};
use jiff::SignedDuration;
use serde::Deserialize;

use crate::{
    app::App,
    failure::Result,
    log::chain::Link,
    store::{Db, Query, Sql, sql, word},
    visits::StoredVisit,
};

const AFTER_REFUSAL: SignedDuration = SignedDuration::from_hours(7 * 24);
const RESET_WINDOW: SignedDuration = SignedDuration::from_hours(30 * 24);
const RESETS: usize = 3;
/// Work outside a visit is flagged once in this time for each member of staff.
const SHIFT: SignedDuration = SignedDuration::from_hours(8);

#[derive(Deserialize)]
struct LevelChange {
    from: Option<Level>,
    to: Option<Level>,
}

/// The people who have more than one visit. The others need no search of their earlier ones.
pub struct Returning(Vec<String>);

impl Returning {
    pub async fn among(db: &mut Db, person_ids: &[&String]) -> Result<Self> {
        let mut query = Query::default();
        let those = query.one_of("person_id", person_ids.iter().copied());
        query.require(those);
        let query = query.select(
            "SELECT person_id FROM visits",
            "GROUP BY person_id HAVING COUNT(*) > 1",
        );
        Ok(Self(query.map(db, |row| row.get("person_id")).await?))
    }

    fn include(&self, visit: &StoredVisit) -> bool {
        (visit.person_id.as_ref()).is_some_and(|id| self.0.contains(id))
    }
}

pub async fn in_visit(
    app: &App,
    db: &mut Db,
    seq: i64,
    visit: &StoredVisit,
    returning: &Returning,
) -> Result {
    let Some((ending, ended_at)) = visit.ended else {
        return Ok(());
    };
    let mut flags = Vec::new();
    let document = fingerprint(app, visit);
    if let Some(document) = &document {
        let other = note_document(app, db, visit, document).await?;
        flags.extend(other.map(|id| (FlagReason::DocumentOnTwoPeople, Some(id))));
    }
    if ending == Ending::Completed && (document.is_some() || returning.include(visit)) {
        let refused = refusal_elsewhere(db, visit, document, ended_at).await?;
        flags.extend(refused.map(|id| (FlagReason::ServedAfterRefusal, Some(id))));
        let reset = earlier_reset(db, visit, ended_at).await?;
        flags.extend(reset.map(|id| (FlagReason::RepeatedResets, Some(id))));
    }
    // The server abandons a forgotten visit by itself, at any hour.
    if is_closed(app, visit.started_at) || (ending != Ending::Abandoned && is_closed(app, ended_at))
    {
        flags.push((FlagReason::OutsideOpeningHours, None));
    }
    for (reason, related) in flags {
        flag(db, seq, Some(&visit.id), reason, related).await?;
    }
    Ok(())
}

pub async fn in_event(app: &App, db: &mut Db, kind: EventKind, event: &Link) -> Result {
    let reason = if kind == EventKind::LevelChanged && is_lowering(db, event).await? {
        FlagReason::LevelLowered
    } else if is_account_work(kind) && begins_late_shift(app, db, event).await? {
        FlagReason::OutsideOpeningHours
    } else {
        return Ok(());
    };
    flag(db, event.seq, event.visit_id.as_ref(), reason, None).await
}

/// A closed account's loss of its level is none, nor is a supervisor's own undoing.
async fn is_lowering(db: &mut Db, event: &Link) -> Result<bool> {
    let change = serde_json::from_str(&event.facts);
    if !change.is_ok_and(|LevelChange { from, to }| to.is_some() && to < from) {
        return Ok(false);
    }
    let undone = sql("SELECT id FROM visits WHERE id = $1 AND undone = 1");
    Ok(first_id(db, undone.bind(&event.visit_id)).await?.is_none())
}

fn is_account_work(kind: EventKind) -> bool {
    matches!(
        kind,
        EventKind::AccountsSearched
            | EventKind::AccountViewed
            | EventKind::AccountCreated
            | EventKind::AccountBlocked
            | EventKind::BlockLifted
            | EventKind::MultiFactorBlocked
            | EventKind::CodeCancelled
            | EventKind::MeetingBooked
            | EventKind::GrantGiven
            | EventKind::ScopeSet
    )
}

async fn begins_late_shift(app: &App, db: &mut Db, event: &Link) -> Result<bool> {
    if event.desk_id.is_none() || event.visit_id.is_some() || !is_closed(app, event.at) {
        return Ok(false);
    }
    let earlier = sql(
        "SELECT e.seq FROM events e JOIN flags f ON f.event_seq = e.seq
         WHERE e.visit_id IS NULL AND e.actor_id = $1 AND e.at > $2 AND e.at <= $3
            AND f.reason = 'outside_opening_hours' LIMIT 1",
    );
    let earlier = earlier.bind(&event.actor_id).bind(event.at - SHIFT);
    Ok(earlier.bind(event.at).optional(db).await?.is_none())
}

fn is_closed(app: &App, at: Moment) -> bool {
    !app.log.settings.is_open(app.site.zone.to_datetime(at.0))
}

fn fingerprint(app: &App, visit: &StoredVisit) -> Option<String> {
    let proof = visit.dossier.proof.as_ref()?;
    let reference = document::bare_reference(proof.identity.reference.as_ref()?);
    let issuer = proof.document()?.issuer.as_str();
    Some(app.key.hash("document", &format!("{issuer} {reference}")))
}

/// Gives the latest visit at which the same document was shown for someone else.
async fn note_document(
    app: &App,
    db: &mut Db,
    visit: &StoredVisit,
    document: &str,
) -> Result<Option<String>> {
    let proof = visit.dossier.proof.as_ref();
    let number = proof.and_then(|proof| word(&proof.identity.number));
    let holder = visit.person_id.as_ref().or(number.as_ref());
    let holder = holder.map(|holder| app.key.hash("holder", holder));
    sql("INSERT INTO documents_seen (visit_id, document, holder) VALUES ($1, $2, $3)")
        .bind(&visit.id)
        .bind(document)
        .bind(&holder)
        .run(db)
        .await?;
    // Someone who had no account at the earlier visit is known there by their number.
    let proven = app.key.hash("holder", &number.unwrap_or_default());
    let other = sql("SELECT visit_id AS id FROM documents_seen
         WHERE document = $1 AND holder <> $2 AND holder <> $3 ORDER BY visit_id DESC LIMIT 1");
    first_id(db, other.bind(document).bind(holder).bind(proven)).await
}

/// The refusal may never have been tied to the person, and is then known by its document.
async fn refusal_elsewhere(
    db: &mut Db,
    visit: &StoredVisit,
    document: Option<String>,
    at: Moment,
) -> Result<Option<String>> {
    let refused = sql("SELECT id FROM visits
         WHERE id IN (SELECT id FROM visits WHERE person_id = $1
                UNION SELECT visit_id FROM documents_seen WHERE document = $2)
            AND status = 'refused' AND desk_id <> $3 AND ended_at > $4 AND ended_at <= $5
         ORDER BY ended_at DESC LIMIT 1")
    .bind(&visit.person_id)
    .bind(document)
    .bind(&visit.desk_id)
    .bind(at - AFTER_REFUSAL)
    .bind(at);
    first_id(db, refused).await
}

/// The reset before this one, if they are now too many.
async fn earlier_reset(db: &mut Db, visit: &StoredVisit, at: Moment) -> Result<Option<String>> {
    if !matches!(visit.errand, Errand::ActivationKey | Errand::SessionCode) {
        return Ok(None);
    }
    let mut earlier: Vec<String> = sql("SELECT id FROM visits
         WHERE account_id = $1 AND id < $2 AND status = 'completed' AND ended_at > $3
            AND errand IN ('activation_key', 'session_code')
         ORDER BY started_at")
    .bind(&visit.account_id)
    .bind(&visit.id)
    .bind(at - RESET_WINDOW)
    .map(db, |row| row.get("id"))
    .await?;
    let are_many = earlier.len() + 1 >= RESETS;
    Ok(earlier.pop().filter(|_| are_many))
}

async fn first_id(db: &mut Db, query: Sql) -> Result<Option<String>> {
    Ok(query.map(db, |row| row.get("id")).await?.pop())
}

async fn flag(
    db: &mut Db,
    seq: i64,
    visit_id: Option<&String>,
    reason: FlagReason,
    related_visit_id: Option<String>,
) -> Result {
    sql(
        "INSERT INTO flags (event_seq, reason, visit_id, related_visit_id) VALUES ($1, $2, $3, $4)
         ON CONFLICT DO NOTHING",
    )
    .bind(seq)
    .bind(word(&reason))
    .bind(visit_id.cloned())
    .bind(related_visit_id)
    .run(db)
    .await
}
