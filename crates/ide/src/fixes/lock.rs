//! Ends a violation with a one-token place, as a self-loop on the concurrent consumers.

use std::collections::{BTreeMap, BTreeSet};

use pnet_analysis::Verdict;
use pnet_net::{FindingKind, PlaceId, TransitionId};
use pnet_source::Span;
use pnet_syntax::ast::{Factor, Term};
use pnet_syntax::spell_name;

use super::trial::{Bench, Trial};
use super::{Fix, run_in};
use crate::diagnostics::Group;
use crate::diagnostics::codes::VIOLATION;
use crate::navigating::occurrences::Family;
use crate::phrasing::wording::{count, in_all};
use crate::{Document, Edit};

/// Each concurrent consumer, with the place that it shares.
type Sharing = Vec<(PlaceId, TransitionId)>;

pub(super) fn fix(bench: &Bench, group: &Group) -> Option<Fix> {
    let (plan, trial) = best_plan(bench, &group.places(), |edits| bench.prove(group, edits))?;
    let (after, locks) = (&trial.document, trial.new_places());
    let takers = locks.iter().flat_map(|&lock| trial.analysis.net().consumers(lock));
    let takers = Vec::from_iter(takers.map(|arc| arc.0).collect::<BTreeSet<_>>());
    let line = format!(
        "Add the lock{} {}{} to {}, {}",
        if locks.len() > 1 { "s" } else { "" },
        after.say_declared(&locks, 1),
        in_all(locks.len()),
        after.say_declared(&takers, 3),
        outcome(&trial),
    );
    Some(trial.rank(Fix::of(group, &line, plan.edits)))
}

pub(super) fn fix_all(bench: &Bench, span: Span) -> Option<Fix> {
    let (analysis, kind) = (bench.analysis, FindingKind::Violation);
    let mut places: Vec<_> = analysis.net().places().collect();
    places.retain(|&place| analysis.answer(place, kind).reason().is_none());
    let attempt = |edits: &[Edit]| {
        bench.try_out(edits).filter(|trial| trial.analysis.verdict(kind) == Verdict::Yes)
    };
    let (plan, trial) =
        (analysis.verdict(kind) == Verdict::No).then(|| best_plan(bench, &places, attempt))??;
    let (locks, outcome) = (count(trial.new_places().len(), "lock"), outcome(&trial));
    let line = format!("Make the whole net a structural conflict net: add {locks}, {outcome}");
    Some(trial.rank(Fix::new(&line, plan.edits, VIOLATION, span)))
}

fn outcome(trial: &Trial) -> String {
    let effects = trial.side_effects(|place| trial.is_new(place));
    let contested = trial.added(FindingKind::Conflict).into_iter().filter(|&p| trial.is_new(p));
    let at = match (contested.count(), trial.new_places().len()) {
        (0, 1) => return format!("allowing one firing at a time{effects}"),
        (0, _) => return format!("allowing one firing at a time on each lock{effects}"),
        (_, 1) => "the lock".to_owned(),
        (some, all) if some == all => "the locks".to_owned(),
        (some, _) => format!("{some} of the locks"),
    };
    format!("turning their concurrency into a conflict at {at}{effects}")
}

/// Indexed places get a lock each, unless one transition would then need the same lock twice.
fn best_plan<'b>(
    bench: &'b Bench,
    places: &[PlaceId],
    attempt: impl Fn(&[Edit]) -> Option<Trial<'b>>,
) -> Option<(Plan, Trial<'b>)> {
    let sharing = bench.analysis.concurrent_consumers(places, &bench.options());
    let mut fallback: Option<(Plan, _)> = None;
    for indexed in [true, false] {
        let plan = Plan::new(bench.document, &sharing, indexed)?;
        if fallback.as_ref().is_none_or(|tried| tried.0.edits != plan.edits)
            && let Some(trial) = attempt(&plan.edits)
        {
            if !trial.kills() {
                return Some((plan, trial));
            }
            fallback.get_or_insert((plan, trial));
        }
    }
    fallback
}

#[derive(Default)]
struct Plan {
    taken: Vec<String>,
    /// What to add to both sides of each transition, by its declared name.
    terms: BTreeMap<Span, (TransitionId, Vec<String>)>,
    edits: Vec<Edit>,
}

