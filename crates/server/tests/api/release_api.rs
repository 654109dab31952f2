//! Nothing has left the API since the release, and no request must hold more than it did.
//!
//! Each OpenAPI document is flattened into sentences, such as `POST /visits request.errand is
//! string`. Names of schemas play no part, so they may change.

use std::{collections::BTreeSet, process::Command};

use infodesk_testbed::server_binary;
use serde_json::{Value, json};

const RELEASE: &str = include_str!("../release/openapi.json");

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Request,
    Response,
}

struct Contract<'a> {
    document: &'a Value,
    /// What a client can count on. None may go.
    promises: BTreeSet<String>,
    /// What a client must send: each is a place and a field in it. None may come to an old place.
    demands: BTreeSet<(String, String)>,
    /// The references that are being followed, since a schema can hold itself.
    open_references: Vec<&'a str>,
}

impl<'a> Contract<'a> {
    fn of(document: &'a Value) -> Self {
        let mut contract = Self {
            document,
            promises: BTreeSet::new(),
            demands: BTreeSet::new(),
            open_references: Vec::new(),
        };
        for (path, methods) in entries(&document["paths"]) {
            for (method, operation) in entries(methods) {
                contract.add_route(&format!("{} {path}", method.to_uppercase()), operation);
            }
        }
        contract
    }

    fn add_route(&mut self, route: &str, operation: &'a Value) {
        self.promises.insert(route.to_owned());
        for parameter in items(&operation["parameters"]) {
            let name = format!("{} {}", text(&parameter["in"]), text(&parameter["name"]));
            let place = format!("{route} {name}");
            self.add_schema(&place, &parameter["schema"], Direction::Request);
            if parameter["required"] == true {
                self.demands.insert((route.to_owned(), name));
            }
        }
        let body = &operation["requestBody"];
        if body["required"] == true {
            self.demands.insert((route.to_owned(), "a body".into()));
        }
        self.add_body(&format!("{route} request"), body, Direction::Request);
        for (status, response) in entries(&operation["responses"]) {
            self.add_body(&format!("{route} {status}"), response, Direction::Response);
        }
    }

    fn add_body(&mut self, place: &str, body: &'a Value, direction: Direction) {
        for (media_type, content) in entries(&body["content"]) {
            self.promises.insert(format!("{place} is {media_type}"));
            self.add_schema(place, &content["schema"], direction);
        }
    }

    fn add_schema(&mut self, place: &str, schema: &'a Value, direction: Direction) {
        self.promises.insert(place.to_owned());
        if let Some(reference) = schema["$ref"].as_str()
            && !self.open_references.contains(&reference)
        {
            let target = self.document.pointer(&reference[1..]).unwrap();
            self.open_references.push(reference);
            self.add_schema(place, target, direction);
            self.open_references.pop();
        }
        let types = items(&schema["type"]).iter().chain([&schema["type"]]);
        for name in types.filter_map(Value::as_str) {
            self.promises.insert(format!("{place} is {name}"));
        }
        for value in items(&schema["enum"]) {
            self.promises.insert(format!("{place} can be {value}"));
        }
        for (name, field) in entries(&schema["properties"]) {
            self.add_schema(&format!("{place}.{name}"), field, direction);
        }
        for name in items(&schema["required"]).iter().map(text) {
            match direction {
                Direction::Request => self.demands.insert((place.to_owned(), name.to_owned())),
                Direction::Response => self.promises.insert(format!("{place} always has {name}")),
            };
        }
        for keyword in ["items", "additionalProperties"] {
            if schema[keyword].is_object() {
                self.add_schema(&format!("{place}[]"), &schema[keyword], direction);
            }
        }
        for part in items(&schema["allOf"]) {
            self.add_schema(place, part, direction);
        }
        for variant in items(&schema["oneOf"])
            .iter()
            .chain(items(&schema["anyOf"]))
        {
            self.add_schema(&format!("{place}{}", tag_of(variant)), variant, direction);
        }
    }
}

/// What tells a variant from the others, such as `(step=confirm)`. Empty if it has no tag.
fn tag_of(variant: &Value) -> String {
    for (name, field) in entries(&variant["properties"]) {
        if let [value] = items(&field["enum"]) {
            return format!("({name}={})", text(value));
        }
    }
    items(&variant["allOf"]).iter().map(tag_of).collect()
}

