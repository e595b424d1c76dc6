//! Ends a conflict between two rivals by making them take turns.

use pnet_syntax::spell_name;

use super::trial::{Bench, Trial};
use super::{Fix, run_in};
use crate::diagnostics::Group;

pub(super) fn fix(bench: &Bench, group: &Group) -> Option<Fix> {
    let (document, witness) = (bench.document, bench.document.one_for_each_instance(group)?);
    let &[(t, _), (u, _)] = witness.step().members() else { return None };
    let nodes = [witness.place().into(), t.into(), u.into()];
    let is_local = document.are_declared_together(nodes)
        && nodes.iter().all(|&node| document.owner(node) == document.owner(t));
    if is_local && !(document.is_alone(t) && document.is_alone(u))
        || !is_local && group.witnesses.len() > 1
    {
        return None;
    }
    let outermost = *document.local_items_around(document.span(witness.place())).first()?;
    let attempt = |order: [_; 2]| -> Option<([bool; 2], Fix)> {
        let mut taken = Vec::new();
        let turns = order.map(|rival| {
            let stem = if is_local { document.stem(rival) } else { run_in(document.name(rival)) };
            spell_name(&document.fresh_name(&format!("{stem}_turn"), &mut taken)).into_owned()
        });
        let (declaration, mut edits) =
            (format!("place {} = 1, {}", turns[0], turns[1]), Vec::new());
        if is_local {
            for (at, &rival) in order.iter().enumerate() {
                let (_, syntax) = document.transition_syntax(rival)?;
                edits.extend(document.extend_side(&syntax.inputs, &turns[at..=at]));
                edits.extend(document.extend_side(&syntax.outputs, &turns[1 - at..=1 - at]));
            }
            edits.push(document.insert_after(outermost, &declaration));
        } else {
            edits.push(document.append(&declaration)?);
            for (at, &rival) in order.iter().enumerate() {
                edits.push(document.extension(rival, &turns[at], &turns[1 - at])?);
            }
        }
        let trial: Trial = bench.prove(group, &edits)?;
        let ([first, second], effects) =
            (order.map(|rival| document.say(rival)), trial.side_effects(|_| false));
        let line = format!("Make {first} and {second} alternate, starting with {first}{effects}");
        let fix = trial.rank(Fix::of(group, &line, edits));
        Some(([fix.is_risky, trial.kills()], fix))
    };
    match attempt([t, u]) {
        Some(([false, false], fix)) => Some(fix),
        first => first
            .into_iter()
            .chain(attempt([u, t]))
            .min_by_key(|tried| tried.0)
            .map(|tried| tried.1),
    }
}
