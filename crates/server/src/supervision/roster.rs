//! Giving and withdrawing roles, rights and training, and setting scopes (O4, O6).

use infodesk_api::{
    ErrorCode, Nothing,
    events::EventKind,
    roster::{HeldGrant, Powers, Roster, StaffMember, WantedGrant},
};
use infodesk_rules::{
    account::AccountKind,
    staff::{Duty, Grant, Operator, Scope},
    time::Moment,
};
use jiff::SignedDuration;
use serde_json::json;

use super::{filter::end_of, sight::Sight};
use crate::{
    accounts::Account,
    app::App,
    failure::{Failure, Result},
    fields,
    http::Call,
    log::{Event, chain::sha256},
    staff,
    store::{Db, Tx, sql, word},
};

const MAX_UNITS: usize = 100;

pub async fn list(call: Call, _: Nothing) -> Result<Roster> {
    let sight = Sight::of(&call).await?;
    let (reader, db) = (&call.staff.operator, &mut call.app.read());
    let accounts = Account::select(
        "WHERE a.id IN (SELECT account_id FROM grants UNION SELECT account_id FROM scopes)
         ORDER BY p.sort_name, a.username LIMIT 1000",
    );
    let mut staff = Vec::new();
    for account in accounts.map(db, Account::from_row).await? {
        if sight.sees(&account) {
            staff.push(member(&call.app, db, &account, Some(reader)).await?);
        }
    }
    let units = match &reader.scope.units {
        Some(units) => units.clone(),
        None => {
            let all = sql("SELECT DISTINCT unit FROM accounts WHERE unit <> '' ORDER BY unit");
            all.map(db, |row| row.get("unit")).await?
        }
    };
    Ok(Roster { staff, units })
}

pub async fn get(call: Call, _: Nothing) -> Result<StaffMember> {
    let (reader, db) = (call.may(Duty::Supervise)?, &mut call.app.read());
    let account = Account::reached(db, &call.id, reader).await?;
    member(&call.app, db, &account, Some(reader)).await
}

pub async fn set(call: Call, powers: Powers) -> Result<StaffMember> {
    let (app, supervisor) = (&call.app, call.may(Duty::Supervise)?);
    let note = fields::required("note", &powers.note, fields::LONG)?;
    let scope = tidy(&powers.scope)?;
    let mut tx = call.begin().await?;
    let account = Account::reached(&mut tx, &call.id, supervisor).await?;
    let before = member(app, &mut tx, &account, None).await?;
    if before.revision != powers.revision {
        return Err(ErrorCode::ChangedMeanwhile.into());
    }
    let given = changed_grants(app, &before, &powers.grants)?;
    let is_wanted = |held: &&HeldGrant| powers.grants.iter().any(|w| w.grant == held.grant);
    let withdrawn: Vec<_> = before.grants.iter().filter(|h| !is_wanted(h)).collect();
    let is_new_scope = scope != tidy(&before.scope)?;
    if given.is_empty() && withdrawn.is_empty() && !is_new_scope {
        return member(app, &mut tx, &account, Some(supervisor)).await;
    }
    // Anything can be taken away, but no one hands out a reach that they lack themselves.
    let widens =
        !before.scope.covers(&scope) || given.iter().any(|&(g, _)| g != Grant::DocumentTraining);
    if widens && !supervisor.scope.covers(&scope) {
        return Err(Failure::in_field(ErrorCode::BeyondOwnPowers, "scope"));
    }
    if let Some(&(grant, _)) = given
        .iter()
        .find(|&&(grant, _)| !supervisor.may_give(grant))
    {
        return Err(Failure::in_field(ErrorCode::BeyondOwnPowers, &field(grant)));
    }

    explain(&mut tx, &account, &note).await?;
    for held in withdrawn {
        withdraw(&mut tx, &account.id, held.grant).await?;
    }
    for (grant, expires_at) in given {
        staff::grant(&mut tx, &account.id, grant, expires_at).await?;
    }
    if is_new_scope {
        staff::set_scope(&mut tx, &account.id, &scope).await?;
    }
    let after = member(app, &mut tx, &account, Some(supervisor)).await?;
    tx.commit().await?;
    Ok(after)
}

