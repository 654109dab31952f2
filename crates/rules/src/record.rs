//! What the site keeps about a person and each of their accounts.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::{
    account::{AccountKind, Block, Lifecycle, Standing},
    error::ErrorCode,
    matching::{self, Identity},
    name::FullName,
    staff::{Operator, Target},
    time::Moment,
};

/// One human, as the source system knows them.
#[derive(Debug, Clone, Default)]
pub struct Person {
    pub id: String,
    /// Who the source system says that they are.
    pub source: Identity,
    /// The document that the latest risk assessment saved (E5).
    pub saved: Option<Identity>,
    pub email: Option<String>,
    pub address: Option<String>,
    /// When staff, and not the source system, last changed the address (E8).
    pub address_changed_at: Option<Moment>,
    pub protected: bool,
    pub contact: Contact,
    /// The log's position at the latest undone visit, objection or security block, or else 0 (E11).
    pub disowned_at_position: i64,
}

/// The contact details that users enter themselves (B6).
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Contact {
    pub email: Option<String>,
    /// It gets no mail but the link that confirms it.
    pub unconfirmed_email: Option<String>,
    pub phone: Option<String>,
}

/// An account, always together with its owner.
#[derive(Debug, Clone)]
pub struct Account {
    pub id: String,
    pub person: Person,
    pub username: String,
    pub kind: AccountKind,
    pub unit: String,
    pub administrator: bool,
    pub standing: Standing,
    /// Once this is true, a further activation key is a reset (E6).
    pub ever_activated: bool,
    /// The ids of the factors that AL3 is bound to (L10).
    pub verified_factors: BTreeSet<String>,
    /// The expiry of a recovery pass with which no factor has been enrolled yet.
    pub pass_expires_at: Option<Moment>,
    /// When the factors are next compared with the verified ones.
    pub reconcile_at: Option<Moment>,
}

impl Person {
    /// The given names and then the surname.
    pub fn full_name(&self) -> String {
        let Some(name) = &self.source.name else {
            return String::new();
        };
        format!("{} {}", name.given_names, name.surname)
            .trim()
            .to_owned()
    }

    /// Whether the person has been erased, which is the only way to have no name.
    pub fn is_erased(&self) -> bool {
        self.full_name().is_empty()
    }

    /// The name that the directory and a username may show.
    pub fn public_name(&self) -> Option<&FullName> {
        (self.source.name.as_ref()).filter(|_| !self.protected && !self.is_erased())
    }

    /// The name that colleagues see beside this person's work. It is blank if protected (O6).
    pub fn name_among_staff(&self) -> String {
        (self.public_name().map(|_| self.full_name())).unwrap_or_default()
    }

    /// Where mail goes: to the source's address, and to the person's own.
    pub fn mail_addresses(&self) -> Vec<String> {
        let both = self.email.iter().chain(&self.contact.email);
        let mut addresses: Vec<String> = both.cloned().collect();
        addresses.dedup();
        addresses
    }
}

impl Account {
    /// An inactive account, as every account starts (A1).
    pub fn new(
        id: String,
        person: Person,
        username: String,
        kind: AccountKind,
        unit: String,
    ) -> Self {
        Self {
            id,
            person,
            username,
            kind,
            unit,
            administrator: false,
            standing: Standing {
                lifecycle: Lifecycle::Inactive,
                block: None,
                multi_factor_blocked: false,
                level: None,
            },
            ever_activated: false,
            verified_factors: BTreeSet::new(),
            pass_expires_at: None,
            reconcile_at: None,
        }
    }

    /// Gives a new account the blocks that its owner would otherwise shed by getting it (B7). The
    /// owner may have come back as a new record. A multi-factor block concerns one kind of account.
    pub fn inherit_blocks(&mut self, blocked: &[Account]) {
        for other in blocked {
            let is_owners = other.person.id == self.person.id
                || matching::seem_one_person(&self.person.source, &other.person.source);
            if !is_owners {
                continue;
            }
            let standing = &mut self.standing;
            if standing.block != Some(Block::Security) {
                standing.block = other.standing.block.or(standing.block);
            }
            standing.multi_factor_blocked |=
                other.standing.multi_factor_blocked && other.kind == self.kind;
        }
    }

    /// Refuses an operator whose scope or rights do not cover the account, or who owns it (O1, O3).
    pub fn check_access(&self, operator: &Operator) -> Result<(), ErrorCode> {
        operator.reaches(Target {
            person_id: &self.person.id,
            kind: self.kind,
            unit: &self.unit,
            administrator: self.administrator,
            protected: self.person.protected,
        })
    }
}
