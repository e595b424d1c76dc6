//! A deadlock, where it is unlikely to be the end that was meant.

use pnet_analysis::Verdict;
use pnet_net::{Claim, Replay, TokenCounts, Trace};
use pnet_source::{Problem, Span};

use super::codes::DEADLOCK;
use super::problem;
use crate::phrasing::markings::{Wait, waits};
use crate::phrasing::rich_text::plain;
use crate::{Analysed, Document};

impl Document {
    /// A deadlock is of the whole net, and where it is shown depends on which one was found.
    /// So an `@allow` on any item hides it.
    pub(crate) fn allows_deadlock(&self) -> bool {
        self.allows.all.iter().any(|allow| allow.code == DEADLOCK)
    }
}

impl<'a> Analysed<'a> {
    /// Whether to stop with work left is a fault. Some nets, as the paper's, cannot but stop,
    /// and then only a circular wait is one.
    pub(crate) fn should_go_on(self) -> Verdict {
        match self.document.loaded().finals.is_empty() && self.analysis.net().workflow().is_err() {
            true => match (self.analysis.has_cycle(), self.analysis.circle_free()) {
                (Verdict::Yes, _) | (_, Verdict::No) => Verdict::Yes,
                (Verdict::No, Verdict::Yes) => Verdict::No,
                _ => Verdict::Unknown,
            },
            false => Verdict::Yes,
        }
    }

    /// Whether there is a deadlock to report, `@allow` aside.
    pub(crate) fn has_deadlock(self) -> Verdict {
        match self.analysis.stuck_free().verdict {
            _ if !self.document.has_asked(self.analysis) => Verdict::Unknown,
            Verdict::Yes => Verdict::No,
            Verdict::Unknown => Verdict::Unknown,
            Verdict::No => self.should_go_on(),
        }
    }

    /// The way to the deadlock that there is to report.
    pub(crate) fn deadlock(self) -> Option<&'a Trace> {
        self.analysis.stuck_free().trace.as_deref().filter(|_| self.has_deadlock() == Verdict::Yes)
    }

    /// Whether a broken `expect deadlock-free` shows that deadlock already, or one as telling.
    pub(super) fn is_deadlock_claimed(self) -> bool {
        let net = self.analysis.net();
        let end_of = |trace: Option<&Trace>| Replay::of(net, trace?).ok();
        let mut judged = self.document.judgements(self.analysis);
        let claimed = judged.find(|one| one.0.claim == Claim::DeadlockFree);
        let shown = claimed.and_then(|one| end_of(one.1.trace.as_deref()));
        let ends = shown.and_then(|shown| Some((shown, end_of(self.deadlock())?)));
        ends.is_some_and(|(shown, end)| {
            let is_stuck = |place| shown.tokens(place) > 0 && !net.consumers(place).is_empty();
            !self.document.loaded().finals.is_empty()
                || self.analysis.circle_free() != Verdict::No && net.own_places().any(is_stuck)
                || net.places().all(|place| shown.tokens(place) == end.tokens(place))
        })
    }

    /// It sits on the first transition that waits, or else on the `final` item that it misses.
    pub(crate) fn deadlock_problem(self) -> Option<Problem> {
        let (document, net) = (self.document, self.analysis.net());
        let trace = self.deadlock().filter(|_| !document.allows_deadlock())?;
        let end = Replay::of(net, trace).ok()?;
        let (waits, finals) = (waits(net, &end), &document.loaded().finals);
        let seat = waits.first().map(|wait| document.span(wait.transition));
        let span = seat.or(finals.first().map(|entry| entry.1)).unwrap_or(Span::at(0));
        let line = format!("{}, {}", document.say_when(trace), document.say_halt(&end));
        let origin = waits.first().and_then(|wait| document.origin(wait.transition));
        let mut problem = problem(DEADLOCK, span, &line).with_origin(origin);
        problem.hint = (!finals.is_empty()).then(|| "this marking is not final".into());
        point_at_waits(&mut problem, document, &waits, &end);
        Some(problem)
    }
}

/// Relates the declarations of the transitions that wait, each once.
pub(super) fn point_at_waits(
    problem: &mut Problem,
    document: &Document,
    waits: &[Wait],
    end: &Replay,
) {
    const MOST_RELATED: usize = 8;
    let span = problem.span;
    for wait in
        waits.iter().filter(|wait| document.span(wait.transition) != span).take(MOST_RELATED)
    {
        let (who, what) = (document.say(wait.transition), document.say_lacks(wait, end));
        let at = document.span(wait.transition);
        if problem.related.iter().all(|related| related.0 != at) {
            problem.related.push((at, plain(&format!("{who} waits for {what}"))));
        }
    }
}
