//! The ways to choose one run of each component, so that together they end or reach the depth.

use num_bigint::BigUint;
use pnet_analysis::Limit;

use crate::budget::Budget;
use crate::graph::{RunGraph, RunId};

pub(super) struct Product<'a> {
    graphs: &'a [RunGraph<'a>],
    depth: usize,
    /// For the components from each on, and each total length: in how many ways they all end, and
    /// in how many they have that length at all.
    ways: Vec<Vec<[BigUint; 2]>>,
}

const ENDING: usize = 0;
const ANY: usize = 1;

impl<'a> Product<'a> {
    pub(super) fn new(
        graphs: &'a [RunGraph<'a>],
        depth: usize,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let (mut ways, mut bytes) = (vec![vec![[1_u8, 1].map(BigUint::from)]], 0);
        for graph in graphs.iter().rev() {
            let rest = &ways[ways.len() - 1];
            let mut sums =
                vec![[BigUint::ZERO; 2]; (rest.len() - 1 + graph.depth()).min(depth) + 1];
            for length in 0..=graph.depth().min(depth) {
                let own = [
                    graph.level(length).filter(|&run| graph.is_maximal(run)).count(),
                    graph.level(length).len(),
                ];
                for (sum, rest) in sums[length..].iter_mut().zip(rest) {
                    [ENDING, ANY].into_iter().for_each(|kind| sum[kind] += &rest[kind] * own[kind]);
                    budget.tick(16 + sum[ANY].bits() as usize / 64)?;
                }
            }
            bytes += sums.iter().map(|sum| 96 + sum[ANY].bits() as usize / 4).sum::<usize>();
            budget.allow(bytes)?;
            ways.push(sums);
        }
        ways.reverse();
        Ok(Self { graphs, depth, ways })
    }

    /// At depth 0, which takes no work.
    pub(super) fn at_start(graphs: &'a [RunGraph<'a>]) -> Self {
        let ends = u8::from(graphs.iter().all(|graph| graph.is_maximal(0)));
        Self { graphs, depth: 0, ways: vec![vec![[ends, 1].map(BigUint::from)]; graphs.len() + 1] }
    }

    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    /// The runs that end, and those that are cut.
    pub(super) fn counts(&self) -> (BigUint, BigUint) {
        let cut =
            self.ways[0].get(self.depth).map_or(BigUint::ZERO, |ways| &ways[ANY] - &ways[ENDING]);
        (self.ways[0].iter().map(|ways| &ways[ENDING]).sum(), cut)
    }

    /// Those that end, shortest first, and then those that are cut.
    pub(super) fn choices(&self) -> impl Iterator<Item = Vec<RunId>> {
        let ending = (0..self.ways[0].len()).flat_map(|length| self.of_length(length, ENDING));
        let is_cut = |choice: &Vec<RunId>| {
            self.graphs.iter().zip(choice).any(|(g, &run)| !g.is_maximal(run))
        };
        let any = (self.counts().1 > BigUint::ZERO).then(|| self.of_length(self.depth, ANY));
        ending.chain(any.into_iter().flatten().filter(is_cut))
    }

    fn is_possible(&self, from: usize, length: usize, kind: usize) -> bool {
        self.ways[from].get(length).is_some_and(|ways| ways[kind] > BigUint::ZERO)
    }

    /// A component's runs that leave the later components a length that they can make up.
    fn options(
        &self,
        part: usize,
        left: usize,
        kind: usize,
    ) -> impl Iterator<Item = (RunId, usize)> {
        let graph = &self.graphs[part];
        let lengths = (0..=left.min(graph.depth()))
            .rev()
            .filter(move |length| self.is_possible(part + 1, left - length, kind));
        let runs = lengths
            .flat_map(move |length| graph.level(length).map(move |run| (run, left - length)));
        runs.filter(move |&(run, _)| kind == ANY || graph.is_maximal(run))
    }

    fn of_length(&self, length: usize, kind: usize) -> impl Iterator<Item = Vec<RunId>> {
        let (mut stack, mut choice) = (Vec::new(), Vec::new());
        let mut left = self.is_possible(0, length, kind).then_some(length);
        std::iter::from_fn(move || {
            loop {
                match left.take() {
                    Some(_) if choice.len() == self.graphs.len() => return Some(choice.clone()),
                    Some(left) => stack.push(self.options(choice.len(), left, kind)),
                    None => {}
                }
                match stack.last_mut()?.next() {
                    Some((run, rest)) => {
                        choice.truncate(stack.len() - 1);
                        choice.push(run);
                        left = Some(rest);
                    }
                    None => drop(stack.pop()),
                }
            }
        })
    }
}
