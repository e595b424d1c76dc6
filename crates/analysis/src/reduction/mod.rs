//! Structural reductions: a smaller net that gives the same answers, and the way back from its
//! traces to those of the net as written. Each rule says which answers it keeps.

mod cone;
mod draft;
mod merging;
mod parts;
mod pruning;

use std::sync::Arc;

use pnet_net::{NetBuilder, PlaceId, Segment, Trace, TransitionId};
use rustc_hash::FxHashMap;

pub(crate) use self::cone::Cone;
use self::draft::Draft;
pub(crate) use self::parts::independent_parts;
use crate::formula::Formula;
use crate::net::{FlatNet, Need};
use crate::work::{Meter, Stop};

/// Rewrites a freshly indexed draft, and says whether it changed anything.
#[derive(Clone, Copy)]
pub(crate) struct Rule(fn(&mut Draft) -> bool);

pub(crate) const RULES: [Rule; 6] = [
    Rule(pruning::irrelevant_moves),
    Rule(pruning::ample_places),
    Rule(pruning::parallel_places),
    Rule(merging::eager_consumers),
    Rule(merging::lazy_producers),
    Rule(pruning::dominated_moves),
];

/// A trace of no more firings is written out, so that it can be shortened.
const SHORT: u64 = 1 << 16;

pub(crate) struct Reduced {
    pub(crate) flat: Arc<FlatNet>,
    /// The formulas, about the reduced net.
    pub(crate) formulas: Vec<Formula>,
    pub(crate) keeps_deadlocks: bool,
    prefix: Trace,
    traces: Vec<Arc<Trace>>,
}

impl Reduced {
    /// A net in which each formula can be met just if it can in this one. With `keeps_deadlocks`,
    /// that is: met by a marking that enables nothing.
    pub(crate) async fn new(
        flat: &FlatNet,
        (formulas, keeps_deadlocks): (&[Formula], bool),
        is_dead: &[bool],
        rules: &[Rule],
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        const MOST_PASSES: usize = 40;
        meter.tick(16 * flat.size())?;
        let mut draft = Draft::new(flat, formulas, keeps_deadlocks, |t| is_dead[t.index()]);
        let (mut arcs, mut idle) = (draft.index(), 0);
        for pass in 0..MOST_PASSES * rules.len() {
            let Rule(rule) = rules[pass % rules.len()];
            meter.pause().await;
            meter.tick(8 * (arcs + draft.tokens.len()))?;
            if rule(&mut draft) {
                (arcs, idle) = (draft.index(), 0);
            } else if {
                idle += 1;
                idle
            } == rules.len()
            {
                break;
            }
        }
        let mut builder = NetBuilder::new();
        let place = |at: usize| {
            let has_arcs = !draft.consumers[at].is_empty() || !draft.producers[at].is_empty();
            (has_arcs || !draft.interest[at].is_none()).then(|| builder.place("", draft.tokens[at]))
        };
        let places: Vec<_> = (0..draft.tokens.len()).map(place).collect();
        draft
            .moves
            .iter()
            .flatten()
            .for_each(|each| add_transition(&mut builder, &each.pre, &each.post, &places));
        let rename = |formula: &Formula| formula.map(&mut |atom| atom.renamed(&places).into());
        Ok(Self {
            flat: Arc::new(FlatNet::new(Arc::new(builder.build()))),
            formulas: formulas.iter().map(rename).collect(),
            keeps_deadlocks,
            prefix: draft.prefix,
            traces: draft.moves.into_iter().flatten().map(|each| each.trace).collect(),
        })
    }

    /// The trace of the whole net that one of the reduced net stands for.
    pub(crate) fn lift(
        &self,
        whole: &FlatNet,
        trace: &Trace,
        meter: &mut Meter,
    ) -> Result<Trace, Stop> {
        let mut lifted = self.prefix.clone();
        lifted.append(&substitute(trace, &|lifted, t, times| {
            lifted.push_repeat(&self.traces[t.index()], times)
        }));
        if lifted.len() <= SHORT {
            lifted = lifted.unfold().collect();
        }
        if self.keeps_deadlocks
            && let Ok(replay) = pnet_net::Replay::of(&whole.net, &lifted)
        {
            let mut marking = replay.to_marking().as_slice().to_vec();
            for _ in 0..=whole.net.transition_count() {
                let mut has_fired = false;
                for transition in whole.net.transitions() {
                    let times = whole.fire(&mut marking, transition, u64::MAX);
                    lifted.push(transition, times);
                    has_fired |= times > 0;
                }
                meter.tick(whole.size())?;
                if !has_fired {
                    break;
                }
            }
        }
        Ok(lifted)
    }
}

/// Adds a transition with those of its arcs whose places have a new name.
fn add_transition(
    builder: &mut NetBuilder,
    pre: &[Need],
    post: &[Need],
    places: &[Option<PlaceId>],
) {
    let transition = builder.transition("");
    let renamed = |&(place, weight): &Need| Some((places[place.index()]?, weight));
    // A side names each place once, so no weights add up.
    pre.iter()
        .filter_map(renamed)
        .for_each(|(p, weight)| _ = builder.consume(p, transition, weight));
    post.iter()
        .filter_map(renamed)
        .for_each(|(p, weight)| _ = builder.produce(transition, p, weight));
}

/// A trace with each stretch replaced by what `push` appends. Shared parts stay shared.
pub(crate) fn substitute(trace: &Trace, push: &dyn Fn(&mut Trace, TransitionId, u64)) -> Trace {
    fn sharing(
        trace: &Trace,
        push: &dyn Fn(&mut Trace, TransitionId, u64),
        shared: &mut FxHashMap<*const Trace, Arc<Trace>>,
    ) -> Trace {
        let mut result = Trace::new();
        for segment in trace.segments() {
            match segment {
                Segment::Fire(transition, times) => push(&mut result, transition, times),
                Segment::Repeat(body, times) => {
                    let known = shared.get(&Arc::as_ptr(body)).cloned();
                    let new = known.unwrap_or_else(|| sharing(body, push, shared).into());
                    result.push_repeat(&new, times);
                    shared.insert(Arc::as_ptr(body), new);
                }
                _ => {}
            }
        }
        result
    }
    sharing(trace, push, &mut FxHashMap::default())
}
