//! The maximal runs of a net, put together from those of its components.

mod product;

use num_bigint::BigUint;
use pnet_analysis::{Limit, Options};
use pnet_net::{Net, PlaceId, Step};
use rustc_hash::FxHashMap;

use self::product::Product;
use crate::budget::Budget;
use crate::components::Component;
use crate::error::require_preplaces;
use crate::graph::{RunGraph, RunId};
use crate::{Error, Sequence, process};

/// How far to follow runs, and how many to list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scope {
    /// Runs are cut after this many firings. The default is 50.
    pub depth: usize,
    /// The most runs to list. The default is 100,000.
    pub most: usize,
}

impl Scope {
    /// Cuts runs at `depth`, and lists at most `most`.
    pub fn new(depth: usize, most: usize) -> Self {
        Self { depth, most }
    }
}

impl Default for Scope {
    fn default() -> Self {
        Self::new(50, 100_000)
    }
}

/// The maximal runs of up to `depth` firings, and the runs of exactly that many that go on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Runs {
    /// The maximal ones first.
    pub listed: Vec<Run>,
    /// How many are maximal, listed or not.
    pub maximal: BigUint,
    /// How many go on, listed or not. Several of them may be prefixes of one maximal run.
    pub cut: BigUint,
    /// Where runs were cut. It is less than was asked for if the budget did not allow more.
    pub depth: usize,
    /// What lowered the depth, shortened the list or left a field of a run unknown.
    pub limit: Option<Limit>,
}

impl Runs {
    /// Whether the list holds every maximal run of the net.
    pub fn is_complete(&self) -> bool {
        self.cut == BigUint::ZERO && self.maximal == self.listed.len().into()
    }
}

/// A class of firing sequences under adjacency.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// The first of its sequences, in the order of declaration.
    pub sequence: Sequence,
    /// Whether nothing can fire after it. If not, it was cut.
    pub is_maximal: bool,
    /// How many firing sequences it has.
    pub sequences: BigUint,
    /// How many GR-processes it has, up to isomorphism, if the budget and their size allowed the count.
    pub processes: Option<BigUint>,
    /// Whether it is conflict-free, if the budget allowed the test.
    pub conflict_free: Option<bool>,
    /// The conflict that it hides, if it is not conflict-free.
    pub conflict: Option<HiddenConflict>,
}

/// A conflict all of whose sides belong to one run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HiddenConflict {
    /// The firings that lead to it.
    pub after: Sequence,
    /// The place that it overdraws.
    pub place: PlaceId,
    /// The firings in conflict.
    pub step: Step,
}

/// Finds the maximal runs. Runs and their sequences are counted without being listed.
///
/// # Errors
/// When a transition has no preplace.
pub fn maximal_runs(net: &Net, scope: Scope, options: &Options) -> Result<Runs, Error> {
    require_preplaces(net)?;
    let mut budget = Budget::new(options);
    let components = Component::all(net);
    let mut graphs: Vec<_> = components.iter().map(|part| RunGraph::new(&part.net, None)).collect();
    let (depth, mut limit) = grow(&mut graphs, scope.depth, &budget);
    budget.keep(graphs.iter().map(RunGraph::bytes).sum());

    let mut depths = std::iter::successors(Some(depth), |&depth| (depth > 1).then_some(depth / 4));
    let attempt = |depth| {
        Product::new(&graphs, depth, &mut budget.part(4)).map_err(|cause| limit = Some(cause)).ok()
    };
    let product = depths.find_map(attempt).unwrap_or_else(|| Product::at_start(&graphs));
    let (mut listed, mut choices, mut listing) = (Vec::new(), Vec::new(), budget.part(3));
    for choice in product.choices().take(scope.most) {
        let run = assemble(&components, &graphs, &choice);
        let bytes = (listed.len() + 1) * (256 + 8 * (choice.len() + run.sequence.len()));
        let go_on =
            listing.tick(64 * (choice.len() + run.sequence.len())).and(listing.allow(bytes / 2));
        listed.push(run);
        choices.push(choice);
        if let Err(cause) = go_on {
            limit = limit.or(Some(cause));
            break;
        }
    }
    let mut details = Details { components: &components, graphs: &graphs, limit };
    details.add_conflicts(&mut listed, &choices, &mut budget.part(2));
    details.add_processes(&mut listed, &choices, &mut budget);
    let (maximal, cut) = product.counts();
    Ok(Runs { listed, maximal, cut, depth: product.depth(), limit: details.limit })
}

