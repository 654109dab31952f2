use infodesk_api::{
    ErrorCode,
    accounts::{BlockMultiFactor, Justification, LiftBlock, Lifting},
    steps::Step,
};
use infodesk_practice::people::PASSWORD;
use infodesk_rules::{
    account::{Block, Lifecycle},
    assurance::{Errand, Level, Method},
};

use crate::{
    desk::{Answer, Desk},
    world::*,
};

const FARID: &str = "farte26";

pub fn told(everything: bool) -> Lifting {
    let note = "Spoke on the phone".into();
    Lifting {
        told_reason: true,
        told_what_to_do: true,
        told_how_to_avoid: everything,
        note,
    }
}

pub fn lost_phone() -> Justification {
    Justification {
        note: "Lost phone".into(),
    }
}

async fn at_own_request(desk: &Desk<'_>, person: &str, errand: Errand) -> Answer<()> {
    let visit = desk.identify(person, Method::BankidApi, errand).await;
    visit
        .step(Step::Reason {
            text: "The visitor asks for it".into(),
        })
        .await?;
    visit.complete().await.map(drop)
}

#[tokio::test]
async fn a_block_takes_the_password_sessions_codes_factors_and_al3() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let key = desk.key_for("farid").await;
    let session_code = desk
        .hand_out("farid", Method::BankidApi, Errand::SessionCode)
        .await;
    let mut portal = world.portal(FARID).await;
    for username in [OLIVIA, OMAR, SUPERVISOR] {
        assert_eq!(
            world.desk(username).await.block(FARID).await,
            Err(ErrorCode::RoleRequired)
        );
    }
    assert_eq!(
        world
            .desk(SECURITY)
            .await
            .block(FARID)
            .await
            .unwrap()
            .open_codes,
        []
    );

    assert_eq!(world.level(FARID).await, Some(Level::Al2));
    assert!(!world.stand_ins().directory.entry(FARID).enabled);
    assert!(!world.has_password(FARID, PASSWORD).await);
    let factors = world.stand_ins().factors.entry(FARID);
    assert!(factors.factors.is_empty() && factors.sign_ins_revoked_at.is_some());
    assert_ne!(portal.open("/account").await.url.path(), "/account");
    world.activate("farid", &key).await.says("is blocked");
    world.recover(&session_code).await.says("is blocked");
    assert_eq!(
        world.latest("account_blocked").await.1["reason"],
        "suspected_incident"
    );
}

#[tokio::test]
async fn only_security_staff_lift_their_block_once_the_user_is_told_and_activation_follows() {
    let world = World::new().await;
    let (desk, security) = (world.desk(OLIVIA).await, world.desk(SECURITY).await);
    let old_key = desk.key_for("farid").await;
    security.block(FARID).await.unwrap();
    assert_eq!(
        at_own_request(&desk, "farid", Errand::LiftBlock).await,
        Err(ErrorCode::SecurityBlock)
    );
    assert_eq!(
        at_own_request(&desk, "farid", Errand::Block).await,
        Err(ErrorCode::AccountBlocked)
    );
    assert_eq!(
        desk.on_account::<LiftBlock>(FARID, told(true)).await,
        Err(ErrorCode::RoleRequired)
    );
    let untold = security.on_account::<LiftBlock>(FARID, told(false)).await;
    assert_eq!(untold, Err(ErrorCode::UserNotTold));

    let page = security
        .on_account::<LiftBlock>(FARID, told(true))
        .await
        .unwrap();
    assert_eq!(page.account.standing.lifecycle, Lifecycle::Inactive);
    world
        .activate("farid", &old_key)
        .await
        .says("has been cancelled");
    assert_eq!(world.portal(FARID).await.status, 403);
    world
        .activate("farid", &desk.key_for("farid").await)
        .await
        .says("is activated");
    assert_eq!(world.portal(FARID).await.text_of("level").unwrap(), "AL2");
}

