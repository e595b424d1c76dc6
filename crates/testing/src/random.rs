//! Seeded random nets.

use std::sync::Arc;

use fastrand::Rng;
use pnet_net::{Net, NetBuilder};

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
