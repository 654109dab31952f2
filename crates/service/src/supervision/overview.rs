//! A period's visits in figures, on the screen and in the printable report.

use std::collections::HashMap;

use infodesk_api::{
    ErrorCode,
    events::EventKind,
    overview::{
        DayCount, DurationCount, EndingCounts, MethodCount, Overview, Period, PeriodReport,
    },
};
use infodesk_rules::{assurance::Method, supervision::SupervisorScope};
use infodesk_store::{
    self as store,
    events::Event,
    flags::FlagSelection,
    tallies::{STEP_SECONDS, STEPS, Tally},
};
use jiff::{ToSpan, civil::Date};
use serde_json::json;

use super::{
    counting,
    filter::{Days, cut},
    review,
};
use crate::{
    audit_log::{chain_check, state::AuditLogState},
    context::Context,
    failure::{Failure, Result},
    staff::Staff,
};

const MAX_DAYS: usize = 366;
const MAX_REVIEWS: usize = 500;
/// Where each bar of the time per visit begins.
const BAR_MINUTES: [u32; 6] = [0, 1, 2, 3, 5, 10];
const METHODS: [Method; 6] = [
    Method::BankidApi,
    Method::BankidApp,
    Method::Document,
    Method::Video,
    Method::Letter,
    Method::External,
];

/// A period's visits in figures. Without dates it is the last four weeks.
pub async fn get(context: &Context, staff: &Staff, period: Period) -> Result<Overview> {
    let scope = counting::current_scope(context, staff).await?;
    let (from, to) = first_and_last_day(context, &period)?;
    overview(context, &scope, from, to).await
}

/// The figures together with the period's flagged events and the chain's state. It is logged.
pub async fn report(
    context: &Context,
    staff: &Staff,
    log: &AuditLogState,
    period: Period,
) -> Result<PeriodReport> {
    let scope = counting::current_scope(context, staff).await?.for_export();
    let (from, to) = first_and_last_day(context, &period)?;

    let days = Days {
        from: Some(from),
        to: Some(to),
    };
    let flagged = FlagSelection::Period(days.to_time_span(context)?);
    let mut reviews = review::items(&mut context.read(), &scope, flagged, MAX_REVIEWS + 1).await?;
    let made = Event::new(EventKind::ReportMade).facts(json!({ "from": from, "to": to }));
    staff.log_look(context, made).await?;
    Ok(PeriodReport {
        made_at: context.now(),
        overview: overview(context, &scope, from, to).await?,
        has_more_reviews: cut(&mut reviews, MAX_REVIEWS).is_some(),
        reviews,
        chain: chain_check::state(context, log).await?,
    })
}

fn first_and_last_day(context: &Context, period: &Period) -> Result<(Date, Date)> {
    let days = Days::parse(context, period.from.as_deref(), period.to.as_deref())?;
    let to = days.to.unwrap_or_else(|| context.today());
    let from = days.from.unwrap_or(to.saturating_sub(27.days()));
    if from > to {
        return Err(Failure::in_field(ErrorCode::PeriodReversed, "from"));
    }
    if each_day(from, to).nth(MAX_DAYS).is_some() {
        return Err(Failure::in_field(ErrorCode::PeriodTooLong, "from").with_limit(MAX_DAYS));
    }
    Ok((from, to))
}

fn each_day(from: Date, to: Date) -> impl Iterator<Item = Date> {
    from.series(1.day()).take_while(move |&day| day <= to)
}

async fn overview(
    context: &Context,
    scope: &SupervisorScope,
    from: Date,
    to: Date,
) -> Result<Overview> {
    let mut total = Tally::default();
    let mut by_day: HashMap<String, EndingCounts> = HashMap::new();
    for (day, tally) in store::tallies::between(&mut context.read(), scope, from, to).await? {
        *by_day.entry(day).or_default() += tally.endings;
        total.add(&tally);
    }
    let day = |date: String| DayCount {
        visits: by_day.get(&date).copied().unwrap_or_default(),
        date,
    };
    Ok(Overview {
        from: from.to_string(),
        to: to.to_string(),
        total: total.endings,
        days: each_day(from, to)
            .map(|date| day(date.to_string()))
            .collect(),
        hours: total.hours.into(),
        methods: methods(&total),
        durations: bars(&total.durations),
        median_seconds: median(&total.durations),
    })
}

fn methods(tally: &Tally) -> Vec<MethodCount> {
    let counted = METHODS.map(|method| MethodCount {
        method: Some(method),
        visits: tally.methods.get(&method).copied().unwrap_or(0),
    });
    let without = MethodCount {
        method: None,
        visits: tally.hours.iter().sum::<u32>() - tally.methods.values().sum::<u32>(),
    };
    counted.into_iter().chain([without]).collect()
}

fn bars(durations: &[u32]) -> Vec<DurationCount> {
    let bar = |(index, &from_minutes): (usize, &u32)| {
        let under_minutes = BAR_MINUTES.get(index + 1).copied();
        let minutes = from_minutes..under_minutes.unwrap_or(u32::MAX);
        let steps = (0_u32..).zip(durations);
        let inside = steps.filter(|(step, _)| minutes.contains(&(step * STEP_SECONDS / 60)));
        DurationCount {
            from_minutes,
            under_minutes,
            visits: inside.map(|(_, visits)| visits).sum(),
        }
    };
    BAR_MINUTES.iter().enumerate().map(bar).collect()
}

fn median(durations: &[u32]) -> Option<u32> {
    let half = durations.iter().sum::<u32>().div_ceil(2);
    let mut passed = 0;
    let (steps, _) = (1_u32..).zip(durations).take(STEPS).find(|&(_, visits)| {
        passed += visits;
        passed >= half.max(1)
    })?;
    Some(steps * STEP_SECONDS)
}
