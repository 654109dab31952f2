//! What a file's rows make of people and their accounts (A1, B5).

use infodesk_api::{
    ErrorCode,
    accounts::{Search, SearchAccounts},
    imports::ImportOutcome::*,
};
use infodesk_practice::directory::Entry;
use infodesk_rules::account::Lifecycle;

use crate::{
    source::{ASA, EMILE, JORGEN, counts, file, three},
    world::{OLIVIA, World},
};

#[tokio::test]
async fn imported_accounts_start_inactive_and_disabled_and_a_repeat_changes_nothing() {
    let world = World::new().await;

    assert_eq!(world.import(&file(&three())).await, [(Created, 3)]);

    let (student, employee) = (
        &world.usernames_of(ASA).await[0],
        &world.usernames_of(EMILE).await[0],
    );
    assert!(
        student.starts_with("asaov") && student.len() == 8,
        "{student}"
    );
    assert!(
        employee.starts_with("emipr") && employee.len() == 7,
        "{employee}"
    );
    assert_eq!(world.standing(student).await.lifecycle, Lifecycle::Inactive);
    let entry = world.stand_ins().directory.entry(student);
    assert!(!entry.enabled && entry.level.is_none());
    assert_eq!(entry.name.unwrap().surname, "Övningsberg");
    let events = world.events(student).await;
    assert_eq!(world.import(&file(&three())).await, [(Unchanged, 3)]);
    assert_eq!(world.events(student).await, events);
    assert!(world.practice.log_is_whole().await.unwrap());
}

#[tokio::test]
async fn one_faulty_row_or_a_dry_run_imports_no_one() {
    let world = World::new().await;
    let faulty = file(&three()) + "1,99908E+11;Bo;Ek;student;s3;;\n";

    assert!(
        world
            .refusal("", &faulty)
            .await
            .starts_with("row 5: \"1,99908E+11\"")
    );
    let dry = world
        .nightly("dry_run=true", &file(&three()))
        .await
        .unwrap();

    assert_eq!(counts(&dry), [(Created, 3)]);
    assert!(world.usernames_of(ASA).await.is_empty());
}

#[tokio::test]
async fn a_source_id_carries_a_person_across_a_change_of_number_but_not_to_a_stranger() {
    let world = World::new().await;
    let row = |number: &str, name: &str| file(&[format!("{number};{name};student;s1;;")]);
    world.import(&row("20000101T220", "Åsa;Övningsberg")).await;
    let account = world.usernames_of("20000101T220").await;

    assert_eq!(
        world.import(&row(ASA, "Åsa;Övningsberg")).await,
        [(Changed, 1)]
    );

    assert_eq!(world.usernames_of(ASA).await, account);
    assert_eq!(world.usernames_of("20000101T220").await, account);
    assert_eq!(
        world.import(&row("20000101T220", "Åsa;Övningsberg")).await,
        [(Unchanged, 1)]
    );
    let stranger = world.refusal("", &row(EMILE, "Émile;Provström")).await;
    assert!(
        stranger.contains("another name or birth date"),
        "{stranger}"
    );
    let taken = world
        .refusal("", &row(&world.number("alva"), "Åsa;Övningsberg"))
        .await;
    assert!(taken.contains("belongs to someone other"), "{taken}");
}

#[tokio::test]
async fn a_student_who_is_hired_gets_a_second_account_and_the_sources_do_not_take_turns() {
    let world = World::new().await;
    let ladok = file(&[format!(
        "{ASA};Åsa Märta;Övningsberg;student;1;asa@ladok.example;"
    )]);
    let hr = file(&[format!("{ASA};Åsa;Övningsberg;employee;1;asa@hr.example;")]);
    world.import(&ladok).await;

    assert_eq!(world.import(&hr).await, [(Created, 1)]);

    assert_eq!(world.usernames_of(ASA).await.len(), 2);
    assert_eq!(world.import(&ladok).await, [(Unchanged, 1)]);
    assert_eq!(world.import(&hr).await, [(Unchanged, 1)]);
}

