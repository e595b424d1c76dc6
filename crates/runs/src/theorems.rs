//! What the findings say about runs, endless ones included.

use pnet_analysis::{Analysis, Options, Verdict};
use pnet_net::{FindingKind, Witness};

use crate::Sequence;
use crate::budget::Budget;
use crate::components::Component;
use crate::error::require_preplaces;
use crate::graph::RunGraph;

/// How many maximal runs a net has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunCount {
    /// One, because no two transitions are rivals.
    One,
    /// Several, because it is a structural conflict net with a conflict.
    Several,
    /// No theorem is known to apply.
    Unknown,
}

/// What the theorems say, without any enumeration of runs.
///
/// `options` limit the search for rivals, which is needed only if every known conflict takes three
/// transitions or more.
pub fn run_count(analysis: &Analysis, options: &Options) -> RunCount {
    let verdicts = FindingKind::ALL.map(|kind| analysis.verdict(kind));
    if require_preplaces(analysis.net()).is_err() {
        RunCount::Unknown
    } else if verdicts == [Verdict::Yes, Verdict::No] {
        RunCount::Several
    } else if analysis.has_rivals(options) == Verdict::No {
        RunCount::One
    } else {
        RunCount::Unknown
    }
}

/// Whether one run can hold all the sides of a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Separation {
    /// None can, because the net is a structural conflict net.
    ByTheorem,
    /// None can: every run was examined.
    ByEnumeration,
    /// The run of this sequence does.
    HiddenIn(Sequence),
    /// Neither is known.
    Unknown,
}

/// Decides whether the conflict of a witness separates runs. A search keeps to short runs.
pub fn separation(analysis: &Analysis, conflict: &Witness, options: &Options) -> Separation {
    if conflict.kind() != FindingKind::Conflict || require_preplaces(analysis.net()).is_err() {
        Separation::Unknown
    } else if analysis.verdict(FindingKind::Violation) == Verdict::Yes {
        Separation::ByTheorem
    } else {
        search(analysis, conflict, &mut Budget::new(options)).unwrap_or(Separation::Unknown)
    }
}

fn search(analysis: &Analysis, conflict: &Witness, budget: &mut Budget) -> Option<Separation> {
    const DEEPEST: usize = 64;
    const MOST_BYTES: usize = 2 << 20;
    let sides = conflict.step().members();
    if conflict.step().size() + u128::from(conflict.trace().len()) > DEEPEST as u128 {
        return None;
    }
    let component = Component::around(analysis.net(), sides[0].0)?;
    let trace: Sequence = conflict.trace().firings().collect();
    let side = |&(t, times): &(_, u64)| {
        component.project(&[&trace[..], &vec![t; times as usize]].concat())
    };
    let sides: Vec<_> = sides.iter().map(side).collect();
    let mut graph = RunGraph::new(&component.net, None);
    while graph.depth() < DEEPEST && graph.bytes() < MOST_BYTES {
        if graph.is_whole() {
            return Some(Separation::ByEnumeration);
        }
        graph.grow(budget).ok()?;
        let runs: Option<Vec<_>> = sides.iter().map(|side| graph.run_of(side)).collect();
        if let Some(run) = runs.and_then(|runs| graph.common_extension(&runs)) {
            let elsewhere = trace.iter().copied().filter(|&t| component.local(t).is_none());
            return Some(Separation::HiddenIn(
                elsewhere.chain(component.lift(&graph.representative(run))).collect(),
            ));
        }
    }
    None
}
