//! Effects: the changes that the server queues for the directory, the factor store and mail.

use infodesk_rules::time::Moment;

wire! {
    pub struct EffectStatus {
        pub effect: EffectKind,
        pub state: EffectState,
        pub queued_at: Moment,
        pub failed_attempts: u32,
    }

    #[derive(Copy, Eq)]
    pub enum EffectKind {
        Create,
        SetName,
        SetLevel,
        Enable,
        Disable,
        ScramblePassword,
        RevokeSignIns,
        RemoveFactors,
        AddDummyFactor,
        RemoveDummyFactor,
        SendMail,
    }

    #[derive(Copy, Eq)]
    pub enum EffectState {
        Pending,
        Confirmed,
        Cancelled,
    }
}
