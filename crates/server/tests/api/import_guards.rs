//! What a source's mistakes must not be able to do.

use infodesk_rules::{
    account::{Block, Lifecycle},
    assurance::Level,
};

use crate::{
    source::{ASA, EMILE, HEADER, JORGEN, file, three},
    world::{World, hours},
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
