//! The real `infodesk-server`, as a process, with real servers around it.
//!
//! A real store gets its people, keys and sign-ins from a practice world that is relabelled. The
//! tests block on processes while that world works, so each has a runtime with several threads.

mod against_aiosmtpd;
mod against_postgres;
mod against_rsyslog;
mod against_samba;
mod backup;
mod commands;
mod drift;
mod processes;
mod serving;

use std::{fs, process::Command};

use infodesk_api::Client;
use infodesk_rules::time::{Clock, SystemClock};
use infodesk_testbed::{Installation, server_binary};
use sqlx::{AnyConnection, Connection};

use crate::{browser::Browser, desk::Desk, user::choose_password, world::World};

/// On SQLite, and at the time that a real server will find.
async fn world_of_today() -> World {
    let world = World::on(None).await;
    world.clock.set(SystemClock.now());
    world
}

/// A new installation with a real store that holds what the world does.
async fn install(world: &World, tables: &[&str]) -> Installation {
    world.catch_up().await;
    let site = with_keys_of(world, tables);
    let backup = site.files.path("world.db");
    let mut command = on_practice_store(world, "backup");
    assert!(
        command
            .arg("--out")
            .arg(&backup)
            .output()
            .unwrap()
            .status
            .success()
    );
    let url = format!("sqlite:{}", backup.display());
    let mut db = AnyConnection::connect(&url).await.unwrap();
    let relabel = sqlx::query("UPDATE store SET mode = 'real'");
    relabel.execute(&mut db).await.unwrap();
    db.close().await.unwrap();
    site.run(&["restore", "--from", "world.db", "--keep-codes"])
        .unwrap();
    site
}

fn with_keys_of(world: &World, tables: &[&str]) -> Installation {
    let site = Installation::new().unwrap();
    site.configure(tables).unwrap();
    for key in ["secret.key", "log-signing.pem"] {
        fs::copy(world.dir.path().join(key), site.files.path(key)).unwrap();
    }
    site
}

fn on_practice_store(world: &World, name: &str) -> Command {
    let mut command = Command::new(server_binary().unwrap());
    command.args([name, "--data-dir"]).arg(world.dir.path());
    command
}

/// The same sign-in, at the real server.
fn moved<'a>(desk: &Desk<'a>, site: &Installation) -> Desk<'a> {
    let client = Client::new(site.url().parse().unwrap()).unwrap();
    Desk {
        client: client.with_token(Some(desk.token.as_str().into())),
        ..desk.clone()
    }
}

async fn enter_key(site: &Installation, key: &str, number: &str) -> Browser {
    let mut browser = Browser::new(&site.url());
    let page = browser.open("/activate").await;
    page.submit(&[("code", key), ("number", number)]).await;
    browser
}

async fn activate(site: &Installation, key: &str, number: &str, password: &str) -> Browser {
    let mut browser = enter_key(site, key, number).await;
    choose_password(&mut browser, password).await;
    browser
}

#[track_caller]
fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    infodesk_testbed::wait_for(what, || holds().then_some(())).unwrap();
}

#[track_caller]
fn has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in {text}");
}
