//! What an operator does at the desk, through the typed client.

use infodesk_api::{
    Client, Endpoint, ErrorCode, Nothing,
    accounts::{AccountPage, BlockAccount, BlockReason, GetAccount, NewBlock},
    approvals::{DecideApproval, Decision, ListApprovals},
    bookings::{Book, Booking, Meeting, NewBooking},
    practice::{
        ListPracticeVisitors, NewPracticeCard, OpenPracticeCard, PracticeDocument,
        ScanPracticeDocument,
    },
    session::{Secret, Session, SignedIn},
    steps::{DocumentFields, Step},
    visits::{CompleteVisit, Completion, GetVisit, NewVisit, OpenVisit, TakeStep, Visit},
};
use infodesk_rules::{
    assurance::{Errand, Method},
    time::Clock,
};

use crate::world::{SUPERVISOR, World, hours};

pub type Answer<T> = Result<T, ErrorCode>;

#[derive(Clone)]
pub struct Desk<'a> {
    pub world: &'a World,
    pub client: Client,
    pub token: String,
    pub session: Session,
}

/// A visit at a desk.
pub struct AtDesk<'a> {
    pub desk: Desk<'a>,
    pub id: String,
}

impl<'a> Desk<'a> {
    pub fn new(world: &'a World, signed_in: SignedIn) -> Self {
        let SignedIn {
            token: Secret(token),
            session,
        } = signed_in;
        let client = world.client().with_token(Some(token.as_str().into()));
        Self {
            world,
            client,
            token,
            session,
        }
    }

    pub async fn call<E: Endpoint>(&self, input: E::Input) -> Answer<E::Output> {
        self.call_on::<E>("", input).await
    }

    pub async fn call_on<E: Endpoint>(&self, id: &str, input: E::Input) -> Answer<E::Output> {
        self.client
            .call_on::<E>(id, input)
            .await
            .map_err(|problem| problem.code)
    }

    pub async fn open(&self, errand: Errand) -> AtDesk<'a> {
        self.open_with(NewVisit {
            errand: Some(errand),
            ..NewVisit::default()
        })
        .await
        .unwrap()
    }

    pub async fn open_with(&self, new: NewVisit) -> Answer<AtDesk<'a>> {
        Ok(AtDesk {
            desk: self.clone(),
            id: self.call::<OpenVisit>(new).await?.id,
        })
    }

    /// A visit in which the person's identity has been checked by that method, every box ticked.
    pub async fn identify(&self, person: &str, method: Method, errand: Errand) -> AtDesk<'a> {
        self.try_identify(person, method, errand).await.unwrap()
    }

    pub async fn try_identify(
        &self,
        person: &str,
        method: Method,
        errand: Errand,
    ) -> Answer<AtDesk<'a>> {
        let world = self.world;
        let booking_id = match method {
            Method::Video => Some(self.book(world.username(person)).await?.id),
            _ => None,
        };
        let visit = self
            .open_with(NewVisit {
                booking_id,
                ..NewVisit::default()
            })
            .await?;
        match method {
            Method::BankidApi => visit.bankid(person).await?,
            Method::BankidApp => {
                visit
                    .step(Step::BankidApp {
                        number: world.number(person),
                    })
                    .await?
            }
            Method::Video => visit.show(&world.person(person).documents[0].id).await?,
            Method::Document => {
                visit.show(&world.person(person).documents[0].id).await?;
                visit.step(Step::RecordVerdict { genuine: true }).await?
            }
            Method::Letter => {
                visit.choose(world.username(person)).await?;
                visit.letter(None).await?
            }
            Method::External => unreachable!("it begins in the portal"),
        };
        visit.tick_all().await;
        visit.step(Step::ChooseErrand { errand }).await?;
        Ok(visit)
    }

    /// The code on the slip.
    pub async fn hand_out(&self, person: &str, method: Method, errand: Errand) -> String {
        self.identify(person, method, errand).await.code().await
    }

    pub async fn key_for(&self, person: &str) -> String {
        self.hand_out(person, Method::BankidApi, Errand::ActivationKey)
            .await
    }

    pub async fn document(&self, id: &str) -> PracticeDocument {
        let visitors = self
            .call::<ListPracticeVisitors>(Nothing {})
            .await
            .unwrap()
            .visitors;
        let mut wallet = visitors.into_iter().flat_map(|visitor| visitor.documents);
        wallet.find(|document| document.id == id).unwrap()
    }

    pub async fn qr_text(&self, person: &str, expired: bool) -> Answer<Secret> {
        let card = NewPracticeCard {
            visitor_id: person.into(),
            expired,
        };
        Ok(Secret(self.call::<OpenPracticeCard>(card).await?.qr_text))
    }

    /// For this minute.
    pub async fn book(&self, username: &str) -> Answer<Booking> {
        let summer_time = (self.world.clock.now() + hours(2)).0;
        let (date, time) = (summer_time.strftime("%F"), summer_time.strftime("%R"));
        let meeting = meeting(&date.to_string(), &time.to_string());
        let account_id = self.world.account_id(username).await;
        self.call::<Book>(NewBooking {
            account_id,
            meeting,
        })
        .await
    }

    pub async fn on_account<E: Endpoint>(
        &self,
        username: &str,
        input: E::Input,
    ) -> Answer<E::Output> {
        self.call_on::<E>(&self.world.account_id(username).await, input)
            .await
    }

    pub async fn account(&self, username: &str) -> Answer<AccountPage> {
        self.on_account::<GetAccount>(username, Nothing {}).await
    }

    pub async fn block(&self, username: &str) -> Answer<AccountPage> {
        let block = NewBlock {
            reason: BlockReason::SuspectedIncident,
            note: "Phishing".into(),
        };
        self.on_account::<BlockAccount>(username, block).await
    }

    pub async fn decide(&self, visit: &AtDesk<'_>, approve: bool) -> Answer<Nothing> {
        let listed = visit
            .desk
            .call::<ListApprovals>(Nothing {})
            .await?
            .approvals;
        let asked_at = listed
            .iter()
            .find(|listed| listed.visit.id == visit.id)
            .unwrap()
            .asked_at;
        let decision = Decision {
            approve,
            asked_at,
            note: Some("Looked into it".into()),
        };
        self.call_on::<DecideApproval>(&visit.id, decision).await
    }
}

