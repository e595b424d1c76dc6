//! Builds very long traces from few parts. A recipe is a trace that puts tokens on one place: it is
//! made from the recipes for its inputs, repeated as often as it takes, and used again later.

use std::cmp::Reverse;
use std::sync::Arc;

use pnet_net::{PlaceId, Summary, Tokens, Trace};
use rustc_hash::{FxHashMap, FxHashSet};

use super::relaxed::DeleteRelaxation;
use crate::board::Board;
use crate::facts::Refuter;
use crate::net::{FlatNet, Need};
use crate::work::{Meter, Stop, within};

const CASES: usize = 4;
const ALLOWANCE: u64 = 300_000;
const DEEPEST: usize = 200;
/// A trace of no more firings is written out.
const SHORT: u64 = 4096;

pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    if board.questions_with_cases().next().is_none() {
        return Ok(());
    }
    let (flat, mut refuter) = (board.flat(), Refuter::new(board.facts()));
    let mut relaxed = DeleteRelaxation::new(flat);
    relaxed.explore(flat.initial(), meter)?;
    for id in board.questions_with_cases() {
        let mut at = board.first_open_case(id);
        for _ in 0..CASES {
            refuter.catch_up();
            let Some(demand) = board.next_case(id, &mut at, &mut refuter, meter).await? else {
                break;
            };
            meter.tick(flat.net.place_count())?;
            meter.pause().await;
            let mut kitchen = Kitchen {
                flat,
                relaxed: &relaxed,
                marking: flat.initial().to_vec(),
                recipes: FxHashMap::default(),
                in_progress: FxHashSet::default(),
            };
            let mut trace = Trace::new();
            if within!(meter, ALLOWANCE, kitchen.cover(&demand, &mut trace, meter))? == Some(true) {
                let trace = if trace.len() <= SHORT { trace.unfold().collect() } else { trace };
                board.post_shortened(id, &trace, meter)?;
            }
        }
    }
    Ok(())
}

struct Kitchen<'a> {
    flat: &'a FlatNet,
    relaxed: &'a DeleteRelaxation<'a>,
    marking: Vec<Tokens>,
    recipes: FxHashMap<PlaceId, (Arc<Trace>, Summary)>,
    in_progress: FxHashSet<PlaceId>,
}

impl Kitchen<'_> {
    /// Fires until the marking covers the needs, and says whether that worked.
    fn cover(
        &mut self,
        needs: &[Need],
        trace: &mut Trace,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        const PASSES: usize = 3;
        let mut needs = needs.to_vec();
        // What is hard to make tends to use up what is easy.
        needs.sort_by_key(|need| {
            Reverse(self.relaxed.supplier(need.0).map(|t| self.relaxed.cost(t)))
        });
        for _ in 0..PASSES {
            for &need in &needs {
                if !self.fill(need, trace, meter)? {
                    return Ok(false);
                }
            }
            if needs.iter().all(|need| self.lack(*need) == 0) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn lack(&self, (place, tokens): Need) -> Tokens {
        tokens.saturating_sub(self.marking[place.index()])
    }

    fn fill(&mut self, need: Need, trace: &mut Trace, meter: &mut Meter) -> Result<bool, Stop> {
        let mut may_work_in_bulk = true;
        while self.lack(need) > 0 {
            meter.tick(32)?;
            if self.repeat_recipe(need, trace, meter)? {
                continue;
            } else if self.in_progress.len() == DEEPEST || !self.in_progress.insert(need.0) {
                return Ok(false);
            }
            let lack = self.lack(need);
            let is_made = (std::mem::take(&mut may_work_in_bulk)
                && lack > 1
                && self.make(need.0, lack, trace, meter)?)
                || self.make(need.0, 1, trace, meter)?;
            self.in_progress.remove(&need.0);
            if !is_made {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn repeat_recipe(
        &mut self,
        need: Need,
        trace: &mut Trace,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let Some((recipe, summary)) = self.recipes.get(&need.0) else { return Ok(false) };
        meter.tick(8 * summary.entries().len())?;
        let each = Tokens::try_from(summary.effect(need.0)).unwrap_or(Tokens::MAX);
        let rounds = self.lack(need).div_ceil(each).min(summary.rounds(&self.marking[..]));
        for (place, tokens) in summary.after(&self.marking[..], rounds).into_iter().flatten() {
            self.marking[place.index()] = tokens;
        }
        trace.push_repeat(recipe, rounds);
        Ok(rounds > 0)
    }

    /// Makes tokens with one stretch of the place's supplier. If that fails, nothing has fired.
    fn make(
        &mut self,
        place: PlaceId,
        tokens: Tokens,
        trace: &mut Trace,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let (flat, net) = (self.flat, &self.flat.net);
        let Some(supplier) = self.relaxed.supplier(place) else { return Ok(false) };
        let times = tokens.div_ceil(net.gives(supplier, place) - net.takes(supplier, place));
        let need = |&(input, taken): &Need| {
            let loss = taken.saturating_sub(net.gives(supplier, input));
            (input, loss.saturating_mul(times - 1).saturating_add(taken))
        };
        let needs: Vec<_> = net.pre(supplier).iter().map(need).collect();
        meter.tick(self.marking.len() / 8)?;
        let (before, mut recipe) = (self.marking.clone(), Trace::new());
        if !self.cover(&needs, &mut recipe, meter)?
            || flat.fire(&mut self.marking, supplier, times) < times
            || self.marking[place.index()] <= before[place.index()]
        {
            self.marking = before;
            return Ok(false);
        }
        recipe.push(supplier, times);
        meter.tick(16 * FlatNet::stored(&recipe).len())?;
        let recipe = Arc::new(recipe);
        trace.push_repeat(&recipe, 1);
        self.recipes.extend(Summary::of(net, &recipe).map(|summary| (place, (recipe, summary))));
        Ok(true)
    }
}
