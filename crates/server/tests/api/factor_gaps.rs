//! The list of employees who lack a fit second factor (A7).

use infodesk_api::people::{FactorGapPage, Gap, ListFactorGaps};
use infodesk_rules::time::Clock;

use crate::world::{OMAR, TIM, World, hours};

async fn gaps(world: &World, operator: &str) -> Vec<(String, Gap)> {
    world.catch_up().await;
    let desk = world.desk(operator).await;
    let listed = desk.call::<ListFactorGaps>(FactorGapPage { after: None });
    let gaps = listed.await.unwrap().gaps.into_iter();
    gaps.map(|it| (it.account.username, it.gap)).collect()
}

/// Cecilia has no factor. Gives her row in the list.
async fn hire_cecilia(world: &World) -> (String, Gap) {
    world
        .execute("UPDATE accounts SET kind = 'employee' WHERE username = 'cecov203'")
        .await;
    ("cecov203".to_owned(), Gap::NoFactor)
}

#[tokio::test]
async fn employees_without_a_fit_second_factor_are_listed_until_they_have_one() {
    let world = World::new().await;
    let cecilia = hire_cecilia(&world).await;

    let listed = gaps(&world, OMAR).await;

    assert!(listed.contains(&cecilia) && listed.contains(&("ulfte39".into(), Gap::UnfitFactor)));
    assert!(
        listed
            .iter()
            .all(|(username, _)| username != "davex24" && username != "noala214")
    );
    assert_eq!(gaps(&world, TIM).await, []);
    world.enrol("cecov203", None);
    world.clock.advance(hours(1));
    assert!(!gaps(&world, OMAR).await.contains(&cecilia));
}

#[tokio::test]
async fn a_look_that_was_taken_while_the_clock_ran_ahead_is_taken_again() {
    let world = World::new().await;
    let (cecilia, right_time) = (hire_cecilia(&world).await, world.clock.now());
    world.clock.advance(hours(365 * 24));
    assert!(gaps(&world, OMAR).await.contains(&cecilia));

    world.enrol("cecov203", None);
    world.clock.set(right_time);

    assert!(!gaps(&world, OMAR).await.contains(&cecilia));
}
