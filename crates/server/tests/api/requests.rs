//! What every route shares.

use infodesk_api::{BASE_PATH, ErrorCode, Problem, Route, Verb};
use infodesk_rules::assurance::{Errand, Method};
use reqwest::{RequestBuilder, header};
use serde_json::Value;

use crate::world::*;

fn request(world: &World, route: &Route) -> RequestBuilder {
    let url = world.url(&format!(
        "{BASE_PATH}{}",
        route.path.replace("{id}", "no%00such")
    ));
    match route.verb {
        Verb::Get => world.browser().client.get(url),
        Verb::Post => world.browser().client.post(url),
    }
}

async fn problem(request: RequestBuilder) -> ErrorCode {
    let response = request.send().await.unwrap();
    assert_eq!(
        response.headers()[header::CONTENT_TYPE],
        "application/problem+json"
    );
    let status = response.status().as_u16();
    let problem: Problem = response.json().await.unwrap();
    assert_eq!(problem.status, status);
    problem.code
}

#[tokio::test]
async fn every_data_route_answers_401_before_it_reads_anything_else() {
    let world = World::new().await;
    for route in Route::all().iter().filter(|route| !route.public) {
        for token in [None, Some("made-up")] {
            let mut call = request(&world, route).header("idempotency-key", "x".repeat(200));
            if let Some(token) = token {
                call = call.bearer_auth(token);
            }
            assert_eq!(
                problem(call.body("{ not json")).await,
                ErrorCode::SignInRequired,
                "{route:?}"
            );
        }
    }
}

#[tokio::test]
async fn a_portal_session_does_not_open_the_api() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let cookie = format!("infodesk_session={}", desk.token);
    let page = world
        .browser()
        .client
        .get(world.url("/account"))
        .header(header::COOKIE, cookie);
    assert_ne!(page.send().await.unwrap().url().path(), "/account");

    world.execute("UPDATE sessions SET desk_id = NULL").await;
    assert_eq!(
        desk.account("alvte201").await,
        Err(ErrorCode::SignInRequired)
    );
}

#[tokio::test]
async fn a_malformed_or_oversized_request_is_refused_by_name() {
    let world = World::new().await;
    let token = world.desk(OLIVIA).await.token;
    let call = |name| request(&world, &Route::named(name).unwrap()).bearer_auth(&token);
    assert_eq!(
        problem(call("OpenVisit").body("[")).await,
        ErrorCode::MalformedRequest
    );
    let largest = format!("{{}}{}", " ".repeat(32 * 1024 - 2));
    assert_eq!(
        call("OpenVisit")
            .body(largest.clone())
            .send()
            .await
            .unwrap()
            .status(),
        200
    );
    assert_eq!(
        problem(call("OpenVisit").body(largest + " ")).await,
        ErrorCode::RequestTooLarge
    );
    assert_eq!(problem(call("GetVisit")).await, ErrorCode::NotFound);
    let client = world.browser().client;
    assert_eq!(
        problem(client.get(world.url("/api/v1/nowhere"))).await,
        ErrorCode::NotFound
    );
    assert_eq!(
        problem(client.put(world.url("/api/v1/site"))).await,
        ErrorCode::MethodNotAllowed
    );
}

#[tokio::test]
async fn a_write_that_is_sent_again_is_carried_out_once() {
    let world = World::new().await;
    let desk = world.desk(OLIVIA).await;
    let visit = desk.open(Errand::ActivationKey).await;
    let send = |visit_id: &str, action: &str, key: &str| {
        let url = world.url(&format!("/api/v1/visits/{visit_id}/{action}"));
        world
            .browser()
            .client
            .post(url)
            .bearer_auth(&desk.token)
            .header("idempotency-key", key)
    };
    assert_eq!(
        problem(send(&visit.id, "complete", "1")).await,
        ErrorCode::EvidenceRequired
    );

    let visit = desk
        .identify("alva", Method::BankidApi, Errand::ActivationKey)
        .await;
    for (action, key) in [("complete", "1"), ("reissue", "2")] {
        assert_eq!(
            send(&visit.id, action, key).send().await.unwrap().status(),
            200
        );
        assert_eq!(
            problem(send(&visit.id, action, key)).await,
            ErrorCode::AlreadyDone
        );
    }
    assert_eq!(world.texts("SELECT id FROM codes").await.len(), 2);
}

#[test]
fn the_openapi_document_has_every_route_and_every_schema_that_it_refers_to() {
    let mut server = std::process::Command::new(infodesk_testbed::server_binary().unwrap());
    let text = String::from_utf8(server.arg("openapi").output().unwrap().stdout).unwrap();
    let document: Value = text.parse().unwrap();
    for route in Route::all() {
        let method = if route.verb == Verb::Get {
            "get"
        } else {
            "post"
        };
        let path = format!("{BASE_PATH}{}", route.path);
        assert_eq!(document["paths"][path][method]["operationId"], route.name);
    }
    for reference in text.split(r##""$ref": "#"##).skip(1) {
        let pointer = reference.split('"').next().unwrap();
        assert!(document.pointer(pointer).is_some(), "{pointer}");
    }
}
