//! Where in an item the cursor stands. This is read from the tokens, so the item need not be whole.

use pnet_source::Span;
use pnet_syntax::{CONDITIONAL_CLAIMS, Token, TokenKind as Kind};

use crate::Document;

/// What an open bracket holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bracket {
    Group,
    Indices,
    Binders(Reach),
    Enabled,
    Dead,
}

/// How far a variable is in scope.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Item,
    Product,
    Comparison,
}

struct Variable {
    name: Span,
    reach: Reach,
    /// How many brackets are open where its `for` or its quantifier stands.
    depth: usize,
}

/// The tokens of the item that the cursor is in or after, up to the cursor.
#[derive(Default)]
pub(super) struct Head<'a> {
    pub(super) tokens: Vec<&'a Token>,
    pub(super) open: Vec<Bracket>,
    /// The word that starts it, if that is not reserved.
    pub(super) word: Option<&'a str>,
    /// The last token ends an operand, and no other needs to follow.
    pub(super) is_whole: bool,
    /// It is a `final`, or a claim that takes a condition.
    pub(super) has_condition: bool,
    variables: Vec<Variable>,
    /// A variable is not in scope in its own range.
    unfinished: Option<Variable>,
}

impl<'a> Head<'a> {
    pub(super) fn new(document: &'a Document, before: &'a [Token]) -> Self {
        let (mut head, keywords) = (Self::default(), document.unreserved_keywords());
        for token in before.iter().filter(|token| !token.kind.is_trivia()) {
            let is_filter = head.keyword() == Some(Kind::For) || !head.open.is_empty();
            let word =
                Some(document.slice(token.span)).filter(|_| keywords.contains(&token.span.start));
            let is_word =
                matches!(word, Some("final" | "module" | "instance" | "extend" | "import"));
            let is_parameter = head.word == Some("module")
                && !head.open.is_empty()
                && matches!(token.kind, Kind::Const | Kind::Place | Kind::Transition);
            let starts_item = matches!(
                token.kind,
                Kind::Net | Kind::Place | Kind::Transition | Kind::Const | Kind::For | Kind::Expect
            );
            let is_boundary = matches!(
                token.kind,
                Kind::At | Kind::Else | Kind::OpenCurly | Kind::CloseCurly | Kind::Semicolon
            );
            if starts_item && !is_parameter
                || is_word
                || is_boundary
                || (token.kind == Kind::If && !is_filter)
            {
                head = Self { word, ..Self::default() };
            }
            let is_claim = head.back(0) == Some(Kind::Expect)
                && CONDITIONAL_CLAIMS.contains(&document.slice(token.span));
            head.push(document, token);
            head.has_condition |= word == Some("final") || is_claim;
            head.is_whole &= !is_claim && !is_word && !matches!(word, Some("as" | "from"));
        }
        head
    }

    fn push(&mut self, document: &Document, token: &'a Token) {
        use Kind::*;
        let (last, depth) = (self.tokens.last().copied(), self.open.len());
        let was_whole = std::mem::replace(&mut self.is_whole, token.kind.ends_operand());
        match token.kind {
            OpenSquare => self.open.push(Bracket::Indices),
            OpenRound if self.word == Some("instance") => self.open.push(Bracket::Group),
            OpenRound => self.open.push(match last.map_or("", |last| document.slice(last.span)) {
                "sum" => Bracket::Binders(Reach::Product),
                "all" | "any" => Bracket::Binders(Reach::Comparison),
                "enabled" => Bracket::Enabled,
                "dead" => Bracket::Dead,
                _ => Bracket::Group,
            }),
            CloseRound | CloseSquare => {
                if let Some(Bracket::Binders(_)) = self.open.pop() {
                    self.is_whole = false;
                    self.variables.extend(self.unfinished.take());
                }
                self.variables.retain(|variable| variable.depth < depth.max(1));
            }
            In => {
                let reach = match self.open.last() {
                    Some(&Bracket::Binders(reach)) => reach,
                    _ => Reach::Item,
                };
                let (name, depth) =
                    (last.filter(|last| last.kind.is_name()), depth.saturating_sub(1));
                self.unfinished = name.map(|name| Variable { name: name.span, reach, depth });
            }
            Comma | If => self.variables.extend(self.unfinished.take()),
            And | Or => self.end(&[Reach::Product, Reach::Comparison]),
            Minus if !was_whole => {}
            Plus | Minus | Arrow | Equal | Unequal | Less | AtMost | Greater | AtLeast => {
                self.end(&[Reach::Product]);
            }
            _ => {}
        }
        self.tokens.push(token);
    }

    fn end(&mut self, ended: &[Reach]) {
        let depth = self.open.len();
        self.variables.retain(|one| one.depth < depth || !ended.contains(&one.reach));
    }

    pub(super) fn keyword(&self) -> Option<Kind> {
        self.tokens.first().map(|token| token.kind)
    }

    pub(super) fn back(&self, steps: usize) -> Option<Kind> {
        self.tokens.iter().rev().nth(steps).map(|token| token.kind)
    }

    pub(super) fn is_in_binders(&self) -> bool {
        let is_loop = self.keyword() == Some(Kind::For);
        self.open.last().map_or(is_loop, |open| matches!(open, Bracket::Binders(_)))
    }

    /// The names of the variables that the item has declared, and that are still in scope.
    pub(super) fn variables(&self) -> impl Iterator<Item = Span> {
        self.variables.iter().map(|variable| variable.name)
    }
}
