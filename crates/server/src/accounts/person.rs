//! One human, as the source system knows them.

use std::collections::BTreeSet;

use infodesk_rules::{matching::Identity, name, name::FullName, number::IdentityNumber};

use crate::{
    failure::Result,
    people::contact::Contact,
    store::{Db, Row, Sql, Tx, json, sql, word},
};

#[derive(Debug, Clone, Default)]
pub struct Person {
    pub id: String,
    pub source: Identity,
    /// What the latest risk assessment saved (E5).
    pub saved: Option<Identity>,
    pub email: Option<String>,
    pub address: Option<String>,
    pub protected: bool,
    pub contact: Contact,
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

    /// Everyone else has a name.
    pub fn is_erased(&self) -> bool {
        self.full_name().is_empty()
    }

    /// The name that the directory and a username may show.
    pub fn public_name(&self) -> Option<&FullName> {
        (self.source.name.as_ref()).filter(|_| !self.protected && !self.is_erased())
    }

    /// What colleagues are told of who did something. It is blank for a protected identity (O6).
    pub fn name_among_staff(&self) -> String {
        (self.public_name().map(|_| self.full_name())).unwrap_or_default()
    }

    /// Where mail goes: to the source's address, and to the person's own.
    pub fn addresses(&self) -> Vec<String> {
        let mut addresses: Vec<String> = self
            .email
            .iter()
            .chain(&self.contact.email)
            .cloned()
            .collect();
        addresses.dedup();
        addresses
    }

    pub async fn insert(&self, tx: &mut Tx, earlier_numbers: &[IdentityNumber]) -> Result {
        let insert = sql(
            "INSERT INTO people (id, number, given_names, surname, sort_name, birth_date,
                nationality, email, address, protected, saved_identity)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)",
        );
        self.bind_source(insert)
            .bind(json(&self.saved))
            .run(tx)
            .await?;
        self.add_numbers(tx, self.source.number.as_slice()).await?;
        self.add_numbers(tx, earlier_numbers).await?;
        self.index_name(tx).await
    }

    /// Writes what the source says. A new number or name must also be added to its index.
    pub async fn save(&self, tx: &mut Tx) -> Result {
        let update = sql(
            "UPDATE people SET number = $2, given_names = $3, surname = $4, sort_name = $5,
                birth_date = $6, nationality = $7, email = $8, address = $9, protected = $10
             WHERE id = $1",
        );
        self.bind_source(update).run(tx).await
    }

    pub async fn index_name_anew(&self, tx: &mut Tx) -> Result {
        let old_words = sql("DELETE FROM name_words WHERE person_id = $1");
        old_words.bind(&self.id).run(tx).await?;
        self.index_name(tx).await
    }

    pub async fn add_numbers(&self, tx: &mut Tx, numbers: &[IdentityNumber]) -> Result {
        for number in numbers {
            sql("INSERT INTO person_numbers (number, person_id) VALUES ($1, $2)")
                .bind(number.as_str())
                .bind(&self.id)
                .run(tx)
                .await?;
        }
        Ok(())
    }

    async fn index_name(&self, tx: &mut Tx) -> Result {
        for word in search_words(&self.full_name()) {
            sql("INSERT INTO name_words (word, person_id, sort_name) VALUES ($1, $2, $3)")
                .bind(word.into_bytes())
                .bind(&self.id)
                .bind(self.sort_name())
                .run(tx)
                .await?;
        }
        Ok(())
    }

    fn sort_name(&self) -> String {
        let name = self.source.name.as_ref();
        let name = name.map(|name| format!("{} {}", name.surname, name.given_names));
        name::fold(&name.unwrap_or_default())
    }

    fn bind_source(&self, statement: Sql) -> Sql {
        let name = self.source.name.as_ref();
        let given_names = name.map_or("", |name| &name.given_names);
        let surname = name.map_or("", |name| &name.surname);
        statement
            .bind(&self.id)
            .bind(word(&self.source.number))
            .bind(given_names)
            .bind(surname)
            .bind(self.sort_name())
            .bind(word(&self.source.birth_date))
            .bind(word(&self.source.nationality))
            .bind(&self.email)
            .bind(&self.address)
            .bind(self.protected)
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

    pub async fn save_assessed(&self, tx: &mut Tx, identity: Option<&Identity>) -> Result {
        sql("UPDATE people SET saved_identity = $1 WHERE id = $2")
            .bind(json(&identity))
            .bind(&self.id)
            .run(tx)
            .await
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
            contact: row.json::<Option<Contact>>("contact")?.unwrap_or_default(),
        })
    }
}

/// The words that a name is found by, and that a search is split into.
pub(super) fn search_words(text: &str) -> BTreeSet<String> {
    name::fold(text)
        .split_whitespace()
        .map(str::to_owned)
        .collect()
}
