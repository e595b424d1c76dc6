//! What the names in a condition stand for.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::OnceLock;

use pnet_net::{Net, PlaceId, TransitionId};
use pnet_source::{InstanceSource, Problem, Span, quoted};
use pnet_syntax::ast::{NodeName, ParameterKind};
use pnet_syntax::{normalize, spell_node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::linear::Linear;
use crate::scope::{Halt, Scope};
use crate::undeclared;

/// The nodes that each name in a condition stands for.
#[derive(Default)]
pub(crate) struct Mentions {
    pub(crate) places: Vec<(PlaceId, Span)>,
    pub(crate) transitions: Vec<(TransitionId, Span)>,
    pub(crate) undeclared: BTreeMap<Span, Vec<String>>,
    /// Loops come back to the same node at the same span.
    seen_places: FxHashSet<(PlaceId, Span)>,
    seen_transitions: FxHashSet<(TransitionId, Span)>,
}

/// A kind of node.
pub(crate) trait Node: Copy + PartialEq {
    const KIND: ParameterKind;
    fn all(net: &Net) -> impl Iterator<Item = Self>;
    fn name(self, net: &Net) -> &str;
    fn find(net: &Net, name: &str) -> Option<Self>;
}

macro_rules! node {
    ($id:ty, $kind:ident, $all:ident, $name:ident, $find:ident) => {
        impl Node for $id {
            const KIND: ParameterKind = ParameterKind::$kind;
            fn all(net: &Net) -> impl Iterator<Item = Self> {
                net.$all()
            }
            fn name(self, net: &Net) -> &str {
                net.$name(self)
            }
            fn find(net: &Net, name: &str) -> Option<Self> {
                net.$find(name)
            }
        }
    };
}

node!(PlaceId, Place, places, place_name, find_place);
node!(TransitionId, Transition, transitions, transition_name, find_transition);

type Bearers<'a, N> = FxHashMap<Cow<'a, str>, Vec<N>>;

/// Finds the nodes of one kind.
#[derive(Debug)]
pub(crate) struct Index<'a, N> {
    net: &'a Net,
    /// A condition's names are in NFC, but those of other formats need not be.
    normalized: OnceLock<Bearers<'a, N>>,
    labels: Bearers<'a, N>,
}

impl<'a, N: Node> Index<'a, N> {
    fn new(net: &'a Net) -> Self {
        Self { net, normalized: OnceLock::new(), labels: Bearers::default() }
    }

    pub(crate) fn add_labels(&mut self, labels: impl IntoIterator<Item = (N, &'a str)>) {
        add_bearers(&mut self.labels, labels);
    }

    fn find(&self, name: &str) -> Cow<'_, [N]> {
        if let Some(node) = N::find(self.net, name) {
            return vec![node].into();
        }
        let normalized = self.normalized.get_or_init(|| {
            let named = N::all(self.net).map(|node| (node, node.name(self.net)));
            let mut bearers = Bearers::default();
            add_bearers(&mut bearers, named.filter(|entry| normalize(entry.1) != entry.1));
            bearers
        });
        normalized.get(name).or(self.labels.get(name)).map_or(&[][..], |nodes| nodes).into()
    }

    /// The node of this name, if there is one. Several are an error.
    fn only(&self, scope: &mut Scope, at: Span, name: &str) -> Result<Option<N>, Halt> {
        let nodes = self.find(name);
        if nodes.len() < 2 {
            return Ok(nodes.first().copied());
        }
        Err(scope.fail(at, |_| {
            let ids: Vec<_> =
                nodes.iter().take(5).map(|node| quoted(node.name(self.net))).collect();
            let message =
                format!("{} {}s have the label {}", nodes.len(), N::KIND.as_str(), quoted(name));
            Problem::error("duplicate-name", at, message)
                .with_hint(format!("give an id instead: {}", ids.join(", ")))
        }))
    }

    fn known(&self) -> impl Iterator<Item = &str> {
        N::all(self.net).map(|node| node.name(self.net)).chain(self.labels.keys().map(|key| &**key))
    }
}

fn add_bearers<'a, N: Node>(
    bearers: &mut Bearers<'a, N>,
    named: impl IntoIterator<Item = (N, &'a str)>,
) {
    for (node, name) in named {
        let nodes = bearers.entry(normalize(name)).or_default();
        if nodes.last() != Some(&node) {
            nodes.push(node);
        }
    }
}

#[derive(Debug)]
pub(crate) struct Names<'a> {
    pub(crate) places: Index<'a, PlaceId>,
    pub(crate) transitions: Index<'a, TransitionId>,
    instances: FxHashSet<&'a str>,
}

impl<'a> Names<'a> {
    pub(crate) fn new(net: &'a Net) -> Self {
        Self::with_instances(net, &[])
    }

    pub(crate) fn with_instances(net: &'a Net, instances: &'a [InstanceSource]) -> Self {
        let instances = instances.iter().map(|instance| &*instance.name).collect();
        Self { places: Index::new(net), transitions: Index::new(net), instances }
    }

