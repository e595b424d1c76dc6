//! The syntax tree. A part that a broken item lacks is `None`, empty or [`ExprKind::Missing`].
//!
//! Chains of operators, sums and `else if` are lists, so the tree is only as deep as the brackets.

mod modules;
mod view;

use pnet_source::Span;

pub use self::modules::{
    Argument, Composition, Import, Imported, Instance, Module, Parameter, ParameterKind,
};
pub use self::view::ItemView;

/// A name, however it is spelt. [`Parse::text_of`](crate::Parse::text_of) gives its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub(crate) usize);

impl Symbol {
    /// Its position in [`Parse::symbols`](crate::Parse::symbols).
    pub fn index(self) -> usize {
        self.0
    }
}

/// One mention of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Name {
    /// Which name.
    pub symbol: Symbol,
    /// Where it stands, with its quotes.
    pub span: Span,
}

/// A declaration, a loop, a condition or an expectation. [`view`](Self::view) tells which.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Item {
    /// What it is, as far as [`ItemKind`] can tell.
    #[deprecated = "a module or an instance shows as `place`, and `final` as `expect`: use `view`"]
    pub kind: ItemKind,
    /// The attributes before it.
    pub attributes: Vec<Attribute>,
    /// Its `///` comments, without the slashes.
    pub doc: Option<String>,
    /// The word that starts it.
    pub keyword: Span,
    /// From its first attribute to its end, with any `;`.
    pub span: Span,
    /// Whether it has a syntax error outside its blocks.
    pub broken: bool,
    /// The condition of a claim or of `final`. The kind is then [`ItemKind::Expect`].
    pub condition: Option<Formula>,
    /// A `module`, `instance`, `extend` or `import`. The kind is then [`ItemKind::Places`], with none.
    pub composition: Option<Box<Composition>>,
}

/// The kinds of item that the language began with. [`ItemView`] has them all.
#[derive(Clone, Debug)]
pub enum ItemKind {
    /// `net name`
    Net(Option<Name>),
    /// `place p = 2, q`
    Places(Vec<Place>),
    /// `transition t: p -> q`
    Transition(Box<Transition>),
    /// `const N = 5`
    Const(Option<Name>, Expr),
    /// `for i in 0..N { … }`
    For(Box<Binders>, Block),
    /// `if … { … } else if … { … } else { … }`
    If(Vec<Branch>),
    /// `expect safe` or `expect never p > 1`, with the word after `expect`. A `final` item has
    /// this kind too, with no word: see [`Item::is_final`].
    Expect(Option<Name>),
}

/// `@allow(code, …)`, `@at(x, y)` or `@at(node: x, y)`
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attribute {
    /// The word after the `@`.
    pub name: Option<Name>,
    /// What stands in the brackets of `@allow`.
    pub codes: Vec<Name>,
    /// The node that an `@at` names.
    pub node: Option<Box<NodeName>>,
    /// The numbers of an `@at`.
    pub position: Option<Box<[Coordinate; 2]>>,
    /// The whole of it.
    pub span: Span,
}

/// One part of a position.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Coordinate {
    /// An integer expression.
    Whole(Expr),
    /// A number with a point, such as `-12.5`, as other tools have them.
    Decimal(f64, Span),
}

impl Coordinate {
    /// Where it stands.
    pub fn span(&self) -> Span {
        match self {
            Self::Whole(expr) => expr.span,
            Self::Decimal(_, span) => *span,
        }
    }

    /// Its expression, unless it is a number with a point.
    pub fn expr(&self) -> Option<&Expr> {
        if let Self::Whole(expr) = self { Some(expr) } else { None }
    }
}

/// The items between a pair of braces.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Block {
    /// The items.
    pub items: Vec<Item>,
    /// The block with its braces.
    pub span: Span,
}

/// One branch of an `if`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Branch {
    /// None for the final `else`.
    pub condition: Option<Expr>,
    /// What the branch keeps.
    pub block: Block,
}

/// The name of a place, a transition or an instance: `p`, `edge[i, j]` or `worker[0].busy`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NodeName {
    /// The instances before the last dot, outermost first. None of them has a path.
    pub path: Box<[NodeName]>,
    /// The part before the brackets.
    pub base: Name,
    /// What stands in the brackets.
    pub indices: Vec<Expr>,
    /// The whole of it.
    pub span: Span,
}

/// One place of a `place` item.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Place {
    /// Its name.
    pub name: NodeName,
    /// Its initial tokens.
    pub tokens: Option<Expr>,
    /// The name and the tokens.
    pub span: Span,
}

/// `t: 2*p + q -> r`
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Transition {
    /// Its name.
    pub name: Option<NodeName>,
    /// What it takes.
    pub inputs: Side,
    /// What it gives.
    pub outputs: Side,
}

/// A preset or a postset.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Side {
    /// None for `()`.
    pub terms: Vec<Term>,
    /// The whole of it.
    pub span: Span,
}

/// A place, with the sums and weights before it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Term {
    /// From left to right.
    pub factors: Vec<Factor>,
    /// The place.
    pub place: Option<NodeName>,
    /// The whole of it.
    pub span: Span,
}

/// What can stand before the place of a term.
#[derive(Clone, Debug)]
pub enum Factor {
    /// `sum(j in 0..N)`, and where that stands.
    Sum(Box<Binders>, Span),
    /// `2*`
    Weight(Expr),
}

