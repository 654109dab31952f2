//! What the log can say.

wire! {
    /// Stored and hashed by name, so a name never changes.
    #[derive(Copy, Eq, Hash)]
    #[non_exhaustive]
    pub enum EventKind {
        SignedIn,
        SignedOut,
        PowersChanged,
        SignedInExternally,
        DeskInvited,
        DeskEnrolled,
        DeskRevoked,
        GrantGiven,
        GrantWithdrawn,
        ScopeSet,
        AccountCreated,
        AccountsSearched,
        AccountViewed,
        PhotoViewed,

        VisitOpened,
        ErrandChosen,
        EvidenceTaken,
        EvidenceCleared,
        CheckAnswered,
        VerdictRecorded,
        VerdictIgnored,
        PersonLookedUp,
        AccountChosen,
        RiskAssessed,
        SecondApprovalAsked,
        SecondApprovalGiven,
        SecondApprovalDeclined,
        CodeEntered,
        DetailEntered,
        AttemptRefused,
        VisitCompleted,
        VisitRefused,
        VisitAbandoned,

        LogSearched,
        VisitViewed,
        LogExported,
        ReportMade,
        ReviewSignedOff,
        VisitUndone,
        EffectStuck,
        AuditExported,
        HeadFileStarted,
        DetailsErased,

        MeetingBooked,
        MeetingMoved,
        MeetingCancelled,
        MeetingMissed,
        LetterReturned,
        CardHandedOver,

        CodeIssued,
        CodeCancelled,
        RedemptionStarted,
        CodeRedeemed,
        TermsAccepted,
        PasswordSet,
        AccountActivated,
        LevelChanged,
        Al3Approved,
        RecoveryPassIssued,
        FactorRecovered,
        AccountBlocked,
        BlockLifted,
        MultiFactorBlocked,
        MultiFactorRestored,
        OwnerObjected,
        EffectConfirmed,
    }

    /// Why something needs a supervisor's second look.
    #[derive(Copy, Eq, Hash)]
    #[non_exhaustive]
    pub enum FlagReason {
        SuspectedForgery,
        ScannerOutOfOrder,
        RiskAssessment,
        LevelLowered,
        ServedAfterRefusal,
        DocumentOnTwoPeople,
        RepeatedResets,
        OutsideOpeningHours,
        EffectStuck,
        OwnerObjected,
    }
}
