//! What a user who is signed in to the portal does with their own account.

use infodesk_api::bookings::TextFile;
use infodesk_rules::{account::Block, record::Account};
use infodesk_store::{self as store, Tx, sessions::SignIn};
use serde_json::json;

use super::blocks;
use crate::{
    context::Context,
    failure::Result,
    people::{
        contact,
        export::{self, Notes},
        terms,
    },
    rate_limit::Attempt,
    sessions,
};

/// In a quarter of an hour. Each can send mail to any address, or read all of a person's log.
const MOST_REQUESTS: u32 = 10;

/// Blocks the account at its owner's request (B1).
pub async fn block(context: &Context, user: &SignIn) -> Result {
    let (mut tx, mut account) = begin(context, user).await?;
    blocks::block(&mut tx, &mut account, Block::Own, json!({})).await?;
    Ok(tx.commit().await?)
}

/// Blocks multi-factor sign-in at the owner's request (B3).
pub async fn block_multi_factor(context: &Context, user: &SignIn) -> Result {
    let (mut tx, mut account) = begin(context, user).await?;
    blocks::block_multi_factor(&mut tx, &mut account, json!({})).await?;
    Ok(tx.commit().await?)
}

/// Stores the user's acceptance of new terms, unless it is stored already (A4).
pub async fn accept_terms(context: &Context, user: &SignIn) -> Result {
    let (mut tx, account) = begin(context, user).await?;
    if terms::are_due(context, &mut tx, &account.id).await? {
        terms::accept(context, &mut tx, &account).await?;
    }
    Ok(tx.commit().await?)
}

/// Saves the user's own contact details (B6). True if the address must now be confirmed.
pub async fn change_contact(
    context: &Context,
    user: &SignIn,
    email: Option<String>,
    phone: Option<String>,
) -> Result<bool> {
    Attempt::take(
        context,
        &format!("contact {}", user.account.id),
        MOST_REQUESTS,
    )
    .await?;
    let (mut tx, account) = begin(context, user).await?;
    account.standing.usable()?;
    let is_new_address = email.is_some() && email != account.person.contact.email;
    contact::change(&mut tx, &account, email, phone).await?;
    tx.commit().await?;
    Ok(is_new_address)
}

/// A copy of what is stored about the user, without the desk's notes.
pub async fn export_data(context: &Context, user: &SignIn) -> Result<TextFile> {
    Attempt::take(
        context,
        &format!("export {}", user.account.id),
        MOST_REQUESTS,
    )
    .await?;
    let tx = context.begin_as(&user.account.id).await?;
    export::export(context, tx, &user.account, Notes::LeftOut).await
}

/// Ends this sign-in to the portal.
pub async fn sign_out(context: &Context, user: &SignIn) -> Result {
    let mut tx = context.begin_as(&user.account.id).await?;
    sessions::end(&mut tx, user).await?;
    Ok(tx.commit().await?)
}

/// A transaction in the user's name, and their account as it is under the lock.
async fn begin(context: &Context, user: &SignIn) -> Result<(Tx, Account)> {
    let mut tx = context.begin_as(&user.account.id).await?;
    let account = store::accounts::get(&mut tx, &user.account.id).await?;
    Ok((tx, account))
}