impl Plan {
    fn new(document: &Document, sharing: &Sharing, indexed: bool) -> Option<Self> {
        let mut families: BTreeMap<_, Sharing> = BTreeMap::new();
        for &share in sharing {
            let module = document.module_around(document.span(share.0)).map(|item| item.span);
            families
                .entry((Family::of(document.local_name(share.0)), module))
                .or_default()
                .push(share);
        }
        let (mut plan, mut appended) = (Self::default(), Vec::new());
        for ((family, _), sharing) in &families {
            if !document.are_declared_together(
                sharing.iter().flat_map(|share| [share.0.into(), share.1.into()]),
            ) {
                appended.extend(plan.lock_from_outside(document, sharing)?);
                continue;
            }
            let base = document.fresh_name(&format!("{}_lock", family.base), &mut plan.taken);
            if indexed && family.indexed {
                plan.lock_each(document, &base, sharing)?;
            } else {
                plan.lock_all(document, &base, sharing)?;
            }
        }
        for (transition, terms) in plan.terms.values() {
            let (_, syntax) = document.transition_syntax(*transition)?;
            plan.edits.extend(
                [&syntax.inputs, &syntax.outputs]
                    .map(|side| document.extend_side(side, terms))
                    .concat(),
            );
        }
        // A term at the end of a line must come before a declaration that is added after that line.
        plan.edits.sort_by_key(|edit| edit.text.contains("place "));
        plan.edits.extend(appended);
        Some(plan)
    }

    /// A lock for each place, at the top level, which `extend` joins to transitions of any module.
    fn lock_from_outside(&mut self, document: &Document, sharing: &Sharing) -> Option<Vec<Edit>> {
        const MOST_LINES: usize = 24;
        let (mut edits, sorted) =
            (Vec::new(), Vec::from_iter(BTreeSet::from_iter(sharing.iter().copied())));
        for shares in (sorted.len() <= MOST_LINES).then_some(&sorted)?.chunk_by(|a, b| a.0 == b.0) {
            let name = document.fresh_name(
                &format!("{}_lock", run_in(document.name(shares[0].0))),
                &mut self.taken,
            );
            let name = spell_name(&name);
            edits.push(document.append(&format!("place {name} = 1"))?);
            for share in shares {
                edits.push(document.extension(share.1, &name, &name)?);
            }
        }
        Some(edits)
    }

    fn add_term(&mut self, document: &Document, transition: TransitionId, term: String) {
        let terms =
            &mut self.terms.entry(document.span(transition)).or_insert((transition, Vec::new())).1;
        if !terms.contains(&term) {
            terms.push(term);
        }
    }

    fn lock_all(&mut self, document: &Document, base: &str, sharing: &Sharing) -> Option<()> {
        let (name, outermost) =
            (spell_name(base), *document.local_items_around(document.span(sharing[0].0)).first()?);
        self.edits.push(document.insert_after(outermost, &format!("place {name} = 1")));
        sharing.iter().for_each(|share| self.add_term(document, share.1, name.to_string()));
        Some(())
    }

    fn lock_each(&mut self, document: &Document, base: &str, sharing: &Sharing) -> Option<()> {
        let mut mentions = BTreeSet::new();
        for &(place, transition) in sharing {
            for &(_, span) in
                document.map().transition(transition).inputs.iter().filter(|arc| arc.0 == place)
            {
                if mentions.insert(span) {
                    let terms = &document.transition_syntax(transition)?.1.inputs.terms;
                    let term = terms.iter().find(|term| term.span.contains(span))?;
                    self.add_term(document, transition, lock_term(document, base, term)?);
                }
            }
        }
        let inputs = document.map().transitions.iter().flat_map(|transition| &transition.inputs);
        let mentioned = inputs.filter(|arc| mentions.contains(&arc.1));
        let declarations: BTreeMap<_, _> =
            mentioned.map(|arc| (document.span(arc.0), arc.0)).collect();
        for place in declarations.into_values() {
            let (item, syntax) = document.place_syntax(place)?;
            let name = document.indexed_like(base, &syntax.name);
            self.edits.push(document.insert_after(item, &format!("place {name} = 1")));
        }
        Some(())
    }
}

/// The term with its sums, without its weights, and with the lock for its place.
fn lock_term(document: &Document, base: &str, term: &Term) -> Option<String> {
    let sums = term.factors.iter().filter_map(|factor| match factor {
        Factor::Sum(_, span) => Some(format!("{} ", document.slice(*span))),
        Factor::Weight(_) => None,
    });
    Some(sums.collect::<String>() + &document.indexed_like(base, term.place.as_ref()?))
}
