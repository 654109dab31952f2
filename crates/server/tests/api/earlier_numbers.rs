//! Which earlier identity numbers count, and who decides that (E4).

use infodesk_api::{
    ErrorCode,
    imports::ImportOutcome::{Changed, Created, Unchanged},
    people::{
        AttestNumber, ListUnattestedNumbers, NumberDecision, UnattestedNumberPage, WithdrawNumber,
    },
    steps::Step,
};
use infodesk_rules::assurance::{Errand, Level, Method};

use crate::{
    desk::Desk,
    external::{WAITS, arrive, first_leg, waiting},
    source::{ASA, file},
    user::{NEW_PASSWORD, choose_password},
    world::*,
};

/// Ines's sister, whose name alone would not give the mistake away.
fn sister(number: &str) -> String {
    format!("{number};Iris;Provdal;student;s1;;")
}

/// Imports the sister under Ines's number and corrects that. Gives her username.
async fn mistake_and_correction(world: &World) -> String {
    world.import(&file(&[sister(&world.number("ines"))])).await;
    assert_eq!(world.import(&file(&[sister(ASA)])).await, [(Changed, 1)]);
    world.usernames_of(ASA).await.remove(0)
}

fn decision(number: &str) -> NumberDecision {
    NumberDecision {
        number: number.into(),
        note: "Checked with the Tax Agency".into(),
    }
}

async fn unattested(desk: &Desk<'_>) -> Vec<String> {
    let page = desk.call::<ListUnattestedNumbers>(UnattestedNumberPage { after: None });
    let numbers = page.await.unwrap().numbers.into_iter();
    numbers.map(|it| it.number.as_str().to_owned()).collect()
}

/// The account that the number leads to at the desk.
async fn found_by(desk: &Desk<'_>, number: &str) -> Option<String> {
    let visit = desk.open(Errand::ActivationKey).await;
    let seen = visit
        .step(Step::BankidApp {
            number: number.into(),
        })
        .await;
    seen.unwrap().account.map(|account| account.username)
}

#[tokio::test]
async fn a_corrected_personnummer_opens_nothing_until_an_administrator_attests_it() {
    let world = World::new().await;
    let (username, ines) = (mistake_and_correction(&world).await, world.number("ines"));
    let desk = world.desk(OMAR).await;

    arrive(&world, "/activate", "eid", "ines").await.says(WAITS);
    let visit = desk
        .identify("ines", Method::BankidApi, Errand::ActivationKey)
        .await;
    assert_eq!(
        visit.choose(&username).await,
        Err(ErrorCode::NumberMismatch)
    );
    let visit = desk.open(Errand::ActivationKey).await;
    visit
        .step(Step::BankidApp { number: ASA.into() })
        .await
        .unwrap();
    visit.tick_all().await;
    let key = visit.code().await;
    assert_eq!(world.enter_key(&key, &ines).await.status, 422);
    assert_eq!(unattested(&desk).await, [ines.as_str()]);

    desk.on_account::<AttestNumber>(&username, decision(&ines))
        .await
        .unwrap();

    assert_eq!(found_by(&desk, &ines).await, Some(username));
    assert_eq!(world.enter_key(&key, &ines).await.status, 200);
    assert!(unattested(&desk).await.is_empty());
    assert_eq!(world.latest("number_attested").await.1["number"], ines);
}

#[tokio::test]
async fn the_real_holder_of_a_corrected_number_is_imported_later_or_in_the_same_file() {
    for in_same_file in [false, true] {
        let world = World::new().await;
        let ines = world.number("ines");
        let row = |number: &str| format!("{number};Åsa;Övningsberg;student;s1;;");
        let own_row = format!("{ines};Ines;Provdal;student;s2;;");
        world.import(&file(&[row(&ines)])).await;
        if !in_same_file {
            world.import(&file(&[row(ASA)])).await;
        }

        let counts = world.import(&file(&[own_row, row(ASA)])).await;

        assert!(counts.contains(&(Created, 1)), "{counts:?}");
        let desk = world.desk(OMAR).await;
        let (hers, asas) = (found_by(&desk, &ines).await, found_by(&desk, ASA).await);
        assert!(hers.is_some() && asas.is_some() && hers != asas);
        assert!(unattested(&desk).await.is_empty());
    }
}

