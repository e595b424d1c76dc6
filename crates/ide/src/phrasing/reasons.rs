//! Why something never happens. Each sentence says what its proof shows, and no more.

use pnet_analysis::{Proof, Reason};
use pnet_net::{Net, PlaceId, Tokens, TransitionId};

use crate::Document;
use crate::phrasing::rich_text::long_code;
use crate::phrasing::wording::count;

/// For a proof that has no sentence of its own.
const PROVED: &str = "the analysis rules it out";

/// The question that a reason answers, where the meaning of a proof turns on it.
#[derive(Clone, Copy)]
pub(crate) enum Asked<'a> {
    /// Whether there is a conflict at the place.
    Conflict(PlaceId),
    /// Whether the transition and one of the others are rivals, for each of them alone.
    Rivals(TransitionId, &'a [TransitionId]),
    /// Whether a claim holds. For `bounded`, the number of markings is itself the reason.
    Claim {
        counts_markings: bool,
    },
    Other,
}

/// Whether the proof alone shows that no reachable marking enables both transitions.
pub(crate) fn keeps_apart(proof: &Proof, net: &Net, [t, u]: [TransitionId; 2]) -> bool {
    let needed = |place| -> Tokens { net.takes(t, place).max(net.takes(u, place)) };
    match proof {
        Proof::Invariant(invariant) => {
            let terms =
                invariant.weights.iter().map(|&(p, w)| u128::from(w) * u128::from(needed(p)));
            terms.fold(0, u128::saturating_add) > invariant.bound
        }
        Proof::Exclusion(excluded) => {
            excluded.iter().all(|&(place, tokens)| needed(place) >= tokens)
        }
        _ => false,
    }
}

impl Document {
    /// What follows "because".
    pub(crate) fn say_reason(&self, reason: &Reason) -> String {
        self.say_reason_for(reason, Asked::Other)
    }

    pub(crate) fn say_reason_for(&self, reason: &Reason, asked: Asked) -> String {
        if reason.has_more() || reason.proofs().len() > 2 {
            return format!(
                "of several facts, such as that {}",
                self.say_shortest_proof(reason, asked)
            );
        }
        let mut parts: Vec<_> = reason.proofs().iter().map(|p| self.say_proof(p, asked)).collect();
        parts.dedup();
        parts.join(", and ")
    }

    /// Of those that name a place, if any does.
    pub(crate) fn say_shortest_proof(&self, reason: &Reason, asked: Asked) -> String {
        let said = reason.proofs().iter().map(|proof| {
            let is_vague = !matches!(proof, Proof::Invariant(_) | Proof::Exclusion(_));
            (is_vague, self.say_proof(proof, asked))
        });
        said.min_by_key(|one| (one.0, one.1.len())).map_or(PROVED.into(), |one| one.1)
    }

    pub(crate) fn say_proof(&self, proof: &Proof, asked: Asked) -> String {
        match proof {
            Proof::TooFewConsumers => "too few transitions take from the place".into(),
            Proof::Invariant(invariant) => {
                let sum = long_code(&self.spell_sum(&invariant.weights, 6));
                match (invariant.bound, invariant.constant) {
                    (0, _) => format!("{sum} never holds a token"),
                    (bound, true) => format!("{sum} always holds {}", count(bound, "token")),
                    (bound, false) => {
                        format!("{sum} never holds more than {}", count(bound, "token"))
                    }
                }
            }
            Proof::Exclusion(needs) => match needs[..] {
                [(place, 1)] => format!("{} never holds a token", self.say(place)),
                [(place, tokens)] => {
                    format!(
                        "{} never holds more than {}",
                        self.say(place),
                        count(tokens - 1, "token")
                    )
                }
                _ => format!(
                    "no reachable marking holds all of {} at once",
                    long_code(&self.spell_sum(needs, 6))
                ),
            },
            &Proof::EnoughTokens(place) => self.say_enough(place, asked),
            Proof::AllMarkings(markings) if let Asked::Claim { counts_markings } = asked => {
                match (counts_markings, *markings == 1_u8.into()) {
                    (_, true) => "the initial marking is the only one".into(),
                    (true, _) => format!("just {markings} markings are reachable"),
                    (false, _) => format!("a search of all {markings} reachable markings shows it"),
                }
            }
            Proof::Contradiction => "that is so however many tokens the places hold".into(),
            Proof::Argument(argument) => argument.clause().into(),
            Proof::AllMarkings(markings) if *markings == 1_u8.into() => {
                "the initial marking is the only one".into()
            }
            Proof::AllMarkings(markings) => {
                format!("a search of all {markings} reachable markings rules it out")
            }
            _ => PROVED.into(),
        }
    }

    /// It was proved only for the consumers that the question is about.
    fn say_enough(&self, place: PlaceId, asked: Asked) -> String {
        let whom = match asked {
            Asked::Conflict(at) if at == place => "its enabled consumers".to_owned(),
            Asked::Rivals(t, &[u]) => {
                format!("{} and {} when they are enabled", self.say(t), self.say(u))
            }
            Asked::Rivals(t, _) => {
                format!("{} and any one of them when they are enabled", self.say(t))
            }
            _ => return PROVED.into(),
        };
        format!("{} always holds enough for {whom}", self.say(place))
    }
}
