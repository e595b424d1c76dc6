//! What there is to see in the marking at the end of a trace.

use std::collections::BTreeSet;
use std::sync::Arc;

use pnet_net::{
    Condition, FindingKind, Net, PlaceId, Step, Summary, TokenCounts, Tokens, TransitionId,
};
use rustc_hash::FxHashSet;

use crate::phrasing::wording::{count, list};
use crate::{Document, Node};

const MOST_NAMES: usize = 3;

/// A transition that has some of what it needs, with what it lacks.
pub(crate) struct Wait {
    pub(crate) transition: TransitionId,
    pub(crate) lacks: Vec<(PlaceId, Tokens)>,
}

/// Who waits in a dead marking: for each marked place, the consumer that lacks the least.
pub(crate) fn waits(net: &Net, marking: &impl TokenCounts) -> Vec<Wait> {
    let lacks = |transition| {
        let lack =
            |&(place, weight): &(_, Tokens)| (place, weight.saturating_sub(marking.tokens(place)));
        net.pre(transition).iter().map(lack).filter(|lack| lack.1 > 0)
    };
    let lacking: Vec<_> = net.transitions().map(|transition| lacks(transition).count()).collect();
    let nearest =
        |place| net.consumers(place).iter().map(|arc| arc.0).min_by_key(|t| lacking[t.index()]);
    let waiting: BTreeSet<_> = marked(net, marking).into_iter().filter_map(nearest).collect();
    waiting.into_iter().map(|t| Wait { transition: t, lacks: lacks(t).collect() }).collect()
}

pub(crate) fn marked(net: &Net, marking: &impl TokenCounts) -> Vec<PlaceId> {
    net.own_places().filter(|&place| marking.tokens(place) > 0).collect()
}

/// The first finding of a kind in a marking, for a verdict that has a trace but no witness.
pub(crate) fn finding_in(
    net: &Net,
    kind: FindingKind,
    marking: &impl TokenCounts,
) -> Option<(PlaceId, Step)> {
    net.places().find_map(|place| {
        let mut takers = net.consumers(place).to_vec();
        if kind == FindingKind::Conflict {
            return Some((place, net.conflict_among(place, &takers, marking)?));
        }
        takers.retain(|arc| net.enables(marking, arc.0) && arc.1 < marking.tokens(place));
        let mut pairs =
            (0..takers.len()).flat_map(|at| takers[at..].iter().map(move |u| (at, u.0)));
        let (at, u) = pairs.find(|&(at, u)| net.enables_pair(marking, takers[at].0, u))?;
        Some((place, Step::pair(takers[at].0, u)))
    })
}

/// The places that a round fills, each with its gain.
pub(crate) fn gains(round: &Summary) -> Vec<(PlaceId, i128)> {
    let mut gains: Vec<_> = round.entries().map(|(place, _, effect)| (place, effect)).collect();
    gains.retain(|gain| gain.1 > 0);
    gains.sort_unstable();
    gains
}

/// The parts of a marking that settle whether it meets a condition.
#[derive(Default)]
pub(crate) struct Grounds {
    pub(crate) nodes: BTreeSet<Node>,
    pub(crate) asks_if_dead: bool,
}

impl Grounds {
    pub(crate) fn of(condition: &Condition, net: &Net, marking: &impl TokenCounts) -> Self {
        let (mut grounds, mut pending) = (Self::default(), vec![condition]);
        let mut seen = FxHashSet::default();
        while let Some(part) = pending.pop() {
            match part {
                Condition::Shared(inner) if seen.insert(Arc::as_ptr(inner)) => pending.push(inner),
                Condition::Compare(terms, ..) => {
                    grounds.nodes.extend(terms.iter().map(|term| Node::Place(term.0)));
                }
                &Condition::Enabled(transition) => drop(grounds.nodes.insert(transition.into())),
                Condition::Dead => grounds.asks_if_dead = true,
                Condition::Not(inner) => pending.push(inner),
                Condition::All(parts) | Condition::Any(parts) => {
                    let settles = matches!(part, Condition::Any(_));
                    match parts.iter().find(|one| one.is_met_by(net, marking) == settles) {
                        Some(decisive) => pending.push(decisive),
                        None => pending.extend(parts),
                    }
                }
                _ => {}
            }
        }
        grounds
    }
}

impl Document {
    /// `a holds 1 token and b holds 2`.
    pub(crate) fn say_contents(&self, places: &[PlaceId], marking: &impl TokenCounts) -> String {
        let Some(&first) = places.first() else { return "no place holds a token".into() };
        let tokens = marking.tokens(first);
        if places.len() > 1 && places.iter().all(|&place| marking.tokens(place) == tokens) {
            let names = self.say_all(places, MOST_NAMES);
            return format!("{names} hold {} each", count(tokens, "token"));
        }
        let holds = |&place: &PlaceId| match place == first {
            true => format!("{} holds {}", self.say(place), count(tokens, "token")),
            false => format!("{} holds {}", self.say(place), marking.tokens(place)),
        };
        match places.split_at_checked(MOST_NAMES).filter(|split| split.1.len() > 1) {
            Some((shown, rest)) => {
                let shown: Vec<_> = shown.iter().map(holds).collect();
                format!("{} and {} more places are marked", shown.join(", "), rest.len())
            }
            None => list(places.iter().map(holds), MOST_NAMES),
        }
    }

