//! Time as a parameter. Only [`SystemClock`] reads the machine's clock.

use std::{fmt, ops, str::FromStr};

use jiff::{SignedDuration, Timestamp, civil::Date, tz::TimeZone};
use serde::{Deserialize, Serialize};
use ts_rs::TS;
use utoipa::ToSchema;

/// How far the clocks of two healthy machines may differ.
pub const CLOCK_SKEW: SignedDuration = SignedDuration::from_mins(5);

/// An instant, written in RFC 3339.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, TS, ToSchema,
)]
#[ts(type = "string")]
#[schema(value_type = String, format = DateTime)]
pub struct Moment(pub Timestamp);

impl Moment {
    /// Takes milliseconds since 1970. A value out of range gives the start of 1970.
    pub fn from_millis(millis: i64) -> Self {
        Self(Timestamp::from_millisecond(millis).unwrap_or(Timestamp::UNIX_EPOCH))
    }

    /// Milliseconds since 1970, which is the form that the store keeps.
    pub fn millis(self) -> i64 {
        self.0.as_millisecond()
    }

    /// The calendar date at this instant in a time zone.
    pub fn date_in(self, zone: &TimeZone) -> Date {
        zone.to_datetime(self.0).date()
    }

    /// Whether the deadline has come. Everything that expires is valid before its deadline, and not
    /// at it.
    pub fn has_reached(self, deadline: Self) -> bool {
        self >= deadline
    }

    /// Whether something made at `start` is still valid. It is not if it was made while the clock
    /// ran ahead, since it would then outlast its lifetime.
    pub fn is_within(self, start: Self, deadline: Self) -> bool {
        self + CLOCK_SKEW >= start && !self.has_reached(deadline)
    }
}

impl ops::Add<SignedDuration> for Moment {
    type Output = Self;

    fn add(self, duration: SignedDuration) -> Self {
        Self(self.0.saturating_add(duration).unwrap_or(self.0))
    }
}

impl ops::Sub<SignedDuration> for Moment {
    type Output = Self;

    fn sub(self, duration: SignedDuration) -> Self {
        self + -duration
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl FromStr for Moment {
    type Err = jiff::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(Self)
    }
}

/// A source of the time, which tests can replace.
pub trait Clock: Send + Sync {
    /// The current instant by this clock.
    fn now(&self) -> Moment;
}

/// The machine's clock, to the millisecond that the store keeps.
pub struct SystemClock;

impl Clock for SystemClock {
    #[expect(
        clippy::disallowed_methods,
        reason = "the one place that reads the clock"
    )]
    fn now(&self) -> Moment {
        Moment::from_millis(Timestamp::now().as_millisecond())
    }
}
