//! What stops working after an undone visit, an objection, a security block or a reset (E6, E11, A8).

use infodesk_api::{
    ErrorCode, Nothing,
    accounts::LiftBlock,
    review::{Undo, UndoVisit, Undoing},
    steps::Step,
    visits::{Need, ReissueCode},
};
use infodesk_rules::assurance::{Errand, Method};

use crate::{
    blocks::told,
    desk::{Answer, AtDesk, Desk},
    effects::objection_link,
    world::*,
};

/// The three ways to disown a visit that has given a key.
#[derive(Debug, Clone, Copy)]
pub enum Disowning {
    Undo,
    Objection,
    SecurityBlock,
}

impl Disowning {
    pub const ALL: [Self; 3] = [Self::Undo, Self::Objection, Self::SecurityBlock];

    /// A security block is lifted again, so that it does not itself stand in the way.
    pub async fn apply(self, visit: &AtDesk<'_>) -> Answer<()> {
        let world = visit.desk.world;
        match self {
            Self::Undo => {
                let (undoing, comment) = (Undoing::CancelCode, "Not the owner".into());
                let supervisor = world.sign_in(SUPERVISOR, "Desk 2", true).await?;
                supervisor
                    .call_on::<UndoVisit>(&visit.id, Undo { undoing, comment })
                    .await?;
            }
            Self::Objection => object(world).await,
            Self::SecurityBlock => {
                let username = visit.get().await.account.unwrap().username;
                let security = world.sign_in(SECURITY, "Desk 2", true).await?;
                security.block(&username).await?;
                security
                    .on_account::<LiftBlock>(&username, told(true))
                    .await?;
            }
        }
        Ok(())
    }
}

/// To the latest mail.
async fn object(world: &World) {
    let link = objection_link(world).await;
    world
        .browser()
        .open(&link)
        .await
        .submit(&[])
        .await
        .says("we have your report");
}

async fn liams_reset<'a>(desk: &Desk<'a>) -> AtDesk<'a> {
    let visit = desk
        .identify("liam", Method::Document, Errand::ActivationKey)
        .await;
    visit.choose("liasa32").await.unwrap();
    visit.assess().await.unwrap();
    visit
}

async fn pass_for_david(world: &World) -> Option<String> {
    let desk = world.desk(OLIVIA).await;
    let code = desk
        .hand_out("david", Method::BankidApi, Errand::SessionCode)
        .await;
    world.recover(&code).await.text_of("pass")
}

#[tokio::test]
async fn a_saved_document_stops_counting_once_it_is_disowned() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let colleague = world.sign_in(OMAR, "Desk 2", true).await.unwrap();
    for disowning in Disowning::ALL {
        let saving = liams_reset(&desk).await;
        saving.step(Step::AskSecondApproval).await.unwrap();
        colleague.decide(&saving, true).await.unwrap();
        saving.complete().await.unwrap();
        assert_eq!(liams_reset(&desk).await.get().await.missing, []);

        disowning.apply(&saving).await.unwrap();

        let missing = liams_reset(&desk).await.get().await.missing;
        assert_eq!(missing, [Need::SecondApproval], "{disowning:?}");
    }
}

#[tokio::test]
async fn a_check_from_before_the_disowning_serves_no_errand_and_a_later_one_does() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let elsewhere = world.sign_in(OMAR, "Desk 2", true).await.unwrap();
    for disowning in Disowning::ALL {
        let visit = desk
            .identify("david", Method::BankidApi, Errand::ActivationKey)
            .await;
        visit.complete().await.unwrap();
        let under_way = elsewhere
            .identify("david", Method::Document, Errand::ActivationKey)
            .await;

        disowning.apply(&visit).await.unwrap();

        let further = visit.go_on_to(Errand::ActivationKey).await;
        assert_eq!(
            further.err(),
            Some(ErrorCode::EvidenceVoid),
            "{disowning:?}"
        );
        assert!(
            desk.call_on::<ReissueCode>(&visit.id, Nothing {})
                .await
                .is_err()
        );
        assert_eq!(under_way.refusal().await, ErrorCode::EvidenceVoid);
        under_way.show("david-passport").await.unwrap();
        under_way.pass_document().await;
        assert!(under_way.complete().await.is_ok(), "{disowning:?}");
    }
}

#[tokio::test]
async fn neither_a_second_approval_nor_a_scanners_verdict_outlasts_the_disowning() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    desk.key_for("david").await;
    let letter = desk.open(Errand::ActivationKey).await;
    letter.choose("davex24").await.unwrap();
    letter.letter(Some("Annan väg 1")).await.unwrap();
    letter.get_approved().await;
    let scanned = desk.open(Errand::ActivationKey).await;
    scanned.scan("david-passport").await.unwrap();

    object(&world).await;

    let retyped = scanned.type_in("david-passport", |_| ()).await.unwrap();
    assert_eq!(retyped.obstacle, Some(ErrorCode::EvidenceVoid));
    scanned.step(Step::ClearEvidence).await.unwrap();
    assert_eq!(scanned.scan("david-passport").await.unwrap().obstacle, None);
    assert_eq!(letter.refusal().await, ErrorCode::EvidenceVoid);
    letter.letter(Some("Annan väg 1")).await.unwrap();
    assert_eq!(letter.refusal().await, ErrorCode::SecondApprovalRequired);
}

#[tokio::test]
async fn a_code_that_another_errand_got_on_the_disowned_check_is_cancelled() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    for disowning in [Disowning::Undo, Disowning::Objection] {
        let first = desk
            .identify("bjorn", Method::BankidApi, Errand::ActivationKey)
            .await;
        first.choose("bjosj22").await.unwrap();
        let key = first.code().await;
        world.catch_up().await;
        let second = first.go_on_to(Errand::ActivationKey).await.unwrap();
        second.choose("bjosj202").await.unwrap();
        second.complete().await.unwrap();

        disowning.apply(&second).await.unwrap();

        world
            .activate("bjorn", &key)
            .await
            .says("has been cancelled");
    }
}

#[tokio::test]
async fn an_objection_revokes_the_sign_ins_and_the_recovery_pass() {
    let world = World::new().await;
    let pass = pass_for_david(&world).await;
    let mut signed_in = world.portal("davex24").await;
    assert_eq!(signed_in.url.path(), "/account");

    object(&world).await;

    assert!(!world.enrol("davex24", pass.as_deref()) && !world.enrol("davex24", None));
    assert_ne!(signed_in.open("/account").await.url.path(), "/account");
    let new_pass = pass_for_david(&world).await;
    assert!(world.enrol("davex24", new_pass.as_deref()));
}

#[tokio::test]
async fn a_reset_revokes_the_recovery_pass_but_not_the_factor_that_it_has_given() {
    for is_used in [false, true] {
        let world = World::new().await;
        let pass = pass_for_david(&world).await;
        if is_used {
            assert!(world.enrol("davex24", pass.as_deref()));
        }

        let key = world.desk(OLIVIA).await.key_for("david").await;
        world.activate("david", &key).await.says("is activated");

        assert!(!world.enrol("davex24", pass.as_deref()));
        world.catch_up().await;
        assert_eq!(world.factor_ids("davex24").len(), usize::from(is_used));
        assert_eq!(
            world.standing("davex24").await.multi_factor_blocked,
            !is_used
        );
    }
}

#[tokio::test]
async fn an_objection_takes_no_factor_when_no_pass_is_out() {
    let world = World::new().await;
    world.desk(OLIVIA).await.key_for("david").await;
    object(&world).await;
    assert_eq!(world.factor_ids("davex24").len(), 1);
}
