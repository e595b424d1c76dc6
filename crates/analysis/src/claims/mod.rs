//! A user's claims, and deadlock freedom and boundedness where nobody claimed them.

mod circle;
mod growths;
mod judgement;
mod judging;
mod posing;

use std::sync::{Arc, OnceLock};

use pnet_net::{Claim, Trace};

pub use self::judgement::{Cause, Growth, Judgement};
use self::posing::{Plan, Poser};
use crate::engine::{Board, Budget, Clock, Shape};
use crate::facts::Fact;
use crate::methods::{Exhaustive, SMALL, pumps};
use crate::{Effort, Options, Verdict, schedule};

pub(crate) struct Claims {
    board: Board,
    /// For the claims of the options, and then for deadlock freedom, boundedness and
    /// [`Analysis::stuck_free`](crate::Analysis::stuck_free).
    plans: Vec<Plan>,
    /// For `sound` on a workflow net that has no tokens: that net with its token, and which claims
    /// are its.
    started: Option<(Box<Claims>, Vec<usize>)>,
    /// Whether to find out what only diagnostics and hints need.
    is_curious: bool,
    /// The work for [`circle_free`](Self::circle_free), which finals make needless.
    circles: Effort,
    extras: OnceLock<(Vec<Growth>, Verdict, Judgement)>,
}

/// All that is known beside the findings.
#[derive(Clone)]
pub(crate) struct Judgements {
    pub(crate) claims: Vec<Judgement>,
    pub(crate) deadlock_free: Judgement,
    pub(crate) stuck_free: Judgement,
    pub(crate) bounded: Judgement,
    pub(crate) growths: Vec<Growth>,
    pub(crate) has_cycle: Verdict,
    pub(crate) circle_free: Verdict,
}

impl Judgements {
    pub(crate) fn traces(&self) -> impl Iterator<Item = &Trace> {
        self.claims
            .iter()
            .chain([&self.deadlock_free, &self.stuck_free])
            .filter_map(|each| each.trace.as_deref())
    }
}

impl Claims {
    pub(crate) fn new(shape: &Arc<Shape>, options: &Options, budget: &Arc<Budget>) -> Self {
        let net = &shape.net;
        let sound: Vec<_> =
            (0..options.claims.len()).filter(|&at| options.claims[at] == Claim::Sound).collect();
        let unstarted = (!sound.is_empty() && net.is_unmarked()).then(|| net.workflow().ok());
        let started = unstarted.flatten().map(|workflow| {
            let marking = net.one_token_on(workflow.source);
            let options = Options::default().with_claims(vec![Claim::Sound]);
            (Box::new(Self::new(&shape.starting_at(&marking), &options, budget)), sound)
        });
        // The formula of each of these names every place, and several methods hold it in their own form.
        let is_wide = |claim: &&Claim| {
            matches!(claim, Claim::Safe | Claim::Live | Claim::Reversible | Claim::Sound)
        };
        budget.count_in(300 * net.place_count() * options.claims.iter().filter(is_wide).count());
        let mut poser = Poser::new(net, &options.finals);
        let mut pose = |claim: &Claim, effort: Effort| match claim {
            Claim::Sound if started.is_some() => Plan::Known(Judgement::default()),
            _ if effort == Effort::None => Plan::Known(Judgement::default()),
            _ => poser.pose(claim, effort == Effort::Full),
        };
        let mut plans: Vec<_> =
            options.claims.iter().map(|claim| pose(claim, Effort::Full)).collect();
        for (claim, effort) in
            [(Claim::DeadlockFree, options.deadlocks), (Claim::Bounded, options.boundedness)]
        {
            plans.push(pose(
                &claim,
                if options.claims.contains(&claim) { Effort::Full } else { effort },
            ));
        }
        plans.push(match options.deadlocks {
            Effort::None => Plan::Known(Judgement::default()),
            effort => poser.pose_stuck_free(effort == Effort::Full),
        });
        Self {
            board: Board::new(shape.clone(), poser.questions, budget.clone()),
            plans,
            started,
            is_curious: options.deadlocks.max(options.boundedness) > Effort::None,
            circles: if options.finals.is_empty() { options.deadlocks } else { Effort::None },
            extras: OnceLock::new(),
        }
    }

