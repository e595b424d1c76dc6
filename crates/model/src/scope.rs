//! The constants and loop variables in force, and the errors so far.

use std::collections::BTreeMap;

use pnet_source::{Origin, Problem, Span, nearest, quoted};
use pnet_syntax::Parse;
use pnet_syntax::ast::{Expr, Item, ItemView, Name, NodeName, ParameterKind, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::declared::declared;
use crate::modules::frames::{Frame, Frames};
use crate::{Modules, Site};

/// The most steps of evaluation: rounds of loops, items, operands, and 8 bytes of a name.
pub const WORK_LIMIT: u64 = 100_000_000;
/// How deep loop variables, brackets and constants that await other constants may nest together.
pub const DEPTH_LIMIT: usize = 512;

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
    /// It is in sight only in an instance that lies just this deep.
    level: usize,
    /// The least and greatest value so far.
    seen: Option<(i64, i64)>,
}

type Statistics = (BTreeMap<Span, (i64, i64)>, BTreeMap<Span, u64>);

/// The names of one file.
struct Namespace<'a> {
    /// Shadowing is an error, so within an instance each symbol has one slot.
    bindings: Vec<Option<Binding<'a>>>,
    /// Those of the top level, which its modules see.
    constants: FxHashMap<Symbol, Binding<'a>>,
    /// Names that broken text may have meant to declare. Using one is no further error.
    doubtful: Vec<bool>,
}

impl Namespace<'_> {
    fn new(parse: &Parse) -> Self {
        let mut doubtful = vec![false; parse.symbols().len()];
        parse.skipped_names().iter().for_each(|name| doubtful[name.symbol.index()] = true);
        Self { bindings: vec![None; doubtful.len()], constants: FxHashMap::default(), doubtful }
    }
}

pub(crate) struct Scope<'a> {
    /// Of the file at hand, which within an instance may be a library.
    pub(crate) parse: &'a Parse,
    /// Of the user's file.
    pub(crate) own: &'a Parse,
    pub(crate) modules: &'a Modules,
    pub(crate) frames: Frames,
    pub(crate) defines: FxHashMap<Symbol, i64>,
    /// For claims in a text of their own: the constants of the net's file.
    pub(crate) inherited: FxHashMap<&'a str, i64>,
    /// Whether the item at hand has a syntax error, which is then its only one.
    pub(crate) muted: bool,
    namespaces: Vec<Namespace<'a>>,
    /// Each with what its slot held for an instance further out.
    bound: Vec<(Symbol, Option<Binding<'a>>)>,
    /// Where in `bound` the instance at hand starts.
    floor: usize,
    abandoned: FxHashSet<Site>,
    work_left: u64,
    depth: usize,
    statistics: Statistics,
    reported: FxHashSet<Site>,
    problems: Vec<Problem>,
}

impl<'a> Scope<'a> {
    /// Past this many errors nobody reads the hints, and finding each takes a look at every name.
    const MOST_HINTS: usize = 50;

    pub(crate) fn new(
        parse: &'a Parse,
        modules: &'a Modules,
        defines: FxHashMap<Symbol, i64>,
    ) -> Self {
        let libraries = modules.libraries().iter().map(|library| &library.parse);
        Self {
            parse,
            own: parse,
            modules,
            frames: Frames::default(),
            defines,
            inherited: FxHashMap::default(),
            muted: false,
            namespaces: [parse].into_iter().chain(libraries).map(Namespace::new).collect(),
            bound: Vec::new(),
            floor: 0,
            abandoned: FxHashSet::default(),
            work_left: WORK_LIMIT,
            depth: 0,
            statistics: Statistics::default(),
            reported: FxHashSet::default(),
            problems: Vec::new(),
        }
    }

    /// The number of the file at hand.
    pub(crate) fn file(&self) -> usize {
        self.frames.current.file
    }

