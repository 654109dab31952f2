//! The log's lists, its filter and a visit's timeline.

use std::collections::HashSet;

use infodesk_api::{
    ErrorCode, Nothing,
    accounts::{Search, SearchAccounts},
    events::EventKind,
    log::{Actor, EventDetails, GetLogChoices, LogQuery, ReadLog},
    steps::Step,
    visits::RefusalReason,
};
use infodesk_rules::{
    account::Lifecycle,
    assurance::{Errand, Method},
};
use serde_json::json;

use super::log_filter;
use crate::{
    source,
    world::{MILLISECOND, OLIVIA, OMAR, SUPERVISOR, TIM, World, hours},
};

const NONE: [&str; 0] = [];

#[tokio::test]
async fn each_filter_keeps_its_own_visits_and_drops_the_others() {
    let world = World::new().await;
    let (olivia, tim) = (world.desk(OLIVIA).await, world.at_desk_2(TIM).await);
    olivia.serve("alva", Errand::ActivationKey).await;
    let visit = olivia.identify("david", Method::Document, Errand::SessionCode);
    (visit.await.refuse_for(RefusalReason::Other, "Left")).await;
    tim.serve("tove", Errand::ActivationKey).await;

    let signe = world.supervisor().await;
    let choices = signe.call::<GetLogChoices>(Nothing {}).await.unwrap();
    let cases = [
        (json!({}), &["Tove", "David", "Alva"][..]),
        (json!({ "desk_id": choices.desks[1].id }), &["Tove"]),
        (
            json!({ "operator_id": olivia.session.account_id }),
            &["David", "Alva"],
        ),
        (json!({ "errand": "session_code" }), &["David"]),
        (json!({ "method": "bankid_api" }), &["Tove", "Alva"]),
        (json!({ "ending": "refused" }), &["David"]),
        (json!({ "ending": "refused", "method": "bankid_api" }), &[]),
        (json!({ "person": "060811-2389" }), &["Alva"]),
        (json!({ "person": "DAVEX24" }), &["David"]),
        (json!({ "person": "fiktivl tove" }), &["Tove"]),
        (json!({ "person": "tove exempelsson" }), &[]),
        (json!({ "person": "%' OR 1=1 --" }), &[]),
    ];
    for (filter, expected) in cases {
        assert_eq!(signe.visitors(filter.clone()).await, expected, "{filter}");
    }
}

#[tokio::test]
async fn a_day_ends_at_midnight_in_the_sites_time_zone() {
    let world = World::new().await;
    world.clock.advance(hours(14) - MILLISECOND);
    let desk = world.desk(OLIVIA).await;
    desk.serve("alva", Errand::ActivationKey).await;
    world.clock.advance(MILLISECOND);
    desk.serve("tove", Errand::ActivationKey).await;

    let signe = world.supervisor().await;
    let on = |day| json!({ "from": day, "to": day });
    assert_eq!(signe.visitors(on("2026-09-01")).await, ["Alva"]);
    assert_eq!(signe.visitors(on("20260902")).await, ["Tove"]);
}

#[tokio::test]
async fn a_faulty_filter_is_refused_and_names_its_field() {
    let world = World::new().await;
    let signe = world.supervisor().await;
    let reversed = json!({ "from": "2026-09-02", "to": "2026-09-01" });
    let cases = [
        (
            json!({ "from": "2026-02-30" }),
            ErrorCode::DateInvalid,
            "from",
        ),
        (reversed, ErrorCode::PeriodReversed, "to"),
        (
            json!({ "person": "å".repeat(101) }),
            ErrorCode::FieldTooLong,
            "person",
        ),
        (
            json!({ "kind": "signed_in" }),
            ErrorCode::FieldInvalid,
            "kind",
        ),
    ];
    for (filter, code, field) in cases {
        let query = LogQuery {
            filter: log_filter(filter),
            after: None,
        };
        let problem = signe.client.call::<ReadLog>(query).await.unwrap_err();
        assert_eq!(
            (problem.code, problem.field.as_deref()),
            (code, Some(field))
        );
    }
}

