//! Brings what was known about the last version of a net over to this one. Nodes are matched by name.

use pnet_net::{FindingKind, Trace};

use crate::analysis::Analysis;
use crate::board::{Board, Earlier};
use crate::reduction::substitute;

/// What the board of findings may try, and the traces of claims.
pub(super) fn of(previous: &Analysis, board: &Board) -> (Earlier, Vec<Trace>) {
    let (old, net) = (previous.net(), board.net());
    let places: Vec<_> = old.places().map(|p| net.find_place(old.place_name(p))).collect();
    let transitions: Vec<_> =
        old.transitions().map(|t| net.find_transition(old.transition_name(t))).collect();
    // Without the transitions that have gone.
    let renamed = |trace: &Trace| {
        substitute(trace, &|new, t, times| {
            transitions[t.index()].into_iter().for_each(|t| new.push(t, times))
        })
    };
    let mut traces = Vec::new();
    for witness in previous.findings() {
        let is_violation = witness.kind() == FindingKind::Violation;
        let asking = |place| board.triggered_at(place, is_violation, !is_violation);
        let questions = places[witness.place().index()].into_iter().flat_map(asking);
        traces.extend(questions.map(|id| (Some(id), renamed(witness.trace()))));
    }
    // Many claims may have one trace.
    let mut of_claims = Vec::from_iter(previous.0.judgements.traces());
    of_claims.dedup_by(|a, b| std::ptr::eq(*a, *b));
    let of_claims = of_claims.into_iter().map(renamed).collect();
    (Earlier { traces, facts: previous.facts().to_vec(), places }, of_claims)
}
