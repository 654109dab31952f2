//! What the desk is shown of a visit.

use infodesk_api::{
    Nothing,
    visits::{
        Candidate, Computed, CurrentVisit, ErrandChoice, Evidence, Finding, Review, ShownDocument,
        Visit,
    },
};
use infodesk_rules::{
    assurance::{Errand, Level},
    code::CodeKind,
    matching::Tie,
    staff::{Duty, Operator},
};
use jiff::SignedDuration;

use super::{case::Case, evidence::Proof, record::StoredVisit};
use crate::{
    accounts::Account, app::App, codes::StoredCode, failure::Result, http::Call, outbox, store::Db,
};

pub async fn get(call: Call, _: Nothing) -> Result<Visit> {
    let visit = StoredVisit::own(&mut call.app.read(), &call, &call.id).await?;
    show(&call, &visit).await
}

pub async fn current(call: Call, _: Nothing) -> Result<CurrentVisit> {
    call.may(Duty::ServeVisitors)?;
    let open = StoredVisit::open_at(&mut call.app.read(), &call.staff.desk_id).await?;
    let visit = match open.filter(|visit| visit.belongs_to(&call)) {
        Some(visit) => Some(show(&call, &visit).await?),
        None => None,
    };
    Ok(CurrentVisit { visit })
}

pub async fn show(call: &Call, visit: &StoredVisit) -> Result<Visit> {
    as_seen_by(&call.app, &call.staff.operator, visit).await
}

pub async fn as_seen_by(app: &App, operator: &Operator, visit: &StoredVisit) -> Result<Visit> {
    let db = &mut app.read();
    let case = Case::load(app, db, operator, visit).await?;
    let (dossier, account) = (&visit.dossier, case.visible_account());
    let is_under_way = visit.ended.is_none();
    let choice = |errand| ErrandChoice {
        errand,
        obstacle: case.permits(errand).err(),
    };
    let may_post = visit.errand == Errand::ActivationKey && visit.booking_id.is_none();
    Ok(Visit {
        id: visit.id.clone(),
        errand: visit.errand,
        started_at: visit.started_at,
        booking_id: visit.booking_id.clone(),
        errands: Errand::ALL.map(choice).into(),
        evidence: case.proof().map(|proof| evidence(&case, proof)),
        scanned_fields: (dossier.scan.clone())
            .filter(|_| dossier.proof.is_none())
            .map(|scan| scan.fields),
        ignored_verdict: dossier.ignored_verdict,
        candidates: candidates(&case),
        account: account.map(Account::summary),
        address: account
            .filter(|_| may_post)
            .and_then(|account| account.person.address.clone()),
        comparison: account.and(case.comparison()),
        assessment: dossier.assessment.clone(),
        second_approval: dossier.second_approval.clone(),
        al3: case
            .al3
            .as_ref()
            .map(|codes| codes.progress(account.is_some())),
        card_number: dossier.card_number.clone(),
        reason: dossier.reason.clone(),
        missing: if is_under_way {
            case.missing()
        } else {
            Vec::new()
        },
        obstacle: case.permits(visit.errand).err().filter(|_| is_under_way),
        review: match (case.proof(), account) {
            (Some(proof), Some(account)) if is_under_way => {
                Some(review(db, &case, proof, account).await?)
            }
            _ => None,
        },
        outcome: visit.outcome(),
        effects: if is_under_way {
            Vec::new()
        } else {
            outbox::of_visit(db, &visit.id).await?
        },
    })
}

/// The code that the errand hands out, and its lifetime.
pub fn code_to_issue(case: &Case<'_>) -> Option<(CodeKind, SignedDuration)> {
    match case.visit.errand {
        Errand::ActivationKey => Some((
            CodeKind::ActivationKey,
            SignedDuration::from_hours(case.key_hours().into()),
        )),
        Errand::SessionCode => Some((CodeKind::SessionCode, case.app.lifetimes.session_code)),
        _ => None,
    }
}

fn candidates(case: &Case<'_>) -> Vec<Candidate> {
    let errand = case.visit.errand;
    (case.accounts.iter())
        .filter(|account| errand != Errand::Al3 && account.reached_by(case.operator).is_ok())
        .map(|account| Candidate {
            account: account.summary(),
            obstacle: case.account_serves(account, errand).err(),
        })
        .collect()
}

fn evidence(case: &Case<'_>, proof: &Proof) -> Evidence {
    let (app, today) = (case.app, case.app.site.today(case.now));
    let document = proof.document();
    let mut findings = document
        .map(|document| document.findings(app, today))
        .unwrap_or_default();
    let matches = match case.tie(case.visit.errand) {
        Some(Ok(Tie::ByNumber)) => Some(true),
        Some(Err(_)) => Some(false),
        Some(Ok(Tie::ByAssessment(_))) | None => None,
    };
    findings.extend(matches.map(|passed| Finding {
        about: Computed::NumberMatchesAccount,
        passed,
    }));
    Evidence {
        method: proof.method(),
        grade: proof.grade(case.operator),
        taken_at: proof.taken_at,
        expires_at: proof.expires_at(app),
        identity: proof.identity.clone(),
        age: proof.identity.birth_date.and_then(|born| {
            let birthday_to_come = (today.month(), today.day()) < (born.month(), born.day());
            u16::try_from(today.year() - born.year() - i16::from(birthday_to_come)).ok()
        }),
        document: document.map(|document| ShownDocument {
            fields: document.fields(&proof.identity),
            guide: document.guide(app),
            verdict: document.verdict.clone(),
        }),
        letter: proof.letter().cloned(),
        findings,
        checklist: proof.checklist(app),
    }
}

async fn review(db: &mut Db, case: &Case<'_>, proof: &Proof, account: &Account) -> Result<Review> {
    let (level_now, grade) = (account.standing.level, proof.grade(case.operator));
    let level_after = match case.visit.errand {
        Errand::ActivationKey => Some(grade.given_by_key()),
        Errand::Al3 => Some(Level::Al3),
        Errand::SessionCode => level_now.map(|level| level.after_recovery(grade)),
        Errand::Block => account.standing.level_without_factors(),
        Errand::CampusCard | Errand::LiftBlock => level_now,
    };
    let (kind, lifetime) = code_to_issue(case).unzip();
    let open_codes = StoredCode::open_of(db, &account.id, case.now).await?;
    Ok(Review {
        level_now,
        level_after,
        lowers_level: level_after < level_now,
        code_hours: lifetime.and_then(|lifetime| lifetime.as_hours().try_into().ok()),
        code_expires_at: lifetime.map(|lifetime| case.now + lifetime),
        replaces_code: open_codes.iter().any(|code| Some(code.kind) == kind),
    })
}
