//! Random sequences of every operation against the real server and store, beside a model that
//! knows only what the rules promise.

mod dishonest;

use std::collections::{BTreeMap, BTreeSet, HashSet};

use infodesk_api::{
    Nothing,
    accounts::{BlockMultiFactor, CancelCode, LiftBlock},
    steps::Step,
    visits::ReissueCode,
};
use infodesk_practice::people::PASSWORD;
use infodesk_rules::{
    account::Standing,
    assurance::{Errand, Level, Method},
};
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};

use crate::{
    blocks::{lost_phone, told},
    desk::{Answer, AtDesk},
    world::*,
};

const SEEDS: u64 = 8;
const OPERATIONS: usize = 90;
const METHODS: [Method; 7] = [
    Method::Video,
    Method::Letter,
    Method::BankidApp,
    Method::Document,
    Method::Document,
    Method::BankidApi,
    Method::BankidApi,
];

/// One account, as the rules say that it may be.
struct Model<'a> {
    world: &'a World,
    random: StdRng,
    person: &'static str,
    username: &'a str,
    /// The highest level that the evidence so far supports.
    supported: Level,
    verified_factors: BTreeSet<String>,
    password: String,
    /// Every code ever handed out, with the grade of its evidence.
    keys: Vec<(String, Level)>,
    session_codes: Vec<(String, Level)>,
    verification_codes: Vec<String>,
    pass: Option<String>,
    spent: HashSet<String>,
}

#[tokio::test]
async fn no_sequence_of_operations_breaks_the_promises() {
    let mut successes = BTreeMap::new();
    for seed in 0..SEEDS {
        let world = World::new().await;
        let mut model = Model::new(&world, seed).await;
        for step in 0..OPERATIONS {
            let before = world.standing(model.username).await;
            let logged = world.events(model.username).await.len();
            let (operation, succeeded) = model.operate(before).await;
            *successes.entry(operation).or_insert(0) += usize::from(succeeded);
            model
                .check(
                    before,
                    logged,
                    &format!("seed {seed}, step {step}, {operation}"),
                )
                .await;
        }
        assert!(world.practice.log_is_whole().await.unwrap());
    }
    assert!(
        successes.len() == 14 && !successes.values().any(|&n| n == 0),
        "{successes:?}"
    );
}

impl<'a> Model<'a> {
    async fn new(world: &'a World, seed: u64) -> Self {
        world
            .execute("UPDATE people SET address = 'Provgatan 1'")
            .await;
        let person = ["david", "elin", "farid"][seed as usize % 3];
        let username = world.username(person);
        Self {
            world,
            random: StdRng::seed_from_u64(seed),
            person,
            username,
            supported: world.level(username).await.unwrap(),
            verified_factors: world.factor_ids(username).into_iter().collect(),
            password: PASSWORD.to_owned(),
            keys: Vec::new(),
            session_codes: Vec::new(),
            verification_codes: Vec::new(),
            pass: None,
            spent: HashSet::new(),
        }
    }

    async fn operate(&mut self, before: Standing) -> (&'static str, bool) {
        let gain = match self.random.random_range(0..24) {
            0..3 => ("issue a key", self.issue(Errand::ActivationKey).await),
            3..6 => ("redeem a key", self.redeem_key().await),
            6..8 => (
                "issue a session code",
                self.issue(Errand::SessionCode).await,
            ),
            8..10 => ("redeem a session code", self.redeem_session_code().await),
            10..12 => ("ask for AL3", self.ask_for_al3(0).await.is_some()),
            12..15 => ("approve AL3", self.approve_al3().await.is_ok()),
            15 => (
                "hand over a card",
                self.errand(Errand::CampusCard).await.is_ok(),
            ),
            _ => return self.operate_without_gain().await,
        };
        assert!(
            !(gain.1 && before.block.is_some()),
            "a blocked account could {}",
            gain.0
        );
        gain
    }

