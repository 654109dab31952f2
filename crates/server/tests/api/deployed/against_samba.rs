//! Errands from the portal and the desk, all the way to Samba, the Graph stand-in and a mailbox.

use std::sync::{Arc, LazyLock};

use infodesk_rules::{
    assurance::{Errand, Level, Method},
    time::SystemClock,
};
use infodesk_testbed::{Encryption, Installation, SQLITE, Samba, Smtp, entra::Entra};
use serde_json::json;

use super::{activate, assert_contains, at_real_server, eventually, install, world_of_today};
use crate::{
    browser::Browser,
    user::choose_password,
    world::{OLIVIA, SECURITY},
};

const OLD: &str = "Gammalt losen 1999";
const NEW: &str = "Lingon kajak 7 tegel";

/// The tests share it, each with accounts of its own.
static SAMBA: LazyLock<Samba> = LazyLock::new(|| Samba::start().unwrap());

#[test]
#[ignore = "slow"]
fn a_new_site_imports_people_into_the_directory_and_names_its_first_supervisor() {
    SAMBA.add_user("oldti01", Some(OLD)).unwrap();
    let site = Installation::new().unwrap();
    let settings = "[accounts]\nstudent_username = 'new{digits:4}'";
    site.configure(&[SQLITE, &SAMBA.config(), settings])
        .unwrap();
    let people = "Personnummer;Förnamn;Efternamn;Typ;username;level\n\
                  198001032393;Émile;Provström;anställd;oldti01;AL2\n\
                  200301202388;Åsa;Övningsberg;student;;\n";
    site.files.write("people.csv", people).unwrap();
    let _serving = site.serve().unwrap();
    site.run(&["import", "people.csv"]).unwrap();
    site.run(&[
        "grant",
        "oldti01",
        "supervisor",
        "operator",
        "document_training",
    ])
    .unwrap();
    eventually("the level", || {
        SAMBA.levels("oldti01").unwrap() == [Level::Al2]
    });
    eventually("the new entry", || {
        SAMBA.values("new*", "sn").unwrap() == ["Övningsberg"]
    });
    assert!(SAMBA.can_bind("oldti01", OLD) && !SAMBA.is_enabled("new*").unwrap());
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "slow"]
async fn activation_reset_recovery_a_block_and_drift_reach_the_real_directory() {
    let (samba, smtp) = (&*SAMBA, Smtp::start(Encryption::StartTls).unwrap());
    let entra = Entra::start(Arc::new(SystemClock)).unwrap();
    let lockout = "changetype: modify\nreplace: lockoutThreshold\nlockoutThreshold: 3";
    samba
        .apply(&format!("dn: {}\n{lockout}\n", Samba::DOMAIN))
        .unwrap();
    samba.add_user("alvte201", None).unwrap();
    entra.user("alvte201", |_| ());
    for name in ["farte26", "davex24", "elipr25"] {
        samba.add_user(name, Some(OLD)).unwrap();
        entra.user(name, |user| user.enrol("microsoftAuthenticator", json!({})));
    }
    // Elin has been verified by no one.
    for name in ["farte26", "elipr25"] {
        samba
            .add_member(&Samba::group(Level::Al3), &Samba::dn(name))
            .unwrap();
    }
    let world = world_of_today().await;
    let desk = world.desk(OLIVIA).await;
    let (first_key, reset_key) = (desk.key_for("alva").await, desk.key_for("farid").await);
    let session_code = desk
        .hand_out("david", Method::BankidApi, Errand::SessionCode)
        .await;
    let security = world.desk(SECURITY).await;
    let site = install(
        &world,
        &[SQLITE, &samba.config(), &entra.config(), &smtp.config()],
    )
    .await;
    assert_contains(&site.run(&["check"]).unwrap(), "ok       active_directory");
    assert_contains(
        &site.refusal(&["drift"]).unwrap(),
        r#""elipr25","drift":"unverified_al3""#,
    );
    let _serving = site.serve().unwrap();
    let is_at_al2 = |name| samba.levels(name).unwrap() == [Level::Al2];
    eventually("the drift to be mended", || is_at_al2("elipr25"));

    // The domain's own policy refuses the first password, and the key stays good.
    let number = world.number("alva");
    let mut page = activate(&site, &first_key, &number, "lingonkajaktegelugglor").await;
    assert!(!samba.is_enabled("alvte201").unwrap());
    choose_password(&mut page, NEW).await;
    page.says("is activated");
    assert!(samba.can_bind("alvte201", NEW) && is_at_al2("alvte201"));
    eventually("a mail", || !smtp.received().is_empty());

    // Farid has locked himself out, and his reset costs him AL3 (A8).
    for guess in ["one", "two", "three", OLD] {
        assert!(!samba.can_bind("farte26", guess));
    }
    let mut page = activate(&site, &reset_key, &world.number("farid"), OLD).await;
    page.says("already use that password");
    choose_password(&mut page, NEW).await;
    assert!(samba.can_bind("farte26", NEW) && is_at_al2("farte26"));

    let mut page = Browser::new(&site.url());
    page.open("/recover")
        .await
        .submit(&[("code", &session_code), ("password", OLD)])
        .await;
    assert!(page.text_of("pass").is_some(), "{}", page.main());
    let methods = || entra.user("davex24", |user| user.kinds());
    assert_eq!(methods(), ["phone", "temporaryAccessPass"]);

    at_real_server(&security, &site)
        .block("davex24")
        .await
        .unwrap();
    eventually("the block", || !samba.is_enabled("davex24").unwrap());
    eventually("the pass to go", || {
        !methods().contains(&"temporaryAccessPass".into())
    });
}
