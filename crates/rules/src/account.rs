//! An account's three separate states (B7), and what each errand asks of them.

use serde::{Deserialize, Serialize};
use ts_rs::TS;
use utoipa::ToSchema;

use crate::{
    assurance::{Errand, Level},
    error::ErrorCode,
};

/// The owner's relation to the site. It decides the username pattern and which operators have the
/// account in scope.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, TS, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum AccountKind {
    Student,
    Employee,
    Affiliate,
}

/// Whether the account has been activated, or has been closed. A block does not change this.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Lifecycle {
    Inactive,
    Active,
    Closed,
}

/// Who asked for the account to be blocked. This decides who may lift the block (B2).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Block {
    Own,
    Security,
}

/// An account's lifecycle, blocks and level, which together decide what may be done with it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, ToSchema)]
pub struct Standing {
    pub lifecycle: Lifecycle,
    pub block: Option<Block>,
    pub multi_factor_blocked: bool,
    pub level: Option<Level>,
}

impl AccountKind {
    /// Every kind, in the order of declaration.
    pub const ALL: [Self; 3] = [Self::Student, Self::Employee, Self::Affiliate];
}

impl Standing {
    /// Checks that the account's state permits the errand. This is checked when a code is issued,
    /// and again when it is redeemed.
    pub fn allows(&self, errand: Errand) -> Result<(), ErrorCode> {
        match errand {
            Errand::ActivationKey | Errand::CampusCard | Errand::Block => self.ensure_open(),
            Errand::SessionCode => self.usable(),
            Errand::Al3 => self.ensure_ready_for_al3(),
            Errand::LiftBlock => match self.block {
                Some(Block::Own) => Ok(()),
                Some(Block::Security) => Err(ErrorCode::SecurityBlock),
                None => Err(ErrorCode::AccountNotBlocked),
            },
        }
    }

    /// Checks that the account can sign in: it is active and not blocked.
    pub fn usable(&self) -> Result<(), ErrorCode> {
        self.ensure_open()?;
        match self.lifecycle {
            Lifecycle::Active => Ok(()),
            _ => Err(ErrorCode::AccountInactive),
        }
    }

    /// Whether the account has a block or a multi-factor block.
    pub fn has_any_block(&self) -> bool {
        self.block.is_some() || self.multi_factor_blocked
    }

    /// The level that the account keeps when its second factors are removed (B1, B3).
    pub fn level_without_factors(&self) -> Option<Level> {
        self.level.map(|level| level.min(Level::Al2))
    }

    fn ensure_open(&self) -> Result<(), ErrorCode> {
        match (self.block, self.lifecycle) {
            (Some(_), _) => Err(ErrorCode::AccountBlocked),
            (None, Lifecycle::Closed) => Err(ErrorCode::AccountClosed),
            (None, _) => Ok(()),
        }
    }

    fn ensure_ready_for_al3(&self) -> Result<(), ErrorCode> {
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
