//! The table of methods, cell by cell.

use infodesk_api::{ErrorCode, steps::Step, visits::Need};
use infodesk_rules::assurance::{Errand, Level, Method};

use crate::{
    desk::{Answer, AtDesk},
    world::*,
};

const NO: Answer<()> = Err(ErrorCode::MethodNotSufficient);

/// David has a passport, BankID, an address and one second factor.
async fn david<'a>(world: &'a World, method: Method, errand: Errand) -> AtDesk<'a> {
    world
        .execute("UPDATE people SET address = 'Provgatan 1' WHERE given_names = 'David'")
        .await;
    world
        .desk(OLIVIA)
        .await
        .identify("david", method, errand)
        .await
}

#[tokio::test]
async fn each_method_has_its_grade_and_its_key_gives_its_level() {
    for (method, grade, level) in [
        (Method::Video, Level::Al1, Level::Al1),
        (Method::Letter, Level::Al2, Level::Al2),
        (Method::Document, Level::Al3, Level::Al2),
        (Method::BankidApp, Level::Al2, Level::Al2),
        (Method::BankidApi, Level::Al3, Level::Al2),
    ] {
        let world = World::new().await;
        let visit = david(&world, method, Errand::ActivationKey).await;
        let evidence = visit.get().await.evidence.unwrap();
        assert_eq!((evidence.method, evidence.grade), (method, grade));
        world
            .activate("david", &visit.code().await)
            .await
            .says("is activated");
        assert_eq!(world.level("davex24").await, Some(level), "{method:?}");
    }
}

#[tokio::test]
async fn methods_3_to_5_serve_a_campus_card_which_changes_no_level() {
    let world = World::new().await;
    for (method, expected) in [
        (Method::Video, NO),
        (Method::Letter, NO),
        (Method::Document, Ok(())),
        (Method::BankidApp, Ok(())),
        (Method::BankidApi, Ok(())),
    ] {
        let visit = david(&world, method, Errand::CampusCard).await;
        assert_eq!(
            visit.refusal().await,
            expected.err().unwrap_or(ErrorCode::CardNumberRequired)
        );
        visit
            .step(Step::CardNumber {
                number: "0042 7".into(),
            })
            .await
            .unwrap();
        assert_eq!(
            visit
                .complete()
                .await
                .map(|done| assert_eq!(done.slip, None)),
            expected
        );
    }
    assert_eq!(
        world.latest("card_handed_over").await.1["card_number"],
        "0042 7"
    );
    assert_eq!(world.level("davex24").await, Some(Level::Al2));
}

#[tokio::test]
async fn methods_3_to_5_serve_a_session_code() {
    let world = World::new().await;
    for (method, expected) in [
        (Method::Video, NO),
        (Method::Letter, NO),
        (Method::Document, Ok(())),
        (Method::BankidApp, Ok(())),
        (Method::BankidApi, Ok(())),
    ] {
        let visit = david(&world, method, Errand::SessionCode).await;
        assert_eq!(visit.complete().await.map(drop), expected, "{method:?}");
    }
}

#[tokio::test]
async fn only_methods_3_and_5_serve_al3() {
    for (method, expected) in [
        (Method::Video, NO),
        (Method::Letter, NO),
        (Method::Document, Ok(())),
        (Method::BankidApp, NO),
        (Method::BankidApi, Ok(())),
    ] {
        let world = World::new().await;
        let code = world.verification_code("davex24", 0).await;
        let visit = david(&world, method, Errand::ActivationKey).await;
        let approval = async { visit.enter(&code, None).await.and(visit.complete().await) };
        assert_eq!(approval.await.map(drop), expected, "{method:?}");
        assert_eq!(
            world.level("davex24").await == Some(Level::Al3),
            expected.is_ok()
        );
    }
}

#[tokio::test]
async fn evidence_has_grade_al3_only_when_the_operator_is_signed_in_at_al3() {
    let world = World::new().await;
    let desk = world.sign_in(OLIVIA, "Desk 1", false).await.unwrap();
    for method in [Method::Document, Method::BankidApi] {
        let visit = desk.identify("david", method, Errand::SessionCode).await;
        assert_eq!(visit.get().await.evidence.unwrap().grade, Level::Al2);
    }
}

#[tokio::test]
async fn the_bankid_app_check_takes_a_valid_number_and_both_attestations() {
    let world = World::new().await;
    let visit = world.desk(TIM).await.open(Errand::ActivationKey).await;
    let mistyped = Step::BankidApp {
        number: "20060811-2388".into(),
    };
    assert_eq!(visit.step(mistyped).await, Err(ErrorCode::NumberInvalid));
    let seen = visit
        .step(Step::BankidApp {
            number: "060811-2389".into(),
        })
        .await
        .unwrap();
    assert_eq!(seen.missing, [Need::Checks]);
    for check in ["face", "own_app"] {
        assert_eq!(visit.refusal().await, ErrorCode::ChecksIncomplete);
        visit
            .step(Step::Confirm {
                check: check.into(),
                confirmed: true,
            })
            .await
            .unwrap();
    }
    assert_eq!(
        visit.complete().await.unwrap().slip.unwrap().username,
        "alvte201"
    );
}
