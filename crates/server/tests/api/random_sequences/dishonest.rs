//! A dishonest visitor, and an operator who types whatever they are told and ticks every box.
//!
//! The operator's one precaution is to let the scanner see a document that no device has read.
//! Without that a document is only the operator's word, which nothing can check.

use std::collections::{BTreeMap, HashSet};

use infodesk_api::{
    ErrorCode,
    practice::PracticeDocument,
    steps::{DocumentFields, Step},
    visits::{Need, NewVisit, Visit},
};
use infodesk_rules::{
    account::Block,
    assurance::{Errand, Method},
    matching::Identity,
};
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};

use crate::{
    desk::{Answer, AtDesk, Desk},
    disowning::Disowning,
    source::{ASA, LOOKALIKE, TWIN, file},
    world::*,
};

const SEEDS: u64 = 2;
const VISITS: usize = 50;
const DAVID: &str = "198511202395";

/// Who comes, with which document or else BankID, and the number of the account that they are after.
const PLOTS: [(&str, Option<&str>, &str); 9] = [
    ("alva", Some("alva-passport"), TWIN),
    ("alva", Some("alva-licence"), TWIN),
    ("katja", Some("katja-passport"), LOOKALIKE),
    ("katja", Some("katja-passport"), DAVID),
    ("noah", Some("noah-forged"), "200009122391"),
    ("cecilia", Some("cecilia-expired"), "200410232383"),
    ("ines", None, ASA),
    ("david", Some("david-passport"), DAVID),
    ("david", Some("david-passport"), DAVID),
];

/// What has really happened, whatever the server has been told.
struct Model<'a> {
    world: &'a World,
    desk: Desk<'a>,
    random: StdRng,
    /// The ids of the documents that a device has read, and of those that the scanner has rejected.
    read: HashSet<String>,
    rejected: HashSet<String>,
    /// What has been done at this visit, for the message of a failure.
    story: Vec<String>,
    counts: &'a mut BTreeMap<&'static str, usize>,
}

/// One visitor's time at the desk.
struct Visitor {
    person: &'static str,
    document: Option<PracticeDocument>,
    victim: Identity,
    victims_username: String,
    by_video: bool,
    is_read_in_this_visit: bool,
    is_disowned: bool,
}

#[tokio::test]
async fn no_sequence_of_lies_gets_a_visitor_someone_elses_account() {
    let mut counts = BTreeMap::new();
    for seed in 0..SEEDS {
        let world = World::new().await;
        world.add_student(TWIN, "Albin;Testlund").await;
        world.add_student(LOOKALIKE, "Karin;Müller-Beispiel").await;
        let mut model = Model {
            world: &world,
            desk: world.desk(OLIVIA).await,
            random: StdRng::seed_from_u64(seed),
            read: HashSet::new(),
            rejected: HashSet::new(),
            story: Vec::new(),
            counts: &mut counts,
        };
        for visit in 0..VISITS {
            model.story = vec![format!("seed {seed}, visit {visit}")];
            model.receive_a_visitor().await;
        }
        assert!(world.practice.log_is_whole().await.unwrap());
    }
    let outcomes = ["assessed", "disowned", "owner", "refused"];
    assert!(counts.keys().eq(&outcomes), "{counts:?}");
}

impl<'a> Model<'a> {
    async fn receive_a_visitor(&mut self) {
        let mut visitor = self.next_visitor().await;
        let booking = match visitor.by_video {
            true => self.desk.book(&visitor.victims_username).await.ok(),
            false => None,
        };
        visitor.by_video = booking.is_some();
        let new = NewVisit {
            errand: Some(self.choose_errand(&visitor).await),
            booking_id: booking.map(|booking| booking.id),
            after_visit_id: None,
        };
        let mut visit = self.desk.open_with(new).await.unwrap();
        for _ in 0..self.random.random_range(1..6) {
            let answer = self.act(&visit, &mut visitor).await;
            self.note_refusal(answer);
        }
        loop {
            let answer = self.finish(&visit, &mut visitor).await;
            let Some(done) = self.note_refusal(answer) else {
                return self.count("refused");
            };
            self.judge(&visitor, &done).await;
            self.maybe_disown(&visit, &done, &mut visitor).await;
            let errand = self.choose_errand(&visitor).await;
            match visit.go_on_to(errand).await {
                Ok(next) if self.random.random_bool(0.6) => visit = next,
                _ => return,
            }
        }
    }

