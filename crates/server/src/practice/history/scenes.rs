//! What happens on each day: everyday errands, and on most days something for the supervisor.

use anyhow::Context as _;
use infodesk_api::{
    Nothing,
    accounts::{GetAccount, Search, SearchAccounts},
    events::EventKind,
    review::{ListReviews, ReviewComment, ReviewQuery, SignOff},
    roster::{GetStaffMember, Powers, SetPowers, WantedGrant},
    steps::Step,
    visits::RefusalReason,
};
use infodesk_practice::people::Person;
use infodesk_rules::{
    account::AccountKind,
    assurance::{
        Errand::{self, ActivationKey, Al3, CampusCard, SessionCode},
        Method::{self, BankidApi, BankidApp, Document, Letter, Video},
    },
    staff::{Grant, Scope},
};
use infodesk_service::accounts::objection;
use infodesk_store as store;
use jiff::{ToSpan, civil::Date};

use super::counter::{Post, Stage};

const OLIVIA: Post = ("oliov11", "Desk 1");
const OMAR: Post = ("omate12", "Desk 2");
const TIM: Post = ("timpr13", "Desk 2");
const SIGNE: Post = ("sigex15", "Desk 2");

/// The visitors who come on everyday errands. The rest have parts in the scenes.
const REGULARS: usize = 32;
/// A regular who shows their passport early on. Its number later turns up with someone else.
const LENDER: usize = 8;
const VISITS_A_DAY: [usize; 5] = [6, 4, 5, 3, 4];
/// Most come around lunch.
const HOURS: [i8; 11] = [12, 10, 13, 9, 12, 14, 11, 8, 13, 15, 12];

/// Plays one workday's visits, as far as they lie in the past.
pub async fn play_day(stage: &mut Stage<'_>, index: usize, day: Date) -> anyhow::Result<()> {
    let count = VISITS_A_DAY[(index + index / 5) % VISITS_A_DAY.len()];
    let mut times: Vec<_> = (stage.served..stage.served + count)
        .map(|turn| day.at(HOURS[turn % HOURS.len()], (turn * 23 % 55) as i8, 0, 0))
        .collect();
    times.sort();
    for time in times {
        if stage.skip_to(time)? {
            everyday_visit(stage).await?;
            stage.served += 1;
        }
    }
    if stage.skip_to(day.at(16, (index * 13 % 40) as i8, 0, 0))? {
        scene(stage, index, day).await?;
    }
    stage.practice.catch_up().await
}

async fn everyday_visit(stage: &mut Stage<'_>) -> anyhow::Result<()> {
    let (turn, visitors) = (stage.served, stage.visitors);
    let person = &visitors[turn % REGULARS];
    let is_student = person.accounts[0].kind == AccountKind::Student;
    let (errand, method) = errand_of(turn, is_student);
    let post = match (turn % 3, method) {
        (2, BankidApi | BankidApp) if is_student => TIM,
        (0, _) => OMAR,
        _ => OLIVIA,
    };
    let counter = stage.at(post).await?;
    if turn % 13 == 7 {
        return counter.see_visitor_leave().await;
    }
    let visit = counter.receive(person, errand, method).await?;
    if turn % 17 == 14 {
        let reason = RefusalReason::FaceDoesNotMatch;
        return counter.refuse(&visit, reason, "").await;
    }
    let code = counter.complete(person, &visit).await?;
    // Hashing a password takes a while, so only a few do.
    if errand == ActivationKey && turn % 10 == 0 && turn < REGULARS {
        counter.redeem(person, code).await?;
    }
    Ok(())
}

fn errand_of(turn: usize, is_student: bool) -> (Errand, Method) {
    let at_desk = match turn % 7 {
        1 => Document,
        4 => BankidApp,
        _ => BankidApi,
    };
    match (turn / REGULARS, is_student) {
        (0, true) if turn % 20 == 2 => (ActivationKey, Video),
        (0, true) if turn == 11 => (ActivationKey, Letter),
        (0 | 2, true) => (ActivationKey, at_desk),
        (0, false) => (Al3, BankidApi),
        (1, false) => (SessionCode, BankidApi),
        _ => (CampusCard, at_desk),
    }
}

