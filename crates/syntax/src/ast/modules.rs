//! The items that build a net from parts.

use pnet_source::Span;

use super::{Block, Expr, Name, NodeName, Transition};

/// An item about modules.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Composition {
    /// `module Worker(place lock) { … }`
    Module(Module),
    /// `instance worker[i] = Worker(lock)`
    Instance(Instance),
    /// `extend t: p -> q`
    Extend(Transition),
    /// `import Buffer, Worker as W from "parts.pnet"`
    Import(Import),
}

/// A net with parameters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Module {
    /// Its name.
    pub name: Option<Name>,
    /// What an instance gives it.
    pub parameters: Vec<Parameter>,
    /// Its items.
    pub body: Block,
}

/// `const N`, `place p` or `transition t`
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// What it stands for.
    pub kind: ParameterKind,
    /// Its name.
    pub name: Name,
}

/// What a parameter stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParameterKind {
    /// An integer.
    Const,
    /// A place outside the instance.
    Place,
    /// A transition outside the instance.
    Transition,
}

/// A copy of a module.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instance {
    /// Its name.
    pub name: Option<NodeName>,
    /// The name of its module.
    pub module: Option<Name>,
    /// What it gives for each parameter.
    pub arguments: Vec<Argument>,
    /// From the module's name to the closing bracket.
    pub call: Span,
}

/// What is given for a parameter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Argument {
    /// A name alone, which may be a constant's too.
    Name(NodeName),
    /// Any other expression.
    Number(Expr),
}

/// Modules of another file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// Which ones.
    pub modules: Vec<Imported>,
    /// The path in quotes.
    pub path: Option<Name>,
}

/// `Buffer`, or `Buffer as Queue`
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// Its name in the other file.
    pub name: Name,
    /// Its name here, if that is another.
    pub alias: Option<Name>,
}

impl ParameterKind {
    /// Its word.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Const => "const",
            Self::Place => "place",
            Self::Transition => "transition",
        }
    }
}

impl Argument {
    /// Where it stands.
    pub fn span(&self) -> Span {
        match self {
            Self::Name(name) => name.span,
            Self::Number(expr) => expr.span,
        }
    }
}

impl Imported {
    /// Its name in the file that imports it.
    pub fn local_name(self) -> Name {
        self.alias.unwrap_or(self.name)
    }
}
