//! A one-time code that has been issued, and when it can be redeemed (R3, B7).

use serde::{Deserialize, Serialize};

use crate::{
    account::Standing,
    assurance::{Errand, Level},
    code::CodeKind,
    error::ErrorCode,
    factor::Factors,
    time::Moment,
};

/// The record of a code. The code itself is never kept.
#[derive(Debug, Clone)]
pub struct IssuedCode {
    pub id: String,
    pub account_id: String,
    pub visit_id: Option<String>,
    pub kind: CodeKind,
    pub basis: CodeBasis,
    pub state: CodeState,
    pub issued_at: Moment,
    pub expires_at: Moment,
}

/// What had been shown when a code was issued.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct CodeBasis {
    pub grade: Level,
    /// For a verification code: the account's factors at the time.
    pub factors: Factors,
    /// For a verification code: the factor signed in with, if the identity provider says.
    pub factor_used: Option<String>,
}

/// Whether a code has been used or cancelled. An open code can still have expired.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum CodeState {
    Open,
    Used,
    Cancelled,
}

impl CodeBasis {
    /// The basis of a code that rests on an identity check of this grade.
    pub fn evidence(grade: Level) -> Self {
        Self {
            grade,
            factors: Factors::default(),
            factor_used: None,
        }
    }
}

impl IssuedCode {
    /// Checks the account and then the code. A block also cancels codes, and is then the real cause.
    pub fn ensure_redeemable(&self, standing: &Standing, now: Moment) -> Result<(), ErrorCode> {
        if self.state != CodeState::Used {
            standing.allows(errand_of(self.kind))?;
        }
        self.ensure_open(now)
    }

    /// Refuses a code that is used, cancelled or expired.
    pub fn ensure_open(&self, now: Moment) -> Result<(), ErrorCode> {
        match self.state {
            CodeState::Used => Err(ErrorCode::CodeUsed),
            CodeState::Cancelled => Err(ErrorCode::CodeCancelled),
            CodeState::Open if !now.is_within(self.issued_at, self.expires_at) => {
                Err(ErrorCode::CodeExpired)
            }
            CodeState::Open => Ok(()),
        }
    }
}

/// The errand that a code of this kind belongs to.
pub fn errand_of(kind: CodeKind) -> Errand {
    match kind {
        CodeKind::ActivationKey => Errand::ActivationKey,
        CodeKind::VerificationCode => Errand::Al3,
        CodeKind::SessionCode => Errand::SessionCode,
    }
}