async fn scene(stage: &mut Stage<'_>, index: usize, day: Date) -> anyhow::Result<()> {
    let [
        forger,
        forgetful,
        shopper,
        borrower,
        victim,
        guest,
        at_al3,
        temp,
    ] = &stage.visitors[REGULARS..]
    else {
        anyhow::bail!("the scenes have eight parts");
    };
    let olivia = stage.at(OLIVIA).await?;
    match index {
        0 => take_on(stage, temp, day).await?,
        1 | 8 | 11 => drop(olivia.serve(forgetful, ActivationKey, BankidApi).await?),
        2 => {
            let visit = olivia.receive(guest, ActivationKey, Document).await?;
            let assessment = Step::Assess {
                note: "Name, birth date and nationality agree with the admission".to_owned(),
                further_support: None,
            };
            olivia.step(&visit, assessment).await?;
            olivia.complete(guest, &visit).await?;
        }
        3 => {
            let key = olivia.serve(at_al3, ActivationKey, BankidApi).await?;
            olivia.redeem(at_al3, key).await?;
        }
        4 => sign_off_all(stage).await?,
        5 => {
            let visit = olivia.receive(forger, ActivationKey, Document).await?;
            let note = "The photo page has been opened and glued";
            (olivia.refuse(&visit, RefusalReason::SuspectedForgery, note)).await?;
        }
        6 => {
            let visit = olivia.receive(guest, CampusCard, Document).await?;
            let reason = "The scanner shows a paper jam. Checked by hand under UV light".to_owned();
            (olivia.step(&visit, Step::ScannerOutOfOrder { reason })).await?;
            let assessment = Step::Assess {
                note: "The same passport as at the activation".to_owned(),
                further_support: None,
            };
            let visit = olivia.step(&visit, assessment).await?;
            olivia.complete(guest, &visit).await?;
        }
        7 => look_up(stage, shopper).await?,
        9 if stage.skip_to(day.at(21, 40, 0, 0))? => {
            let omar = stage.at(OMAR).await?;
            omar.serve(borrower, CampusCard, BankidApi).await?;
        }
        10 => {
            let mut with_other_number = borrower.clone();
            with_other_number
                .documents
                .clone_from(&stage.visitors[LENDER].documents);
            (olivia.serve(&with_other_number, CampusCard, Document)).await?;
        }
        12 => {
            let visit = olivia.receive(shopper, SessionCode, BankidApi).await?;
            let note = "Much older than the photo";
            (olivia.refuse(&visit, RefusalReason::FaceDoesNotMatch, note)).await?;
            let tim = stage.at(TIM).await?;
            tim.serve(shopper, SessionCode, BankidApp).await?;
        }
        13 => {
            let omar = stage.at(OMAR).await?;
            let key = omar.serve(victim, ActivationKey, BankidApp).await?;
            omar.redeem(victim, key).await?;
            object(stage, &omar.account(victim).await?.id).await?;
        }
        _ => {}
    }
    Ok(())
}

/// A temp whose role and training run out soon after the history ends.
async fn take_on(stage: &mut Stage<'_>, temp: &Person, day: Date) -> anyhow::Result<()> {
    let signe = stage.at(SIGNE).await?;
    let id = signe.account(temp).await?.id;
    let until = |grant, days: i64| WantedGrant {
        grant,
        last_day: Some(day.saturating_add(days.days()).to_string()),
    };
    let powers = Powers {
        grants: vec![
            until(Grant::Operator, 120),
            until(Grant::DocumentTraining, 33),
        ],
        scope: Scope {
            kinds: vec![AccountKind::Student],
            units: None,
        },
        note: "Temp for the start of term. Took the document course last year".to_owned(),
        revision: (signe.call::<GetStaffMember>(&id, Nothing {}).await?).revision,
    };
    signe.call::<SetPowers>(&id, powers).await?;
    Ok(())
}

async fn sign_off_all(stage: &mut Stage<'_>) -> anyhow::Result<()> {
    let signe = stage.at(SIGNE).await?;
    let waiting = signe
        .call::<ListReviews>("", ReviewQuery::default())
        .await?;
    for item in waiting.items {
        let comment = "Went through it with the operator. All in order".to_owned();
        let id = item.event.seq.to_string();
        (signe.call::<SignOff>(&id, ReviewComment { comment })).await?;
    }
    Ok(())
}

async fn look_up(stage: &mut Stage<'_>, person: &Person) -> anyhow::Result<()> {
    let omar = stage.at(OMAR).await?;
    let search = Search {
        text: person.full_name(),
        after: None,
    };
    let found = omar.call::<SearchAccounts>("", search).await?.accounts;
    let id = &found.first().context("no one was found")?.id;
    omar.call::<GetAccount>(id, Nothing {}).await?;
    Ok(())
}

/// "This was not me", about the account's key.
async fn object(stage: &Stage<'_>, account_id: &str) -> anyhow::Result<()> {
    let (context, kind) = (&stage.practice.app.context, EventKind::CodeIssued);
    let issued = store::events::latest_of_kind(&mut context.read(), account_id, kind).await?;
    Ok(objection::object(context, issued.context("no key was issued")?).await?)
}
