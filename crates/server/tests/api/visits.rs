use infodesk_api::{
    ErrorCode, Nothing,
    session::SignOut,
    steps::Step,
    visits::{
        CompleteVisit, Ending, GetCurrentVisit, GetVisit, Need, NewVisit, Refusal, RefusalReason,
        RefuseVisit, ReissueCode,
    },
};
use infodesk_rules::assurance::{Errand, Method};

use crate::{desk::AtDesk, world::*};

fn after(visit: &AtDesk, errand: Errand) -> NewVisit {
    NewVisit {
        errand: Some(errand),
        after_visit_id: Some(visit.id.clone()),
        booking_id: None,
    }
}

#[tokio::test]
async fn someone_with_two_accounts_gets_a_key_for_the_chosen_one_and_for_no_one_elses() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk
        .identify("bjorn", Method::BankidApi, Errand::ActivationKey)
        .await;
    let seen = visit.get().await;
    assert_eq!(
        (seen.candidates.len(), seen.missing),
        (2, vec![Need::Account])
    );
    assert_eq!(
        visit.choose("alvte201").await,
        Err(ErrorCode::NumberMismatch)
    );
    visit.choose("bjosj22").await.unwrap();
    assert_eq!(
        visit.complete().await.unwrap().slip.unwrap().username,
        "bjosj22"
    );
}

#[tokio::test]
async fn a_typed_number_finds_the_person_and_proves_nothing() {
    let world = World::new().await;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    let seen = visit
        .step(Step::LookUp {
            number: world.number("alva"),
        })
        .await
        .unwrap();
    assert_eq!(seen.account.unwrap().username, "alvte201");
    assert_eq!(visit.refusal().await, ErrorCode::EvidenceRequired);

    visit.bankid("tove").await.unwrap();
    visit.tick_all().await;
    assert_eq!(visit.refusal().await, ErrorCode::NumberMismatch);
    let assess = Step::Assess {
        note: "Looks right".into(),
        further_support: None,
    };
    assert_eq!(visit.step(assess).await, Err(ErrorCode::NumberMismatch));
}

#[tokio::test]
async fn an_earlier_number_that_the_source_attests_matches() {
    let world = World::new().await;
    let key = world
        .desk(OLIVIA)
        .await
        .hand_out("rana", Method::Document, Errand::ActivationKey)
        .await;
    let earlier = world.person("rana").earlier_number.clone().unwrap();
    world
        .enter_key(&key, earlier.as_str())
        .await
        .says("rante216");
}

#[tokio::test]
async fn evidence_serves_for_15_minutes_and_not_an_instant_more() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let in_time = desk
        .identify("alva", Method::BankidApi, Errand::ActivationKey)
        .await;
    world.clock.advance(minutes(15) - MILLISECOND);
    assert!(in_time.complete().await.is_ok());

    let late = desk
        .identify("alva", Method::BankidApi, Errand::ActivationKey)
        .await;
    world.clock.advance(minutes(15));
    assert_eq!(late.refusal().await, ErrorCode::EvidenceExpired);
    late.bankid("alva").await.unwrap();
    assert_eq!(late.refusal().await, ErrorCode::ChecksIncomplete);
}

#[tokio::test]
async fn evidence_serves_one_operator_at_one_desk() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk
        .identify("alva", Method::BankidApi, Errand::ActivationKey)
        .await;
    let others = [
        world.desk(OMAR).await,
        world.sign_in(OLIVIA, "Desk 2", true).await.unwrap(),
    ];
    for other in &others {
        let refused = Some(ErrorCode::VisitElsewhere);
        assert_eq!(
            other.call_on::<GetVisit>(&visit.id, Nothing {}).await.err(),
            refused
        );
        assert_eq!(
            other
                .call_on::<CompleteVisit>(&visit.id, Nothing {})
                .await
                .err(),
            refused
        );
        assert_eq!(
            other
                .call::<GetCurrentVisit>(Nothing {})
                .await
                .unwrap()
                .visit,
            None
        );
    }
    visit.complete().await.unwrap();
    for other in &others {
        let second = other.open_with(after(&visit, Errand::CampusCard)).await;
        assert_eq!(second.err(), Some(ErrorCode::VisitElsewhere));
    }
}

