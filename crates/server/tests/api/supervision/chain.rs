//! What a change in the database does to the chain's state.

use std::{fs, time::Duration};

use aws_lc_rs::digest::{SHA256, digest};
use data_encoding::HEXLOWER;
use infodesk_api::{
    Nothing,
    log::{BreakCause, ChainBreak, ChainState, GetChainState, VerifyChain},
    visits::RefusalReason,
};
use infodesk_rules::assurance::{Errand, Method};
use serde_json::json;

use crate::{
    desk::Desk,
    world::{OLIVIA, World},
};

/// A supervisor who has signed in, and a sealed log that ends with a refused visit.
async fn sealed(world: &World) -> Desk<'_> {
    let signe = world.supervisor().await;
    let olivia = world.desk(OLIVIA).await;
    let visit = olivia.identify("alva", Method::Document, Errand::ActivationKey);
    (visit
        .await
        .refuse_for(RefusalReason::Other, "Gick härifrån 走了"))
    .await;
    assert_eq!(checked(&signe).await.broken, None);
    world.catch_up().await;
    signe
}

pub async fn checked(desk: &Desk<'_>) -> ChainState {
    let at_rest = async || loop {
        let state = desk.call::<GetChainState>(Nothing {}).await.unwrap();
        if state.verified.is_some() && state.verifying.is_none() {
            return state;
        }
        tokio::time::sleep(Duration::from_millis(20)).await;
    };
    let check = async {
        at_rest().await;
        desk.call::<VerifyChain>(Nothing {}).await.unwrap();
        at_rest().await
    };
    let patience = Duration::from_secs(120);
    tokio::time::timeout(patience, check).await.unwrap()
}

async fn seq_of(world: &World, kind: &str) -> i64 {
    let query = format!("SELECT CAST(MAX(seq) AS TEXT) FROM events WHERE kind = '{kind}'");
    world.texts(&query).await[0].parse().unwrap()
}

/// Takes the last event off as someone who can write to the database would.
async fn cut_off_the_end(world: &World) -> i64 {
    let last = seq_of(world, "visit_refused").await;
    for table in ["event_details", "checkpoints", "events"] {
        (world.execute(&format!("DELETE FROM {table} WHERE seq = {last}"))).await;
    }
    world
        .execute(
            "UPDATE head SET event_seq = event_seq - 1,
                event_hash = (SELECT hash FROM events ORDER BY seq DESC LIMIT 1)",
        )
        .await;
    last
}

#[tokio::test]
async fn a_whole_log_is_signed_to_its_end() {
    let world = World::new().await;
    let state = checked(&sealed(&world).await).await;
    assert_eq!(state.events, seq_of(&world, "visit_refused").await);
    assert_eq!(state.signed.unwrap().seq, state.events);
    assert_eq!(state.verified.unwrap().seq, state.events);
}

#[tokio::test]
async fn each_kind_of_change_is_caught_at_its_event() {
    use BreakCause::*;
    let cases = [
        (
            "check_answered",
            "UPDATE events SET at = at + 1 WHERE seq = #",
            Altered,
        ),
        (
            "check_answered",
            "UPDATE events SET facts = REPLACE(facts, 'ä', 'a') WHERE seq = #",
            Altered,
        ),
        (
            "check_answered",
            "DELETE FROM events WHERE seq = #",
            Missing,
        ),
        (
            "check_answered",
            "UPDATE events SET version = 2 WHERE seq = #",
            UnknownVersion,
        ),
        (
            "visit_refused",
            "UPDATE event_details SET details = REPLACE(details, '走', '来') WHERE seq = #",
            DetailsAltered,
        ),
        (
            "evidence_taken",
            "DELETE FROM event_details WHERE seq = #",
            DetailsMissing,
        ),
        (
            "visit_refused",
            "UPDATE visits SET status = 'completed'",
            VisitAltered,
        ),
        (
            "visit_opened",
            "UPDATE visits SET operator_id = account_id",
            VisitAltered,
        ),
        (
            "visit_refused",
            "UPDATE checkpoints SET at = at + 1 WHERE seq = #",
            BadSignature,
        ),
    ];
    for (kind, change, cause) in cases {
        let world = World::new().await;
        let signe = sealed(&world).await;
        let seq = seq_of(&world, kind).await;
        world.execute(&change.replace('#', &seq.to_string())).await;
        let broken = checked(&signe).await.broken;
        assert_eq!(broken, Some(ChainBreak { seq, cause }), "{change}");
    }
}

#[tokio::test]
async fn a_removed_first_event_is_caught() {
    let world = World::new().await;
    let signe = sealed(&world).await;
    world.execute("DELETE FROM events WHERE seq = 1").await;
    let (seq, cause) = (1, BreakCause::Missing);
    assert_eq!(
        checked(&signe).await.broken,
        Some(ChainBreak { seq, cause })
    );
}

#[tokio::test]
async fn a_cut_off_end_shows_and_goes_on_showing_when_the_log_grows_again() {
    let world = World::new().await;
    let signe = sealed(&world).await;
    let head_file = world.dir.path().join("log-head.json");
    let head = fs::read(&head_file).unwrap();
    let seq = cut_off_the_end(&world).await;
    let cause = BreakCause::EndCutOff;
    assert_eq!(
        checked(&signe).await.broken,
        Some(ChainBreak { seq, cause })
    );

    signe.search_for("alva").await;
    signe.search_for("tove").await;
    world.catch_up().await;
    let cause = BreakCause::NotAsSigned;
    assert_eq!(
        checked(&signe).await.broken,
        Some(ChainBreak { seq, cause })
    );
    assert_eq!(
        fs::read(&head_file).unwrap(),
        head,
        "nothing more is signed"
    );
}

/// It follows docs/audit.md, so it also shows that the page states the format.
#[tokio::test]
async fn an_edit_with_the_hash_made_anew_is_caught_by_the_signature() {
    let world = World::new().await;
    let signe = sealed(&world).await;
    signe.search_for("nobody").await;
    world.catch_up().await;
    let seq = seq_of(&world, "accounts_searched").await;
    let column = async |name: &str, seq: i64| {
        let query = format!("SELECT CAST({name} AS TEXT) FROM events WHERE seq = {seq}");
        world.texts(&query).await.remove(0)
    };
    let at: i64 = column("at", seq).await.parse().unwrap();
    let fields = json!([
        1,
        column("hash", seq - 1).await,
        seq,
        at,
        "accounts_searched",
        null,
        null,
        null,
        null,
        "{}",
        column("details_hash", seq).await,
    ]);
    let hash = HEXLOWER.encode(digest(&SHA256, fields.to_string().as_bytes()).as_ref());
    for change in [
        format!(
            "UPDATE events SET actor_id = NULL, desk_id = NULL, facts = '{{}}', hash = '{hash}'
             WHERE seq = {seq}"
        ),
        format!("UPDATE head SET event_hash = '{hash}'"),
        "DELETE FROM checkpoints".to_owned(),
    ] {
        world.execute(&change).await;
    }
    let cause = BreakCause::NotAsSigned;
    assert_eq!(
        checked(&signe).await.broken,
        Some(ChainBreak { seq, cause })
    );
}

#[tokio::test]
async fn a_new_head_file_is_started_only_with_a_word_in_the_log() {
    let world = World::new().await;
    let signe = sealed(&world).await;
    let last = seq_of(&world, "visit_refused").await;
    fs::remove_file(world.dir.path().join("log-head.json")).unwrap();
    assert_eq!(checked(&signe).await.broken, None);
    assert_eq!(world.latest("head_file_started").await.0["after"], last);
}
