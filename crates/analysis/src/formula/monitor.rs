//! Keeps the truth of many formulas up to date, at a cost of what each change touches.

use pnet_net::{PlaceId, Tokens};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Formula, Linear};

/// A circuit in which the formulas share their equal parts.
#[derive(Default)]
pub(crate) struct Monitor {
    /// For each place, the sums that weigh it.
    weights: Vec<SmallVec<[(u32, i64); 1]>>,
    sums: Vec<Sum>,
    gates: Vec<Gate>,
    /// Each formula's number and gate, in the order of the gates.
    roots: Vec<(u32, usize)>,
    /// Root gates that have turned true, and may have turned back.
    risen: Vec<u32>,
}

struct Sum {
    value: i128,
    /// The least value of an atom, the gate that it feeds, and whether it does so when reached.
    thresholds: SmallVec<[(i128, u32, bool); 1]>,
}

#[derive(Default)]
struct Gate {
    /// How many more of its inputs must be true.
    lack: i32,
    is_root: bool,
    outputs: SmallVec<[u32; 4]>,
}

#[derive(Default)]
struct Known<'a> {
    sums: FxHashMap<SmallVec<[(PlaceId, i64); 1]>, u32>,
    atoms: FxHashMap<&'a Linear, u32>,
    shared: FxHashMap<usize, u32>,
    gates: FxHashMap<(bool, SmallVec<[u32; 4]>), u32>,
}

impl Monitor {
    /// Watches numbered formulas, from this marking on.
    pub(crate) fn new<'a>(
        formulas: impl Iterator<Item = (usize, &'a Formula)>,
        marking: &[Tokens],
    ) -> Self {
        let (mut this, mut known) = (Self::default(), Known::default());
        for (number, formula) in formulas {
            this.weights.resize(marking.len(), SmallVec::new());
            let gate = this.gate(formula, marking, &mut known);
            if !std::mem::replace(&mut this.gates[gate as usize].is_root, true) {
                this.risen.push(gate);
            }
            this.roots.push((gate, number));
        }
        this.roots.sort_unstable();
        this
    }

    fn gate<'a>(&mut self, formula: &'a Formula, marking: &[Tokens], known: &mut Known<'a>) -> u32 {
        let (Formula::All(parts) | Formula::Any(parts)) = formula else {
            let Formula::Atom(atom) = formula else { unreachable!() };
            return self.atom(atom, marking, known);
        };
        let identity = parts.identity();
        if let Some(&gate) = identity.and_then(|identity| known.shared.get(&identity)) {
            return gate;
        }
        let mut inputs: SmallVec<_> = parts.iter().map(|p| self.gate(p, marking, known)).collect();
        inputs.sort_unstable();
        inputs.dedup();
        let key = (matches!(formula, Formula::All(_)), inputs);
        let gate = *known.gates.entry(key).or_insert_with_key(|(is_all, inputs)| {
            let (gate, mut lack) =
                (self.gates.len() as u32, if *is_all { inputs.len() as i32 } else { 1 });
            for &input in inputs {
                self.gates[input as usize].outputs.push(gate);
                lack -= i32::from(self.gates[input as usize].lack <= 0);
            }
            self.gates.push(Gate { lack, ..Gate::default() });
            gate
        });
        known.shared.extend(identity.map(|identity| (identity, gate)));
        gate
    }

    fn atom<'a>(&mut self, atom: &'a Linear, marking: &[Tokens], known: &mut Known<'a>) -> u32 {
        *known.atoms.entry(atom).or_insert_with(|| {
            let is_upright = atom.terms().first().is_none_or(|term| term.1 > 0);
            let upright = if is_upright { atom.clone() } else { atom.negated() };
            let sum = *known.sums.entry(upright.terms().into()).or_insert_with(|| {
                let sum = self.sums.len() as u32;
                upright.terms().iter().for_each(|&(p, w)| self.weights[p.index()].push((sum, w)));
                let value = upright.surplus(marking) + upright.least();
                self.sums.push(Sum { value, thresholds: SmallVec::new() });
                sum
            });
            let (gate, sum) = (self.gates.len() as u32, &mut self.sums[sum as usize]);
            sum.thresholds.push((upright.least(), gate, is_upright));
            let lack = i32::from((sum.value >= upright.least()) != is_upright);
            self.gates.push(Gate { lack, ..Gate::default() });
            gate
        })
    }

    pub(crate) fn formula_count(&self) -> usize {
        self.roots.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.weights[..])
            + size_of_val(&self.sums[..])
            + 2 * size_of_val(&self.gates[..])
    }

    /// Follows a change of one place, and returns the work.
    #[inline]
    pub(crate) fn change(&mut self, place: PlaceId, before: Tokens, after: Tokens) -> usize {
        let Some(weights) = self.weights.get(place.index()) else { return 0 };
        let (change, mut work) = (i128::from(after) - i128::from(before), 0);
        for &(sum, weight) in weights {
            let sum = &mut self.sums[sum as usize];
            let old = sum.value;
            sum.value += change * i128::from(weight);
            for &(least, gate, is_upright) in &sum.thresholds {
                if (old >= least) != (sum.value >= least) {
                    let is_true = (sum.value >= least) == is_upright;
                    work += feed(&mut self.gates, &mut self.risen, gate, is_true);
                }
            }
            work += 1 + sum.thresholds.len();
        }
        work
    }

    /// Adds the numbers of the formulas that hold now, and were not given since they turned true.
    #[inline]
    pub(crate) fn take_met(&mut self, met: &mut Vec<usize>) {
        if self.risen.len() > 8 {
            self.risen.sort_unstable();
            self.risen.dedup();
        }
        while let Some(gate) = self.risen.pop() {
            if self.gates[gate as usize].lack <= 0 {
                let from = &self.roots[self.roots.partition_point(|root| root.0 < gate)..];
                met.extend(from.iter().take_while(|root| root.0 == gate).map(|root| root.1));
            }
        }
    }
}

/// Tells a gate that one of its inputs has changed.
fn feed(gates: &mut [Gate], risen: &mut Vec<u32>, at: u32, is_true: bool) -> usize {
    let gate = &mut gates[at as usize];
    gate.lack += if is_true { -1 } else { 1 };
    if gate.lack != i32::from(!is_true) {
        return 1;
    }
    if is_true && gate.is_root {
        risen.push(at);
    }
    let mut work = 2;
    for output in 0..gate.outputs.len() {
        work += feed(gates, risen, gates[at as usize].outputs[output], is_true);
    }
    work
}
