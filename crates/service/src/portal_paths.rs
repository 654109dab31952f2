//! The portal's pages that slips and mail point to.

/// Where an activation key is redeemed.
pub const ACTIVATE: &str = "/activate";
/// Where a session code is redeemed.
pub const RECOVER: &str = "/recover";
/// The signed-in user's own account.
pub const ACCOUNT: &str = "/account";
