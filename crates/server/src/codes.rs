//! Issuing, finding and spending one-time codes. Only a keyed hash of each is stored (R3).

use infodesk_api::{ErrorCode, accounts::OpenCode, events::EventKind};
use infodesk_rules::{
    account::Standing,
    assurance::{Errand, Level},
    code::{Code, CodeKind},
    factor::Factors,
    time::Moment,
};
use jiff::SignedDuration;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{
    accounts::Account,
    app::App,
    failure::{Failure, Result},
    fields,
    keys::new_id,
    log::Event,
    outbox::notice::{self, News},
    store::{Db, Row, Tx, json, sql, word},
};

#[derive(Debug, Clone)]
pub struct StoredCode {
    pub id: String,
    pub account_id: String,
    pub visit_id: Option<String>,
    pub kind: CodeKind,
    pub basis: Basis,
    pub state: State,
    pub issued_at: Moment,
    pub expires_at: Moment,
}

/// What a code rests on.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Basis {
    pub grade: Level,
    /// For a verification code: the account's factors at the time.
    pub factors: Factors,
    /// For a verification code: the factor signed in with, if the identity provider says.
    pub factor_used: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum State {
    Open,
    Used,
    Cancelled,
}

pub struct Issued {
    pub id: String,
    pub code: Code,
    pub expires_at: Moment,
}

impl Basis {
    pub fn evidence(grade: Level) -> Self {
        Self {
            grade,
            factors: Factors::default(),
            factor_used: None,
        }
    }
}

/// Cancels the account's earlier code of the kind, except when each of several factors needs one.
pub async fn issue(
    app: &App,
    tx: &mut Tx,
    account: &Account,
    kind: CodeKind,
    basis: Basis,
    lifetime: SignedDuration,
) -> Result<Issued> {
    account.standing.allows(errand_of(kind))?;
    if !basis.factors.are_several() {
        cancel_open(tx, &account.id, &[kind]).await?;
    }
    let code = Code::generate(kind, &mut rand::rng());
    let (id, expires_at) = (new_id(), tx.now + lifetime);
    sql(
        "INSERT INTO codes (id, hash, account_id, visit_id, kind, basis, state, issued_at,
            expires_at)
         VALUES ($1, $2, $3, $4, $5, $6, 'open', $7, $8)",
    )
    .bind(&id)
    .bind(hash(app, &code))
    .bind(&account.id)
    .bind(&tx.origin.visit_id)
    .bind(word(&kind))
    .bind(json(&basis))
    .bind(tx.now)
    .bind(expires_at)
    .run(tx)
    .await?;
    let facts =
        json!({ "code_id": id, "kind": kind, "grade": basis.grade, "expires_at": expires_at });
    let seq = Event::new(EventKind::CodeIssued)
        .about(&account.id)
        .facts(facts)
        .log(tx)
        .await?;
    match kind {
        CodeKind::ActivationKey => notice::tell_owner(tx, account, seq, News::KeyIssued).await?,
        CodeKind::SessionCode => {
            notice::tell_owner(tx, account, seq, News::SessionCodeIssued).await?;
        }
        CodeKind::VerificationCode => {}
    }
    Ok(Issued {
        id,
        code,
        expires_at,
    })
}

/// Reads typed text as a code of the expected kind, without looking it up.
pub fn parse(text: &str, expected: CodeKind) -> Result<Code> {
    let code = Code::parse(&fields::required("code", text, fields::SHORT)?)?;
    if code.kind() != expected {
        return Err(Failure::in_field(ErrorCode::CodeWrongKind, "code"));
    }
    Ok(code)
}

pub async fn cancel_open(tx: &mut Tx, account_id: &str, kinds: &[CodeKind]) -> Result {
    let now = tx.now;
    for code in StoredCode::open_of(tx, account_id, now).await? {
        if kinds.contains(&code.kind) {
            code.cancel(tx).await?;
        }
    }
    Ok(())
}

impl StoredCode {
    pub async fn find(app: &App, db: &mut Db, code: &Code) -> Result<Self> {
        let row = sql("SELECT * FROM codes WHERE hash = $1")
            .bind(hash(app, code))
            .optional(db);
        Self::from_row(
            &row.await?
                .ok_or_else(|| Failure::in_field(ErrorCode::CodeUnknown, "code"))?,
        )
    }

    pub async fn get(db: &mut Db, id: &str) -> Result<Self> {
        Self::from_row(
            &sql("SELECT * FROM codes WHERE id = $1")
                .bind(id)
                .one(db)
                .await?,
        )
    }

    /// Newest first.
    pub async fn open_of(db: &mut Db, account_id: &str, now: Moment) -> Result<Vec<Self>> {
        // The concatenation keeps the planner from going through everyone's open codes.
        sql(
            "SELECT * FROM codes WHERE account_id = $1 AND state || '' = 'open' AND expires_at > $2
             ORDER BY issued_at DESC",
        )
        .bind(account_id)
        .bind(now)
        .map(db, Self::from_row)
        .await
    }

    /// B7. A block cancels codes, so the account is asked before that: it is the real cause.
    pub fn redeemable(&self, standing: &Standing, now: Moment) -> Result<(), ErrorCode> {
        if self.state != State::Used {
            standing.allows(errand_of(self.kind))?;
        }
        self.is_open(now)
    }

    pub fn is_open(&self, now: Moment) -> Result<(), ErrorCode> {
        match self.state {
            State::Used => Err(ErrorCode::CodeUsed),
            State::Cancelled => Err(ErrorCode::CodeCancelled),
            State::Open if !now.is_within(self.issued_at, self.expires_at) => {
                Err(ErrorCode::CodeExpired)
            }
            State::Open => Ok(()),
        }
    }

    pub async fn spend(&self, tx: &mut Tx) -> Result {
        self.close(tx, State::Used, EventKind::CodeRedeemed).await
    }

    pub async fn cancel(&self, tx: &mut Tx) -> Result {
        self.close(tx, State::Cancelled, EventKind::CodeCancelled)
            .await
    }

    pub fn summary(&self) -> OpenCode {
        OpenCode {
            id: self.id.clone(),
            kind: self.kind,
            issued_at: self.issued_at,
            expires_at: self.expires_at,
        }
    }

    pub fn event(&self, kind: EventKind) -> Event {
        let facts = json!({ "code_id": self.id, "kind": self.kind });
        Event::new(kind).about(&self.account_id).facts(facts)
    }

    async fn close(&self, tx: &mut Tx, state: State, event: EventKind) -> Result {
        let close =
            sql("UPDATE codes SET state = $1 WHERE id = $2 AND state = 'open' RETURNING id");
        let closed = close.bind(word(&state)).bind(&self.id).optional(tx).await?;
        if closed.is_none() {
            return Err(ErrorCode::CodeUsed.into());
        }
        self.event(event).log(tx).await.map(drop)
    }

    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            account_id: row.get("account_id")?,
            visit_id: row.get("visit_id")?,
            kind: row.word("kind")?,
            basis: row.json("basis")?,
            state: row.word("state")?,
            issued_at: row.get("issued_at")?,
            expires_at: row.get("expires_at")?,
        })
    }
}

fn errand_of(kind: CodeKind) -> Errand {
    match kind {
        CodeKind::ActivationKey => Errand::ActivationKey,
        CodeKind::VerificationCode => Errand::Al3,
        CodeKind::SessionCode => Errand::SessionCode,
    }
}

fn hash(app: &App, code: &Code) -> String {
    app.key.hash("code", &code.expose())
}
