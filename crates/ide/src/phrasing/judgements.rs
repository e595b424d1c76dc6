//! The evidence for a verdict on a claim.

use std::sync::Arc;

use pnet_analysis::{Argument, Cause, Judgement, Proof, Reason, Verdict};
use pnet_net::{
    Claim, Condition, Net, NetBuilder, Replay, Summary, TokenCounts, Trace, Witness, WorkflowFault,
};
use pnet_source::printable;

use crate::phrasing::markings::{finding_in, gains, marked};
use crate::phrasing::reasons::Asked;
use crate::phrasing::rich_text::{code, plain};
use crate::phrasing::wording::{self, count, list, noun, sentence};
use crate::{Analysed, Document, Node};

impl<'a> Analysed<'a> {
    /// The first finding that a claim rules out.
    pub(crate) fn counterexample(self, claim: &Claim) -> Option<&'a Witness> {
        let &Claim::FreeOf(kind) = claim else { return None };
        self.analysis.findings().find(|witness| witness.kind() == kind)
    }

    pub(crate) fn say_evidence(self, claim: &Claim, judged: &Judgement) -> String {
        match (self.counterexample(claim), self.faulty_stop(claim, judged)) {
            (Some(witness), _) => self.document.say_finding(witness),
            (_, Some(trace)) => self.document.say_deadlock(trace).0,
            _ => self.document.say_evidence(claim, judged),
        }
    }

    /// Where a net has a deadlock, no stop is called an end, however much it looks like one.
    pub(crate) fn faulty_stop<'j>(self, claim: &Claim, judged: &'j Judgement) -> Option<&'j Trace> {
        let is_faulty = *claim == Claim::DeadlockFree && self.has_deadlock() == Verdict::Yes;
        judged.trace.as_deref().filter(|_| is_faulty)
    }

    /// A few words on why the net is not deadlock-free.
    #[doc(hidden)]
    pub fn stop_in_brief(self) -> Option<String> {
        self.say_stop_in_brief().as_deref().map(plain)
    }

    pub(crate) fn say_stop_in_brief(self) -> Option<String> {
        let any = self.analysis.deadlock_free().trace.as_deref()?;
        let is_end = self.document.loaded().finals.is_empty() && self.has_deadlock() == Verdict::No;
        Some(match self.deadlock().unwrap_or(any).len() {
            0 => "nothing can fire".into(),
            u64::MAX => return None,
            firings if is_end => {
                format!("it can end after {}; {}", count(firings, "firing"), say_final_advice())
            }
            firings => format!("it can stop after {}", count(firings, "firing")),
        })
    }
}

pub(crate) fn say_final_advice() -> String {
    format!("if that is meant, say so with {}", code("final"))
}

fn is_about_the_future(claim: &Claim, judged: &Judgement) -> bool {
    matches!(claim, Claim::AlwaysReachable(_) | Claim::Live | Claim::Reversible)
        || judged.cause == Some(Cause::NoCompletion)
}

/// For a condition that has one value in all markings, reachable or not.
fn say_constant(value: bool) -> String {
    format!("the condition is {value} however many tokens the places hold")
}

/// That each transition was seen enabled only says again that the net is quasi-live.
fn adds_something(reason: &Reason) -> bool {
    !matches!(reason.proofs(), [] | [Proof::Argument(Argument::AllEnabled)])
}

impl Document {
    /// Why a claim about this net has its verdict, as a sentence. None where the trace tells that.
    pub fn reason(&self, claim: &Claim, judged: &Judgement) -> Option<String> {
        (judged.trace.is_none() || is_about_the_future(claim, judged))
            .then(|| sentence(&self.evidence(claim, judged)))
    }

    /// All the evidence for a verdict on a claim about this net, as a clause.
    pub fn evidence(&self, claim: &Claim, judged: &Judgement) -> String {
        let evidence = self.say_evidence(claim, judged);
        match *claim == Claim::DeadlockFree && self.shows_an_end(claim, judged) {
            true => plain(&format!("{evidence}; {}", say_final_advice())),
            false => plain(&evidence),
        }
    }

    /// Who waits at the end of a trace, with the way there and without.
    pub(crate) fn say_deadlock(&self, trace: &Trace) -> (String, String) {
        let end = Replay::of(self.partial_net(), trace).expect("the analysis has replayed it");
        let halt = self.say_halt(&end);
        (format!("{}, {halt}", self.say_when(trace)), halt)
    }

    /// Whether the trace leads to where the net [has ended](Self::has_ended).
    pub(crate) fn shows_an_end(&self, claim: &Claim, judged: &Judgement) -> bool {
        let net = self.net_for(claim);
        let end = judged.trace.as_ref().and_then(|trace| Replay::of(&net, trace).ok());
        end.is_some_and(|end| self.has_ended(&net, &end))
    }

