//! What a supervisor sees and does: the log, reviews, the overview and the staff's grants.
//!
//! [`watch`] follows the log and works out the flags and the tallies, so that no desk waits for
//! that. [`sight`] decides what a reader is shown.

mod entries;
mod export;
mod filter;
mod overview;
mod reading;
mod review;
pub mod roster;
mod sight;
mod signs;
mod stuck;
mod tally;
mod undo;
mod watch;

use infodesk_api::{
    Nothing,
    log::{ChainState, ExportLog, GetChainState, GetLogChoices, GetTimeline, ReadLog, VerifyChain},
    overview::{GetOverview, MakeReport},
    review::{ListReviews, SignOff, UndoVisit},
    roster::{GetStaffMember, ListStaff, SetPowers},
};
use infodesk_rules::staff::Duty;

use crate::{
    app::App,
    failure::Result,
    http::{Call, Routes},
    log::keeper,
};

pub fn routes(routes: &mut Routes) {
    routes.add(GetLogChoices, reading::choices);
    routes.add(ReadLog, reading::page);
    routes.add(GetTimeline, reading::timeline);
    routes.add(ExportLog, export::part);
    routes.add(GetChainState, chain_state);
    routes.add(VerifyChain, verify_chain);
    routes.add(ListReviews, review::list);
    routes.add(SignOff, review::sign_off);
    routes.add(UndoVisit, undo::undo);
    routes.add(GetOverview, overview::get);
    routes.add(MakeReport, overview::report);
    routes.add(ListStaff, roster::list);
    routes.add(GetStaffMember, roster::get);
    routes.add(SetPowers, roster::set);
}

/// Brings the flags and the tallies up to date.
pub async fn catch_up(app: &App) -> Result {
    stuck::review(app).await?;
    watch::catch_up(app).await
}

async fn chain_state(call: Call, _: Nothing) -> Result<ChainState> {
    call.may(Duty::Supervise)?;
    keeper::state(&call.app).await
}

async fn verify_chain(call: Call, _: Nothing) -> Result<ChainState> {
    call.may(Duty::Supervise)?;
    call.app.log.ask_for_check();
    keeper::state(&call.app).await
}
