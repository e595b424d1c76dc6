//! What each name in the text refers to. This needs only the syntax, so it works on broken text.

use std::path::PathBuf;
use std::sync::Arc;

use pnet_source::Span;
use pnet_syntax::ast::{Name, NodeName, Symbol};
use pnet_syntax::{Parse, split_indices};

/// A module, by its file and its name there, so that all documents call it the same.
pub(crate) type ModuleKey = Arc<(PathBuf, String)>;

/// The nodes with one base name: `p` alone, or all of `p[…]`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Family {
    pub(crate) base: String,
    pub(crate) indexed: bool,
    /// The module that declares them.
    pub(crate) owner: Option<ModuleKey>,
}

impl Family {
    pub(crate) fn of(name: &str) -> Self {
        let (base, indices) = split_indices(name);
        Self { base: base.to_owned(), indexed: !indices.is_empty(), owner: None }
    }

    pub(crate) fn written(parse: &Parse, name: &NodeName, owner: Option<ModuleKey>) -> Self {
        let base = parse.text_of(name.base.symbol);
        if name.indices.is_empty() {
            Self { owner, ..Self::of(base) }
        } else {
            Self { base: base.into(), indexed: true, owner }
        }
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        let (base, indices) = split_indices(name);
        base == self.base && indices.is_empty() != self.indexed
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Entity {
    Net,
    /// Or instances.
    Nodes(Family),
    Module(ModuleKey),
    /// The name after `as`.
    Alias(Symbol),
    /// A constant or loop variable, by the name in its declaration.
    Value(Span),
    Undeclared(Symbol),
}

impl Entity {
    /// The module that it is or lies in, if other files can speak of it.
    pub(crate) fn module(&self) -> Option<&ModuleKey> {
        match self {
            Self::Nodes(family) => family.owner.as_ref(),
            Self::Module(key) => Some(key),
            _ => None,
        }
    }
}

/// What a mention of a name does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It names the net.
    Net,
    /// It declares a place.
    Place,
    /// It declares a transition.
    Transition,
    /// It declares a constant.
    Constant,
    /// It declares a variable of a loop or a sum.
    Variable,
    /// A transition takes from the place.
    Consumed,
    /// A transition gives to the place.
    Produced,
    /// An expression uses the value.
    Evaluated,
    /// A condition counts the place's tokens.
    Counted,
    /// A condition asks whether the transition is enabled.
    Tested,
    /// It states a claim, or which markings are final. Only the outline has these.
    Claim,
    /// It declares a module, or another name for one.
    Module,
    /// It declares an instance.
    Instance,
    /// An instance or an import names the module.
    Used,
    /// A name leads through the instance, to one of its nodes.
    Entered,
    /// An instance is given the place.
    Shared,
    /// An instance is given the transition, or `extend` adds to it.
    Extended,
    /// It is a file or a folder to import from. Only completion has these.
    File,
    /// An `@at` names the node.
    Pinned,
}

impl Role {
    /// Whether the mention is a declaration.
    pub fn declares(self) -> bool {
        matches!(
            self,
            Self::Net
                | Self::Place
                | Self::Transition
                | Self::Constant
                | Self::Variable
                | Self::Module
                | Self::Instance
        )
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Occurrence {
    pub(crate) name: Name,
    /// With its indices, and for the last part of a name with dots, with the parts before it.
    pub(crate) whole: Span,
    /// With its indices.
    pub(crate) segment: Span,
    pub(crate) is_parameter: bool,
    pub(crate) entity: Entity,
    pub(crate) role: Role,
}
