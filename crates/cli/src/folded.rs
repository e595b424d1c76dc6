//! Traces in JSON, with their loops folded. Nothing here goes through the rounds of a loop.

use std::collections::HashMap;
use std::sync::Arc;

use pnet_net::{Net, Segment, Trace};
use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use crate::json::{Count, List};

/// A tree copies a shared part each time that it comes. Past these, each part is written once.
const LARGEST_TREE: u64 = 1 << 20;
/// Each level is two in JSON, and many parsers stop at 128.
const DEEPEST_TREE: usize = 48;

/// A list of names and `{"repeat", "trace"}`, or else of one `{"parts"}`.
pub(crate) struct Folded<'a>(pub(crate) &'a Net, pub(crate) &'a Trace);

impl Serialize for Folded<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(serde::Serialize)]
        struct Shared<P> {
            parts: P,
        }
        let (net, trace) = (self.0, self.1.folded());
        let mut parts = Parts::default();
        if parts.tree_size(&trace).is_some() {
            return Elements { net, trace: &trace, parts: None }.serialize(serializer);
        }
        let each = || parts.list.iter().map(|&trace| Elements { net, trace, parts: Some(&parts) });
        [Shared { parts: List(each) }].serialize(serializer)
    }
}

/// About how many elements a trace is written with.
pub(crate) fn size(trace: &Trace) -> u64 {
    let (trace, mut parts) = (trace.folded(), Parts::default());
    parts.tree_size(&trace).unwrap_or(parts.size)
}

/// The distinct parts of a trace, each after those that it repeats.
#[derive(Default)]
struct Parts<'a> {
    list: Vec<&'a Trace>,
    /// The position of each, with the size and depth of its tree.
    known: HashMap<*const Trace, (usize, (u64, usize))>,
    size: u64,
}

impl<'a> Parts<'a> {
    /// Adds a whole trace. None if it is not to be written as a tree.
    fn tree_size(&mut self, trace: &'a Trace) -> Option<u64> {
        let (size, depth) = self.add(trace);
        // Without sharing, the tree is no larger than the parts.
        (size <= LARGEST_TREE.max(self.size) && depth <= DEEPEST_TREE).then_some(size)
    }

    fn add(&mut self, trace: &'a Trace) -> (u64, usize) {
        if let Some(&(_, tree)) = self.known.get(&(trace as *const _)) {
            return tree;
        }
        let (mut size, mut depth) = (0_u64, 0);
        for segment in trace.segments() {
            if let Segment::Repeat(body, times) = segment {
                let inner = self.add(body);
                size = size.saturating_add(inner.0);
                depth = depth.max(inner.1 + usize::from(times > 1));
            }
            size = size.saturating_add(1);
            self.size += 1;
        }
        self.known.insert(trace, (self.list.len(), (size, depth)));
        self.list.push(trace);
        (size, depth)
    }
}

#[derive(Clone, Copy)]
struct Elements<'a> {
    net: &'a Net,
    trace: &'a Trace,
    /// With these, a repeat gives the position of its body, and not the body.
    parts: Option<&'a Parts<'a>>,
}

impl Elements<'_> {
    fn write<L: SerializeSeq>(self, list: &mut L) -> Result<(), L::Error> {
        self.trace.segments().try_for_each(|segment| match (segment, self.parts) {
            (Segment::Fire(transition, times), _) => {
                let name = self.net.transition_name(transition);
                match times {
                    1..=3 => (0..times).try_for_each(|_| list.serialize_element(name)),
                    _ => list.serialize_element(&Repeat(times, "trace", [name])),
                }
            }
            (Segment::Repeat(body, times), Some(parts)) => {
                list.serialize_element(&Repeat(times, "part", parts.known[&Arc::as_ptr(body)].0))
            }
            (Segment::Repeat(body, 1), None) => Elements { trace: body, ..self }.write(list),
            (Segment::Repeat(body, times), None) => {
                list.serialize_element(&Repeat(times, "trace", Elements { trace: body, ..self }))
            }
            _ => unreachable!("each kind of segment has its form"),
        })
    }
}

impl Serialize for Elements<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(None)?;
        self.write(&mut list)?;
        list.end()
    }
}

/// The number of rounds, and the name and value of the field that says of what.
struct Repeat<B>(u64, &'static str, B);

impl<B: Serialize> Serialize for Repeat<B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(Some(2))?;
        fields.serialize_entry("repeat", &Count::new(self.0))?;
        fields.serialize_entry(self.1, &self.2)?;
        fields.end()
    }
}

#[cfg(test)]
mod tests {
    use pnet_net::TransitionId;
    use serde_json::{Value, json};

    use super::*;

    fn written(trace: &Trace) -> Value {
        json!(Folded(&pnet_testing::net("transition a: () -> ()  transition b: () -> ()"), trace))
    }

    /// Each level is the last, `a`, and the last `times` times more.
    fn nested(levels: usize, lead: u64, times: u64) -> Trace {
        (0..levels).fold([TransitionId::new(1)].into_iter().collect(), |inner, _| {
            let (inner, mut outer) = (Arc::new(inner), Trace::new());
            outer.push_repeat(&inner, lead);
            outer.push(TransitionId::new(0), 1);
            outer.push_repeat(&inner, times);
            outer
        })
    }

    #[test]
    fn loops_are_folded_and_large_counts_stay_exact() {
        let [a, b] = [0, 1].map(TransitionId::new);
        let rounds = [(a, 1), (b, 2)].repeat(5);
        let trace = rounds.into_iter().chain([(a, u64::MAX)]).collect();
        let endless = json!({ "repeat": "18446744073709551615", "trace": ["a"] });
        assert_eq!(written(&trace), json!([{ "repeat": 5, "trace": ["a", "b", "b"] }, endless]));
        assert_eq!(written(&nested(2, 1, 1)), json!(["b", "a", "b", "a", "b", "a", "b"]));
    }

    #[test]
    fn a_tree_that_would_be_huge_or_deep_becomes_parts() {
        let huge = written(&nested(60, 1, 1));
        let (parts, last) = (&huge[0]["parts"], json!({ "repeat": 1, "part": 58 }));
        assert_eq!((&parts[0], &parts[59]), (&json!(["b", "a", "b"]), &json!([last, "a", last])));
        assert_eq!(parts.as_array().unwrap().len(), 60);
        assert_eq!(written(&nested(40, 0, 2))[0], "a");
        assert_eq!(
            written(&nested(60, 0, 2))[0]["parts"][1],
            json!(["a", { "repeat": 2, "part": 0 }])
        );
    }
}
