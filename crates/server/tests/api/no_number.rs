use infodesk_api::{
    ErrorCode, Nothing,
    approvals::ListApprovals,
    steps::Step,
    visits::{Ending, Need, NewVisit, Visit},
};
use infodesk_rules::{
    assurance::{Errand, Level, Method},
    name::Likeness,
};

use crate::{
    desk::{Answer, AtDesk, Desk},
    world::*,
};

async fn with_passport<'a>(desk: &Desk<'a>, person: &str, errand: Errand) -> AtDesk<'a> {
    let visit = desk.identify(person, Method::Document, errand).await;
    visit.choose(desk.world.username(person)).await.unwrap();
    visit
}

async fn assess(visit: &AtDesk<'_>, support: Option<&str>) -> Answer<Visit> {
    let further_support = support.map(str::to_owned);
    visit
        .step(Step::Assess {
            note: "Agrees with the record".into(),
            further_support,
        })
        .await
}

async fn awaiting_approval<'a>(desk: &Desk<'a>) -> AtDesk<'a> {
    let visit = with_passport(desk, "liam", Errand::ActivationKey).await;
    assess(&visit, Some("His host confirmed by phone"))
        .await
        .unwrap();
    visit.step(Step::AskSecondApproval).await.unwrap();
    visit
}

#[tokio::test]
async fn two_absent_numbers_are_no_match_so_a_human_assesses_and_the_facts_are_saved() {
    let world = World::new().await;
    let visit = with_passport(&world.desk(OLIVIA).await, "katja", Errand::ActivationKey).await;
    let comparison = visit.get().await.comparison.unwrap();
    assert_eq!(
        comparison.evidence.name.unwrap().surname,
        "MUELLER BEISPIEL"
    );
    let likenesses = [
        comparison.name,
        comparison.birth_date,
        comparison.nationality,
    ];
    assert_eq!(likenesses, [Some(Likeness::Same); 3]);
    assert_eq!(visit.refusal().await, ErrorCode::AssessmentRequired);

    assess(&visit, None).await.unwrap();
    let key = visit.code().await;
    let saved = world
        .texts("SELECT saved_identity FROM people WHERE given_names = 'Katja'")
        .await;
    for fact in ["XA00000", "DEU", "2003-05-14", "KATJA"] {
        assert!(saved[0].contains(fact));
    }
    assert!(world.is_flagged("risk_assessment").await);
    assert_eq!(world.enter_key(&key, "2003-05-15").await.status, 422);
    world.activate("katja", &key).await.says("is activated");
    assert_eq!(world.level("katmu211").await, Some(Level::Al2));
}

#[tokio::test]
async fn another_birth_date_or_a_wholly_different_name_fails_the_assessment() {
    let world = World::new().await;
    let visit = with_passport(&world.desk(OLIVIA).await, "liam", Errand::CampusCard).await;
    visit.show("liam-namesake").await.unwrap();
    assert_eq!(
        assess(&visit, Some("Manager")).await,
        Err(ErrorCode::BirthDateMismatch)
    );
    assert_eq!(visit.refusal().await, ErrorCode::BirthDateMismatch);

    let renamed = visit.type_in("liam-passport", |fields| {
        (fields.given_names, fields.surname) = ("PETER".into(), "OTHERSON".into());
    });
    assert_eq!(
        renamed.await.unwrap().obstacle,
        Some(ErrorCode::NameMismatch)
    );
    let moved = visit
        .type_in("liam-passport", |fields| {
            (fields.document_number, fields.issuer) = ("P1".into(), "IRL".into());
            fields.nationality = "IRL".into();
        })
        .await;
    assert_eq!(
        moved.unwrap().comparison.unwrap().nationality,
        Some(Likeness::Different)
    );
    assert!(assess(&visit, None).await.is_ok());
}

