//! Claims about PNML with capacities, against a brute force that reads the capacities directly.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use pnet_net::{Net, NetClass, PlaceId, TransitionId};
use pnet_testing::oracle::{self, Marking};
use pnet_testing::random;
use serde_json::{Value, json};

use crate::piped;

struct Limited<'a> {
    net: &'a Net,
    capacities: Vec<Option<u64>>,
}

type Graph = BTreeMap<Marking, Vec<(TransitionId, Marking)>>;

impl Limited<'_> {
    fn pnml(&self) -> String {
        let (net, mut text) = (self.net, String::from("<pnml><net id='n'>"));
        let label = |tag, number| format!("<{tag}><text>{number}</text></{tag}>");
        for (p, capacity) in net.places().zip(&self.capacities) {
            let tokens = label("initialMarking", net.initial().as_slice()[p.index()]);
            let capacity = capacity.map_or(String::new(), |most| label("capacity", most));
            text += &format!("<place id='{}'>{tokens}{capacity}</place>", net.place_name(p));
        }
        for t in net.transitions() {
            let name = net.transition_name(t);
            text += &format!("<transition id='{name}'/>");
            let inputs = net.pre(t).iter().map(|arc| (net.place_name(arc.0), name, arc.1));
            let outputs = net.post(t).iter().map(|arc| (name, net.place_name(arc.0), arc.1));
            for (from, to, weight) in inputs.chain(outputs) {
                text += &format!(
                    "<arc source='{from}' target='{to}'>{}</arc>",
                    label("inscription", weight)
                );
            }
        }
        text + "</net></pnml>"
    }

    /// None if it is too large to list.
    fn graph(&self, start: &Marking) -> Option<Graph> {
        let fits = |marking: &Marking| {
            marking
                .iter()
                .zip(&self.capacities)
                .all(|(&held, most)| most.is_none_or(|most| held <= most))
        };
        let (mut graph, mut pending) = (Graph::new(), vec![start.clone()]);
        while let Some(marking) = pending.pop().filter(|_| graph.len() < 150) {
            if let Entry::Vacant(entry) = graph.entry(marking.clone()) {
                let fire = |t| Some((t, oracle::fire(self.net, &marking, t).filter(fits)?));
                let steps: Vec<_> = self.net.transitions().filter_map(fire).collect();
                pending.extend(steps.iter().map(|step| step.1.clone()));
                entry.insert(steps);
            }
        }
        (graph.len() < 150).then_some(graph)
    }

    fn all_fire(&self, graph: &Graph) -> bool {
        let fired: BTreeSet<_> = graph.values().flatten().map(|step| step.0).collect();
        fired.len() == self.net.transition_count()
    }

    fn is_sound(&self) -> Option<bool> {
        let Ok(workflow) = self.net.workflow() else { return Some(false) };
        let just =
            |place: PlaceId| self.net.places().map(|p| (p == place).into()).collect::<Marking>();
        let (graph, end) = (self.graph(&just(workflow.source))?, just(workflow.sink));
        let is_proper = |marking: &Marking| marking[workflow.sink.index()] == 0 || *marking == end;
        let can_end = |marking| self.graph(marking).unwrap().contains_key(&end);
        Some(
            graph.keys().all(|marking| is_proper(marking) && can_end(marking))
                && self.all_fire(&graph),
        )
    }
}

fn verdict(report: &Value, claim: &str) -> Value {
    let mut all = report["claims"].as_array().unwrap().iter();
    all.find(|one| one["claim"] == claim).unwrap()["verdict"].clone()
}

#[test]
fn every_claim_bound_and_class_is_about_the_files_own_places() {
    let mut seen = BTreeSet::new();
    for seed in 0..90 {
        let (net, rng) = (&*random::any(seed), &mut Rng::with_seed(seed));
        let start = net.initial().as_slice().to_vec();
        let capacity = |&held: &u64| rng.bool().then(|| held.max(1) + rng.u64(0..=2));
        let limited = Limited { net, capacities: start.iter().map(capacity).collect() };
        let (Some(graph), Some(is_sound)) = (limited.graph(&start), limited.is_sound()) else {
            continue;
        };
        let futures: Vec<_> = graph.keys().map(|marking| limited.graph(marking).unwrap()).collect();
        let text = limited.pnml();
        let report = piped("properties - --format json --budget 5m", &text).json();
        let conditions =
            ["always p0<=p1", "never p0+p1>1", "reachable dead()", "always-reachable enabled(t0)"];
        let args = [&["verify", "-", "--format=json", "--budget=5m"][..], &conditions].concat();
        let judged =
            crate::finish(&mut crate::command(&pnet_testing::root(), &args), text.as_bytes())
                .json();
        let fires_first = |graph: &Graph| graph.values().flatten().any(|step| step.0.index() == 0);
        for (report, claim, holds) in [
            (&report, "deadlock-free", graph.values().all(|steps| !steps.is_empty())),
            (&report, "bounded", true),
            (&report, "safe", graph.keys().flatten().all(|&held| held < 2)),
            (&report, "quasi-live", limited.all_fire(&graph)),
            (&report, "live", futures.iter().all(|future| limited.all_fire(future))),
            (&report, "reversible", futures.iter().all(|future| future.contains_key(&start))),
            (&report, "sound", is_sound),
            (&judged, "always p0 <= p1", graph.keys().all(|m| m[0] <= m[1])),
            (&judged, "never p0 + p1 > 1", graph.keys().all(|m| m[0] + m[1] <= 1)),
            (&judged, "reachable dead()", graph.values().any(Vec::is_empty)),
            (&judged, "always-reachable enabled(t0)", futures.iter().all(fires_first)),
        ] {
            assert_eq!(verdict(report, claim), if holds { "yes" } else { "no" }, "{claim}: {text}");
            seen.insert((claim, holds));
        }
        let most = |p: PlaceId| json!(graph.keys().map(|marking| marking[p.index()]).max());
        let bounds: Value = net.places().map(|p| (net.place_name(p), most(p))).collect();
        assert_eq!(report["net"]["places"], net.place_count());
        assert_eq!(report["bounds"], bounds, "{text}");
        for class in NetClass::ALL {
            let key = class.as_str().replace([' ', '-'], "_");
            assert_eq!(report["classes"][key], class.contains(net), "{text}");
        }
    }
    assert_eq!(seen.len(), 21, "{seen:?}");
}

#[test]
fn no_invariant_and_no_warning_is_about_an_added_place() {
    let net = pnet_testing::net("place i = 1, o, spare  transition t: i -> o");
    let text = Limited { net: &net, capacities: vec![None, Some(2), Some(2)] }.pnml();
    let shown = piped("properties - --invariants", &text).stdout;
    assert!(shown.contains("i + o == 1") && !shown.contains("_room =="), "{shown}");
    let shown = piped("check -", &text).stdout;
    assert!(shown.contains("`spare` has no arcs") && !shown.contains("spare_room"), "{shown}");
    let net = pnet_testing::net("place i = 1, m, o  transition t: i -> m  transition u: m -> o");
    let text = Limited { net: &net, capacities: vec![None, Some(3), None] }.pnml();
    assert_eq!(piped("check - --deny deadlock", &text).code, 0);
    assert_eq!(piped("verify - safe sound", &text).code, 0);
}