/// Grows all graphs in step, with half the budget, and gives the depth that they reached.
fn grow(graphs: &mut [RunGraph], wanted: usize, budget: &Budget) -> (usize, Option<Limit>) {
    let mut budget = budget.part(2).with_half_the_memory();
    let mut bytes: usize = graphs.iter().map(RunGraph::bytes).sum();
    let mut growing: Vec<_> = graphs.iter_mut().collect();
    for depth in 0..wanted {
        growing.retain(|graph| !graph.is_whole());
        if growing.is_empty() {
            break;
        }
        for graph in &mut growing {
            let (before, mut own) = (graph.bytes(), budget.clone());
            own.keep(bytes - before);
            if let Err(limit) = graph.grow(&mut own).and_then(|()| budget.tick(1024)) {
                return (depth, Some(limit));
            }
            bytes += graph.bytes() - before;
        }
    }
    (wanted, None)
}

fn assemble(components: &[Component], graphs: &[RunGraph], choice: &[RunId]) -> Run {
    let (mut parts, mut length, mut sequences) = (Vec::new(), 0_usize, BigUint::from(1_u8));
    for ((component, graph), &run) in components.iter().zip(graphs).zip(choice) {
        let own = component.lift(&graph.representative(run));
        // The ways to interleave these firings with the earlier ones are a binomial coefficient.
        for count in 1..=own.len() {
            sequences = sequences * (length + count) / count;
        }
        length += own.len();
        sequences *= graph.sequences(run);
        parts.push(own);
    }
    let is_maximal = graphs.iter().zip(choice).all(|(graph, &run)| graph.is_maximal(run));
    let sequence = first_interleaving(&parts);
    Run { sequence, is_maximal, sequences, processes: None, conflict_free: None, conflict: None }
}

fn first_interleaving(parts: &[Sequence]) -> Sequence {
    let mut heads: std::collections::BTreeSet<_> =
        parts.iter().filter_map(|part| part.split_first()).collect();
    let next = || {
        let (&first, rest) = heads.pop_first()?;
        heads.extend(rest.split_first());
        Some(first)
    };
    std::iter::from_fn(next).collect()
}

/// What is worked out for each run of a component once, however many runs of the net have it.
struct Details<'a> {
    components: &'a [Component],
    graphs: &'a [RunGraph<'a>],
    limit: Option<Limit>,
}

impl Details<'_> {
    fn add_conflicts(&mut self, runs: &mut [Run], choices: &[Vec<RunId>], budget: &mut Budget) {
        let mut known = FxHashMap::default();
        for (run, choice) in runs.iter_mut().zip(choices) {
            let mut conflict = |(part, &own): (usize, &RunId)| {
                known
                    .entry((part, own))
                    .or_insert_with(|| self.conflict(part, own, budget))
                    .clone()
                    .transpose()
            };
            match choice.iter().enumerate().find_map(&mut conflict).transpose() {
                Ok(conflict) => {
                    (run.conflict_free, run.conflict) = (Some(conflict.is_none()), conflict)
                }
                Err(cause) => return self.limit = self.limit.or(Some(cause)),
            }
        }
    }

    fn conflict(
        &self,
        part: usize,
        run: RunId,
        budget: &mut Budget,
    ) -> Result<Option<HiddenConflict>, Limit> {
        let (component, graph) = (&self.components[part], &self.graphs[part]);
        Ok(graph.conflict_within(run, budget)?.map(|(prefix, place, step)| HiddenConflict {
            after: component.lift(&graph.representative(prefix)),
            place: component.places[place.index()],
            step: step
                .members()
                .iter()
                .map(|&(t, times)| (component.transitions[t.index()], times))
                .collect(),
        }))
    }

    fn add_processes(&mut self, runs: &mut [Run], choices: &[Vec<RunId>], budget: &mut Budget) {
        let mut known = FxHashMap::default();
        let last = runs.len().saturating_sub(1);
        for (at, (run, choice)) in runs.iter_mut().zip(choices).enumerate() {
            let count = |(part, &own): (usize, &RunId)| {
                let count = || {
                    // A hard run leaves time to those after it.
                    let mut budget = budget.part(if at == last { 1 } else { 2 });
                    let sequence = self.graphs[part].representative(own);
                    budget.look()?;
                    process::count(&self.components[part].net, &sequence, &mut budget)
                };
                known.entry((part, own)).or_insert_with(count).clone()
            };
            match choice.iter().enumerate().map(count).product::<Result<BigUint, _>>() {
                Ok(count) => run.processes = Some(count),
                Err(Error::Stopped(cause)) => self.limit = self.limit.or(Some(cause)),
                Err(_) => {}
            }
        }
    }
}
