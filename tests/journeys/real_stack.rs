//! The real window and a real browser, against SimpleSAMLphp, Samba and PostgreSQL together.
//! Entra ID is the one stand-in.

use std::sync::Arc;

use infodesk_practice::people::Cast;
use infodesk_rules::{
    assurance::Level,
    federation::attribute::IDENTITY_NUMBER,
    time::{Clock, SystemClock},
};
use infodesk_testbed::{
    Installation, Postgres, Samba, Serving, SimpleSamlPhp, entra::Entra, wait_for,
};
use jiff::tz::TimeZone;
use serde_json::json;

use crate::{
    harness::{Desk, Web, Width, block_on},
    people::ALVA,
};

const LOA3: &str = "http://id.elegnamnden.se/loa/1.0/loa3";
const OLIVIA: &str = "oliov11";
const OLIVIAS_PASSWORD: &str = "Disken-oppnar-kl-8";
const ALVAS_PASSWORD: &str = "Kottar rullar 7 mil norrut!";
const PEOPLE: &str = "number,given_name,surname,kind,username,level
198802072382,Olivia,Övningsson,employee,oliov11,AL2
200608112389,Alva,Testlund,student,alvte201,
";

struct Stack {
    _serving: Serving,
    server: Installation,
    samba: Samba,
    entra: Entra,
    postgres: Postgres,
    database: String,
    _home: SimpleSamlPhp,
    eid: SimpleSamlPhp,
}

#[test]
#[ignore = "slow"]
fn journey_real_stack() {
    let stack = Stack::start();
    let desk = Desk::connected_to(&stack.server.url());
    let olivias = Web::start(&stack.server.url(), Width::Laptop);
    let alvas = Web::start(&stack.server.url(), Width::Laptop);

    first_al3_by_eid(&stack, &olivias);
    enrol_and_sign_in(&stack, &desk, &olivias);
    activate(&stack, &desk, &alvas);
    raise_to_al3(&stack, &desk, &olivias, &alvas);
    block(&stack, &desk, &alvas);

    let query = "SELECT DISTINCT d.name FROM events e JOIN desks d ON d.id = e.desk_id";
    let desks = stack.postgres.query(&stack.database, query).unwrap();
    assert_eq!(desks, "Reception");
    stack.server.run(&["audit", "verify"]).unwrap();
    stack.server.run(&["desk", "revoke", "Reception"]).unwrap();
    desk.sees("Enrol this desk");
}

/// O7.
fn first_al3_by_eid(stack: &Stack, web: &Web) {
    log_in(web.open("/account"), OLIVIA, OLIVIAS_PASSWORD);
    web.click("Ask for AL3").click("Swedish eID");
    log_in(web, OLIVIA, OLIVIAS_PASSWORD);
    web.arrives_at(stack.eid.entity_id());
    log_in(web, "olivia", "secret");
    web.sees("Your account is now at AL3");
    stack.awaits_level(OLIVIA, Level::Al3);
}

fn enrol_and_sign_in(stack: &Stack, desk: &Desk, web: &Web) {
    let token = stack.server.run(&["desk", "add", "Reception"]).unwrap();
    desk.fill("Enrolment token", "AAAA-BBBB");
    desk.click("Enrol");
    desk.sees("The token is not right");
    desk.screenshot("enrol");
    desk.fill("Enrolment token", token.trim());
    desk.click("Enrol");
    desk.sees("Reception");
    desk.screenshot("sign-in");

    desk.click("Sign in");
    desk.opened_link();
    desk.screenshot("sign-in-waiting");
    desk.click("Cancel");
    desk.click("Sign in");
    log_in(web.go_to(&desk.opened_link()), OLIVIA, OLIVIAS_PASSWORD);
    web.sees("Go back to Infodesk").screenshot("signed-in");
    desk.sees("Olivia Övningsson");
}

fn activate(stack: &Stack, desk: &Desk, web: &Web) {
    check_passport(desk);
    desk.press("Enter");
    let key = desk.printed_code(1);
    desk.click("Next visitor");

    web.open("/activate").fill("Activation key", &key);
    web.fill("Swedish identity number", ALVA.number)
        .click("Continue");
    web.choose_password(ALVAS_PASSWORD);

    stack.awaits_level(ALVA.username, Level::Al2);
    assert!(stack.samba.can_bind(ALVA.username, ALVAS_PASSWORD));
}

