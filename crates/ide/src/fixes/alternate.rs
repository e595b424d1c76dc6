//! Ends a conflict between two rivals by making them take turns.

use pnet_syntax::spell_name;

use super::Fix;
use super::trial::{Bench, Trial};
use crate::diagnostics::Group;

pub(super) fn fix(bench: &Bench, group: &Group) -> Option<Fix> {
    let (document, &[witness]) = (bench.document, &group.witnesses[..]) else { return None };
    let &[(t, _), (u, _)] = witness.step().members() else { return None };
    if !document.is_alone(t) || !document.is_alone(u) {
        return None;
    }
    let outermost = *document.items_around(document.span(witness.place())).first()?;
    let attempt = |order: [_; 2]| -> Option<([bool; 2], Fix)> {
        let mut taken = Vec::new();
        let turns = order.map(|rival| {
            spell_name(&document.fresh_name(&format!("{}_turn", document.stem(rival)), &mut taken))
                .into_owned()
        });
        let mut edits = Vec::new();
        for (at, &rival) in order.iter().enumerate() {
            let (_, syntax) = document.transition_syntax(rival)?;
            edits.extend(document.extend_side(&syntax.inputs, &turns[at..=at]));
            edits.extend(document.extend_side(&syntax.outputs, &turns[1 - at..=1 - at]));
        }
        edits.push(
            document.insert_after(outermost, &format!("place {} = 1, {}", turns[0], turns[1])),
        );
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
