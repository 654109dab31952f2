//! Checking the stored log against itself, its checkpoints and the head file.

use std::collections::BTreeSet;

use infodesk_api::log::{BreakCause, ChainBreak};
use serde_json::Value;

use super::{
    chain::{self, Link, Walk},
    seal,
    signing::Checkpoint,
};
use crate::{
    app::App,
    failure::{Failure, Result},
    store::{Row, sql},
};

const BATCH: usize = 1000;
const ENDINGS: [&str; 3] = ["visit_completed", "visit_refused", "visit_abandoned"];

pub struct Verdict {
    pub end: Walk,
    /// The first break.
    pub broken: Option<ChainBreak>,
}

struct Check<'a> {
    app: &'a App,
    walk: Walk,
    broken: Option<ChainBreak>,
    /// Places that the walk must come to.
    known: Vec<Walk>,
    /// Events whose details are gone, until a later event says that they were erased.
    without_details: BTreeSet<i64>,
}

/// Streams the whole log, also past a break, and hands each event to `passed`.
pub async fn stored<E: From<Failure>>(
    app: &App,
    mut passed: impl FnMut(&Link) -> Result<(), E>,
) -> Result<Verdict, E> {
    let db = &mut app.read();
    let mut check = Check::start(app).await?;
    let mut after = i64::MIN;
    // It reads until there is no more, since details can be erased while it runs.
    loop {
        let rows = sql(
            "SELECT e.*, d.salt, d.details, c.at AS signed_at, c.hash AS signed_hash, c.signature,
                v.status, v.errand, v.method, v.started_at, v.ended_at, v.operator_id,
                v.desk_id AS visit_desk_id, v.account_id AS visit_account_id
             FROM events e LEFT JOIN event_details d ON d.seq = e.seq
                LEFT JOIN checkpoints c ON c.seq = e.seq
                LEFT JOIN visits v ON v.id = CASE WHEN e.kind LIKE 'visit%' THEN e.visit_id END
             WHERE e.seq > $1 ORDER BY e.seq LIMIT $2",
        );
        let rows = rows.bind(after).bind(BATCH as i64).all(db).await?;
        for row in &rows {
            let link = Link::from_row(row)?;
            check.pass(&link, row)?;
            passed(&link)?;
            after = link.seq;
        }
        if rows.len() < BATCH {
            return Ok(check.finish());
        }
    }
}

impl<'a> Check<'a> {
    async fn start(app: &'a App) -> Result<Self> {
        let db = &mut app.read();
        let latest = seal::latest_checkpoint(db).await?;
        let mut check = Self {
            app,
            walk: Walk::default(),
            broken: None,
            known: vec![chain::end(db).await?],
            without_details: BTreeSet::new(),
        };
        match (seal::read_head(app), &latest) {
            (Ok(Some(head)), _) => check.known.push(head.place()),
            (Ok(None), None) => {}
            (Ok(None), Some(latest)) => check.fail(latest.seq + 1, BreakCause::HeadFileLost),
            (Err(broken), _) => check.note(Err(broken)),
        }
        check.known.extend(latest.as_ref().map(Checkpoint::place));
        Ok(check)
    }

    fn pass(&mut self, link: &Link, row: &Row) -> Result {
        let followed = self.walk.follow(link);
        self.note(followed);
        let is_elsewhere = |known: &Walk| known.seq == link.seq && known.hash != link.hash;
        if self.known.iter().any(is_elsewhere) {
            self.fail(link.seq, BreakCause::NotAsSigned);
        }
        self.check_details(link, row)?;
        if let Some(signature) = row.get("signature")? {
            let checkpoint = Checkpoint {
                seq: link.seq,
                at: row.get("signed_at")?,
                hash: row.get("signed_hash")?,
                signature,
            };
            self.note(seal::is_ours(self.app, &checkpoint));
            self.note(self.walk.has_reached(&checkpoint.place()));
        }
        if !visit_agrees(link, row)? {
            self.fail(link.seq, BreakCause::VisitAltered);
        }
        Ok(())
    }

    fn check_details(&mut self, link: &Link, row: &Row) -> Result {
        let salt: Option<String> = row.get("salt")?;
        match salt.zip(row.get::<Option<String>>("details")?) {
            Some((salt, text)) if link.details_hash != Some(chain::commitment(&salt, &text)) => {
                self.fail(link.seq, BreakCause::DetailsAltered);
            }
            None if link.details_hash.is_some() => {
                self.without_details.insert(link.seq);
            }
            _ => {}
        }
        if link.kind == "details_erased" {
            for seq in facts(link)["events"].as_array().into_iter().flatten() {
                self.without_details.remove(&seq.as_i64().unwrap_or(0));
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Verdict {
        for known in std::mem::take(&mut self.known) {
            self.note(self.walk.has_reached(&known));
        }
        // After another break, the event that accounts for them may be among what was lost.
        if let (None, Some(&seq)) = (self.broken, self.without_details.first()) {
            self.fail(seq, BreakCause::DetailsMissing);
        }
        Verdict {
            end: self.walk,
            broken: self.broken,
        }
    }

    fn fail(&mut self, seq: i64, cause: BreakCause) {
        self.note(Err(ChainBreak { seq, cause }));
    }

    fn note(&mut self, result: Result<(), ChainBreak>) {
        let breaks = self.broken.into_iter().chain(result.err());
        self.broken = breaks.min_by_key(|broken| broken.seq);
    }
}

/// The supervisor's list is read from the table of visits, so that must say what the chain says.
fn visit_agrees(link: &Link, row: &Row) -> Result<bool> {
    let text = |column| row.get::<Option<String>>(column);
    if link.kind == "visit_opened" {
        return Ok(Some(link.at) == row.get("started_at")?
            && link.actor_id == text("operator_id")?
            && link.desk_id == text("visit_desk_id")?);
    }
    if !ENDINGS.contains(&link.kind.as_str()) {
        return Ok(true);
    }
    let facts = facts(link);
    Ok(Some(link.at) == row.get("ended_at")?
        && link.account_id == text("visit_account_id")?
        && link.kind.strip_prefix("visit_") == text("status")?.as_deref()
        && facts["errand"].as_str() == text("errand")?.as_deref()
        && facts["method"].as_str() == text("method")?.as_deref())
}

fn facts(link: &Link) -> Value {
    serde_json::from_str(&link.facts).unwrap_or_default()
}
