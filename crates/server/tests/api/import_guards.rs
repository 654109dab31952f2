//! What a source's mistakes must not be able to do.

use infodesk_rules::account::Lifecycle;

use crate::{
    source::{ASA, EMILE, file},
    world::World,
};

#[tokio::test]
async fn a_reused_source_id_does_not_hand_the_account_to_someone_with_the_same_surname() {
    let world = World::new().await;
    world
        .import(&file(&[format!("{ASA};Åsa;Öberg;student;s1;;")]))
        .await;

    let stranger = file(&[format!("{EMILE};Emil;Öberg;student;s1;;")]);
    assert!(
        world
            .refusal("", &stranger)
            .await
            .contains("the source id belongs to someone")
    );
    assert!(world.usernames_of(EMILE).await.is_empty());
}

#[tokio::test]
async fn only_its_own_source_can_give_a_numbers_owner_a_wholly_new_name() {
    let world = World::new().await;
    world
        .import(&file(&[format!("{ASA};Åsa;Öberg;student;s1;;")]))
        .await;

    for source in ["employee;e9", "student;s2"] {
        let stranger = file(&[format!("{ASA};Bo;Lind;{source};;")]);
        assert!(
            world
                .refusal("", &stranger)
                .await
                .contains("the number belongs to someone")
        );
    }
    world
        .import(&file(&[format!("{ASA};Bo;Lind;student;s1;;")]))
        .await;
    let query = format!("SELECT surname FROM people WHERE number = '{ASA}'");
    assert_eq!(world.texts(&query).await, ["Lind"]);
}

#[tokio::test]
async fn a_leavers_administrator_account_closes_with_their_ordinary_one() {
    let world = World::new().await;
    for (end_date, is_closed) in [("2030-01-01", false), ("2024-01-01", true)] {
        world.import(&file(&[world.row("ulf", end_date)])).await;
        for username in ["ulfte39", "ulfte39-adm"] {
            let lifecycle = world.standing(username).await.lifecycle;
            assert_eq!(lifecycle == Lifecycle::Closed, is_closed, "{username}");
        }
    }
}
