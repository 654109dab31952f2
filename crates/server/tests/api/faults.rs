//! Nothing acknowledged is lost, nothing is granted twice, and the chain stays whole.

use futures_util::future::join_all;
use infodesk_api::{
    Client, ErrorCode, Nothing,
    session::GetSession,
    visits::{CompleteVisit, Ending, ReissueCode},
};
use infodesk_rules::{
    assurance::{Errand, Level, Method},
    time::Clock,
};
use tokio::{
    io::{self, AsyncReadExt},
    net::{TcpListener, TcpStream},
};

use crate::{desk::AtDesk, world::*};

/// Passes requests on, but cuts the first connection when its answer begins to come.
async fn lose_first_answer(listener: TcpListener, server: String) {
    for is_first in [true, false] {
        let (mut desk, _) = listener.accept().await.unwrap();
        let mut server = TcpStream::connect(&server).await.unwrap();
        if is_first {
            let (mut answers, mut requests) = server.split();
            tokio::select! {
                _ = io::copy(&mut desk, &mut requests) => {}
                _ = answers.read_u8() => {}
            }
        } else {
            let _ = io::copy_bidirectional(&mut desk, &mut server).await;
        }
    }
}

#[tokio::test]
#[ignore = "slow"]
async fn survives_the_network_being_lost_between_request_and_answer() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk
        .identify("alva", Method::BankidApi, Errand::ActivationKey)
        .await;
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let bad_line = format!("http://{}", listener.local_addr().unwrap())
        .parse()
        .unwrap();
    let bad_line = Client::new(bad_line)
        .unwrap()
        .with_token(Some(desk.token.as_str().into()));
    tokio::spawn(lose_first_answer(
        listener,
        world.practice.url().authority().to_owned(),
    ));

    let problem = bad_line
        .call_on::<CompleteVisit>(&visit.id, Nothing {})
        .await
        .unwrap_err();
    assert_eq!(problem.code, ErrorCode::AlreadyDone);
    assert_eq!(visit.get().await.outcome.unwrap().ending, Ending::Completed);
    let slip = desk
        .call_on::<ReissueCode>(&visit.id, Nothing {})
        .await
        .unwrap()
        .slip
        .unwrap();
    assert_eq!(
        world.texts("SELECT state FROM codes ORDER BY state").await,
        ["cancelled", "open"]
    );
    world
        .activate("alva", &slip.code.0)
        .await
        .says("is activated");
}

#[tokio::test]
#[ignore = "slow"]
async fn survives_bankid_directory_and_mail_each_going_down_and_back() {
    let world = World::new().await;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    world.set_outages(|down| down.bankid = true);
    assert!(visit.bankid("alva").await.unwrap_err().http_status() >= 500);

    world.set_outages(|down| (down.directory, down.mail) = (true, true));
    visit.bankid("alva").await.unwrap();
    visit.tick_all().await;
    let key = visit.code().await;
    world.activate("alva", &key).await.says("it still works");

    world.set_outages(|down| down.mail = true);
    world.activate("alva", &key).await.says("is activated");
    assert_eq!(world.level("alvte201").await, Some(Level::Al2));
    assert!(world.stand_ins().inbox.latest(9).is_empty());

    world.set_outages(|_| ());
    world.catch_up().await;
    assert_eq!(world.stand_ins().inbox.latest(9).len(), 2);
    assert!(world.practice.log_is_whole().await.unwrap());
}

#[tokio::test]
#[ignore = "slow"]
async fn survives_the_database_going_down_and_back() {
    let mut postgres = infodesk_testbed::Postgres::start().unwrap();
    let world = World::on(Some(postgres.url(&postgres.create_database().unwrap()))).await;
    let desk = world.desk(OLIVIA).await;
    let earlier_key = desk.key_for("tove").await;
    let visit = desk
        .identify("alva", Method::BankidApi, Errand::ActivationKey)
        .await;

    postgres.pause().unwrap();
    let number = world.number("tove");
    let (refusal, page) = tokio::join!(visit.refusal(), world.enter_key(&earlier_key, &number));
    assert_eq!(refusal, ErrorCode::StoreUnavailable);
    page.says("it still works");

    postgres.resume().unwrap();
    world
        .activate("alva", &visit.code().await)
        .await
        .says("is activated");
    world
        .activate("tove", &earlier_key)
        .await
        .says("is activated");
    assert!(world.practice.log_is_whole().await.unwrap());
}

#[tokio::test]
#[ignore = "slow"]
async fn survives_a_clock_that_jumps_a_year_ahead_and_back() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let (kept, spent) = (desk.key_for("alva").await, desk.key_for("tove").await);
    world.activate("tove", &spent).await.says("is activated");
    let right_time = world.clock.now();

    world.clock.advance(hours(365 * 24));
    world.activate("alva", &kept).await.says("has expired");
    let future_desk = world.desk(OMAR).await;
    let future_key = future_desk.key_for("david").await;
    let future_visit = future_desk
        .identify("elin", Method::BankidApi, Errand::ActivationKey)
        .await;
    world.set_outages(|down| down.directory = true);
    world.desk(SECURITY).await.block("farte26").await.unwrap();

    world.clock.set(right_time);
    world.set_outages(|_| ());
    assert_eq!(world.level("farte26").await, Some(Level::Al2));
    world.activate("alva", &kept).await.says("is activated");
    world
        .activate("tove", &spent)
        .await
        .says("already been used");
    world
        .activate("david", &future_key)
        .await
        .says("has expired");
    assert_eq!(
        future_desk.call::<GetSession>(Nothing {}).await,
        Err(ErrorCode::SignInExpired)
    );
    let resumed = AtDesk {
        desk: world.desk(OMAR).await,
        id: future_visit.id,
    };
    assert_eq!(resumed.refusal().await, ErrorCode::EvidenceExpired);
    assert!(world.practice.log_is_whole().await.unwrap());
}

#[tokio::test]
#[ignore = "slow"]
async fn survives_fifty_racers_for_one_code() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk
        .identify("alva", Method::BankidApi, Errand::ActivationKey)
        .await;
    let completions = join_all((0..50).map(|_| visit.complete())).await;
    let slips: Vec<_> = completions
        .into_iter()
        .filter_map(|done| done.ok()?.slip)
        .collect();
    assert_eq!(slips.len(), 1);

    let mut browsers = Vec::new();
    for _ in 0..50 {
        browsers.push(
            world
                .enter_key(&slips[0].code.0, &world.number("alva"))
                .await,
        );
    }
    let password = |racer: usize| format!("lingon kajak tegel {racer}");
    let race = browsers
        .iter_mut()
        .enumerate()
        .map(async |(racer, browser)| {
            crate::user::choose_password(browser, &password(racer)).await;
            (browser.status == 200).then_some(racer)
        });
    let winners: Vec<usize> = join_all(race).await.into_iter().flatten().collect();
    assert_eq!(winners.len(), 1);
    world.catch_up().await;
    assert!(world.has_password("alvte201", &password(winners[0])).await);
    assert_eq!(
        world
            .texts("SELECT version FROM terms_acceptances")
            .await
            .len(),
        1
    );
    assert!(world.practice.log_is_whole().await.unwrap());
}
