//! The mail that tells an owner what was done to their account.

use infodesk_connectors::service::Mail;
use infodesk_rules::{assurance::Level, time::Moment};
use serde::{Deserialize, Serialize};

use super::{Effect, queue};
use crate::{
    accounts::{Account, level_name},
    app::App,
    failure::Result,
    portal::objection,
    store::Tx,
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Notice {
    /// The event that the owner can object to.
    event_seq: i64,
    news: News,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum News {
    KeyIssued,
    SessionCodeIssued,
    LevelChanged(Option<Level>),
    /// L10.
    UnverifiedFactor,
    PasswordChanged,
    FactorRemoved,
    ContactChanged,
}

pub async fn tell_owner(tx: &mut Tx, account: &Account, event_seq: i64, news: News) -> Result {
    if account.person.addresses().is_empty() {
        return Ok(());
    }
    queue(
        tx,
        &account.id,
        &[Effect::SendMail(Notice { event_seq, news })],
    )
    .await
}

impl Notice {
    /// In both languages, since we do not know the owner's.
    pub(super) fn mails(&self, app: &App, account: &Account, at: Moment) -> Vec<Mail> {
        let [swedish, english] = self.news.headlines();
        let link = objection::link(app, self.event_seq);
        let time = app.site.local_time(at);
        let (username, site) = (&account.username, &app.site.settings.name);
        let body = format!(
            "{swedish}.\n\
             Konto: {username}\nTid: {time}\n\n\
             Om det var du behöver du inte göra något. Var det inte du? Säg till här:\n{link}\n\n\
             ---\n\n\
             {english}.\n\
             Account: {username}\nTime: {time}\n\n\
             If this was you, there is nothing to do. Was it not you? Tell us here:\n{link}\n\n\
             {site}\n"
        );
        let mail = |to| Mail {
            to,
            subject: format!("{swedish} / {english}"),
            body: body.clone(),
        };
        account.person.addresses().into_iter().map(mail).collect()
    }
}

impl News {
    fn headlines(self) -> [String; 2] {
        match self {
            Self::KeyIssued => [
                "En aktiveringsnyckel har lämnats ut för ditt konto".to_owned(),
                "An activation key was issued for your account".to_owned(),
            ],
            Self::SessionCodeIssued => [
                "En sessionskod för ny andra faktor har lämnats ut för ditt konto".to_owned(),
                "A session code for a new second factor was issued for your account".to_owned(),
            ],
            Self::LevelChanged(Some(level)) => [
                format!("Ditt konto har nu tillitsnivå {}", level_name(level)),
                format!(
                    "Your account is now at assurance level {}",
                    level_name(level)
                ),
            ],
            Self::LevelChanged(None) => [
                "Ditt konto har inte längre någon tillitsnivå".to_owned(),
                "Your account no longer has an assurance level".to_owned(),
            ],
            Self::PasswordChanged => [
                "Lösenordet till ditt konto har bytts".to_owned(),
                "The password of your account was changed".to_owned(),
            ],
            Self::FactorRemoved => [
                "En andra faktor har tagits bort från ditt konto".to_owned(),
                "A second factor was removed from your account".to_owned(),
            ],
            Self::ContactChanged => [
                "Dina egna kontaktuppgifter har ändrats".to_owned(),
                "Your own contact details were changed".to_owned(),
            ],
            Self::UnverifiedFactor => [
                "Ditt konto har sänkts till AL2, eftersom en ny andra faktor lades till".to_owned(),
                "Your account fell to AL2, since a new second factor was added".to_owned(),
            ],
        }
    }
}