#[tokio::test]
async fn a_username_is_never_one_that_the_directory_or_another_account_has() {
    let world = World::new().await;
    for digits in 0..100 {
        let name = format!("emipr{digits:02}");
        world
            .stand_ins()
            .directory
            .put(&name, Entry::default())
            .unwrap();
    }
    let namesake = |id| format!("Émile;Provström;employee;1980-01-03;{id}\n");
    let rows: String = (0..250).map(namesake).collect();

    let file = format!("given_name;surname;kind;birth_date;source_id\n{rows}");
    assert_eq!(
        counts(&world.nightly("", &file).await.unwrap()),
        [(Created, 250)]
    );

    let names = world
        .texts("SELECT username FROM accounts WHERE username LIKE 'em%'")
        .await;
    assert!(names.len() > 200);
    assert!(
        names
            .iter()
            .all(|name| !name.starts_with("emipr") && name.len() == 7)
    );
    assert!(world.practice.log_is_whole().await.unwrap());
}

#[tokio::test]
async fn a_protected_person_shows_in_no_preview_username_or_directory_entry() {
    let world = World::new().await;
    let row = |mark: &str| {
        format!("number;given_name;surname;kind;protected\n{ASA};Åsa;Öberg;student;{mark}\n")
    };

    let report = world.nightly("", &row("Sekretessmarkering")).await.unwrap();
    world.catch_up().await;

    assert!(report.groups[0].examples.is_empty());
    let username = &world.usernames_of(ASA).await[0];
    assert!(!username.contains(['a', 'o']), "{username}");
    assert_eq!(world.stand_ins().directory.entry(username).name, None);
    world
        .import(&file(&[format!("{ASA};Åsa;Öberg;student;;;")]))
        .await;
    assert_eq!(
        world.desk(OLIVIA).await.account(username).await.err(),
        Some(ErrorCode::OutOfScope)
    );
    world.import(&row("nej")).await;
    assert!(world.stand_ins().directory.entry(username).name.is_some());
}

#[tokio::test]
async fn those_missing_from_a_complete_file_wind_down_until_they_are_listed_again() {
    let world = World::new().await;
    world.import(&file(&three())).await;
    let students = file(&three()[..1]);

    assert!(
        world
            .refusal("max_leavers=0", &students)
            .await
            .starts_with("\"1\"")
    );
    let report = world.nightly("max_leavers=1", &students).await.unwrap();
    world.catch_up().await;

    assert_eq!(counts(&report), [(Missing, 1), (Unchanged, 1)]);
    let jorgen = &world.usernames_of(JORGEN).await[0];
    assert_eq!(
        world.events(jorgen).await.last().unwrap(),
        "wind_down_started"
    );
    assert_eq!(
        world.import(&file(&three())).await,
        [(Changed, 1), (Unchanged, 2)]
    );
    assert_eq!(
        world.events(jorgen).await.last().unwrap(),
        "wind_down_stopped"
    );
}

#[tokio::test]
async fn a_new_name_reaches_the_search_and_the_directory() {
    let world = World::new().await;
    world.import(&file(&three())).await;

    let renamed = file(&three()).replace("Övningsberg", "Nyprov");
    assert_eq!(world.import(&renamed).await, [(Changed, 1), (Unchanged, 2)]);

    let desk = world.desk(OLIVIA).await;
    for (text, hits) in [("åsa nyprov", 1), ("åsa övningsberg", 0)] {
        let search = Search {
            text: text.into(),
            after: None,
        };
        assert_eq!(
            desk.call::<SearchAccounts>(search)
                .await
                .unwrap()
                .accounts
                .len(),
            hits
        );
    }
    let entry = world
        .stand_ins()
        .directory
        .entry(&world.usernames_of(ASA).await[0]);
    assert_eq!(entry.name.unwrap().surname, "Nyprov");
}
