//! The Boolean side of a proof: a SAT solver chooses which inequalities are to hold.

use std::collections::BTreeMap;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use pnet_net::{PlaceId, TokenCounts, Tokens};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::answer::Invariant;
use crate::formula::{Formula, Linear};
use crate::work::{Meter, Stop};

/// Interrupts the solver now and then, to look at the meter.
struct Conflicts(u32);

impl Callbacks for Conflicts {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.0 += u32::from(matches!(kind, ClauseKind::Learnt));
    }

    fn stop(&self) -> bool {
        self.0 > 300
    }
}

enum Node {
    Literal(Lit),
    All(Vec<Node>),
    Any(Vec<Node>),
}

/// The initial marking, with no firings counted after its places.
struct Start<'a>(&'a [Tokens]);

impl TokenCounts for Start<'_> {
    fn tokens(&self, place: PlaceId) -> Tokens {
        self.0.get(place.index()).copied().unwrap_or(0)
    }
}

pub(super) struct Choices<'a> {
    solver: Solver<Conflicts>,
    start: Start<'a>,
    /// For each sum, the literal that says that it is at least each number.
    thresholds: FxHashMap<Vec<(PlaceId, i64)>, BTreeMap<i128, Lit>>,
    /// By variable: what its positive literal says, and whether that holds at the start.
    atoms: FxHashMap<u32, (Linear, bool)>,
    required: Vec<Node>,
}

