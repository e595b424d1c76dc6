//! What can be typed at the cursor. The position is read from the tokens, so the item around it
//! need not parse.

use std::collections::BTreeMap;

use pnet_source::Span;
use pnet_syntax::ast::{ItemView, ParameterKind};
use pnet_syntax::{CONDITIONAL_CLAIMS, PLAIN_CLAIMS, Token, TokenKind as Kind, spell_name};

use super::head::{Bracket, Head};
use super::snippets::{self, Level, Snippet};
use crate::Document;
use crate::diagnostics::codes;
use crate::navigating::members::Members;
use crate::navigating::occurrences::{Entity, Family, Role};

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
    /// The forms that it can start here.
    #[doc(hidden)]
    pub snippets: Vec<Snippet>,
    /// It starts an item or an attribute.
    is_opening: bool,
}

impl Completion {
    fn word(text: &str) -> Self {
        Self {
            text: text.to_owned(),
            role: None,
            is_indexed: false,
            detail: None,
            snippets: Vec::new(),
            is_opening: false,
        }
    }

    fn opening(keyword: &str, level: Level) -> Self {
        Self { snippets: snippets::of(keyword, level), is_opening: true, ..Self::word(keyword) }
    }

    fn operator(keyword: &str) -> Self {
        Self { snippets: snippets::of(keyword, Level::Block), ..Self::word(keyword) }
    }

    pub(super) fn of(text: &str, role: Role, detail: Option<String>) -> Self {
        Self { role: Some(role), detail, ..Self::word(text) }
    }

