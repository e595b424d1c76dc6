//! What each token means, for colouring.

use pnet_source::Span;
use pnet_syntax::TokenKind;
use pnet_syntax::ast::FormulaKind;
use pnet_syntax::ast::ItemView::{Extend, Final, Import, Instance, Module};
use rustc_hash::FxHashSet;

use crate::navigating::occurrences::Entity;
use crate::{Document, Role};

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Highlight {
    /// A reserved word, or one such as `final` where it is no name.
    Keyword,
    /// A comment of any kind.
    Comment,
    /// A number.
    Number,
    /// `@allow`, a code or a property.
    Attribute,
    /// A name, with the role of its declaration, and whether this is that declaration.
    Name(Role, bool),
}

impl Document {
    /// In the order of the text. A comment may span lines.
    pub fn highlights(&self) -> Vec<(Span, Highlight)> {
        let (mut names, mut highlights) = (self.occurrences().iter().peekable(), Vec::new());
        let (mut is_after_at, unreserved) = (false, self.unreserved_keywords());
        for token in self.parse.tokens() {
            let name = names.next_if(|name| name.name.span.start <= token.span.start);
            let declared_as = name.and_then(|name| match (name.role, &name.entity) {
                (Role::Consumed | Role::Produced | Role::Counted | Role::Shared, _) => {
                    Some(Role::Place)
                }
                (Role::Tested | Role::Extended, _) => Some(Role::Transition),
                (Role::Used, _) => Some(Role::Module),
                (Role::Entered, _) => Some(Role::Instance),
                (Role::Evaluated, Entity::Value(declared)) => {
                    Some(self.occurrence_at(declared.start)?.role)
                }
                (role, _) => role.declares().then_some(role),
            });
            let highlight = match (token.kind, name.zip(declared_as)) {
                (_, Some((name, role))) => Some(Highlight::Name(role, name.role.declares())),
                (TokenKind::At | TokenKind::Code, _) => Some(Highlight::Attribute),
                (TokenKind::Word, _) if is_after_at => Some(Highlight::Attribute),
                (TokenKind::Word, _) if unreserved.contains(&token.span.start) => {
                    Some(Highlight::Keyword)
                }
                (TokenKind::Number | TokenKind::Decimal, _) => Some(Highlight::Number),
                (kind, _) if kind.is_comment() => Some(Highlight::Comment),
                (kind, _) => kind.is_keyword().then_some(Highlight::Keyword),
            };
            highlights.extend(highlight.map(|highlight| (token.span, highlight)));
            is_after_at = token.kind == TokenKind::At;
        }
        highlights
    }

    /// Where words such as `final`, `all` and `module` start, wherever they are no names.
    pub(crate) fn unreserved_keywords(&self) -> FxHashSet<usize> {
        use FormulaKind::{Dead, Enabled, Quantified};
        let mut starts = FxHashSet::default();
        for item in self.parse.items() {
            item.walk(&mut |item| {
                let has_word = matches!(
                    item.view(),
                    Final(_) | Module(_) | Instance(_) | Extend(_) | Import(_)
                );
                starts.extend(has_word.then_some(item.keyword.start));
                if let Some(import) = item.import() {
                    let names = import
                        .modules
                        .iter()
                        .flat_map(|one| [one.name.span, one.local_name().span]);
                    let names: Vec<_> = names.collect();
                    let words = self
                        .tokens_in(item.keyword.to(item.span))
                        .filter(|token| token.kind == TokenKind::Word);
                    starts.extend(
                        words
                            .filter(|word| !names.contains(&word.span))
                            .map(|word| word.span.start),
                    );
                }
                let Some(condition) = &item.condition else { return };
                condition.walk(&mut |part| {
                    let has_word = matches!(part.kind, Quantified(..) | Enabled(_) | Dead);
                    starts.extend(has_word.then_some(part.span.start));
                });
            });
        }
        starts
    }
}
