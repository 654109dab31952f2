//! Personal data leaves the log, and the chain stays whole.

use infodesk_api::{
    events::EventKind,
    log::EventDetails,
    people::{ErasePerson, Erasure},
    visits::RefusalReason,
};
use infodesk_rules::assurance::{Errand, Method};
use serde_json::json;

use super::chain::checked;
use crate::world::{MILLISECOND, OLIVIA, OMAR, SECURITY, World, hours};

const RETENTION_HOURS: i64 = 730 * 24;

async fn personal_data(world: &World) -> String {
    let query = "SELECT details FROM event_details UNION ALL SELECT dossier FROM visits
        UNION ALL SELECT facts FROM events UNION ALL SELECT 'fingerprint' FROM documents_seen";
    world.catch_up().await;
    world.texts(query).await.concat()
}

#[tokio::test]
async fn personal_data_expires_on_the_instant_and_the_chain_still_verifies() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = (desk.identify("alva", Method::Document, Errand::ActivationKey)).await;
    (visit.refuse_for(RefusalReason::FaceDoesNotMatch, "För ung")).await;
    desk.search_for("Sjöström").await;
    let traces = [
        "TESTLUND",
        "200608112389",
        "XA0000011",
        "För ung",
        "Sjöström",
        "fingerprint",
    ];

    world.clock.advance(hours(RETENTION_HOURS) - MILLISECOND);
    world.desk(OLIVIA).await.search_for("Provström").await;
    let before = personal_data(&world).await;
    world.clock.advance(MILLISECOND);
    let after = personal_data(&world).await;
    for trace in traces {
        assert!(before.contains(trace) && !after.contains(trace), "{trace}");
    }
    assert!(after.contains("Provström"));

    let signe = world.supervisor().await;
    assert_eq!(checked(&signe).await.broken, None);
    let timeline = signe.timeline(&visit).await.unwrap();
    assert_eq!(
        timeline.visit.refusal,
        Some(RefusalReason::FaceDoesNotMatch)
    );
    let mut events = timeline.events.into_iter();
    let evidence = events.find(|event| event.kind == EventKind::EvidenceTaken);
    assert_eq!(evidence.unwrap().details, Some(EventDetails::Erased));
}

#[tokio::test]
async fn the_record_of_an_al3_approval_is_kept_for_as_long_as_the_level() {
    let world = World::new().await;
    let code = world.verification_code("davex24", 0).await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk.identify("david", Method::Document, Errand::Al3).await;
    visit.enter(&code, None).await.unwrap();
    visit.complete().await.unwrap();

    world.clock.advance(hours(RETENTION_HOURS));
    let kept = personal_data(&world).await;
    assert!(kept.contains("XA0000017") && !kept.contains("EXEMPELSSON"));
    world.desk(SECURITY).await.block("davex24").await.unwrap();
    assert!(!personal_data(&world).await.contains("XA0000017"));
    assert!(world.practice.log_is_whole().await.unwrap());
}

#[tokio::test]
async fn erasing_a_person_finds_what_names_them_only_in_its_text_and_spares_the_rest() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let untied = desk.open(Errand::ActivationKey).await;
    untied.show("katja-passport").await.unwrap();
    untied
        .refuse_for(RefusalReason::Other, "Hade bråttom")
        .await;
    let anothers = desk.open(Errand::ActivationKey).await;
    anothers.choose("liasa32").await.unwrap();
    anothers.show("katja-passport").await.unwrap();
    (anothers.refuse_for(RefusalReason::IdentityDoesNotMatch, "Not Liam")).await;
    // The supervisor's search is about no account.
    let signe = world.supervisor().await;
    for person in ["müller kat", "Sampleton"] {
        signe.logged_events(json!({ "person": person })).await;
    }
    let before = personal_data(&world).await;

    let erasure = Erasure {
        username: "katmu211".into(),
    };
    let omar = world.desk(OMAR).await;
    (omar.on_account::<ErasePerson>("katmu211", erasure).await).unwrap();
    let after = personal_data(&world).await;
    for trace in ["KATJA", "2003-05-14", "XA0000022", "bråttom", "müller kat"] {
        assert!(before.contains(trace) && !after.contains(trace), "{trace}");
    }
    assert!(after.contains("Not Liam") && after.contains("Sampleton"));
    assert_eq!(checked(&signe).await.broken, None);
}

#[tokio::test]
async fn erasing_a_person_finds_a_username_with_a_dot_in_it_but_not_a_longer_one() {
    let world = World::new().await;
    world
        .execute("UPDATE accounts SET username = 'k.m' WHERE username = 'katmu211'")
        .await;
    let desk = world.desk(OLIVIA).await;
    for note in ["Came with k.m.", "Came with k.mo"] {
        let anothers = desk.open(Errand::ActivationKey).await;
        anothers.choose("liasa32").await.unwrap();
        anothers.refuse_for(RefusalReason::Other, note).await;
    }

    let erasure = Erasure {
        username: "k.m".into(),
    };
    let omar = world.desk(OMAR).await;
    (omar.on_account::<ErasePerson>("k.m", erasure).await).unwrap();

    let after = personal_data(&world).await;
    assert!(!after.contains("Came with k.m.") && after.contains("Came with k.mo"));
}
