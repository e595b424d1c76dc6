use std::sync::Arc;

use num_bigint::BigUint;
use pnet_net::{PlaceId, Tokens, Witness};

/// The answer to one question about a net.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// It happens, as this replayed witness shows.
    Present(Arc<Witness>),
    /// It happens in no reachable marking.
    Absent(Reason),
    /// The work ended first.
    Unknown,
}

impl Answer {
    /// The witness, if it is present.
    pub fn witness(&self) -> Option<&Witness> {
        match self {
            Self::Present(witness) => Some(witness),
            _ => None,
        }
    }

    /// The reason, if it is absent.
    pub fn reason(&self) -> Option<&Reason> {
        match self {
            Self::Absent(reason) => Some(reason),
            _ => None,
        }
    }

    /// Whether it is neither shown nor refuted.
    pub fn is_unknown(&self) -> bool {
        matches!(self, Self::Unknown)
    }
}

/// Whether a net has a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// It is known to have it.
    Yes,
    /// It is known to lack it.
    No,
    /// Neither is known.
    Unknown,
}

impl Verdict {
    /// `yes`, `no` or `unknown`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Yes => "yes",
            Self::No => "no",
            Self::Unknown => "unknown",
        }
    }
}

/// Why work ended with questions open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// The time budget ran out.
    Time,
    /// A method reached the memory cap, and the others did not make up for it.
    Memory,
    /// A place can hold more than 2^64 - 1 tokens.
    Overflow,
    /// The caller cancelled.
    Cancelled,
    /// There is a witness, but it is too long to keep, even folded.
    TraceLength,
    /// There are infinitely many markings to count.
    Unbounded,
    /// Only some methods were allowed, and they ended before the time did.
    Methods,
}

/// Why something never happens: proofs that together rule out every way in which it could.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reason {
    proofs: Vec<Proof>,
    clipped: bool,
}

impl Reason {
    const MOST_PROOFS: usize = 6;

    /// The proofs: at least one, and no more than a person would read.
    pub fn proofs(&self) -> &[Proof] {
        &self.proofs
    }

    /// Whether the argument uses more proofs than are listed.
    pub fn has_more(&self) -> bool {
        self.clipped
    }

    pub(crate) fn of(proof: Proof) -> Self {
        Self { proofs: vec![proof], clipped: false }
    }

    /// This reason, or the proof if it has none.
    pub(crate) fn or(self, proof: Proof) -> Self {
        if self.proofs.is_empty() { Self::of(proof) } else { self }
    }

    pub(crate) fn add(&mut self, proof: Proof) {
        if self.clipped || self.proofs.contains(&proof) {
            return;
        }
        if self.proofs.len() == Self::MOST_PROOFS {
            self.clipped = true;
        } else {
            self.proofs.push(proof);
        }
    }

    pub(crate) fn map(&self, change: impl FnMut(&Proof) -> Proof) -> Self {
        let mut changed = Self::default();
        self.proofs.iter().map(change).for_each(|proof| changed.add(proof));
        Self { clipped: self.clipped, ..changed }
    }

    pub(crate) fn extend(&mut self, other: &Self) {
        other.proofs.iter().for_each(|proof| self.add(proof.clone()));
        self.clipped |= other.clipped;
    }
}

/// One part of a [`Reason`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// A violation needs a consumer of the place, and a conflict needs two.
    TooFewConsumers,
    /// A weighted sum of places never holds as many tokens as it would take.
    Invariant(Arc<Invariant>),
    /// These places never hold this many tokens at the same time, by induction over firings.
    Exclusion(Vec<(PlaceId, Tokens)>),
    /// By the state equation, this place always holds enough for all its enabled consumers.
    EnoughTokens(PlaceId),
    /// All reachable markings, this many, were examined.
    AllMarkings(BigUint),
    /// No marking at all meets the condition.
    Contradiction,
    /// A proof whose steps are too many to show.
    Argument(Argument),
}

/// The kinds of proof that name no place or number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Argument {
    /// No whole numbers of firings meet the condition in the state equation.
    StateEquation,
    /// The same, with traps and the causes that a firing needs.
    RefinedStateEquation,
    /// A search with stubborn sets.
    StubbornSearch,
    /// Another proof, on the part of the net that bears on the question.
    RelevantPart,
    /// A marking enables nothing.
    NothingFires,
    /// Some places are short of tokens, and only transitions that need them can fill them.
    StarvedPlaces,
    /// Another proof, for the net that starts in the marking after the trace.
    FromThere,
    /// Some transitions cannot fire for ever, and stop only where the condition holds.
    Draining,
    /// The net is quasi-live, and can always cover its initial marking again.
    Restartable,
    /// No numbers of firings add tokens and lose none.
    NoPump,
    /// Each transition was seen enabled.
    AllEnabled,
    /// The net has no transitions.
    NoTransitions,
}

impl Argument {
    /// The argument as a clause in lower case.
    pub fn clause(self) -> &'static str {
        match self {
            Self::StateEquation => {
                "counting what each firing takes and gives (the state equation) proves it"
            }
            Self::RefinedStateEquation => {
                "the state equation proves it, with the help of traps and of what must fire first"
            }
            Self::StubbornSearch => {
                "a search of all runs shows it, with independent firings tried in one order"
            }
            Self::RelevantPart => "it is proved for a smaller net that keeps all that matters",
            Self::NothingFires => "nothing can fire there",
            Self::StarvedPlaces => "it needs tokens that can never come",
            Self::FromThere => "a proof that starts from that marking rules it out",
            Self::Draining => "firing certain transitions until they stop always leads there",
            Self::Restartable => {
                "each can fire from the start, and the net can always get its first tokens back"
            }
            Self::NoPump => "no sequence of firings adds tokens without using others up",
            Self::AllEnabled => "a search saw each of them enabled",
            Self::NoTransitions => "the net has no transitions",
        }
    }
}

impl From<Argument> for Reason {
    fn from(argument: Argument) -> Self {
        Self::of(Proof::Argument(argument))
    }
}

/// A weighted sum of places that is at most `bound` in every reachable marking.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Invariant {
    /// The places in the order of declaration, each with its positive weight.
    pub weights: Vec<(PlaceId, u64)>,
    /// The most that the sum can be.
    pub bound: u128,
    /// Whether the sum is always exactly `bound`.
    pub constant: bool,
}

/// How much work a question gets that no claim asks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Effort {
    /// It is not asked.
    #[default]
    None,
    /// A few milliseconds once the findings are decided.
    Little,
    /// The whole budget.
    Full,
}

/// The most tokens that a place ever holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlaceBound {
    /// A reachable marking has this many, and none has more.
    Most(Tokens),
    /// For every number, a reachable marking has more.
    Unbounded,
    /// The work ended first.
    Unknown,
}

/// How many of the questions about places are decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The questions with a witness or a proof.
    pub decided: usize,
    /// One for each place with a consumer, and another for each place with two.
    pub total: usize,
}
