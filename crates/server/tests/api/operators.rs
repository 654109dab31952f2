use infodesk_api::{
    ErrorCode, Nothing,
    session::{GetSession, SignOut},
    visits::NewVisit,
};
use infodesk_rules::assurance::{Errand, Level, Method};

use crate::world::*;

#[tokio::test]
async fn signing_in_takes_a_usable_account_at_al2_with_a_role() {
    let world = World::new().await;
    for (username, cause) in [
        ("davex24", ErrorCode::RoleRequired),
        ("oliov101", ErrorCode::RoleRequired),
        ("tovfi218", ErrorCode::OperatorBelowAl2),
        ("grefi207", ErrorCode::SignInRefused),
        ("nobody", ErrorCode::SignInRefused),
    ] {
        assert_eq!(
            world.sign_in(username, "Desk 1", true).await.err(),
            Some(cause),
            "{username}"
        );
    }
    assert_eq!(world.desk(TIM).await.session.level, Level::Al2);
    assert_eq!(world.desk(OLIVIA).await.session.level, Level::Al3);
    let password_only = world
        .sign_in(OLIVIA, "Desk 1", false)
        .await
        .unwrap()
        .session;
    assert_eq!(
        (password_only.level, password_only.can_step_up),
        (Level::Al2, true)
    );
}

#[tokio::test]
async fn only_operators_and_account_administrators_serve_visitors() {
    let world = World::new().await;
    for username in [SECURITY, SUPERVISOR] {
        let refused = world
            .desk(username)
            .await
            .open_with(NewVisit::default())
            .await
            .err();
        assert_eq!(refused, Some(ErrorCode::RoleRequired));
    }
}

#[tokio::test]
async fn an_operator_reaches_only_the_kinds_and_units_in_their_scope() {
    let world = World::new().await;
    let desk = world.desk(TIM).await;
    let employee = desk
        .identify("david", Method::BankidApi, Errand::ActivationKey)
        .await;
    assert_eq!(employee.get().await.candidates, []);
    assert_eq!(employee.refusal().await, ErrorCode::OutOfScope);
    assert_eq!(employee.choose("davex24").await, Err(ErrorCode::OutOfScope));
    let both = desk
        .identify("bjorn", Method::BankidApi, Errand::ActivationKey)
        .await;
    assert_eq!(
        both.complete().await.unwrap().slip.unwrap().username,
        "bjosj202"
    );

    world
        .execute(r#"UPDATE scopes SET scope = '{"kinds":["employee"],"units":["IT"]}'"#)
        .await;
    assert!(desk.account("ulfte39").await.is_ok());
    assert_eq!(desk.account("davex24").await, Err(ErrorCode::OutOfScope));
}

#[tokio::test]
async fn no_one_handles_any_of_their_own_accounts() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk
        .identify("olivia", Method::BankidApi, Errand::ActivationKey)
        .await;
    assert_eq!(visit.refusal().await, ErrorCode::OwnAccount);
    for username in [OLIVIA, "oliov101"] {
        assert_eq!(visit.choose(username).await, Err(ErrorCode::OwnAccount));
        assert_eq!(desk.account(username).await, Err(ErrorCode::OwnAccount));
    }
    assert_eq!(
        world.desk(SECURITY).await.block(SECURITY).await,
        Err(ErrorCode::OwnAccount)
    );
}

#[tokio::test]
async fn protected_identities_and_administrator_accounts_each_need_their_right() {
    let world = World::new().await;
    for username in ["petpr215", "ulfte39-adm"] {
        assert_eq!(
            world.desk(OLIVIA).await.account(username).await,
            Err(ErrorCode::OutOfScope)
        );
        assert!(world.desk(OMAR).await.account(username).await.is_ok());
    }
    let desk = world.desk(OLIVIA).await;
    let seen = desk
        .identify("petra", Method::BankidApi, Errand::ActivationKey)
        .await
        .get()
        .await;
    assert_eq!(
        (seen.obstacle, seen.account),
        (Some(ErrorCode::OutOfScope), None)
    );
    world.desk(OMAR).await.key_for("petra").await;
}

#[tokio::test]
async fn a_sign_in_lasts_8_hours_and_not_an_instant_more() {
    let world = World::new().await;
    let (desk, other) = (world.desk(OLIVIA).await, world.desk(OMAR).await);
    other.call::<SignOut>(Nothing {}).await.unwrap();
    assert_eq!(
        other.call::<GetSession>(Nothing {}).await,
        Err(ErrorCode::SignInRequired)
    );
    world.clock.advance(hours(8) - MILLISECOND);
    assert!(desk.call::<GetSession>(Nothing {}).await.is_ok());
    world.clock.advance(MILLISECOND);
    assert_eq!(
        desk.call::<GetSession>(Nothing {}).await,
        Err(ErrorCode::SignInExpired)
    );
}

#[tokio::test]
async fn status_level_role_and_scope_are_checked_on_every_request() {
    for (change, cause) in [
        (
            "UPDATE accounts SET lifecycle = 'closed' WHERE username = 'oliov11'",
            ErrorCode::SignInRequired,
        ),
        (
            "UPDATE accounts SET level = 'al1' WHERE username = 'oliov11'",
            ErrorCode::OperatorBelowAl2,
        ),
        (
            "DELETE FROM grants WHERE name = 'operator'",
            ErrorCode::RoleRequired,
        ),
        ("DELETE FROM scopes", ErrorCode::OutOfScope),
    ] {
        let world = World::new().await;
        let desk = world.desk(OLIVIA).await;
        let visit = desk
            .identify("alva", Method::BankidApi, Errand::ActivationKey)
            .await;
        world.execute(change).await;
        assert_eq!(visit.refusal().await, cause);
    }
}
