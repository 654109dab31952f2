//! The stand-in refuses what BankID refuses, so the client's passing means something.

use infodesk_connectors::{
    bankid::{Cause, Client, Settings, SetupError},
    tls,
};
use infodesk_practice::certificates::Authority;
use reqwest::Method;
use rustls::ClientConfig;
use serde_json::json;

use super::Fixture;

fn http(tls: ClientConfig) -> reqwest::Client {
    let builder = reqwest::Client::builder().no_proxy();
    builder.tls_backend_preconfigured(tls).build().unwrap()
}

#[tokio::test]
async fn a_server_or_a_client_from_another_root_gets_no_connection() {
    let fixture = Fixture::start().await;
    let stranger = Authority::new("Another root").unwrap();
    let wrong_root = Settings {
        root_pem: stranger.root_pem().into(),
        ..fixture.stand_in.settings()
    };
    let wrong_identity = Settings {
        identity: stranger.issue_client("Stranger").unwrap().pem().into(),
        ..fixture.stand_in.settings()
    };
    for settings in [wrong_root, wrong_identity] {
        let error = fixture.verify_good_card(settings).await.unwrap_err();
        assert_eq!(error.cause, Cause::Tls, "{error:?}");
    }
    assert_eq!(fixture.stand_in.requests(), 0);
}

#[tokio::test]
async fn a_client_without_a_certificate_gets_no_connection() {
    let fixture = Fixture::start().await;
    let settings = fixture.stand_in.settings();
    let anonymous = tls::client_config(Some(&settings.root_pem), None, None).unwrap();
    let error = http(anonymous).post(settings.url).send().await.unwrap_err();
    assert!(error.is_connect());
    assert_eq!(fixture.stand_in.requests(), 0);
}

#[tokio::test]
async fn the_client_never_speaks_plain_http_and_its_settings_print_no_key() {
    let mut settings = Fixture::start().await.stand_in.settings();
    assert_eq!(
        format!("{settings:?}"),
        format!("Settings {{ url: \"{}\", .. }}", settings.url)
    );
    settings.url.set_scheme("http").unwrap();
    assert_eq!(Client::new(settings).unwrap_err(), SetupError::NotHttps);
}

#[tokio::test]
async fn the_stand_in_refuses_a_wrong_path_method_content_type_or_body() {
    let fixture = Fixture::start().await;
    let settings = fixture.stand_in.settings();
    let mutual = tls::client_config(Some(&settings.root_pem), Some(&settings.identity), None);
    let http = http(mutual.unwrap());
    let good = json!({ "qrCode": fixture.good_text() }).to_string();
    for (method, path, content_type, body, status) in [
        (Method::POST, "verify", "application/json", &*good, 200),
        (Method::POST, "auth", "application/json", &good, 404),
        (Method::PUT, "verify", "application/json", &good, 405),
        (
            Method::POST,
            "verify",
            "application/json; charset=utf-8",
            &good,
            415,
        ),
        (Method::POST, "verify", "application/json", "{}", 400),
    ] {
        let request = http.request(method, settings.url.join(path).unwrap());
        let request = request
            .header("content-type", content_type)
            .body(body.to_owned());
        assert_eq!(request.send().await.unwrap().status(), status);
    }
}