/// `i in 0..N, j in 0..=i if i != j`
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Binders {
    /// The variables, outermost first.
    pub list: Vec<Binder>,
    /// The condition after `if`.
    pub filter: Option<Expr>,
    /// The whole of it.
    pub span: Span,
}

/// `i in 0..N`
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Binder {
    /// The variable.
    pub name: Name,
    /// Its first value.
    pub from: Expr,
    /// The end of its range.
    pub to: Expr,
    /// Whether the range takes in its end.
    pub inclusive: bool,
}

/// An integer or a condition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Expr {
    /// What it is.
    pub kind: ExprKind,
    /// Where it stands.
    pub span: Span,
}

/// What an expression is.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// At most 2^63, which is an integer only after a minus sign.
    Number(u64),
    /// A constant or a loop variable.
    Variable(Name),
    /// An expression in brackets.
    Group(Box<Expr>),
    /// Prefix operators from left to right, and their operand.
    Prefixed(Vec<Prefix>, Box<Expr>),
    /// Operators of one precedence, which group to the left.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    /// It is not written yet.
    Missing,
}

/// An operator before its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    /// `-`
    Negate,
    /// `!`
    Not,
}

/// An operator between two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// A condition on a marking, or a number within one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Formula {
    /// What it is.
    pub kind: FormulaKind,
    /// Where it stands.
    pub span: Span,
    /// How deep brackets and quantifiers nest in it.
    pub(crate) nesting: usize,
}

/// What a formula is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum FormulaKind {
    /// At most 2^63.
    Number(u64),
    /// A place, a constant or a loop variable.
    Name(NodeName),
    /// A formula in brackets.
    Group(Box<Formula>),
    /// Prefix operators from left to right, and their operand.
    Prefixed(Vec<Prefix>, Box<Formula>),
    /// Operators of one precedence, which group to the left.
    Chain(Box<Formula>, Vec<(Operator, Formula)>),
    /// `all(i in 0..N)` or the like, and what it governs.
    Quantified(Quantifier, Box<Binders>, Box<Formula>),
    /// `enabled(t)`
    Enabled(Option<NodeName>),
    /// `dead()`
    Dead,
    /// It is not written yet.
    Missing,
}

/// What is made of a formula's instances.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantifier {
    /// They are added up.
    Sum,
    /// Each must hold.
    All,
    /// One must hold.
    Any,
}

impl Item {
    /// Its first `@at` that names no node, with the two parts of the position.
    pub fn pin(&self) -> Option<(&Attribute, &[Coordinate; 2])> {
        self.pins().find(|pin| pin.0.node.is_none())
    }

    /// Each of its `@at`, with the two parts of the position.
    pub fn pins(&self) -> impl Iterator<Item = (&Attribute, &[Coordinate; 2])> {
        self.attributes.iter().filter_map(|one| Some((one, one.position.as_deref()?)))
    }

    /// Visits the item and then all those within it, in the order of writing.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.blocks().flat_map(|block| &block.items).for_each(|item| item.walk(visit));
    }
}

impl NodeName {
    /// The parts between the dots.
    pub fn segments(&self) -> impl Iterator<Item = &Self> {
        self.path.iter().chain([self])
    }

    /// Whether it has neither dots nor indices.
    pub fn is_plain(&self) -> bool {
        self.path.is_empty() && self.indices.is_empty()
    }
}

impl Transition {
    /// The terms of both sides.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.inputs.terms.iter().chain(&self.outputs.terms)
    }
}

impl Expr {
    /// Visits each constant and loop variable that the expression mentions.
    pub fn for_each_variable(&self, visit: &mut impl FnMut(Name)) {
        match &self.kind {
            ExprKind::Variable(name) => visit(*name),
            ExprKind::Group(inner) | ExprKind::Prefixed(_, inner) => inner.for_each_variable(visit),
            ExprKind::Chain(first, rest) => {
                first.for_each_variable(visit);
                rest.iter().for_each(|(_, operand)| operand.for_each_variable(visit));
            }
            ExprKind::Number(_) | ExprKind::Missing => {}
        }
    }
}

impl Formula {
    /// The formulas directly within it, in the order of writing.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let (first, rest) = match &self.kind {
            FormulaKind::Group(inner)
            | FormulaKind::Prefixed(_, inner)
            | FormulaKind::Quantified(_, _, inner) => (Some(&**inner), &[][..]),
            FormulaKind::Chain(first, rest) => (Some(&**first), &rest[..]),
            _ => (None, &[][..]),
        };
        first.into_iter().chain(rest.iter().map(|entry| &entry.1))
    }

    /// Visits the formula and then all those within it, in the order of writing.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.parts().for_each(|part| part.walk(visit));
    }
}

impl Quantifier {
    /// Its word.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Sum => "sum",
            Self::All => "all",
            Self::Any => "any",
        }
    }
}

impl Operator {
    /// Its sign.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Or => "||",
            Self::And => "&&",
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
        }
    }

    /// Whether its result is a number.
    pub fn is_arithmetic(self) -> bool {
        matches!(self, Self::Add | Self::Subtract | Self::Multiply | Self::Divide | Self::Remainder)
    }
}