#[tokio::test]
async fn the_source_attests_an_earlier_number_in_its_own_column_or_by_going_back_to_it() {
    let world = World::new().await;
    let (username, ines) = (mistake_and_correction(&world).await, world.number("ines"));
    let desk = world.desk(OMAR).await;

    world.import(&file(&[sister(&ines)])).await;
    assert_eq!(unattested(&desk).await, [ASA]);

    let attesting = |earlier: &str| {
        format!(
            "number;given_name;surname;kind;source_id;earlier_number\n{ines};Iris;Provdal;student;s1;{earlier}\n"
        )
    };
    assert_eq!(world.import(&attesting(ASA)).await, [(Changed, 1)]);
    assert_eq!(world.import(&attesting(ASA)).await, [(Unchanged, 1)]);
    assert_eq!(found_by(&desk, ASA).await, Some(username));
    let anothers = world.refusal("", &attesting(&world.number("alva"))).await;
    assert!(anothers.contains("belongs to someone other"), "{anothers}");
}

#[tokio::test]
async fn any_earlier_number_can_be_withdrawn_but_not_the_present_one() {
    let world = World::new().await;
    let desk = world.desk(OMAR).await;
    let earlier = "200002872380";
    let withdraw = |decision| desk.on_account::<WithdrawNumber>("rante216", decision);
    assert_eq!(found_by(&desk, earlier).await.unwrap(), "rante216");
    let unexplained = NumberDecision {
        note: " ".into(),
        ..decision(earlier)
    };
    assert_eq!(withdraw(unexplained).await, Err(ErrorCode::FieldRequired));
    for number in [world.number("rana"), world.number("alva")] {
        assert_eq!(withdraw(decision(&number)).await, Err(ErrorCode::NotFound));
    }

    withdraw(decision(earlier)).await.unwrap();

    assert_eq!(found_by(&desk, earlier).await, None);
    assert_eq!(desk.account("rante216").await.unwrap().earlier_numbers, []);
}

#[tokio::test]
async fn an_administrator_decides_only_on_the_numbers_of_people_in_their_scope() {
    let world = World::new().await;
    let (username, ines) = (mistake_and_correction(&world).await, world.number("ines"));
    world
        .execute(r#"UPDATE scopes SET scope = '{"kinds":["employee"],"units":null}'"#)
        .await;
    let desk = world.desk(OMAR).await;
    assert!(unattested(&desk).await.is_empty());
    let attested = desk
        .on_account::<AttestNumber>(&username, decision(&ines))
        .await;
    assert_eq!(attested, Err(ErrorCode::OutOfScope));
}

#[tokio::test]
async fn an_eid_with_the_right_number_and_a_wholly_different_name_waits_for_an_explanation() {
    let world = World::new().await;
    world.execute("UPDATE people SET given_names = 'Berit', surname = 'Annorlunda' WHERE given_names = 'David'").await;
    let mut for_al3 = first_leg(&world, "davex24", &world.factor_ids("davex24")[0], "eid").await;
    for_al3
        .submit(&[("person", "david")])
        .await
        .says("wholly different");
    for path in ["/recover", "/block"] {
        arrive(&world, path, "eid", "david")
            .await
            .says("wholly different");
    }
    arrive(&world, "/activate", "eid", "david")
        .await
        .says(WAITS);

    let desk = world.desk(OLIVIA).await;
    let attempt_id = waiting(&desk).await.remove(0).id;
    let visit = desk.open(Errand::ActivationKey).await;
    visit
        .step(Step::ExternalAttempt { attempt_id })
        .await
        .unwrap();
    visit.assess().await.unwrap();
    visit.complete().await.unwrap();

    let mut browser = arrive(&world, "/activate", "eid", "david").await;
    choose_password(browser.submit(&[]).await, NEW_PASSWORD).await;
    browser.says("is activated");
    assert_eq!(world.level("davex24").await, Some(Level::Al2));
    assert!(world.is_flagged("name_differs").await);
}
