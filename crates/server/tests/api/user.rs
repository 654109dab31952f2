//! What a user does in the portal. Each action gives the browser, on the page where it ended.

use infodesk_practice::{factors::Enrolment, people::PASSWORD};
use infodesk_rules::factor::FactorKind;

use crate::{browser::Browser, world::World};

pub const NEW_PASSWORD: &str = "lingon kajak tegel ugglor";

impl World {
    pub async fn enter_key(&self, key: &str, number: &str) -> Browser {
        let mut browser = self.browser();
        browser
            .open("/activate")
            .await
            .submit(&[("code", key), ("number", number)])
            .await;
        browser
    }

    pub async fn activate(&self, person: &str, key: &str) -> Browser {
        self.activate_with(person, key, NEW_PASSWORD).await
    }

    pub async fn activate_with(&self, person: &str, key: &str, password: &str) -> Browser {
        let mut browser = self.enter_key(key, &self.number(person)).await;
        if browser.status == 200 {
            choose_password(&mut browser, password).await;
        }
        browser
    }

    pub async fn recover(&self, code: &str) -> Browser {
        self.recover_with(code, PASSWORD).await
    }

    pub async fn recover_with(&self, code: &str, password: &str) -> Browser {
        let mut browser = self.browser();
        browser
            .open("/recover")
            .await
            .submit(&[("code", code), ("password", password)])
            .await;
        browser
    }

    /// Signed in with a password alone, on the account page.
    pub async fn portal(&self, username: &str) -> Browser {
        let mut browser = self.browser();
        browser
            .open("/account")
            .await
            .submit(&[("username", username), ("factor", "")])
            .await;
        browser
    }

    /// Signs in afresh with that factor, or with none if it is empty.
    pub async fn ask_for_al3(&self, username: &str, factor_id: &str) -> Browser {
        let mut browser = self.portal(username).await;
        if browser.status == 200 && browser.open("/account/al3").await.status == 200 {
            browser.submit(&[]).await;
            browser
                .submit(&[("username", username), ("factor", factor_id)])
                .await;
        }
        browser
    }

    pub async fn verification_code(&self, username: &str, factor_index: usize) -> String {
        let browser = self
            .ask_for_al3(username, &self.factor_ids(username)[factor_index])
            .await;
        browser
            .text_of("code")
            .unwrap_or_else(|| panic!("no code in {}", browser.main()))
    }

    pub fn factor_ids(&self, username: &str) -> Vec<String> {
        let factors = self.stand_ins().factors.entry(username).factors;
        factors.into_iter().map(|factor| factor.id).collect()
    }

    /// At the factor service, unseen by Infodesk.
    pub fn enrol(&self, username: &str, pass: Option<&str>) -> bool {
        let kind = FactorKind::AuthenticatorApp;
        self.stand_ins()
            .factors
            .enrol(username, kind, pass)
            .unwrap()
            == Enrolment::Done
    }

    pub async fn has_password(&self, username: &str, password: &str) -> bool {
        use infodesk_connectors::service::Directory;
        let directory = &self.stand_ins().directory;
        directory
            .has_password(username, &password.into())
            .await
            .unwrap()
    }
}

pub async fn choose_password(browser: &mut Browser, password: &str) {
    browser
        .submit(&[
            ("password", password),
            ("password_again", password),
            ("terms", "on"),
        ])
        .await;
}
