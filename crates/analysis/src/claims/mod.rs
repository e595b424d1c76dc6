//! A user's claims, and deadlock freedom and boundedness where nobody claimed them.

mod circle;
mod growths;
mod judging;
mod posing;

use std::sync::OnceLock;

use pnet_net::{Claim, Trace};

use self::posing::{Plan, Poser};
use crate::answer::{Effort, Verdict};
use crate::board::{Board, Context, Role, little_work};
use crate::judgement::{Growth, Judgement, Judgements};
use crate::methods::{exhaustive, pumps};
use crate::options::Options;
use crate::portfolio::Client;
use crate::question::Question;
use crate::work::{Meter, Stop, Work, within};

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
    extras: OnceLock<(Vec<Growth>, Verdict)>,
    /// The work for a circular wait, which finals make needless.
    circles: Effort,
    /// Its first plan is that there is no circular wait.
    circle: OnceLock<Box<Claims>>,
}

impl Claims {
    /// `traces` once showed something.
    pub(crate) fn new(context: &Context, options: &Options, traces: Vec<Trace>) -> Self {
        let (net, budget) = (&context.flat.net, &context.budget);
        let sound: Vec<_> =
            (0..options.claims.len()).filter(|&at| options.claims[at] == Claim::Sound).collect();
        let unstarted = (!sound.is_empty() && net.is_unmarked()).then(|| net.workflow().ok());
        let started = unstarted.flatten().map(|workflow| {
            let marking = net.one_token_on(workflow.source);
            let options = Options::default().with_claims(vec![Claim::Sound]);
            (
                Box::new(Self::new(
                    &context.about(context.flat.starting_at(&marking)),
                    &options,
                    Vec::new(),
                )),
                sound,
            )
        });
        // The formula of each of these names every place, and several methods hold it in their own form.
        let is_wide = |claim: &&Claim| {
            matches!(claim, Claim::Safe | Claim::Live | Claim::Reversible | Claim::Sound)
        };
        budget.count_in(300 * net.place_count() * options.claims.iter().filter(is_wide).count());
        let mut poser = Poser::new(net, &options.finals, budget);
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
        let mut questions = poser.questions;
        questions.extend(options.place_bounds.then_some((Question::Maximise, true)));
        // A claim has its text and its judgement, and a question its formula and what is left of that.
        let with_formulas = questions.len().min(options.claims.len());
        budget.count_in(400 * options.claims.len() + 900 * with_formulas);
        let mut board = Board::new(context, Role::Claims, questions);
        board.earlier.traces = traces.into_iter().map(|trace| (None, trace)).collect();
        Self {
            board,
            plans,
            started,
            is_curious: options.deadlocks.max(options.boundedness) > Effort::None,
            extras: OnceLock::new(),
            circles: if options.finals.is_empty() { options.deadlocks } else { Effort::None },
            circle: OnceLock::new(),
        }
    }

    /// Those of its boards that have work, in the order for that.
    pub(crate) fn clients(&self) -> impl Iterator<Item = &dyn Client> {
        let all = self.started.iter().map(|started| &*started.0).chain([self]);
        all.filter(|claims| claims.board.open_count() > 0).map(|claims| claims as &dyn Client)
    }

    async fn find_extras(&self, meter: &mut Meter) -> Result<(), Stop> {
        let board = &self.board;
        let [bounded, stuck_free] =
            [2, 1].map(|back| self.plans[self.plans.len() - back].judge(board));
        if bounded.verdict != Verdict::No
            && !board.facts().has(|fact| fact.maxima().is_some())
            && let Some(maxima) = exhaustive::survey(board, meter).await?
        {
            let _ = board.post_fact(maxima);
        }
        let mut has_cycle = None;
        if stuck_free.verdict == Verdict::No {
            has_cycle = within!(meter, little_work(board), pumps::has_cycle(board, meter).await)?;
        }
        let growths = growths::growths(board, &bounded, meter).await;
        self.extras.get_or_init(|| (growths, has_cycle.unwrap_or(Verdict::Unknown)));
        Ok(())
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
        let (growths, has_cycle) =
            self.extras.get().cloned().unwrap_or((Vec::new(), Verdict::Unknown));
        let [stuck_free, bounded, deadlock_free] = [(); 3].map(|()| all.pop().unwrap_or_default());
        let circle =
            self.circle.get().map(|own| own.plans[0].judge(&own.board)).unwrap_or_default();
        let circle_free = circle.verdict;
        let stuck_free = if circle_free == Verdict::No { circle } else { stuck_free };
        Judgements {
            circle_free,
            claims: all,
            deadlock_free,
            stuck_free,
            bounded,
            growths,
            has_cycle,
            place_bounds: self.board.bounds(),
        }
    }
}

impl Client for Claims {
    fn board(&self) -> &Board {
        &self.board
    }

    /// Withdraws the questions that no open claim depends on.
    fn review(&self) {
        let (mut is_needed, board) = (Vec::new(), &self.board);
        for plan in &self.plans {
            let is_open = !plan.judge(board).is_decided();
            plan.for_each_question(|id| {
                is_needed.resize(is_needed.len().max(id + 1), false);
                is_needed[id] |= is_open;
            });
        }
        (0..is_needed.len()).filter(|&id| !is_needed[id]).for_each(|id| board.withdraw(id));
    }

    fn epilogue<'a>(&'a self, meter: &'a mut Meter) -> Work<'a, ()> {
        Box::pin(
            async move { if self.is_curious { self.find_extras(meter).await } else { Ok(()) } },
        )
    }
}
