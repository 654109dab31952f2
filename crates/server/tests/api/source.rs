//! What a source system does: it sends files, as a nightly job or through the command.

use std::process::Output;

use infodesk_api::{
    Problem,
    imports::{ImportOutcome, ImportReport},
};
use infodesk_connectors::service::Mail;
use tokio::process::Command;

use crate::world::World;

pub const HEADER: &str = "number;given_name;surname;kind;source_id;email;end_date";
/// Numbers from the Tax Agency's test list.
pub const ASA: &str = "200301202388";
pub const EMILE: &str = "198001032393";
pub const JORGEN: &str = "200006212393";
/// Born on the same day as Alva.
pub const TWIN: &str = "200608112397";
/// Born on the same day as Katja.
pub const LOOKALIKE: &str = "200305142382";

pub fn file(rows: &[impl AsRef<str>]) -> String {
    let rows: Vec<&str> = rows.iter().map(AsRef::as_ref).collect();
    format!("{HEADER}\n{}\n", rows.join("\n"))
}

pub fn three() -> [String; 3] {
    [
        format!("{ASA};Åsa;Övningsberg;student;s1;asa@practice.example;"),
        format!("{EMILE};Émile;Provström;employee;a1;;"),
        format!("{JORGEN};Jörgen;Exempelqvist;student;s2;;"),
    ]
}

pub fn counts(report: &ImportReport) -> Vec<(ImportOutcome, u32)> {
    let groups = report.groups.iter();
    groups.map(|group| (group.outcome, group.count)).collect()
}

pub async fn command(arguments: &[&str]) -> Output {
    let mut command = Command::new(infodesk_testbed::server_binary().unwrap());
    command
        .arg("import")
        .args(arguments)
        .output()
        .await
        .unwrap()
}

impl World {
    pub async fn nightly(&self, query: &str, file: &str) -> Result<ImportReport, Problem> {
        let url = self.url(&format!("/api/v1/imports/nightly?{query}"));
        let request = self.browser().client.post(url).body(file.to_owned());
        let request = request.bearer_auth(&self.stand_ins().import_credential);
        let answer = request.send().await.unwrap();
        match answer.status().is_success() {
            true => Ok(answer.json().await.unwrap()),
            false => Err(answer.json().await.unwrap()),
        }
    }

    /// Imports the file, and lets the server act on it.
    pub async fn import(&self, file: &str) -> Vec<(ImportOutcome, u32)> {
        let report = self.nightly("", file).await.unwrap();
        self.catch_up().await;
        counts(&report)
    }

    /// Imports a new student, and gives their username.
    pub async fn add_student(&self, number: &str, name: &str) -> String {
        self.import(&file(&[format!("{number};{name};student;{number};;")]))
            .await;
        self.usernames_of(number).await.remove(0)
    }

    /// Why the file is refused.
    pub async fn refusal(&self, query: &str, file: &str) -> String {
        self.nightly(query, file).await.unwrap_err().detail.unwrap()
    }

    /// A practice person's row, for their first account.
    pub fn row(&self, id: &str, end_date: &str) -> String {
        let person = self.person(id);
        let kind = serde_json::json!(person.accounts[0].kind);
        let (number, given, surname) = (self.number(id), &person.given_names, &person.surname);
        format!("{number};{given};{surname};{kind};{id};{id}@practice.example;{end_date}")
    }

    pub async fn usernames_of(&self, number: &str) -> Vec<String> {
        self.texts(&format!(
            "SELECT username FROM accounts a JOIN person_numbers n ON n.person_id = a.person_id
             WHERE n.number = '{number}' ORDER BY a.id"
        ))
        .await
    }

    pub async fn mail_about(&self, subject: &str) -> Vec<Mail> {
        self.catch_up().await;
        let mut mails = self.stand_ins().inbox.latest(1000);
        mails.retain(|mail| mail.subject.contains(subject));
        mails
    }
}
