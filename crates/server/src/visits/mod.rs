//! The visit: one errand for one visitor, from the first scan to an outcome.
//!
//! [`record`] is what is stored, and steps add to it in a [`draft`]. [`case`] holds it up against the rules,
//! for the desk's [`view`] and again for the [`outcome`].

mod al3;
mod approvals;
pub mod attempts;
pub mod bankid;
mod case;
mod document;
mod draft;
mod evidence;
mod letters;
mod opening;
mod outcome;
mod record;
pub mod scanner;
mod steps;
mod view;

use infodesk_api::{
    accounts::GetVisitPhoto,
    approvals::{DecideApproval, ListApprovals},
    external::ListExternalAttempts,
    visits::{
        AbandonVisit, CompleteVisit, GetCurrentVisit, GetVisit, ListLetters, OpenVisit,
        RefuseVisit, ReissueCode, ReturnLetter, TakeStep,
    },
};

pub use self::{
    al3::{factors_for_al3, request_code},
    opening::{abandon_own, abandon_stale},
    record::{Dossier, StoredVisit, of_account},
};
use crate::http::Routes;

pub fn routes(routes: &mut Routes) {
    routes.add(OpenVisit, opening::open);
    routes.add(GetCurrentVisit, view::current);
    routes.add(GetVisit, view::get);
    routes.add(TakeStep, steps::take);
    routes.add(GetVisitPhoto, al3::photo);
    routes.add(CompleteVisit, outcome::complete);
    routes.add(ReissueCode, outcome::reissue);
    routes.add(RefuseVisit, outcome::refuse);
    routes.add(AbandonVisit, opening::abandon);
    routes.add(ListApprovals, approvals::list);
    routes.add(DecideApproval, approvals::decide);
    routes.add(ListExternalAttempts, attempts::list);
    routes.add(ListLetters, letters::list);
    routes.add(ReturnLetter, letters::returned);
}
