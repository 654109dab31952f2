use infodesk_connectors::{
    service::{Mail, Mailer, ServiceError, ServiceResult},
    smtp::{Client, Settings},
};
use infodesk_testbed::{Encryption, Smtp};
use serde_json::json;

use crate::{another_root, fails_with};

const BODY: &str = "Hej Åsa!\n.\nRaden ovan är en punkt.\n";

async fn send(settings: Settings, to: &str) -> ServiceResult {
    let mail = Mail {
        to: to.into(),
        subject: "Ditt lösenord\r\nBcc: other@example.test".into(),
        body: BODY.into(),
    };
    Client::new(settings).unwrap().send(mail).await
}

#[tokio::test]
#[ignore = "slow"]
async fn mail_arrives_whole_over_tls_and_over_starttls_and_its_text_stays_text() {
    for encryption in [Encryption::Tls, Encryption::StartTls] {
        let server = Smtp::start(encryption).unwrap();
        Client::new(server.settings().unwrap())
            .unwrap()
            .check()
            .await
            .unwrap();
        send(server.settings().unwrap(), "asa@example.test")
            .await
            .unwrap();
        let [mail] = server.received().try_into().unwrap();
        let headers = &mail["headers"];
        assert_eq!(mail["recipients"], json!(["asa@example.test"]));
        assert_eq!(headers["Subject"], "Ditt lösenord  Bcc: other@example.test");
        assert!(headers["Bcc"].is_null() && headers["Date"].is_string());
        assert_eq!(headers["Auto-Submitted"], "auto-generated");
        let body = mail["body"].as_str().unwrap().replace('\r', "");
        assert_eq!(body.trim_end(), BODY.trim_end());
    }
}

#[tokio::test]
#[ignore = "slow"]
async fn nothing_is_sent_in_the_clear() {
    let server = Smtp::start(Encryption::None).unwrap();
    fails_with(
        send(server.settings().unwrap(), "asa@example.test").await,
        "STARTTLS",
    );
    assert!(server.received().is_empty());
}

#[tokio::test]
#[ignore = "slow"]
async fn only_a_refused_address_is_final_and_no_error_names_it() {
    let server = Smtp::start(Encryption::Tls).unwrap();
    let settings = || server.settings().unwrap();
    for address in [
        "unknown@example.test",
        "no address",
        "åsa@example.test",
        "a@example.test\r\nRCPT TO:<b@example.test>",
    ] {
        assert_eq!(
            send(settings(), address).await,
            Err(ServiceError::Undeliverable)
        );
    }
    let full = fails_with(send(settings(), "full@example.test").await, "452");
    assert!(!full.contains('@'));
    let (mut password, mut root) = (settings(), settings());
    password.sign_in = Some(("infodesk".into(), "wrong".into()));
    root.root_pem = another_root();
    fails_with(
        send(password, "asa@example.test").await,
        "username and password",
    );
    fails_with(send(root, "asa@example.test").await, "UnknownIssuer");
    assert!(server.received().is_empty());
}
