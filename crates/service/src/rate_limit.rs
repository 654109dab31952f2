//! Limits on guessing, kept in the database so that all servers share them (R3).

use infodesk_api::ErrorCode;
use infodesk_store as store;
use jiff::SignedDuration;

use crate::{
    context::Context,
    failure::{Failure, Result},
};

const WINDOW: SignedDuration = SignedDuration::from_mins(15);

/// One guess. It is counted before it is looked at, so that parallel guesses cannot pass the limit.
pub struct Attempt {
    bucket: String,
}

impl Attempt {
    /// Counts a guess by or about `subject`, and refuses it if there have been too many.
    pub async fn take(context: &Context, subject: &str, limit: u32) -> Result<Self> {
        let bucket = context.key.hash("rate limit", subject);
        let mut tx = context.begin().await?;
        let window = store::rate_limits::count_attempt(&mut tx, &bucket, WINDOW).await?;
        if window.attempts > limit {
            let seconds = (window.ends_at.millis() - tx.now.millis() + 999) / 1000;
            let failure = Failure::from(ErrorCode::TooManyAttempts);
            return Err(failure.with_retry_after(seconds.try_into().ok()));
        }
        tx.commit().await?;
        Ok(Self { bucket })
    }

    /// Gives the attempt back: only wrong guesses count.
    pub async fn was_right(self, context: &Context) -> Result {
        let mut tx = context.begin().await?;
        store::rate_limits::uncount_attempt(&mut tx, &self.bucket).await?;
        Ok(tx.commit().await?)
    }
}
