//! Faults that take a server process of its own: kills and a full disk. And what it traces.

use std::{
    collections::HashMap,
    fs::{self, File},
    path::Path,
    process::Command,
    time::Duration,
};

use infodesk_api::{
    Client, ErrorCode, Nothing,
    accounts::{Search, SearchAccounts},
    practice::{NewPracticeCard, OpenPracticeCard},
    session::Secret,
    steps::Step,
    visits::{GetCurrentVisit, NewVisit, OpenVisit, TakeStep},
};
use infodesk_practice::people::Cast;
use infodesk_testbed::{PracticeProcess, hand_out_key, server_binary};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use sqlx::{AnyPool, Row};
use tempfile::TempDir;
use tokio::sync::watch;

use crate::{
    browser::Browser,
    user::{NEW_PASSWORD, choose_password},
};

/// How many of each visit's five requests were answered. A test can wait for it to change.
type Answered = watch::Sender<HashMap<String, i64>>;

fn count_answer(answered: &Answered, visit_id: &str) {
    answered.send_modify(|visits| *visits.entry(visit_id.to_owned()).or_default() += 1);
}

fn start(dir: &Path) -> PracticeProcess {
    PracticeProcess::start(&mut PracticeProcess::command(dir).unwrap()).unwrap()
}

fn number_of(id: &str) -> String {
    let person = Cast::bundled()
        .unwrap()
        .people
        .into_iter()
        .find(|person| person.id == id);
    person.unwrap().number.unwrap().as_str().to_owned()
}

async fn activate(url: &str, key: &str, number: &str) -> Browser {
    let mut browser = Browser::new(url);
    browser
        .open("/activate")
        .await
        .submit(&[("code", key), ("number", number)])
        .await;
    choose_password(&mut browser, NEW_PASSWORD).await;
    browser
}

async fn serve_until_refused(desk: &Client, number: &str, answered: &Answered) -> ErrorCode {
    let count = |id: &str| count_answer(answered, id);
    loop {
        if let Err(problem) = hand_out_key(desk, number, count).await {
            return problem.code;
        }
    }
}

/// Every answered request has its event, a completed visit has one code and one mail, any other
/// has neither, and the chain is whole.
async fn assert_store_keeps(dir: &Path, answered: &Answered) {
    sqlx::any::install_default_drivers();
    let db = AnyPool::connect(&format!("sqlite:{}/infodesk.db", dir.display()))
        .await
        .unwrap();
    let visits = sqlx::query(
        "SELECT id, status,
            (SELECT COUNT(*) FROM events e WHERE e.visit_id = v.id AND kind IN
                ('visit_opened', 'evidence_taken', 'check_answered', 'visit_completed')) AS steps,
            (SELECT COUNT(*) FROM codes c WHERE c.visit_id = v.id) AS codes,
            (SELECT COUNT(*) FROM outbox o WHERE o.visit_id = v.id) AS mails
         FROM visits v",
    );
    let mut answered = answered.borrow().clone();
    for visit in visits.fetch_all(&db).await.unwrap() {
        let steps: i64 = visit.get("steps");
        let told = answered.remove(&visit.get::<String, _>("id")).unwrap_or(0);
        assert!(
            steps == told || steps == told + 1,
            "{told} were answered and {steps} stored"
        );
        let completed = i64::from(visit.get::<String, _>("status") == "completed");
        assert_eq!(completed, i64::from(steps == 5));
        assert_eq!(
            (visit.get("codes"), visit.get("mails")),
            (completed, completed)
        );
    }
    assert_eq!(answered, HashMap::new(), "answered visits are missing");
    let open = "SELECT account_id FROM codes WHERE state = 'open' GROUP BY 1 HAVING COUNT(*) > 1";
    assert!(sqlx::query(open).fetch_all(&db).await.unwrap().is_empty());

    let mut verify = Command::new(server_binary().unwrap());
    let verdict = verify
        .args(["audit", "verify", "--data-dir"])
        .arg(dir)
        .output()
        .unwrap();
    assert!(verdict.status.success(), "{verdict:?}");
}

