//! The ways in for a file: the desk, an upload and the command.

use std::{fs, sync::Arc};

use data_encoding::BASE64;
use infodesk_api::{
    ErrorCode,
    imports::{ImportOptions, ImportPreview, PreviewImport, RunImport, Upload},
};
use infodesk_rules::{assurance::Level, import::ImportCause, time::SystemClock};
use infodesk_server::practice::Practice;
use serde_json::{Value, json};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
};

use crate::{
    source::{ASA, EMILE, HEADER, command, file, three},
    world::{OLIVIA, OMAR, World},
};

pub fn upload(file: &str, revision: Option<u32>) -> Upload {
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
