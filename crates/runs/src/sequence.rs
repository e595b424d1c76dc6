//! Firing sequences, and adjacency between them.

use std::collections::BTreeSet;

use pnet_analysis::Options;
use pnet_net::{Net, Replay, TransitionId};

use crate::Error;
use crate::budget::Budget;

/// Transitions in the order of their firing.
pub type Sequence = Vec<TransitionId>;

/// The sequences that differ from a firing sequence by the exchange of two neighbours that are
/// enabled as one step.
///
/// # Errors
/// When the sequence cannot fire.
pub fn adjacent(net: &Net, sequence: &[TransitionId]) -> Result<Vec<Sequence>, Error> {
    let (mut marking, mut found) = (Replay::new(net), Vec::new());
    for (at, &t) in sequence.iter().enumerate() {
        if sequence.get(at + 1).is_some_and(|&u| t != u && net.enables_pair(&marking, t, u)) {
            let mut other = sequence.to_vec();
            other.swap(at, at + 1);
            found.push(other);
        }
        marking.fire(t, 1)?;
    }
    Ok(found)
}

/// All the sequences of the run that a firing sequence belongs to, in order.
///
/// # Errors
/// When the sequence cannot fire, or the members are too many for `options`.
pub fn members(
    net: &Net,
    sequence: &[TransitionId],
    options: &Options,
) -> Result<Vec<Sequence>, Error> {
    let mut budget = Budget::new(options);
    let (mut found, mut pending) = (BTreeSet::from([sequence.to_vec()]), vec![sequence.to_vec()]);
    while let Some(member) = pending.pop() {
        for other in adjacent(net, &member)? {
            budget.tick(16 * other.len())?;
            pending.extend(found.insert(other.clone()).then_some(other));
        }
        budget.allow(found.len() * (96 + 2 * size_of_val(sequence)))?;
    }
    Ok(found.into_iter().collect())
}