#[tokio::test]
async fn evidence_serves_a_second_errand_within_its_own_time() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let first = desk
        .identify("alva", Method::BankidApi, Errand::ActivationKey)
        .await;
    let early = desk.open_with(after(&first, Errand::CampusCard)).await;
    assert_eq!(early.err(), Some(ErrorCode::VisitNotCompleted));
    first.complete().await.unwrap();

    world.clock.advance(minutes(14));
    let second = desk
        .open_with(after(&first, Errand::CampusCard))
        .await
        .unwrap();
    assert_eq!(second.get().await.missing, [Need::CardNumber]);
    second
        .step(Step::CardNumber {
            number: "123".into(),
        })
        .await
        .unwrap();
    second.complete().await.unwrap();

    world.clock.advance(minutes(1));
    let third = desk.open_with(after(&second, Errand::ActivationKey)).await;
    assert_eq!(third.err(), Some(ErrorCode::EvidenceExpired));
}

#[tokio::test]
async fn after_a_jammed_printer_a_new_key_replaces_the_old_but_never_a_used_one() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk
        .identify("alva", Method::BankidApi, Errand::ActivationKey)
        .await;
    let reissue = || desk.call_on::<ReissueCode>(&visit.id, Nothing {});
    assert_eq!(reissue().await, Err(ErrorCode::VisitNotCompleted));
    let jammed = visit.code().await;
    assert_eq!(visit.refusal().await, ErrorCode::VisitEnded);

    let printed = reissue().await.unwrap().slip.unwrap().code.0;
    world
        .activate("alva", &jammed)
        .await
        .says("has been cancelled");
    world.activate("alva", &printed).await.says("is activated");
    assert_eq!(reissue().await, Err(ErrorCode::CodeUsed));
    world.clock.advance(minutes(15));
    assert_eq!(reissue().await, Err(ErrorCode::EvidenceExpired));
}

#[tokio::test]
async fn a_visit_can_be_refused_at_any_step_with_its_reason() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let refuse = async |visit: &AtDesk<'_>, reason| {
        desk.call_on::<RefuseVisit>(&visit.id, Refusal { reason, note: None })
            .await
    };
    let empty = desk.open(Errand::ActivationKey).await;
    assert_eq!(
        refuse(&empty, RefusalReason::Other).await,
        Err(ErrorCode::FieldRequired)
    );
    assert!(
        refuse(&empty, RefusalReason::NoAcceptedDocument)
            .await
            .is_ok()
    );

    let ready = desk
        .identify("alva", Method::BankidApi, Errand::ActivationKey)
        .await;
    let outcome = refuse(&ready, RefusalReason::FaceDoesNotMatch)
        .await
        .unwrap()
        .outcome
        .unwrap();
    assert_eq!(outcome.ending, Ending::Refused);
    assert_eq!(
        world.latest("visit_refused").await.0["reason"],
        "face_does_not_match"
    );
    assert_eq!(ready.refusal().await, ErrorCode::VisitEnded);
}

#[tokio::test]
async fn a_visit_is_abandoned_by_the_next_one_by_signing_out_and_by_time() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let ending = async |visit: &AtDesk<'_>| visit.get().await.outcome.map(|outcome| outcome.ending);
    let first = desk.open(Errand::ActivationKey).await;
    let second = desk.open(Errand::ActivationKey).await;
    assert_eq!(
        (ending(&first).await, ending(&second).await),
        (Some(Ending::Abandoned), None)
    );

    world.clock.advance(hours(1));
    world.catch_up().await;
    assert_eq!(ending(&second).await, Some(Ending::Abandoned));

    let third = desk.open(Errand::ActivationKey).await;
    let restarted = world.desk(OLIVIA).await;
    let current = restarted
        .call::<GetCurrentVisit>(Nothing {})
        .await
        .unwrap()
        .visit;
    assert_eq!(current.unwrap().id, third.id);
    restarted.call::<SignOut>(Nothing {}).await.unwrap();
    assert_eq!(ending(&third).await, Some(Ending::Abandoned));
}
