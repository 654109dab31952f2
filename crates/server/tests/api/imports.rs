//! Loading people (A1, B5, B7).

use std::{fs, sync::Arc};

use data_encoding::BASE64;
use infodesk_api::{
    ErrorCode,
    accounts::{Search, SearchAccounts},
    imports::{ImportOptions, ImportOutcome::*, ImportPreview, PreviewImport, RunImport, Upload},
};
use infodesk_practice::directory::Entry;
use infodesk_rules::{
    account::{Block, Lifecycle},
    assurance::Level,
    import::ImportCause,
    time::SystemClock,
};
use infodesk_server::practice::Practice;
use serde_json::{Value, json};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
};

use crate::{
    source::{ASA, EMILE, HEADER, JORGEN, command, counts, file},
    world::{OLIVIA, OMAR, World, hours},
};

fn three() -> [String; 3] {
    [
        format!("{ASA};Åsa;Övningsberg;student;s1;asa@practice.example;"),
        format!("{EMILE};Émile;Provström;employee;a1;;"),
        format!("{JORGEN};Jörgen;Exempelqvist;student;s2;;"),
    ]
}

fn upload(file: &str, revision: Option<u32>) -> Upload {
    Upload {
        file: BASE64.encode(file.as_bytes()),
        options: ImportOptions::default(),
        revision,
    }
}

