//! The account page, and what staff can do from it.

use infodesk_api::{
    ErrorCode, Nothing,
    accounts::{AccountPage, Effects, FactorStatus, Justification, Lifting, NewBlock},
    events::EventKind,
};
use infodesk_rules::{account::Block, staff::Duty};
use serde_json::json;

use super::{Account, blocks, levels};
use crate::{
    codes::StoredCode, failure::Result, fields, http::Call, log::Event, outbox, store::Tx, visits,
};

pub async fn view(call: Call, _: Nothing) -> Result<AccountPage> {
    let operator = call.may(Duty::ViewAccounts)?;
    let mut tx = call.begin_aside().await?;
    let account = Account::reached(&mut tx, &call.id, operator).await?;
    Event::new(EventKind::AccountViewed)
        .about(&account.id)
        .log(&mut tx)
        .await?;
    commit_and_show(&call, tx, &account).await
}

pub async fn effects(call: Call, _: Nothing) -> Result<Effects> {
    let db = &mut call.app.read();
    let account = Account::reached(db, &call.id, call.may(Duty::ViewAccounts)?).await?;
    Ok(Effects {
        effects: outbox::of_account(db, &account.id).await?,
    })
}

pub async fn cancel_code(call: Call, _: Nothing) -> Result<AccountPage> {
    let operator = call.may(Duty::CancelCodes)?;
    let mut tx = call.begin().await?;
    let code = StoredCode::get(&mut tx, &call.id).await?;
    let account = Account::reached(&mut tx, &code.account_id, operator).await?;
    code.is_open(tx.now)?;
    code.cancel(&mut tx).await?;
    commit_and_show(&call, tx, &account).await
}

pub async fn block(call: Call, block: NewBlock) -> Result<AccountPage> {
    let (mut tx, mut account) = begin(&call, Duty::BlockForSecurity).await?;
    let note = fields::required("note", &block.note, fields::LONG)?;
    let why = json!({ "reason": block.reason, "note": note });
    blocks::block(&mut tx, &mut account, Block::Security, why).await?;
    commit_and_show(&call, tx, &account).await
}

pub async fn lift_block(call: Call, lifting: Lifting) -> Result<AccountPage> {
    let (mut tx, mut account) = begin(&call, Duty::BlockForSecurity).await?;
    if account.standing.block == Some(Block::Own) {
        return Err(ErrorCode::OwnBlock.into());
    }
    if !(lifting.told_reason && lifting.told_what_to_do && lifting.told_how_to_avoid) {
        return Err(ErrorCode::UserNotTold.into());
    }
    let note = fields::required("note", &lifting.note, fields::LONG)?;
    blocks::lift(
        &mut tx,
        &mut account,
        json!({ "note": note, "user_told": true }),
    )
    .await?;
    commit_and_show(&call, tx, &account).await
}

pub async fn block_multi_factor(call: Call, why: Justification) -> Result<AccountPage> {
    let (mut tx, mut account) = begin(&call, Duty::BlockMultiFactor).await?;
    let note = fields::required("note", &why.note, fields::LONG)?;
    blocks::block_multi_factor(&mut tx, &mut account, json!({ "note": note })).await?;
    commit_and_show(&call, tx, &account).await
}

async fn begin(call: &Call, duty: Duty) -> Result<(Tx, Account)> {
    let operator = call.may(duty)?;
    let mut tx = call.begin().await?;
    let account = Account::reached(&mut tx, &call.id, operator).await?;
    Ok((tx, account))
}

async fn commit_and_show(call: &Call, tx: Tx, account: &Account) -> Result<AccountPage> {
    tx.commit().await?;
    let (app, db) = (&call.app, &mut call.app.read());
    let mut others = Account::of_person(db, &account.person.id).await?;
    others.retain(|other| other.id != account.id && other.reached_by(&call.staff.operator).is_ok());
    let factors = app.factors_of(account).await.ok().map(|factors| {
        (factors.as_slice().iter().cloned())
            .map(|factor| FactorStatus {
                verified: account.verified_factors.contains(&factor.id),
                factor,
            })
            .collect()
    });
    let open_codes = StoredCode::open_of(db, &account.id, app.now()).await?;
    Ok(AccountPage {
        account: account.summary(),
        email: account.person.email.clone(),
        other_accounts: others.iter().map(Account::summary).collect(),
        factors,
        level_changes: levels::history(db, &account.id).await?,
        open_codes: open_codes.iter().map(StoredCode::summary).collect(),
        visits: visits::of_account(db, &account.id).await?,
        effects: outbox::of_account(db, &account.id).await?,
    })
}
