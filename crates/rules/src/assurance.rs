//! Levels, the five methods of checking identity, and which errands each method serves.

use serde::{Deserialize, Serialize};
use ts_rs::TS;
use utoipa::ToSchema;

use crate::error::ErrorCode;

/// A SWAMID assurance level. Evidence is graded on the same scale.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, TS, ToSchema,
)]
#[serde(rename_all = "snake_case")]
pub enum Level {
    Al1,
    Al2,
    Al3,
}

/// The way in which a visitor's identity is checked.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, TS, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Method {
    Video,
    Letter,
    Document,
    BankidApp,
    BankidApi,
    /// An external sign-in that an operator ties to an account (A3).
    External,
}

/// What a visitor has come for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, TS, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Errand {
    ActivationKey,
    Al3,
    SessionCode,
    CampusCard,
    /// The visitor asks for their own account to be blocked.
    Block,
    /// The visitor asks for that block to be lifted.
    LiftBlock,
}

impl Errand {
    /// Every errand, in the order of declaration.
    pub const ALL: [Self; 6] = [
        Self::ActivationKey,
        Self::Al3,
        Self::SessionCode,
        Self::CampusCard,
        Self::Block,
        Self::LiftBlock,
    ];
}

impl Method {
    /// The grade of a flawless check by an operator signed in at AL3.
    pub fn best_grade(self) -> Level {
        match self {
            Self::Video => Level::Al1,
            Self::Letter | Self::BankidApp | Self::External => Level::Al2,
            Self::Document | Self::BankidApi => Level::Al3,
        }
    }

    /// Checks that this method is strong enough for the errand.
    pub fn serves(self, errand: Errand) -> Result<(), ErrorCode> {
        let serves = match errand {
            Errand::ActivationKey => true,
            _ if self == Self::External => false,
            Errand::Al3 => self.best_grade() == Level::Al3,
            // A block has removed the factors, so lifting it is worth as much as a session code (B2).
            Errand::SessionCode | Errand::CampusCard | Errand::LiftBlock => {
                !matches!(self, Self::Video | Self::Letter)
            }
            Errand::Block => self != Self::Letter,
        };
        serves.then_some(()).ok_or(ErrorCode::MethodNotSufficient)
    }
}

impl Level {
    /// The level that an activation key gives when its evidence has this grade (A8).
    pub fn given_by_key(self) -> Self {
        self.min(Self::Al2)
    }

    /// The account's level after it redeems a session code whose evidence had `grade` (F3).
    pub fn after_recovery(self, grade: Self) -> Self {
        self.min(grade.max(Self::Al2))
    }

    /// The level of a sign-in to an account at this level. AL3 needs multi-factor (L8).
    pub fn signed_in(self, multi_factor: bool) -> Self {
        if multi_factor {
            self
        } else {
            self.min(Self::Al2)
        }
    }
}
