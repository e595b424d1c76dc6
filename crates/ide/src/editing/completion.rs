//! What can be typed at the cursor. The position is read from the tokens, so the item around it
//! need not parse.

use std::collections::BTreeMap;

use pnet_source::Span;
use pnet_syntax::ast::ItemKind;
use pnet_syntax::{Token, TokenKind as Kind, spell_name};

use crate::Document;
use crate::diagnostics::codes;
use crate::navigating::occurrences::{Entity, Role};

/// One thing to offer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// What it writes.
    pub text: String,
    /// What it is. None for a keyword or a code.
    pub role: Option<Role>,
    /// Whether indices must follow.
    pub is_indexed: bool,
    /// Its declaration, or its meaning.
    pub detail: Option<String>,
}

impl Completion {
    fn word(text: &str) -> Self {
        Self { text: text.to_owned(), role: None, is_indexed: false, detail: None }
    }
}

fn words(words: &[&str]) -> Vec<Completion> {
    words.iter().map(|word| Completion::word(word)).collect()
}

/// The tokens of the item that the cursor is in or after, up to the cursor.
struct Head<'a> {
    tokens: Vec<&'a Token>,
    /// The brackets that are still open, each with the kind of the token before it.
    open: Vec<(Kind, Option<Kind>)>,
    /// The last token closed the binders of a `sum`.
    is_after_sum: bool,
}

impl<'a> Head<'a> {
    fn new(before: &'a [Token]) -> Self {
        let mut head = Self { tokens: Vec::new(), open: Vec::new(), is_after_sum: false };
        for token in before.iter().filter(|token| !token.kind.is_trivia()) {
            let is_filter = head.keyword() == Some(Kind::For) || !head.open.is_empty();
            let starts_item = matches!(
                token.kind,
                Kind::Net | Kind::Place | Kind::Transition | Kind::Const | Kind::For | Kind::Expect
            );
            let is_boundary = matches!(
                token.kind,
                Kind::At | Kind::Else | Kind::OpenCurly | Kind::CloseCurly | Kind::Semicolon
            );
            if starts_item || is_boundary || (token.kind == Kind::If && !is_filter) {
                (head.tokens, head.open) = (Vec::new(), Vec::new());
            }
            head.is_after_sum = false;
            match token.kind {
                Kind::OpenRound | Kind::OpenSquare => head.open.push((token.kind, head.back(0))),
                Kind::CloseRound | Kind::CloseSquare => {
                    head.is_after_sum =
                        head.open.pop().is_some_and(|open| open.1 == Some(Kind::Sum));
                }
                _ => {}
            }
            head.tokens.push(token);
        }
        head
    }

    fn keyword(&self) -> Option<Kind> {
        self.tokens.first().map(|token| token.kind)
    }

    fn back(&self, steps: usize) -> Option<Kind> {
        self.tokens.iter().rev().nth(steps).map(|token| token.kind)
    }

    fn is_in_binders(&self) -> bool {
        self.open.last().map_or(self.keyword() == Some(Kind::For), |open| open.1 == Some(Kind::Sum))
    }

    /// The variables of this `for`, or of the sums of this term.
    fn binders(&self) -> Vec<&Token> {
        // A variable is not in scope in its own range.
        let (mut binders, mut unfinished, mut depth) = (Vec::new(), None, 0);
        for pair in self.tokens.windows(2) {
            match pair[1].kind {
                Kind::OpenRound | Kind::OpenSquare => depth += 1,
                Kind::CloseRound | Kind::CloseSquare => depth -= 1,
                Kind::Plus | Kind::Arrow if depth == 0 && self.keyword() != Some(Kind::For) => {
                    binders.clear()
                }
                Kind::In if pair[0].kind.is_name() => unfinished = Some((pair[0], depth)),
                _ => {}
            }
            let ends_range = matches!(pair[1].kind, Kind::Comma | Kind::If);
            binders.extend(
                unfinished.take_if(|binder| ends_range || depth < binder.1).map(|binder| binder.0),
            );
        }
        binders
    }
}

impl Document {
    /// What fits at an offset, and the half-typed word that it would replace.
    pub fn completions(&self, offset: usize) -> (Span, Vec<Completion>) {
        let (mut before, mut replaced) = (self.tokens_around(offset).0, Span::at(offset));
        if let Some((last, earlier)) = before.split_last() {
            let is_open_quote =
                last.kind == Kind::Invalid && self.slice(last.span).starts_with('"');
            if last.kind.is_name()
                || last.kind.is_keyword()
                || last.kind == Kind::Code
                || is_open_quote
            {
                (before, replaced) = (
                    earlier,
                    Span::new(last.span.start, if is_open_quote { offset } else { last.span.end }),
                );
            } else if matches!(
                last.kind,
                Kind::LineComment | Kind::DocComment | Kind::Invalid | Kind::Number
            ) || (last.kind == Kind::BlockComment && offset < last.span.end)
            {
                return (replaced, Vec::new());
            }
        }
        // A code that is typed up to a hyphen is not one token yet.
        if let [earlier @ .., code, hyphen] = before
            && (code.kind, hyphen.kind, code.span.end)
                == (Kind::Code, Kind::Minus, hyphen.span.start)
        {
            (before, replaced) = (earlier, code.span.to(replaced));
        }
        (replaced, self.fitting(&Head::new(before), before))
    }

