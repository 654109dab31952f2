//! What is made of changes that others make in the directory (L8).

use infodesk_connectors::service::Directory;
use infodesk_rules::assurance::Level::{Al1, Al2, Al3};
use serde_json::Value;

use super::{on_practice_store, world_of_today};
use crate::world::{SECURITY, World};

fn drift(world: &World, options: &[&str]) -> Vec<String> {
    let output = on_practice_store(world, "drift")
        .args(options)
        .output()
        .unwrap();
    let line = |line: &str| {
        let finding: Value = line.parse().unwrap();
        format!("{} {}", finding["username"], finding["drift"]).replace('"', "")
    };
    let mut findings: Vec<_> = String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(line)
        .collect();
    assert_eq!(output.status.success(), findings.is_empty());
    findings.sort();
    findings
}

async fn times_logged(world: &World) -> usize {
    world
        .texts("SELECT kind FROM events WHERE kind = 'drift_found'")
        .await
        .len()
}

#[tokio::test(flavor = "multi_thread")]
async fn what_the_directory_gives_too_much_is_taken_back_and_nothing_is_given() {
    let world = world_of_today().await;
    assert_eq!(drift(&world, &[]), [""; 0]);
    let directory = &world.stand_ins().directory;
    for (username, level) in [
        ("davex24", Al3),
        ("stranger", Al3),
        ("alvte201", Al3),
        ("farte26", Al1),
    ] {
        directory.set_level(username, Some(level)).await.unwrap();
    }
    // The last two are no concern of Infodesk's.
    for (username, enabled) in [
        ("grefi207", true),
        ("cecov203", false),
        ("bjosj22", true),
        ("other", true),
    ] {
        directory.set_enabled(username, enabled).await.unwrap();
    }
    let all = [
        "alvte201 unverified_al3",
        "cecov203 disabled_though_active",
        "farte26 wrong_groups",
        "stranger unverified_al3",
        "davex24 unverified_al3",
        "grefi207 enabled_though_barred",
    ];
    let mut sorted = all;
    sorted.sort_unstable();
    assert_eq!(drift(&world, &[]), sorted);
    assert_eq!(times_logged(&world).await, 0);

    drift(&world, &["--mend"]);
    assert_eq!(world.level("davex24").await, Some(Al2));
    assert!(!directory.entry("grefi207").enabled && world.is_flagged("directory_drift").await);
    assert_eq!(drift(&world, &["--mend"]), all[..4]);
    assert_eq!(times_logged(&world).await, all.len());
}

#[tokio::test(flavor = "multi_thread")]
async fn a_change_that_waits_in_the_outbox_is_no_drift() {
    let world = world_of_today().await;
    world.set_outages(|down| down.directory = true);
    world.desk(SECURITY).await.block("farte26").await.unwrap();
    assert_eq!(
        world.stand_ins().directory.entry("farte26").level,
        Some(Al3)
    );
    assert_eq!(drift(&world, &[]), [""; 0]);
}
