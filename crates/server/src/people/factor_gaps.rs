//! Employees must have a second factor, and those without one are listed (A7).

use futures_util::future::join_all;
use infodesk_api::{
    ErrorCode,
    events::EventKind,
    people::{FactorGap, FactorGapPage, FactorGaps, Gap},
};
use infodesk_rules::{
    staff::Duty,
    time::{CLOCK_SKEW, Moment},
};
use jiff::SignedDuration;
use serde_json::json;

use crate::{
    accounts::Account,
    app::App,
    failure::Result,
    http::Call,
    log::Event,
    store::{sql, word},
};

const PAGE: usize = 100;
const RECHECK_FIT: SignedDuration = SignedDuration::from_hours(24);
const RECHECK_OTHERS: SignedDuration = SignedDuration::from_hours(1);
const ACTIVE_EMPLOYEES: &str = "LEFT JOIN factor_checks c ON c.account_id = a.id
    WHERE a.kind = 'employee' AND a.lifecycle = 'active' AND a.block IS NULL";

/// A few each round: the factor store is asked one account at a time, and it limits our rate.
pub async fn check_some(app: &App) -> Result {
    // A look that is due later than any pause was taken while the clock ran ahead.
    let due = Account::select(&format!(
        "{ACTIVE_EMPLOYEES} AND (COALESCE(c.due_at, 0) <= $1 OR c.due_at > $2)
         ORDER BY COALESCE(c.due_at, 0) LIMIT 20"
    ));
    let due = due
        .bind(app.now())
        .bind(app.now() + RECHECK_FIT + CLOCK_SKEW)
        .map(&mut app.read(), Account::from_row)
        .await?;
    if due.is_empty() {
        return Ok(());
    }
    let answers = join_all(due.iter().map(|account| app.factors_of(account))).await;
    let mut tx = app.begin().await?;
    for (account, factors) in due.iter().zip(answers) {
        let (gap, pause) = match factors.as_ref().map(|factors| factors.fit_for_al3()) {
            Ok(Ok(())) => (None, RECHECK_FIT),
            Ok(Err(ErrorCode::NoFactor)) => (Some(Gap::NoFactor), RECHECK_OTHERS),
            Ok(Err(_)) => (Some(Gap::UnfitFactor), RECHECK_OTHERS),
            Err(_) => (None, RECHECK_OTHERS),
        };
        // A look that failed leaves the last answer standing.
        sql("INSERT INTO factor_checks (account_id, gap, checked_at, due_at) VALUES ($1, $2, $3, $4)
             ON CONFLICT (account_id) DO UPDATE SET due_at = excluded.due_at,
                checked_at = COALESCE(excluded.checked_at, factor_checks.checked_at),
                gap = CASE WHEN excluded.checked_at IS NULL THEN factor_checks.gap
                    ELSE excluded.gap END")
        .bind(&account.id)
        .bind(word(&gap))
        .bind(factors.is_ok().then_some(tx.now))
        .bind(tx.now + pause)
        .run(&mut tx)
        .await?;
    }
    tx.commit().await
}

/// Within the operator's scope. A protected person shows in no list (O6).
pub async fn list(call: Call, page: FactorGapPage) -> Result<FactorGaps> {
    let operator = call.may(Duty::ViewAccounts)?;
    let db = &mut call.app.read();
    let clauses = format!(
        "{ACTIVE_EMPLOYEES} AND c.gap IS NOT NULL AND p.protected = 0 AND a.id > $1 ORDER BY a.id"
    );
    let mut gaps = Account::select_with("c.gap, c.checked_at,", &clauses)
        .bind(page.after.unwrap_or_default())
        .map(db, |row| {
            let checked_at: Moment = row.get("checked_at")?;
            Ok((Account::from_row(row)?, row.word("gap")?, checked_at))
        })
        .await?;
    gaps.retain(|(account, ..)| account.reached_by(operator).is_ok());
    let next = (gaps.len() > PAGE).then(|| gaps[PAGE - 1].0.id.clone());
    gaps.truncate(PAGE);
    let unchecked = sql(sqlx::AssertSqlSafe(format!(
        "SELECT COUNT(*) AS unchecked FROM accounts a {ACTIVE_EMPLOYEES} AND c.checked_at IS NULL"
    )));
    let unchecked = unchecked.one(db).await?.get("unchecked")?;

    let mut tx = call.begin_aside().await?;
    let event = Event::new(EventKind::FactorGapsListed).facts(json!({ "found": gaps.len() }));
    event.log(&mut tx).await?;
    tx.commit().await?;
    let show = |(account, gap, checked_at): (Account, Gap, Moment)| FactorGap {
        account: account.summary(),
        gap,
        checked_at,
    };
    Ok(FactorGaps {
        gaps: gaps.into_iter().map(show).collect(),
        next,
        unchecked,
    })
}