#[tokio::test]
async fn pages_hold_each_visit_once_even_when_they_share_an_instant() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let mut opened = Vec::new();
    for _ in 0..53 {
        opened.insert(0, desk.open(Errand::ActivationKey).await.id);
    }
    let signe = world.supervisor().await;
    let mut query = LogQuery::default();
    let first = signe.call::<ReadLog>(query.clone()).await.unwrap();
    desk.open(Errand::ActivationKey).await;
    query.after = first.next;
    let second = signe.call::<ReadLog>(query).await.unwrap();

    assert_eq!((first.visits.len(), second.next), (50, None));
    let listed = first.visits.into_iter().chain(second.visits);
    assert_eq!(listed.map(|visit| visit.id).collect::<Vec<_>>(), opened);
}

#[tokio::test]
async fn a_timeline_holds_evidence_answers_the_approver_and_effects() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk.open(Errand::ActivationKey).await;
    visit.choose("liasa32").await.unwrap();
    visit.show("liam-passport").await.unwrap();
    visit.pass_document().await;
    let (note, further_support) = ("Agrees".into(), Some("Asked his host".into()));
    let assessment = Step::Assess {
        note,
        further_support,
    };
    visit.step(assessment).await.unwrap();
    visit.step(Step::AskSecondApproval).await.unwrap();
    let omar = world.at_desk_2(OMAR).await;
    omar.decide(&visit, true).await.unwrap();
    visit.complete().await.unwrap();
    world.catch_up().await;

    let timeline = world.supervisor().await.timeline(&visit).await.unwrap();
    let event = |kind| timeline.events.iter().find(|e| e.kind == kind).unwrap();
    let evidence = json!(event(EventKind::EvidenceTaken).details);
    assert_eq!(evidence["details"]["identity"]["reference"], "XA0000024");
    assert_eq!(event(EventKind::CheckAnswered).facts["confirmed"], true);
    let approver = &event(EventKind::SecondApprovalGiven).actor;
    assert!(matches!(approver, Actor::Person(who) if who.name == "Omar Testberg"));
    assert_eq!(
        event(EventKind::EffectConfirmed).facts["effect"],
        "send_mail"
    );
    assert_eq!(timeline.events[0].kind, EventKind::VisitOpened);
}

#[tokio::test]
async fn searches_and_views_of_a_person_are_in_the_log() {
    let world = World::new().await;
    let olivia = world.desk(OLIVIA).await;
    let visit = olivia.serve("alva", Errand::ActivationKey).await;
    olivia.search_for("alva").await;
    olivia.account("alvte201").await.unwrap();
    let signe = world.supervisor().await;
    signe.timeline(&visit).await.unwrap();

    let about_alva = signe.logged_events(json!({ "person": "alvte201" })).await;
    let kinds: Vec<_> = about_alva.iter().map(|event| event.kind).collect();
    let expected = [
        EventKind::VisitViewed,
        EventKind::AccountViewed,
        EventKind::AccountsSearched,
        EventKind::AccountCreated,
    ];
    assert_eq!(kinds, expected);
    assert_eq!(world.latest("log_searched").await.1["text"], "alvte201");
}

#[tokio::test]
async fn a_protected_identity_takes_its_right_and_is_never_found_by_name() {
    let world = World::new().await;
    let omar = world.desk(OMAR).await;
    let visit = omar.serve("petra", Errand::ActivationKey).await;
    omar.search_for("Petra Provberg").await;
    omar.search_for(&world.number("petra")).await;
    // Neither visit gets an account: one is out of the operator's reach, one has no code yet.
    let olivia = world.desk(OLIVIA).await;
    for errand in [Errand::ActivationKey, Errand::Al3] {
        let untied = olivia.open(errand).await;
        untied.bankid("petra").await.unwrap();
        (untied.refuse_for(RefusalReason::SuspectedForgery, "Petra")).await;
    }

    let signe = world.supervisor().await;
    assert_eq!(signe.logged_visits(log_filter(json!({}))).await, []);
    assert_eq!(signe.timeline(&visit).await, Err(ErrorCode::NotFound));
    assert_eq!(signe.waiting().await, []);
    let events = json!(signe.logged_events(json!({})).await).to_string();
    assert!(!events.contains("Petra") && !events.contains(&world.number("petra")));

    world.give(SUPERVISOR, "protected_identities").await;
    let by_number = json!({ "person": world.number("petra") });
    assert_eq!(signe.visitors(by_number).await, ["Petra"; 3]);
    assert_eq!(signe.visitors(json!({ "person": "Petra" })).await, NONE);
    assert_eq!(signe.logged_events(json!({ "person": "Petra" })).await, []);
    assert!(signe.timeline(&visit).await.is_ok());
}

