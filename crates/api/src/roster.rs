//! The staff's roles, rights, training and scope (O1, O4, O6).

use infodesk_rules::{
    error::ErrorCode,
    staff::{Grant, Scope},
    time::Moment,
};

use crate::endpoint::Nothing;

endpoints! {
    /// The accounts in the supervisor's scope that hold or have held a grant, at most 1,000.
    ListStaff: Get "/staff", Nothing => Roster;
    /// One account's grants, also when it has none. The id is the account's.
    GetStaffMember: Get "/staff/{id}", Nothing => StaffMember;
    /// Replaces someone else's grants and scope. Each difference is logged.
    SetPowers: Post "/staff/{id}", Powers => StaffMember;
}

wire! {
    /// The staff in a supervisor's scope.
    pub struct Roster {
        pub staff: Vec<StaffMember>,
        /// The organisational units that the supervisor can put in a scope.
        pub units: Vec<String>,
    }

    /// An account with its grants and its scope.
    pub struct StaffMember {
        pub account_id: String,
        pub username: String,
        pub name: String,
        pub unit: String,
        pub grants: Vec<HeldGrant>,
        pub scope: Scope,
        /// Why the reader cannot change them.
        pub obstacle: Option<ErrorCode>,
        /// Changes whenever the grants or the scope do.
        pub revision: String,
    }

    /// A grant that an account holds, or held until it expired.
    pub struct HeldGrant {
        pub grant: Grant,
        /// It holds through this day, in the site's time zone.
        pub last_day: Option<String>,
        pub expired: bool,
        pub given_at: Option<Moment>,
        /// A username. Null when a command on the server gave it.
        pub given_by: Option<String>,
    }

    /// The grants and scope that are to replace those of a member of staff.
    pub struct Powers {
        pub grants: Vec<WantedGrant>,
        /// At most 100 units, of at most 100 characters each.
        pub scope: Scope,
        /// Why, or which course was taken. At most 500 characters.
        pub note: String,
        /// The `revision` that was shown, so that no one overwrites a colleague's change.
        pub revision: String,
    }

    /// A grant to give or keep.
    pub struct WantedGrant {
        pub grant: Grant,
        /// The grant never expires if this is absent.
        pub last_day: Option<String>,
    }
}
