//! Limits on guessing, kept in the database so that all servers share them (R3).

use infodesk_api::ErrorCode;
use jiff::SignedDuration;

use crate::{
    app::App,
    failure::{Failure, Result},
    store::sql,
};

const WINDOW: SignedDuration = SignedDuration::from_mins(15);

/// Counted before the guess is looked at, so that parallel guesses cannot slip past the limit.
pub struct Attempt {
    bucket: String,
}

impl Attempt {
    pub async fn take(app: &App, subject: &str, limit: u32) -> Result<Self> {
        let bucket = app.key.hash("rate limit", subject);
        let mut tx = app.begin().await?;
        let now = tx.now;
        sql("DELETE FROM rate_limits WHERE bucket = $1 AND expires_at <= $2")
            .bind(&bucket)
            .bind(now)
            .run(&mut tx)
            .await?;
        let row = sql(
            "INSERT INTO rate_limits (bucket, attempts, expires_at) VALUES ($1, 1, $2)
             ON CONFLICT (bucket) DO UPDATE SET attempts = rate_limits.attempts + 1
             RETURNING attempts, expires_at",
        )
        .bind(&bucket)
        .bind(now + WINDOW)
        .one(&mut tx)
        .await?;
        if row.get::<u32>("attempts")? > limit {
            let seconds = (row.get::<i64>("expires_at")? - now.millis() + 999) / 1000;
            let failure = Failure::from(ErrorCode::TooManyAttempts);
            return Err(failure.with_retry_after(seconds.try_into().ok()));
        }
        tx.commit().await?;
        Ok(Self { bucket })
    }

    /// Gives the attempt back: only wrong guesses count.
    pub async fn was_right(self, app: &App) -> Result {
        let mut tx = app.begin().await?;
        sql("UPDATE rate_limits SET attempts = attempts - 1 WHERE bucket = $1 AND attempts > 0")
            .bind(self.bucket)
            .run(&mut tx)
            .await?;
        tx.commit().await
    }
}