    fn fitting(&self, head: &Head, before: &[Token]) -> Vec<Completion> {
        let (Some(keyword), Some(last)) = (head.keyword(), head.back(0)) else {
            return item_starts(head, before);
        };
        let is_binder_start =
            |kind| matches!(kind, Some(Kind::For | Kind::Comma | Kind::OpenRound));
        let is_whole = last.ends_operand() && !head.is_after_sum;
        match (keyword, last) {
            (Kind::At, Kind::At) => words(&["allow"]),
            (Kind::At, Kind::OpenRound | Kind::Comma) => {
                let described = |name| Completion {
                    detail: codes::Code::named(name).map(|c| c.summary().into()),
                    ..Completion::word(name)
                };
                codes::allowable().map(described).collect()
            }
            (Kind::Expect, Kind::Expect) => words(&["conflict-free", "structural-conflict-net"]),
            (Kind::Else, _) => words(&["if"]),
            (Kind::OpenCurly | Kind::CloseCurly | Kind::Semicolon, _) => item_starts(head, before),
            _ if head.is_in_binders() && is_binder_start(Some(last)) => Vec::new(),
            _ if head.is_in_binders() && is_whole => {
                words(&[if is_binder_start(head.back(1)) { "in" } else { "if" }])
            }
            _ if is_whole && head.open.is_empty() && keyword != Kind::If => {
                item_starts(head, before)
            }
            _ if is_whole => Vec::new(),
            (_, Kind::Net | Kind::Place | Kind::Transition | Kind::Const) => Vec::new(),
            (Kind::Place, Kind::Comma) if head.open.is_empty() => Vec::new(),
            (Kind::Transition, _) if head.open.is_empty() => {
                [self.place_completions(), self.value_completions(head), words(&["sum"])].concat()
            }
            _ => self.value_completions(head),
        }
    }

    fn place_completions(&self) -> Vec<Completion> {
        let mut families = BTreeMap::new();
        for declaration in
            self.occurrences().iter().filter(|occurrence| occurrence.role == Role::Place)
        {
            let Entity::Nodes(family) = &declaration.entity else { continue };
            families.entry(family).or_insert_with(|| Completion {
                text: spell_name(&family.base).into_owned(),
                role: Some(Role::Place),
                is_indexed: family.indexed,
                detail: Some(format!(
                    "place {}",
                    pnet_source::clipped(self.slice(declaration.whole))
                )),
            });
        }
        families.into_values().collect()
    }

    fn value_completions(&self, head: &Head) -> Vec<Completion> {
        let here = head.tokens[0].span;
        let mut names: Vec<_> =
            head.binders().iter().map(|binder| (binder.span, Role::Variable)).collect();
        let mut blocks = vec![self.parse.items()];
        for item in self.items_around(here) {
            let Some(block) = item.blocks().find(|block| block.span.contains(here)) else {
                continue;
            };
            blocks.push(&block.items);
            if let ItemKind::For(binders, _) = &item.kind {
                names.extend(binders.list.iter().map(|binder| (binder.name.span, Role::Variable)));
            }
        }
        for item in blocks.into_iter().flatten().filter(|item| item.keyword != here) {
            if let ItemKind::Const(Some(name), _) = item.kind {
                names.push((name.span, Role::Constant));
            }
        }
        let completion = |(span, role)| {
            let detail = self
                .model
                .values
                .get(&span)
                .map(|&values| crate::phrasing::wording::values(values));
            Completion {
                text: self.slice(span).to_owned(),
                role: Some(role),
                is_indexed: false,
                detail,
            }
        };
        names.into_iter().map(completion).collect()
    }
}

fn item_starts(head: &Head, before: &[Token]) -> Vec<Completion> {
    let count = |kind| before.iter().filter(|token| token.kind == kind).count();
    let mut starts = vec!["place", "transition", "const", "for", "if"];
    if count(Kind::OpenCurly) <= count(Kind::CloseCurly) {
        starts.push("expect");
        starts.extend((count(Kind::Net) == 0).then_some("net"));
    }
    starts.extend((head.keyword() == Some(Kind::CloseCurly)).then_some("else"));
    words(&starts)
}
