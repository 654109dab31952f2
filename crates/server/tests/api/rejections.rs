//! A rejection belongs to the document (E14).

use infodesk_api::{
    ErrorCode,
    steps::Step,
    visits::{ApprovalReason, Ending, Need, Refusal, RefusalReason, RefuseVisit},
};
use infodesk_rules::assurance::{Errand, Method};

use crate::{
    desk::AtDesk,
    scanner::{deliver, verdict_on},
    world::*,
};

async fn reject(world: &World) {
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    visit.scan("noah-forged").await.unwrap();
}

/// At another desk, where the operator takes the passport to be genuine.
async fn show_again(world: &World, method: Method) -> AtDesk<'_> {
    let desk = world.sign_in(OMAR, "Desk 2", true).await.unwrap();
    desk.identify("noah", method, Errand::ActivationKey).await
}

#[tokio::test]
async fn a_rejection_ends_the_visit_whatever_was_typed() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let fields = desk.document("noah-forged").await.fields;
    let (mut later, mut renumbered) = (fields.clone(), fields);
    later.expiry_date = "2035-01-01".into();
    renumbered.document_number = "XA0000099".into();
    for step in [
        Step::TypedDocument { document: later },
        Step::TypedDocument {
            document: renumbered,
        },
        Step::TypedDocument {
            document: desk.document("alva-licence").await.fields,
        },
        Step::BankidApp {
            number: world.number("noah"),
        },
    ] {
        let visit = desk.open(Errand::ActivationKey).await;
        visit.step(step.clone()).await.unwrap();
        let outcome = visit.scan("noah-forged").await.unwrap().outcome;
        assert_eq!(outcome.unwrap().ending, Ending::Refused, "{step:?}");
    }
    let alva = desk.open(Errand::ActivationKey).await;
    assert_eq!(
        alva.show("alva-licence").await.unwrap().approval_reasons,
        []
    );
}

#[tokio::test]
async fn a_rejected_document_takes_a_second_approver_at_any_desk_and_the_visit_is_flagged() {
    let world = World::new().await;
    reject(&world).await;
    for method in [Method::Video, Method::Document] {
        let visit = show_again(&world, method).await;
        let reasons = visit.get().await.approval_reasons;
        assert_eq!(reasons, [ApprovalReason::RejectedDocument]);
        assert_eq!(visit.refusal().await, ErrorCode::SecondApprovalRequired);
        visit.get_approved().await;
        visit.complete().await.unwrap();
    }
    assert!(world.is_flagged("rejected_document").await);
}

#[tokio::test]
async fn the_scanners_own_approval_takes_the_second_approvers_place() {
    let world = World::new().await;
    reject(&world).await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk.open(Errand::ActivationKey).await;
    deliver(&world, &verdict_on(&desk, "noah-forged").await)
        .await
        .unwrap();
    visit.tick_all().await;
    visit.complete().await.unwrap();
    assert!(world.is_flagged("rejected_document").await);
}

#[tokio::test]
async fn a_rejection_is_remembered_for_90_days_and_not_an_instant_more() {
    let world = World::new().await;
    reject(&world).await;
    world.clock.advance(hours(90 * 24) - MILLISECOND);
    let visit = show_again(&world, Method::Document).await;
    assert_eq!(visit.get().await.missing, [Need::SecondApproval]);
    world.clock.advance(MILLISECOND);
    visit.complete().await.unwrap();
    assert!(!world.is_flagged("rejected_document").await);
}

#[tokio::test]
async fn every_way_of_rejecting_a_document_is_remembered() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let rejection = async |document| {
        let mut verdict = verdict_on(&desk, document).await;
        verdict["verdict"] = "rejected".into();
        verdict
    };
    let shown = async |document| {
        let visit = desk.open(Errand::ActivationKey).await;
        visit.show(document).await.unwrap();
        visit
    };

    let without_a_visit = deliver(&world, &rejection("alva-passport").await).await;
    assert_eq!(without_a_visit, Err(ErrorCode::NoOpenVisit));
    let on_the_display = Step::RecordVerdict { genuine: false };
    shown("david-passport")
        .await
        .step(on_the_display)
        .await
        .unwrap();
    let by_hand = Refusal {
        reason: RefusalReason::SuspectedForgery,
        note: None,
    };
    let visit = shown("elin-passport").await;
    desk.call_on::<RefuseVisit>(&visit.id, by_hand)
        .await
        .unwrap();
    let mut unreadable = rejection("farid-passport").await;
    unreadable["document"] = serde_json::json!({});
    shown("farid-passport").await;
    deliver(&world, &unreadable).await.unwrap();

    for (document, is_remembered) in [
        ("alva-passport", true),
        ("david-passport", true),
        ("elin-passport", true),
        ("farid-passport", true),
        ("david-licence", false),
    ] {
        let missing = shown(document).await.get().await.missing;
        assert_eq!(
            missing.contains(&Need::SecondApproval),
            is_remembered,
            "{document}"
        );
    }
}

#[tokio::test]
async fn a_rejection_follows_the_number_unless_both_state_and_holder_differ() {
    let world = World::new().await;
    reject(&world).await;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    for (document, is_doubted) in [("noah-forged", true), ("katja-passport", false)] {
        let typed = visit.type_in(document, |it| {
            (it.issuer, it.document_number) = ("DEU".into(), "xa-000 0027".into());
        });
        let missing = typed.await.unwrap().missing;
        assert_eq!(
            missing.contains(&Need::SecondApproval),
            is_doubted,
            "{document}"
        );
    }
}

#[tokio::test]
async fn a_rejection_voids_an_earlier_check_of_the_document() {
    let world = World::new().await;
    let earlier = show_again(&world, Method::Document).await;
    earlier.complete().await.unwrap();
    reject(&world).await;
    let further = earlier.go_on_to(Errand::SessionCode).await;
    assert_eq!(further.err(), Some(ErrorCode::EvidenceVoid));
}
