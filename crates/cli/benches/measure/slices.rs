//! How long the engine keeps its caller waiting, when it has no threads.

use std::ops::ControlFlow::Continue;
use std::path::Path;
use std::time::{Duration, Instant};

use pnet_analysis::{Effort, Options, Slices};
use pnet_formats::Format;
use pnet_net::Claim;

use crate::millis;
use crate::nets::nets_in;

pub(crate) fn run(folder: &Path, budget: Duration) {
    let (mut all, mut longest) = (Vec::new(), Vec::new());
    for file in nets_in(folder) {
        let text = std::fs::read_to_string(&file).unwrap();
        let Some(loaded) = Format::detect(&file, &text).read(&text) else { continue };
        let claims =
            vec![Claim::DeadlockFree, Claim::Bounded, Claim::Safe, Claim::QuasiLive, Claim::Live];
        let options = Options::default()
            .with_budget(budget)
            .with_claims(claims)
            .with_deadlocks(Effort::Little);
        let (first, mut work) = (all.len(), Continue(Slices::new(loaded.net, options, |_| {})));
        while let Continue(rest) = work {
            let start = Instant::now();
            work = rest.step();
            all.push(start.elapsed());
        }
        longest.extend(all[first..].iter().max().map(|&time| (time, file)));
    }
    all.sort_unstable();
    longest.sort_unstable();
    let at = |count: usize, percent: usize| (count - 1) * percent / 100;
    println!("{} slices of {} nets", all.len(), longest.len());
    for percent in [50, 99, 100] {
        let (slice, (of_net, file)) =
            (all[at(all.len(), percent)], &longest[at(longest.len(), percent)]);
        println!(
            "percentile {percent:3}: a slice {:6.1} ms; a net's longest {:6.1} ms, in {}",
            millis(slice),
            millis(*of_net),
            file.display()
        );
    }
}
