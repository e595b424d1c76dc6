//! Checks an instance's arguments, and enters its module.

use pnet_source::{Problem, quoted};
use pnet_syntax::ast::{Argument, Instance, Module, Name, NodeName, Parameter, ParameterKind};

use super::{Visitor, block};
use crate::declared::declared;
use crate::modules::frames::{Entry, Frame, Frames, Port};
use crate::scope::{Halt, Scope, Value, survive};
use crate::{INSTANCE_DEPTH_LIMIT, ModuleId};

impl<'a> Scope<'a> {
    /// The module of an instance, if it takes as many arguments as it is given.
    pub(crate) fn module_of(
        &mut self,
        instance: &Instance,
    ) -> Result<(ModuleId, &'a Module), Halt> {
        let word = instance.module.filter(|_| !self.muted).ok_or(Halt::Error)?;
        let Some(id) = self.modules.find(self.file(), word.symbol) else {
            return Err(self.unknown_module(word));
        };
        let item = self.modules.item(self.own, id);
        let module = item.module().filter(|_| !item.broken).ok_or(Halt::Error)?;
        let (wanted, given) = (module.parameters.len(), instance.arguments.len());
        if wanted == given {
            return Ok((id, module));
        }
        Err(self.fail(instance.call, |scope| {
            let parse = scope.modules.parse(scope.own, id.file);
            let spell = |one: &Parameter| {
                format!("{} {}", one.kind.as_str(), parse.text_of(one.name.symbol))
            };
            let parameters: Vec<_> = module.parameters.iter().map(spell).collect();
            let (name, plural) = (scope.text_of(word), if wanted == 1 { "" } else { "s" });
            let message = format!("{} takes {wanted} argument{plural}, not {given}", quoted(name));
            Problem::error("type-mismatch", instance.call, message).with_hint(format!(
                "it is declared as {}",
                quoted(&format!("{name}({})", parameters.join(", ")))
            ))
        }))
    }

    fn unknown_module(&mut self, word: Name) -> Halt {
        let known = || self.modules.names(self.file());
        if self.is_doubtful(word) || known().any(|symbol| symbol == word.symbol) {
            return Halt::Error;
        }
        self.fail(word.span, |scope| {
            let known = scope.modules.names(scope.file()).map(|symbol| scope.parse.text_of(symbol));
            let hint = match scope.suggest(scope.text_of(word), known) {
                Some(near) => format!("did you mean {}?", quoted(near)),
                None => "declare it with `module`, or bring it in with `import`".into(),
            };
            let message = format!("there is no module {}", quoted(scope.text_of(word)));
            Problem::error("undefined-name", word.span, message).with_hint(hint)
        })
    }

    /// The node's name, if the argument is of a kind that the parameter can take.
    pub(crate) fn node_argument<'n>(
        &mut self,
        parameter: &Parameter,
        argument: &'n Argument,
    ) -> Result<Option<&'n NodeName>, Halt> {
        let (wanted, found) = match (parameter.kind, argument) {
            (ParameterKind::Const, Argument::Name(name))
                if !name.is_plain()
                    || !self.has_value(name.base) && self.may_be_node(name.base) =>
            {
                ("number", "a place or transition")
            }
            (ParameterKind::Const, _) => return Ok(None),
            (_, Argument::Name(name)) => return Ok(Some(name)),
            (kind, _) => (kind.as_str(), "a number"),
        };
        Err(self.fail(argument.span(), |_| {
            Problem::error(
                "type-mismatch",
                argument.span(),
                format!("expected a {wanted}, found {found}"),
            )
            .with_hint("arguments go by position")
        }))
    }

    /// Whether the file declares a place or transition of this name anywhere.
    fn may_be_node(&self, name: Name) -> bool {
        let mut is_declared = self.frames.port(name.symbol).is_some();
        for item in self.parse.items().iter().filter(|_| self.gives_hints()) {
            item.walk(&mut |item| {
                is_declared |= declared(item).any(|node| node.base.symbol == name.symbol)
            });
        }
        is_declared
    }
}

/// Walks the body of an instance's module.
pub(super) fn instance<'a>(
    scope: &mut Scope<'a>,
    instance: &Instance,
    visitor: &mut dyn Visitor,
) -> Result<(), Halt> {
    let Frames { names, ports, values, .. } = &scope.frames;
    let heights = (names.len(), ports.len(), values.len());
    let mut spelling = std::mem::take(&mut scope.frames.spelling);
    let entered = enter(scope, instance, visitor, &mut spelling);
    scope.frames.spelling = spelling;
    let result = entered.and_then(|(frame, module)| {
        let result = scope.nested(instance.call, |scope| {
            scope.within(frame, |scope| {
                for at in heights.2..scope.frames.values.len() {
                    let (name, value) = scope.frames.values[at];
                    scope.declare_parameter(name, Value::Known(value));
                }
                block(scope, &module.body.items, visitor)
            })
        });
        visitor.leave();
        result
    });
    scope.frames.names.truncate(heights.0);
    scope.frames.ports.truncate(heights.1);
    scope.frames.values.truncate(heights.2);
    result
}

/// Evaluates the name and the arguments, still in the frame around the instance.
fn enter<'a>(
    scope: &mut Scope<'a>,
    instance: &Instance,
    visitor: &mut dyn Visitor,
    spelling: &mut String,
) -> Result<(Frame, &'a Module), Halt> {
    let (name, (id, module)) =
        (instance.name.as_ref().ok_or(Halt::Error)?, scope.module_of(instance)?);
    let outer = scope.frames.current.clone();
    if outer.level == INSTANCE_DEPTH_LIMIT {
        let message =
            format!("instances lie more than {INSTANCE_DEPTH_LIMIT} deep within one another");
        let hint = "a module that contains itself needs an `if` to stop the nesting";
        return Err(
            scope.stop(Problem::error("limit-exceeded", instance.call, message).with_hint(hint))
        );
    }
    let (first_port, mut is_whole) = (scope.frames.ports.len(), true);
    for (parameter, argument) in module.parameters.iter().zip(&instance.arguments) {
        let passed = scope.node_argument(parameter, argument).and_then(|node| {
            let value = match (node, argument) {
                (Some(name), _) => {
                    scope.spell(name, spelling)?;
                    scope.spend(1 + spelling.len() as u64 / 8, name.span)?;
                    visitor.argument(scope, (parameter, id), name, spelling);
                    let node = scope.frames.push_name(spelling, "");
                    scope.frames.ports.push(Port {
                        symbol: parameter.name.symbol,
                        kind: parameter.kind,
                        node,
                    });
                    return Ok(());
                }
                (_, Argument::Name(name)) => scope.value(name.base)?,
                (_, Argument::Number(expr)) => scope.integer(expr)?,
                _ => return Err(Halt::Error),
            };
            scope.frames.values.push((parameter.name, value));
            Ok(())
        });
        is_whole &= survive(passed)?.is_some();
    }
    if !is_whole {
        return Err(Halt::Error);
    }
    scope.spell_own(name, spelling)?;
    scope.spend(8 + spelling.len() as u64 / 2, name.span)?;
    visitor.enter(scope, Entry { name, spelling, module: id })?;
    let frame = Frame {
        file: id.file,
        level: outer.level + 1,
        seat: outer.seat.or((id.file > 0).then(|| (name.span, name.span.to(instance.call)))),
        prefix: scope.frames.push_name(spelling, "."),
        ports: first_port..scope.frames.ports.len(),
    };
    Ok((frame, module))
}
