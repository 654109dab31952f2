//! Trying a password without ever locking the account (A6).
//!
//! A wrong try counts against the lockout threshold like any other. Infodesk uses only the first
//! half of it, which leaves the rest to the owner and to tries that are under way elsewhere.

use jiff::{civil::DateTime, tz::TimeZone};
use ldap3::Mod;

use super::session::{Entry, FLAGS, Session, failed, replace, unreadable};
use crate::service::ServiceResult;

const BAD_PASSWORD_COUNT: &str = "badPwdCount";
const BAD_PASSWORD_TIME: &str = "badPasswordTime";
const OWN_POLICY: &str = "msDS-ResultantPSO";
/// The attributes of an account that are read before its password is tried.
pub const ATTRIBUTES: [&str; 4] = [FLAGS, BAD_PASSWORD_COUNT, BAD_PASSWORD_TIME, OWN_POLICY];

/// The threshold, and for how long a wrong try counts.
const DOMAIN_POLICY: [&str; 2] = ["lockoutThreshold", "lockOutObservationWindow"];
const FINE_GRAINED_POLICY: [&str; 2] = ["msDS-LockoutThreshold", "msDS-LockoutObservationWindow"];

/// Windows counts time in tenths of a microsecond from 1601.
const TICKS_A_SECOND: i64 = 10_000_000;
const SECONDS_BEFORE_1970: i64 = 11_644_473_600;

/// Unlocks the account, and sets its count of wrong tries to zero.
pub fn clear() -> Mod<Vec<u8>> {
    replace("lockoutTime", Some("0"))
}

/// Whether one more wrong password would stay within the first half of the lockout threshold.
pub async fn has_attempt_to_spare(session: &mut Session, account: &Entry) -> ServiceResult<bool> {
    let domain = session.domain().await?;
    let (dn, [threshold, window]) = match account.text(OWN_POLICY) {
        Some(dn) => (dn, FINE_GRAINED_POLICY),
        None => (domain.clone(), DOMAIN_POLICY),
    };
    let policy = (session.read(&dn, &[threshold, window]).await)
        .map_err(|_| failed(format!("the service account may not read {dn}")))?;
    let threshold = policy.number(threshold)?;
    if threshold == 0 {
        return Ok(true);
    }
    ensure_pdc_emulator(session, &domain).await?;
    let mut count = account.number(BAD_PASSWORD_COUNT)?;
    if count > 0 {
        // A span of time is stored as a negative number.
        let counts_until =
            (account.number(BAD_PASSWORD_TIME)?).saturating_sub(policy.number(window)?);
        if now(session).await? > counts_until {
            count = 0;
        }
    }
    Ok(count < threshold / 2)
}

/// Checks that the domain's lockout policy lets passwords be tried safely.
pub async fn check(session: &mut Session) -> ServiceResult {
    let (domain, [threshold, _]) = (session.domain().await?, DOMAIN_POLICY);
    match session
        .read(&domain, &[threshold])
        .await?
        .number(threshold)?
    {
        0 => Ok(()),
        1 => Err(failed(
            "the lockout threshold is 1, so no password can be tried",
        )),
        _ => ensure_pdc_emulator(session, &domain).await,
    }
}

/// Checks that this controller is the PDC emulator. The count of wrong tries is not replicated, and
/// only that controller sees them all.
async fn ensure_pdc_emulator(session: &mut Session, domain: &str) -> ServiceResult {
    let (own, owner) = ("dsServiceName", "fSMORoleOwner");
    let own = session.read("", &[own]).await?.text(own);
    let owner = session.read(domain, &[owner]).await?.text(owner);
    match own.zip(owner) {
        Some((own, owner)) if own.eq_ignore_ascii_case(&owner) => Ok(()),
        _ => Err(failed(
            "the domain locks accounts, so the address must be that of its PDC emulator",
        )),
    }
}

/// The time by the domain controller's clock, which is the clock that decides lockouts.
async fn now(session: &mut Session) -> ServiceResult<i64> {
    let attribute = "currentTime";
    let text = session.read("", &[attribute]).await?.text(attribute);
    let time = text
        .and_then(|text| DateTime::strptime("%Y%m%d%H%M%S", text.get(..14)?).ok())
        .and_then(|time| TimeZone::UTC.to_timestamp(time).ok())
        .ok_or_else(|| unreadable(attribute))?;
    Ok((time.as_second() + SECONDS_BEFORE_1970) * TICKS_A_SECOND)
}
