//! A net under construction, with the translations and warnings that all readers share.

use std::collections::BTreeMap;

use pnet_net::{Condition, Net, NetBuilder, PlaceId, Tokens, TransitionId, WeightOverflow};
use pnet_source::{
    ARC_LIMIT, Loaded, NODE_LIMIT, NodeSource, Problem, Severity, SourceMap, Span, TransitionSource,
};
use rustc_hash::FxHashSet;

use crate::contest::stored::Queries;
use crate::extras::{Meaning, Owner, SECOND_PLAYER, meaning};
use crate::unknown::{Form, Unknown};
use crate::{Result, unsupported};

#[derive(Default)]
pub(crate) struct Draft {
    net: NetBuilder,
    pub(crate) map: SourceMap,
    tokens: Vec<Tokens>,
    arcs: u64,
    reads: BTreeMap<(PlaceId, TransitionId), (Tokens, Span)>,
    capacities: Vec<(PlaceId, Tokens, Span)>,
    /// Each place with a capacity, the place that holds its free room, and the capacity.
    rooms: Vec<(PlaceId, PlaceId, Tokens)>,
    /// The places that hold tokens, in order.
    finals: Vec<(Vec<(PlaceId, Tokens)>, Span)>,
    warnings: Vec<Problem>,
    pub(crate) unknown: Unknown,
    pub(crate) queries: Queries,
}

/// Which way an arc runs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Flow {
    Input,
    Output,
    /// The tokens must be there, and stay.
    Read,
}

fn too_many(limit: u64, what: &str, span: Span) -> Box<Problem> {
    Problem::error("limit-exceeded", span, format!("the net has more than {limit} {what}")).into()
}

fn invalid(span: Span) -> impl Fn(WeightOverflow) -> Box<Problem> {
    move |overflow| Problem::error("invalid-net", span, overflow.to_string()).into()
}

fn sum_of_tokens(first: Tokens, second: Tokens, span: Span) -> Result<Tokens> {
    first.checked_add(second).ok_or_else(|| {
        Problem::error("invalid-net", span, "the place's tokens add up to more than 2^64 - 1")
            .into()
    })
}

impl Draft {
    fn make_room(&self, span: Span) -> Result<()> {
        let nodes = (self.map.places.len() + self.map.transitions.len()) as u64;
        if nodes < NODE_LIMIT {
            Ok(())
        } else {
            Err(too_many(NODE_LIMIT, "places and transitions", span))
        }
    }

    pub(crate) fn place(&mut self, name: &str, source: NodeSource) -> Result<PlaceId> {
        self.make_room(source.span)?;
        self.map.places.push(source);
        self.tokens.push(0);
        Ok(self.net.place(name, 0))
    }

    pub(crate) fn transition(&mut self, name: &str, source: NodeSource) -> Result<TransitionId> {
        self.make_room(source.span)?;
        self.map.transitions.push(TransitionSource::new(source));
        Ok(self.net.transition(name))
    }

    pub(crate) fn add_tokens(&mut self, place: PlaceId, tokens: Tokens, span: Span) -> Result<()> {
        let sum = sum_of_tokens(self.tokens[place.index()], tokens, span)?;
        self.tokens[place.index()] = sum;
        self.net.set_tokens(place, sum);
        Ok(())
    }

    /// Parallel arcs add up, and of parallel read arcs the heaviest counts.
    pub(crate) fn arc(
        &mut self,
        flow: Flow,
        place: PlaceId,
        transition: TransitionId,
        weight: Tokens,
        span: Span,
    ) -> Result<()> {
        self.arcs += 1;
        let source = &mut self.map.transitions[transition.index()];
        match flow {
            _ if self.arcs > ARC_LIMIT => return Err(too_many(ARC_LIMIT, "arcs", span)),
            _ if weight == 0 => Ok(()),
            Flow::Input => {
                source.inputs.push((place, span));
                self.net.consume(place, transition, weight)
            }
            Flow::Output => {
                source.outputs.push((place, span));
                self.net.produce(transition, place, weight)
            }
            Flow::Read => {
                let read = self.reads.entry((place, transition)).or_insert((0, span));
                read.0 = read.0.max(weight);
                Ok(())
            }
        }
        .map_err(invalid(span))
    }

    pub(crate) fn capacity(&mut self, place: PlaceId, most: Tokens, span: Span) {
        self.capacities.push((place, most, span));
    }

    /// The places that are not listed are empty, and one that is listed twice adds up.
    pub(crate) fn final_marking(
        &mut self,
        entries: Vec<(PlaceId, Tokens)>,
        span: Span,
    ) -> Result<()> {
        let mut marking = BTreeMap::new();
        for (place, tokens) in entries.into_iter().filter(|entry| entry.1 > 0) {
            let sum = marking.entry(place).or_insert(0);
            *sum = sum_of_tokens(*sum, tokens, span)?;
        }
        self.finals.push((marking.into_iter().collect(), span));
        Ok(())
    }

    /// Notes something that has no bearing on behaviour, and that a conversion loses.
    pub(crate) fn detail(&mut self, what: &'static str) {
        if !self.map.details.contains(&what) {
            self.map.details.push(what);
        }
    }

