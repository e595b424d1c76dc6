//! Conditions in the form that methods work on: linear inequalities, joined by "all" and "any".

mod linear;
mod monitor;
mod translate;

use std::ops::Deref;
use std::sync::Arc;

use pnet_net::{Net, PlaceId, TokenCounts, Tokens, TransitionId};
use rustc_hash::FxHashSet;

pub(crate) use self::linear::Linear;
pub(crate) use self::monitor::Monitor;
pub(crate) use self::translate::Translator;
use crate::net::{Need, Submarking};

/// Smaller parts are copied, not shared.
const LARGE: usize = 64;

/// The constructors keep it flat, but for large parts that other formulas share. A constant is
/// only ever the whole formula. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Formula {
    Atom(Linear),
    All(Parts),
    Any(Parts),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Parts(Arc<Shared>);

#[derive(Debug, PartialEq, Eq, Hash)]
struct Shared {
    /// With each shared part counted as often as it stands.
    size: usize,
    is_upward_closed: bool,
    list: Vec<Formula>,
}

impl Parts {
    fn new(list: Vec<Formula>) -> Self {
        let size = list.iter().fold(1, |sum: usize, part| sum.saturating_add(part.size() - 1));
        let is_upward_closed = list.iter().all(Formula::is_upward_closed);
        Self(Arc::new(Shared { size, is_upward_closed, list }))
    }

    /// Tells large parts that several formulas have from all others, while it lives.
    pub(crate) fn identity(&self) -> Option<usize> {
        (self.0.size > LARGE && Arc::strong_count(&self.0) > 1).then(|| Arc::as_ptr(&self.0).addr())
    }
}

impl Deref for Parts {
    type Target = [Formula];

    fn deref(&self) -> &[Formula] {
        &self.0.list
    }
}

impl Formula {
    pub(crate) fn constant(holds: bool) -> Self {
        Self::join(holds, [])
    }

    pub(crate) fn as_constant(&self) -> Option<bool> {
        match self {
            Self::All(parts) if parts.is_empty() => Some(true),
            Self::Any(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }

    pub(crate) fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(true, parts)
    }

    pub(crate) fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(false, parts)
    }

    pub(crate) fn join(is_all: bool, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut kept = Vec::new();
        for part in parts {
            match (part, is_all) {
                (Self::All(inner), true) | (Self::Any(inner), false)
                    if inner.identity().is_none() =>
                {
                    match Arc::try_unwrap(inner.0) {
                        Ok(own) => kept.extend(own.list),
                        Err(shared) => kept.extend_from_slice(&shared.list),
                    }
                }
                (part, _) if part.as_constant().is_some() => return part,
                (part, _) => kept.push(part),
            }
        }
        if kept.len() > 1 << 10 {
            kept.shrink_to_fit();
        }
        match (kept.len(), is_all) {
            (1, _) => kept.remove(0),
            (_, true) => Self::All(Parts::new(kept)),
            (_, false) => Self::Any(Parts::new(kept)),
        }
    }

    pub(crate) fn at_least(place: PlaceId, tokens: Tokens) -> Self {
        Linear::single(place, 1, tokens.into()).into()
    }

    pub(crate) fn at_most(place: PlaceId, tokens: Tokens) -> Self {
        Linear::single(place, -1, -i128::from(tokens)).into()
    }

    pub(crate) fn covers(demand: &[Need]) -> Self {
        Self::all(demand.iter().map(|&(place, tokens)| Self::at_least(place, tokens)))
    }

    /// Just this marking.
    pub(crate) fn exactly(marking: &[Tokens]) -> Self {
        let places = || marking.iter().enumerate().map(|(at, &held)| (PlaceId::new(at), held));
        let lower = places().map(|(place, held)| Self::at_least(place, held));
        Self::all(lower.chain(places().map(|(place, held)| Self::at_most(place, held))))
    }

    /// None of these transitions is enabled.
    pub(crate) fn disables(net: &Net, transitions: impl Iterator<Item = TransitionId>) -> Self {
        let short = |&(place, weight): &Need| Self::at_most(place, weight - 1);
        Self::all(transitions.map(|t| Self::any(net.pre(t).iter().map(short))))
    }

    pub(crate) fn negated(&self) -> Self {
        match self {
            Self::Atom(atom) => Self::Atom(atom.negated()),
            Self::All(parts) => Self::any(parts.iter().map(Self::negated)),
            Self::Any(parts) => Self::all(parts.iter().map(Self::negated)),
        }
    }

    /// With each atom replaced.
    pub(crate) fn map(&self, change: &mut impl FnMut(&Linear) -> Self) -> Self {
        match self {
            Self::Atom(atom) => change(atom),
            Self::All(parts) => Self::all(parts.iter().map(|part| part.map(change))),
            Self::Any(parts) => Self::any(parts.iter().map(|part| part.map(change))),
        }
    }

    pub(crate) fn for_each_atom<'a>(&'a self, visit: &mut impl FnMut(&'a Linear)) {
        match self {
            Self::Atom(atom) => visit(atom),
            Self::All(parts) | Self::Any(parts) => {
                parts.iter().for_each(|part| part.for_each_atom(visit));
            }
        }
    }

