//! The daily check of the whole chain, and what a supervisor is told of it.

use infodesk_api::log::{ChainBreak, ChainMark, ChainState};
use infodesk_rules::staff::Duty;
use infodesk_store as store;

use super::{seal, state::AuditLogState, verify};
use crate::{
    context::Context,
    failure::{Failure, Result},
    staff::Staff,
};

/// Checks the whole chain, and keeps the result for [`state`].
pub async fn check(context: &Context, log: &AuditLogState) -> Result {
    log.status().verifying = Some(0);
    // That it cannot be signed, such as on a full disk, is no reason not to check it.
    let _ = seal::seal(context, log).await;
    let result = verify::stored::<Failure>(context, log, |link| {
        log.status().verifying = Some(link.seq);
        Ok(())
    })
    .await;
    let mut status = log.status();
    status.verifying = None;
    let result = result?;
    if let Some(ChainBreak { seq, cause }) = result.broken {
        tracing::error!(seq, ?cause, "the log is broken");
    }
    status.broken = result.broken;
    status.verified = Some(ChainMark {
        seq: result.end.seq,
        at: context.now(),
    });
    Ok(())
}

/// How long the chain is, how far it is signed and checked, and where it breaks.
pub async fn state(context: &Context, log: &AuditLogState) -> Result<ChainState> {
    let db = &mut context.read();
    let signed = store::checkpoints::latest(db).await?;
    let events = store::events::end(db).await?.seq;
    let status = log.status();
    Ok(ChainState {
        events,
        signed: signed.map(|checkpoint| ChainMark {
            seq: checkpoint.seq,
            at: checkpoint.at,
        }),
        verified: status.verified,
        verifying: status.verifying,
        broken: status.broken.or(status.unsealable),
        key_fingerprint: log.key.public().fingerprint(),
    })
}

/// The chain's state, for a supervisor.
pub async fn show(context: &Context, log: &AuditLogState, staff: &Staff) -> Result<ChainState> {
    staff.may(Duty::Supervise)?;
    state(context, log).await
}

/// Starts a check of the whole chain at a supervisor's request, and gives the state meanwhile.
pub async fn start(context: &Context, log: &AuditLogState, staff: &Staff) -> Result<ChainState> {
    staff.may(Duty::Supervise)?;
    log.ask_for_check();
    state(context, log).await
}
