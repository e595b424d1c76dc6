//! Cuts the lexemes at the keywords where parsing recovers, and nests the items in their blocks.

use chumsky::{Parser, extra};
use pnet_source::{Problem, Span};

use crate::TokenKind::{self, *};
use crate::ast::{Attribute, Block, Branch, Composition, Item, ItemKind, Name};
use crate::errors::{self, Fault, Wanted, syntax_error};
use crate::grammar::{self, Head};
use crate::lexeme::{Cue, Lexeme};
use crate::{NESTING_LIMIT, Token, claims};

/// The items, the names that were passed over, and the errors.
pub(crate) fn read(
    text: &str,
    tokens: &[Token],
    lexemes: &[Lexeme],
) -> (Vec<Item>, Vec<Name>, Vec<Problem>) {
    let count = |kind| lexemes.iter().filter(|lexeme| lexeme.kind == kind).count() as isize;
    let mut reader = Reader {
        text,
        tokens,
        lexemes,
        grammar: grammar::head(),
        at: 0,
        indent: 0,
        unclosed: count(OpenCurly) - count(CloseCurly),
        quiet_until: 0,
        skipped: Vec::new(),
        problems: Vec::new(),
    };
    let items = reader.items(0, None);
    (items, reader.skipped, reader.problems)
}

struct Reader<'a, G> {
    text: &'a str,
    tokens: &'a [Token],
    lexemes: &'a [Lexeme],
    grammar: G,
    at: usize,
    /// Of the last line that started with an item.
    indent: u32,
    /// How many more `{` than `}` are not yet blamed on an item.
    unclosed: isize,
    /// An error before this lexeme would only repeat the last one.
    quiet_until: usize,
    skipped: Vec<Name>,
    problems: Vec<Problem>,
}

