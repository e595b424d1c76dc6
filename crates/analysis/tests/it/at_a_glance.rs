//! Small nets that a person decides at a glance, but that no list of markings does.

use pnet_analysis::{Limit, Verdict, analyse, count_states, verify};
use pnet_net::{Claim, Comparison, Condition, FindingKind, NetBuilder};
use pnet_testing::{net, oracle, outline, random};

use crate::{decided, patient};

/// How many firings lead to the conflict at a place.
fn firings(text: &str, place: &str) -> u64 {
    let analysis = decided(text);
    let place = analysis.net().find_place(place).unwrap();
    analysis.answer(place, FindingKind::Conflict).witness().unwrap().trace().len()
}

const RIVAL: &str = "place key = 1  transition look: key -> key";

#[test]
fn a_sequence_fires_many_times_at_once() {
    let clock =
        "place on = 1, off, beats  transition down: on -> off  transition up: off -> on + beats";
    let text = format!("{RIVAL} {clock} transition end: key + 7000000000*beats -> ()");
    assert_eq!(firings(&text, "key"), 14_000_000_000);
    let text = "place pile = 30000000, a = 1, b = 1  transition t: pile + a -> a  transition u: pile + b -> b";
    assert_eq!(firings(text, "pile"), 29_999_999);
}

#[test]
fn a_witness_shares_its_parts() {
    let tripling =
        "place p[0] = 1  for i in 0..20 { place p[i + 1]  transition t[i]: p[i] -> 3*p[i + 1] }";
    let text = format!("{RIVAL} {tripling} transition end: key + 3486784401*p[20] -> ()");
    assert_eq!(firings(&text, "key"), (3_u64.pow(20) - 1) / 2);
    let counter = "for i in 0..40 { place low[i] = 1, high[i]
        transition carry[i]: low[i] + sum(j in 0..i) high[j] -> high[i] + sum(j in 0..i) low[j] }";
    let text = format!("{RIVAL} {counter} transition end: key + sum(j in 0..40) high[j] -> ()");
    assert_eq!(firings(&text, "key"), (1 << 40) - 1);
}

#[test]
fn an_unrelated_generator_changes_no_answer() {
    for small in (0..700).map(random::net) {
        let Some(truth) = oracle::truth(&small) else { continue };
        let mut builder = NetBuilder::from(&*small);
        let (source, heap, make) =
            (builder.place("source", 1), builder.place("heap", 0), builder.transition("make"));
        builder.consume(source, make, 1).unwrap();
        [source, heap].into_iter().for_each(|place| builder.produce(make, place, 1).unwrap());
        let analysis = analyse(&builder.build().into(), &patient());
        assert!(analysis.is_complete(), "{}", outline(&small));
        assert!(analysis.findings().map(|w| (w.kind(), w.place())).eq(truth.findings.into_keys()));
    }
}

#[test]
fn a_place_that_changes_by_multiples_never_holds_a_remainder() {
    let net = net("place n = 3  transition add: () -> 15*n  transition take: 10*n -> ()");
    let holds = |tokens| {
        Claim::Reachable(Condition::Compare(
            vec![(net.find_place("n").unwrap(), 1)],
            Comparison::Equal,
            tokens,
        ))
    };
    let judgements = verify(&net, &patient().with_claims(vec![holds(2004), holds(2008)]));
    assert_eq!([judgements[0].verdict, judgements[1].verdict], [Verdict::No, Verdict::Yes]);
}

#[test]
fn parts_are_counted_apart_and_a_pump_ends_the_count() {
    let tanks =
        "for i in 0..3 { place tank[i] = 99999, used[i]  transition burn[i]: tank[i] -> used[i] }";
    let count = count_states(&net(tanks), &patient());
    assert_eq!(
        (count.markings, count.edges),
        (10_u64.pow(15).into(), (3 * 99999 * 10_u64.pow(10)).into())
    );
    let count =
        count_states(&net(&format!("{tanks} transition fill: used[0] -> 2*tank[0]")), &patient());
    assert_eq!((count.is_infinite, count.limit), (true, Some(Limit::Unbounded)));
}
