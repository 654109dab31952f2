//! Desks and their credentials. Only keyed hashes of tokens and credentials are stored.

use data_encoding::BASE32_NOPAD;
use infodesk_api::{
    ErrorCode, Nothing,
    desks::{
        DeskCredential, DeskName, DeskStatus, Desks, EnrolDesk, Enrolment, EnrolmentToken,
        IdentifyDesk, Invitation, InviteDesk, ListDesks, RevokeDesk,
    },
    events::EventKind,
    session::Secret,
};
use infodesk_rules::{staff::Duty, time::Moment};
use jiff::SignedDuration;
use serde_json::json;

use crate::{
    app::App,
    failure::{Failure, Result},
    fields,
    http::Routes,
    keys::{new_id, random_token},
    log::Event,
    store::{Db, Tx, sql},
};

const TOKEN_LIFETIME: SignedDuration = SignedDuration::from_hours(24);

pub struct Desk {
    pub id: String,
    pub name: String,
}

pub fn routes(routes: &mut Routes) {
    routes.add(ListDesks, |call, Nothing {}| async move {
        call.may(Duty::Supervise)?;
        let desks = list(&mut call.app.read(), call.app.now()).await?;
        Ok(Desks { desks })
    });
    routes.add(InviteDesk, |call, DeskName { name }| async move {
        call.may(Duty::Supervise)?;
        invite(&call.app, call.begin().await?, &name).await
    });
    routes.add(RevokeDesk, |call, Nothing {}| async move {
        call.may(Duty::Supervise)?;
        revoke(call.begin().await?, &call.id).await?;
        Ok(Nothing {})
    });
    routes.public(EnrolDesk, |app, EnrolmentToken { token }| async move {
        enrol(&app, &token.0).await
    });
    routes.public(
        IdentifyDesk,
        |app, DeskCredential { credential }| async move {
            let Desk { name, .. } = Desk::holding(&app, &mut app.read(), &credential).await?;
            Ok(DeskName { name })
        },
    );
}

impl Desk {
    pub async fn holding(app: &App, db: &mut Db, credential: &Secret) -> Result<Self> {
        let row = sql("SELECT id, name FROM desks WHERE credential_hash = $1")
            .bind(credential_hash(app, &credential.0))
            .optional(db)
            .await?
            .ok_or(ErrorCode::DeskNotEnrolled)?;
        Ok(Self {
            id: row.get("id")?,
            name: row.get("name")?,
        })
    }
}

pub async fn list(db: &mut Db, now: Moment) -> Result<Vec<DeskStatus>> {
    sql("SELECT * FROM desks ORDER BY name")
        .map(db, |row| {
            let token_expires_at: Option<Moment> = row.get("token_expires_at")?;
            Ok(DeskStatus {
                id: row.get("id")?,
                name: row.get("name")?,
                enrolled_at: row.get("enrolled_at")?,
                revoked_at: row.get("revoked_at")?,
                token_expires_at: token_expires_at.filter(|&expiry| token_holds(now, expiry)),
            })
        })
        .await
}

/// A new token cancels the desk's earlier one. Its credential holds until the token is used.
pub async fn invite(app: &App, mut tx: Tx, name: &str) -> Result<Invitation> {
    let name = fields::required("name", name, fields::SHORT)?;
    let (token, expires_at) = (new_token(), tx.now + TOKEN_LIFETIME);
    let id: String = sql(
        "INSERT INTO desks (id, name, token_hash, token_expires_at) VALUES ($1, $2, $3, $4)
         ON CONFLICT (name) DO UPDATE SET token_hash = $3, token_expires_at = $4, revoked_at = NULL
         RETURNING id",
    )
    .bind(new_id())
    .bind(&name)
    .bind(token_hash(app, &token))
    .bind(expires_at)
    .one(&mut tx)
    .await?
    .get("id")?;
    commit(tx, EventKind::DeskInvited, &id).await?;
    Ok(Invitation {
        name,
        token: Secret(token),
        expires_at,
    })
}

