//! Asks the server directly, from another desk, how things really stand.

use infodesk_api::{
    Client, Nothing,
    accounts::{AccountPage, GetAccount, Search, SearchAccounts},
    practice::{ListPracticeVisitors, PracticeCredentials, PracticeDocument, PracticeSignIn},
};
use infodesk_rules::assurance::Level;

use super::{Desk, block_on};

pub struct BackOffice(Client);

impl BackOffice {
    pub fn behind(desk: &Desk) -> Self {
        let client = Client::new(desk.server_url().parse().unwrap()).unwrap();
        let credentials = PracticeCredentials {
            username: "omate12".into(),
            desk: "Desk 2".into(),
            multi_factor: true,
        };
        let signed_in = block_on(client.call::<PracticeSignIn>(credentials)).unwrap();
        Self(client.with_token(Some(signed_in.token.0.into())))
    }

    pub fn account(&self, username: &str) -> AccountPage {
        let search = Search {
            text: username.into(),
            after: None,
        };
        let found = block_on(self.0.call::<SearchAccounts>(search)).unwrap();
        let account = found
            .accounts
            .iter()
            .find(|found| found.username == username);
        block_on(
            self.0
                .call_on::<GetAccount>(&account.unwrap().id, Nothing {}),
        )
        .unwrap()
    }

    pub fn level(&self, username: &str) -> Option<Level> {
        self.account(username).account.standing.level
    }

    /// A document in a practice visitor's wallet.
    pub fn document(&self, id: &str) -> PracticeDocument {
        let listed = block_on(self.0.call::<ListPracticeVisitors>(Nothing {})).unwrap();
        let mut documents = listed
            .visitors
            .into_iter()
            .flat_map(|visitor| visitor.documents);
        documents.find(|document| document.id == id).unwrap()
    }
}