    pub(crate) fn say_evidence(&self, claim: &Claim, judged: &Judgement) -> String {
        if let Some(cause) = claim.obstacle() {
            return printable(cause).into();
        }
        let assumed = self.say_assumed_start(claim).filter(|_| judged.verdict != Verdict::Unknown);
        self.say_judgement(claim, judged)
            + &assumed.map_or(String::new(), |line| format!("; {line}"))
    }

    fn say_judgement(&self, claim: &Claim, judged: &Judgement) -> String {
        let statement = match (judged.verdict, &judged.trace, &judged.pump) {
            (Verdict::Unknown, ..) => return wording::limit(judged.limit).into(),
            (_, Some(trace), Some(pump)) => return self.say_pump(trace, pump),
            (_, Some(trace), None) if let Some(said) = self.say_again(claim, trace) => return said,
            (_, Some(trace), None) => {
                let when = self.say_when(trace);
                return match self.say_end(claim, judged, trace) {
                    Some(end) if trace.is_empty() && is_about_the_future(claim, judged) => end,
                    Some(end) => format!("{when}, {end}"),
                    None => format!("it is decided {when}"),
                };
            }
            (Verdict::Yes, ..) => self.say_what_holds(claim),
            (Verdict::No, ..) => self.say_what_fails(claim, judged),
        };
        let asked = Asked::Claim { counts_markings: *claim == Claim::Bounded };
        let Some(reason) = judged.reason.as_ref().filter(|reason| adds_something(reason)) else {
            return statement;
        };
        match (claim, reason.proofs()) {
            (Claim::Always(_), [Proof::Contradiction]) => say_constant(true),
            (Claim::Never(_) | Claim::Reachable(_), [Proof::Contradiction]) => say_constant(false),
            // Each place has a proof of its own.
            (Claim::Safe | Claim::Bounded, [_, _, _, ..]) => {
                format!("{statement}; for example, {}", self.say_shortest_proof(reason, asked))
            }
            _ => format!("{statement}, because {}", self.say_reason_for(reason, asked)),
        }
    }

    /// The evidence for a claim about one marking, if its long trace has served another.
    fn say_again(&self, claim: &Claim, trace: &Arc<Trace>) -> Option<String> {
        let condition =
            claim.condition().filter(|_| !matches!(claim, Claim::AlwaysReachable(_)))?;
        let (when, end) = &*self.replays.repeated(trace, || {
            Some((self.say_when(trace), Replay::of(self.partial_net(), trace).ok()?.to_marking()))
        })?;
        Some(format!("{when}, {}", self.say_value(condition, end)))
    }

    fn say_value(&self, condition: &Condition, end: &impl TokenCounts) -> String {
        self.say_grounds(condition, end).unwrap_or_else(|| {
            format!("the condition is {}", condition.is_met_by(self.partial_net(), end))
        })
    }

    /// The net in which a claim's traces start: `sound` gives one without tokens its first.
    pub(crate) fn net_for(&self, claim: &Claim) -> Arc<Net> {
        let net = self.partial_net();
        let is_unmarked = *claim == Claim::Sound && net.is_unmarked();
        let Some(Ok(workflow)) = is_unmarked.then(|| net.workflow()) else { return net.clone() };
        let mut builder = NetBuilder::from(&**net);
        for (place, tokens) in net.places().zip(net.one_token_on(workflow.source)) {
            builder.set_tokens(place, tokens);
        }
        Arc::new(builder.build())
    }

    fn say_what_holds(&self, claim: &Claim) -> String {
        match claim {
            Claim::Always(_) => "no reachable marking breaks the condition",
            Claim::Never(_) => "no reachable marking meets the condition",
            Claim::Reachable(_) => "a reachable marking meets the condition",
            Claim::AlwaysReachable(_) => "whatever has fired, the condition can still be met",
            Claim::DeadlockFree => "no reachable marking is a deadlock",
            Claim::Bounded => "no place grows without end",
            Claim::Safe => "no place ever holds two tokens",
            Claim::QuasiLive => "each transition is enabled in some reachable marking",
            Claim::Live => "whatever has fired, each transition can still fire later",
            Claim::Reversible => "whatever has fired, the net can get back to its initial marking",
            Claim::Sound => {
                "each case can end, none leaves a token behind, and each transition can fire"
            }
            &Claim::FreeOf(kind) => return format!("no place has a {}", noun(kind)),
            _ => "the claim holds",
        }
        .into()
    }