impl AtDesk<'_> {
    pub async fn get(&self) -> Visit {
        self.desk
            .call_on::<GetVisit>(&self.id, Nothing {})
            .await
            .unwrap()
    }

    pub async fn step(&self, step: Step) -> Answer<Visit> {
        self.desk.call_on::<TakeStep>(&self.id, step).await
    }

    pub async fn bankid(&self, person: &str) -> Answer<Visit> {
        self.step(Step::Bankid {
            qr_text: self.desk.qr_text(person, false).await?,
        })
        .await
    }

    /// Through the MRZ reader, or typed if the document has no zone.
    pub async fn show(&self, document_id: &str) -> Answer<Visit> {
        let document = self.desk.document(document_id).await;
        let typed = Step::TypedDocument {
            document: document.fields,
        };
        self.step(
            document
                .mrz
                .map_or(typed, |mrz| Step::ScannedDocument { mrz }),
        )
        .await
    }

    /// Through the authenticity scanner.
    pub async fn scan(&self, document_id: &str) -> Answer<Visit> {
        let scan = self
            .desk
            .call_on::<ScanPracticeDocument>(document_id, Nothing {});
        scan.await?;
        Ok(self.get().await)
    }

    /// With further support, whether or not that is asked for.
    pub async fn assess(&self) -> Answer<Visit> {
        self.step(Step::Assess {
            note: "Agrees with the record".into(),
            further_support: Some("The manager confirms".into()),
        })
        .await
    }

    /// Asks for a second approval, and has the supervisor give it.
    pub async fn get_approved(&self) {
        self.step(Step::AskSecondApproval).await.unwrap();
        let supervisor = self.desk.world.sign_in(SUPERVISOR, "Desk 2", true).await;
        supervisor.unwrap().decide(self, true).await.unwrap();
    }

    /// A further errand on this visit's identity check.
    pub async fn go_on_to(&self, errand: Errand) -> Answer<Self> {
        let new = NewVisit {
            errand: Some(errand),
            booking_id: None,
            after_visit_id: Some(self.id.clone()),
        };
        self.desk.open_with(new).await
    }

    pub async fn type_in(
        &self,
        document_id: &str,
        change: impl FnOnce(&mut DocumentFields),
    ) -> Answer<Visit> {
        let mut document = self.desk.document(document_id).await.fields;
        change(&mut document);
        self.step(Step::TypedDocument { document }).await
    }

    /// The scanner's verdict and every box.
    pub async fn pass_document(&self) {
        self.step(Step::RecordVerdict { genuine: true })
            .await
            .unwrap();
        self.tick_all().await;
    }

    pub async fn tick_all(&self) {
        for item in self.get().await.evidence.unwrap().checklist {
            self.step(Step::Confirm {
                check: item.id,
                confirmed: true,
            })
            .await
            .unwrap();
        }
    }

    pub async fn choose(&self, username: &str) -> Answer<Visit> {
        let account_id = self.desk.world.account_id(username).await;
        self.step(Step::ChooseAccount { account_id }).await
    }

    pub async fn letter(&self, address: Option<&str>) -> Answer<Visit> {
        self.step(Step::Letter {
            reason: "Lives in another town".into(),
            address: address.map(str::to_owned),
            tracking_number: "RR000000005SE".into(),
        })
        .await
    }

    pub async fn enter(&self, code: &str, factor_id: Option<&str>) -> Answer<Visit> {
        let factor_id = factor_id.map(str::to_owned);
        self.step(Step::EnterCode {
            code: Secret(code.into()),
            factor_id,
        })
        .await
    }

    pub async fn complete(&self) -> Answer<Completion> {
        self.desk
            .call_on::<CompleteVisit>(&self.id, Nothing {})
            .await
    }

    pub async fn code(&self) -> String {
        self.complete().await.unwrap().slip.unwrap().code.0
    }

    /// Why the visit cannot be completed.
    pub async fn refusal(&self) -> ErrorCode {
        self.complete().await.expect_err("a refusal")
    }
}

pub fn meeting(date: &str, time: &str) -> Meeting {
    let link = "https://meet.example/j/123?pwd=a,b".into();
    Meeting {
        date: date.into(),
        time: time.into(),
        minutes: 15,
        link,
    }
}