#[tokio::test]
#[ignore = "slow"]
async fn survives_the_server_being_killed_at_random_points_across_200_visits() {
    let (dir, answered) = (TempDir::new().unwrap(), Answered::default());
    let (alva, tove) = (number_of("alva"), number_of("tove"));
    let requests = |visits: &HashMap<String, i64>| visits.values().sum::<i64>();
    let completed = || {
        answered
            .borrow()
            .values()
            .filter(|&&count| count == 5)
            .count()
    };
    let mut random = StdRng::seed_from_u64(9);
    let mut kills = 0;
    while completed() < 200 {
        let server = start(dir.path());
        let first = server.sign_in("Desk 1").await.unwrap();
        let second = server.sign_in("Desk 2").await.unwrap();
        let kill_after = requests(&answered.borrow()) + random.random_range(1..70);
        let kill = async {
            let mut changes = answered.subscribe();
            let is_time = |visits: &_| requests(visits) >= kill_after;
            changes.wait_for(is_time).await.unwrap();
            // This waits for nothing. It puts the kill at a random point within a request.
            tokio::time::sleep(Duration::from_micros(random.random_range(0..8000))).await;
            drop(server);
        };
        let desks = async {
            let (first, second) = tokio::join!(
                serve_until_refused(&first, &alva, &answered),
                serve_until_refused(&second, &tove, &answered),
            );
            assert_eq!([first, second], [ErrorCode::ServerUnreachable; 2]);
        };
        tokio::join!(desks, kill);
        kills += 1;
    }
    assert!(kills >= 15, "only {kills} kills");
    assert_store_keeps(dir.path(), &answered).await;

    let server = start(dir.path());
    let desk = server.sign_in("Desk 1").await.unwrap();
    let key = hand_out_key(&desk, &alva, |_| ())
        .await
        .unwrap()
        .unwrap()
        .code
        .0;
    drop(server);
    let server = start(dir.path());
    activate(server.url.as_str(), &key, &alva)
        .await
        .says("is activated");
}

/// A limit on the size of files makes writes fail as on a full disk, and needs no root.
#[tokio::test]
#[ignore = "slow"]
async fn survives_a_full_disk() {
    let (dir, answered) = (TempDir::new().unwrap(), Answered::default());
    let plain = PracticeProcess::command(dir.path()).unwrap();
    let mut command = Command::new("sh");
    command.args(["-c", r#"trap '' XFSZ; exec "$@" 2>/dev/null"#, "sh"]);
    let server = PracticeProcess::start(command.arg(plain.get_program()).args(plain.get_args()));
    let server = server.unwrap();
    let limit_files = |bytes: &str| {
        let arguments = [
            format!("--pid={}", server.id()),
            format!("--fsize={bytes}:"),
        ];
        assert!(
            Command::new("prlimit")
                .args(arguments)
                .status()
                .unwrap()
                .success()
        );
    };
    let (desk, alva) = (server.sign_in("Desk 1").await.unwrap(), number_of("alva"));

    let journal = fs::metadata(dir.path().join("infodesk.db-wal"))
        .unwrap()
        .len();
    limit_files(&(journal + 300_000).to_string());
    assert_eq!(
        serve_until_refused(&desk, &alva, &answered).await,
        ErrorCode::StoreUnavailable
    );
    assert!(
        desk.call::<GetCurrentVisit>(Nothing {}).await.is_ok(),
        "reading still works"
    );

    limit_files("unlimited");
    let count = |id: &str| count_answer(&answered, id);
    hand_out_key(&desk, &alva, count).await.unwrap();
    drop(server);
    assert_store_keeps(dir.path(), &answered).await;
}

#[tokio::test]
async fn no_secret_name_or_identity_number_appears_in_traces_at_any_level() {
    let dir = TempDir::new().unwrap();
    let traces = dir.path().join("traces");
    let mut command = PracticeProcess::command(dir.path()).unwrap();
    command
        .env("RUST_LOG", "trace")
        .stderr(File::create(&traces).unwrap());
    let server = PracticeProcess::start(&mut command).unwrap();
    let (desk, number) = (server.sign_in("Desk 1").await.unwrap(), number_of("alva"));

    let card = NewPracticeCard {
        visitor_id: "alva".into(),
        expired: false,
    };
    let qr_text = desk.call::<OpenPracticeCard>(card).await.unwrap().qr_text;
    let visit = desk.call::<OpenVisit>(NewVisit::default()).await.unwrap();
    let step = Step::Bankid {
        qr_text: Secret(qr_text.clone()),
    };
    desk.call_on::<TakeStep>(&visit.id, step).await.unwrap();
    desk.call::<SearchAccounts>(Search {
        text: "Testlund".into(),
        after: None,
    })
    .await
    .unwrap();
    let key = hand_out_key(&desk, &number, |_| ())
        .await
        .unwrap()
        .unwrap()
        .code
        .0;
    activate(server.url.as_str(), &key, &number)
        .await
        .says("is activated");
    Browser::new(server.url.as_str())
        .open("/not-me/7.signature")
        .await;
    drop(server);

    let traces = fs::read_to_string(traces).unwrap();
    assert!(traces.contains("/activate/password") && traces.contains("INSERT INTO codes"));
    let password = NEW_PASSWORD.split(' ').next().unwrap();
    for secret in [
        &number,
        &qr_text,
        &key,
        password,
        "Testlund",
        "Bearer ",
        "7.signature",
    ] {
        assert!(!traces.contains(secret), "{secret}");
    }
}