    pub(crate) fn has_work(&self) -> bool {
        self.board.open_count() > 0 || self.started.is_some()
    }

    pub(crate) fn open_count(&self) -> usize {
        self.board.open_count()
    }

    /// Starts from facts about this net, and from traces that once showed something.
    pub(crate) fn decide(&self, facts: &[Fact], traces: &[Trace]) {
        if let Some((started, _)) = &self.started {
            started.decide(&[], &[]);
        }
        self.board.adopt_facts(facts);
        schedule::decide_claims(&self.board, traces, &|| self.withdraw_spare_questions());
        if self.is_curious && !self.board.budget().is_over() {
            self.extras.get_or_init(|| self.find_extras());
        }
    }

    fn withdraw_spare_questions(&self) {
        let mut is_needed = vec![false; self.board.outcomes().count()];
        for plan in self.plans.iter().filter(|plan| !plan.judge(&self.board).is_decided()) {
            plan.for_each_question(|id| is_needed[id] = true);
        }
        self.board
            .open_questions()
            .filter(|&id| !is_needed[id])
            .for_each(|id| self.board.withdraw(id));
    }

    fn find_extras(&self) -> (Vec<Growth>, Verdict, Judgement) {
        let (board, clock) = (&self.board, &mut Clock::new(self.board.budget()));
        let [bounded, stuck_free] =
            [2, 1].map(|back| self.plans[self.plans.len() - back].judge(board));
        let has_maxima = board.has_fact(|fact| fact.maxima().is_some());
        if !has_maxima && bounded.verdict != Verdict::No && !board.shape().is_plainly_large() {
            let _ = Exhaustive::new(board).count(SMALL, clock);
        }
        let has_cycle = (stuck_free.verdict == Verdict::No).then(|| {
            clock.within(schedule::little_work(board), |clock| pumps::has_cycle(board, clock)).ok()
        });
        let has_cycle = has_cycle.flatten().flatten().unwrap_or(Verdict::Unknown);
        let growths = growths::growths(board, &bounded, clock);
        let may_be_meant = self.circles > Effort::None
            && stuck_free.verdict == Verdict::No
            && has_cycle != Verdict::Yes
            && board.net().workflow().is_err();
        let circle_free = may_be_meant.then(|| self.circle_free(&stuck_free));
        (growths, has_cycle, circle_free.unwrap_or_default())
    }

    /// Those that it was given, and those that it found.
    pub(crate) fn facts(&self) -> Vec<Fact> {
        self.board.facts_from(0)
    }

    pub(crate) fn judgements(&self, is_finished: bool) -> Judgements {
        let mut all: Vec<_> = self.plans.iter().map(|plan| plan.judge(&self.board)).collect();
        if let Some((started, positions)) = &self.started {
            positions.iter().for_each(|&at| all[at] = started.plans[0].judge(&started.board));
        }
        for (each, plan) in all.iter_mut().zip(&self.plans) {
            if is_finished && !each.is_decided() && !matches!(plan, Plan::Unsupported) {
                each.limit = Some(self.board.budget().limit());
            }
        }
        let none = (Vec::new(), Verdict::Unknown, Judgement::default());
        let (growths, has_cycle, circle) = self.extras.get().cloned().unwrap_or(none);
        let [stuck_free, bounded, deadlock_free] = [(); 3].map(|()| all.pop().unwrap_or_default());
        let circle_free = circle.verdict;
        let stuck_free = if circle_free == Verdict::No { circle } else { stuck_free };
        Judgements {
            claims: all,
            deadlock_free,
            stuck_free,
            bounded,
            growths,
            has_cycle,
            circle_free,
        }
    }
}
