//! One instance of a claim, written out for reports.

use pnet_source::Span;
use pnet_syntax::ast::{
    Binders, Expr, ExprKind, Formula, FormulaKind, Name, NodeName, Operator, Prefix, Symbol,
};
use pnet_syntax::spell_name;
use rustc_hash::FxHashSet;

use super::names::Names;
use crate::scope::{Halt, Scope, survive};

/// `kept` has the declarations of the constants that stay names.
pub(super) fn of_claim(
    scope: &mut Scope,
    names: &Names,
    kept: &FxHashSet<Span>,
    keyword: &str,
    condition: &Formula,
) -> Result<String, Halt> {
    // An index in a part that was not evaluated may have no value, and that is no error.
    let was_muted = std::mem::replace(&mut scope.muted, true);
    let mut writer =
        Writer { scope, names, kept, quantified: Vec::new(), text: format!("{keyword} ") };
    let (written, text) = (writer.formula(condition), writer.text);
    scope.muted = was_muted;
    written?;
    scope.spend(text.len() as u64 / 2, condition.span)?;
    Ok(text)
}

struct Writer<'w, 'a, 'n> {
    scope: &'w mut Scope<'a>,
    names: &'w Names<'n>,
    kept: &'w FxHashSet<Span>,
    /// The variables of the quantifiers around the part at hand.
    quantified: Vec<Symbol>,
    text: String,
}

impl Writer<'_, '_, '_> {
    /// Whether a loop, a block or a library around the claim gives the name its value.
    fn is_local(&self, name: Name) -> bool {
        self.scope
            .declaration(name)
            .is_some_and(|span| self.scope.file() > 0 || !self.kept.contains(&span))
    }

    fn name(&mut self, name: Name) {
        self.text += &spell_name(self.scope.text_of(name));
    }

    fn variable(&mut self, name: Name) -> Result<(), Halt> {
        match self.is_local(name) {
            true => self.text += &self.scope.value(name)?.to_string(),
            false => self.name(name),
        }
        Ok(())
    }

    fn prefixes(&mut self, prefixes: &[Prefix]) {
        self.text.extend(prefixes.iter().map(|&one| if one == Prefix::Not { '!' } else { '-' }));
    }

    fn operator(&mut self, operator: Operator, is_tight: bool) {
        let gap = if is_tight { "" } else { " " };
        self.text.extend([gap, operator.as_str(), gap]);
    }

    fn enclosed(
        &mut self,
        open: &str,
        write: impl FnOnce(&mut Self) -> Result<(), Halt>,
        close: &str,
    ) -> Result<(), Halt> {
        self.text += open;
        write(self)?;
        self.text += close;
        Ok(())
    }

    fn formula(&mut self, formula: &Formula) -> Result<(), Halt> {
        match &formula.kind {
            FormulaKind::Number(number) => self.text += &number.to_string(),
            FormulaKind::Name(name)
                if name.is_plain()
                    && (self.scope.has_value(name.base)
                        || self.quantified.contains(&name.base.symbol)) =>
            {
                self.variable(name.base)?
            }
            FormulaKind::Name(name) => self.node(name)?,
            FormulaKind::Group(inner) => self.enclosed("(", |this| this.formula(inner), ")")?,
            FormulaKind::Prefixed(prefixes, operand) => {
                self.prefixes(prefixes);
                self.formula(operand)?;
            }
            FormulaKind::Chain(first, rest) => {
                let is_product = rest.iter().all(|entry| entry.0 == Operator::Multiply);
                self.formula(first)?;
                for (operator, operand) in rest {
                    self.operator(*operator, is_product);
                    self.formula(operand)?;
                }
            }
            FormulaKind::Quantified(quantifier, binders, body) => {
                self.text += quantifier.as_str();
                self.enclosed("(", |this| this.binders(binders), ") ")?;
                let outer = self.quantified.len();
                self.quantified.extend(binders.list.iter().map(|binder| binder.name.symbol));
                self.formula(body)?;
                self.quantified.truncate(outer);
            }
            FormulaKind::Enabled(Some(name)) => {
                self.enclosed("enabled(", |this| this.node(name), ")")?
            }
            FormulaKind::Dead => self.text += "dead()",
            _ => return Err(Halt::Error),
        }
        Ok(())
    }

    fn node(&mut self, name: &NodeName) -> Result<(), Halt> {
        if let Some((_, node)) = self.scope.frames.port_named(name) {
            self.text += &self.names.reference(node);
            return Ok(());
        } else if let Some(instance) = self.scope.frames.prefix().strip_suffix('.') {
            self.text.extend([&self.names.reference(instance), "."]);
        }
        name.path
            .iter()
            .try_for_each(|instance| self.enclosed("", |this| this.segment(instance), "."))?;
        self.segment(name)
    }

    fn segment(&mut self, name: &NodeName) -> Result<(), Halt> {
        self.name(name.base);
        for (at, index) in name.indices.iter().enumerate() {
            self.text += if at == 0 { "[" } else { ", " };
            self.folded(index)?;
        }
        self.text.extend((!name.indices.is_empty()).then_some(']'));
        Ok(())
    }

    fn binders(&mut self, binders: &Binders) -> Result<(), Halt> {
        for (at, binder) in binders.list.iter().enumerate() {
            self.text += if at == 0 { "" } else { ", " };
            self.name(binder.name);
            let dots = if binder.inclusive { "..=" } else { ".." };
            self.enclosed(" in ", |this| this.folded(&binder.from), dots)?;
            self.folded(&binder.to)?;
        }
        binders
            .filter
            .iter()
            .try_for_each(|filter| self.enclosed(" if ", |this| this.expr(filter), ""))
    }

    /// Writes the value of an integer that differs between instances, as `(i + 1) % N` does.
    fn folded(&mut self, expr: &Expr) -> Result<(), Halt> {
        let (mut differs, mut is_closed) = (false, true);
        expr.for_each_variable(&mut |name| {
            differs |= self.is_local(name);
            is_closed &= self.scope.has_value(name);
        });
        if differs
            && is_closed
            && let Some(value) = survive(self.scope.integer(expr))?
        {
            self.text += &value.to_string();
            return Ok(());
        }
        self.expr(expr)
    }

    fn expr(&mut self, expr: &Expr) -> Result<(), Halt> {
        match &expr.kind {
            ExprKind::Number(number) => self.text += &number.to_string(),
            &ExprKind::Variable(name) => self.variable(name)?,
            ExprKind::Group(inner) => self.enclosed("(", |this| this.expr(inner), ")")?,
            ExprKind::Prefixed(prefixes, operand) => {
                self.prefixes(prefixes);
                self.expr(operand)?;
            }
            ExprKind::Chain(first, rest) => {
                self.expr(first)?;
                for (operator, operand) in rest {
                    self.operator(*operator, false);
                    self.expr(operand)?;
                }
            }
            ExprKind::Missing => return Err(Halt::Error),
        }
        Ok(())
    }
}
