//! Unrolls loops, conditions, sums and instances.

mod instances;

use pnet_net::Tokens;
use pnet_syntax::ast::{
    Binders, Coordinate, Factor, Item, ItemView, NodeName, Parameter, Place, Term, Transition,
};

use crate::ModuleId;
use crate::declared::is_one_node;
use crate::modules::frames::{Entry, Frame};
use crate::scope::{Halt, Scope, Value, survive};

/// Is shown each instance of each item.
pub(crate) trait Visitor {
    fn place(&mut self, _: &mut Scope, _: &Place) -> Result<(), Halt> {
        Ok(())
    }

    fn transition(&mut self, _: &mut Scope, _: &Transition) -> Result<(), Halt> {
        Ok(())
    }

    /// The position of the place or transition that was just shown.
    fn pin(&mut self, _: &mut Scope, _: &Item, _: &[Coordinate; 2]) -> Result<(), Halt> {
        Ok(())
    }

    /// The position of a node that the item just shown may have declared.
    fn named_pin(&mut self, _: &mut Scope, _: &NodeName, _: &[Coordinate; 2]) -> Result<(), Halt> {
        Ok(())
    }

    /// An `extend`.
    fn extension(&mut self, _: &mut Scope, _: &Transition) -> Result<(), Halt> {
        Ok(())
    }

    /// A node that is given for a module's parameter, with its whole name.
    fn argument(&mut self, _: &mut Scope, _: (&Parameter, ModuleId), _: &NodeName, _: &str) {}

    /// After an error, the instance's items are passed over and it is not left.
    fn enter(&mut self, _: &mut Scope, _: Entry) -> Result<(), Halt> {
        Ok(())
    }

    fn leave(&mut self) {}

    /// An `expect` or a `final`.
    fn statement(&mut self, _: &mut Scope, _: &Item) -> Result<(), Halt> {
        Ok(())
    }

    /// A `for` that has no round.
    fn empty_loop(&mut self, _: &Scope, _: &Item) {}

    /// Whether a `for`, an `if` or an instance holds nothing for it.
    fn skips(&self, _: &Scope, _: &Item) -> bool {
        false
    }
}

type Round<'r, 'a> = &'r mut dyn FnMut(&mut Scope<'a>) -> Result<(), Halt>;
type Mention<'m> = &'m mut dyn FnMut(&mut Scope, &NodeName, Tokens) -> Result<(), Halt>;

/// Evaluates the top-level constants of each library, for its modules.
pub(crate) fn libraries(scope: &mut Scope) -> Result<(), Halt> {
    (1..).zip(scope.modules.libraries()).try_for_each(|(file, library)| {
        scope.within(Frame::bare(file, 0, library.seat), |scope| {
            constants(scope, library.parse.items()).map(|()| scope.share_constants())
        })
    })
}

pub(crate) fn file(scope: &mut Scope, visitor: &mut dyn Visitor) -> Result<(), Halt> {
    scope.restart_work();
    scope.muted = false;
    scope.enclosed(|scope| {
        constants(scope, scope.own.items())?;
        scope.share_constants();
        each(scope, scope.own.items(), visitor)
    })
}

pub(crate) fn block<'a>(
    scope: &mut Scope<'a>,
    items: &'a [Item],
    visitor: &mut dyn Visitor,
) -> Result<(), Halt> {
    scope.muted = false;
    scope.enclosed(|scope| constants(scope, items).and_then(|()| each(scope, items, visitor)))
}

fn constants<'a>(scope: &mut Scope<'a>, items: &'a [Item]) -> Result<(), Halt> {
    for item in items {
        scope.spend(1, item.keyword)?;
        if let ItemView::Const(Some(name), expr) = item.view() {
            let value = match scope.defines.get(&name.symbol).filter(|_| scope.file() == 0) {
                Some(&value) => Value::Known(value),
                None if item.broken => Value::Failed,
                None => Value::Awaited(expr),
            };
            survive(scope.declare(name, value, false))?;
        }
    }
    // Before any inner block, whose variables a constant must not see.
    for item in items {
        if let ItemView::Const(Some(name), _) = item.view() {
            survive(scope.value(name))?;
        }
    }
    Ok(())
}

fn each<'a>(
    scope: &mut Scope<'a>,
    items: &'a [Item],
    visitor: &mut dyn Visitor,
) -> Result<(), Halt> {
    for next in items {
        if survive(item(scope, next, visitor))?.is_none() || next.broken {
            scope.abandon(next);
            continue;
        } else if let Some((_, position)) = next.pin().filter(|_| is_one_node(next)) {
            survive(visitor.pin(scope, next, position))?;
        }
        for (name, position) in next.pins().filter_map(|pin| Some((pin.0.node.as_ref()?, pin.1))) {
            survive(visitor.named_pin(scope, name, position))?;
        }
    }
    Ok(())
}