#[tokio::test]
async fn an_account_with_a_personnummer_needs_further_support_and_an_interim_one_does_not() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    for (number, missing) in [
        (world.number("ines"), vec![Need::FurtherSupport]),
        ("20000101T220".into(), vec![]),
    ] {
        world
            .execute(&format!(
                "UPDATE people SET number = '{number}' WHERE given_names = 'Katja'"
            ))
            .await;
        let visit = with_passport(&desk, "katja", Errand::ActivationKey).await;
        assert_eq!(assess(&visit, None).await.unwrap().missing, missing);
        assess(&visit, Some("Her courses agree with Ladok"))
            .await
            .unwrap();
        assert!(visit.complete().await.is_ok());
    }
}

#[tokio::test]
async fn a_reset_without_a_saved_document_takes_further_support_and_a_second_approval() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = with_passport(&desk, "liam", Errand::ActivationKey).await;
    assess(&visit, None).await.unwrap();
    assert_eq!(
        visit.step(Step::AskSecondApproval).await,
        Err(ErrorCode::FurtherSupportRequired)
    );
    assess(&visit, Some("His host confirmed by phone"))
        .await
        .unwrap();
    visit.step(Step::AskSecondApproval).await.unwrap();
    assert_eq!(visit.refusal().await, ErrorCode::SecondApprovalRequired);

    desk.key_for("alva").await;
    assert_eq!(desk.decide(&visit, true).await, Err(ErrorCode::OwnWork));
    let temp = world.sign_in(TIM, "Desk 2", true).await.unwrap();
    assert_eq!(
        temp.call::<ListApprovals>(Nothing {})
            .await
            .unwrap()
            .approvals,
        []
    );
    assert_eq!(temp.decide(&visit, true).await, Err(ErrorCode::OutOfScope));
    world
        .desk(SUPERVISOR)
        .await
        .decide(&visit, true)
        .await
        .unwrap();
    assert!(visit.complete().await.is_ok());
}

#[tokio::test]
async fn a_later_reset_passes_on_the_saved_document_but_not_on_a_renewed_one() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let first = with_passport(&desk, "katja", Errand::ActivationKey).await;
    assess(&first, None).await.unwrap();
    world
        .activate("katja", &first.code().await)
        .await
        .says("is activated");

    let reset = with_passport(&desk, "katja", Errand::ActivationKey).await;
    assert_eq!(assess(&reset, None).await.unwrap().missing, []);
    reset
        .type_in("katja-passport", |fields| {
            (fields.document_number, fields.expiry_date) = ("C9".into(), "2036-01-01".into());
        })
        .await
        .unwrap();
    reset.pass_document().await;
    let missing = assess(&reset, None).await.unwrap().missing;
    assert_eq!(missing, [Need::FurtherSupport, Need::SecondApproval]);
}

#[tokio::test]
async fn a_campus_card_saves_no_document_that_would_ease_a_reset() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let card = with_passport(&desk, "liam", Errand::CampusCard).await;
    assess(&card, None).await.unwrap();
    card.step(Step::CardNumber { number: "1".into() })
        .await
        .unwrap();
    card.complete().await.unwrap();
    let after = NewVisit {
        after_visit_id: Some(card.id.clone()),
        ..NewVisit::default()
    };
    let reset = desk.open_with(after).await.unwrap();
    assert!(reset.get().await.missing.contains(&Need::SecondApproval));

    let namesake = "given_names = 'Liam', surname = 'Sampleton', birth_date = '1987-11-02'";
    world
        .execute(&format!(
            "UPDATE people SET {namesake} WHERE given_names = 'Katja'"
        ))
        .await;
    let other = reset.choose("katmu211").await.unwrap();
    assert_eq!(other.obstacle, Some(ErrorCode::EvidenceOtherPerson));
}

#[tokio::test]
async fn an_approval_is_void_once_the_visit_changes_and_a_declined_visit_ends() {
    let world = World::new().await;
    let (desk, approver) = (world.desk(OLIVIA).await, world.desk(OMAR).await);
    let visit = awaiting_approval(&desk).await;
    approver.decide(&visit, true).await.unwrap();
    assess(&visit, Some("Something else")).await.unwrap();
    assert_eq!(visit.refusal().await, ErrorCode::SecondApprovalRequired);

    let declined = awaiting_approval(&desk).await;
    approver.decide(&declined, false).await.unwrap();
    assert_eq!(
        declined.get().await.outcome.unwrap().ending,
        Ending::Refused
    );
}
