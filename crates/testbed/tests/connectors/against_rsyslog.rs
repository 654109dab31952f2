use infodesk_connectors::syslog::{Client, Message, Settings};
use infodesk_practice::certificates::Authority;
use infodesk_testbed::{Rsyslog, wait_for};
use serde_json::{Value, json};

use crate::{another_root, fails_with};

async fn send(settings: Settings, facts: &[Value]) -> std::io::Result<()> {
    let message = |facts: &Value| Message {
        at: "2026-09-01T08:00:00.5Z".parse().unwrap(),
        kind: "level changed\n".into(),
        json: facts.to_string(),
    };
    let messages: Vec<_> = facts.iter().map(message).collect();
    Client::new(settings).unwrap().send(&messages).await
}

#[tokio::test]
#[ignore = "slow"]
async fn rsyslog_reads_each_field_of_each_message() {
    let server = Rsyslog::start().unwrap();
    let facts: Vec<_> = (0..500)
        .map(|seq| json!({ "seq": seq, "desk": "Disk \"Å\"\n🙂" }))
        .collect();
    send(server.settings().unwrap(), &facts).await.unwrap();
    let all = || Some(server.received()).filter(|it| it.len() >= facts.len());
    let mut received = wait_for("the messages", all).unwrap();
    let text = |message: &mut Value| message.as_object_mut().unwrap().remove("text").unwrap();
    let read: Vec<Value> = (received.iter_mut().map(text))
        .map(|text| text.as_str().unwrap().parse().unwrap())
        .collect();
    assert_eq!(read, facts);
    let header = json!({
        "version": "1", "priority": "110", "time": "2026-09-01T08:00:00.500Z",
        "host": "infodesk.test", "app": "infodesk", "kind": "levelchanged",
    });
    assert_eq!(received[0], header);
}

#[tokio::test]
#[ignore = "slow"]
async fn a_batch_that_the_receiver_turns_away_is_not_taken_as_delivered() {
    let server = Rsyslog::start().unwrap();
    let stranger = Authority::new("Another")
        .unwrap()
        .issue_client("Stranger")
        .unwrap();
    for identity in [None, Some(stranger.pem().into())] {
        let settings = Settings {
            identity,
            ..server.settings().unwrap()
        };
        assert!(send(settings.clone(), &[json!("lost")]).await.is_err());
        assert!(send(settings, &[]).await.is_err());
    }
    let distrustful = Settings {
        root_pem: another_root(),
        ..server.settings().unwrap()
    };
    fails_with(send(distrustful, &[json!("lost")]).await, "UnknownIssuer");
    send(server.settings().unwrap(), &[json!("kept")])
        .await
        .unwrap();
    let first = wait_for("a message", || server.received().into_iter().next()).unwrap();
    assert_eq!(first["text"], "\"kept\"");
}
