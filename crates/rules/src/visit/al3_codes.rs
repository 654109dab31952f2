//! The verification codes that have been entered in an AL3 errand (L5 to L7).

use std::collections::BTreeMap;

use super::{
    record::VisitRecord,
    wire::{Al3Progress, FactorBox},
};
use crate::{
    account::Standing, error::ErrorCode, factor::Factors, issued_code::IssuedCode, record::Account,
    time::Moment,
};

/// The code that opened the errand and, with several factors, the code for each.
#[derive(Debug, Clone)]
pub struct Al3Codes {
    pub request: IssuedCode,
    /// By the factor's id.
    pub by_factor: BTreeMap<String, IssuedCode>,
}

impl Al3Codes {
    /// Whether a further code is for the same several factors, and so fills a box.
    pub fn is_continued_by(&self, code: &IssuedCode) -> bool {
        self.request.account_id == code.account_id
            && code.basis.factors.are_several()
            && self.request.basis.factors.ids() == code.basis.factors.ids()
    }

    /// Refuses an approval unless the account's factors now are fit, and those that the codes are for.
    pub fn ensure_same_factors(&self, present: &Factors) -> Result<(), ErrorCode> {
        present.fit_for_al3()?;
        if present.ids() != self.request.basis.factors.ids() {
            return Err(ErrorCode::FactorsChanged);
        }
        Ok(())
    }

    /// Refuses the errand if any of the codes can no longer be redeemed.
    pub fn ensure_redeemable(&self, standing: &Standing, now: Moment) -> Result<(), ErrorCode> {
        self.all()
            .try_for_each(|code| code.ensure_redeemable(standing, now))
    }

    /// Whether some factor still has no code of its own (L7).
    pub fn lack_a_factor(&self) -> bool {
        self.boxes().iter().any(|factor| !factor.has_code)
    }

    /// What the desk shows. The factors are personal data, and show only with the account.
    pub fn progress(&self, show_factors: bool) -> Al3Progress {
        Al3Progress {
            code_expires_at: self.request.expires_at,
            factors: if show_factors {
                self.boxes()
            } else {
                Vec::new()
            },
        }
    }

    /// Checks a code for one factor's box (L7). The operator must see which factor is used, so a
    /// code that was made before the visit does not count.
    pub fn ensure_admits(
        &self,
        code: &IssuedCode,
        account: &Account,
        factor_id: &str,
        visit: &VisitRecord,
    ) -> Result<(), ErrorCode> {
        if visit.person_id.as_ref() != Some(&account.person.id) {
            Err(ErrorCode::CodeOtherPerson)
        } else if code.account_id != self.request.account_id {
            Err(ErrorCode::CodeOtherAccount)
        } else if self.all().any(|entered| entered.id == code.id) {
            Err(ErrorCode::CodeAlreadyEntered)
        } else if code.basis.factors.ids() != self.request.basis.factors.ids() {
            Err(ErrorCode::FactorsChanged)
        } else if !self
            .boxes()
            .iter()
            .any(|listed| listed.factor.id == factor_id)
        {
            Err(ErrorCode::StepNotApplicable)
        } else if code.issued_at < visit.started_at {
            Err(ErrorCode::CodeNotNew)
        } else if code
            .basis
            .factor_used
            .as_deref()
            .is_some_and(|used| used != factor_id)
        {
            Err(ErrorCode::CodeWrongFactor)
        } else {
            Ok(())
        }
    }

    /// Every code that has been entered.
    pub fn all(&self) -> impl Iterator<Item = &IssuedCode> {
        std::iter::once(&self.request).chain(self.by_factor.values())
    }

    fn boxes(&self) -> Vec<FactorBox> {
        let factors = &self.request.basis.factors;
        let listed = if factors.are_several() {
            factors.as_slice()
        } else {
            &[]
        };
        (listed.iter().cloned())
            .map(|factor| FactorBox {
                has_code: self.by_factor.contains_key(&factor.id),
                factor,
            })
            .collect()
    }
}
