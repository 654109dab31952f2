//! TLS, proxies, metrics and stopping.

use std::{
    io::{Read, Write},
    net::TcpStream,
};

use infodesk_testbed::{Installation, SQLITE};
use reqwest::{Certificate, Client, header::HeaderMap};

use super::{assert_contains, at_real_server, enter_key, eventually, install, world_of_today};
use crate::{
    browser::Browser,
    world::{OLIVIA, SECURITY},
};

#[tokio::test(flavor = "multi_thread")]
async fn with_a_certificate_the_server_speaks_tls_and_nothing_else() {
    let site = Installation::new().unwrap();
    let pem = site.files.read("server.pem");
    let (certificate, key) = pem.split_at(pem.find("-----BEGIN PRIVATE").unwrap());
    site.files.write("tls.pem", certificate.trim()).unwrap();
    site.files.write("tls.key", key).unwrap();
    let url = format!("https://{}", site.address);
    site.configure_at(&url, &["certificate = 'tls.pem'\nkey = 'tls.key'", SQLITE])
        .unwrap();
    let _serving = site.serve().unwrap();
    let root = Certificate::from_pem(site.files.read("root.pem").as_bytes()).unwrap();
    let client = Client::builder()
        .no_proxy()
        .tls_certs_only([root])
        .build()
        .unwrap();
    let get = async |path| client.get(format!("{url}{path}")).send().await.unwrap();
    let home = get("/").await;
    assert!(home.headers().contains_key("strict-transport-security"));
    assert_contains(home.headers()["set-cookie"].to_str().unwrap(), "Secure");
    for (path, status) in [
        ("/healthz", 200),
        ("/readyz", 200),
        ("/metrics", 404),
        ("/practice/inbox", 404),
    ] {
        assert_eq!(get(path).await.status(), status, "{path}");
    }
    assert!(client.get(site.url()).send().await.is_err());
}

/// The status of a wrong guess, sent with this `X-Forwarded-For`.
async fn guess_from(site: &Installation, forwarded_for: &str, unknown_key: &str) -> u16 {
    let mut headers = HeaderMap::new();
    headers.insert("x-forwarded-for", forwarded_for.parse().unwrap());
    let client = Client::builder()
        .no_proxy()
        .tls_certs_only([])
        .cookie_store(true);
    let mut browser = Browser {
        client: client.default_headers(headers).build().unwrap(),
        ..Browser::new(&site.url())
    };
    let fields = [("code", unknown_key), ("number", "200608112389")];
    browser.open("/activate").await.submit(&fields).await.status
}

#[tokio::test(flavor = "multi_thread")]
async fn the_rate_limit_follows_the_callers_address_only_through_a_trusted_proxy() {
    let world = world_of_today().await;
    let key = world.desk(OLIVIA).await.key_for("alva").await;
    for (proxies, another_caller) in [("['127.0.0.0/8']", 422), ("['192.0.2.200']", 429)] {
        let site = Installation::new().unwrap();
        let proxies = format!("trusted_proxies = {proxies}");
        site.configure(&[&proxies, SQLITE, "[rate_limits]\nper_address = 1"])
            .unwrap();
        let _serving = site.serve().unwrap();
        assert_eq!(guess_from(&site, "192.0.2.1", &key).await, 422);
        assert_eq!(guess_from(&site, "192.0.2.1", &key).await, 429);
        assert_eq!(guess_from(&site, "192.0.2.2, 192.0.2.1", &key).await, 429);
        assert_eq!(guess_from(&site, "192.0.2.2", &key).await, another_caller);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn metrics_count_requests_and_waiting_effects_and_neither_they_nor_traces_name_anyone() {
    let world = world_of_today().await;
    let key = world.desk(OLIVIA).await.key_for("alva").await;
    let security = world.desk(SECURITY).await;
    let site = install(&world, &["metrics_listen = '127.0.0.1:0'", SQLITE]).await;
    let serving = site.serve().unwrap();
    enter_key(&site, &key, &world.number("alva"))
        .await
        .says("Choose a password");
    at_real_server(&security, &site)
        .block("cecov203")
        .await
        .unwrap();
    let mut browser = Browser::new(&serving.metrics_url().unwrap());
    Browser::new(&site.url()).open("/alvte201").await;

    let metrics = browser.open("/metrics").await.html.clone();
    assert_contains(&metrics, r#"_count{route="/activate",status="200"} 2"#);
    assert_contains(
        &metrics,
        r#"_bucket{le="+Inf",route="other",status="404"} 1"#,
    );
    assert_contains(&metrics, r#"infodesk_outbox_pending{service="directory"}"#);
    assert_contains(&metrics, r#"_bucket{le="10",route="other","#);
    assert_contains(&metrics, "infodesk_database_up 1");
    eventually("a failed effect", || {
        serving.output().contains("an effect failed")
    });
    let told = metrics + &serving.stop().unwrap();
    let id = world.account_id("cecov203").await;
    for private in [
        "alvte201",
        "cecov203",
        "Alva",
        &world.number("alva"),
        &key,
        &id,
    ] {
        assert!(!told.contains(private), "{private} in {told}");
    }
}

#[test]
fn a_request_under_way_is_answered_before_the_server_stops() {
    let site = Installation::new().unwrap();
    site.configure(&[SQLITE]).unwrap();
    let serving = site.serve().unwrap();
    let mut connection = TcpStream::connect(site.address).unwrap();
    let head =
        "POST /activate HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\nContent-Length: 6\r\n\r\n";
    connection.write_all(head.as_bytes()).unwrap();
    let mut go_on = [0; 25];
    connection.read_exact(&mut go_on).unwrap();
    assert!(go_on.starts_with(b"HTTP/1.1 100"));

    serving.ask_to_stop().unwrap();
    eventually("the server to stop listening", || {
        TcpStream::connect(site.address).is_err()
    });
    connection.write_all(b"csrf=x").unwrap();
    let mut answer = String::new();
    connection.read_to_string(&mut answer).unwrap();
    assert_contains(&answer, "</html>");
    assert!(!serving.stop().unwrap().contains("cut short"));
}
