//! Living through a machine's clock that jumps.
//!
//! What is dated in the future counts as expired (`Moment::is_within`). This module keeps a wrong
//! clock from destroying anything, and from making anything wait for a day that is far off.

use std::time::{Duration, Instant};

use infodesk_rules::time::{CLOCK_SKEW, Moment};
use infodesk_store as store;
use jiff::SignedDuration;

use crate::{context::Context, failure::Result};

/// Time for a time server, or a human, to set the clock right again.
const PAUSE_AFTER_JUMP: Duration = Duration::from_secs(60 * 60);
/// Longer than any lease, claim, retry pause or rate limit's window.
const LONGEST_WAIT: SignedDuration = SignedDuration::from_mins(20);

/// Whether the clock has jumped within the last hour.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ClockState {
    Steady,
    /// Nothing is closed, erased or abandoned on such a clock's word.
    Jumped,
}

/// Compares the clock with the time that has really passed.
pub struct JumpDetector {
    last: (Moment, Instant),
    jumped_at: Option<Instant>,
}

impl JumpDetector {
    /// Starts from a reading of the clock and of the time that really passes.
    pub fn new(now: Moment, instant: Instant) -> Self {
        Self {
            last: (now, instant),
            jumped_at: None,
        }
    }

    /// Takes a new pair of readings, and tells whether the clock can be trusted.
    pub fn check(&mut self, now: Moment, instant: Instant) -> ClockState {
        let (then, instant_then) = std::mem::replace(&mut self.last, (now, instant));
        let passed = SignedDuration::try_from(instant - instant_then).unwrap_or_default();
        let jump = now.0.duration_since(then.0) - passed;
        if jump.abs() > CLOCK_SKEW {
            tracing::warn!(%jump, "the clock jumped: closing and erasing pause for an hour");
            self.jumped_at = Some(instant);
        }
        match self.jumped_at {
            Some(at) if instant - at < PAUSE_AFTER_JUMP => ClockState::Jumped,
            _ => ClockState::Steady,
        }
    }
}

/// Ends the waits that were set while the clock ran ahead.
pub async fn cut_long_waits(context: &Context) -> Result {
    let mut tx = context.begin().await?;
    let latest = tx.now + LONGEST_WAIT;
    let latest_reconciliation = latest + context.lifetimes.reconciliation;
    store::upkeep::end_waits_beyond(&mut tx, latest, latest_reconciliation).await?;
    Ok(tx.commit().await?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_clock_is_distrusted_for_an_hour_after_a_jump_either_way() {
        for jump in [SignedDuration::from_hours(24 * 365), -CLOCK_SKEW * 2] {
            let (start, instant) = (Moment::from_millis(1_800_000_000_000), Instant::now());
            let mut detector = JumpDetector::new(start, instant);
            let mut look = |seconds: u32, error: SignedDuration| {
                let now = start + SignedDuration::from_secs(seconds.into()) + error;
                detector.check(now, instant + Duration::from_secs(seconds.into()))
            };
            assert_eq!(look(9000, SignedDuration::ZERO), ClockState::Steady);
            assert_eq!(look(9010, jump), ClockState::Jumped);
            assert_eq!(look(9010 + 3599, jump), ClockState::Jumped);
            assert_eq!(look(9010 + 3600, jump), ClockState::Steady);
        }
    }
}