    fn namespace(&self) -> &Namespace<'a> {
        &self.namespaces[self.file()]
    }

    fn slot(&mut self, symbol: Symbol) -> &mut Option<Binding<'a>> {
        &mut self.namespaces[self.frames.current.file].bindings[symbol.index()]
    }

    #[inline]
    fn binding(&self, symbol: Symbol) -> Option<&Binding<'a>> {
        let (namespace, level) = (self.namespace(), self.frames.current.level);
        let own =
            namespace.bindings[symbol.index()].as_ref().filter(|binding| binding.level == level);
        let is_in_sight = || level > 0 && self.frames.port(symbol).is_none();
        own.or_else(|| namespace.constants.get(&symbol).filter(|_| is_in_sight()))
    }

    /// What stands for a span of the file at hand in the user's file.
    pub(crate) fn seat(&self, span: Span) -> Span {
        self.frames.current.seat.map_or(span, |seat| seat.0)
    }

    /// None in the user's file.
    pub(crate) fn foreign_site(&self, span: Span) -> Option<Site> {
        (self.file() > 0).then(|| Site::new(self.file(), span))
    }

    pub(crate) fn origin(&self, span: Span) -> Option<Origin> {
        self.modules.origin(Site::new(self.file(), span))
    }

    /// Runs `work` in another instance or file, where it sees none of the names in force here.
    pub(crate) fn within(
        &mut self,
        frame: Frame,
        work: impl FnOnce(&mut Self) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let parse = std::mem::replace(&mut self.parse, self.modules.parse(self.own, frame.file));
        let outer = std::mem::replace(&mut self.frames.current, frame);
        let floor = std::mem::replace(&mut self.floor, self.bound.len());
        let muted = std::mem::take(&mut self.muted);
        let result = self.enclosed(work);
        (self.parse, self.frames.current, self.floor, self.muted) = (parse, outer, floor, muted);
        result
    }

    /// Lets the modules of the file at hand see the constants in force.
    pub(crate) fn share_constants(&mut self) {
        let Namespace { bindings, constants, .. } = &mut self.namespaces[self.frames.current.file];
        constants.extend(
            self.bound[self.floor..]
                .iter()
                .filter_map(|&(symbol, _)| Some((symbol, bindings[symbol.index()]?))),
        );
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
            return Err(self.stop(Problem::error("limit-exceeded", at, message).with_hint(hint)));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    #[cold]
    pub(crate) fn exceed(&mut self, at: Span, message: String) -> Halt {
        let hint = "make the ranges smaller";
        self.stop(Problem::error("limit-exceeded", at, message).with_hint(hint))
    }

    #[cold]
    pub(crate) fn stop(&mut self, problem: Problem) -> Halt {
        self.report(problem);
        Halt::Limit
    }

    fn report(&mut self, problem: Problem) {
        self.problems.push(self.modules.relocate(self.file(), self.seat(problem.span), problem));
    }

    /// Reports the first error at a span.
    #[cold]
    pub(crate) fn fail(&mut self, at: Span, problem: impl FnOnce(&Self) -> Problem) -> Halt {
        if !self.muted && self.reported.insert(Site::new(self.file(), at)) {
            self.report(problem(self));
        }
        Halt::Error
    }

    /// ` (in `w[1]`, where i = 2, j = 0)` inside instances and loops, and nothing outside.
    pub(crate) fn whereabouts(&self) -> String {
        let bindings = self.bound[self.floor..].iter().filter_map(|entry| self.binding(entry.0));
        let values: Vec<_> = bindings
            .filter_map(|binding| match binding.value {
                Value::Known(value) if binding.is_loop_variable => {
                    Some(format!("{} = {value}", pnet_source::clipped(self.text_of(binding.name))))
                }
                _ => None,
            })
            .collect();
        let instance =
            self.frames.prefix().strip_suffix('.').map(|name| format!("in {}", quoted(name)));
        let values = (!values.is_empty()).then(|| format!("where {}", values.join(", ")));
        let parts: Vec<_> = instance.into_iter().chain(values).collect();
        if parts.is_empty() { String::new() } else { format!(" ({})", parts.join(", ")) }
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
        if item.module().is_some() || !self.abandoned.insert(Site::new(self.file(), item.span)) {
            return;
        }
        let doubtful = &mut self.namespaces[self.frames.current.file].doubtful;
        let mut doubt = |name: &Name| doubtful[name.symbol.index()] = true;
        item.walk(&mut |item| {
            declared(item).for_each(|name| doubt(&name.base));
            if let ItemView::For(binders, _) = item.view() {
                binders.list.iter().for_each(|binder| doubt(&binder.name));
            }
        });
    }

    pub(crate) fn is_doubtful(&self, name: Name) -> bool {
        self.namespace().doubtful[name.symbol.index()]
    }

    /// Whether an error elsewhere explains why a name stands for no node of this kind.
    pub(crate) fn is_excused(&self, name: &NodeName, kind: ParameterKind) -> bool {
        let is_bad_argument = self.frames.port_named(name).is_some_and(|port| port.0 == kind);
        is_bad_argument || name.segments().any(|segment| self.is_doubtful(segment.base))
    }

    /// Whether a constant or a loop variable has this name here.
    pub(crate) fn has_value(&self, name: Name) -> bool {
        self.declaration(name).is_some() || self.inherited.contains_key(self.text_of(name))
    }

    /// Where this text declares the constant or loop variable of this name.
    pub(crate) fn declaration(&self, name: Name) -> Option<Span> {
        self.binding(name.symbol).map(|binding| binding.name.span)
    }

    /// The names of the constants and loop variables in force.
    pub(crate) fn value_names(&self) -> impl Iterator<Item = &'a str> {
        let shared = self.namespace().constants.keys().copied();
        let bound = self.bound[self.floor..].iter().map(|entry| entry.0).chain(shared);
        let bound = bound.map(|symbol| self.parse.text_of(symbol));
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
        self.bind(name, value, is_loop_variable);
        Ok(())
    }

    /// A parameter may hide a constant of the top level.
    pub(crate) fn declare_parameter(&mut self, name: Name, value: Value<'a>) {
        self.bind(name, value, false);
    }

    fn bind(&mut self, name: Name, value: Value<'a>, is_loop_variable: bool) {
        let level = self.frames.current.level;
        let outer = self.slot(name.symbol).replace(Binding {
            name,
            value,
            is_loop_variable,
            level,
            seen: None,
        });
        self.bound.push((name.symbol, outer));
        self.assign(name.symbol, value);
    }

    pub(crate) fn assign(&mut self, symbol: Symbol, value: Value<'a>) {
        if let Some(binding) = self.slot(symbol) {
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
        let outer = self.height();
        let result = work(self);
        self.forget_from(outer);
        result
    }

    /// How many names have been declared and not forgotten.
    pub(crate) fn height(&self) -> usize {
        self.bound.len()
    }

    pub(crate) fn forget_from(&mut self, height: usize) {
        while self.bound.len() > height
            && let Some((symbol, outer)) = self.bound.pop()
        {
            if let Some(Binding { name, seen: Some(seen), .. }) =
                std::mem::replace(self.slot(symbol), outer)
                && self.file() == 0
            {
                let range = self.statistics.0.entry(name.span).or_insert(seen);
                *range = widen(Some(*range), seen);
            }
        }
    }

    /// The value of a name. A constant is evaluated at its first use, since order does not matter.
    pub(crate) fn value(&mut self, name: Name) -> Result<i64, Halt> {
        let Some(&binding) = self.binding(name.symbol) else {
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
        if self.file() == 0 {
            *self.statistics.1.entry(binders).or_default() += rounds;
        }
    }

    pub(crate) fn take_statistics(&mut self) -> Statistics {
        std::mem::take(&mut self.statistics)
    }

    /// All errors, those of syntax included, in the order of the text.
    pub(crate) fn into_problems(self) -> Vec<Problem> {
        let mut problems = [self.own.problems(), &self.modules.problems, &self.problems].concat();
        problems.sort_by_key(|problem| problem.span);
        problems
    }
}

fn widen(range: Option<(i64, i64)>, more: (i64, i64)) -> (i64, i64) {
    range.map_or(more, |range| (range.0.min(more.0), range.1.max(more.1)))
}
