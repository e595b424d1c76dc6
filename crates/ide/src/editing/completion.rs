//! What can be typed at the cursor. The position is read from the tokens, so the item around it
//! need not parse.

use std::collections::BTreeMap;

use pnet_source::Span;
use pnet_syntax::ast::ItemKind;
use pnet_syntax::{CONDITIONAL_CLAIMS, PLAIN_CLAIMS, Token, TokenKind as Kind, spell_name};

use super::head::{Bracket, Head};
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

/// The claims that can stand here, each with its meaning.
fn claim_words(is_top_level: bool) -> Vec<Completion> {
    let plain = PLAIN_CLAIMS.iter().filter(|_| is_top_level);
    let described = |word: &&str| Completion {
        detail: meaning(word).map(str::to_owned),
        ..Completion::word(word)
    };
    CONDITIONAL_CLAIMS.iter().chain(plain).map(described).collect()
}

fn meaning(claim: &str) -> Option<&'static str> {
    Some(match claim {
        "always" => "every reachable marking meets a condition",
        "never" => "no reachable marking meets a condition",
        "reachable" => "some reachable marking meets a condition",
        "always-reachable" => "a marking that meets a condition stays within reach",
        "deadlock-free" => "every reachable marking enables a transition, or is final",
        "bounded" => "finitely many markings are reachable",
        "safe" => "no place ever holds two tokens",
        "quasi-live" => "every transition can fire",
        "live" => "every transition can always fire again",
        "reversible" => "the initial marking stays within reach",
        "sound" => "the workflow can always end, ends cleanly, and has no dead transition",
        "conflict-free" => "no place has a conflict",
        "structural-conflict-net" => "no two firings take from one place in one step",
        _ => return None,
    })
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
        (replaced, self.fitting(&Head::new(self, before), before))
    }

    fn fitting(&self, head: &Head, before: &[Token]) -> Vec<Completion> {
        let (Some(keyword), Some(last)) = (head.keyword(), head.back(0)) else {
            return item_starts(head, before);
        };
        let is_binder_start =
            |kind| matches!(kind, Some(Kind::For | Kind::Comma | Kind::OpenRound));
        let is_whole = head.is_whole;
        match (keyword, last) {
            (Kind::At, Kind::At) => words(&["allow"]),
            (Kind::At, Kind::OpenRound | Kind::Comma) => {
                let described = |name| Completion {
                    detail: codes::Code::named(name).map(|c| c.summary().into()),
                    ..Completion::word(name)
                };
                codes::allowable().map(described).collect()
            }
            (Kind::Expect, Kind::Expect) => claim_words(is_top_level(before)),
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
            _ if head.has_condition => self.condition_completions(head),
            (_, Kind::Net | Kind::Place | Kind::Transition | Kind::Const) => Vec::new(),
            (Kind::Place, Kind::Comma) if head.open.is_empty() => Vec::new(),
            (Kind::Transition, _) if head.open.is_empty() => {
                [self.node_completions(Role::Place), self.value_completions(head), words(&["sum"])]
                    .concat()
            }
            _ => self.value_completions(head),
        }
    }

    fn condition_completions(&self, head: &Head) -> Vec<Completion> {
        match head.open.iter().rfind(|&&bracket| bracket != Bracket::Group) {
            Some(Bracket::Enabled) => self.node_completions(Role::Transition),
            Some(Bracket::Dead) => Vec::new(),
            Some(_) => self.value_completions(head),
            None => {
                let words = words(&["sum", "all", "any", "enabled", "dead"]);
                [self.node_completions(Role::Place), self.value_completions(head), words].concat()
            }
        }
    }

    /// The places or the transitions.
    fn node_completions(&self, role: Role) -> Vec<Completion> {
        let keyword = if role == Role::Place { "place" } else { "transition" };
        let mut families = BTreeMap::new();
        for declaration in self.occurrences().iter().filter(|occurrence| occurrence.role == role) {
            let Entity::Nodes(family) = &declaration.entity else { continue };
            families.entry(family).or_insert_with(|| Completion {
                text: spell_name(&family.base).into_owned(),
                role: Some(role),
                is_indexed: family.indexed,
                detail: Some(format!(
                    "{keyword} {}",
                    pnet_source::clipped(self.slice(declaration.whole))
                )),
            });
        }
        families.into_values().collect()
    }

    fn value_completions(&self, head: &Head) -> Vec<Completion> {
        let here = head.tokens[0].span;
        let mut names: Vec<_> = head.variables().map(|span| (span, Role::Variable)).collect();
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

fn is_top_level(before: &[Token]) -> bool {
    let count = |kind| before.iter().filter(|token| token.kind == kind).count();
    count(Kind::OpenCurly) <= count(Kind::CloseCurly)
}

fn item_starts(head: &Head, before: &[Token]) -> Vec<Completion> {
    let mut starts = vec!["place", "transition", "const", "for", "if", "expect"];
    if is_top_level(before) {
        starts.push("final");
        starts.extend(before.iter().all(|token| token.kind != Kind::Net).then_some("net"));
    }
    starts.extend((head.keyword() == Some(Kind::CloseCurly)).then_some("else"));
    words(&starts)
}
