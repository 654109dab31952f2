//! The CSV export.

use infodesk_api::log::{ExportLanguage, ExportLog, ExportPart, LogExport};
use infodesk_rules::assurance::{Errand, Method};
use serde_json::{Value, json};

use super::log_filter;
use crate::{
    desk::Desk,
    world::{OLIVIA, OMAR, SUPERVISOR, World},
};

async fn export(desk: &Desk<'_>, filter: Value, after: Option<String>) -> ExportPart {
    let export = LogExport {
        filter: log_filter(filter),
        language: ExportLanguage::Sv,
        after,
    };
    desk.call::<ExportLog>(export).await.unwrap()
}

fn rows(text: &str) -> Vec<Vec<String>> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(b';')
        .from_reader(text.as_bytes());
    reader.deserialize().map(Result::unwrap).collect()
}

#[tokio::test]
async fn the_export_holds_the_filters_rows_as_swedish_excel_wants_them() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    (desk.hand_out("cecilia", Method::Document, Errand::ActivationKey)).await;
    desk.serve("alva", Errand::ActivationKey).await;
    let signe = world.supervisor().await;
    let filter = json!({ "method": "document" });
    let part = export(&signe, filter.clone(), None).await;

    assert!(
        part.text
            .starts_with("\u{feff}\"Tid\";\"Disk\";\"Utförd av\";")
    );
    assert!(part.text.ends_with("\"\r\n"));
    let shown = signe.logged_visits(log_filter(filter)).await;
    let expected = format!(
        "2026-09-01 10:00:00|Desk 1|Olivia Övningsson|oliov11|Cecilia Övningsdotter|20041023-2383|\
         cecov203|Aktiveringsnyckel|Id-handling|Klart||0||{}",
        shown[0].id
    );
    let lines: Vec<_> = rows(&part.text).iter().map(|row| row.join("|")).collect();
    assert_eq!(lines, [expected]);
    let (facts, _) = world.latest("log_exported").await;
    assert_eq!(facts["rows"], 1);
    assert_eq!(facts["method"], "document");
}

#[tokio::test]
async fn a_name_that_looks_like_a_formula_stays_text_in_its_own_cell() {
    let world = World::new().await;
    (world
        .desk(OLIVIA)
        .await
        .serve("alva", Errand::ActivationKey))
    .await;
    let signe = world.supervisor().await;
    for name in ["=HYPERLINK(\"x\";\"y\")", "+1", "-1", "@SUM(A1)", "＝1"] {
        let rename = format!("UPDATE people SET given_names = '{name}' WHERE surname = 'Testlund'");
        world.execute(&rename).await;
        let text = export(&signe, json!({}), None).await.text;
        assert_eq!(rows(&text)[0][4], format!("'{name} Testlund"));
    }
}

#[tokio::test]
async fn a_protected_identity_is_in_no_export_whatever_the_readers_rights() {
    let world = World::new().await;
    let omar = world.desk(OMAR).await;
    omar.serve("petra", Errand::ActivationKey).await;
    omar.serve("alva", Errand::ActivationKey).await;
    omar.search_for("Petra Provberg").await;
    omar.account("petpr215").await.unwrap();
    (world.execute("UPDATE people SET protected = 1 WHERE given_names = 'Omar'")).await;
    world.give(SUPERVISOR, "protected_identities").await;
    let signe = world.supervisor().await;
    assert_eq!(signe.visitors(json!({})).await, ["Alva", "Petra"]);

    for list in ["visits", "events"] {
        let text = export(&signe, json!({ "list": list }), None).await.text;
        assert!(text.contains("Alva"));
        for secret in ["Petra", "petpr215", "2381", "Omar", OMAR] {
            let cells = rows(&text).into_iter().flat_map(|row| row[..7].to_vec());
            assert!(!cells.collect::<String>().contains(secret), "{secret}");
        }
        assert!(!text.contains("Provberg"));
    }
    let by_number = json!({ "person": world.number("petra") });
    assert_eq!(export(&signe, by_number, None).await.rows, 0);
}

#[tokio::test]
async fn a_long_export_comes_in_parts_that_join_into_one_file() {
    let world = World::new().await;
    (world
        .desk(OLIVIA)
        .await
        .serve("alva", Errand::ActivationKey))
    .await;
    world
        .execute(
            "WITH RECURSIVE copies (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < 2100)
             INSERT INTO visits (id, desk_id, operator_id, errand, status, started_at, ended_at, dossier)
             SELECT 'copy-' || n, desk_id, operator_id, errand, status, started_at, ended_at, '{}'
             FROM visits, copies",
        )
        .await;
    let signe = world.supervisor().await;
    let first = export(&signe, json!({}), None).await;
    let second = export(&signe, json!({}), first.next).await;
    assert_eq!((first.rows, second.rows, second.next), (2000, 101, None));
    let joined = rows(&(first.text + &second.text));
    let ids: std::collections::HashSet<_> = joined.iter().map(|row| &row[13]).collect();
    assert_eq!((joined.len(), ids.len()), (2101, 2101));
}
