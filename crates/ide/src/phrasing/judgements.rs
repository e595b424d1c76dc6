//! The evidence for a verdict on a claim.

use std::sync::Arc;

use pnet_analysis::{Argument, Cause, Judgement, Proof, Reason, Verdict};
use pnet_net::{
    Claim, Net, NetBuilder, Replay, Summary, TokenCounts, Trace, Witness, WorkflowFault,
};

use crate::phrasing::markings::{gains, marked};
use crate::phrasing::reasons::Asked;
use crate::phrasing::rich_text::plain;
use crate::phrasing::wording::{self, count, list, noun, sentence};
use crate::{Analysed, Document, Node};

impl<'a> Analysed<'a> {
    /// The first finding that a claim rules out.
    pub(crate) fn counterexample(self, claim: &Claim) -> Option<&'a Witness> {
        let &Claim::FreeOf(kind) = claim else { return None };
        self.analysis.findings().find(|witness| witness.kind() == kind)
    }

    pub(crate) fn say_evidence(self, claim: &Claim, judged: &Judgement) -> String {
        match self.counterexample(claim) {
            Some(witness) => self.document.say_finding(witness),
            None => self.document.say_evidence(claim, judged),
        }
    }
}

/// That each transition was seen enabled only says again that the net is quasi-live.
fn adds_something(reason: &Reason) -> bool {
    !matches!(reason.proofs(), [] | [Proof::Argument(Argument::AllEnabled)])
}

impl Document {
    /// Why a claim about this net has its verdict, as a sentence. None where the trace tells that.
    pub fn reason(&self, claim: &Claim, judged: &Judgement) -> Option<String> {
        let is_about_the_future =
            matches!(claim, Claim::AlwaysReachable(_) | Claim::Live | Claim::Reversible)
                || judged.cause == Some(Cause::NoCompletion);
        (judged.trace.is_none() || is_about_the_future)
            .then(|| sentence(&self.evidence(claim, judged)))
    }

    /// All the evidence for a verdict on a claim about this net, as a clause.
    pub fn evidence(&self, claim: &Claim, judged: &Judgement) -> String {
        plain(&self.say_evidence(claim, judged))
    }

    pub(crate) fn say_evidence(&self, claim: &Claim, judged: &Judgement) -> String {
        let statement = match (judged.verdict, &judged.trace, &judged.pump) {
            (Verdict::Unknown, ..) => return wording::limit(judged.limit).into(),
            (_, Some(trace), Some(pump)) => return self.say_pump(trace, pump),
            (_, Some(trace), None) => {
                let when = self.say_when(trace);
                return match self.say_end(claim, judged, trace) {
                    Some(end) => format!("{when}, {end}"),
                    None => format!("this shows {when}"),
                };
            }
            (Verdict::Yes, ..) => self.say_what_holds(claim),
            (Verdict::No, ..) => self.say_what_fails(claim, judged),
        };
        let asked = Asked::Claim { counts_markings: *claim == Claim::Bounded };
        match &judged.reason {
            Some(reason) if adds_something(reason) => {
                format!("{statement}, because {}", self.say_reason_for(reason, asked))
            }
            _ => statement,
        }
    }

    /// The net in which a claim's traces start: `sound` gives one without tokens its first.
    pub(crate) fn net_for(&self, claim: &Claim) -> Arc<Net> {
        let net = self.partial_net();
        let is_unmarked = *claim == Claim::Sound && net.initial().total() == 0;
        let Some(Ok(workflow)) = is_unmarked.then(|| net.workflow()) else { return net.clone() };
        let mut builder = NetBuilder::from(&**net);
        builder.set_tokens(workflow.source, 1);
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
                format!("this is no workflow net, as {}", self.say_fault(&fault))
            }
            (Claim::Reachable(_), _) => "no reachable marking meets the condition".into(),
            (&Claim::FreeOf(kind), _) => format!("a place has a {}", noun(kind)),
            _ => "the claim fails".into(),
        }
    }

    fn say_fault(&self, fault: &WorkflowFault) -> String {
        let ends = |places: &[_], role: &str, end: &str| match places {
            [] => format!("every place has a {role}, which leaves no {end}"),
            _ => format!(
                "{} have no {role}, and only the {end} may lack one",
                self.say_all(places, 3)
            ),
        };
        match fault {
            WorkflowFault::Sources(places) => ends(places, "producer", "source"),
            WorkflowFault::Sinks(places) => ends(places, "consumer", "sink"),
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
            _ => "its shape is another".into(),
        }
    }

    /// What is so at the end of the trace.
    fn say_end(&self, claim: &Claim, judged: &Judgement, trace: &Trace) -> Option<String> {
        let net = self.net_for(claim);
        let end = Replay::of(&net, trace).ok()?;
        let is_dead = || net.transitions().all(|transition| !net.enables(&end, transition));
        let for_good = |what: String| match is_dead() {
            true => format!("{what}, as {}", self.say_halt(&end)),
            false => what,
        };
        // Nothing is lost by the empty trace: it was never possible.
        let more = if trace.is_empty() { "" } else { " any more" };
        Some(match claim {
            Claim::Always(condition) | Claim::Never(condition) | Claim::Reachable(condition) => {
                let is_met = if condition.is_met_by(&net, &end) { "true" } else { "false" };
                self.say_grounds(condition, &end).unwrap_or(format!("the condition is {is_met}"))
            }
            Claim::AlwaysReachable(_) => for_good(format!("the condition cannot be met{more}")),
            Claim::DeadlockFree => self.say_halt(&end),
            Claim::Safe => {
                let crowded: Vec<_> = net.places().filter(|&place| end.tokens(place) > 1).collect();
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
            &Claim::FreeOf(kind) => self.say_finding_in(kind, &end)?,
            _ => return None,
        })
    }

    /// `after a, the sequence b, c can repeat for ever, and each round adds 1 token to p`.
    pub(crate) fn say_pump(&self, trace: &Trace, pump: &Trace) -> String {
        let gains = Summary::of(self.partial_net(), pump).as_ref().map(gains).unwrap_or_default();
        let gain =
            |&(place, gain): &(_, i128)| format!("{} to {}", count(gain, "token"), self.say(place));
        let gains =
            if gains.is_empty() { "tokens".into() } else { list(gains.iter().map(gain), 3) };
        let start = if trace.is_empty() { String::new() } else { self.say_when(trace) + ", " };
        format!(
            "{start}the sequence {} can repeat for ever, and each round adds {gains}",
            self.say_trace(pump)
        )
    }
}
