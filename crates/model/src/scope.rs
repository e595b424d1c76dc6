//! The constants and loop variables in force, and the errors so far.

use std::collections::BTreeMap;

use pnet_source::{Problem, Span, nearest, quoted};
use pnet_syntax::Parse;
use pnet_syntax::ast::{Expr, Item, ItemKind, Name, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{DEPTH_LIMIT, WORK_LIMIT};

/// Why evaluation gave no result. The problem is reported already.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// The rest of the file can go on.
    Error,
    Limit,
}

/// Goes on after an error, but not after a limit.
pub(crate) fn survive<T>(result: Result<T, Halt>) -> Result<Option<T>, Halt> {
    match result {
        Err(Halt::Limit) => Err(Halt::Limit),
        result => Ok(result.ok()),
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Value<'a> {
    Known(i64),
    Awaited(&'a Expr),
    InProgress,
    Failed,
}

#[derive(Clone, Copy)]
struct Binding<'a> {
    name: Name,
    value: Value<'a>,
    is_loop_variable: bool,
    /// The least and greatest value so far.
    seen: Option<(i64, i64)>,
}

type Statistics = (BTreeMap<Span, (i64, i64)>, BTreeMap<Span, u64>);

pub(crate) struct Scope<'a> {
    pub(crate) parse: &'a Parse,
    pub(crate) defines: FxHashMap<Symbol, i64>,
    /// For claims in a text of their own: the constants of the net's file.
    pub(crate) inherited: FxHashMap<&'a str, i64>,
    /// Whether the item at hand has a syntax error, which is then its only one.
    pub(crate) muted: bool,
    /// Shadowing is an error, so each symbol has one slot.
    bindings: Vec<Option<Binding<'a>>>,
    bound: Vec<Symbol>,
    /// Names that broken text may have meant to declare. Using one is no further error.
    doubtful: Vec<bool>,
    abandoned: FxHashSet<Span>,
    work_left: u64,
    depth: usize,
    statistics: Statistics,
    reported: FxHashSet<Span>,
    problems: Vec<Problem>,
}

impl<'a> Scope<'a> {
    /// Past this many errors nobody reads the hints, and finding each takes a look at every name.
    const MOST_HINTS: usize = 50;

    pub(crate) fn new(parse: &'a Parse, defines: FxHashMap<Symbol, i64>) -> Self {
        let mut doubtful = vec![false; parse.symbols().len()];
        parse.skipped_names().iter().for_each(|name| doubtful[name.symbol.index()] = true);
        Self {
            parse,
            defines,
            inherited: FxHashMap::default(),
            muted: false,
            bindings: vec![None; doubtful.len()],
            bound: Vec::new(),
            doubtful,
            abandoned: FxHashSet::default(),
            work_left: WORK_LIMIT,
            depth: 0,
            statistics: Statistics::default(),
            reported: FxHashSet::default(),
            problems: Vec::new(),
        }
    }

