//! Roles, rights, training and scope.

use infodesk_api::{
    ErrorCode, Nothing,
    roster::{GetStaffMember, ListStaff, Powers, SetPowers, StaffMember, WantedGrant},
    visits::NewVisit,
};
use infodesk_rules::{account::AccountKind, assurance::Errand, staff::Grant};
use serde_json::json;

use crate::{
    desk::{Answer, Desk},
    world::{MILLISECOND, OLIVIA, OMAR, SUPERVISOR, TIM, World, hours},
};

async fn powers_of(desk: &Desk<'_>, username: &str) -> Powers {
    let member = desk.on_account::<GetStaffMember>(username, Nothing {});
    let member = member.await.unwrap();
    let held = member.grants.into_iter();
    Powers {
        grants: held
            .map(|h| wanted(h.grant, h.last_day.as_deref()))
            .collect(),
        scope: member.scope,
        note: "Decided by the head of the Infocenter".into(),
        revision: member.revision,
    }
}

async fn change(
    desk: &Desk<'_>,
    username: &str,
    edit: impl FnOnce(&mut Powers),
) -> Answer<StaffMember> {
    let mut powers = powers_of(desk, username).await;
    edit(&mut powers);
    desk.on_account::<SetPowers>(username, powers).await
}

fn wanted(grant: Grant, last_day: Option<&str>) -> WantedGrant {
    let last_day = last_day.map(str::to_owned);
    WantedGrant { grant, last_day }
}

#[tokio::test]
async fn recorded_training_opens_the_gate_through_its_last_day() {
    let world = World::new().await;
    let checks_a_document = async || {
        let visit = world.desk(TIM).await.open(Errand::ActivationKey).await;
        visit.show("alva-passport").await.map(drop)
    };
    assert_eq!(checks_a_document().await, Err(ErrorCode::TrainingRequired));
    let training = wanted(Grant::DocumentTraining, Some("2026-09-01"));
    let signe = world.supervisor().await;
    let tim = change(&signe, TIM, |powers| powers.grants.push(training)).await;
    assert_eq!(tim.unwrap().grants[0].given_by.as_deref(), Some(SUPERVISOR));

    world.clock.advance(hours(14) - MILLISECOND);
    assert_eq!(checks_a_document().await, Ok(()));
    world.clock.advance(MILLISECOND);
    assert_eq!(checks_a_document().await, Err(ErrorCode::TrainingRequired));
    let roster = world.supervisor().await.call::<ListStaff>(Nothing {}).await;
    let mut staff = roster.unwrap().staff.into_iter();
    let record = &staff.find(|member| member.username == TIM).unwrap().grants[0];
    assert!(record.expired);
    assert_eq!(record.last_day.as_deref(), Some("2026-09-01"));
}

#[tokio::test]
async fn a_withdrawn_role_and_a_narrowed_scope_hold_from_the_next_request() {
    let world = World::new().await;
    let (olivia, signe) = (world.desk(OLIVIA).await, world.supervisor().await);
    let narrowed = change(&signe, OLIVIA, |powers| {
        powers.scope.units = Some(vec![" Physics ".into()]);
    });
    narrowed.await.unwrap();
    assert!(olivia.account("davex24").await.is_ok());
    assert_eq!(olivia.account("alvte201").await, Err(ErrorCode::OutOfScope));

    let withdrawn = change(&signe, OLIVIA, |powers| powers.grants.clear());
    withdrawn.await.unwrap();
    let opened = olivia.open_with(NewVisit::default()).await;
    assert_eq!(opened.err(), Some(ErrorCode::RoleRequired));
    let events = world.events(OLIVIA).await;
    let latest = ["powers_changed", "grant_withdrawn", "grant_withdrawn"];
    assert_eq!(events[events.len() - 3..], latest);
}

#[tokio::test]
async fn no_one_changes_the_grants_of_any_of_their_own_accounts() {
    let world = World::new().await;
    world.give(OLIVIA, "supervisor").await;
    let (olivia, signe) = (world.desk(OLIVIA).await, world.supervisor().await);
    for username in [OLIVIA, "oliov101"] {
        let mut powers = powers_of(&signe, username).await;
        powers.grants.push(wanted(Grant::Security, None));
        let by_herself = olivia.on_account::<SetPowers>(username, powers.clone());
        assert_eq!(by_herself.await, Err(ErrorCode::OwnAccount));
        assert!(
            signe
                .on_account::<SetPowers>(username, powers)
                .await
                .is_ok()
        );
    }
}

#[tokio::test]
async fn a_supervisor_hands_out_no_right_or_scope_that_they_lack_but_can_take_it_away() {
    let world = World::new().await;
    let signe = world.supervisor().await;
    let add = |grant| change(&signe, TIM, move |p| p.grants.push(wanted(grant, None)));
    assert!(add(Grant::AdministratorAccounts).await.is_ok());
    let lacking = add(Grant::ProtectedIdentities).await;
    assert_eq!(lacking, Err(ErrorCode::BeyondOwnPowers));
    let taken = change(&signe, OMAR, |powers| {
        (powers.grants).retain(|held| held.grant != Grant::ProtectedIdentities);
    });
    assert_eq!(taken.await.unwrap().grants.len(), 4);

    let no_affiliates = json!({ "kinds": ["student", "employee"] });
    world.narrow(SUPERVISOR, no_affiliates).await;
    let widen = |kind| change(&signe, TIM, move |powers| powers.scope.kinds.push(kind));
    assert!(widen(AccountKind::Employee).await.is_ok());
    let wider = widen(AccountKind::Affiliate).await;
    assert_eq!(wider, Err(ErrorCode::BeyondOwnPowers));
    let role_in_wider_scope = change(&signe, OLIVIA, |powers| {
        powers.grants.push(wanted(Grant::Security, None));
    });
    assert_eq!(role_in_wider_scope.await, Err(ErrorCode::BeyondOwnPowers));
}

#[tokio::test]
async fn a_stale_form_a_past_day_and_a_missing_note_change_nothing() {
    let world = World::new().await;
    let signe = world.supervisor().await;
    let stale = powers_of(&signe, TIM).await;
    let yesterday = wanted(Grant::Security, Some("2026-08-31"));
    let past = change(&signe, TIM, |powers| powers.grants.push(yesterday)).await;
    assert_eq!(past, Err(ErrorCode::DatePassed));
    let unexplained = change(&signe, TIM, |powers| powers.note.clear()).await;
    assert_eq!(unexplained, Err(ErrorCode::FieldRequired));
    assert_eq!(powers_of(&signe, TIM).await, stale);

    let withdrawn = change(&signe, TIM, |powers| powers.grants.clear());
    withdrawn.await.unwrap();
    let overwritten = signe.on_account::<SetPowers>(TIM, stale).await;
    assert_eq!(overwritten, Err(ErrorCode::ChangedMeanwhile));
}
