//! Affiliates, wind-down, closing, reopening, export and erasure (A1, A7, B4, B5, B7).

use std::fs;

use infodesk_api::{
    ErrorCode, Nothing,
    accounts::{Search, SearchAccounts},
    imports::ImportOutcome::{Created, Ended, Reopened, Skipped},
    people::{
        CreateAffiliate, ErasePerson, Erasure, ExportPerson, FactorGapPage, Gap, GetTenure,
        ListFactorGaps, NewAffiliate, SetEndDate, Term,
    },
};
use infodesk_practice::people::PASSWORD;
use infodesk_rules::{
    account::{Block, Lifecycle},
    assurance::{Errand, Level, Method},
    time::{Clock, Moment},
};
use serde_json::Value;
use sqlx::{AssertSqlSafe, Row};

use crate::{
    source::{ASA, HEADER, file},
    world::{MILLISECOND, OLIVIA, OMAR, TIM, World, hours},
};

fn term(ends_on: &str) -> Term {
    Term {
        ends_on: ends_on.into(),
        approved_by: "Petronella Prefekt".into(),
        reference: "IT-2026-17".into(),
    }
}

fn affiliate(change: impl FnOnce(&mut NewAffiliate)) -> NewAffiliate {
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

async fn lifecycle_at(world: &World, moment: Moment, username: &str) -> Lifecycle {
    world
        .clock
        .advance(moment.0.duration_since(world.clock.now().0));
    world.catch_up().await;
    world.standing(username).await.lifecycle
}

async fn erase(world: &World, username: &str) -> Result<Nothing, ErrorCode> {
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
async fn whole_store(world: &World) -> String {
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
async fn the_wind_down_depends_on_the_kind_and_ends_at_midnight_with_all_rights_gone() {
    let world = World::new().await;
    let rows = [
        world.row("olivia", "2026-08-31"),
        world.row("cecilia", "2026-08-31"),
    ];
    assert_eq!(world.import(&file(&rows)).await, [(Ended, 2)]);
    assert_eq!(
        world.mail_about("closes on 2026-10-01").await[0].to,
        "olivia@practice.example"
    );
    let midnight: Moment = "2026-09-30T22:00:00Z".parse().unwrap();

    assert_eq!(
        lifecycle_at(&world, midnight - MILLISECOND, OLIVIA).await,
        Lifecycle::Active
    );
    let desk = world.desk(OLIVIA).await;
    assert_eq!(
        lifecycle_at(&world, midnight, OLIVIA).await,
        Lifecycle::Closed
    );

    assert_eq!(
        desk.account("davex24").await.err(),
        Some(ErrorCode::SignInRequired)
    );
    assert_eq!(
        world.sign_in(OLIVIA, "Desk 1", true).await.err(),
        Some(ErrorCode::SignInRefused)
    );
    assert_eq!(world.level(OLIVIA).await, None);
    assert!(!world.stand_ins().directory.entry(OLIVIA).enabled);
    assert!(!world.has_password(OLIVIA, PASSWORD).await);
    assert!(world.factor_ids(OLIVIA).is_empty());
    let id = world.account_id(OLIVIA).await;
    assert!(
        world
            .texts(&format!(
                "SELECT name FROM grants WHERE account_id = '{id}'"
            ))
            .await
            .is_empty()
    );
    assert_eq!(
        world.standing("oliov101").await.lifecycle,
        Lifecycle::Active
    );
    let spring: Moment = "2027-02-27T23:00:00Z".parse().unwrap();
    assert_eq!(
        lifecycle_at(&world, spring - MILLISECOND, "cecov203").await,
        Lifecycle::Active
    );
    assert_eq!(
        lifecycle_at(&world, spring, "cecov203").await,
        Lifecycle::Closed
    );
}

#[tokio::test]
async fn a_closed_account_reopens_on_its_start_date_and_through_activation() {
    let world = World::new().await;
    let back = format!(
        "{HEADER};start_date\n{};2026-09-03\n",
        world.row("jonas", "")
    );
    assert_eq!(world.import(&back).await, [(Reopened, 1)]);
    let midnight: Moment = "2026-09-02T22:00:00Z".parse().unwrap();

    assert_eq!(
        lifecycle_at(&world, midnight - MILLISECOND, "jonte210").await,
        Lifecycle::Closed
    );
    assert_eq!(
        lifecycle_at(&world, midnight, "jonte210").await,
        Lifecycle::Inactive
    );

    assert!(!world.stand_ins().directory.entry("jonte210").enabled);
    let key = world.desk(OLIVIA).await.key_for("jonas").await;
    world
        .activate("jonas", &key)
        .await
        .says("Your account is activated");
}

#[tokio::test]
async fn closing_and_reopening_shed_no_block() {
    let world = World::new().await;
    let rows = |end_date| file(&["greta", "stig"].map(|id| world.row(id, end_date)));
    world.import(&rows("2025-01-01")).await;
    assert_eq!(
        world.standing("grefi207").await.lifecycle,
        Lifecycle::Closed
    );

    assert_eq!(world.import(&rows("")).await, [(Reopened, 2)]);

    let greta = world.standing("grefi207").await;
    assert_eq!(
        (greta.lifecycle, greta.block),
        (Lifecycle::Inactive, Some(Block::Security))
    );
    assert!(world.standing("stiov37").await.multi_factor_blocked);
    assert!(world.stand_ins().factors.entry("stiov37").has_dummy);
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

#[tokio::test]
async fn employees_without_a_fit_second_factor_are_listed_until_they_have_one() {
    let world = World::new().await;
    let gaps = async |operator: &str| {
        world.catch_up().await;
        let page = FactorGapPage { after: None };
        let listed = world
            .desk(operator)
            .await
            .call::<ListFactorGaps>(page)
            .await
            .unwrap();
        let gaps = listed
            .gaps
            .into_iter()
            .map(|it| (it.account.username, it.gap));
        gaps.collect::<Vec<_>>()
    };
    world
        .execute("UPDATE accounts SET kind = 'employee' WHERE username = 'cecov203'")
        .await;
    let cecilia = ("cecov203".to_owned(), Gap::NoFactor);

    let listed = gaps(OMAR).await;

    assert!(listed.contains(&cecilia) && listed.contains(&("ulfte39".into(), Gap::UnfitFactor)));
    assert!(
        listed
            .iter()
            .all(|(username, _)| username != "davex24" && username != "noala214")
    );
    assert_eq!(gaps(TIM).await, []);
    world.enrol("cecov203", None);
    world.clock.advance(hours(1));
    assert!(!gaps(OMAR).await.contains(&cecilia));
}
