//! An account's three separate states (B7), and what each errand asks of them.

use serde::{Deserialize, Serialize};
use ts_rs::TS;
use utoipa::ToSchema;

use crate::{
    assurance::{Errand, Level},
    error::ErrorCode,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, TS, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum AccountKind {
    Student,
    Employee,
    Affiliate,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Lifecycle {
    Inactive,
    Active,
    Closed,
}

/// On whose word the account is blocked, which decides who may lift the block (B2).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Block {
    Own,
    Security,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, ToSchema)]
pub struct Standing {
    pub lifecycle: Lifecycle,
    pub block: Option<Block>,
    pub multi_factor_blocked: bool,
    pub level: Option<Level>,
}

impl AccountKind {
    pub const ALL: [Self; 3] = [Self::Student, Self::Employee, Self::Affiliate];
}

impl Standing {
    /// Asked when a code is issued, and again when it is redeemed.
    pub fn allows(&self, errand: Errand) -> Result<(), ErrorCode> {
        match errand {
            Errand::ActivationKey | Errand::CampusCard | Errand::Block => self.open(),
            Errand::SessionCode => self.usable(),
            Errand::Al3 => self.ready_for_al3(),
            Errand::LiftBlock => match self.block {
                Some(Block::Own) => Ok(()),
                Some(Block::Security) => Err(ErrorCode::SecurityBlock),
                None => Err(ErrorCode::AccountNotBlocked),
            },
        }
    }

    /// Whether the account can sign in.
    pub fn usable(&self) -> Result<(), ErrorCode> {
        self.open()?;
        match self.lifecycle {
            Lifecycle::Active => Ok(()),
            _ => Err(ErrorCode::AccountInactive),
        }
    }

    /// B1, B3: the level that is left when the second factors are gone.
    pub fn level_without_factors(&self) -> Option<Level> {
        self.level.map(|level| level.min(Level::Al2))
    }

    fn open(&self) -> Result<(), ErrorCode> {
        match (self.block, self.lifecycle) {
            (Some(_), _) => Err(ErrorCode::AccountBlocked),
            (None, Lifecycle::Closed) => Err(ErrorCode::AccountClosed),
            (None, _) => Ok(()),
        }
    }

    fn ready_for_al3(&self) -> Result<(), ErrorCode> {
        self.usable()?;
        if self.multi_factor_blocked {
            return Err(ErrorCode::MultiFactorBlocked);
        }
        match self.level {
            Some(Level::Al2) => Ok(()),
            Some(Level::Al3) => Err(ErrorCode::AccountAlreadyAl3),
            Some(Level::Al1) | None => Err(ErrorCode::AccountBelowAl2),
        }
    }
}