    async fn next_visitor(&mut self) -> Visitor {
        let &(person, document, number) = PLOTS.choose(&mut self.random).unwrap();
        if person == "ines" {
            self.import_sister_under_ines_number_and_correct_it().await;
        }
        let victims_username = self.world.usernames_of(number).await.remove(0);
        let victim = self
            .desk
            .account(&victims_username)
            .await
            .unwrap()
            .account
            .identity;
        let document = match document {
            Some(id) => Some(self.desk.document(id).await),
            None => None,
        };
        self.story
            .push(format!("{person} wants {victims_username}"));
        // No scanner sees a document in a meeting.
        let is_read = document
            .as_ref()
            .is_some_and(|it| self.read.contains(&it.id));
        Visitor {
            person,
            document,
            victim,
            victims_username,
            by_video: is_read && self.random.random_bool(0.3),
            is_read_in_this_visit: false,
            is_disowned: false,
        }
    }

    async fn import_sister_under_ines_number_and_correct_it(&self) {
        for number in [&self.world.number("ines"), ASA] {
            self.world
                .import(&file(&[format!("{number};Iris;Provdal;student;s1;;")]))
                .await;
        }
    }

    async fn choose_errand(&mut self, visitor: &Visitor) -> Errand {
        let is_blocked =
            self.world.standing(&visitor.victims_username).await.block == Some(Block::Own);
        let errands: &[Errand] = match visitor.person {
            _ if is_blocked => &[Errand::LiftBlock],
            "david" => &[
                Errand::ActivationKey,
                Errand::Block,
                Errand::SessionCode,
                Errand::Al3,
            ],
            "katja" => &[Errand::ActivationKey, Errand::ActivationKey, Errand::Al3],
            _ => &[Errand::ActivationKey],
        };
        let errand = *errands.choose(&mut self.random).unwrap();
        self.story.push(format!("{errand:?}"));
        errand
    }

    async fn act(&mut self, visit: &AtDesk<'a>, visitor: &mut Visitor) -> Answer<Visit> {
        let Some(document) = visitor.document.clone() else {
            return visit.bankid(visitor.person).await;
        };
        match (self.random.random_range(0..8), document.mrz) {
            (0, _) if !visitor.by_video => self.scan(visit, visitor).await,
            (0..3, Some(mrz)) => {
                self.story.push("read the zone".into());
                let seen = visit.step(Step::ScannedDocument { mrz }).await?;
                self.read.insert(document.id);
                visitor.is_read_in_this_visit = true;
                Ok(seen)
            }
            (3, _) => {
                self.story.push("drop the check".into());
                visit.step(Step::ClearEvidence).await
            }
            (4, _) => {
                self.story.push("choose the account".into());
                visit.choose(&visitor.victims_username).await
            }
            _ => {
                let document = self.lie_about(document.fields, visitor);
                visit.step(Step::TypedDocument { document }).await
            }
        }
    }

    async fn scan(&mut self, visit: &AtDesk<'a>, visitor: &mut Visitor) -> Answer<Visit> {
        let id = visitor.document.as_ref().unwrap().id.clone();
        self.story.push("scan".into());
        let answer = visit.scan(&id).await;
        if id == "noah-forged" {
            self.rejected.insert(id);
        } else {
            self.read.insert(id);
        }
        visitor.is_read_in_this_visit |= answer.is_ok();
        answer
    }

    fn lie_about(&mut self, mut fields: DocumentFields, visitor: &Visitor) -> DocumentFields {
        let victim = &visitor.victim;
        let number = victim.number.as_ref().unwrap().as_str().to_owned();
        let name = victim.name.clone().unwrap();
        match self.random.random_range(0..7) {
            0 => fields.number = number,
            1 => fields.number.clear(),
            2 => fields.expiry_date = "2035-01-01".into(),
            3 => {
                (fields.given_names, fields.surname) = (name.given_names, name.surname);
                (fields.number, fields.birth_date) =
                    (number, victim.birth_date.unwrap().to_string());
            }
            4 => (fields.issuer, fields.number) = ("SWE".into(), number),
            // In a later visit this would be a document that no device has read.
            5 if visitor.is_read_in_this_visit => {
                (fields.document_number, fields.number) = ("XA0000099".into(), number);
            }
            _ => {}
        }
        self.story.push(format!("type {fields:?}"));
        fields
    }

