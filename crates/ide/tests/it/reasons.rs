//! Each sentence that gives a reason is true of every reachable marking.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use pnet_analysis::{Argument, Options, analyse};
use pnet_ide::{Analysed, Document, Node};
use pnet_net::{Net, PlaceId, TransitionId};
use pnet_testing::oracle::{self, Marking};

use crate::patient;
use crate::statements::{markings, matched, names, number, random_texts};

/// With this beside it, a net has too many markings to list, and needs the other proofs.
const PUMP: &str = "\nplace g = 1, n  transition make: g -> g + n";

/// Whichever of these wins a race gives its sentence, which states nothing of the markings.
const METHODS: [Argument; 4] = [
    Argument::StateEquation,
    Argument::RefinedStateEquation,
    Argument::StubbornSearch,
    Argument::RelevantPart,
];

fn explanations(text: &str, options: &Options) -> Vec<(Node, String)> {
    let document = Document::new(text);
    let analysis = analyse(document.net().unwrap(), options);
    let known = Analysed::new(&document, &analysis).unwrap();
    let nodes = document.nodes().filter(|&node| !["g", "n", "make"].contains(&document.name(node)));
    nodes.map(|node| (node, known.explain(node, options).to_plain())).collect()
}

/// A net without the pump, which leaves its nodes' ids as they are.
struct Judge<'a> {
    net: &'a Net,
    markings: BTreeSet<Marking>,
    has_pump: bool,
}

impl Judge<'_> {
    fn place(&self, name: &str) -> PlaceId {
        self.net.find_place(name).unwrap_or_else(|| panic!("no place {name}"))
    }

    fn terms(&self, sum: &str) -> Vec<(usize, u64)> {
        let term = |term: &str| {
            let (weight, name) = term.split_once('*').unwrap_or(("1", term));
            (self.place(name).index(), number(weight))
        };
        sum.split(" + ").map(term).collect()
    }

    fn values(&self, sum: &str) -> BTreeSet<u64> {
        let terms = self.terms(sum);
        self.markings.iter().map(|m| terms.iter().map(|&(p, weight)| weight * m[p]).sum()).collect()
    }

    fn degree(&self, marking: &Marking, t: TransitionId) -> u64 {
        self.net.pre(t).iter().map(|&(p, weight)| marking[p.index()] / weight).min().unwrap()
    }

    fn has_enough(&self, place: PlaceId, takers: &[TransitionId]) -> bool {
        let wanted = |m, &t| self.degree(m, t) * self.net.takes(t, place);
        self.markings
            .iter()
            .all(|m| takers.iter().map(|t| wanted(m, t)).sum::<u64>() <= m[place.index()])
    }

    /// The kind of a clause, and whether it is true. `pairs` are those that the line is about.
    fn clause(
        &self,
        clause: &str,
        node: Node,
        pairs: &[[TransitionId; 2]],
    ) -> (&'static str, bool) {
        let consumers = |place| Vec::from_iter(self.net.consumers(place).iter().map(|arc| arc.0));
        let names_only_a_method = METHODS.iter().any(|method| method.clause() == clause);
        if clause.contains('…') || clause == "the analysis rules it out" || names_only_a_method {
            ("nothing to check", true)
        } else if let Some([sum]) = matched(clause, "`*` never holds a token") {
            ("empty", self.values(sum) == [0].into())
        } else if let Some([sum, most]) = matched(clause, "`*` never holds more than *") {
            ("bound", self.values(sum).last() <= Some(&number(most)))
        } else if let Some([p]) =
            matched(clause, "`*` always holds enough for its enabled consumers")
        {
            ("enough for all", self.has_enough(self.place(p), &consumers(self.place(p))))
        } else if let Some([p, _]) =
            matched(clause, "`*` always holds enough for * when they are enabled")
        {
            let holds = pairs.iter().all(|pair| self.has_enough(self.place(p), pair));
            ("enough for two", holds && !pairs.is_empty())
        } else if let Some([sum, tokens]) = matched(clause, "`*` always holds *") {
            ("invariant", self.values(sum) == [number(tokens)].into())
        } else if let Some([sum]) = matched(clause, "no reachable marking holds all of `*` at once")
        {
            let terms = self.terms(sum);
            ("exclusion", !self.markings.iter().any(|m| terms.iter().all(|&(p, n)| m[p] >= n)))
        } else if let Some([all]) =
            matched(clause, "a search of all * reachable markings rules it out")
        {
            ("all markings", !self.has_pump && self.markings.len() as u64 == number(all))
        } else {
            let count = if let Node::Place(place) = node { consumers(place).len() } else { 2 };
            let holds = match clause {
                "the initial marking is the only one" => !self.has_pump && self.markings.len() == 1,
                "nothing takes from it" => count == 0,
                "fewer than two transitions take from it" => count < 2,
                _ => panic!("this test does not know the sentence: {clause}"),
            };
            ("others", holds)
        }
    }

    fn line(&self, line: &str, node: Node) -> Vec<(&'static str, bool)> {
        let Some((subject, reason)) = line.split_once(", because ") else { return Vec::new() };
        if subject.to_lowercase().contains("unknown") {
            return Vec::new();
        }
        let reason = reason.trim_start_matches("of several facts, such as that ");
        let mut pairs = Vec::new();
        if let Node::Transition(t) = node {
            pairs.extend(names(subject).iter().map(|u| [t, self.net.find_transition(u).unwrap()]));
        }
        let mut verdicts: Vec<_> =
            reason.split(", and ").map(|clause| self.clause(clause, node, &pairs)).collect();
        if subject.ends_with("never together") {
            let meet = |pair: &[_; 2]| {
                self.markings
                    .iter()
                    .any(|m| pair.iter().all(|&t| oracle::fire(self.net, m, t).is_some()))
            };
            verdicts.push(("never together", !pairs.iter().any(meet)));
        }
        verdicts
    }
}

#[test]
fn every_reason_is_true() {
    // What is left unknown for lack of time states nothing.
    let (options, mut seen) = (patient().with_budget(Duration::from_secs(2)), BTreeMap::new());
    let plain = random_texts(200).map(|text| (text, ""));
    let pumped = random_texts(60).chain([SHARED.to_owned()]).map(|text| (text, PUMP));
    for (text, pump) in plain.chain(pumped) {
        let net = pnet_testing::net(&text);
        let judge = Judge { net: &net, markings: markings(&net), has_pump: !pump.is_empty() };
        for (node, explanation) in explanations(&format!("{text}{pump}"), &options) {
            for (kind, holds) in explanation.lines().flat_map(|line| judge.line(line, node)) {
                assert!(holds, "{kind}:\n{text}{pump}\n{explanation}");
                *seen.entry(kind).or_insert(0) += 1;
            }
        }
    }
    println!("{seen:?}");
    for kind in ["empty", "bound", "invariant", "all markings", "never together"] {
        assert!(seen.get(kind) > Some(&5), "{kind} in {seen:?}");
    }
}

/// `a` and `b` are rivals at `s`, but there is always a token left for `t`.
const SHARED: &str = "place s = 10, x = 1
    transition a: 6*s -> ()  transition b: 6*s -> ()  transition t: s + x -> ()";

#[test]
fn enough_tokens_for_two_is_not_said_of_all_consumers() {
    let (_, of_t) = explanations(&format!("{SHARED}{PUMP}"), &patient()).pop().unwrap();
    let reason = "`a` and `b`: no conflict, because `s` always holds enough for `t` and any one of \
        them when they are enabled";
    assert!(of_t.contains(reason), "{of_t}");
}
