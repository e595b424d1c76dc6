//! Conditions in the form that methods work on: linear inequalities, joined by "all" and "any".

mod linear;
mod monitor;
mod translate;

use pnet_net::{Net, PlaceId, TokenCounts, Tokens, TransitionId};

pub(crate) use self::linear::Linear;
pub(crate) use self::monitor::Monitor;
use crate::facts::{Demand, Need};

/// The constructors keep it flat, with a constant only as the whole formula.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Formula {
    Atom(Linear),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl Formula {
    pub(crate) fn constant(holds: bool) -> Self {
        if holds { Self::All(Vec::new()) } else { Self::Any(Vec::new()) }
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

    fn join(is_all: bool, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut kept = Vec::new();
        for part in parts {
            match (part, is_all) {
                (Self::All(inner), true) | (Self::Any(inner), false) => kept.extend(inner),
                (part, _) if part.as_constant().is_some() => return part,
                (part, _) => kept.push(part),
            }
        }
        if kept.len() > 1 << 10 {
            kept.shrink_to_fit();
        }
        match (kept.len(), is_all) {
            (1, _) => kept.remove(0),
            (_, true) => Self::All(kept),
            (_, false) => Self::Any(kept),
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
            Self::All(parts) => Self::Any(parts.iter().map(Self::negated).collect()),
            Self::Any(parts) => Self::All(parts.iter().map(Self::negated).collect()),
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
        let mut size = 1;
        self.for_each_atom(&mut |atom| size += atom.terms().len());
        size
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
        let mut is_closed = true;
        self.for_each_atom(&mut |atom| is_closed &= atom.terms().iter().all(|term| term.1 > 0));
        is_closed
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
                for part in parts {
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
    pub(crate) fn demands(&self) -> Vec<Demand> {
        const FEW: usize = 16;
        let demands: Vec<Demand> = match self {
            Self::Atom(atom) => return atom.demands(FEW),
            Self::Any(parts) => parts.iter().flat_map(Self::demands).collect(),
            Self::All(parts) => {
                let (mut common, mut product) = (Vec::new(), vec![Demand::default()]);
                for options in parts.iter().map(Self::demands) {
                    if let [only] = &options[..] {
                        common.extend_from_slice(only);
                    } else if product.len() * options.len() <= FEW {
                        let with = |d| options.iter().map(move |option| Demand::union(d, option));
                        product = product.iter().map(|d| &d[..]).flat_map(with).collect();
                    }
                }
                let common: Demand = common.into_iter().collect();
                product.iter().map(|demand| Demand::union(demand, &common)).collect()
            }
        };
        if demands.iter().any(|d| d.is_empty()) { vec![Demand::default()] } else { demands }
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
