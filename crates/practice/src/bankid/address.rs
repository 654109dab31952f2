//! The address at which the stand-in answers.

pub(super) const PATH: &str = "/rp/v1/verify";