async fn causes(world: &World, file: &str) -> Vec<ImportCause> {
    match world
        .desk(OMAR)
        .await
        .call::<PreviewImport>(upload(file, None))
        .await
    {
        Ok(ImportPreview::Refused(faults)) => faults.listed.iter().map(|it| it.cause).collect(),
        other => panic!("not refused: {other:?}"),
    }
}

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
async fn an_empty_or_cut_off_file_closes_no_ones_account() {
    let world = World::new().await;
    let whole = file(&three());
    world.import(&whole).await;

    for length in (0..whole.len())
        .step_by(7)
        .filter(|&at| whole.is_char_boundary(at))
    {
        for query in ["", "max_leavers=0"] {
            let _ = world.nightly(query, &whole[..length]).await;
        }
    }
    let unended = file(&three()[..2]);
    assert!(
        world
            .refusal("max_leavers=5", unended.trim_end())
            .await
            .contains("cut off")
    );
    world.clock.advance(hours(24 * 400));
    world.catch_up().await;

    for number in [ASA, EMILE, JORGEN] {
        let username = &world.usernames_of(number).await[0];
        assert_eq!(
            world.standing(username).await.lifecycle,
            Lifecycle::Inactive
        );
    }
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
async fn no_import_sheds_a_block_or_changes_a_level() {
    let world = World::new().await;
    let row = |id: &str| format!("{};{};AL1;no", world.row(id, ""), world.username(id));
    let rows = ["greta", "hugo", "stig"].map(row).join("\n");

    world
        .import(&format!("{HEADER};username;level;blocked\n{rows}\n"))
        .await;

    assert_eq!(
        world.standing("grefi207").await.block,
        Some(Block::Security)
    );
    assert_eq!(world.standing("hugov208").await.block, Some(Block::Own));
    assert!(world.standing("stiov37").await.multi_factor_blocked);
    assert_eq!(world.level("stiov37").await, Some(Level::Al2));
}

#[tokio::test]
async fn the_desk_imports_what_it_previewed_or_nothing() {
    let world = World::new().await;
    let (desk, people) = (world.desk(OMAR).await, file(&three()));
    let preview = async || match desk.call::<PreviewImport>(upload(&people, None)).await {
        Ok(ImportPreview::Accepted(report)) => report,
        other => panic!("not accepted: {other:?}"),
    };
    let first = preview().await;
    assert_eq!(first.groups[0].examples[0].name, "Åsa Övningsberg");
    world.import(&file(&three()[..1])).await;

    let late = desk
        .call::<RunImport>(upload(&people, Some(first.revision)))
        .await;
    assert_eq!(late.err(), Some(ErrorCode::ImportOutdated));
    let second = preview().await;
    let done = desk
        .call::<RunImport>(upload(&people, Some(second.revision)))
        .await;

    assert_eq!(done.unwrap(), second);
    assert_eq!(world.usernames_of(EMILE).await.len(), 1);
}

#[tokio::test]
async fn an_import_at_the_desk_keeps_to_role_scope_and_approvals() {
    let world = World::new().await;
    let operator = world
        .desk(OLIVIA)
        .await
        .call::<RunImport>(upload(&file(&three()), None))
        .await;
    assert_eq!(operator.err(), Some(ErrorCode::RoleRequired));

    let own = file(&[world.row("omar", "2040-01-01")]);
    assert_eq!(causes(&world, &own).await, [ImportCause::OwnAccount]);
    let affiliate = file(&[format!("{ASA};Åsa;Öberg;affiliate;;;")]);
    assert_eq!(
        causes(&world, &affiliate).await,
        [ImportCause::ApprovalMissing]
    );
    let number = world.number("ines");
    let until = |day| file(&[format!("{number};Ines;Provdal;affiliate;;;{day}")]);
    world.import(&until("2027-01-01")).await;
    assert_eq!(
        causes(&world, &until("2030-01-01")).await,
        [ImportCause::ApprovalMissing],
        "an extension"
    );
    let existing = format!("{HEADER};username\n{};admin\n", three()[0]);
    assert_eq!(
        causes(&world, &existing).await,
        [ImportCause::ExistingAccount]
    );
    assert!(
        world
            .refusal("", &existing)
            .await
            .contains("only by the import command")
    );
    world
        .execute(r#"UPDATE scopes SET scope = '{"kinds":["student"],"units":null}'"#)
        .await;
    assert_eq!(
        causes(&world, &file(&three())).await,
        [ImportCause::OutOfScope]
    );
}

#[tokio::test]
async fn an_upload_is_refused_before_its_body_is_read_and_may_pass_the_usual_limit() {
    let world = World::new().await;
    let address = world.practice.url().socket_addrs(|| None).unwrap()[0];
    let credential = &world.stand_ins().import_credential;
    for (path, token) in [
        ("imports/nightly", "wrong"),
        ("imports", credential),
        ("imports/preview", ""),
    ] {
        let mut stream = TcpStream::connect(address).await.unwrap();
        let head = format!(
            "POST /api/v1/{path} HTTP/1.1\r\nHost: {address}\r\nAuthorization: Bearer {token}\r\n\
             Content-Length: 1000000\r\n\r\n"
        );
        stream.write_all(head.as_bytes()).await.unwrap();
        let mut status = [0; 12];
        stream.read_exact(&mut status).await.unwrap();
        assert_eq!(&status, b"HTTP/1.1 401");
    }

    let padded = file(&three()) + &";;;\n".repeat(10_000);
    assert!(
        world
            .desk(OMAR)
            .await
            .call::<RunImport>(upload(&padded, None))
            .await
            .is_ok()
    );
}

#[tokio::test]
async fn check_needs_no_database_and_prints_a_json_line_per_person() {
    let sample = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../assets/practice/roster.csv"
    );

    let output = command(&["--check", sample]).await;

    let text = String::from_utf8(output.stdout).unwrap();
    let lines: Vec<Value> = text.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(lines.len(), 4);
    let zoe = json!({ "number": null, "given_name": "Zoë", "surname": "Fiktivsdóttir",
        "kind": "student", "birth_date": "1999-11-23", "nationality": "ISL" });
    assert_eq!(lines[3], zoe);
}

#[tokio::test]
async fn the_command_brings_existing_accounts_and_al3_stays_bound_to_its_factors() {
    let dir = tempfile::tempdir().unwrap();
    let entry = json!({ "level": "al3", "enabled": true, "has_photo": false });
    let known = ["asa1", "emile2", "jorgen3"].map(|name| json!([name, entry]).to_string());
    fs::write(dir.path().join("directory.jsonl"), known.join("\n")).unwrap();
    let [asa, emile, jorgen] = three();
    let rows = format!(
        "{asa};asa1;AL3;f1;case 1;\n{emile};emile2;AL3;f2;case 2;\n{jorgen};jorgen3;AL2;;;yes\n"
    );
    let path = dir.path().join("existing.csv");
    fs::write(
        &path,
        format!("{HEADER};username;level;verified_factors;evidence;blocked\n{rows}"),
    )
    .unwrap();

    let output = command(&[
        path.to_str().unwrap(),
        "--data-dir",
        dir.path().to_str().unwrap(),
    ])
    .await;

    assert!(
        String::from_utf8_lossy(&output.stdout).contains("brought: 3"),
        "{output:?}"
    );
    let factor = |id| json!({ "factors": [{ "id": id, "kind": "hardware_token", "name": "Key" }], "has_dummy": false });
    let factors = format!(
        "{}\n{}\n",
        json!(["asa1", factor("f1")]),
        json!(["emile2", factor("other")])
    );
    fs::write(dir.path().join("factors.jsonl"), factors).unwrap();
    let listen = "127.0.0.1:0".parse().unwrap();
    let server = Practice::start(dir.path(), listen, Arc::new(SystemClock));
    let server = server.await.unwrap();
    server.catch_up().await.unwrap();
    let entry = |username| server.stand_ins().directory.entry(username);
    assert_eq!(
        (entry("asa1").level, entry("asa1").enabled),
        (Some(Level::Al3), true)
    );
    assert_eq!(entry("emile2").level, Some(Level::Al2));
    assert!(!entry("jorgen3").enabled);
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
