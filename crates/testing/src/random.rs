//! Seeded random nets and claims.

use std::sync::Arc;

use fastrand::Rng;
use pnet_net::{Claim, Comparison, Condition, Net, NetBuilder, TransitionId};

/// A small net with weights, self-loops and several tokens on a place. Every transition has a
/// preplace, and few make more tokens than they take, so most such nets are bounded.
pub fn net(seed: u64) -> Arc<Net> {
    let (mut rng, mut builder) = (Rng::with_seed(seed), NetBuilder::new());
    let (count, is_sparse) = (rng.usize(3..=8), rng.bool());
    let mut tokens = |at| match at {
        0 => rng.u64(1..=3),
        _ if rng.u8(0..10) < if is_sparse { 8 } else { 5 } => 0,
        _ => 1 + u64::from(rng.u8(0..4) == 0),
    };
    let places: Vec<_> = (0..count).map(|at| builder.place(format!("p{at}"), tokens(at))).collect();
    for at in 0..rng.usize(2..=7) {
        let transition = builder.transition(format!("t{at}"));
        let taken = rng.usize(1..=3).min(rng.usize(1..=3));
        let given = if rng.u8(0..6) == 0 { rng.usize(0..=taken + 1) } else { taken };
        // The first input tends to be a place that an earlier transition fills.
        builder
            .consume(
                places[rng.usize(at.min(count - 1).saturating_sub(1)..=at.min(count - 1))],
                transition,
                1,
            )
            .unwrap();
        (1..taken)
            .for_each(|_| builder.consume(places[rng.usize(..count)], transition, 1).unwrap());
        for output in 0..given {
            let place =
                if output == 0 && rng.bool() { (at + 1) % count } else { rng.usize(..count) };
            builder.produce(transition, places[place], 1).unwrap();
        }
    }
    Arc::new(builder.build())
}

/// Two or three cycles of places, each with a token, that share some transitions. A few further
/// transitions make choices, read a place or move a token to another cycle. Many such nets are live.
pub fn cyclic(seed: u64) -> Arc<Net> {
    let (mut rng, mut draft) = (Rng::with_seed(seed), Draft::default());
    let mut cycles = Vec::new();
    for _ in 0..rng.usize(2..=3) {
        let (first, length, earlier) =
            (draft.tokens.len(), rng.usize(2..=4), draft.transitions.len());
        draft
            .tokens
            .extend((0..length).map(|at| u64::from(at == 0) + u64::from(rng.u8(..12) == 0)));
        for at in 0..length {
            let (from, to) = (first + at, first + (at + 1) % length);
            match rng.usize(..4 * earlier + 1) {
                shared if shared < earlier => draft.extend(shared, &[from], &[to]),
                _ => draft.add(&[from], &[to]),
            }
        }
        cycles.push(first..first + length);
    }
    for _ in 0..rng.usize(0..=2) {
        let cycle = cycles[rng.usize(..cycles.len())].clone();
        let (from, to) = (rng.usize(cycle.clone()), rng.usize(cycle));
        let (anywhere, any) =
            (rng.usize(..draft.tokens.len()), rng.usize(..draft.transitions.len()));
        match rng.u8(..5) {
            0 | 1 => draft.add(&[from], &[to]),
            2 => draft.add(&[from, anywhere], &[to, anywhere]),
            3 => draft.extend(any, &[from], &[from]),
            _ => draft.add(&[from], &[anywhere]),
        }
    }
    draft.build()
}

/// A workflow of sequences, choices, parallel branches and loops. Half of them get a stray arc.
pub fn workflow(seed: u64) -> Arc<Net> {
    let (mut rng, mut draft) = (Rng::with_seed(seed), Draft::default());
    draft.tokens = vec![u64::from(rng.u8(..4) > 0), 0];
    draft.block(&mut rng, (0, 1), 3);
    let (places, any) = (draft.tokens.len(), rng.usize(..draft.transitions.len()));
    match rng.u8(..7) {
        0 | 1 => draft.extend(any, &[rng.usize(..places)], &[]),
        2 => draft.extend(any, &[], &[rng.usize(1..places)]),
        3 => draft.add(&[rng.usize(..places), rng.usize(..places)], &[rng.usize(1..places)]),
        _ => {}
    }
    draft.build()
}

