//! A period's visits in figures, on the screen and in the printable report.

use std::collections::HashMap;

use infodesk_api::{
    ErrorCode,
    events::EventKind,
    overview::{
        DayCount, DurationCount, EndingCounts, MethodCount, Overview, Period, PeriodReport,
    },
};
use infodesk_rules::assurance::Method;
use jiff::{ToSpan, civil::Date};
use serde_json::json;

use super::{
    filter::{Days, cut},
    reading::log_look,
    review,
    sight::Sight,
    tally::{STEP_SECONDS, STEPS, Tally},
};
use crate::{
    app::App,
    failure::{Failure, Result},
    http::Call,
    log::{Event, keeper},
    store::Query,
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

pub async fn get(call: Call, period: Period) -> Result<Overview> {
    let sight = Sight::of(&call).await?;
    let (from, to) = ends(&call.app, &period)?;
    overview(&call.app, &sight, from, to).await
}

pub async fn report(call: Call, period: Period) -> Result<PeriodReport> {
    let (app, sight) = (&call.app, Sight::of(&call).await?.for_export());
    let (from, to) = ends(app, &period)?;
    let mut flagged = Query::default();
    flagged.require("e.seq IN (SELECT event_seq FROM flags)");
    let days = Days {
        from: Some(from),
        to: Some(to),
    };
    days.limit(app, &mut flagged, "e.at")?;
    let mut reviews = review::items(&mut app.read(), &sight, flagged, MAX_REVIEWS + 1).await?;
    let made = Event::new(EventKind::ReportMade).facts(json!({ "from": from, "to": to }));
    log_look(&call, made).await?;
    Ok(PeriodReport {
        made_at: app.now(),
        overview: overview(app, &sight, from, to).await?,
        has_more_reviews: cut(&mut reviews, MAX_REVIEWS).is_some(),
        reviews,
        chain: keeper::state(app).await?,
    })
}

fn ends(app: &App, period: &Period) -> Result<(Date, Date)> {
    let days = Days::parse(app, period.from.as_deref(), period.to.as_deref())?;
    let to = days.to.unwrap_or_else(|| app.today());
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

async fn overview(app: &App, sight: &Sight, from: Date, to: Date) -> Result<Overview> {
    let mut query = Query::default();
    query.compare("t.per_unit =", Some(!sight.sees_every_unit()));
    query.compare("t.day >=", Some(from.to_string()));
    query.compare("t.day <=", Some(to.to_string()));
    let reaches = sight.reaches(&mut query, "t", "t");
    query.require(format!("t.kind = '' OR ({reaches})"));
    let rows = query.select("SELECT t.day, t.tally FROM tallies t", "");

    let mut total = Tally::default();
    let mut by_day: HashMap<String, EndingCounts> = HashMap::new();
    for row in rows.all(&mut app.read()).await? {
        let tally: Tally = row.json("tally")?;
        *by_day.entry(row.get("day")?).or_default() += tally.endings;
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