pub async fn revoke(mut tx: Tx, id: &str) -> Result {
    sql(
        "UPDATE desks SET credential_hash = NULL, enrolled_at = NULL, token_hash = NULL,
            token_expires_at = NULL, revoked_at = $1
         WHERE id = $2 RETURNING id",
    )
    .bind(tx.now)
    .bind(id)
    .one(&mut tx)
    .await?;
    end_sessions(&mut tx, id).await?;
    commit(tx, EventKind::DeskRevoked, id).await
}

pub async fn refuse_revoked(db: &mut Db, id: &str) -> Result {
    let desk = sql("SELECT id FROM desks WHERE id = $1 AND revoked_at IS NULL").bind(id);
    desk.optional(db).await?.ok_or(ErrorCode::DeskNotEnrolled)?;
    Ok(())
}

async fn enrol(app: &App, token: &str) -> Result<Enrolment> {
    let token = fields::required("token", token, fields::SHORT)?;
    let refused = |code| Failure::in_field(code, "token");
    let mut tx = app.begin().await?;
    let row = sql("SELECT * FROM desks WHERE token_hash = $1")
        .bind(token_hash(app, &token))
        .optional(&mut tx)
        .await?
        .ok_or_else(|| refused(ErrorCode::EnrolmentTokenUnknown))?;
    match row.get::<Option<Moment>>("token_expires_at")? {
        None => return Err(refused(ErrorCode::EnrolmentTokenUsed)),
        Some(expiry) if !token_holds(tx.now, expiry) => {
            return Err(refused(ErrorCode::EnrolmentTokenExpired));
        }
        Some(_) => {}
    }
    let (id, credential): (String, _) = (row.get("id")?, random_token());
    sql(
        "UPDATE desks SET credential_hash = $1, enrolled_at = $2, token_expires_at = NULL
         WHERE id = $3",
    )
    .bind(credential_hash(app, &credential))
    .bind(tx.now)
    .bind(&id)
    .run(&mut tx)
    .await?;
    end_sessions(&mut tx, &id).await?;
    tx.origin.desk_id = Some(id.clone());
    commit(tx, EventKind::DeskEnrolled, &id).await?;
    Ok(Enrolment {
        name: row.get("name")?,
        credential: Secret(credential),
    })
}

async fn end_sessions(tx: &mut Tx, id: &str) -> Result {
    let sessions = sql("DELETE FROM sessions WHERE desk_id = $1").bind(id);
    sessions.run(tx).await
}

async fn commit(mut tx: Tx, kind: EventKind, id: &str) -> Result {
    let event = Event::new(kind).facts(json!({ "desk_id": id }));
    event.log(&mut tx).await?;
    tx.commit().await
}

fn token_holds(now: Moment, expiry: Moment) -> bool {
    now.is_within(expiry - TOKEN_LIFETIME, expiry)
}

/// 120 bits, so that no one need count guesses, in groups that a person can type.
fn new_token() -> String {
    let letters = BASE32_NOPAD.encode(&rand::random::<[u8; 15]>());
    let groups: Vec<_> = (letters.as_bytes().chunks(4))
        .map(String::from_utf8_lossy)
        .collect();
    groups.join("-")
}

/// Base32 has no 0, 1 or 8, so those are misread letters.
fn token_hash(app: &App, token: &str) -> String {
    let letters = token.chars().filter(char::is_ascii_alphanumeric);
    let plain: String = letters
        .map(|letter| match letter {
            '0' => 'O',
            '1' => 'I',
            '8' => 'B',
            letter => letter.to_ascii_uppercase(),
        })
        .collect();
    app.key.hash("enrolment token", &plain)
}

fn credential_hash(app: &App, credential: &str) -> String {
    app.key.hash("desk credential", credential)
}
