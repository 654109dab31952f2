use std::{collections::HashSet, time::Duration};

use infodesk_api::{
    ErrorCode,
    session::Secret,
    steps::Step,
    visits::{Need, TakeStep},
};
use infodesk_practice::bankid::Fault;
use infodesk_rules::assurance::{Errand, Level};

use crate::world::*;

#[tokio::test]
async fn bankids_answer_finds_the_account_and_the_face_must_still_be_confirmed() {
    let world = World::new().await;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    assert_eq!(visit.refusal().await, ErrorCode::EvidenceRequired);

    let seen = visit.bankid("alva").await.unwrap();
    let evidence = seen.evidence.unwrap();
    assert_eq!(evidence.identity.number, world.person("alva").number);
    assert_eq!((evidence.grade, evidence.age), (Level::Al3, Some(20)));
    assert_eq!(seen.account.unwrap().username, "alvte201");
    assert_eq!(seen.missing, [Need::Checks]);
    assert_eq!(visit.refusal().await, ErrorCode::ChecksIncomplete);

    visit.tick_all().await;
    visit
        .step(Step::Confirm {
            check: "face".into(),
            confirmed: false,
        })
        .await
        .unwrap();
    assert_eq!(visit.refusal().await, ErrorCode::ChecksIncomplete);
    visit.tick_all().await;
    assert!(visit.complete().await.unwrap().slip.is_some());
}

#[tokio::test]
async fn an_expired_card_shows_bankids_own_code_and_loses_nothing() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk.open(Errand::ActivationKey).await;
    let step = Step::Bankid {
        qr_text: desk.qr_text("alva", true).await.unwrap(),
    };
    let problem = desk
        .client
        .call_on::<TakeStep>(&visit.id, step)
        .await
        .unwrap_err();
    assert_eq!(problem.code, ErrorCode::BankidVerificationFailed);
    assert!(problem.detail.unwrap().starts_with("verificationFailed: "));
    assert_eq!(
        world.latest("attempt_refused").await.0["code"],
        "bankid_verification_failed"
    );
    assert!(visit.bankid("alva").await.is_ok());
}

#[tokio::test]
async fn each_of_bankids_errors_has_its_own_code() {
    let world = World::new().await;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    let mut codes = HashSet::new();
    for fault in [
        Fault::VerificationFailed,
        Fault::InvalidParameters,
        Fault::Unauthorized,
        Fault::NotFound,
        Fault::MethodNotAllowed,
        Fault::RequestTimeout,
        Fault::UnsupportedMediaType,
        Fault::TooManyRequests,
        Fault::InternalError,
        Fault::Maintenance,
        Fault::UnknownCode,
    ] {
        world.stand_ins().bankid.set_fault(Some(fault));
        let code = visit.bankid("alva").await.unwrap_err();
        assert!(
            format!("{code:?}").starts_with("Bankid") && codes.insert(code),
            "{fault:?}"
        );
    }
    assert_eq!(visit.get().await.evidence, None);
}

#[tokio::test]
async fn only_a_digital_id_is_sent_on_and_only_until_one_is_verified() {
    let world = World::new().await;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    for text in ["bankid.67df3917.0.dc69358e", "https://example.org", ""] {
        let step = Step::Bankid {
            qr_text: Secret(text.into()),
        };
        assert_eq!(visit.step(step).await, Err(ErrorCode::NotBankid));
    }
    assert_eq!(world.stand_ins().bankid.requests(), 0);
    visit.bankid("alva").await.unwrap();
    assert_eq!(
        visit.bankid("alva").await,
        Err(ErrorCode::EvidenceAlreadyGiven)
    );
    assert_eq!(world.stand_ins().bankid.requests(), 1);
}

#[tokio::test]
async fn a_desk_has_one_request_in_flight_and_holds_up_no_other_desk() {
    let world = World::new().await;
    let stand_in = &world.stand_ins().bankid;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    let next_desk = world.sign_in(OMAR, "Desk 2", true).await.unwrap();
    let next_visit = next_desk.open(Errand::ActivationKey).await;
    stand_in.set_delay(Duration::from_secs(3));
    let meanwhile = async {
        while stand_in.requests() == 0 {
            tokio::task::yield_now().await;
        }
        tokio::join!(visit.bankid("alva"), next_visit.bankid("tove"))
    };
    let (first, (second, elsewhere)) = tokio::join!(visit.bankid("alva"), meanwhile);
    assert!(first.is_ok() && elsewhere.is_ok());
    assert_eq!(second, Err(ErrorCode::BankidBusy));
}

#[tokio::test]
async fn a_person_without_a_usable_account_is_told_why() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    for (person, cause) in [
        ("ines", ErrorCode::NoAccount),
        ("greta", ErrorCode::AccountBlocked),
        ("jonas", ErrorCode::AccountClosed),
    ] {
        let visit = desk.open(Errand::ActivationKey).await;
        assert_eq!(visit.bankid(person).await.unwrap().obstacle, Some(cause));
        visit.tick_all().await;
        assert_eq!(visit.refusal().await, cause);
    }
}