    /// Whether the net has just run its course: nothing can fire, no `final` says where it should
    /// end, and each token is where it started or where no transition takes it.
    pub(crate) fn has_ended(&self, net: &Net, marking: &impl TokenCounts) -> bool {
        let is_at_rest = |place| net.initial().tokens(place) > 0 || net.consumers(place).is_empty();
        self.loaded().finals.is_empty()
            && net.places().any(|place| marking.tokens(place) != net.initial().tokens(place))
            && marked(net, marking).into_iter().all(is_at_rest)
            && net.transitions().all(|transition| !net.enables(marking, transition))
    }

    /// What is so in a dead marking: that the net has ended, or else who waits.
    pub(crate) fn say_stop(&self, net: &Net, marking: &impl TokenCounts) -> String {
        if !self.has_ended(net, marking) {
            return self.say_halt(marking);
        }
        format!("the net has ended, and {}", self.say_contents(&marked(net, marking), marking))
    }

    /// `nothing can fire: t waits for p, and u for q`.
    pub(crate) fn say_halt(&self, marking: &impl TokenCounts) -> String {
        let net = self.partial_net();
        let waits = waits(net, marking);
        if waits.is_empty() {
            let contents = self.say_contents(&marked(net, marking), marking);
            return format!("nothing can fire, and {contents}");
        }
        let shown = if waits.len() > MOST_NAMES + 1 { &waits[..MOST_NAMES] } else { &waits };
        let say = |(at, wait): (usize, &Wait)| {
            let verb = if at == 0 { "waits for" } else { "for" };
            format!("{} {verb} {}", self.say(wait.transition), self.say_lacks(wait, marking))
        };
        let mut clauses: Vec<_> = shown.iter().enumerate().map(say).collect();
        let rest = waits.len() - shown.len();
        clauses.extend((rest > 0).then(|| format!("{rest} more wait too")));
        format!("nothing can fire: {}", series(clauses))
    }

    pub(crate) fn say_lacks(&self, wait: &Wait, marking: &impl TokenCounts) -> String {
        let say = |&(place, lack): &(PlaceId, Tokens)| match (marking.tokens(place), lack) {
            (0, 1) => self.say(place),
            (0, _) => format!("{lack} tokens on {}", self.say(place)),
            _ => format!("{} on {}", count(lack, "more token"), self.say(place)),
        };
        list(wait.lacks.iter().map(say), 2)
    }

    /// What makes a marking meet a condition, or miss it. None if that is so of any marking.
    pub(crate) fn say_grounds(
        &self,
        condition: &Condition,
        marking: &impl TokenCounts,
    ) -> Option<String> {
        let net = self.partial_net();
        let grounds = Grounds::of(condition, net, marking);
        let (mut places, mut transitions) = (Vec::new(), Vec::new());
        grounds.nodes.into_iter().for_each(|node| match node {
            Node::Place(place) => places.push(place),
            Node::Transition(transition) => transitions.push(transition),
        });
        let (held, empty): (Vec<_>, Vec<_>) = places.iter().partition(|&&p| marking.tokens(p) > 0);
        let (enabled, disabled): (Vec<_>, Vec<_>) =
            transitions.iter().partition(|&&t| net.enables(marking, t));
        let mut clauses =
            Vec::from_iter((!held.is_empty()).then(|| self.say_contents(&held, marking)));
        clauses.extend(self.say_are::<PlaceId>(&empty, "empty"));
        clauses.extend(self.say_are::<TransitionId>(&enabled, "enabled"));
        clauses.extend(self.say_are::<TransitionId>(&disabled, "not enabled"));
        if grounds.asks_if_dead {
            clauses.push(match net.transitions().find(|&t| net.enables(marking, t)) {
                Some(transition) => format!("{} can fire", self.say(transition)),
                None => self.say_halt(marking),
            });
        }
        (!clauses.is_empty()).then(|| series(clauses))
    }

    pub(crate) fn say_are<N: Into<Node> + Copy>(&self, nodes: &[N], what: &str) -> Option<String> {
        let verb = if nodes.len() == 1 { "is" } else { "are" };
        (!nodes.is_empty()).then(|| format!("{} {verb} {what}", self.say_all(nodes, MOST_NAMES)))
    }
}

/// Clauses as `a, b, and c`.
fn series(mut clauses: Vec<String>) -> String {
    if let [_, .., last] = &mut clauses[..] {
        last.insert_str(0, "and ");
    }
    clauses.join(", ")
}
