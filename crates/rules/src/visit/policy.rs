//! The site's settings that a decision depends on.

use jiff::{civil::Date, tz::TimeZone};

use crate::{document::Catalogue, lifetimes::Lifetimes, time::Moment};

/// The accepted documents, the time zone and the lifetimes.
#[derive(Clone, Copy)]
pub struct Policy<'a> {
    pub catalogue: &'a Catalogue,
    pub zone: &'a TimeZone,
    pub lifetimes: &'a Lifetimes,
}

impl Policy<'_> {
    /// The site's date at that time.
    pub fn today(&self, now: Moment) -> Date {
        now.date_in(self.zone)
    }
}
