//! The paper's theorems, on seeded random nets with weights and several tokens.

use pnet_analysis::{Verdict, analyse};
use pnet_net::FindingKind;
use pnet_runs::{BdProcess, Process, Relation, RunCount, compare, run_count};
use pnet_testing::{oracle, outline};

use crate::brute_force::finite_nets;
use crate::{patient, runs};

#[test]
fn swaps_on_processes_agree_with_adjacency_on_sequences() {
    let (options, mut rng, mut seen) = (patient(), fastrand::Rng::with_seed(1), [0; 4]);
    for listing in finite_nets(5000) {
        let (net, all) = (&*listing.net, listing.markings.keys().collect::<Vec<_>>());
        for round in 0..8 {
            let rho = *rng.choice(&all).unwrap();
            // Half the time, a sequence with no other firings, which is where the question is hard.
            let count = |sequence: &[_], t| sequence.iter().filter(|&&other| other == t).count();
            let fits = |s: &&&Vec<_>| {
                round % 2 == 0
                    || (s.len() + 1 >= rho.len() && s.iter().all(|&t| count(s, t) <= count(rho, t)))
            };
            let sigma = **rng.choice(all.iter().filter(fits).collect::<Vec<_>>()).as_ref().unwrap();
            let [p, q] = [sigma, rho].map(|sequence| {
                let process =
                    rng.choice(Process::all_of(net, sequence, &options).unwrap()).unwrap();
                assert!(process.linearisations(&options).unwrap().contains(sequence));
                BdProcess::of(&process, &options).unwrap()
            });
            let by_swaps =
                (p.is_prefix_of(&q, &options).unwrap(), q.is_prefix_of(&p, &options).unwrap());
            let by_listing = (
                listing.is_prefix(sigma, listing.run_of(rho)),
                listing.is_prefix(rho, listing.run_of(sigma)),
            );
            assert_eq!(by_swaps, by_listing, "{sigma:?}, {rho:?} in {}", outline(net));
            assert_eq!(p.contains(&q.members()[0], &options).unwrap(), by_listing == (true, true));

            let (chain, from, to) = match (compare(net, sigma, rho, &options).unwrap(), by_listing)
            {
                (Relation::Same(chain), (true, true))
                | (Relation::Extension(chain), (false, true)) => (chain, sigma, rho),
                (Relation::Prefix(chain), (true, false)) => (chain, rho, sigma),
                (Relation::Unrelated, (false, false)) => {
                    seen[usize::from(round % 2 == 1)] += 1;
                    continue;
                }
                wrong => panic!("{wrong:?} for {sigma:?}, {rho:?} in {}", outline(net)),
            };
            let links: Vec<_> = chain.sequences().collect();
            assert!(links[0] == *from && links[links.len() - 1].starts_with(to));
            assert!(links.windows(2).all(|pair| listing.neighbours(&pair[0]).contains(&pair[1])));
            seen[2 + usize::from(from.len() == to.len())] += usize::from(links.len() > 1);
        }
    }
    println!(
        "unrelated, unrelated with the same firings, prefixes and equals after exchanges: {seen:?}"
    );
    assert!(seen.iter().all(|&cases| cases > 40), "{seen:?}");
}

#[test]
fn the_findings_say_what_the_runs_are() {
    let (mut nets, mut structural, mut structural_with_one_run, mut without_rivals) = (0, 0, 0, 0);
    for listing in finite_nets(8000) {
        let Some(truth) = oracle::truth(&listing.net) else { continue };
        let (found, about) = (runs(&listing.net).listed, outline(&listing.net));
        let analysis = analyse(&listing.net, &patient());
        let mut expected = RunCount::Unknown;
        nets += 1;
        if truth.concurrent.is_empty() {
            structural += 1;
            assert!(found.iter().all(|run| run.conflict_free == Some(true)), "theorem 2: {about}");
            if found.len() == 1 {
                structural_with_one_run += 1;
                assert_eq!(
                    analysis.verdict(FindingKind::Conflict),
                    Verdict::Yes,
                    "theorem 3: {about}"
                );
            } else {
                expected = RunCount::Several;
            }
        }
        if truth.rivals.is_empty() {
            without_rivals += 1;
            assert_eq!(found.len(), 1, "theorem 4: {about}");
            expected = RunCount::One;
        }
        assert_eq!(run_count(&analysis, &patient()), expected, "{about}");
    }
    let premises = [structural, structural_with_one_run, without_rivals];
    println!("of {nets} nets, the premises of theorems 2, 3 and 4 held in {premises:?}");
    assert!(premises.iter().all(|&held| 20 * held > nets), "{premises:?} of {nets}");
}