    fn say_what_fails(&self, claim: &Claim, judged: &Judgement) -> String {
        match (claim, judged.transition) {
            (_, Some(transition)) => format!("{} can never fire", self.say(transition)),
            (Claim::Sound, _) if let Err(fault) = self.partial_net().workflow() => {
                format!("it is not a workflow net, as {}", self.say_fault(&fault))
            }
            (Claim::Reachable(_), _) => "no reachable marking meets the condition".into(),
            (&Claim::FreeOf(kind), _) => format!("a place has a {}", noun(kind)),
            _ => "the claim fails".into(),
        }
    }

    fn say_fault(&self, fault: &WorkflowFault) -> String {
        let ends = |places: &[_], verb: &str, end: &str| {
            let found = if places.is_empty() { "none".into() } else { self.say_all(places, 3) };
            format!("it needs just one {end}, a place that nothing {verb}, but has {found}")
        };
        match fault {
            WorkflowFault::Sources(places) => ends(places, "gives to", "source"),
            WorkflowFault::Sinks(places) => ends(places, "takes from", "sink"),
            &WorkflowFault::SourceIsSink(place) => {
                format!("{} is both the source and the sink", self.say(place))
            }
            WorkflowFault::OffPath(places, transitions) => {
                let places = places.iter().map(|&place| Node::from(place));
                let nodes: Vec<_> = places.chain(transitions.iter().map(|&t| t.into())).collect();
                self.say_are(&nodes, "on no path from the source to the sink").unwrap_or_default()
            }
            &WorkflowFault::Marking(source) => {
                let (net, source) = (self.partial_net(), self.say(source));
                let contents = self.say_contents(&marked(net, net.initial()), net.initial());
                format!("it must start with just one token on {source}, but {contents}")
            }
            _ => "it has the wrong shape".into(),
        }
    }

    /// What is so at the end of the trace.
    pub(crate) fn say_end(
        &self,
        claim: &Claim,
        judged: &Judgement,
        trace: &Trace,
    ) -> Option<String> {
        let net = self.net_for(claim);
        let end = Replay::of(&net, trace).ok()?;
        let is_dead = || net.transitions().all(|transition| !net.enables(&end, transition));
        let for_good = |what: String| match is_dead() {
            true if self.has_ended(&net, &end) => format!("{what}, as the net has ended"),
            true => format!("{what}, as {}", self.say_halt(&end)),
            false => what,
        };
        Some(match claim {
            Claim::Always(condition) | Claim::Never(condition) | Claim::Reachable(condition) => {
                self.say_value(condition, &end)
            }
            Claim::AlwaysReachable(_) if trace.is_empty() => {
                for_good("no reachable marking meets the condition".into())
            }
            Claim::AlwaysReachable(_) => for_good("the condition cannot be met any more".into()),
            Claim::DeadlockFree => self.say_stop(&net, &end),
            Claim::Safe => {
                let crowded: Vec<_> =
                    net.own_places().filter(|&place| end.tokens(place) > 1).collect();
                self.say_contents(&crowded, &end)
            }
            Claim::Live => {
                let again = if trace.is_empty() { "" } else { " again" };
                for_good(format!("{} can never fire{again}", self.say(judged.transition?)))
            }
            Claim::Reversible => for_good("there is no way back to the initial marking".into()),
            Claim::Sound if judged.cause == Some(Cause::ImproperCompletion) => {
                let (sink, mut left) = (net.workflow().ok()?.sink, marked(&net, &end));
                left.retain(|&place| place != sink);
                match left[..] {
                    [] => format!("the sink {}", self.say_contents(&[sink], &end)),
                    _ => format!(
                        "the case has reached {}, while {}",
                        self.say(sink),
                        self.say_contents(&left, &end)
                    ),
                }
            }
            Claim::Sound => {
                let sink = self.say(net.workflow().ok()?.sink);
                for_good(format!("the case cannot end with just one token on {sink}"))
            }
            &Claim::FreeOf(kind) => {
                let (place, step) = finding_in(&net, kind, &end)?;
                self.say_contest(kind, place, &step, end.tokens(place))
            }
            _ => return None,
        })
    }

    /// `after a, the sequence b, c can repeat for ever, and each round adds 1 token to p`.
    pub(crate) fn say_pump(&self, trace: &Trace, pump: &Trace) -> String {
        let start = if trace.is_empty() { String::new() } else { self.say_when(trace) + ", " };
        let (sequence, gains) = (self.say_trace(pump), self.say_gains(pump));
        format!("{start}the sequence {sequence} can repeat for ever, and each round adds {gains}")
    }

    /// `1 token to p and 2 tokens to q`.
    pub(crate) fn say_gains(&self, pump: &Trace) -> String {
        let gains = Summary::of(self.partial_net(), pump).as_ref().map(gains).unwrap_or_default();
        let gain =
            |&(place, gain): &(_, i128)| format!("{} to {}", count(gain, "token"), self.say(place));
        if gains.is_empty() { "tokens".into() } else { list(gains.iter().map(gain), 3) }
    }
}