#[tokio::test]
async fn a_user_who_signs_in_to_block_comes_to_the_question_and_nothing_is_blocked_yet() {
    let world = World::new().await;
    let mut browser = world.browser();
    browser.open("/account/block").await;
    let password_only = [("username", FARID), ("factor", "")];
    browser.submit(&password_only).await.says("Block now");
    assert_eq!(world.standing(FARID).await.block, None);
}

#[tokio::test]
async fn a_user_blocks_their_own_account_and_the_desk_lifts_it_after_an_identity_check() {
    let world = World::new().await;
    let mut portal = world.portal(FARID).await;
    portal
        .open("/account/block")
        .await
        .submit(&[])
        .await
        .says("The account is blocked");
    assert_eq!(world.standing(FARID).await.block, Some(Block::Own));
    let unchecked = world
        .desk(SECURITY)
        .await
        .on_account::<LiftBlock>(FARID, told(true))
        .await;
    assert_eq!(unchecked, Err(ErrorCode::OwnBlock));

    let desk = world.desk(OLIVIA).await;
    let visit = desk
        .identify("farid", Method::BankidApi, Errand::LiftBlock)
        .await;
    assert_eq!(visit.refusal().await, ErrorCode::ReasonRequired);
    at_own_request(&desk, "farid", Errand::LiftBlock)
        .await
        .unwrap();
    assert_eq!(world.standing(FARID).await.block, None);
}

#[tokio::test]
async fn a_block_asked_for_at_the_desk_can_be_taken_over_by_security_staff() {
    let world = World::new().await;
    at_own_request(&world.desk(OLIVIA).await, "david", Errand::Block)
        .await
        .unwrap();
    assert_eq!(world.standing("davex24").await.block, Some(Block::Own));
    world.desk(SECURITY).await.block("davex24").await.unwrap();
    assert_eq!(world.standing("davex24").await.block, Some(Block::Security));
}

#[tokio::test]
async fn a_multi_factor_block_leaves_the_password_and_a_dummy_and_takes_al3() {
    for blocker in [None, Some(OLIVIA), Some(OMAR), Some(SECURITY)] {
        let world = World::new().await;
        if let Some(username) = blocker {
            let desk = world.desk(username).await;
            desk.on_account::<BlockMultiFactor>(FARID, lost_phone())
                .await
                .unwrap();
        } else {
            let mut portal = world.portal(FARID).await;
            portal
                .open("/account/block-multi-factor")
                .await
                .submit(&[])
                .await
                .says("is blocked");
        }
        assert_eq!(world.level(FARID).await, Some(Level::Al2));
        assert!(world.has_password(FARID, PASSWORD).await);
        assert!(world.factor_ids(FARID).is_empty() && !world.enrol(FARID, None));
    }
}

#[tokio::test]
async fn the_three_states_are_separate() {
    let world = World::new().await;
    let (security, supervisor) = (world.desk(SECURITY).await, world.desk(SUPERVISOR).await);
    let refused = supervisor
        .on_account::<BlockMultiFactor>("jonte210", lost_phone())
        .await;
    assert_eq!(refused, Err(ErrorCode::RoleRequired));
    security
        .on_account::<BlockMultiFactor>("jonte210", lost_phone())
        .await
        .unwrap();
    security.block("jonte210").await.unwrap();
    security
        .on_account::<LiftBlock>("jonte210", told(true))
        .await
        .unwrap();
    let standing = world.standing("jonte210").await;
    assert_eq!(
        (standing.lifecycle, standing.multi_factor_blocked),
        (Lifecycle::Closed, true)
    );
}

#[tokio::test]
async fn the_states_are_checked_again_when_a_code_is_redeemed() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let key = desk.key_for("farid").await;
    let session_code = desk
        .hand_out("farid", Method::BankidApi, Errand::SessionCode)
        .await;
    world
        .execute("UPDATE accounts SET lifecycle = 'closed' WHERE username = 'farte26'")
        .await;
    world.activate("farid", &key).await.says("is closed");
    world.recover(&session_code).await.says("is closed");
}
