//! The markings of a set that meet a formula.

use rustc_hash::FxHashMap;

use super::Reachable;
use super::forest::{EMPTY, Edges, NodeId};
use crate::formula::{Formula, Linear};
use crate::work::{Meter, Recursion, Reservation, Stop};

/// Reads a marking level by level, and gives its verdict as early as it can.
trait Reader: Sync {
    fn step(&self, level: usize, state: i128, tokens: u32) -> Result<i128, bool>;
}

/// Bounds on single places, of which all must hold, or one.
struct Bounds {
    /// Sorted by level.
    atoms: Vec<(usize, i64, i128)>,
    is_all: bool,
}

impl Reader for Bounds {
    fn step(&self, level: usize, _: i128, tokens: u32) -> Result<i128, bool> {
        let rest = &self.atoms[self.atoms.partition_point(|atom| atom.0 < level)..];
        let mut here = rest.iter().take_while(|atom| atom.0 == level);
        if here.any(|&(_, sign, least)| {
            (i128::from(sign) * i128::from(tokens) >= least) != self.is_all
        }) {
            Err(!self.is_all)
        } else if rest.last().is_none_or(|last| last.0 == level) {
            Err(self.is_all)
        } else {
            Ok(0)
        }
    }
}

/// For each level: its weight, and the least and the most that the levels below can add. The state
/// is the sum so far, less the least.
struct Sum(Vec<(i64, i128, i128)>);

impl Reader for Sum {
    fn step(&self, level: usize, state: i128, tokens: u32) -> Result<i128, bool> {
        let (weight, least, most) = self.0[level];
        match state + i128::from(weight) * i128::from(tokens) {
            sum if sum + least >= 0 => Err(true),
            sum if sum + most < 0 => Err(false),
            sum => Ok(sum),
        }
    }
}

struct Memo<'a>(FxHashMap<(NodeId, i128), NodeId>, Reservation<'a>);

impl Reachable<'_> {
    /// With `one_is_enough`, the result may lack some of them, but not all.
    pub(crate) fn filter<'s>(
        &'s mut self,
        set: NodeId,
        formula: &'s Formula,
        one_is_enough: bool,
        meter: &'s mut Meter,
    ) -> Recursion<'s, NodeId> {
        Recursion::deeper(self.filter_parts(set, formula, one_is_enough, meter))
    }

    async fn filter_parts(
        &mut self,
        set: NodeId,
        formula: &Formula,
        one_is_enough: bool,
        meter: &mut Meter,
    ) -> Result<NodeId, Stop> {
        let is_all = !matches!(formula, Formula::Any(_));
        let parts = match formula {
            Formula::Atom(atom) if atom.terms().len() > 1 => {
                return self.read(set, &self.sum(atom), -atom.least(), meter).await;
            }
            Formula::Atom(_) => std::slice::from_ref(formula),
            Formula::All(parts) | Formula::Any(parts) => parts,
        };
        let (mut atoms, mut others) = (Vec::new(), Vec::new());
        for part in parts {
            match part {
                Formula::Atom(atom) if atom.terms().len() == 1 => {
                    let (place, sign) = atom.terms()[0];
                    atoms.push((self.level_of[place.index()], sign, atom.least()));
                }
                _ => others.push(part),
            }
        }
        atoms.sort_unstable();
        let mut result = match (atoms.is_empty(), is_all) {
            (true, true) => set,
            (true, false) => EMPTY,
            _ => self.read(set, &Bounds { atoms, is_all }, 0, meter).await?,
        };
        // From the bottom up, the nodes above stay few.
        others.sort_by_cached_key(|part| std::cmp::Reverse(self.top_level(part)));
        for (at, part) in others.iter().enumerate() {
            if result == if is_all { EMPTY } else { set }
                || (!is_all && one_is_enough && result != EMPTY)
            {
                break;
            } else if is_all {
                result = self
                    .filter(result, part, one_is_enough && at + 1 == others.len(), meter)
                    .await?;
            } else {
                let more = self.filter(set, part, one_is_enough, meter).await?;
                result = self.saturation.forest.union(result, more, meter)?;
            }
        }
        Ok(result)
    }

    fn top_level(&self, formula: &Formula) -> usize {
        let mut top = usize::MAX;
        formula.for_each_atom(&mut |atom| {
            atom.terms().iter().for_each(|term| top = top.min(self.level_of[term.0.index()]));
        });
        top
    }

    fn sum(&self, atom: &Linear) -> Sum {
        let mut levels = vec![(0, 0, 0); self.level_of.len()];
        atom.terms()
            .iter()
            .for_each(|&(place, weight)| levels[self.level_of[place.index()]].0 = weight);
        let (mut least, mut most) = (0, 0);
        for (entry, place) in levels.iter_mut().zip(&self.saturation.order).rev() {
            (entry.1, entry.2) = (least, most);
            let extreme = i128::from(entry.0) * i128::from(self.most[place.index()]);
            (least, most) = (least + extreme.min(0), most + extreme.max(0));
        }
        Sum(levels)
    }

    async fn read(
        &mut self,
        set: NodeId,
        reader: &impl Reader,
        start: i128,
        meter: &mut Meter,
    ) -> Result<NodeId, Stop> {
        let mut memo = Memo(FxHashMap::default(), self.saturation.budget.reserve());
        self.read_from(0, (set, start), reader, &mut memo, meter).await
    }

    fn read_from<'s>(
        &'s mut self,
        level: usize,
        (node, state): (NodeId, i128),
        reader: &'s impl Reader,
        memo: &'s mut Memo,
        meter: &'s mut Meter,
    ) -> Recursion<'s, NodeId> {
        if let Some(&known) = memo.0.get(&(node, state)) {
            return Recursion::known(known);
        }
        Recursion::deeper(async move {
            meter.pause().await;
            let mut edges = Edges::new();
            for at in 0..self.saturation.forest.edges(node).len() {
                let (tokens, child) = self.saturation.forest.edges(node)[at];
                let child = match reader.step(level, state, tokens) {
                    Ok(state) => {
                        self.read_from(level + 1, (child, state), reader, memo, meter).await?
                    }
                    Err(true) => child,
                    Err(false) => EMPTY,
                };
                edges.extend((child != EMPTY).then_some((tokens, child)));
            }
            let forest = &mut self.saturation.forest;
            meter.tick(16 + 4 * forest.edges(node).len())?;
            let result =
                if forest.edges(node) == &edges[..] { node } else { forest.node(&edges, meter)? };
            memo.0.insert((node, state), result);
            memo.1.hold(100 * memo.0.len())?;
            Ok(result)
        })
    }
}
