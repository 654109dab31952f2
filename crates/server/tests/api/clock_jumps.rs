//! What was begun while the clock ran ahead does not last until that day comes.

use infodesk_api::{
    ErrorCode,
    desks::{DeskName, EnrolDesk, EnrolmentToken, InviteDesk},
};
use infodesk_rules::time::Clock;

use crate::world::{SUPERVISOR, World, hours};

const YEAR_HOURS: i64 = 365 * 24;

#[tokio::test]
async fn an_enrolment_token_and_a_begun_sign_in_from_the_future_have_expired() {
    let world = World::new().await;
    let right_time = world.clock.now();
    world.clock.advance(hours(YEAR_HOURS));
    let (supervisor, name) = (world.desk(SUPERVISOR).await, "Reception".to_owned());
    let invitation = supervisor.call::<InviteDesk>(DeskName { name }).await;
    let token = invitation.unwrap().token;
    let mut browser = world.browser();
    browser.open("/account").await;

    world.clock.set(right_time);

    let client = world.client();
    let enrolment = client.call::<EnrolDesk>(EnrolmentToken { token }).await;
    assert_eq!(
        enrolment.err().map(|problem| problem.code),
        Some(ErrorCode::EnrolmentTokenExpired)
    );
    browser
        .submit(&[("username", "davex24"), ("factor", "")])
        .await
        .says("The sign-in has expired");
}

#[tokio::test]
async fn the_comparison_with_the_directory_does_not_wait_for_a_day_that_is_far_off() {
    let world = World::new().await;
    for (ahead, is_kept) in [(hours(0), true), (hours(YEAR_HOURS), false)] {
        let at = (world.clock.now() + ahead).millis();
        world
            .execute(&format!(
                "UPDATE cursors SET position = {at}, leased_until = {at} WHERE name = 'drift'"
            ))
            .await;

        world.catch_up().await;

        for column in ["position", "leased_until"] {
            let query = format!("SELECT name FROM cursors WHERE {column} = {at}");
            assert_eq!(world.texts(&query).await == ["drift"], is_kept, "{column}");
        }
    }
}