fn entries(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

fn items(array: &Value) -> &[Value] {
    array.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

/// Each way in which a client of `old` could fail against `new`.
fn breaking_changes(old: &Value, new: &Value) -> Vec<String> {
    let (old, new) = (Contract::of(old), Contract::of(new));
    let mut changes = Vec::new();
    for promise in old.promises.difference(&new.promises) {
        changes.push(format!("gone: {promise}"));
    }
    for (place, field) in new.demands.difference(&old.demands) {
        if old.promises.contains(place) {
            changes.push(format!("now required: {field} in {place}"));
        }
    }
    changes
}

/// The breaking changes in a copy of the release's document, after an edit at the JSON pointer.
fn changes_after(pointer: &str, edit: impl FnOnce(&mut Value)) -> Vec<String> {
    let release: Value = RELEASE.parse().unwrap();
    let mut edited = release.clone();
    edit(edited.pointer_mut(pointer).unwrap());
    breaking_changes(&release, &edited)
}

fn remove(unwanted: &str) -> impl FnOnce(&mut Value) {
    move |value| match value {
        Value::Array(values) => values.retain(|value| value != unwanted),
        _ => drop(value.as_object_mut().unwrap().remove(unwanted)),
    }
}

fn push(new: Value) -> impl FnOnce(&mut Value) {
    move |array| array.as_array_mut().unwrap().push(new)
}

#[test]
fn nothing_has_left_the_api_since_the_release() {
    let mut server = Command::new(server_binary().unwrap());
    let printed = server.arg("openapi").output().unwrap().stdout;
    let current: Value = serde_json::from_slice(&printed).unwrap();

    let changes = breaking_changes(&RELEASE.parse().unwrap(), &current);

    assert!(changes.is_empty(), "{}", changes.join("\n"));
}

#[test]
fn the_comparison_names_each_kind_of_breaking_change() {
    let schemas = |path: &str| format!("/components/schemas/{path}");
    for (changes, expected) in [
        (
            changes_after("/paths", remove("/api/v1/letters")),
            "gone: GET /api/v1/letters",
        ),
        (
            changes_after(&schemas("Slip/properties"), remove("code")),
            "gone: POST /api/v1/visits/{id}/complete 200.slip.code",
        ),
        (
            changes_after(&schemas("Slip/required"), remove("code")),
            "gone: POST /api/v1/visits/{id}/complete 200.slip always has code",
        ),
        (
            changes_after(&schemas("Visit/properties/id/type"), |it| {
                *it = json!("integer")
            }),
            "gone: GET /api/v1/visits/{id} 200.id is string",
        ),
        (
            changes_after(&schemas("Errand/enum"), remove("al3")),
            r#"gone: POST /api/v1/visits request.errand can be "al3""#,
        ),
        (
            changes_after(&schemas("ErrorCode/enum"), remove("not_found")),
            r#"gone: GET /api/v1/site default.code can be "not_found""#,
        ),
        (
            changes_after(&schemas("Step/oneOf/0/properties"), remove("errand")),
            "gone: POST /api/v1/visits/{id}/steps request(step=choose_errand).errand",
        ),
        (
            changes_after(&schemas("Search/required"), push(json!("after"))),
            "now required: after in POST /api/v1/accounts/search request",
        ),
        (
            changes_after("/paths/~1api~1v1~1bookings/get/parameters/0", |date| {
                date["required"] = json!(true);
            }),
            "now required: query date in GET /api/v1/bookings",
        ),
    ] {
        assert!(
            changes.iter().any(|it| it == expected),
            "no {expected:?} in {changes:?}"
        );
    }
}

#[test]
fn the_comparison_allows_additions() {
    let new_step = json!({
        "required": ["step", "text"],
        "properties": { "step": { "enum": ["sing"] }, "text": { "type": "string" } },
    });
    for changes in [
        changes_after("/paths", |paths| {
            paths["/api/v1/new"] = paths["/api/v1/accounts/search"].clone();
        }),
        changes_after("/components/schemas/Search/properties", |fields| {
            fields["unit"] = json!({ "type": "string" });
        }),
        changes_after("/components/schemas/ErrorCode/enum", push(json!("new"))),
        changes_after("/components/schemas/Step/oneOf", push(new_step)),
    ] {
        assert_eq!(changes, Vec::<String>::new());
    }
}