impl<'a> Choices<'a> {
    pub(super) fn new(initial: &'a [Tokens]) -> Self {
        Self {
            solver: Solver::new(SolverOpts::default(), Conflicts(0)),
            start: Start(initial),
            thresholds: FxHashMap::default(),
            atoms: FxHashMap::default(),
            required: Vec::new(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        400 * self.solver.num_vars() as usize + 100 * self.solver.num_conflicts() as usize
    }

    /// Every choice from now on implies the formula.
    pub(super) fn require(&mut self, formula: &Formula) {
        let node = self.node(formula);
        self.imply(None, &node);
        self.required.push(node);
    }

    /// No choice from now on has all of these.
    pub(super) fn forbid(&mut self, literals: impl Iterator<Item = Lit>) {
        self.add(literals.map(|literal| !literal).collect());
    }

    /// Teaches the solver what an invariant says about which places are marked.
    pub(super) fn know(&mut self, invariant: &Invariant) {
        let marked = |this: &mut Self, place| this.literal(&Linear::single(place, 1, 1));
        if invariant.constant && invariant.bound > 0 {
            let some = invariant.weights.iter().map(|entry| marked(self, entry.0)).collect();
            self.add(some);
        }
        // Of the places that take more than half, at most one: each rules out those before it.
        let mut before = None::<Lit>;
        for &(place, _) in
            invariant.weights.iter().filter(|e| 2 * u128::from(e.1) > invariant.bound)
        {
            let (this, so_far) = (marked(self, place), self.fresh(lbool::UNDEF));
            self.add(vec![!this, so_far]);
            if let Some(before) = before.replace(so_far) {
                self.add(vec![!before, so_far]);
                self.add(vec![!before, !this]);
            }
        }
    }

    pub(super) fn atom(&self, literal: Lit) -> Linear {
        let atom = &self.atoms[&literal.var().idx()].0;
        if literal.sign() { atom.clone() } else { atom.negated() }
    }

    /// Inequalities that together imply all that is required. None if no choice is left.
    pub(super) async fn choose(&mut self, meter: &mut Meter) -> Result<Option<Vec<Lit>>, Stop> {
        loop {
            meter.pause().await;
            let before = self.solver.num_propagations();
            self.solver.cb_mut().0 = 0;
            let result = self.solver.solve_limited(&[]);
            let work = 16 * (self.solver.num_propagations() - before) as usize;
            if result == lbool::FALSE {
                return Ok(None);
            }
            meter.tick(work + 8 * self.solver.num_vars() as usize)?;
            if result == lbool::TRUE {
                let mut chosen = FxHashSet::default();
                self.required.iter().for_each(|node| self.pick(node, &mut chosen));
                let mut chosen: Vec<_> = chosen.into_iter().collect();
                chosen.sort_unstable();
                return Ok(Some(chosen));
            }
        }
    }

    /// How much a node that the solver's model meets would add to a choice.
    fn price(&self, node: &Node, chosen: &FxHashSet<Lit>) -> Option<usize> {
        match node {
            Node::Literal(literal) if self.solver.value_lit(*literal) != lbool::TRUE => None,
            Node::Literal(literal) if chosen.contains(literal) => Some(0),
            Node::Literal(literal) => {
                Some(if self.atoms[&literal.var().idx()].1 == literal.sign() { 1 } else { 4 })
            }
            Node::All(parts) => parts.iter().map(|part| self.price(part, chosen)).sum(),
            Node::Any(parts) => parts.iter().filter_map(|part| self.price(part, chosen)).min(),
        }
    }

    fn pick(&self, node: &Node, chosen: &mut FxHashSet<Lit>) {
        match node {
            Node::Literal(literal) => _ = chosen.insert(*literal),
            Node::All(parts) => parts.iter().for_each(|part| self.pick(part, chosen)),
            Node::Any(parts) => {
                let priced =
                    parts.iter().filter_map(|part| Some((self.price(part, chosen)?, part)));
                if let Some((_, cheapest)) = priced.min_by_key(|entry| entry.0) {
                    self.pick(cheapest, chosen);
                }
            }
        }
    }

    fn node(&mut self, formula: &Formula) -> Node {
        match formula {
            Formula::Atom(atom) => Node::Literal(self.literal(atom)),
            Formula::All(parts) => Node::All(parts.iter().map(|part| self.node(part)).collect()),
            Formula::Any(parts) => Node::Any(parts.iter().map(|part| self.node(part)).collect()),
        }
    }

    /// Adds clauses by which the premise, or truth itself, implies the node.
    fn imply(&mut self, premise: Option<Lit>, node: &Node) {
        let options = match node {
            Node::All(parts) => return parts.iter().for_each(|part| self.imply(premise, part)),
            Node::Any(parts) => &parts[..],
            Node::Literal(_) => std::slice::from_ref(node),
        };
        let mut clause: Vec<_> = premise.map(|premise| !premise).into_iter().collect();
        for option in options {
            clause.push(match option {
                Node::Literal(literal) => *literal,
                _ => {
                    let name = self.fresh(lbool::FALSE);
                    self.imply(Some(name), option);
                    name
                }
            });
        }
        self.add(clause);
    }

    fn literal(&mut self, atom: &Linear) -> Lit {
        if atom.terms().first().is_some_and(|term| term.1 < 0) {
            return !self.literal(&atom.negated());
        } else if let Some(&known) =
            self.thresholds.get(atom.terms()).and_then(|all| all.get(&atom.least()))
        {
            return known;
        }
        // Staying near the initial marking keeps the counts of firings small.
        let holds = atom.surplus(&self.start) >= 0;
        let literal = self.fresh(lbool::from(holds));
        self.atoms.insert(literal.var().idx(), (atom.clone(), holds));
        let others = self.thresholds.entry(atom.terms().to_vec()).or_default();
        let weaker = others.range(..atom.least()).next_back().map(|entry| vec![!literal, *entry.1]);
        let stronger = others.range(atom.least()..).next().map(|entry| vec![!*entry.1, literal]);
        others.insert(atom.least(), literal);
        weaker.into_iter().chain(stronger).for_each(|clause| self.add(clause));
        literal
    }

    fn fresh(&mut self, preferred: lbool) -> Lit {
        Lit::new(self.solver.new_var(preferred, true), true)
    }

    fn add(&mut self, mut clause: Vec<Lit>) {
        self.solver.add_clause_reuse(&mut clause);
    }
}