    /// Heeds an attribute, an element or an option that is no part of the format's own grammar.
    pub(crate) fn extra(
        &mut self,
        owner: Owner,
        form: Form,
        key: &str,
        value: Option<&str>,
        span: Span,
    ) -> Result<()> {
        match meaning(owner, key, value) {
            Meaning::Nothing => {}
            Meaning::Detail(what) => self.detail(what),
            Meaning::LeftOut(feature) => self.leave_out(span, feature),
            Meaning::Refused(feature) => return Err(unsupported(span, feature)),
            Meaning::Unknown => self.unknown.add(form, key, span),
        }
        Ok(())
    }

    /// Each message comes once, however often the file has the cause.
    pub(crate) fn warn(&mut self, code: &'static str, span: Span, message: String) {
        const MOST_WARNINGS: usize = 64;
        if self.warnings.len() < MOST_WARNINGS
            && self.warnings.iter().all(|other| other.message != message)
        {
            self.warnings.push(Problem::new(code, Severity::Warning, span, message));
        }
    }

    pub(crate) fn leave_out(&mut self, span: Span, feature: &str) {
        if matches!(feature, "time" | "priority" | "data" | SECOND_PLAYER) {
            self.queries.left_out.get_or_insert_with(|| feature.into());
        }
        let message = format!("{feature} is left out: the findings are about the net without it");
        self.warn("ignored-feature", span, message);
    }

    pub(crate) fn finish(draft: Result<Self>) -> Loaded {
        let failed = |problem: Box<Problem>| {
            Loaded::new(Net::default(), SourceMap::default(), vec![*problem])
        };
        draft.and_then(Self::translate).unwrap_or_else(failed)
    }

    fn translate(mut self) -> Result<Loaded> {
        self.warnings.extend(self.unknown.warning());
        let plain = std::mem::take(&mut self.net).build();
        if self.reads.is_empty() && self.capacities.is_empty() {
            return Ok(self.loaded(plain));
        }
        self.net = NetBuilder::from(&plain);
        // These go past the cap on warnings, because they change what the findings mean.
        let mut note =
            |span: Option<Span>, message: &str| {
                self.warnings.extend(span.map(|span| {
                    Problem::new("translated-feature", Severity::Warning, span, message)
                }));
            };
        note(
            self.reads.values().map(|read| read.1).min(),
            "each read arc becomes a self-loop: the same sequences fire, but two readers of one token are in conflict, not concurrent",
        );
        note(
            self.capacities.first().map(|capacity| capacity.2),
            "each capacity becomes a place that holds the free room: the same sequences fire, but producers share that place, so it can have findings",
        );
        for ((place, transition), (weight, span)) in std::mem::take(&mut self.reads) {
            let more = weight.saturating_sub(plain.takes(transition, place));
            [Flow::Input, Flow::Output]
                .into_iter()
                .try_for_each(|flow| self.arc(flow, place, transition, more, span))?;
        }
        let mut taken = FxHashSet::default();
        for (place, most, span) in std::mem::take(&mut self.capacities) {
            self.add_room(&plain, (place, most, span), &mut taken)?;
        }
        let net = std::mem::take(&mut self.net).build();
        Ok(self.loaded(net))
    }

    fn loaded(mut self, net: Net) -> Loaded {
        // The condition for a marking names every place.
        const MOST_TERMS: usize = 4_000_000;
        let most = MOST_TERMS / net.place_count().max(1);
        if let Some(&(_, span)) = self.finals.get(most) {
            self.leave_out(span, &format!("each final marking past the first {most}"));
        }
        let exactly = |(marking, span): &(Vec<(PlaceId, Tokens)>, Span)| {
            let held = |place| {
                marking.binary_search_by_key(&place, |entry| entry.0).map_or(0, |at| marking[at].1)
            };
            let rooms = self
                .rooms
                .iter()
                .map(|&(place, room, most)| (room, most.saturating_sub(held(place))));
            let marking: Vec<_> = marking.iter().copied().chain(rooms).collect();
            (Condition::exactly(&net, &marking), *span)
        };
        let finals = self.finals.iter().take(most).map(exactly).collect();
        let mut loaded = Loaded::new(net, self.map, self.warnings);
        (loaded.finals, loaded.queries) = (finals, self.queries.read(&loaded));
        loaded
    }

    fn add_room(
        &mut self,
        plain: &Net,
        (place, most, span): (PlaceId, Tokens, Span),
        taken: &mut FxHashSet<String>,
    ) -> Result<()> {
        let free = most.checked_sub(self.tokens[place.index()]);
        let free = free.ok_or_else(|| {
            Problem::error(
                "invalid-net",
                span,
                "the place starts with more tokens than its capacity",
            )
        })?;
        let mut name = format!("{}_room", plain.place_name(place));
        while plain.find_place(&name).is_some()
            || plain.find_transition(&name).is_some()
            || !taken.insert(name.clone())
        {
            name.push('_');
        }
        let label = self.map.place(place).label.as_ref().map(|label| format!("{label}_room"));
        let room = self.place(&name, NodeSource::new(span, label))?;
        self.add_tokens(room, free, span)?;
        self.net.set_room(room, place);
        self.rooms.push((place, room, most));
        for &(t, given) in plain.producers(place) {
            self.arc(Flow::Input, room, t, given.saturating_sub(plain.takes(t, place)), span)?;
        }
        for &(t, taken) in plain.consumers(place) {
            self.arc(Flow::Output, room, t, taken.saturating_sub(plain.gives(t, place)), span)?;
        }
        Ok(())
    }
}
