//! The flagged events, and signing them off.

use infodesk_api::{
    ErrorCode, Nothing,
    events::{EventKind, FlagReason},
    review::{Flag, RelatedVisit, ReviewComment, ReviewItem, ReviewQuery, Reviews},
    visits::Verdict,
};
use serde_json::json;

use super::{entries, filter::cut, sight::Sight, stuck};
use crate::{
    failure::Result,
    fields,
    http::Call,
    log::Event,
    store::{Db, Query, Row, sql},
    visits::{Dossier, StoredVisit},
};

const PAGE: usize = 20;
const WAITING: &str = "e.seq IN (SELECT event_seq FROM flags WHERE review_seq IS NULL)";
const SIGNED_OFF: &str = "e.seq IN (SELECT event_seq FROM flags WHERE review_seq IS NOT NULL)";

pub async fn list(call: Call, wanted: ReviewQuery) -> Result<Reviews> {
    let sight = Sight::of(&call).await?;
    stuck::review(&call.app).await?;
    let db = &mut call.app.read();
    let mut query = Query::default();
    query.require(match wanted.signed_off {
        Some(true) => SIGNED_OFF,
        _ => WAITING,
    });
    query.compare("e.seq <", wanted.after);
    let mut items = items(db, &sight, query, PAGE + 1).await?;
    let next = cut(&mut items, PAGE).map(|item| item.event.seq);

    let mut waiting = Query::default();
    waiting.require(WAITING);
    let waiting = flagged(db, &sight, waiting, 1000).await?.len();
    Ok(Reviews {
        items,
        next,
        waiting: waiting.try_into().unwrap_or(u32::MAX),
    })
}

pub async fn sign_off(call: Call, given: ReviewComment) -> Result<Nothing> {
    let sight = Sight::of(&call).await?;
    let comment = fields::required("comment", &given.comment, fields::LONG)?;
    let seq: i64 = call.id.parse().map_err(|_| ErrorCode::NotFound)?;
    let mut tx = call.begin().await?;
    let mut query = Query::default();
    query.compare("e.seq =", Some(seq));
    query.require("EXISTS (SELECT 1 FROM flags f WHERE f.event_seq = e.seq)");
    let row = flagged(&mut tx, &sight, query, 1).await?.pop();
    let row = row.ok_or(ErrorCode::NotFound)?;
    let item = item(&mut tx, &sight, &row).await?;
    if item.decision.is_some() {
        return Err(ErrorCode::AlreadyReviewed.into());
    }
    item.obstacle.map_or(Ok(()), Err)?;

    tx.origin.visit_id = row.get("visit_id")?;
    let reasons: Vec<FlagReason> = item.flags.iter().map(|flag| flag.reason).collect();
    let decision = Event::new(EventKind::ReviewSignedOff)
        .about(row.get::<Option<String>>("account_id")?.as_ref())
        .facts(json!({ "event_seq": seq, "reasons": reasons }))
        .details(json!({ "comment": comment }))
        .log(&mut tx)
        .await?;
    sql("UPDATE flags SET review_seq = $1 WHERE event_seq = $2")
        .bind(decision)
        .bind(seq)
        .run(&mut tx)
        .await?;
    tx.commit().await?;
    Ok(Nothing {})
}

/// The newest of the flagged events `e` that the query picks.
pub async fn items(
    db: &mut Db,
    sight: &Sight,
    query: Query,
    limit: usize,
) -> Result<Vec<ReviewItem>> {
    let mut items = Vec::new();
    for row in flagged(db, sight, query, limit).await? {
        items.push(item(db, sight, &row).await?);
    }
    Ok(items)
}

/// No one judges a visit that they served or approved, or one about themselves (O3).
pub async fn visit_obstacle(
    db: &mut Db,
    sight: &Sight,
    visit: &StoredVisit,
) -> Result<Option<ErrorCode>> {
    if visit.person_id.as_ref() == Some(&sight.person_id) {
        return Ok(Some(ErrorCode::OwnAccount));
    }
    let own = sql(
        "SELECT e.seq FROM events e JOIN accounts a ON a.id = e.actor_id
         WHERE e.visit_id = $1 AND a.person_id = $2
            AND e.kind IN ('visit_opened', 'second_approval_given', 'second_approval_declined')",
    );
    let own = own.bind(&visit.id).bind(&sight.person_id).optional(db);
    Ok(own.await?.map(|_| ErrorCode::OwnWork))
}

async fn flagged(db: &mut Db, sight: &Sight, mut query: Query, limit: usize) -> Result<Vec<Row>> {
    sight.limit_events(&mut query);
    sight.limit_visits(&mut query);
    let head = "SELECT e.seq, e.visit_id, e.account_id, actor.person_id AS actor,
            owner.person_id AS owner
        FROM events e LEFT JOIN visits v ON v.id = e.visit_id
            LEFT JOIN accounts actor ON actor.id = e.actor_id
            LEFT JOIN accounts owner ON owner.id = e.account_id";
    let tail = format!("ORDER BY e.seq DESC LIMIT {limit}");
    query.select(head, &tail).all(db).await
}

async fn item(db: &mut Db, sight: &Sight, flagged: &Row) -> Result<ReviewItem> {
    let seq: i64 = flagged.get("seq")?;
    let is_reader = |column| {
        let person_id: Option<String> = flagged.get(column)?;
        Result::<_>::Ok(person_id.as_ref() == Some(&sight.person_id))
    };
    let mut item = ReviewItem {
        event: entries::event(db, sight, seq).await?,
        visit: None,
        flags: Vec::new(),
        obstacle: (is_reader("owner")?.then_some(ErrorCode::OwnAccount))
            .or(is_reader("actor")?.then_some(ErrorCode::OwnWork)),
        decision: None,
    };
    let mut dossier = Dossier::default();
    if let Some(id) = flagged.get::<Option<String>>("visit_id")? {
        let stored = StoredVisit::get(db, &id).await?;
        item.obstacle = item.obstacle.or(visit_obstacle(db, sight, &stored).await?);
        item.visit = entries::visit(db, sight, &id).await?;
        dossier = stored.dossier;
    }
    let flags = sql("SELECT * FROM flags WHERE event_seq = $1 ORDER BY reason").bind(seq);
    for row in flags.all(db).await? {
        let reason = row.word("reason")?;
        let related = match row.get::<Option<String>>("related_visit_id")? {
            Some(id) => entries::visit(db, sight, &id).await?,
            None => None,
        };
        item.flags.push(Flag {
            reason,
            note: note(reason, &dossier),
            related: related.map(|visit| RelatedVisit {
                id: visit.id,
                started_at: visit.started_at,
                desk: visit.desk,
            }),
        });
        if let (None, Some(seq)) = (&item.decision, row.get("review_seq")?) {
            item.decision = Some(entries::event(db, sight, seq).await?);
        }
    }
    Ok(item)
}

fn note(reason: FlagReason, dossier: &Dossier) -> Option<String> {
    match reason {
        FlagReason::SuspectedForgery => dossier.refusal.as_ref()?.note.clone(),
        FlagReason::RiskAssessment => Some(dossier.assessment.as_ref()?.note.clone()),
        FlagReason::ScannerOutOfOrder => match &dossier.proof.as_ref()?.document()?.verdict {
            Some(Verdict::OutOfOrder { reason }) => Some(reason.clone()),
            _ => None,
        },
        _ => None,
    }
}
