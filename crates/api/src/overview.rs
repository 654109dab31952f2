//! A period's visits in figures.

use infodesk_rules::{assurance::Method, time::Moment};

use crate::{log::ChainState, review::ReviewItem};

endpoints! {
    /// Counts the ended visits in the supervisor's scope, by the time at which they began.
    GetOverview: Get "/overview", Period => Overview;
    /// The printable report, which leaves out protected identities. It is logged as an export.
    MakeReport: Post "/overview/report", Period => PeriodReport;
}

wire! {
    /// A range of at most 366 days, in the site's time zone.
    #[derive(Default)]
    pub struct Period {
        /// Four weeks up to `to`, if absent.
        pub from: Option<String>,
        /// Today, if absent.
        pub to: Option<String>,
    }

    /// The counts of a period's visits, by day, hour, method and duration.
    pub struct Overview {
        pub from: String,
        pub to: String,
        pub total: EndingCounts,
        /// Every day of the period.
        pub days: Vec<DayCount>,
        /// 24 counts, from the hour after midnight.
        pub hours: Vec<u32>,
        pub methods: Vec<MethodCount>,
        /// The durations of the visits that were completed or refused.
        pub durations: Vec<DurationCount>,
        /// Rounded up to 15 seconds. Null when there is no such visit, or it is 10 minutes or more.
        pub median_seconds: Option<u32>,
    }

    /// How many visits ended in each way.
    #[derive(Copy, Default)]
    pub struct EndingCounts {
        pub completed: u32,
        pub refused: u32,
        pub abandoned: u32,
    }

    /// The visits that began on one day.
    pub struct DayCount {
        pub date: String,
        pub visits: EndingCounts,
    }

    /// How many visits used one method of checking identity.
    pub struct MethodCount {
        /// Null for visits that ended without an identity check.
        pub method: Option<Method>,
        pub visits: u32,
    }

    /// How many visits had a duration in one range of minutes.
    pub struct DurationCount {
        pub from_minutes: u32,
        pub under_minutes: Option<u32>,
        pub visits: u32,
    }

    /// The printable report on a period: its figures, its flagged events and the state of the log.
    pub struct PeriodReport {
        pub made_at: Moment,
        pub overview: Overview,
        /// What was flagged in the period, newest first, at most 500.
        pub reviews: Vec<ReviewItem>,
        pub has_more_reviews: bool,
        pub chain: ChainState,
    }
}

impl std::ops::AddAssign for EndingCounts {
    fn add_assign(&mut self, other: Self) {
        self.completed += other.completed;
        self.refused += other.refused;
        self.abandoned += other.abandoned;
    }
}