/// One of each kind in turn.
pub fn any(seed: u64) -> Arc<Net> {
    [net, cyclic, workflow][seed as usize % 3](seed / 3)
}

/// A condition of every form, nested a little.
pub fn condition(net: &Net, rng: &mut Rng, depth: usize) -> Condition {
    use Comparison::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
    let parts =
        |rng: &mut Rng| (0..rng.usize(2..=3)).map(|_| condition(net, rng, depth - 1)).collect();
    match rng.u8(if depth == 0 { 5 } else { 0 }..15) {
        0 | 1 => Condition::All(parts(rng)),
        2 | 3 => Condition::Any(parts(rng)),
        4 => Condition::Not(condition(net, rng, depth - 1).into()),
        5 | 6 => Condition::Enabled(TransitionId::new(rng.usize(..net.transition_count()))),
        7 if rng.bool() => Condition::Dead,
        _ => {
            let mut places: Vec<_> = net.places().collect();
            rng.shuffle(&mut places);
            places.truncate(rng.usize(1..=3).min(rng.usize(1..=3)));
            places.sort();
            let terms = places.into_iter().map(|p| (p, [1, 1, 1, 2, -1][rng.usize(..5)])).collect();
            let comparison =
                [AtLeast, AtLeast, AtMost, Equal, Greater, Less, Unequal][rng.usize(..7)];
            Condition::Compare(terms, comparison, rng.i128(0..=2))
        }
    }
}

/// Each kind of claim but those about findings.
pub fn claims(net: &Net, rng: &mut Rng) -> Vec<Claim> {
    let kinds = [Claim::Always, Claim::Never, Claim::Reachable, Claim::AlwaysReachable];
    let plain = Claim::PLAIN.iter().filter(|claim| !matches!(claim, Claim::FreeOf(_)));
    kinds.map(|kind| kind(condition(net, rng, 2))).into_iter().chain(plain.cloned()).collect()
}

#[derive(Default)]
struct Draft {
    tokens: Vec<u64>,
    transitions: Vec<[Vec<usize>; 2]>,
}

impl Draft {
    fn add(&mut self, pre: &[usize], post: &[usize]) {
        self.transitions.push([pre.to_vec(), post.to_vec()]);
    }

    fn extend(&mut self, transition: usize, pre: &[usize], post: &[usize]) {
        self.transitions[transition][0].extend(pre);
        self.transitions[transition][1].extend(post);
    }

    fn block(&mut self, rng: &mut Rng, (from, to): (usize, usize), depth: usize) {
        let [a, b, c, d] = [0, 1, 2, 3].map(|at| self.tokens.len() + at);
        let (places, inner): (usize, &[_]) = match if depth == 0 { 0 } else { rng.u8(..6) } {
            0 | 1 => return self.add(&[from], &[to]),
            2 => (1, &[(from, a), (a, to)]),
            3 => (0, &[(from, to), (from, to)]),
            4 => {
                self.add(&[from], &[a, c]);
                self.add(&[b, d], &[to]);
                (4, &[(a, b), (c, d)])
            }
            _ => {
                [(from, a), (b, a), (b, to)].iter().for_each(|&(p, q)| self.add(&[p], &[q]));
                (2, &[(a, b)])
            }
        };
        self.tokens.resize(a + places, 0);
        inner.iter().for_each(|&ends| self.block(rng, ends, depth - 1));
    }

    fn build(self) -> Arc<Net> {
        let mut builder = NetBuilder::new();
        let place = |(at, &tokens)| builder.place(format!("p{at}"), tokens);
        let places: Vec<_> = self.tokens.iter().enumerate().map(place).collect();
        for (at, [pre, post]) in self.transitions.iter().enumerate() {
            let transition = builder.transition(format!("t{at}"));
            pre.iter().for_each(|&p| builder.consume(places[p], transition, 1).unwrap());
            post.iter().for_each(|&p| builder.produce(transition, places[p], 1).unwrap());
        }
        Arc::new(builder.build())
    }
}
