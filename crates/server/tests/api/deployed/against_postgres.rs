//! Two servers on one PostgreSQL database.

use std::collections::HashSet;

use futures_util::future::join_all;
use infodesk_rules::assurance::{Errand, Method};
use infodesk_server::practice::Practice;
use infodesk_testbed::{Encryption, Installation, Postgres, Rsyslog, Smtp};
use tempfile::TempDir;

use super::{
    assert_contains, at_real_server, enter_key, eventually, install, with_keys_of, world_of_today,
};
use crate::{
    browser::Browser,
    user::choose_password,
    world::{OLIVIA, OMAR, POSTGRES, World},
};

fn new_database() -> (String, String) {
    let name = POSTGRES.create_database().unwrap();
    (POSTGRES.config(&name), name)
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "slow"]
async fn a_key_that_is_sent_to_two_servers_at_once_is_spent_once() {
    let world = World::on(Some(POSTGRES.create_schema().unwrap())).await;
    let dir = TempDir::new().unwrap();
    for key in ["secret.key", "log-signing.pem"] {
        std::fs::copy(world.dir.path().join(key), dir.path().join(key)).unwrap();
    }
    let (listen, clock) = ("127.0.0.1:0".parse().unwrap(), world.clock.clone());
    let twin = Practice::start_without_chores(&world.database_url, dir.path(), listen, clock)
        .await
        .unwrap();
    let desk = world.desk(OLIVIA).await;
    for person in ["alva", "david", "elin", "farid"] {
        let (key, number) = (desk.key_for(person).await, world.number(person));
        let mut browsers = Vec::new();
        for url in [world.practice.url(), twin.url()].repeat(2) {
            let mut browser = Browser::new(url.as_str());
            browser
                .open("/activate")
                .await
                .submit(&[("code", &key), ("number", &number)])
                .await;
            browser.says("Choose a password");
            browsers.push(browser);
        }
        join_all(
            browsers
                .iter_mut()
                .map(|it| choose_password(it, "Lingon kajak 7 tegel")),
        )
        .await;
        assert_eq!(browsers.iter().filter(|it| it.status == 200).count(), 1);
        let events = world.events(world.username(person)).await;
        assert_eq!(
            events
                .iter()
                .filter(|kind| *kind == "code_redeemed")
                .count(),
            1
        );
    }
    assert!(world.practice.log_is_whole().await.unwrap());
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "slow"]
async fn two_servers_keep_one_chain_and_send_each_mail_and_each_event_once() {
    let world = world_of_today().await;
    let desks = [
        world.desk(OLIVIA).await,
        world.sign_in(OMAR, "Desk 2", true).await.unwrap(),
    ];
    let (smtp, mut rsyslog) = (
        Smtp::start(Encryption::Tls).unwrap(),
        Rsyslog::start().unwrap(),
    );
    let (database, name) = new_database();
    let tables = [database, smtp.config(), rsyslog.config()];
    let tables = tables.each_ref().map(String::as_str);
    let sites = [
        install(&world, &tables).await,
        with_keys_of(world.dir.path(), &tables),
    ];
    let servers = sites.each_ref().map(|site| site.serve().unwrap());
    let people = ["alva", "david", "elin", "farid"];
    let work =
        (desks.iter().zip(&sites).zip(people.chunks(2))).map(async |((desk, site), people)| {
            for person in people.repeat(3) {
                at_real_server(desk, site)
                    .hand_out(person, Method::BankidApp, Errand::ActivationKey)
                    .await;
            }
        });
    join_all(work).await;
    let count = |rows: &str| {
        let text = POSTGRES.query(&name, &format!("SELECT COUNT(*) FROM {rows}"));
        text.unwrap().parse::<usize>().unwrap()
    };
    eventually("the mail", || {
        count("outbox WHERE service = 'mail' AND state = 'pending'") == 0
    });
    for server in servers {
        server.stop().unwrap();
    }

    let mails = smtp.received();
    let distinct: HashSet<_> = mails
        .iter()
        .map(|mail| format!("{}{}", mail["recipients"], mail["body"]))
        .collect();
    assert_eq!(mails.len(), 3 * people.len());
    assert_eq!(distinct.len(), mails.len());
    rsyslog.pause().unwrap();
    assert_eq!(
        rsyslog.received().len(),
        count("events") + count("checkpoints")
    );
    for site in &sites {
        assert_contains(&site.run(&["audit", "verify"]).unwrap(), "The log is whole");
    }
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "slow"]
async fn two_servers_that_start_at_once_on_an_empty_database_share_one_rate_limit() {
    let world = world_of_today().await;
    let unknown_key = world.desk(OLIVIA).await.key_for("alva").await;
    let tables = [&new_database().0, "[rate_limits]\nper_address = 5"];
    let sites = [(); 2].map(|()| with_keys_of(world.dir.path(), &tables));
    let _servers = std::thread::scope(|scope| {
        let starting = sites
            .each_ref()
            .map(|site| scope.spawn(|| site.serve().unwrap()));
        starting.map(|thread| thread.join().unwrap())
    });
    let number = world.number("alva");
    let guesses =
        (sites.iter().cycle().take(12)).map(|site| enter_key(site, &unknown_key, &number));
    let pages = join_all(guesses).await;
    let count = |status| pages.iter().filter(|page| page.status == status).count();
    assert_eq!((count(422), count(429)), (5, 7));
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "slow"]
async fn the_database_must_prove_itself_and_readiness_follows_it_through_an_outage() {
    let mut postgres = Postgres::start().unwrap();
    let (site, name) = (
        Installation::new().unwrap(),
        postgres.create_database().unwrap(),
    );
    let table = postgres.config(&name);
    let wrong_root = table.replace(postgres.root_certificate().to_str().unwrap(), "root.pem");
    site.configure(&[&wrong_root]).unwrap();
    assert_contains(
        &site.refusal(&["check"]).unwrap(),
        "invalid peer certificate",
    );

    site.configure(&[&table]).unwrap();
    let _serving = site.serve().unwrap();
    let mut browser = Browser::new(&site.url());
    assert_eq!(browser.open("/readyz").await.status, 200);
    postgres.pause().unwrap();
    assert_eq!(browser.open("/readyz").await.status, 503);
    assert_eq!(browser.open("/healthz").await.status, 200);
    postgres.resume().unwrap();
    let mut tries = 0..30;
    while browser.open("/readyz").await.status != 200 {
        assert!(
            tries.next().is_some(),
            "the server never became ready again"
        );
    }
}
