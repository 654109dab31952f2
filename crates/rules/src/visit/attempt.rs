//! Who may see and assess an external sign-in that no account has been tied to yet (A3, O1, O6).

use crate::{account::AccountKind, record::Account, staff::Operator};

/// Whether the sign-in is within the operator's scope. `likely` are the accounts that it may be for.
/// One that seems to be no one's could be anyone's, and so takes a scope without limits.
pub fn is_within_scope(operator: &Operator, likely: &[Account]) -> bool {
    let reaches = |account: &Account| account.check_access(operator).is_ok();
    if likely.is_empty() {
        let scope = &operator.scope;
        return scope.units.is_none() && AccountKind::ALL.iter().all(|it| scope.kinds.contains(it));
    }
    let is_secret = |account: &Account| account.person.protected && !reaches(account);
    likely.iter().any(reaches) && !likely.iter().any(is_secret)
}
