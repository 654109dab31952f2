//! One human, as the source system knows them.

use std::collections::BTreeSet;

use infodesk_rules::{matching::Identity, name, name::FullName, number::IdentityNumber};

use crate::{
    failure::Result,
    store::{Db, Row, Tx, json, sql, word},
};

#[derive(Debug, Clone)]
pub struct Person {
    pub id: String,
    pub source: Identity,
    /// What the latest risk assessment saved (E5).
    pub saved: Option<Identity>,
    pub email: Option<String>,
    pub address: Option<String>,
    pub protected: bool,
}

impl Person {
    pub fn full_name(&self) -> String {
        let Some(FullName {
            given_names,
            surname,
        }) = &self.source.name
        else {
            return String::new();
        };
        format!("{given_names} {surname}").trim().to_owned()
    }

    pub async fn insert(&self, tx: &mut Tx, earlier_numbers: &[IdentityNumber]) -> Result {
        let name = self.source.name.as_ref();
        let given_names = name.map_or("", |name| &name.given_names);
        let surname = name.map_or("", |name| &name.surname);
        sql(
            "INSERT INTO people (id, number, given_names, surname, sort_name, birth_date,
                nationality, email, address, protected, saved_identity)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)",
        )
        .bind(&self.id)
        .bind(word(&self.source.number))
        .bind(given_names)
        .bind(surname)
        .bind(name::fold(&format!("{surname} {given_names}")))
        .bind(word(&self.source.birth_date))
        .bind(word(&self.source.nationality))
        .bind(&self.email)
        .bind(&self.address)
        .bind(self.protected)
        .bind(json(&self.saved))
        .run(tx)
        .await?;
        for number in self.source.number.iter().chain(earlier_numbers) {
            sql("INSERT INTO person_numbers (number, person_id) VALUES ($1, $2)")
                .bind(number.as_str())
                .bind(&self.id)
                .run(tx)
                .await?;
        }
        for word in search_words(&self.full_name()) {
            sql("INSERT INTO name_words (word, person_id) VALUES ($1, $2)")
                .bind(word.into_bytes())
                .bind(&self.id)
                .run(tx)
                .await?;
        }
        Ok(())
    }

    /// By the present number or an earlier one.
    pub async fn id_by_number(db: &mut Db, number: &IdentityNumber) -> Result<Option<String>> {
        let query = sql("SELECT person_id FROM person_numbers WHERE number = $1");
        let row = query.bind(number.as_str()).optional(db).await?;
        row.map(|row| row.get("person_id")).transpose()
    }

    /// The present number and every earlier one.
    pub async fn numbers(&self, db: &mut Db) -> Result<Vec<IdentityNumber>> {
        sql("SELECT number FROM person_numbers WHERE person_id = $1")
            .bind(&self.id)
            .map(db, |row| row.word("number"))
            .await
    }

    pub async fn save_assessed(&self, tx: &mut Tx, identity: &Identity) -> Result {
        sql("UPDATE people SET saved_identity = $1 WHERE id = $2")
            .bind(json(identity))
            .bind(&self.id)
            .run(tx)
            .await
            .map(drop)
    }

    pub(super) fn from_row(row: &Row) -> Result<Self> {
        let name = FullName {
            given_names: row.get("given_names")?,
            surname: row.get("surname")?,
        };
        Ok(Self {
            id: row.get("person_id")?,
            source: Identity {
                number: row.word("number")?,
                name: Some(name),
                birth_date: row.word("birth_date")?,
                nationality: row.word("nationality")?,
                reference: None,
            },
            saved: row.json("saved_identity")?,
            email: row.get("email")?,
            address: row.get("address")?,
            protected: row.get("protected")?,
        })
    }
}

/// The words that a name is found by, and that a search is split into.
pub fn search_words(text: &str) -> BTreeSet<String> {
    name::fold(text)
        .split_whitespace()
        .map(str::to_owned)
        .collect()
}
