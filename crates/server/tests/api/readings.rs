//! What a device has read stands, and a number proves something only where it is borne (E4, E13).

use infodesk_api::{
    ErrorCode,
    steps::{DocumentFields, Step},
    visits::{FactSource, FactSources, Need, Visit},
};
use infodesk_rules::assurance::{Errand, Method};

use crate::{
    scanner::{deliver, verdict_on},
    source::{LOOKALIKE, TWIN},
    world::*,
};

fn sources(visit: Visit) -> FactSources {
    visit.evidence.unwrap().document.unwrap().sources
}

fn postpone_expiry(fields: &mut DocumentFields) {
    fields.expiry_date = "2035-01-01".into();
}

#[tokio::test]
async fn a_number_typed_beside_a_foreign_passport_finds_the_account_and_proves_nothing() {
    let world = World::new().await;
    let lookalike = world.add_student(LOOKALIKE, "Karin;Müller-Beispiel").await;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    visit.scan("katja-passport").await.unwrap();

    let as_david = visit.type_in("katja-passport", |it| it.number = world.number("david"));
    assert_eq!(as_david.await.unwrap().account.unwrap().username, "davex24");
    visit.tick_all().await;
    assert_eq!(visit.refusal().await, ErrorCode::BirthDateMismatch);
    visit
        .enter(&world.verification_code("davex24", 0).await, None)
        .await
        .unwrap();
    assert_eq!(visit.refusal().await, ErrorCode::BirthDateMismatch);

    let visit = visit.desk.open(Errand::ActivationKey).await;
    let typed = visit.type_in("katja-passport", |it| it.number = LOOKALIKE.into());
    assert_eq!(typed.await.unwrap().account.unwrap().username, lookalike);
    visit.pass_document().await;
    assert_eq!(visit.get().await.missing, [Need::Assessment]);
    visit.assess().await.unwrap();
    visit.complete().await.unwrap();
    assert!(world.is_flagged("risk_assessment").await);
}

#[tokio::test]
async fn a_number_typed_beside_a_foreign_passport_does_not_stand_in_for_the_birth_date() {
    let world = World::new().await;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    let typed = visit.type_in("katja-passport", |it| {
        (it.number, it.birth_date) = (world.number("david"), String::new());
    });
    assert_eq!(typed.await, Err(ErrorCode::FieldRequired));
}

#[tokio::test]
async fn no_retyping_gets_a_passport_past_its_number_to_a_twins_account() {
    let world = World::new().await;
    let twin = world.add_student(TWIN, "Albin;Testlund").await;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    visit.show("alva-passport").await.unwrap();

    for drops_the_check in [false, true] {
        if drops_the_check {
            visit.step(Step::ClearEvidence).await.unwrap();
        }
        let blank = visit.type_in("alva-passport", |it| it.number.clear());
        assert_eq!(
            sources(blank.await.unwrap()).number,
            Some(FactSource::Reader)
        );
        assert_eq!(visit.choose(&twin).await, Err(ErrorCode::NumberMismatch));
        for document in ["alva-passport", "alva-licence"] {
            let as_twin = visit.type_in(document, |it| it.number = TWIN.into());
            assert_eq!(as_twin.await, Err(ErrorCode::FactWasRead), "{document}");
        }
    }

    let elsewhere = world.sign_in(OMAR, "Desk 2", true).await.unwrap();
    let visit = elsewhere.open(Errand::ActivationKey).await;
    let blank = visit.type_in("alva-passport", |it| it.number.clear());
    assert_eq!(blank.await, Err(ErrorCode::FieldRequired));
    let as_twin = visit.type_in("alva-passport", |it| it.number = TWIN.into());
    assert_eq!(as_twin.await, Err(ErrorCode::FactWasRead));
    let as_foreign = visit.type_in("alva-passport", |it| {
        (it.issuer, it.number) = ("NOR".into(), String::new());
    });
    assert_eq!(as_foreign.await, Err(ErrorCode::FactWasRead));
}

#[tokio::test]
async fn an_expiry_that_was_read_stands_whether_it_is_typed_before_or_after() {
    let world = World::new().await;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    visit
        .type_in("cecilia-expired", postpone_expiry)
        .await
        .unwrap();

    let scanned = visit.scan("cecilia-expired").await.unwrap();

    assert_eq!(scanned.obstacle, Some(ErrorCode::DocumentExpired));
    let retyped = visit.type_in("cecilia-expired", postpone_expiry).await;
    assert_eq!(retyped, Err(ErrorCode::FactWasRead));
    visit.type_in("cecilia-passport", |_| ()).await.unwrap();
    visit.pass_document().await;
    assert!(
        visit.complete().await.is_ok(),
        "her other passport is valid"
    );
}