    async fn operate_without_gain(&mut self) -> (&'static str, bool) {
        let (world, username) = (self.world, self.username);
        let staff = world.sign_in(SECURITY, "Desk 2", true).await.unwrap();
        let coin = self.random.random_bool(0.5);
        let (name, done) = match self.random.random_range(0..14) {
            0 if coin => ("block", staff.block(username).await.is_ok()),
            0 => ("block", self.errand(Errand::Block).await.is_ok()),
            1 => {
                let blocked = staff
                    .on_account::<BlockMultiFactor>(username, lost_phone())
                    .await;
                ("block multi-factor", blocked.is_ok())
            }
            2..5 => (
                "lift",
                staff
                    .on_account::<LiftBlock>(username, told(true))
                    .await
                    .is_ok(),
            ),
            5..8 => (
                "lift at the desk",
                self.errand(Errand::LiftBlock).await.is_ok(),
            ),
            8 => {
                let code = staff.account(username).await.unwrap().open_codes.pop();
                let id = code.map_or("none".to_owned(), |code| code.id);
                (
                    "cancel a code",
                    staff.call_on::<CancelCode>(&id, Nothing {}).await.is_ok(),
                )
            }
            9..12 => ("enrol a factor", self.enrol()),
            _ => {
                world
                    .clock
                    .advance(if coin { hours(13) } else { minutes(40) });
                ("wait", true)
            }
        };
        if done && name.starts_with("block") {
            self.supported = self.supported.min(Level::Al2);
        }
        (name, done)
    }

    async fn check(&self, before: Standing, logged: usize, context: &str) {
        let (world, username) = (self.world, self.username);
        // Long enough for a reconciliation.
        world.clock.advance(minutes(15));
        let level = world.level(username).await.unwrap();
        assert!(
            level <= self.supported,
            "{context}: {level:?} is not supported"
        );
        if level == Level::Al3 {
            let is_verified = |id: &String| self.verified_factors.contains(id);
            assert!(
                world.factor_ids(username).iter().all(is_verified),
                "{context}"
            );
        }
        let after = world.standing(username).await;
        let is_enabled = world.stand_ins().directory.entry(username).enabled;
        assert_eq!(is_enabled, after.usable().is_ok(), "{context}");

        let events = world.events(username).await.split_off(logged).join(" ");
        let blocks_differ = before.multi_factor_blocked != after.multi_factor_blocked;
        for (changed, kinds) in [
            (before.level != after.level, &["level_changed"][..]),
            (
                before.block != after.block,
                &["account_blocked", "block_lifted"],
            ),
            (
                before.lifecycle != after.lifecycle,
                &["account_activated", "block_lifted"],
            ),
            (blocks_differ, &["multi_factor_", "recovery_pass_issued"]),
        ] {
            let is_logged = kinds.iter().any(|kind| events.contains(kind));
            assert!(!changed || is_logged, "{context}: no {kinds:?} in {events}");
        }
    }

    /// A visit by a random method and level of sign-in, with the grade that the table gives it.
    async fn visit(&mut self, errand: Errand) -> Answer<(AtDesk<'a>, Method, Level)> {
        let method = *METHODS.choose(&mut self.random).unwrap();
        let at_al3 = self.random.random_bool(0.8);
        let grade = match method {
            Method::Video => Level::Al1,
            Method::Document | Method::BankidApi if at_al3 => Level::Al3,
            _ => Level::Al2,
        };
        let desk = self.world.sign_in(OLIVIA, "Desk 1", at_al3).await?;
        Ok((
            desk.try_identify(self.person, method, errand).await?,
            method,
            grade,
        ))
    }

    async fn errand(&mut self, errand: Errand) -> Answer<()> {
        let (visit, ..) = self.visit(errand).await?;
        visit.step(Step::CardNumber { number: "1".into() }).await?;
        visit
            .step(Step::Reason {
                text: "Asked for".into(),
            })
            .await?;
        visit.complete().await.map(drop)
    }

