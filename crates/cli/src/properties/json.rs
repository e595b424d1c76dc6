use std::io;

use pnet_analysis::PlaceBound;
use pnet_net::{Claim, NetClass};
use serde::Serialize;
use serde_json::{Value, json};

use super::Table;
use crate::claims::Entry;
use crate::json::{Count, List, Map, Size, write_line};
use crate::output::Output;

#[derive(Serialize)]
struct Json<'a, B, C, P, T> {
    file: &'a str,
    net: Size,
    claims: Vec<Entry<'a>>,
    bounds: B,
    classes: C,
    #[serde(skip_serializing_if = "Option::is_none")]
    place_invariants: Option<Found<P>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    transition_invariants: Option<Found<T>>,
}

#[derive(Serialize)]
struct Found<I> {
    complete: bool,
    invariants: I,
}

#[derive(Serialize)]
struct Invariant<W> {
    weights: W,
    #[serde(skip_serializing_if = "Option::is_none")]
    tokens: Option<Count>,
}

pub(super) fn write(table: &Table, output: &mut Output) -> io::Result<()> {
    let net = table.net;
    let entry = |(claim, judgement): (&Claim, _)| {
        Entry::new(table.document, (claim.keyword(), claim), judgement)
    };
    let bound = |place: pnet_net::PlaceId| match table.bounds[place.index()] {
        PlaceBound::Most(tokens) => json!(Count::new(tokens)),
        PlaceBound::Unbounded => "unbounded".into(),
        _ => Value::Null,
    };
    let class = |class: &NetClass| (class.as_str().replace([' ', '-'], "_"), class.contains(net));
    let place_invariants = table.invariants.as_ref().map(|(all, _)| Found {
        complete: all.cut_short.is_none(),
        invariants: List(|| {
            all.found.iter().map(|one| Invariant {
                weights: Map(|| one.iter().map(|&(p, by)| (net.place_name(p), Count::new(by)))),
                tokens: Some(Count::new(table.tokens(one))),
            })
        }),
    });
    let transition_invariants = table.invariants.as_ref().map(|(_, all)| Found {
        complete: all.cut_short.is_none(),
        invariants: List(|| {
            all.found.iter().map(|one| Invariant {
                weights: Map(|| {
                    one.iter().map(|&(t, by)| (net.transition_name(t), Count::new(by)))
                }),
                tokens: None,
            })
        }),
    });
    let json = Json {
        file: &table.file,
        net: Size::of(net),
        claims: Claim::PLAIN.iter().zip(&table.judgements).map(entry).collect(),
        bounds: Map(|| net.places().map(|place| (net.place_name(place), bound(place)))),
        classes: Map(|| NetClass::ALL.iter().map(class)),
        place_invariants,
        transition_invariants,
    };
    write_line(output, &json)
}
