//! Erasing a person, and exporting what is stored about them (B5, B7, O6).

use std::fs;

use infodesk_api::{
    ErrorCode, Nothing,
    accounts::{Search, SearchAccounts},
    imports::ImportOutcome::{Created, Skipped},
    people::{ErasePerson, Erasure, ExportPerson, GetTenure},
};
use infodesk_rules::assurance::{Errand, Level, Method};
use serde_json::Value;
use sqlx::{AssertSqlSafe, Row};

use crate::{
    source::file,
    world::{OLIVIA, OMAR, World},
};

pub async fn erase(world: &World, username: &str) -> Result<Nothing, ErrorCode> {
    let erasure = Erasure {
        username: username.into(),
    };
    world
        .desk(OMAR)
        .await
        .on_account::<ErasePerson>(username, erasure)
        .await
}

/// Every cell of every table, in lower case.
pub async fn whole_store(world: &World) -> String {
    let tables = match world.database_url.starts_with("sqlite") {
        true => "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE '_sqlx%'",
        false => {
            "SELECT CAST(tablename AS TEXT) FROM pg_tables WHERE schemaname = current_schema() AND tablename NOT LIKE '_sqlx%'"
        }
    };
    let mut all = String::new();
    for table in world.texts(tables).await {
        let rows = sqlx::query(AssertSqlSafe(format!("SELECT * FROM {table}")));
        for row in rows.fetch_all(&world.db).await.unwrap() {
            for column in 0..row.len() {
                let bytes = row
                    .try_get(column)
                    .or_else(|_| row.try_get(column).map(String::into_bytes));
                all += &format!(
                    "{table}: {}\n",
                    String::from_utf8_lossy(&bytes.unwrap_or_default())
                );
            }
        }
    }
    all.to_lowercase()
}

#[tokio::test]
async fn erasure_leaves_only_the_username_in_the_store_the_log_and_the_outbox() {
    let world = World::new().await;
    let (number, desk) = (world.number("cecilia"), world.desk(OLIVIA).await);
    world
        .import(&file(&[world.row("cecilia", "2030-01-01")]))
        .await;
    let key = desk
        .hand_out("cecilia", Method::Document, Errand::ActivationKey)
        .await;
    world
        .activate("cecilia", &key)
        .await
        .says("Your account is activated");
    desk.book("cecov203").await.unwrap();
    for text in [&number, "Cecilia Övningsdotter"] {
        let search = Search {
            text: text.into(),
            after: None,
        };
        desk.call::<SearchAccounts>(search).await.unwrap();
    }
    let mut browser = world.portal("cecov203").await;
    world.set_outages(|outages| outages.mail = true);
    let contact = [("email", "cissi@home.example"), ("phone", "070-174 06 05")];
    browser
        .open("/account/contact")
        .await
        .submit(&contact)
        .await;
    let passport = &world.person("cecilia").documents[0]
        .reference
        .to_lowercase();
    let traces = [
        "cecilia",
        "vningsdotter",
        &number[2..],
        "2004-10-23",
        "cissi@",
        "174 06 05",
        passport,
    ];
    let before = whole_store(&world).await;
    assert!(traces.iter().all(|trace| before.contains(trace)));

    erase(&world, "cecov203").await.unwrap();
    world.catch_up().await;

    let mut after = whole_store(&world).await;
    for file in ["infodesk.db", "infodesk.db-wal"] {
        let bytes = fs::read(world.dir.path().join(file)).unwrap_or_default();
        after += &String::from_utf8_lossy(&bytes).to_lowercase();
    }
    for trace in traces {
        let found = after.lines().find(|line| line.contains(trace));
        assert_eq!(
            found.map(|line| line.chars().take(300).collect::<String>()),
            None,
            "{trace}"
        );
    }
    let entry = world.stand_ins().directory.entry("cecov203");
    assert!(!entry.enabled && entry.name.is_none() && entry.level.is_none());
    assert!(
        world
            .desk(OMAR)
            .await
            .on_account::<GetTenure>("cecov203", Nothing {})
            .await
            .unwrap()
            .erased
    );
    assert!(world.practice.log_is_whole().await.unwrap());
    assert_eq!(
        world
            .import(&file(&[world.row("cecilia", "2026-08-01")]))
            .await,
        [(Skipped, 1)]
    );
    assert_eq!(
        world.import(&file(&[world.row("cecilia", "")])).await,
        [(Created, 1)]
    );
    assert_ne!(world.usernames_of(&number).await, ["cecov203"]);
}

#[tokio::test]
async fn erasure_takes_the_role_and_the_username_and_sheds_no_block() {
    let world = World::new().await;
    let typed = |username: &str| Erasure {
        username: username.into(),
    };

    let by_operator = world
        .desk(OLIVIA)
        .await
        .on_account::<ErasePerson>("davex24", typed("davex24"))
        .await;
    let mistyped = world
        .desk(OMAR)
        .await
        .on_account::<ErasePerson>("davex24", typed("davex2"))
        .await;

    assert_eq!(by_operator.err(), Some(ErrorCode::RoleRequired));
    assert_eq!(mistyped.err(), Some(ErrorCode::UsernameDiffers));
    assert_eq!(erase(&world, OMAR).await.err(), Some(ErrorCode::OwnAccount));
    for blocked in ["grefi207", "hugov208"] {
        assert_eq!(
            erase(&world, blocked).await.err(),
            Some(ErrorCode::ErasureBlocked)
        );
    }
    assert_eq!(world.level("davex24").await, Some(Level::Al2));
}

#[tokio::test]
async fn a_persons_data_is_exported_for_them_unless_they_are_protected() {
    let world = World::new().await;
    world.desk(OLIVIA).await.key_for("david").await;
    let desk = world.desk(OMAR).await;

    let by_staff = desk
        .on_account::<ExportPerson>("davex24", Nothing {})
        .await
        .unwrap();
    let mut browser = world.portal("davex24").await;
    browser.html = browser
        .html
        .replace("action=\"/sign-out\"", "action=\"/account/data\"");
    browser.submit(&[]).await;

    let [by_staff, own] = [&by_staff.content, &browser.html].map(|it| it.parse::<Value>().unwrap());
    assert_eq!(own["person"]["identity"]["number"], world.number("david"));
    assert!(by_staff["accounts"][0]["visits"][0]["dossier"].is_object());
    assert!(own["accounts"][0]["visits"][0]["dossier"].is_null());
    let protected = desk
        .on_account::<ExportPerson>("petpr215", Nothing {})
        .await;
    assert_eq!(protected.err(), Some(ErrorCode::ExportProtected));
    let by_operator = world
        .desk(OLIVIA)
        .await
        .on_account::<ExportPerson>("davex24", Nothing {})
        .await;
    assert_eq!(by_operator.err(), Some(ErrorCode::RoleRequired));
}
