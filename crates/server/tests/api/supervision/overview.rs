//! The overview's figures, and the report.

use infodesk_api::{
    ErrorCode, Nothing,
    overview::{GetOverview, MakeReport, Overview, Period},
    visits::{AbandonVisit, RefusalReason},
};
use infodesk_rules::assurance::{Errand, Method};
use jiff::SignedDuration;
use serde_json::json;

use crate::{
    desk::{Answer, Desk},
    world::{OLIVIA, OMAR, SUPERVISOR, World, hours, minutes},
};

async fn overview(desk: &Desk<'_>, from: &str, to: &str) -> Answer<Overview> {
    let (from, to) = (Some(from.into()), Some(to.into()));
    desk.call::<GetOverview>(Period { from, to }).await
}

#[tokio::test]
async fn visits_are_counted_once_by_local_day_and_hour_method_outcome_and_time() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let quick = (desk.identify("alva", Method::BankidApi, Errand::ActivationKey)).await;
    world.clock.advance(SignedDuration::from_secs(40));
    quick.complete().await.unwrap();
    world.catch_up().await;
    let slow = (desk.identify("david", Method::Document, Errand::SessionCode)).await;
    world.clock.advance(minutes(3));
    slow.refuse_for(RefusalReason::FaceDoesNotMatch, "").await;
    // Half past midnight in Stockholm, and still the first in UTC.
    world.clock.advance(hours(14) + minutes(30));
    let desk = world.desk(OLIVIA).await;
    let left = desk.open(Errand::ActivationKey).await;
    let abandoned = desk.call_on::<AbandonVisit>(&left.id, Nothing {});
    abandoned.await.unwrap();

    let signe = world.supervisor().await;
    let figures = overview(&signe, "2026-08-31", "2026-09-02").await.unwrap();
    let days = (figures.days.iter().map(|day| day.visits))
        .map(|visits| [visits.completed, visits.refused, visits.abandoned]);
    assert_eq!(days.collect::<Vec<_>>(), [[0, 0, 0], [1, 1, 0], [0, 0, 1]]);
    assert_eq!((figures.hours[10], figures.hours[0]), (2, 1));
    let methods: Vec<_> = figures.methods.iter().map(|count| count.visits).collect();
    assert_eq!(methods, [1, 0, 1, 0, 0, 0, 1]);
    let durations: Vec<_> = figures.durations.iter().map(|bar| bar.visits).collect();
    assert_eq!(durations, [1, 0, 0, 1, 0, 0]);
    assert_eq!(figures.median_seconds, Some(45));
    assert_eq!(
        overview(&signe, "2026-08-31", "2026-09-02").await,
        Ok(figures)
    );
}

#[tokio::test]
async fn the_overview_counts_only_what_the_supervisor_reaches() {
    let world = World::new().await;
    let omar = world.desk(OMAR).await;
    for person in ["alva", "tove", "david", "petra"] {
        omar.serve(person, Errand::ActivationKey).await;
    }
    let signe = world.supervisor().await;
    let completed = async || {
        let figures = signe.call::<GetOverview>(Period::default()).await;
        figures.unwrap().total.completed
    };
    assert_eq!(completed().await, 3);
    world.give(SUPERVISOR, "protected_identities").await;
    assert_eq!(completed().await, 4);
    (world.narrow(SUPERVISOR, json!({ "kinds": ["student"] }))).await;
    assert_eq!(completed().await, 3);
    let physics = json!({ "kinds": ["student", "employee"], "units": ["Physics"] });
    world.narrow(SUPERVISOR, physics).await;
    assert_eq!(completed().await, 1);
}

#[tokio::test]
async fn a_period_has_at_most_366_days() {
    let world = World::new().await;
    let signe = world.supervisor().await;
    let longest = overview(&signe, "2025-09-01", "2026-09-01").await.unwrap();
    assert_eq!((longest.days.len(), longest.median_seconds), (366, None));
    let longer = overview(&signe, "2025-08-31", "2026-09-01").await;
    assert_eq!(longer, Err(ErrorCode::PeriodTooLong));
}

#[tokio::test]
async fn the_report_lists_the_periods_flags_less_protected_identities_and_is_logged() {
    let world = World::new().await;
    world.give(SUPERVISOR, "protected_identities").await;
    let omar = world.desk(OMAR).await;
    for person in ["alva", "petra"] {
        let visit = omar.identify(person, Method::BankidApi, Errand::ActivationKey);
        (visit.await.refuse_for(RefusalReason::SuspectedForgery, "")).await;
    }
    let signe = world.supervisor().await;
    assert_eq!(signe.waiting().await.len(), 2);

    let report = signe.call::<MakeReport>(Period::default()).await.unwrap();
    assert_eq!(
        (report.reviews.len(), report.overview.total.refused),
        (1, 1)
    );
    assert!(!json!(report).to_string().contains("Petra"));
    assert_eq!(world.latest("report_made").await.0["to"], "2026-09-01");
    let (from, to) = (None, Some("2026-08-31".into()));
    let earlier = signe.call::<MakeReport>(Period { from, to }).await.unwrap();
    assert_eq!(earlier.reviews, []);
}
