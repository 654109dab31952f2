use infodesk_api::{
    ErrorCode,
    steps::{DocumentFields, Step},
    visits::{Computed, Ending, Finding, Need, TakeStep},
};
use infodesk_rules::{
    assurance::{Errand, Level, Method},
    document::DocumentKind::{self, *},
};

use crate::world::*;

#[tokio::test]
async fn a_passport_needs_the_verdict_and_each_check_and_its_type_is_recorded() {
    let world = World::new().await;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    let seen = visit.show("alva-passport").await.unwrap();
    assert_eq!(seen.missing, [Need::Verdict, Need::Checks]);
    let evidence = seen.evidence.unwrap();
    assert!(evidence.findings.len() == 4 && evidence.findings.iter().all(|found| found.passed));
    assert!(evidence.document.unwrap().guide.unwrap().prado.is_some());

    assert_eq!(visit.refusal().await, ErrorCode::VerdictRequired);
    visit
        .step(Step::RecordVerdict { genuine: true })
        .await
        .unwrap();
    for item in evidence.checklist {
        assert!(!item.confirmed);
        assert_eq!(visit.refusal().await, ErrorCode::ChecksIncomplete);
        visit
            .step(Step::Confirm {
                check: item.id,
                confirmed: true,
            })
            .await
            .unwrap();
    }
    visit.complete().await.unwrap();
    assert_eq!(
        world.latest("visit_completed").await.0["document_kind"],
        "passport"
    );
    assert_eq!(
        world.latest("verdict_recorded").await.0["source"],
        "operator"
    );
}

#[tokio::test]
async fn only_the_listed_documents_are_accepted() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let documents: [(DocumentKind, &str, bool); 13] = [
        (DrivingLicence, "SWE", true),
        (SisCard, "SWE", true),
        (TaxAgencyCard, "SWE", true),
        (NationalIdCard, "SWE", true),
        (NationalIdCard, "NOR", true),
        (Passport, "CHE", true),
        (Passport, "IND", true),
        (DrivingLicence, "DEU", false),
        (ResidencePermit, "SWE", false),
        (NationalIdCard, "CHE", false),
        (NationalIdCard, "GBR", false),
        (Passport, "UTO", false),
        (Other, "SWE", false),
    ];
    for (kind, issuer, is_accepted) in documents {
        let visit = desk.open(Errand::ActivationKey).await;
        let change =
            |fields: &mut DocumentFields| (fields.kind, fields.issuer) = (kind, issuer.into());
        visit.type_in("alva-licence", change).await.unwrap();
        visit.pass_document().await;
        if is_accepted && issuer != "SWE" {
            visit.assess().await.unwrap();
        }
        let expected = (!is_accepted).then_some(ErrorCode::DocumentNotAccepted);
        assert_eq!(visit.complete().await.err(), expected, "{kind:?} {issuer}");
    }
}

#[tokio::test]
async fn a_document_is_valid_through_its_expiry_day_in_the_sites_time_zone() {
    let world = World::new().await;
    world.clock.set("2026-09-01T21:59:59.999Z".parse().unwrap());
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    visit
        .type_in("alva-licence", |fields| {
            fields.expiry_date = "1 sep 2026".into()
        })
        .await
        .unwrap();
    visit.pass_document().await;
    let seen = visit.get().await;
    assert_eq!((seen.obstacle, seen.missing), (None, vec![]));

    world.clock.advance(MILLISECOND);
    assert_eq!(visit.refusal().await, ErrorCode::DocumentExpired);
    let findings = visit.get().await.evidence.unwrap().findings;
    assert!(findings.contains(&Finding {
        about: Computed::Expiry,
        passed: false
    }));
}

#[tokio::test]
async fn a_scanners_rejection_ends_the_check() {
    let world = World::new().await;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    visit.show("noah-forged").await.unwrap();
    let ended = visit
        .step(Step::RecordVerdict { genuine: false })
        .await
        .unwrap();
    assert_eq!(ended.outcome.unwrap().ending, Ending::Refused);
    assert_eq!(
        visit.step(Step::RecordVerdict { genuine: true }).await,
        Err(ErrorCode::VisitEnded)
    );
    assert!(world.is_flagged("suspected_forgery").await);
}

