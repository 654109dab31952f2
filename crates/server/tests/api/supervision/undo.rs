//! Taking back what a visit granted.

use infodesk_api::{
    ErrorCode, Nothing,
    log::ReviewState,
    review::{Undo, UndoVisit, Undoing},
    steps::Step,
};
use infodesk_rules::{
    account::Block,
    assurance::{Errand, Level, Method},
};

use crate::{
    desk::{Answer, AtDesk, Desk},
    user::NEW_PASSWORD,
    world::{OLIVIA, World},
};

async fn undo(desk: &Desk<'_>, visit: &AtDesk<'_>, undoing: Undoing) -> Answer<Nothing> {
    let comment = "It was not the owner".into();
    (desk.call_on::<UndoVisit>(&visit.id, Undo { undoing, comment })).await
}

async fn key_visit<'a>(world: &'a World, person: &str) -> (AtDesk<'a>, String) {
    let desk = world.desk(OLIVIA).await;
    let visit = (desk.identify(person, Method::BankidApi, Errand::ActivationKey)).await;
    let key = visit.code().await;
    (visit, key)
}

#[tokio::test]
async fn an_unused_key_is_cancelled_and_the_account_is_left_alone() {
    let world = World::new().await;
    let (visit, key) = key_visit(&world, "david").await;
    let signe = world.supervisor().await;
    undo(&signe, &visit, Undoing::CancelCode).await.unwrap();

    (world.activate("david", &key).await).says("has been cancelled");
    assert_eq!(world.standing("davex24").await.block, None);
    let again = undo(&signe, &visit, Undoing::CancelCode).await;
    assert_eq!(again, Err(ErrorCode::NothingToUndo));
}

#[tokio::test]
async fn a_used_key_costs_the_password_but_only_if_the_supervisor_was_told_so() {
    let world = World::new().await;
    let (visit, key) = key_visit(&world, "farid").await;
    let signe = world.supervisor().await;
    world.activate("farid", &key).await;
    let as_shown_before = undo(&signe, &visit, Undoing::CancelCode).await;
    assert_eq!(as_shown_before, Err(ErrorCode::ChangedMeanwhile));
    assert!(world.has_password("farte26", NEW_PASSWORD).await);

    undo(&signe, &visit, Undoing::BlockAccount).await.unwrap();
    world.catch_up().await;
    assert_eq!(world.standing("farte26").await.block, Some(Block::Security));
    assert!(!world.has_password("farte26", NEW_PASSWORD).await);
    assert_eq!(signe.waiting().await, [], "its lowered level is signed off");
    let review = signe.timeline(&visit).await.unwrap().visit.review;
    assert_eq!(review, Some(ReviewState::Undone));
}

#[tokio::test]
async fn a_key_that_a_later_one_has_replaced_leaves_nothing_to_undo() {
    let world = World::new().await;
    let (visit, key) = key_visit(&world, "alva").await;
    world.activate("alva", &key).await;
    let (_, later) = key_visit(&world, "alva").await;
    (world
        .activate_with("alva", &later, "hjortron segel fjorton")
        .await)
        .says("is activated");

    let signe = world.supervisor().await;
    assert_eq!(signe.timeline(&visit).await.unwrap().undoing, None);
    let refused = undo(&signe, &visit, Undoing::BlockAccount).await;
    assert_eq!(refused, Err(ErrorCode::NothingToUndo));
}

#[tokio::test]
async fn a_used_session_code_is_undone_by_a_block() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = (desk.identify("david", Method::BankidApi, Errand::SessionCode)).await;
    world.recover(&visit.code().await).await;
    let signe = world.supervisor().await;
    undo(&signe, &visit, Undoing::BlockAccount).await.unwrap();
    assert_eq!(world.standing("davex24").await.block, Some(Block::Security));
}

#[tokio::test]
async fn an_al3_approval_is_taken_back_in_the_directory_too() {
    let world = World::new().await;
    let code = world.verification_code("davex24", 0).await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk.identify("david", Method::BankidApi, Errand::Al3).await;
    visit.enter(&code, None).await.unwrap();
    visit.complete().await.unwrap();
    assert_eq!(world.level("davex24").await, Some(Level::Al3));

    let signe = world.supervisor().await;
    undo(&signe, &visit, Undoing::LowerLevel).await.unwrap();
    assert_eq!(world.level("davex24").await, Some(Level::Al2));
    assert_eq!(signe.waiting().await, []);
}

#[tokio::test]
async fn a_lifted_block_is_put_back() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = (desk.identify("hugo", Method::BankidApi, Errand::LiftBlock)).await;
    let text = "Found his laptop".into();
    visit.step(Step::Reason { text }).await.unwrap();
    visit.complete().await.unwrap();

    let signe = world.supervisor().await;
    undo(&signe, &visit, Undoing::RestoreBlock).await.unwrap();
    assert_eq!(world.standing("hugov208").await.block, Some(Block::Own));
}

#[tokio::test]
async fn no_one_undoes_their_own_visit_or_one_about_themselves() {
    let world = World::new().await;
    world.give(OLIVIA, "supervisor").await;
    let (visit, _) = key_visit(&world, "alva").await;
    let olivia = &visit.desk;
    let own_work = undo(olivia, &visit, Undoing::CancelCode).await;
    assert_eq!(own_work, Err(ErrorCode::OwnWork));

    let omar = world.at_desk_2(crate::world::OMAR).await;
    let about_her = (omar.identify("olivia", Method::BankidApi, Errand::ActivationKey)).await;
    about_her.choose("oliov101").await.unwrap();
    about_her.complete().await.unwrap();
    let own_account = undo(olivia, &about_her, Undoing::CancelCode).await;
    assert_eq!(own_account, Err(ErrorCode::OwnAccount));
}