pub async fn member(
    app: &App,
    db: &mut Db,
    account: &Account,
    reader: Option<&Operator>,
) -> Result<StaffMember> {
    let last_day = |expiry: Moment| app.site.today(expiry - SignedDuration::from_millis(1));
    let grants = sql("SELECT g.*, a.username
         FROM grants g LEFT JOIN accounts a ON a.id = g.given_by
         WHERE g.account_id = $1 ORDER BY g.name")
    .bind(&account.id)
    .map(db, |row| {
        let expires_at: Option<Moment> = row.get("expires_at")?;
        Ok(HeldGrant {
            grant: row.word("name")?,
            last_day: word(&expires_at.map(last_day)),
            expired: expires_at.is_some_and(|expiry| app.now().has_reached(expiry)),
            given_at: row.get("given_at")?,
            given_by: row.get("username")?,
        })
    })
    .await?;
    let scope = sql("SELECT scope FROM scopes WHERE account_id = $1").bind(&account.id);
    let scope: Option<Scope> = scope.map(db, |row| row.json("scope")).await?.pop();
    Ok(StaffMember {
        account_id: account.id.clone(),
        username: account.username.clone(),
        name: account.person.full_name(),
        unit: account.unit.clone(),
        obstacle: reader.and_then(|reader| account.reached_by(reader).err()),
        revision: sha256(json!([grants, scope]).to_string().as_bytes()),
        grants,
        scope: scope.unwrap_or_default(),
    })
}

/// The wanted grants that are new or have another last day, each with its expiry.
fn changed_grants(
    app: &App,
    before: &StaffMember,
    wanted: &[WantedGrant],
) -> Result<Vec<(Grant, Option<Moment>)>> {
    let mut changed = Vec::new();
    for (index, WantedGrant { grant, last_day }) in wanted.iter().enumerate() {
        if wanted[..index].iter().any(|other| other.grant == *grant) {
            return Err(fields::invalid(&field(*grant), "it is listed twice"));
        }
        let is_same = |held: &HeldGrant| held.grant == *grant && held.last_day == *last_day;
        if !before.grants.iter().any(is_same) {
            changed.push((*grant, expiry(app, &field(*grant), last_day.as_deref())?));
        }
    }
    Ok(changed)
}

pub fn expiry(app: &App, field: &str, last_day: Option<&str>) -> Result<Option<Moment>> {
    fields::if_given(last_day.unwrap_or_default(), |text| {
        let day = fields::coming_date(field, text, app.today())?;
        if day < app.today() {
            return Err(Failure::in_field(ErrorCode::DatePassed, field));
        }
        end_of(app, field, day)
    })
}

pub fn tidy(scope: &Scope) -> Result<Scope> {
    let mut tidy = Scope {
        kinds: AccountKind::ALL.into(),
        units: None,
    };
    tidy.kinds.retain(|kind| scope.kinds.contains(kind));
    if let Some(units) = &scope.units {
        if units.len() > MAX_UNITS {
            return Err(Failure::in_field(ErrorCode::FieldTooLong, "scope").with_limit(MAX_UNITS));
        }
        let checked = |unit: &String| fields::required("scope", unit, fields::SHORT);
        let mut units = units.iter().map(checked).collect::<Result<Vec<_>>>()?;
        units.sort();
        units.dedup();
        tidy.units = Some(units);
    }
    Ok(tidy)
}

pub async fn explain(tx: &mut Tx, account: &Account, note: &str) -> Result {
    let event = Event::new(EventKind::PowersChanged).about(&account.id);
    let event = event.details(json!({ "note": note }));
    event.log(tx).await.map(drop)
}

async fn withdraw(tx: &mut Tx, account_id: &String, grant: Grant) -> Result {
    sql("DELETE FROM grants WHERE account_id = $1 AND name = $2")
        .bind(account_id)
        .bind(word(&grant))
        .run(tx)
        .await?;
    let event = Event::new(EventKind::GrantWithdrawn).about(account_id);
    let event = event.facts(json!({ "grant": grant }));
    event.log(tx).await.map(drop)
}

/// A grant's name is also the name of its field.
fn field(grant: Grant) -> String {
    word(&grant).unwrap_or_default()
}