#[tokio::test]
async fn a_reading_stands_in_later_visits_for_90_days() {
    let world = World::new().await;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    visit.show("cecilia-expired").await.unwrap();

    world.clock.advance(hours(90 * 24) - MILLISECOND);
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    let retyped = visit.type_in("cecilia-expired", postpone_expiry).await;
    assert_eq!(retyped, Err(ErrorCode::FactWasRead));
    world.clock.advance(MILLISECOND);
    assert!(
        visit
            .type_in("cecilia-expired", postpone_expiry)
            .await
            .is_ok()
    );
    world.catch_up().await;
    assert!(
        world
            .texts("SELECT reference FROM document_sightings")
            .await
            .is_empty()
    );
}

#[tokio::test]
async fn a_misreading_is_mended_by_reading_again_and_no_zone_overrules_the_scanner() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk.open(Errand::ActivationKey).await;
    let mut misread = verdict_on(&desk, "alva-passport").await;
    misread["document"]["expiry_date"] = "2020-12-31".into();
    deliver(&world, &misread).await.unwrap();
    assert_eq!(
        visit.show("alva-passport").await,
        Err(ErrorCode::FactWasRead)
    );

    assert_eq!(visit.scan("alva-passport").await.unwrap().obstacle, None);

    let later = desk.identify("alva", Method::Document, Errand::ActivationKey);
    assert!(later.await.complete().await.is_ok());
}

#[tokio::test]
async fn the_desk_and_the_log_show_the_source_of_each_fact() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk.open(Errand::ActivationKey).await;
    let mrz = || async { desk.document("alva-passport").await.mrz.unwrap() };
    for (step, source) in [
        (Step::TypedZone { mrz: mrz().await }, FactSource::Typing),
        (Step::CameraZone { mrz: mrz().await }, FactSource::Camera),
        (
            Step::ScannedDocument { mrz: mrz().await },
            FactSource::Reader,
        ),
    ] {
        assert_eq!(
            sources(visit.step(step).await.unwrap()).number,
            Some(source)
        );
    }

    let mended = visit.type_in("alva-passport", |it| it.surname = "Testlund".into());
    let mended = sources(mended.await.unwrap());
    assert_eq!(mended.name, Some(FactSource::Typing));
    assert_eq!(mended.expiry_date, Some(FactSource::Reader));
    let logged = world.latest("evidence_taken").await.0;
    assert_eq!(logged["sources"], serde_json::json!(mended));

    visit.tick_all().await;
    let scanned = visit.scan("alva-passport").await.unwrap();
    assert_eq!(scanned.missing, [], "the ticks stay");
    assert_eq!(sources(scanned).number, Some(FactSource::Scanner));
    assert_eq!(
        world.latest("verdict_recorded").await.0["sources"]["number"],
        "scanner"
    );
}

#[tokio::test]
async fn a_name_that_was_read_cannot_be_mended_into_someone_elses() {
    let world = World::new().await;
    let stranger = world.add_student(LOOKALIKE, "Berit;Annorlunda").await;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    visit.show("katja-passport").await.unwrap();
    let renamed = visit.type_in("katja-passport", |it| {
        (it.given_names, it.surname) = ("Berit".into(), "Annorlunda".into());
    });
    renamed.await.unwrap();

    let chosen = visit.choose(&stranger).await.unwrap();

    assert_eq!(chosen.obstacle, Some(ErrorCode::NameMismatch));
}

#[tokio::test]
async fn a_wholly_different_name_is_explained_and_flagged_unless_the_person_is_protected() {
    let world = World::new().await;
    world.execute("UPDATE people SET given_names = 'Berit', surname = 'Annorlunda' WHERE given_names IN ('Petra', 'Alva')").await;
    let desk = world.desk(OMAR).await;
    for (person, is_flagged) in [("petra", false), ("alva", true)] {
        let visit = desk
            .identify(person, Method::BankidApi, Errand::ActivationKey)
            .await;
        assert_eq!(visit.refusal().await, ErrorCode::AssessmentRequired);
        visit.assess().await.unwrap();
        visit.complete().await.unwrap();
        assert_eq!(
            world.is_flagged("name_differs").await,
            is_flagged,
            "{person}"
        );
    }
    assert!(!world.is_flagged("risk_assessment").await);
}
