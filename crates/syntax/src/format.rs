//! The formatter. It changes only white space, and drops the `;` after an item.
//!
//! Each item and attribute starts a line. The author's line breaks within an item stay, and so do
//! single empty lines between items.

use rustc_hash::FxHashSet;

use crate::ast::{Factor, Formula, FormulaKind, Operator};
use crate::{Parse, Token, TokenKind as Kind, parse};

const INDENT: &str = "  ";
/// Levels of indentation for the later lines of an item.
const CONTINUED: usize = 2;

/// The text in the standard layout, unless it has syntax errors.
///
/// ```
/// let text = pnet_syntax::format("place p=1;transition t:2 * p->()");
/// assert_eq!(text.unwrap(), "place p = 1\ntransition t: 2*p -> ()\n");
/// ```
pub fn format(text: &str) -> Option<String> {
    let parse = parse(text);
    parse.problems().is_empty().then(|| Printer::new(text, &parse).print())
}

/// The ending of a text's first line.
pub fn line_ending(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

/// A token that is kept.
#[derive(Clone, Copy)]
struct Piece {
    token: Token,
    /// The line breaks before it.
    breaks: usize,
    starts_line: bool,
    /// It is the `*` of a weight, or a prefix operator.
    is_tight: bool,
    /// It starts a condition, or what a quantifier governs.
    is_governed: bool,
}

struct Printer<'a> {
    text: &'a str,
    pieces: Vec<Piece>,
}

impl<'a> Printer<'a> {
    fn new(text: &'a str, parse: &Parse) -> Self {
        let (mut line_starts, mut weight_ends) = (FxHashSet::default(), FxHashSet::default());
        let mut governed = FxHashSet::default();
        for item in parse.items() {
            item.walk(&mut |item| {
                line_starts.extend(
                    item.attributes.iter().map(|one| one.span.start).chain([item.keyword.start]),
                );
                if let Some(condition) = &item.condition {
                    survey(condition, &mut weight_ends, &mut governed);
                }
                let Some(transition) = item.arcs() else { return };
                for factor in transition.terms().flat_map(|term| &term.factors) {
                    if let Factor::Weight(weight) = factor {
                        weight_ends.insert(weight.span.end);
                    }
                }
            });
        }
        let (mut pieces, mut breaks, mut last) = (Vec::new(), 0, None::<Token>);
        for &token in parse.tokens() {
            // Without its `;`, a doc comment before it would start to document the next item.
            let mut comments =
                pieces.iter().rev().take_while(|piece: &&Piece| piece.token.kind.is_comment());
            if token.kind == Kind::Semicolon
                && comments.all(|piece| piece.token.kind != Kind::DocComment)
            {
                continue;
            }
            let spelling = &text[token.span.range()];
            if token.kind == Kind::Space {
                breaks = breaks
                    .max(spelling.matches(['\r', '\n']).count() - spelling.matches("\r\n").count());
                continue;
            }
            let is_governed = governed.contains(&token.span.start);
            let is_tight = match token.kind {
                Kind::Star => last.is_some_and(|last| weight_ends.contains(&last.span.end)),
                Kind::Minus => is_governed || !last.is_some_and(|last| last.kind.ends_operand()),
                kind => kind == Kind::Not,
            };
            let starts_line =
                line_starts.contains(&token.span.start) || token.kind == Kind::CloseCurly;
            pieces.push(Piece {
                token,
                breaks: std::mem::take(&mut breaks),
                starts_line,
                is_tight,
                is_governed,
            });
            last = if token.kind.is_comment() { last } else { Some(token) };
        }
        Self { text, pieces }
    }

    fn print(&self) -> String {
        let (ending, mut depth) = (line_ending(self.text), 0_usize);
        let mut output =
            String::from(if self.text.starts_with('\u{feff}') { "\u{feff}" } else { "" });
        let mut next_code = 0;
        for (at, piece) in self.pieces.iter().enumerate() {
            let kind = piece.token.kind;
            next_code = next_code.max(at);
            while self.pieces.get(next_code).is_some_and(|next| next.token.kind.is_comment()) {
                next_code += 1;
            }
            let is_between_items = self.pieces.get(next_code).is_none_or(|next| next.starts_line);
            depth -= usize::from(kind == Kind::CloseCurly);
            if let Some(before) = at.checked_sub(1).map(|before| &self.pieces[before]) {
                match breaks(before, piece, is_between_items) {
                    0 => output += if is_spaced(before, piece) { " " } else { "" },
                    breaks => {
                        let is_flush =
                            is_between_items || matches!(kind, Kind::Else | Kind::OpenCurly);
                        output += &ending.repeat(breaks);
                        output += &INDENT.repeat(depth + if is_flush { 0 } else { CONTINUED });
                    }
                }
            }
            output += self.text[piece.token.span.range()].trim_end_matches([' ', '\t']);
            depth += usize::from(kind == Kind::OpenCurly);
        }
        output + if self.pieces.is_empty() { "" } else { ending }
    }
}

/// Notes where the factors of plain products end, which are written like weights, and where the
/// condition and the body of each quantifier start.
fn survey(
    condition: &Formula,
    weight_ends: &mut FxHashSet<usize>,
    governed: &mut FxHashSet<usize>,
) {
    governed.insert(condition.span.start);
    condition.walk(&mut |formula| match &formula.kind {
        FormulaKind::Quantified(_, _, body) => drop(governed.insert(body.span.start)),
        FormulaKind::Chain(_, rest) if rest.iter().all(|entry| entry.0 == Operator::Multiply) => {
            weight_ends.extend(formula.parts().take(rest.len()).map(|factor| factor.span.end));
        }
        _ => {}
    });
}

fn breaks(before: &Piece, piece: &Piece, is_between_items: bool) -> usize {
    let least = usize::from(
        piece.starts_line || matches!(before.token.kind, Kind::LineComment | Kind::DocComment),
    );
    let most = match (before.token.kind, piece.token.kind) {
        (Kind::OpenCurly, Kind::CloseCurly) => return 0,
        (_, Kind::Else | Kind::OpenCurly) => 0,
        (Kind::OpenCurly, _) | (_, Kind::CloseCurly) => 1,
        _ => 1 + usize::from(is_between_items),
    };
    piece.breaks.min(most).max(least)
}

fn is_spaced(before: &Piece, piece: &Piece) -> bool {
    match (before.token.kind, piece.token.kind) {
        (_, Kind::LineComment | Kind::DocComment) => true,
        (Kind::OpenRound | Kind::OpenSquare, _) => false,
        (_, Kind::BlockComment) => true,
        _ if piece.is_governed => true,
        (Kind::At | Kind::Until | Kind::Through | Kind::Dot, _)
        | (_, Kind::Dot)
        | (Kind::Sum | Kind::Word | Kind::Quoted, Kind::OpenRound) => false,
        (_, Kind::CloseRound | Kind::OpenSquare | Kind::CloseSquare | Kind::CloseCurly) => false,
        (_, Kind::Comma | Kind::Colon | Kind::Semicolon | Kind::Until | Kind::Through) => false,
        (_, kind) => !(before.is_tight || (kind == Kind::Star && piece.is_tight)),
    }
}