impl<'a, G: Parser<'a, &'a [Lexeme], (Head, &'a [Lexeme]), extra::Err<Fault>>> Reader<'a, G> {
    fn peek(&self) -> Option<TokenKind> {
        self.lexemes.get(self.at).map(|lexeme| lexeme.kind)
    }

    fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.peek() == Some(kind);
        self.at += usize::from(found);
        found
    }

    fn span_from(&self, start: usize) -> Span {
        self.lexemes[start.min(self.at - 1)].span.to(self.lexemes[self.at - 1].span)
    }

    fn report(&mut self, at: usize, problem: Problem) {
        if at >= self.quiet_until {
            self.problems.push(problem);
        }
        self.quiet_until = self.quiet_until.max(at.max(self.at) + 1);
    }

    fn missing(&mut self, at: usize, wanted: Wanted) {
        self.report(at, errors::missing(self.text, self.lexemes, at, wanted));
    }

    fn skip(&mut self, lexemes: &[Lexeme]) {
        self.skipped.extend(lexemes.iter().filter(|l| l.kind.is_name()).map(Lexeme::name));
    }

    /// Reads up to the end of a block whose head is indented by `outer`, or to the end of the text.
    fn items(&mut self, depth: usize, outer: Option<u32>) -> Vec<Item> {
        let (mut items, mut attributes) = (Vec::new(), Vec::<Attribute>::new());
        let mut doc = Vec::new();
        while let Some(next) = self.lexemes.get(self.at) {
            // Where a brace is missing, indentation shows which.
            let outdented = next.indent.zip(outer).is_some_and(|(indent, outer)| {
                self.unclosed > 0 && indent + u32::from(next.kind == CloseCurly) <= outer
            });
            if outdented || (next.kind == CloseCurly && depth > 0) {
                break;
            }
            self.indent = next.indent.unwrap_or(self.indent);
            doc.extend(self.doc_lines(next.span.start));
            let start = self.at;
            let (head, broken) = self.head();
            let (mut kind, condition, mut composition) = match head {
                Some(Head::Item(kind)) => (kind, None, None),
                Some(Head::Conditional(word, condition)) => {
                    (ItemKind::Expect(word), Some(condition), None)
                }
                Some(Head::Composition(part)) => (ItemKind::Places(Vec::new()), None, Some(part)),
                Some(Head::Attribute(attribute)) => {
                    attributes.push(attribute);
                    continue;
                }
                None => continue,
            };
            let is_whole = match composition.as_deref_mut() {
                Some(Composition::Module(module)) => {
                    self.block(&mut module.body, depth, self.indent, broken)
                }
                _ => self.fill_blocks(&mut kind, depth, broken),
            };
            self.eat(Semicolon);
            let span = self.span_from(start);
            #[allow(deprecated, reason = "the kind holds what the view shows")]
            items.push(Item {
                kind,
                span: attributes.first().map_or(span, |first| first.span.to(span)),
                attributes: std::mem::take(&mut attributes),
                doc: (!doc.is_empty()).then(|| std::mem::take(&mut doc).join("\n")),
                keyword: next.span,
                broken: broken || !is_whole,
                condition,
                composition,
            });
        }
        if let Some(last) = attributes.last() {
            let message = "no item follows this attribute";
            self.report(self.at, syntax_error(last.span, message, "put it before what it covers"));
        }
        items
    }

    fn doc_lines(&self, offset: usize) -> Vec<&'a str> {
        let before = &self.tokens[..self.tokens.partition_point(|token| token.span.start < offset)];
        let trivia = before.iter().rev().take_while(|token| token.kind.is_trivia()).count();
        let comments = before[before.len() - trivia..].iter().filter(|t| t.kind == DocComment);
        let lines = comments.map(|comment| self.text[comment.span.range()][3..].trim_end());
        lines.map(|line| line.strip_prefix(' ').unwrap_or(line)).collect()
    }

    /// The next recovery point, and the first bracket before it that is nested too deep.
    fn end_of_head(&self) -> (usize, Option<Span>) {
        let (mut brackets, mut too_deep) = (0_usize, None);
        let mut may_filter = self.peek() == Some(For);
        let has_parameters = self.lexemes[self.at].cue == Some(Cue::Module);
        for (at, lexeme) in self.lexemes.iter().enumerate().skip(self.at + 1) {
            let before = self.lexemes[at - 1].kind;
            // A reserved word where a name must come is a mistake in this item, not the next one.
            let is_misused = lexeme.indent.is_none()
                && matches!(
                    before,
                    Net | Place | Transition | Const | Comma | Colon | Plus | Arrow
                );
            match lexeme.kind {
                If if may_filter => may_filter = false,
                Const | Place | Transition
                    if has_parameters && matches!(before, OpenRound | Comma) => {}
                kind if kind.is_keyword() && kind != Sum && is_misused => {}
                Net | Place | Transition | Const | For | If | Else | Expect | At | OpenCurly
                | CloseCurly | Semicolon => return (at, too_deep),
                _ if lexeme.is_item_cue() => return (at, too_deep),
                _ if lexeme.is_quantifier() => may_filter = true,
                OpenRound | OpenSquare => brackets += 1,
                CloseRound | CloseSquare => {
                    brackets = brackets.saturating_sub(1);
                    may_filter &= brackets > 0 || self.peek() == Some(For);
                }
                _ => {}
            }
            too_deep = too_deep.or((brackets > NESTING_LIMIT).then_some(lexeme.span));
        }
        (self.lexemes.len(), too_deep)
    }

    /// Parses up to the next recovery point, and says whether the head is broken.
    fn head(&mut self) -> (Option<Head>, bool) {
        let (start, (end, too_deep)) = (self.at, self.end_of_head());
        self.at = end;
        let mut lexemes = &self.lexemes[start..end];
        if let Some(bracket) = too_deep {
            let has_word = lexemes[1].cue == Some(Cue::Claim);
            let problem = if has_word || lexemes[0].cue == Some(Cue::Final) {
                errors::condition_too_deep(bracket)
            } else {
                errors::too_deep(bracket)
            };
            self.report(start + 1, problem);
            self.skip(lexemes);
            lexemes = &lexemes[..=usize::from(has_word)];
        }
        let (output, faults) = self.grammar.parse(lexemes).into_output_errors();
        let Some((head, rest)) = output else {
            self.stray(start);
            return (None, true);
        };
        match faults.first() {
            Some(&Fault::Missing(at, wanted)) => self.missing(start + at, wanted),
            Some(&Fault::ChainedComparison(span)) => {
                self.report(end - 1, errors::chained_comparison(span))
            }
            Some(&Fault::TooDeep(span)) => self.report(end - 1, errors::condition_too_deep(span)),
            Some(&Fault::InnerQuantifier(span)) => {
                self.report(end - 1, errors::inner_quantifier(span))
            }
            None => {}
        }
        let spoilt = rest.first().is_some_and(|first| first.indent.is_none());
        if spoilt && let Head::Item(ItemKind::Expect(Some(word))) = &head {
            let rest = rest[0].span.to(rest[rest.len() - 1].span);
            self.report(end - 1, claims::needless_condition(self.text, word.span, rest));
        }
        if !rest.is_empty() {
            let wanted = match &head {
                Head::Item(ItemKind::For(..) | ItemKind::If(_)) => Wanted::Block,
                Head::Composition(part) => match **part {
                    Composition::Module(_) => Wanted::Body,
                    Composition::Extend(_) if spoilt => Wanted::EndOr(Some("`+`")),
                    _ if spoilt => Wanted::EndOr(None),
                    _ => Wanted::Item,
                },
                Head::Item(ItemKind::Places(_)) if spoilt => Wanted::EndOr(Some("`,`")),
                Head::Item(ItemKind::Transition(_)) if spoilt => Wanted::EndOr(Some("`+`")),
                Head::Conditional(..) if spoilt => Wanted::EndOr(Some("an operator")),
                Head::Item(_) if spoilt => Wanted::EndOr(None),
                _ => Wanted::Item,
            };
            self.missing(end - rest.len(), wanted);
            self.skip(rest);
        }
        (Some(head), spoilt || !faults.is_empty())
    }

    /// Passes over lexemes that start no item, with the braces that they open.
    fn stray(&mut self, start: usize) {
        let first = self.lexemes[start];
        match first.kind {
            CloseCurly => {
                self.unclosed += 1;
                self.report(
                    start,
                    syntax_error(first.span, "this `}` closes no block", "remove it"),
                );
            }
            Else => {
                let hint = "it must come right after the `}` of an `if`";
                self.report(start, syntax_error(first.span, "this `else` has no `if`", hint));
            }
            _ => self.missing(start, Wanted::Item),
        }
        if first.kind == OpenCurly && self.unclosed > 0 {
            self.unclosed -= 1;
        } else if first.kind == OpenCurly {
            self.skip_block();
        }
        self.skip(&self.lexemes[start..self.at]);
    }

    /// Moves past the `}` of the block that is open.
    fn skip_block(&mut self) {
        let mut depth = 1_usize;
        while let Some(kind) = self.peek().filter(|_| depth > 0) {
            depth = depth + usize::from(kind == OpenCurly) - usize::from(kind == CloseCurly);
            self.at += 1;
        }
    }

    /// Reads the blocks of a `for` or an `if`, and says whether their braces and heads are whole.
    fn fill_blocks(&mut self, kind: &mut ItemKind, depth: usize, broken: bool) -> bool {
        let indent = self.indent;
        let branches = match kind {
            ItemKind::For(_, body) => return self.block(body, depth, indent, broken),
            ItemKind::If(branches) => branches,
            _ => return true,
        };
        let mut whole = self.block(&mut branches[0].block, depth, indent, broken);
        while branches.last().is_some_and(|last| last.condition.is_some()) && self.eat(Else) {
            let (head, broken) = if self.peek() == Some(If) { self.head() } else { (None, false) };
            let condition = match head {
                Some(Head::Item(ItemKind::If(mut first))) => first.pop().and_then(|b| b.condition),
                _ => None,
            };
            let mut block = Block::default();
            whole &= self.block(&mut block, depth, indent, broken) && !broken;
            branches.push(Branch { condition, block });
        }
        whole
    }

    fn block(&mut self, block: &mut Block, depth: usize, indent: u32, broken: bool) -> bool {
        let start = self.at;
        let opened = self.eat(OpenCurly);
        if !opened {
            self.missing(start, Wanted::Block);
            if self.unclosed >= 0 || depth == NESTING_LIMIT {
                block.span = Span::at(self.span_from(start).end);
                return false;
            }
            self.unclosed += 1;
        }
        if depth == NESTING_LIMIT {
            self.report(start, errors::too_deep(self.lexemes[start].span));
            self.skip_block();
            self.skip(&self.lexemes[start..self.at]);
            self.quiet_until = self.at + 1;
            block.span = self.span_from(start);
            return false;
        }
        block.items = self.items(depth + 1, Some(indent));
        let belongs_further_out = self.unclosed > 0
            && self.lexemes.get(self.at).and_then(|next| next.indent).is_some_and(|i| i < indent);
        let closed = !belongs_further_out && self.eat(CloseCurly);
        block.span = self.span_from(start);
        if !closed {
            self.unclosed -= 1;
            let ends_in_error = self.quiet_until > self.at && self.at == self.lexemes.len();
            if opened && !broken && !ends_in_error {
                let brace = self.lexemes[start].span;
                self.problems.push(syntax_error(
                    brace,
                    "this block does not end",
                    "close it with `}`",
                ));
            }
        }
        opened && closed
    }
}
