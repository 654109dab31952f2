//! Living through a machine's clock that jumps.
//!
//! What is dated in the future counts as expired (`Moment::is_within`). This module keeps a wrong
//! clock from destroying anything, and from making anything wait for a day that is far off.

use std::time::{Duration, Instant};

use infodesk_rules::time::{CLOCK_SKEW, Moment};
use jiff::SignedDuration;

use crate::{app::App, failure::Result, store::sql};

/// Time for a time server, or a human, to set the clock right again.
const DISTRUST: Duration = Duration::from_secs(60 * 60);
/// Longer than any lease, claim, retry pause or rate limit's window.
const LONGEST_WAIT: SignedDuration = SignedDuration::from_mins(20);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trust {
    Steady,
    /// Nothing is closed, erased or abandoned on such a clock's word.
    Jumped,
}

/// Compares the clock with the time that has really passed.
pub struct Watch {
    last: (Moment, Instant),
    jumped_at: Option<Instant>,
}

impl Watch {
    pub fn new(now: Moment, instant: Instant) -> Self {
        Self {
            last: (now, instant),
            jumped_at: None,
        }
    }

    pub fn look(&mut self, now: Moment, instant: Instant) -> Trust {
        let (then, instant_then) = std::mem::replace(&mut self.last, (now, instant));
        let passed = SignedDuration::try_from(instant - instant_then).unwrap_or_default();
        let jump = now.0.duration_since(then.0) - passed;
        if jump.abs() > CLOCK_SKEW {
            tracing::warn!(%jump, "the clock jumped: closing and erasing pause for an hour");
            self.jumped_at = Some(instant);
        }
        match self.jumped_at {
            Some(at) if instant - at < DISTRUST => Trust::Jumped,
            _ => Trust::Steady,
        }
    }
}

/// Ends the waits that were set while the clock ran ahead.
pub async fn cut_long_waits(app: &App) -> Result {
    let mut tx = app.begin().await?;
    let latest = tx.now + LONGEST_WAIT;
    for (statement, limit) in [
        (
            "UPDATE outbox SET due_at = 0, leased_until = 0
             WHERE state = 'pending' AND (due_at > $1 OR leased_until > $1)",
            latest,
        ),
        (
            "UPDATE codes SET claimed_until = NULL WHERE claimed_until > $1",
            latest,
        ),
        ("DELETE FROM rate_limits WHERE expires_at > $1", latest),
        (
            "UPDATE cursors SET leased_until = 0 WHERE leased_until > $1",
            latest,
        ),
        (
            "UPDATE cursors SET position = 0 WHERE name = 'drift' AND position > $1",
            latest,
        ),
        (
            "UPDATE accounts SET reconcile_at = 0 WHERE reconcile_at > $1",
            latest + app.lifetimes.reconciliation,
        ),
    ] {
        sql(statement).bind(limit).run(&mut tx).await?;
    }
    tx.commit().await
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_clock_is_distrusted_for_an_hour_after_a_jump_either_way() {
        for jump in [SignedDuration::from_hours(24 * 365), -CLOCK_SKEW * 2] {
            let (start, instant) = (Moment::from_millis(1_800_000_000_000), Instant::now());
            let mut watch = Watch::new(start, instant);
            let mut look = |seconds: u32, error: SignedDuration| {
                let now = start + SignedDuration::from_secs(seconds.into()) + error;
                watch.look(now, instant + Duration::from_secs(seconds.into()))
            };
            assert_eq!(look(9000, SignedDuration::ZERO), Trust::Steady);
            assert_eq!(look(9010, jump), Trust::Jumped);
            assert_eq!(look(9010 + 3599, jump), Trust::Jumped);
            assert_eq!(look(9010 + 3600, jump), Trust::Steady);
        }
    }
}