#[tokio::test]
async fn with_the_scanner_out_of_order_the_grade_is_al2_and_the_visit_is_flagged() {
    let world = World::new().await;
    let visit = world.desk(OLIVIA).await.open(Errand::Al3).await;
    visit
        .enter(&world.verification_code("davex24", 0).await, None)
        .await
        .unwrap();
    visit.show("david-passport").await.unwrap();
    let out_of_order = |reason: &str| Step::ScannerOutOfOrder {
        reason: reason.into(),
    };
    assert_eq!(
        visit.step(out_of_order(" ")).await,
        Err(ErrorCode::FieldRequired)
    );
    let seen = visit.step(out_of_order("No network")).await.unwrap();
    assert_eq!(seen.evidence.unwrap().grade, Level::Al2);
    visit.tick_all().await;
    assert_eq!(visit.refusal().await, ErrorCode::EvidenceBelowAl3);

    visit
        .step(Step::ChooseErrand {
            errand: Errand::ActivationKey,
        })
        .await
        .unwrap();
    visit.complete().await.unwrap();
    assert!(world.is_flagged("scanner_out_of_order").await);
}

#[tokio::test]
async fn another_document_starts_its_checks_from_nothing() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk
        .identify("alva", Method::Document, Errand::ActivationKey)
        .await;
    let seen = visit.show("david-passport").await.unwrap();
    assert_eq!(seen.missing, [Need::Verdict, Need::Checks]);
    assert_eq!(seen.account.unwrap().username, "davex24");
}

#[tokio::test]
async fn a_bad_field_is_named_and_an_odd_document_number_is_not_one() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk.open(Errand::ActivationKey).await;
    let good = serde_json::json!(desk.document("alva-licence").await.fields);
    for (field, value, code) in [
        ("issuer", "ZZZ", ErrorCode::CountryUnknown),
        ("document_number", " ", ErrorCode::FieldRequired),
        ("expiry_date", "2030-02-30", ErrorCode::DateInvalid),
        ("number", "200608112388", ErrorCode::NumberInvalid),
        ("surname", &"å".repeat(101), ErrorCode::FieldTooLong),
        ("given_names", "A\0", ErrorCode::FieldInvalid),
    ] {
        let mut document = good.clone();
        document[field] = value.into();
        let step = Step::TypedDocument {
            document: serde_json::from_value(document).unwrap(),
        };
        let problem = desk
            .client
            .call_on::<TakeStep>(&visit.id, step)
            .await
            .unwrap_err();
        assert_eq!(
            (problem.code, problem.field.as_deref()),
            (code, Some(field))
        );
    }
    let misread = desk
        .document("alva-passport")
        .await
        .mrz
        .unwrap()
        .replace("XA0", "XA1");
    assert_eq!(
        visit.step(Step::ScannedDocument { mrz: misread }).await,
        Err(ErrorCode::MrzInvalid)
    );
    let odd = visit
        .type_in("alva-licence", |fields| {
            fields.document_number = "x/7".into()
        })
        .await;
    assert_eq!(odd.unwrap().obstacle, None);
}

#[tokio::test]
async fn checking_documents_takes_training_that_has_not_expired() {
    let world = World::new().await;
    let temp = world.sign_in(TIM, "Desk 2", true).await.unwrap();
    for method in [Method::Document, Method::Video] {
        let refused = temp
            .try_identify("alva", method, Errand::ActivationKey)
            .await
            .err();
        assert_eq!(refused, Some(ErrorCode::TrainingRequired));
    }
    temp.key_for("alva").await;

    let desk = world.desk(OLIVIA).await;
    let visit = desk
        .identify("alva", Method::Document, Errand::ActivationKey)
        .await;
    let expiry = (desk.session.expires_at - hours(8) + minutes(5)).millis();
    world
        .execute(&format!(
            "UPDATE grants SET expires_at = {expiry} WHERE name = 'document_training'"
        ))
        .await;
    world.clock.advance(minutes(5) - MILLISECOND);
    assert_eq!(visit.get().await.obstacle, None);
    world.clock.advance(MILLISECOND);
    assert_eq!(visit.refusal().await, ErrorCode::TrainingRequired);
}