fn raise_to_al3(stack: &Stack, desk: &Desk, at_desk: &Web, web: &Web) {
    stack.give_factor(ALVA.username);
    log_in(web.open("/account"), ALVA.username, ALVAS_PASSWORD);
    web.click("Ask for AL3").click("Sign in and get the code");
    log_in(web, ALVA.username, ALVAS_PASSWORD);

    desk.scan(&web.text_of("#code"));
    desk.sees("AL3");
    desk.click("Step up");
    log_in(
        at_desk.go_to(&desk.opened_link()),
        ALVA.username,
        ALVAS_PASSWORD,
    );
    desk.sees("Someone other than you signed in");
    desk.screenshot("step-up-refused");
    desk.click("Try again");
    log_in(at_desk.go_to(&desk.opened_link()), OLIVIA, OLIVIAS_PASSWORD);
    desk.no_longer_sees("Step up");
    check_passport(desk);
    desk.press("Enter");
    desk.sees("AL3 is approved");
    desk.click("Next visitor");
    stack.awaits_level(ALVA.username, Level::Al3);
}

fn block(stack: &Stack, desk: &Desk, web: &Web) {
    desk.click("Accounts");
    desk.type_and_enter(ALVA.username);
    desk.click(ALVA.name);
    desk.sees("Level history");
    desk.press("F4");
    desk.click("Suspected incident");
    desk.fill("Note", "Signed in from two countries");
    desk.click("Block account");
    desk.sees("Security block");

    stack.awaits_level(ALVA.username, Level::Al2);
    let has_factor = || {
        stack
            .entra
            .user(ALVA.username, |user| user.kinds().contains(&"fido2".into()))
    };
    wait_for("the factor to go", || (!has_factor()).then_some(())).unwrap();
    assert!(!stack.samba.is_enabled(ALVA.username).unwrap());
    assert!(!stack.samba.can_bind(ALVA.username, ALVAS_PASSWORD));
    // The provider still has her session, and vouches for her.
    web.open("/account").sees("The account cannot sign in");
}

fn check_passport(desk: &Desk) {
    let cast = Cast::bundled().unwrap();
    let alva = cast.people.iter().find(|it| it.id == "alva").unwrap();
    let today = SystemClock.now().date_in(&TimeZone::UTC);
    desk.scan(&alva.contents_of(&alva.documents[0], today).to_text());
    desk.sees(ALVA.username);
    desk.click("Genuine");
    desk.tick(4);
}

/// On SimpleSAMLphp's own page.
fn log_in(web: &Web, username: &str, password: &str) {
    web.fill("Username", username)
        .fill("Password", password)
        .click("Login");
}

impl Stack {
    fn start() -> Self {
        let (samba, postgres) = (Samba::start().unwrap(), Postgres::start().unwrap());
        let entra = block_on(async { Entra::start(Arc::new(SystemClock)) }).unwrap();
        samba.add_user(OLIVIA, Some(OLIVIAS_PASSWORD)).unwrap();
        entra.user(ALVA.username, |_| ());
        let home = SimpleSamlPhp::in_front_of(&samba).unwrap();
        let citizens = json!({ "olivia:secret": { IDENTITY_NUMBER: "198802072382" } });
        let eid = SimpleSamlPhp::with_users(&citizens).unwrap();
        let database = postgres.create_database().unwrap();
        let tables = [
            postgres.config(&database),
            samba.config(),
            entra.config(),
            home.config(&eid, LOA3),
        ];
        let server = Installation::new().unwrap();
        server.configure(&[&tables.concat()]).unwrap();
        server.files.write("people.csv", PEOPLE).unwrap();
        server.run(&["import", "people.csv"]).unwrap();
        let grant = ["grant", OLIVIA, "operator", "document_training", "security"];
        server.run(&grant).unwrap();
        let serving = server.serve().unwrap();
        for provider in [&home, &eid] {
            provider.register(&server.url()).unwrap();
        }
        let stack = Self {
            _serving: serving,
            server,
            samba,
            entra,
            postgres,
            database,
            _home: home,
            eid,
        };
        stack.give_factor(OLIVIA);
        stack.awaits_level(OLIVIA, Level::Al2);
        stack
    }

    fn give_factor(&self, username: &str) {
        let key = json!({ "displayName": "Security key" });
        self.entra.user(username, |user| user.enrol("fido2", key));
    }

    #[track_caller]
    fn awaits_level(&self, username: &str, level: Level) {
        let agrees = || (self.samba.levels(username).ok()? == [level]).then_some(());
        wait_for("the directory's groups", agrees).unwrap();
    }
}
