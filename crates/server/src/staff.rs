//! Members of staff: their grants and scope, and their sign-in at a desk.

use infodesk_api::{
    ErrorCode, Nothing,
    events::EventKind,
    session::{Choices, GetChoices, GetSession, GetSite, Secret, Session, SignOut, SignedIn, Site},
};
use infodesk_rules::{
    assurance::Level,
    country,
    staff::{Duty, Grant, Operator, Scope},
    time::Moment,
};
use serde_json::json;

use crate::{
    accounts::Account,
    app::App,
    desks,
    failure::{Failure, Result},
    http::{Call, Routes},
    log::Event,
    sessions::SignIn,
    store::{Db, Mode, Row, Tx, json, sql, word},
    visits,
};

/// The columns of an account's grants at the time `$2`, and its scope, as JSON.
const POWERS: &str = r#"(SELECT '["' || string_agg(g.name, '","' ORDER BY g.name) || '"]' FROM grants g
        WHERE g.account_id = a.id AND (g.expires_at IS NULL OR g.expires_at > $2)) AS grants,
    (SELECT scope FROM scopes WHERE account_id = a.id) AS scope,"#;

/// Who is calling the API.
#[derive(Debug, Clone)]
pub struct Staff {
    pub sign_in: SignIn,
    pub desk_id: String,
    pub operator: Operator,
}

pub fn routes(routes: &mut Routes) {
    routes.public(GetSite, |app, Nothing {}| async move { Ok(site(&app)) });
    routes.add(GetChoices, choices);
    routes.add(GetSession, |call, Nothing {}| async move {
        call.staff.session(&mut call.app.read()).await
    });
    routes.add(SignOut, sign_out);
}

/// Call this only once the identity provider has vouched for the username, at `level`.
pub async fn sign_in(app: &App, username: &str, desk_id: &str, level: Level) -> Result<SignedIn> {
    let mut tx = app.begin().await?;
    desks::refuse_revoked(&mut tx, desk_id).await?;
    tx.origin.desk_id = Some(desk_id.to_owned());
    let account = Account::by_username(&mut tx, username)
        .await?
        .ok_or(ErrorCode::SignInRefused)?;
    let (sign_in, token) = SignIn::start(app, &mut tx, account, level).await?;
    let now = tx.now;
    let operator = operator(&mut tx, &sign_in.account, sign_in.level, now).await?;
    let staff = Staff::new(sign_in, operator)?;
    staff.operator.may(Duty::ViewAccounts)?;
    let session = staff.session(&mut tx).await?;
    tx.commit().await?;
    Ok(SignedIn {
        token: Secret(token),
        session,
    })
}

/// The account's powers at `now`, when signed in at `level`.
pub async fn operator(
    db: &mut Db,
    account: &Account,
    level: Level,
    now: Moment,
) -> Result<Operator> {
    let query = Account::select_with(POWERS, "WHERE a.id = $1");
    let row = query.bind(&account.id).bind(now).one(db).await?;
    operator_from(&row, account, level)
}

fn operator_from(row: &Row, account: &Account, level: Level) -> Result<Operator> {
    Ok(Operator {
        person_id: account.person.id.clone(),
        level,
        grants: row.json::<Option<_>>("grants")?.unwrap_or_default(),
        scope: row.json::<Option<_>>("scope")?.unwrap_or_default(),
    })
}

pub async fn grant(
    tx: &mut Tx,
    account_id: &String,
    grant: Grant,
    expires_at: Option<Moment>,
) -> Result {
    sql(
        "INSERT INTO grants (account_id, name, expires_at, given_at, given_by)
         VALUES ($1, $2, $3, $4, $5)
         ON CONFLICT (account_id, name) DO UPDATE SET expires_at = $3, given_at = $4, given_by = $5",
    )
    .bind(account_id)
    .bind(word(&grant))
    .bind(expires_at)
    .bind(tx.now)
    .bind(&tx.origin.actor_id)
    .run(tx)
    .await?;
    let facts = json!({ "grant": grant, "expires_at": expires_at });
    Event::new(EventKind::GrantGiven)
        .about(account_id)
        .facts(facts)
        .log(tx)
        .await
        .map(drop)
}

pub async fn set_scope(tx: &mut Tx, account_id: &String, scope: &Scope) -> Result {
    sql("INSERT INTO scopes (account_id, scope) VALUES ($1, $2)
         ON CONFLICT (account_id) DO UPDATE SET scope = excluded.scope")
    .bind(account_id)
    .bind(json(scope))
    .run(tx)
    .await?;
    Event::new(EventKind::ScopeSet)
        .about(account_id)
        .facts(json!(scope))
        .log(tx)
        .await
        .map(drop)
}

pub async fn desk_name(db: &mut Db, desk_id: &str) -> Result<String> {
    sql("SELECT name FROM desks WHERE id = $1")
        .bind(desk_id)
        .one(db)
        .await?
        .get("name")
}

pub async fn desk_named(db: &mut Db, name: &str) -> Result<String> {
    let desk = sql("SELECT id FROM desks WHERE name = $1").bind(name);
    let unknown =
        || Failure::from(ErrorCode::NotFound).with_detail(format!("no desk is named {name}"));
    desk.optional(db).await?.ok_or_else(unknown)?.get("id")
}

impl Staff {
    pub async fn authenticate(app: &App, token: &str) -> Result<Self> {
        let (sign_in, row) = SignIn::find_with(app, &mut app.read(), token, POWERS).await?;
        let operator = operator_from(&row, &sign_in.account, sign_in.level)?;
        Self::new(sign_in, operator)
    }

    pub fn id(&self) -> &String {
        &self.sign_in.account.id
    }

    fn new(sign_in: SignIn, operator: Operator) -> Result<Self> {
        // A portal cookie must not open the API.
        let desk_id = sign_in.desk_id.clone().ok_or(ErrorCode::SignInRequired)?;
        Ok(Self {
            sign_in,
            desk_id,
            operator,
        })
    }

    async fn session(&self, db: &mut Db) -> Result<Session> {
        let (account, operator) = (&self.sign_in.account, &self.operator);
        Ok(Session {
            account_id: account.id.clone(),
            username: account.username.clone(),
            name: account.person.full_name(),
            desk: desk_name(db, &self.desk_id).await?,
            level: operator.level,
            can_step_up: operator.level < Level::Al3 && account.standing.level == Some(Level::Al3),
            grants: operator.grants.clone(),
            duties: Duty::ALL
                .into_iter()
                .filter(|&duty| operator.may(duty).is_ok())
                .collect(),
            scope: operator.scope.clone(),
            expires_at: self.sign_in.expires_at,
        })
    }
}

fn site(app: &App) -> Site {
    Site {
        name: app.site.settings.name.clone(),
        logo: app.site.logo.clone(),
        practice: app.mode == Mode::Practice,
        time_zone: app.site.settings.time_zone.clone(),
        portal_url: app.site.url(""),
        now: app.now(),
    }
}

async fn choices(call: Call, _: Nothing) -> Result<Choices> {
    Ok(Choices {
        countries: country::all(),
        accepted_documents: call.app.site.catalogue.accepted(),
        key_hours: call.app.lifetimes.key_hours.clone(),
    })
}

async fn sign_out(call: Call, _: Nothing) -> Result<Nothing> {
    let mut tx = call.begin().await?;
    visits::abandon_own(&mut tx, &call.staff).await?;
    call.staff.sign_in.end(&mut tx).await?;
    tx.commit().await?;
    Ok(Nothing {})
}