    fn node(family: &Family, role: Role, declared: &str) -> Self {
        let keyword = match role {
            Role::Place => "place",
            Role::Transition => "transition",
            _ => "instance",
        };
        let detail = format!("{keyword} {}", pnet_source::clipped(declared));
        Self {
            is_indexed: family.indexed,
            ..Self::of(&spell_name(&family.base), role, Some(detail))
        }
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
        if let Some(paths) = self.path_completions(offset) {
            return paths;
        }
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

    /// Whether the user may well press Enter after the word that these [completions](Self::completions)
    /// would replace. Any name may be whole, as it can be declared later.
    #[doc(hidden)]
    pub fn may_end_line(&self, replaced: Span, completions: &[Completion]) -> bool {
        let is_followed = |one: &Completion| one.is_opening || one.role == Some(Role::File);
        let next = self.tokens_around(replaced.end).1.iter().find(|token| !token.kind.is_trivia());
        let breaks_before = |next: &Token| {
            self.slice(Span::new(replaced.end, next.span.start)).contains(['\n', '\r'])
        };
        next.is_none_or(breaks_before) && !completions.iter().all(is_followed)
    }

    fn fitting(&self, head: &Head, before: &[Token]) -> Vec<Completion> {
        let (Some(keyword), Some(last)) = (head.keyword(), head.back(0)) else {
            return self.item_starts(before);
        };
        let is_binder_start =
            |kind| matches!(kind, Some(Kind::For | Kind::Comma | Kind::OpenRound));
        let is_whole = head.is_whole;
        let keyword = if head.word == Some("extend") { Kind::Transition } else { keyword };
        match (keyword, last) {
            (_, Kind::Dot) => self.member_completions(head).unwrap_or_default(),
            (_, Kind::Word) if head.word == Some("extend") && head.tokens.len() == 1 => {
                self.node_completions(head, &[Role::Transition])
            }
            _ if head.word == Some("module") => match last {
                Kind::OpenRound | Kind::Comma => words(&["const", "place", "transition"]),
                _ => Vec::new(),
            },
            _ if head.word == Some("import") && last != Kind::Quoted => match is_whole {
                true => words(&["from", "as"]),
                false => self.importable_completions(head),
            },
            _ if head.word == Some("instance") && !is_whole => match head.open[..] {
                [] if last == Kind::Assign => self.module_completions(),
                [] => Vec::new(),
                [Bracket::Group] => self.argument_completions(head),
                _ => self.value_completions(head),
            },
            (Kind::At, Kind::At) => {
                ["allow", "at"].map(|word| Completion::opening(word, Level::Block)).into()
            }
            (Kind::At, _) if !is_whole && self.slice(head.tokens[1].span) == "at" => {
                self.value_completions(head)
            }
            (Kind::At, Kind::OpenRound | Kind::Comma) => {
                let described = |name| Completion {
                    detail: codes::Code::named(name).map(|c| c.summary().into()),
                    ..Completion::word(name)
                };
                codes::allowable().map(described).collect()
            }
            (Kind::Expect, Kind::Expect) => claim_words(is_top_level(before)),
            (Kind::Else, _) => words(&["if"]),
            (Kind::OpenCurly | Kind::CloseCurly | Kind::Semicolon, _) => self.item_starts(before),
            _ if head.is_in_binders() && is_binder_start(Some(last)) => Vec::new(),
            _ if head.is_in_binders() && is_whole => {
                words(&[if is_binder_start(head.back(1)) { "in" } else { "if" }])
            }
            _ if is_whole && head.open.is_empty() && keyword != Kind::If => {
                self.item_starts(before)
            }
            _ if is_whole => Vec::new(),
            _ if head.has_condition => self.condition_completions(head),
            (_, Kind::Net | Kind::Place | Kind::Transition | Kind::Const) => Vec::new(),
            (Kind::Place, Kind::Comma) if head.open.is_empty() => Vec::new(),
            (Kind::Transition, _) if head.open.is_empty() => [
                self.node_completions(head, &[Role::Place]),
                self.value_completions(head),
                vec![Completion::operator("sum")],
            ]
            .concat(),
            _ => self.value_completions(head),
        }
    }

    fn condition_completions(&self, head: &Head) -> Vec<Completion> {
        match head.open.iter().rfind(|&&bracket| bracket != Bracket::Group) {
            Some(Bracket::Enabled) => self.node_completions(head, &[Role::Transition]),
            Some(Bracket::Dead) => Vec::new(),
            Some(_) => self.value_completions(head),
            None => {
                let words =
                    ["sum", "all", "any", "enabled", "dead"].map(Completion::operator).into();
                [self.node_completions(head, &[Role::Place]), self.value_completions(head), words]
                    .concat()
            }
        }
    }

    /// The nodes of these kinds that are in sight, and the instances, which lead to more.
    fn node_completions(&self, head: &Head, roles: &[Role]) -> Vec<Completion> {
        let module = |span| self.module_around(span).map(|item| item.span);
        let (here, mut families) = (module(head.tokens[0].span), BTreeMap::new());
        let is_wanted = |role| roles.contains(&role) || role == Role::Instance;
        for declaration in self.occurrences().iter().filter(|occurrence| is_wanted(occurrence.role))
        {
            let Entity::Nodes(family) = &declaration.entity else { continue };
            if !families.contains_key(family) && module(declaration.whole) == here {
                families.insert(
                    family,
                    Completion::node(family, declaration.role, self.slice(declaration.whole)),
                );
            }
        }
        families.into_values().collect()
    }

    /// What the module of the instance before the dot declares.
    fn member_completions(&self, head: &Head) -> Option<Vec<Completion>> {
        let end = head.tokens.iter().rev().nth(1)?.span.end;
        let instance = self
            .occurrences()
            .iter()
            .find(|one| one.segment.end == end && one.role != Role::Evaluated)?;
        let Entity::Nodes(family) = &instance.entity else { return None };
        let wanted = match (head.open.last(), head.word) {
            (Some(Bracket::Enabled), _) => Some(Role::Transition),
            (_, Some("extend")) if head.tokens.iter().all(|token| token.kind != Kind::Colon) => {
                Some(Role::Transition)
            }
            (_, Some("instance")) => self.kind_wanted(head),
            _ => Some(Role::Place),
        };
        let (mut members, mut found) = (Members::new(self), BTreeMap::new());
        for id in members.modules_of(0, family) {
            let text =
                self.modules.library(id.file).map_or(self.text(), |library| &library.file.text);
            for (family, member) in
                members.of(0, Some(id)).iter().map(|entry| (entry.0, &entry.1[0]))
            {
                if member.role == Role::Instance
                    || wanted.is_none_or(|wanted| wanted == member.role)
                {
                    found.insert(
                        family.clone(),
                        Completion::node(family, member.role, &text[member.name.span.range()]),
                    );
                }
            }
        }
        Some(found.into_values().collect())
    }

    /// What the argument at hand must be, if the module is known.
    fn kind_wanted(&self, head: &Head) -> Option<Role> {
        let (id, at) = self.call_at(head)?;
        Some(match self.module_item(id).module()?.parameters.get(at)?.kind {
            ParameterKind::Place => Role::Place,
            ParameterKind::Transition => Role::Transition,
            _ => Role::Constant,
        })
    }

    fn argument_completions(&self, head: &Head) -> Vec<Completion> {
        match self.kind_wanted(head) {
            Some(Role::Constant) => self.value_completions(head),
            Some(role) => self.node_completions(head, &[role]),
            None => [
                self.node_completions(head, &[Role::Place, Role::Transition]),
                self.value_completions(head),
            ]
            .concat(),
        }
    }

    fn module_completions(&self) -> Vec<Completion> {
        let completion = |name| {
            let detail = self.modules.find(0, name).map(|id| self.signature_of(id).label);
            Completion::of(&spell_name(self.parse.text_of(name)), Role::Module, detail)
        };
        let mut all: Vec<_> = self.modules.names(0).map(completion).collect();
        all.sort_by(|a, b| a.text.cmp(&b.text));
        all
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
            let parameters = item.module().into_iter().flat_map(|module| &module.parameters);
            let constants = parameters.filter(|parameter| parameter.kind == ParameterKind::Const);
            names.extend(constants.map(|parameter| (parameter.name.span, Role::Constant)));
            if let ItemView::For(binders, _) = item.view() {
                names.extend(binders.list.iter().map(|binder| (binder.name.span, Role::Variable)));
            }
        }
        for item in blocks.into_iter().flatten().filter(|item| item.keyword != here) {
            if let ItemView::Const(Some(name), _) = item.view() {
                names.push((name.span, Role::Constant));
            }
        }
        // A parameter hides the top-level constant of its name.
        let mut seen = std::collections::HashSet::new();
        names.retain(|name| seen.insert(self.slice(name.0)));
        let completion = |(span, role)| {
            let detail = self
                .model
                .values
                .get(&span)
                .map(|&values| crate::phrasing::wording::values(values));
            Completion::of(self.slice(span), role, detail)
        };
        names.into_iter().map(completion).collect()
    }

    fn item_starts(&self, before: &[Token]) -> Vec<Completion> {
        let significant = || self.parse.tokens().iter().filter(|token| !token.kind.is_trivia());
        let last = before.iter().rfind(|token| !token.kind.is_trivia());
        let level = match is_top_level(before) {
            true if last.is_none() && significant().nth(1).is_none() => Level::EmptyFile,
            true => Level::Top,
            false => Level::Block,
        };
        let mut starts =
            vec!["place", "transition", "const", "for", "if", "expect", "instance", "extend"];
        if level != Level::Block {
            starts.extend(["final", "module", "import"]);
            starts.extend(before.iter().all(|token| token.kind != Kind::Net).then_some("net"));
        }
        let closed = last.filter(|last| last.kind == Kind::CloseCurly);
        let closed = closed.and_then(|brace| self.item_at(brace.span));
        starts.extend(closed.filter(|item| self.slice(item.keyword) == "if").map(|_| "else"));
        starts.iter().map(|keyword| Completion::opening(keyword, level)).collect()
    }
}

fn is_top_level(before: &[Token]) -> bool {
    let count = |kind| before.iter().filter(|token| token.kind == kind).count();
    count(Kind::OpenCurly) <= count(Kind::CloseCurly)
}
