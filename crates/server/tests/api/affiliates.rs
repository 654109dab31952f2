//! Affiliates, whose accounts rest on an approval (A1, B4).

use infodesk_api::{
    ErrorCode,
    people::{CreateAffiliate, NewAffiliate, SetEndDate, Term},
};
use infodesk_rules::{account::Lifecycle, time::Moment};

use crate::{
    lifecycle::lifecycle_at,
    source::ASA,
    world::{OLIVIA, OMAR, World},
};

fn term(ends_on: &str) -> Term {
    Term {
        ends_on: ends_on.into(),
        approved_by: "Petronella Prefekt".into(),
        reference: "IT-2026-17".into(),
    }
}

pub fn affiliate(change: impl FnOnce(&mut NewAffiliate)) -> NewAffiliate {
    let mut new = NewAffiliate {
        given_names: "A\u{30a}sa".into(),
        surname: "Övningsberg".into(),
        number: ASA.into(),
        birth_date: String::new(),
        nationality: String::new(),
        email: "asa@practice.example".into(),
        unit: "Fysik".into(),
        term: term("2026-09-30"),
    };
    change(&mut new);
    new
}

#[tokio::test]
async fn an_affiliate_is_made_by_an_account_administrator_with_someone_elses_approval() {
    let world = World::new().await;
    let desk = world.desk(OMAR).await;
    let by_operator = world
        .desk(OLIVIA)
        .await
        .call::<CreateAffiliate>(affiliate(|_| ()))
        .await;
    assert_eq!(by_operator.err(), Some(ErrorCode::RoleRequired));
    for (new, code) in [
        (
            affiliate(|it| it.term.approved_by.clear()),
            ErrorCode::FieldRequired,
        ),
        (
            affiliate(|it| it.term.approved_by = "omar testberg".into()),
            ErrorCode::OwnWork,
        ),
        (
            affiliate(|it| it.term.ends_on = "2026-08-31".into()),
            ErrorCode::EndDateOutOfRange,
        ),
        (affiliate(|it| it.number.clear()), ErrorCode::FieldRequired),
        (
            affiliate(|it| it.number = world.number("omar")),
            ErrorCode::OwnAccount,
        ),
        (
            affiliate(|it| it.number = world.number("david")),
            ErrorCode::NumberOfAnother,
        ),
    ] {
        assert_eq!(desk.call::<CreateAffiliate>(new).await.err(), Some(code));
    }

    let account = desk
        .call::<CreateAffiliate>(affiliate(|_| ()))
        .await
        .unwrap();
    world.catch_up().await;

    assert_eq!(account.standing.lifecycle, Lifecycle::Inactive);
    let entry = world.stand_ins().directory.entry(&account.username);
    assert!(!entry.enabled);
    assert_eq!(entry.name.unwrap().given_names, "Åsa");
    assert_eq!(
        world.latest("affiliate_approved").await.1["reference"],
        "IT-2026-17"
    );
    let again = desk.call::<CreateAffiliate>(affiliate(|_| ())).await;
    assert_eq!(again.err(), Some(ErrorCode::AccountExists));
}

#[tokio::test]
async fn only_an_affiliates_last_day_is_moved_at_the_desk() {
    let world = World::new().await;
    let new = world
        .desk(OMAR)
        .await
        .call::<CreateAffiliate>(affiliate(|_| ()))
        .await
        .unwrap();
    let closing: Moment = "2026-10-14T22:00:00Z".parse().unwrap();
    assert_eq!(
        lifecycle_at(&world, closing, &new.username).await,
        Lifecycle::Closed
    );
    let desk = world.desk(OMAR).await;

    let moved = desk
        .call_on::<SetEndDate>(&new.id, term("2027-06-30"))
        .await
        .unwrap();

    assert_eq!(moved.closes_on.unwrap(), "2027-07-15");
    assert_eq!(
        world.standing(&new.username).await.lifecycle,
        Lifecycle::Inactive
    );
    let employee = desk
        .on_account::<SetEndDate>("davex24", term("2027-06-30"))
        .await;
    assert_eq!(employee.err(), Some(ErrorCode::SetBySource));
}
