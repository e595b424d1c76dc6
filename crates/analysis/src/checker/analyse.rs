//! The findings, and beside them the claims.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Poll, Waker};

use pnet_net::Net;

use super::reports::Reporter;
use super::{context, earlier};
use crate::analysis::{Analysis, Asked, Results};
use crate::answer::{Effort, Limit};
use crate::board::Outcome;
use crate::claims::Claims;
use crate::findings;
use crate::findings::Findings;
use crate::judgement::Judgement;
use crate::methods::exhaustive;
use crate::net::FlatNet;
use crate::options::Options;
use crate::portfolio::{Client, decide};
use crate::work::{Meter, finish};

/// Decides both findings at every place, looks for dead transitions, and decides what else the
/// options ask.
pub fn analyse(net: &Arc<Net>, options: &Options) -> Analysis {
    analyse_streaming(net, options, &mut |_| {})
}

/// Like [`analyse`], and on long work calls `on_partial` on this thread with the results so far:
/// soon after they grow, and otherwise a few times a second.
pub fn analyse_streaming(
    net: &Arc<Net>,
    options: &Options,
    on_partial: &mut dyn FnMut(&Analysis),
) -> Analysis {
    finish(work_out(net, options, on_partial))
}

/// An analysis on the caller's thread, a few milliseconds at a time. Dropping it ends the work.
#[doc(hidden)]
pub struct Slices<'a>(Pin<Box<dyn Future<Output = Analysis> + 'a>>);

impl<'a> Slices<'a> {
    /// Like [`analyse_streaming`], but it does nothing yet, and never starts a thread.
    pub fn new(
        net: Arc<Net>,
        options: Options,
        mut on_partial: impl FnMut(&Analysis) + 'a,
    ) -> Self {
        let options = Options { without_threads: true, ..options };
        Self(Box::pin(async move { work_out(&net, &options, &mut on_partial).await }))
    }

    /// Works for one slice. Gives the result, or itself if there is more to do.
    pub fn step(mut self) -> std::ops::ControlFlow<Analysis, Self> {
        match self.0.as_mut().poll(&mut std::task::Context::from_waker(Waker::noop())) {
            Poll::Ready(analysis) => std::ops::ControlFlow::Break(analysis),
            Poll::Pending => std::ops::ControlFlow::Continue(self),
        }
    }
}

async fn work_out(
    net: &Arc<Net>,
    options: &Options,
    on_partial: &mut dyn FnMut(&Analysis),
) -> Analysis {
    let budget = options.start(net);
    let asked = Arc::new((
        options.claims.clone(),
        options.finals.clone(),
        options.deadlocks,
        options.boundedness,
    ));
    let previous = options.previous.as_ref();
    if let Some(previous) = previous.filter(|previous| answers_all(previous, net, &asked, options))
    {
        return previous.clone();
    }
    let context = context(Arc::new(FlatNet::new(net.clone())), budget, &[]);
    let (mut board, mut traces) = (findings::board(&context, options.dead_transitions), Vec::new());
    // A small net's answers must not depend on the edits that led to it.
    if let Some(previous) = previous
        && matches!(exhaustive::survey(&board, &mut Meter::new(&context.budget)).await, Ok(None))
    {
        (board.earlier, traces) = earlier::of(previous, &board);
    }
    let claims = Claims::new(&context, options, traces);
    let results = |finished| {
        Analysis::new(Results {
            flat: context.flat.clone(),
            findings: Findings::of(&board, finished),
            judgements: claims.judgements(finished),
            asked: asked.clone(),
            finished,
            facts: context.facts.from(0),
        })
    };
    let clients = Vec::from_iter([&board as &dyn Client].into_iter().chain(claims.clients()));
    let mut reporter = Reporter::new(&clients);
    let watch =
        &mut |are_findings_done| reporter.watch(are_findings_done, || on_partial(&results(false)));
    decide(&clients, watch).await;
    if let Some(circle) = claims.pose_circle(&context) {
        decide(&Vec::from_iter(circle.clients()), watch).await;
    }
    results(true)
}

/// Whether another analysis with these options could add nothing.
fn answers_all(known: &Analysis, net: &Arc<Net>, asked: &Asked, options: &Options) -> bool {
    let is_enough = |effort, judgement: &Judgement| match effort {
        Effort::None => true,
        Effort::Little => judgement.limit != Some(Limit::Cancelled),
        Effort::Full => judgement.is_decided(),
    };
    known.is_finished()
        && known.is_complete()
        && known.net() == net
        && known.0.asked == *asked
        && known.claims().iter().all(Judgement::is_decided)
        && is_enough(options.deadlocks, known.deadlock_free())
        && is_enough(options.deadlocks, known.stuck_free())
        && is_enough(options.boundedness, known.bounded())
        && !options.place_bounds
        && !(options.dead_transitions
            && known.0.findings.fires.iter().any(|f| matches!(f, Outcome::Open)))
}
