//! People and their accounts, and all that changes an account.

pub mod activation;
pub mod blocks;
pub mod drift;
pub mod external;
mod levels;
pub mod lost_factor;
mod names;
mod page;
pub mod passwords;
mod person;
pub mod reconcile;
mod record;
pub mod recovery;
mod redemption;
mod search;

use infodesk_api::accounts::{
    BlockAccount, BlockMultiFactor, CancelCode, GetAccount, GetEffects, LiftBlock, SearchAccounts,
};

pub use self::{
    levels::{bind_al3, change_level, history as level_history, level_name},
    names::named_like,
    person::Person,
    record::Account,
};
use crate::http::Routes;

pub fn routes(routes: &mut Routes) {
    routes.add(SearchAccounts, search::search);
    routes.add(GetAccount, page::view);
    routes.add(GetEffects, page::effects);
    routes.add(CancelCode, page::cancel_code);
    routes.add(BlockAccount, page::block);
    routes.add(LiftBlock, page::lift_block);
    routes.add(BlockMultiFactor, page::block_multi_factor);
}
