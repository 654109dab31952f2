//! What must not show: another's evidence, codes in the log, and people outside the scope.

use infodesk_api::{
    ErrorCode, Nothing,
    accounts::{BlockMultiFactor, GetVisitPhoto, Justification, Search, SearchAccounts},
    log::{ExportLanguage, ExportLog, LogExport, LogFilter, LogQuery, ReadLog},
    people::ExportPerson,
    steps::Step,
    visits::{AbandonVisit, Refusal, RefusalReason, RefuseVisit},
};
use infodesk_practice::people::PASSWORD;
use infodesk_rules::assurance::Errand;

use crate::{
    desk::Desk,
    external::{arrive, waiting},
    personal_data::whole_store,
    self_service::change,
    user::{NEW_PASSWORD, choose_password},
    world::*,
};

async fn export_of(world: &World, username: &str) -> String {
    let desk = world.sign_in(OMAR, "Desk 2", true).await.unwrap();
    let file = desk.on_account::<ExportPerson>(username, Nothing {}).await;
    file.unwrap().content.to_lowercase()
}

async fn dossiers(world: &World) -> String {
    world
        .texts("SELECT dossier FROM visits")
        .await
        .concat()
        .to_lowercase()
}

async fn waiting_names(desk: &Desk<'_>) -> Vec<String> {
    let attempts = waiting(desk).await.into_iter();
    attempts
        .map(|it| it.identity.name.unwrap().given_names)
        .collect()
}

#[tokio::test]
async fn another_persons_evidence_stays_neither_on_the_visit_nor_in_the_export() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    for (document, traces) in [
        (None, ["provberg", "7102323"]),
        (Some("david-passport"), ["exempelsson", "xa0000017"]),
        (Some("katja-passport"), ["beispiel", "2003-05-14"]),
    ] {
        let visit = desk.open(Errand::ActivationKey).await;
        visit.choose("alvte201").await.unwrap();
        let seen = match document {
            Some(id) => visit.scan(id).await,
            None => visit.bankid("petra").await,
        };
        assert!(seen.unwrap().obstacle.is_some());

        let while_open = export_of(&world, "alvte201").await;
        desk.call_on::<AbandonVisit>(&visit.id, Nothing {})
            .await
            .unwrap();
        let kept = [
            while_open,
            export_of(&world, "alvte201").await,
            dossiers(&world).await,
        ];

        for trace in traces {
            assert!(!kept.concat().contains(trace), "{trace}");
        }
    }
}

#[tokio::test]
async fn a_visit_that_passes_to_the_next_visitor_keeps_nothing_of_the_first() {
    let world = World::new().await;
    let visit = world.desk(OLIVIA).await.open(Errand::ActivationKey).await;
    visit.scan("david-passport").await.unwrap();
    visit.show("alva-passport").await.unwrap();
    visit.pass_document().await;
    visit.complete().await.unwrap();

    let export = export_of(&world, "alvte201").await;

    assert!(export.contains("xa0000011"), "her own passport is there");
    assert!(!(export + &dossiers(&world).await).contains("exempelsson"));
}

#[tokio::test]
async fn a_key_or_a_password_in_a_search_or_a_key_in_a_note_is_stored_nowhere() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let supervisor = world.sign_in(SUPERVISOR, "Desk 2", true).await.unwrap();
    let key = desk.key_for("alva").await;
    let bare = key.replace('-', "").to_lowercase();
    let mistyped = format!("{}0", &key[..13]);

    for text in [&key, &bare, &mistyped, NEW_PASSWORD] {
        let search = Search {
            text: text.into(),
            after: None,
        };
        desk.call::<SearchAccounts>(search).await.unwrap();
        let filter = LogFilter {
            person: Some(text.into()),
            ..LogFilter::default()
        };
        let query = LogQuery {
            filter: filter.clone(),
            after: None,
        };
        supervisor.call::<ReadLog>(query).await.unwrap();
        let export = LogExport {
            filter,
            language: ExportLanguage::En,
            after: None,
        };
        supervisor.call::<ExportLog>(export).await.unwrap();
    }
    let note = format!("The slip said {key}, or {bare}");
    let visit = desk.open(Errand::CampusCard).await;
    visit
        .step(Step::Reason { text: note.clone() })
        .await
        .unwrap();
    visit
        .step(Step::CardNumber {
            number: key.clone(),
        })
        .await
        .unwrap();
    let refusal = Refusal {
        reason: RefusalReason::Other,
        note: Some(note.clone()),
    };
    desk.call_on::<RefuseVisit>(&visit.id, refusal)
        .await
        .unwrap();
    desk.on_account::<BlockMultiFactor>("davex24", Justification { note })
        .await
        .unwrap();

    let stored = whole_store(&world).await;
    assert!(stored.contains("the slip said […], or […]"));
    for secret in [&key[..13].to_lowercase(), &bare, NEW_PASSWORD] {
        assert!(!stored.contains(secret), "{secret}");
    }
}