fn item<'a>(scope: &mut Scope<'a>, item: &'a Item, visitor: &mut dyn Visitor) -> Result<(), Halt> {
    scope.muted = item.broken;
    match item.view() {
        ItemView::Places(places) => places.iter().try_fold(Ok(()), |result, place| {
            Ok(result.and(survive(visitor.place(scope, place))?.ok_or(Halt::Error)))
        })?,
        ItemView::Transition(transition) => visitor.transition(scope, transition),
        ItemView::Extend(arcs) => visitor.extension(scope, arcs),
        ItemView::For(..) | ItemView::If(_) | ItemView::Instance(_)
            if visitor.skips(scope, item) =>
        {
            Ok(())
        }
        ItemView::Instance(instance) => instances::instance(scope, instance, visitor),
        ItemView::For(head, body) => {
            let mut is_empty = true;
            repeat(scope, head, &mut |scope| {
                is_empty = false;
                block(scope, &body.items, visitor)
            })?;
            if is_empty {
                visitor.empty_loop(scope, item);
            }
            Ok(())
        }
        ItemView::If(branches) => {
            for branch in branches {
                if branch.condition.as_ref().map_or(Ok(true), |test| scope.condition(test))? {
                    // Through instances, blocks can nest deeper than in any one text.
                    let mut taken =
                        |scope: &mut Scope<'a>| block(scope, &branch.block.items, visitor);
                    return match scope.frames.current.level {
                        0 => taken(scope),
                        _ => scope.nested(item.keyword, taken),
                    };
                }
            }
            Ok(())
        }
        ItemView::Expect(..) | ItemView::Final(_) => visitor.statement(scope, item),
        _ => Ok(()),
    }
}

pub(crate) fn repeat<'a>(
    scope: &mut Scope<'a>,
    binders: &Binders,
    round: Round<'_, 'a>,
) -> Result<(), Halt> {
    let mut rounds = 0;
    let result = bind(scope, binders, 0, &mut |scope| {
        rounds += 1;
        round(scope)
    });
    scope.count_repeats(binders.span, rounds);
    result
}

fn bind<'a>(
    scope: &mut Scope<'a>,
    binders: &Binders,
    at: usize,
    round: Round<'_, 'a>,
) -> Result<(), Halt> {
    let Some(binder) = binders.list.get(at) else {
        let kept = binders.filter.as_ref().map_or(Ok(true), |filter| scope.condition(filter))?;
        return if kept { round(scope) } else { Ok(()) };
    };
    let (from, to) = (scope.integer(&binder.from)?, scope.integer(&binder.to)?);
    let length = (i128::from(to) - i128::from(from) + i128::from(binder.inclusive)).max(0);
    let length = u64::try_from(length).unwrap_or(u64::MAX);
    // Starting a loop costs about as much as a few rounds.
    scope.spend(length.saturating_mul(2).saturating_add(8), binder.name.span.to(binder.to.span))?;
    scope.enclosed(|scope| {
        scope.declare(binder.name, Value::InProgress, true)?;
        scope.nested(binder.name.span, |scope| {
            (from..=to).take(length as usize).try_for_each(|value| {
                scope.assign(binder.name.symbol, Value::Known(value));
                bind(scope, binders, at + 1, round)
            })
        })
    })
}

/// Shows each place that a term stands for, with its weight. An error ends the term alone.
pub(crate) fn term(scope: &mut Scope, term: &Term, mention: Mention) -> Result<(), Halt> {
    survive(factors(scope, term, &term.factors, 1, mention)).map(drop)
}

fn factors(
    scope: &mut Scope,
    term: &Term,
    mut rest: &[Factor],
    mut weight: Tokens,
    mention: Mention,
) -> Result<(), Halt> {
    scope.spend(1, term.span)?;
    while let Some((first, after)) = rest.split_first() {
        match first {
            Factor::Weight(expr) => {
                let product = weight.checked_mul(scope.tokens(expr, "weight")?);
                let product = product.filter(|&product| i64::try_from(product).is_ok());
                weight = product.ok_or_else(|| scope.overflow(term.span))?;
            }
            Factor::Sum(binders, _) => {
                return repeat(scope, binders, &mut |scope| {
                    factors(scope, term, after, weight, mention)
                });
            }
        }
        rest = after;
    }
    term.place.as_ref().map_or(Ok(()), |place| mention(scope, place, weight))
}