    /// A whole name as the top level writes it. Only a dot after an instance stands outside quotes.
    pub(super) fn reference(&self, name: &str) -> String {
        let dots = name.match_indices('.').map(|dot| dot.0);
        let ends = dots.filter(|&at| self.instances.contains(&name[..at])).chain([name.len()]);
        let mut start = 0;
        let segments =
            ends.map(|end| spell_node(&name[std::mem::replace(&mut start, end + 1)..end]));
        segments.collect::<Vec<_>>().join(".")
    }

    /// The tokens on a place, or the value of a constant or a loop variable.
    pub(super) fn number(
        &self,
        scope: &mut Scope,
        name: &NodeName,
        mentions: &mut Mentions,
    ) -> Result<Linear, Halt> {
        let spelling = spell(scope, name)?;
        let is_value = name.is_plain() && scope.has_value(name.base);
        match (self.places.only(scope, name.span, &spelling)?, is_value) {
            (None, true) => scope.value(name.base).map(Linear::number),
            (Some(place), false) => {
                let mention = (place, scope.seat(name.span));
                mentions.places.extend(mentions.seen_places.insert(mention).then_some(mention));
                Ok(Linear::place(place))
            }
            (Some(_), true) => Err(scope.fail(name.span, |scope| ambiguous(scope, name))),
            (None, false)
                if scope
                    .frames
                    .port_named(name)
                    .is_some_and(|port| port.0 == ParameterKind::Place) =>
            {
                Err(Halt::Error)
            }
            (None, false) if !self.transitions.find(&spelling).is_empty() => {
                let hint = "write `enabled(…)` around it to ask whether it can fire";
                Err(wrong_kind(scope, name, &spelling, "a transition, not a place", hint))
            }
            (None, false) => {
                undeclared::note(&mut mentions.undeclared, scope, name, &spelling);
                Err(unknown(scope, name, &spelling, &self.places, name.is_plain()))
            }
        }
    }

    pub(super) fn transition(
        &self,
        scope: &mut Scope,
        name: &NodeName,
        mentions: &mut Mentions,
    ) -> Result<TransitionId, Halt> {
        let spelling = spell(scope, name)?;
        match self.transitions.only(scope, name.span, &spelling)? {
            Some(transition) => {
                let mention = (transition, scope.seat(name.span));
                let is_new = mentions.seen_transitions.insert(mention);
                mentions.transitions.extend(is_new.then_some(mention));
                Ok(transition)
            }
            None if scope
                .frames
                .port_named(name)
                .is_some_and(|port| port.0 == ParameterKind::Transition) =>
            {
                Err(Halt::Error)
            }
            None if !self.places.find(&spelling).is_empty() => {
                let hint = "to ask whether it has a token, compare it, as in `p > 0`";
                Err(wrong_kind(scope, name, &spelling, "a place, not a transition", hint))
            }
            None => Err(unknown(scope, name, &spelling, &self.transitions, false)),
        }
    }
}

fn spell(scope: &mut Scope, name: &NodeName) -> Result<String, Halt> {
    let mut spelling = String::new();
    scope.spell(name, &mut spelling)?;
    scope.spend(spelling.len() as u64 / 8, name.span)?;
    Ok(spelling)
}

fn ambiguous(scope: &Scope, name: &NodeName) -> Problem {
    let shown = quoted(scope.text_of(name.base));
    let message = format!("{shown} is both a place and a constant or loop variable here");
    let problem = Problem::error("duplicate-name", name.span, message)
        .with_hint("rename one: a condition could mean either");
    match scope.declaration(name.base) {
        Some(span) => problem.with_related(span, "its value is declared here"),
        None => problem,
    }
}

fn wrong_kind(scope: &mut Scope, name: &NodeName, spelling: &str, is: &str, hint: &str) -> Halt {
    scope.fail(name.span, |scope| {
        let message =
            format!("{} is {is}{}", quoted(scope.local(name, spelling)), scope.whereabouts());
        Problem::error("undefined-name", name.span, message).with_hint(hint)
    })
}

fn unknown<N: Node>(
    scope: &mut Scope,
    name: &NodeName,
    spelling: &str,
    index: &Index<N>,
    may_be_value: bool,
) -> Halt {
    if scope.is_excused(name, N::KIND) {
        return Halt::Error;
    }
    scope.fail(name.span, |scope| {
        let or_value = if may_be_value { " or constant" } else { "" };
        let (noun, shown) = (N::KIND.as_str(), quoted(scope.local(name, spelling)));
        let message = format!("there is no {noun}{or_value} {shown}{}", scope.whereabouts());
        let values = scope.value_names().filter(|_| may_be_value);
        let values: Vec<_> = values.map(|value| [scope.frames.prefix(), value].concat()).collect();
        let mut known: Vec<&str> = values.iter().map(String::as_str).collect();
        let hyphenated = format!("{spelling}-");
        let mut quotable = None;
        if scope.gives_hints() {
            known.extend(index.known());
            quotable = known.iter().find(|known| known.starts_with(&hyphenated));
        }
        let hint = quotable
            .map(|name| {
                format!("a name with a hyphen needs quotes: {}", quoted(&format!("\"{name}\"")))
            })
            .or_else(|| undeclared::hint(scope, name, spelling, known.iter().copied()));
        let mut problem = Problem::error("undefined-name", name.span, message);
        problem.hint = hint;
        problem
    })
}