#[tokio::test]
async fn a_search_that_names_someone_is_logged_also_when_it_finds_no_one() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    for text in ["Petra Provberg", "petpr215", &world.number("ines")] {
        let search = Search {
            text: text.into(),
            after: None,
        };
        assert_eq!(
            desk.call::<SearchAccounts>(search).await.unwrap().accounts,
            []
        );
        assert_eq!(world.latest("accounts_searched").await.1["text"], text);
    }
}

#[tokio::test]
async fn a_verification_code_shows_no_account_to_a_stranger_or_on_a_document_that_does_not_serve() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let code = world.verification_code("davex24", 0).await;
    for (document, is_shown) in [
        ("katja-licence", false),
        ("katja-passport", false),
        ("david-passport", true),
    ] {
        let visit = desk.open(Errand::Al3).await;
        visit.enter(&code, None).await.unwrap();
        let seen = serde_json::json!(visit.show(document).await.unwrap()).to_string();
        let photo = desk.call_on::<GetVisitPhoto>(&visit.id, Nothing {}).await;
        let shows_david = seen.contains("davex24") || seen.contains("Exempelsson");
        assert_eq!(
            (shows_david, photo.is_ok()),
            (is_shown, is_shown),
            "{document}"
        );
    }
}

#[tokio::test]
async fn new_passwords_are_limited_so_that_they_confirm_no_other_accounts_password() {
    let world = World::new().await;
    let mut browser = world.portal("oliov101").await;
    change(&mut browser, PASSWORD, NEW_PASSWORD)
        .await
        .says("is changed");
    for _ in 1..10 {
        change(&mut browser, NEW_PASSWORD, PASSWORD)
            .await
            .says("already use");
    }

    world.clock.advance(minutes(15) - MILLISECOND);
    for guess in [PASSWORD, "hjortron segel fjorton"] {
        assert_eq!(change(&mut browser, NEW_PASSWORD, guess).await.status, 429);
    }
    world.clock.advance(MILLISECOND);
    change(&mut browser, NEW_PASSWORD, "hjortron segel fjorton")
        .await
        .says("is changed");
}

#[tokio::test]
async fn a_key_allows_as_few_guesses_and_a_new_key_is_not_held_up() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let mut browser = world
        .enter_key(&desk.key_for("david").await, &world.number("david"))
        .await;
    for _ in 0..10 {
        choose_password(&mut browser, PASSWORD).await;
        browser.says("already use");
    }
    choose_password(&mut browser, PASSWORD).await;
    browser.says("Too many");

    world
        .activate("david", &desk.key_for("david").await)
        .await
        .says("is activated");
}

#[tokio::test]
async fn a_password_is_one_and_the_same_composed_or_not() {
    let world = World::new().await;
    let (composed, decomposed) = ("blåbär kajak tegel", "bla\u{30a}ba\u{308}r kajak tegel");
    let mut browser = world.portal("davex24").await;
    change(&mut browser, PASSWORD, decomposed)
        .await
        .says("is changed");
    assert!(world.has_password("davex24", composed).await);
    change(&mut browser, decomposed, composed)
        .await
        .says("already use");
    let short = "xqjmkpwtrzbva\u{30a}";
    change(&mut browser, composed, short)
        .await
        .says("has 13 characters");
}

#[tokio::test]
async fn a_waiting_sign_in_shows_only_to_operators_who_reach_whom_it_may_be_for() {
    let world = World::new().await;
    world.execute("UPDATE people SET given_names = 'Berit', surname = 'Annorlunda' WHERE given_names = 'Petra'").await;
    for person in ["katja", "liam", "ines", "petra"] {
        arrive(&world, "/activate", "eduid", person).await;
        world.clock.advance(MILLISECOND);
    }
    let (omar, temp) = (world.desk(OMAR).await, world.desk(TIM).await);

    assert_eq!(
        waiting_names(&omar).await,
        ["Katja", "Liam", "Ines", "Petra"]
    );
    assert_eq!(
        waiting_names(&world.desk(OLIVIA).await).await,
        ["Katja", "Liam", "Ines"]
    );
    assert_eq!(waiting_names(&temp).await, ["Katja"]);
    let attempt_id = waiting(&omar).await.remove(1).id;
    let visit = temp.open(Errand::ActivationKey).await;
    let taken_up = visit.step(Step::ExternalAttempt { attempt_id }).await;
    assert_eq!(taken_up, Err(ErrorCode::OutOfScope));
}