    pub(crate) fn text_of(&self, name: Name) -> &'a str {
        self.parse.text_of(name.symbol)
    }

    pub(crate) fn restart_work(&mut self) {
        self.work_left = WORK_LIMIT;
    }

    #[inline]
    pub(crate) fn spend(&mut self, work: u64, at: Span) -> Result<(), Halt> {
        self.work_left = self.work_left.checked_sub(work).ok_or_else(|| {
            self.exceed(at, format!("the loops take more than {WORK_LIMIT} steps"))
        })?;
        Ok(())
    }

    pub(crate) fn nested<T>(
        &mut self,
        at: Span,
        work: impl FnOnce(&mut Self) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        if self.depth == DEPTH_LIMIT {
            let message =
                format!("loops, brackets and constants nest more than {DEPTH_LIMIT} deep");
            let hint = "declare constants before those that use them";
            self.problems.push(Problem::error("limit-exceeded", at, message).with_hint(hint));
            return Err(Halt::Limit);
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    #[cold]
    pub(crate) fn exceed(&mut self, at: Span, message: String) -> Halt {
        let hint = "make the ranges smaller";
        self.problems.push(Problem::error("limit-exceeded", at, message).with_hint(hint));
        Halt::Limit
    }

    /// Reports the first error at a span.
    #[cold]
    pub(crate) fn fail(&mut self, at: Span, problem: impl FnOnce(&Self) -> Problem) -> Halt {
        if !self.muted && self.reported.insert(at) {
            self.problems.push(problem(self));
        }
        Halt::Error
    }

    /// ` where i = 2, j = 0` inside loops, and nothing outside.
    pub(crate) fn whereabouts(&self) -> String {
        let bindings = self.bound.iter().filter_map(|symbol| self.bindings[symbol.index()]);
        let values: Vec<_> = bindings
            .filter_map(|binding| match binding.value {
                Value::Known(value) if binding.is_loop_variable => {
                    Some(format!("{} = {value}", pnet_source::clipped(self.text_of(binding.name))))
                }
                _ => None,
            })
            .collect();
        if values.is_empty() { String::new() } else { format!(" (where {})", values.join(", ")) }
    }

    pub(crate) fn suggest<'c>(
        &self,
        word: &str,
        candidates: impl Iterator<Item = &'c str>,
    ) -> Option<&'c str> {
        self.gives_hints().then(|| nearest(word, candidates))?
    }

    pub(crate) fn gives_hints(&self) -> bool {
        self.problems.len() < Self::MOST_HINTS
    }

    /// Notes that an item was not read in full, so the names that it declares may be missing.
    pub(crate) fn abandon(&mut self, item: &Item) {
        if !self.abandoned.insert(item.span) {
            return;
        }
        let mut doubt = |name: &Name| self.doubtful[name.symbol.index()] = true;
        item.walk(&mut |item| match &item.kind {
            ItemKind::Places(places) => places.iter().for_each(|place| doubt(&place.name.base)),
            ItemKind::Transition(transition) => {
                transition.name.iter().for_each(|name| doubt(&name.base))
            }
            ItemKind::For(binders, _) => binders.list.iter().for_each(|binder| doubt(&binder.name)),
            _ => {}
        });
    }

    pub(crate) fn is_doubtful(&self, name: Name) -> bool {
        self.doubtful[name.symbol.index()]
    }

    /// Whether a constant or a loop variable has this name here.
    pub(crate) fn has_value(&self, name: Name) -> bool {
        self.declaration(name).is_some() || self.inherited.contains_key(self.text_of(name))
    }

    /// Where this text declares the constant or loop variable of this name.
    pub(crate) fn declaration(&self, name: Name) -> Option<Span> {
        self.bindings[name.symbol.index()].map(|binding| binding.name.span)
    }

    /// The names of the constants and loop variables in force.
    pub(crate) fn value_names(&self) -> impl Iterator<Item = &'a str> {
        let bound = self.bound.iter().map(|&symbol| self.parse.text_of(symbol));
        bound.chain(self.inherited.keys().copied())
    }

    pub(crate) fn declare(
        &mut self,
        name: Name,
        value: Value<'a>,
        is_loop_variable: bool,
    ) -> Result<(), Halt> {
        if self.has_value(name) {
            return Err(self.fail(name.span, |scope| {
                let message = format!("{} has a value here already", quoted(scope.text_of(name)));
                let problem = Problem::error("duplicate-name", name.span, message);
                match scope.declaration(name) {
                    Some(first) => problem
                        .with_hint(
                            "choose another name: a constant or loop variable cannot hide another",
                        )
                        .with_related(first, "it is declared here"),
                    None => {
                        problem.with_hint("choose another name: the net's file has this constant")
                    }
                }
            }));
        }
        self.bindings[name.symbol.index()] =
            Some(Binding { name, value, is_loop_variable, seen: None });
        self.bound.push(name.symbol);
        self.assign(name.symbol, value);
        Ok(())
    }

    pub(crate) fn assign(&mut self, symbol: Symbol, value: Value<'a>) {
        if let Some(binding) = &mut self.bindings[symbol.index()] {
            binding.value = value;
            if let Value::Known(value) = value {
                binding.seen = Some(widen(binding.seen, (value, value)));
            }
        }
    }

    /// Runs `work`, and then forgets the names that it declared.
    pub(crate) fn enclosed(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let outer = self.bound.len();
        let result = work(self);
        for symbol in self.bound.drain(outer..) {
            if let Some(Binding { name, seen: Some(seen), .. }) =
                self.bindings[symbol.index()].take()
            {
                let range = self.statistics.0.entry(name.span).or_insert(seen);
                *range = widen(Some(*range), seen);
            }
        }
        result
    }

    /// The value of a name. A constant is evaluated at its first use, since order does not matter.
    pub(crate) fn value(&mut self, name: Name) -> Result<i64, Halt> {
        let Some(binding) = self.bindings[name.symbol.index()] else {
            let inherited = self.inherited.get(self.text_of(name)).copied();
            return inherited.ok_or_else(|| self.undefined(name));
        };
        match binding.value {
            Value::Known(value) => Ok(value),
            Value::Failed => Err(Halt::Error),
            Value::Awaited(expr) => {
                self.assign(name.symbol, Value::InProgress);
                let result = self.nested(name.span, |scope| scope.integer(expr));
                self.assign(name.symbol, result.map_or(Value::Failed, Value::Known));
                result
            }
            Value::InProgress => Err(self.fail(name.span, |scope| {
                let message = format!("{} depends on its own value", quoted(scope.text_of(name)));
                Problem::error("cyclic-constant", name.span, message)
                    .with_hint("give one constant of the cycle a number")
                    .with_related(binding.name.span, "the cycle starts here")
            })),
        }
    }

    fn undefined(&mut self, name: Name) -> Halt {
        if self.is_doubtful(name) {
            return Halt::Error;
        }
        self.fail(name.span, |scope| {
            let text = scope.text_of(name);
            let message = format!("there is no constant or loop variable {} here", quoted(text));
            let known = scope.value_names();
            let hint =
                scope.suggest(text, known).map_or("declare it with `const`".into(), |near| {
                    format!("did you mean {}?", quoted(near))
                });
            Problem::error("undefined-name", name.span, message).with_hint(hint)
        })
    }

    pub(crate) fn count_repeats(&mut self, binders: Span, rounds: u64) {
        *self.statistics.1.entry(binders).or_default() += rounds;
    }

    pub(crate) fn take_statistics(&mut self) -> Statistics {
        std::mem::take(&mut self.statistics)
    }

    /// All errors, those of syntax included, in the order of the text.
    pub(crate) fn into_problems(self) -> Vec<Problem> {
        let mut problems = [self.parse.problems(), &self.problems].concat();
        problems.sort_by_key(|problem| problem.span);
        problems
    }
}

fn widen(range: Option<(i64, i64)>, more: (i64, i64)) -> (i64, i64) {
    range.map_or(more, |range| (range.0.min(more.0), range.1.max(more.1)))
}