    async fn issue(&mut self, errand: Errand) -> bool {
        let (visit, method, grade) = self.visit(errand).await.unwrap();
        let Ok(first) = visit.complete().await else {
            return false;
        };
        let mut completions = vec![first];
        if self.random.random_bool(0.2) {
            completions.push(
                visit
                    .desk
                    .call_on::<ReissueCode>(&visit.id, Nothing {})
                    .await
                    .unwrap(),
            );
        }
        let codes = completions
            .into_iter()
            .map(|done| (done.slip.unwrap().code.0, grade));
        if errand == Errand::ActivationKey {
            self.keys.extend(codes);
        } else {
            assert!(!matches!(method, Method::Video | Method::Letter));
            self.session_codes.extend(codes);
        }
        true
    }

    async fn redeem_key(&mut self) -> bool {
        let Some((key, grade)) = recent(&mut self.random, &self.keys) else {
            return false;
        };
        let password = format!("kajak tegel ugglor {}", self.random.random::<u32>());
        if self
            .world
            .activate_with(self.person, &key, &password)
            .await
            .status
            != 200
        {
            return false;
        }
        self.spend(key);
        (self.supported, self.password) = (grade.min(Level::Al2), password);
        true
    }

    async fn redeem_session_code(&mut self) -> bool {
        let Some((code, grade)) = recent(&mut self.random, &self.session_codes) else {
            return false;
        };
        let Some(pass) = self
            .world
            .recover_with(&code, &self.password)
            .await
            .text_of("pass")
        else {
            return false;
        };
        self.spend(code);
        self.pass = Some(pass);
        if grade < Level::Al3 {
            self.supported = self.supported.min(Level::Al2);
        }
        true
    }

    fn enrol(&mut self) -> bool {
        let with_pass = self
            .pass
            .take()
            .is_some_and(|p| self.world.enrol(self.username, Some(&p)));
        if with_pass {
            self.verified_factors = self
                .world
                .factor_ids(self.username)
                .pop()
                .into_iter()
                .collect();
        }
        with_pass || self.world.enrol(self.username, None)
    }

    async fn ask_for_al3(&mut self, factor: usize) -> Option<String> {
        let factor_id = self.world.factor_ids(self.username).get(factor)?.clone();
        let code = self
            .world
            .ask_for_al3(self.username, &factor_id)
            .await
            .text_of("code")?;
        self.verification_codes.push(code.clone());
        Some(code)
    }

    async fn approve_al3(&mut self) -> Answer<()> {
        if self.random.random_bool(0.5) {
            self.ask_for_al3(0).await;
        }
        let mut codes =
            vec![recent(&mut self.random, &self.verification_codes).unwrap_or_default()];
        let (visit, _, grade) = self.visit(Errand::Al3).await?;
        let boxes = visit.enter(&codes[0], None).await?.al3.unwrap().factors;
        for (index, listed) in boxes.iter().enumerate() {
            if self.random.random_bool(0.9) {
                let code = self.ask_for_al3(index).await.unwrap_or_default();
                visit.enter(&code, Some(&listed.factor.id)).await?;
                codes.push(code);
            }
        }
        visit.complete().await?;
        let factors = self.world.factor_ids(self.username);
        assert_eq!(grade, Level::Al3);
        assert!(self.supported >= Level::Al2 && !factors.is_empty());
        assert!(factors.len() == 1 || codes.len() > factors.len());
        codes.into_iter().for_each(|code| self.spend(code));
        (self.supported, self.verified_factors) = (Level::Al3, factors.into_iter().collect());
        Ok(())
    }

    fn spend(&mut self, code: String) {
        assert!(self.spent.insert(code), "a code worked twice");
    }
}

/// Mostly the latest, which has a chance of working.
fn recent<T: Clone>(random: &mut StdRng, items: &[T]) -> Option<T> {
    if random.random_bool(0.75) {
        items.last()
    } else {
        items.choose(random)
    }
    .cloned()
}