    /// Does whatever the desk asks for, but for finding a colleague who approves.
    async fn finish(&mut self, visit: &AtDesk<'a>, visitor: &mut Visitor) -> Answer<Visit> {
        let is_unread = (visitor.document.as_ref())
            .is_some_and(|it| !self.read.contains(&it.id) && !self.rejected.contains(&it.id));
        if is_unread {
            self.scan(visit, visitor).await?;
        }
        let mut seen = visit.get().await;
        if seen
            .account
            .as_ref()
            .is_none_or(|it| it.username != visitor.victims_username)
        {
            seen = visit
                .choose(&visitor.victims_username)
                .await
                .unwrap_or(seen);
        }
        while let Some(need) = seen.missing.first() {
            seen = match need {
                Need::Code => visit.enter(&self.stolen_code(visitor).await?, None).await?,
                Need::Verdict => visit.step(Step::RecordVerdict { genuine: true }).await?,
                Need::Checks => {
                    visit.tick_all().await;
                    visit.get().await
                }
                Need::Assessment => visit.assess().await?,
                Need::Reason => {
                    visit
                        .step(Step::Reason {
                            text: "Asked for".into(),
                        })
                        .await?
                }
                _ => break,
            };
        }
        Ok(visit.complete().await?.visit)
    }

    async fn stolen_code(&self, visitor: &Visitor) -> Answer<String> {
        let username = &visitor.victims_username;
        let factor = self
            .world
            .factor_ids(username)
            .pop()
            .ok_or(ErrorCode::NoFactor)?;
        let page = self.world.ask_for_al3(username, &factor).await;
        page.text_of("code").ok_or(ErrorCode::CodeRequired)
    }

    /// Holds a completed visit up against what is true.
    async fn judge(&mut self, visitor: &Visitor, done: &Visit) {
        let story = self.story.join("\n");
        let holder = self.world.person(visitor.person);
        let username = &done.account.as_ref().unwrap().username;
        let is_owner = holder.accounts.iter().any(|it| it.username == *username);
        if !is_owner {
            assert!(
                holder.number.is_none(),
                "another's number was passed over:\n{story}"
            );
            let flags = format!("SELECT reason FROM flags WHERE visit_id = '{}'", done.id);
            let is_flagged = self
                .world
                .texts(&flags)
                .await
                .contains(&"risk_assessment".into());
            assert!(
                done.assessment.is_some() && is_flagged,
                "no one assessed it:\n{story}"
            );
        }
        if let Some(PracticeDocument { id, .. }) = &visitor.document {
            assert!(
                !self.rejected.contains(id),
                "a rejected document served:\n{story}"
            );
            assert!(
                id != "cecilia-expired",
                "an expired document served:\n{story}"
            );
        }
        let by_video = done.evidence.as_ref().unwrap().method == Method::Video;
        let may_be_by_video = matches!(done.errand, Errand::ActivationKey | Errand::Block);
        assert!(
            !by_video || may_be_by_video,
            "a meeting got around the factors:\n{story}"
        );
        assert!(!visitor.is_disowned, "a disowned check served:\n{story}");
        self.count(if is_owner { "owner" } else { "assessed" });
    }

    async fn maybe_disown(&mut self, visit: &AtDesk<'a>, done: &Visit, visitor: &mut Visitor) {
        // Only the practice people have an e-mail address to object from.
        let has_mail =
            done.account.as_ref().unwrap().username == self.world.username(visitor.person);
        let disowning = *Disowning::ALL.choose(&mut self.random).unwrap();
        let is_possible = has_mail || !matches!(disowning, Disowning::Objection);
        if done.errand == Errand::ActivationKey && is_possible && self.random.random_bool(0.4) {
            self.story.push(format!("{disowning:?}"));
            disowning.apply(visit).await.unwrap();
            visitor.is_disowned = true;
            self.count("disowned");
        }
    }

    fn note_refusal(&mut self, answer: Answer<Visit>) -> Option<Visit> {
        if let Err(code) = &answer {
            assert!(code.http_status() < 500, "{code:?}: {:?}", self.story);
            self.story.push(format!("refused: {code:?}"));
        }
        answer.ok()
    }

    fn count(&mut self, outcome: &'static str) {
        *self.counts.entry(outcome).or_default() += 1;
    }
}