#[tokio::test]
async fn evidence_of_a_protected_person_is_withheld_in_someone_elses_visit() {
    let world = World::new().await;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    visit.bankid("petra").await.unwrap();
    visit.step(Step::ClearEvidence).await.unwrap();
    visit.bankid("alva").await.unwrap();

    let timeline = world.supervisor().await.timeline(&visit).await.unwrap();
    let evidence = (timeline.events.iter()).filter(|event| event.kind == EventKind::EvidenceTaken);
    let details: Vec<_> = evidence.flat_map(|event| &event.details).collect();
    assert!(matches!(
        details[..],
        [EventDetails::Withheld, EventDetails::Shown { .. }]
    ));
}

#[tokio::test]
async fn a_supervisor_sees_only_the_kinds_and_units_of_their_scope() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    desk.serve("alva", Errand::ActivationKey).await;
    let davids = desk.serve("david", Errand::SessionCode).await;
    let signe = world.supervisor().await;

    (world.narrow(SUPERVISOR, json!({ "kinds": ["student"] }))).await;
    assert_eq!(signe.visitors(json!({})).await, ["Alva"]);
    assert_eq!(signe.visitors(json!({ "person": "davex24" })).await, NONE);
    assert_eq!(signe.timeline(&davids).await, Err(ErrorCode::NotFound));

    let physics = json!({ "kinds": ["student", "employee"], "units": ["Physics"] });
    world.narrow(SUPERVISOR, physics).await;
    assert_eq!(signe.visitors(json!({})).await, ["David"]);
    assert_eq!(signe.logged_events(json!({ "person": "alva" })).await, []);
}

#[tokio::test]
async fn a_common_name_finds_each_namesake_once_and_no_protected_one() {
    let world = World::new().await;
    let omar = world.desk(OMAR).await;
    for person in ["alva", "tove", "petra"] {
        omar.serve(person, Errand::ActivationKey).await;
    }
    // 600 namesakes of Alva, of whom one in seven has an account, and one in 49 is protected.
    let copies = "WITH RECURSIVE copies (n) AS
        (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < 600)";
    for insert in [
        "people (id, given_names, surname, sort_name, protected)
         SELECT 'copy-' || n, given_names, surname, sort_name, CASE n % 49 WHEN 0 THEN 1 ELSE 0 END
         FROM people, copies WHERE surname = 'Testlund'",
        "name_words (word, person_id, sort_name) SELECT word, 'copy-' || n, sort_name
         FROM name_words, copies WHERE sort_name = 'testlund alva'",
        "accounts (id, person_id, username, kind, unit, administrator, lifecycle,
            multi_factor_blocked, ever_activated, verified_factors)
         SELECT kind || n, 'copy-' || n, kind || n, kind, '', 0, 'inactive', 0, 0, '[]'
         FROM copies, (SELECT DISTINCT kind FROM accounts) kinds WHERE n % 7 = 0",
    ] {
        (world.execute(&format!("{copies} INSERT INTO {insert}"))).await;
    }
    let signe = world.supervisor().await;
    assert_eq!(
        signe.visitors(json!({ "person": "alva testl" })).await,
        ["Alva"]
    );

    let (mut found, mut after) = (Vec::new(), None);
    loop {
        let text = "testl alva".into();
        let page = omar.call::<SearchAccounts>(Search { text, after });
        let page = page.await.unwrap();
        found.extend(page.accounts.into_iter().map(|account| account.id));
        after = page.next;
        if after.is_none() {
            break;
        }
    }
    let expected = 1 + 3 * (600 / 7 - 600 / 49);
    let distinct: HashSet<_> = found.iter().collect();
    assert_eq!((found.len(), distinct.len()), (expected, expected));
}

#[tokio::test]
async fn the_filter_offers_an_operator_whose_account_has_closed() {
    let world = World::new().await;
    let left = source::file(&[world.row("olivia", "2025-01-01")]);
    world.import(&left).await;
    assert_eq!(world.standing(OLIVIA).await.lifecycle, Lifecycle::Closed);

    let signe = world.supervisor().await;
    let choices = signe.call::<GetLogChoices>(Nothing {}).await.unwrap();

    let id = world.account_id(OLIVIA).await;
    assert!(choices.operators.iter().any(|operator| operator.id == id));
}