    /// The number of terms in all atoms, and one more.
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::Atom(atom) => 1 + atom.terms().len(),
            Self::All(parts) | Self::Any(parts) => parts.0.size,
        }
    }

    /// Like [`size`](Self::size), without the parts that other formulas have too.
    pub(crate) fn own_size(&self) -> usize {
        match self {
            Self::All(parts) | Self::Any(parts) if parts.identity().is_some() => 1,
            Self::All(parts) | Self::Any(parts) => parts.iter().map(Self::own_size).sum(),
            Self::Atom(_) => self.size(),
        }
    }

    /// Like [`size`](Self::size), without the shared parts that were seen before.
    pub(crate) fn unseen_size(&self, seen: &mut FxHashSet<usize>) -> usize {
        match self {
            Self::All(parts) | Self::Any(parts) if parts.0.size > LARGE => {
                let is_new = parts.identity().is_none_or(|identity| seen.insert(identity));
                if is_new { parts.iter().map(|part| part.unseen_size(seen)).sum() } else { 1 }
            }
            _ => self.size(),
        }
    }

    /// Its atoms, if it just asks for all of them.
    pub(crate) fn as_conjunction(&self) -> Option<Vec<Linear>> {
        let atom =
            |part: &Self| if let Self::Atom(atom) = part { Some(atom.clone()) } else { None };
        if let Self::All(parts) = self {
            parts.iter().map(atom).collect()
        } else {
            Some(vec![atom(self)?])
        }
    }

    /// Whether more tokens never harm it.
    pub(crate) fn is_upward_closed(&self) -> bool {
        match self {
            Self::Atom(atom) => atom.terms().iter().all(|term| term.1 > 0),
            Self::All(parts) | Self::Any(parts) => parts.0.is_upward_closed,
        }
    }

    pub(crate) fn is_met_by(&self, marking: &(impl TokenCounts + ?Sized)) -> bool {
        match self {
            Self::Atom(atom) => atom.surplus(marking) >= 0,
            Self::All(parts) => parts.iter().all(|part| part.is_met_by(marking)),
            Self::Any(parts) => parts.iter().any(|part| part.is_met_by(marking)),
        }
    }

    /// Roughly how many tokens would have to come or go for a marking to meet it.
    pub(crate) fn distance(&self, marking: &[Tokens]) -> u64 {
        match self {
            Self::Atom(atom) => (-atom.surplus(marking)).clamp(0, 1 << 40) as u64,
            Self::All(parts) => parts.iter().map(|part| part.distance(marking)).sum(),
            Self::Any(parts) => {
                let mut least = 1 << 40;
                for part in parts.iter() {
                    least = part.distance(marking).min(least);
                    if least == 0 {
                        break;
                    }
                }
                least
            }
        }
    }

    /// Adds atoms that a marking meets, and that together imply the formula, which it must meet.
    pub(crate) fn implicant<'a>(
        &'a self,
        marking: &(impl TokenCounts + ?Sized),
        atoms: &mut Vec<&'a Linear>,
    ) {
        match self {
            Self::Atom(atom) => atoms.push(atom),
            Self::All(parts) => parts.iter().for_each(|part| part.implicant(marking, atoms)),
            Self::Any(parts) => {
                if let Some(part) = parts.iter().find(|part| part.is_met_by(marking)) {
                    part.implicant(marking, atoms);
                }
            }
        }
    }

    /// Demands of which every marking that meets the formula covers one. A conjunction gives no
    /// more than a few: the parts that would multiply them further are left out.
    pub(crate) fn demands(&self) -> Vec<Submarking> {
        const FEW: usize = 16;
        let demands: Vec<Submarking> = match self {
            Self::Atom(atom) => return atom.demands(FEW),
            Self::Any(parts) => parts.iter().flat_map(Self::demands).collect(),
            Self::All(parts) => {
                let (mut common, mut product) = (Vec::new(), vec![Submarking::default()]);
                for options in parts.iter().map(Self::demands) {
                    if let [only] = &options[..] {
                        common.extend_from_slice(only);
                    } else if product.len() * options.len() <= FEW {
                        let with =
                            |d| options.iter().map(move |option| Submarking::union(d, option));
                        product = product.iter().map(|d| &d[..]).flat_map(with).collect();
                    }
                }
                let common: Submarking = common.into_iter().collect();
                product.iter().map(|demand| Submarking::union(demand, &common)).collect()
            }
        };
        if demands.iter().any(|d| d.is_empty()) { vec![Submarking::default()] } else { demands }
    }
}

/// An inequality that holds of every marking, or of none, becomes a constant.
impl From<Linear> for Formula {
    fn from(atom: Linear) -> Self {
        let all = |sign: i64| atom.terms().iter().all(|term| term.1.signum() == sign);
        match atom.least() {
            ..=0 if all(1) => Self::constant(true),
            1.. if all(-1) => Self::constant(false),
            _ => Self::Atom(atom),
        }
    }
}
