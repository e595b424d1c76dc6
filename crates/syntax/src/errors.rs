//! The wording of syntax errors.

use pnet_source::{Problem, Span, nearest, quoted};

use crate::claims::CLAIM_HINT;
use crate::lexeme::Lexeme;
use crate::names::unquote;
use crate::{NESTING_LIMIT, TokenKind};

const ITEM_WORDS: [&str; 12] = [
    "place",
    "transition",
    "const",
    "for",
    "if",
    "net",
    "expect",
    "final",
    "module",
    "instance",
    "extend",
    "import",
];

/// What the grammar reports. Positions count the lexemes of the item.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    Missing(usize, Wanted),
    ChainedComparison(Span),
    TooDeep(Span),
    /// `all` or `any` where an operand of arithmetic or of a comparison belongs.
    InnerQuantifier(Span),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Item,
    /// The item could go on with this sign, or end.
    EndOr(Option<&'static str>),
    Name(&'static str),
    Sign(&'static str),
    Allow(&'static str),
    Expression,
    Operand,
    Transition,
    Variable,
    In,
    Dots,
    SumHead,
    Star,
    Place,
    Side,
    Colon,
    Arrow,
    Value,
    Property,
    Block,
    Body,
    Position(&'static str),
    Module(&'static str),
    Instance(&'static str),
    Import(&'static str),
}

impl Wanted {
    /// What was expected, and an example of the form.
    fn describe(self) -> (String, Option<&'static str>) {
        const TRANSITION: &str = "a transition is written `transition t: 2*p + q -> r`";
        const RANGE: &str = "a range is written `i in 0..N`, or `i in 1..=N` to include its end";
        const MODULE: &str =
            "a module is written `module Name(const N, place p, transition t) { … }`";
        let (what, hint) = match self {
            Self::Item => (
                "an item",
                Some(
                    "items start with `place`, `transition`, `const`, `for`, `if`, `net`, `expect`, `final`, `module`, `instance`, `extend` or `import`",
                ),
            ),
            Self::EndOr(Some(sign)) => return (format!("{sign} or the next item"), None),
            Self::EndOr(None) => ("the next item", None),
            Self::Name(what) => (what, Some("a name is a word, or any text in double quotes")),
            Self::Sign(what) => (what, Some("close the bracket")),
            Self::Allow(what) => (what, Some("write for example `@allow(semantic-conflict)`")),
            Self::Expression => {
                ("an expression", Some("write a number, a constant or a loop variable"))
            }
            Self::Operand => (
                "a place, a number or a condition",
                Some("a condition is written like `p + 2*q <= 1 && !enabled(t)`"),
            ),
            Self::Transition => ("a transition", Some("write for example `enabled(t)`")),
            Self::Variable => ("a loop variable", Some(RANGE)),
            Self::In => ("`in`", Some(RANGE)),
            Self::Dots => ("`..` or `..=`", Some(RANGE)),
            Self::SumHead => ("`(`", Some("a sum is written `sum(j in 0..N) p[j]`")),
            Self::Star => {
                ("`*`", Some("a weight stands before its place, as in `2*p` or `(N - 1)*p`"))
            }
            Self::Place => ("a place", Some(TRANSITION)),
            Self::Side => ("a place or `()`", Some("write `()` for a side with no places")),
            Self::Colon => ("`:`", Some(TRANSITION)),
            Self::Arrow => ("`+` or `->`", Some(TRANSITION)),
            Self::Value => ("`=`", Some("a constant is written `const N = 5`")),
            Self::Property => ("a property", Some(CLAIM_HINT)),
            Self::Block => {
                ("`{`", Some("the items of a `for`, an `if` or a `module` stand in braces"))
            }
            Self::Position(what) => (what, Some("a position is written `@at(120, 40 * i)`")),
            Self::Body => ("`{`", Some(MODULE)),
            Self::Module(what) => (what, Some(MODULE)),
            Self::Instance(what) => {
                (what, Some("an instance is written `instance w = Worker(2, lock)`"))
            }
            Self::Import(what) => {
                (what, Some("an import is written `import A, B as C from \"parts.pnet\"`"))
            }
        };
        (what.to_owned(), hint)
    }

    pub(crate) fn is_name(self) -> bool {
        matches!(
            self,
            Self::Name(_)
                | Self::Place
                | Self::Side
                | Self::Variable
                | Self::Operand
                | Self::Transition
        )
    }
}

pub(crate) fn syntax_error(span: Span, message: impl Into<String>, hint: &str) -> Problem {
    Problem::error("syntax-error", span, message).with_hint(hint)
}

pub(crate) fn too_deep(span: Span) -> Problem {
    let message = format!("this is nested more than {NESTING_LIMIT} deep");
    Problem::error("limit-exceeded", span, message).with_hint("move a part of it into a `const`")
}

pub(crate) fn condition_too_deep(span: Span) -> Problem {
    too_deep(span).with_hint(
        "brackets, `sum`, `all` and `any` count; a chain of `&&`, `||` or `+` needs no brackets",
    )
}

pub(crate) fn inner_quantifier(span: Span) -> Problem {
    let hint = "put `&&` or `||` before it; `sum` is what adds up numbers";
    syntax_error(span, "`all` and `any` give a condition, not a number", hint)
}

pub(crate) fn chained_comparison(span: Span) -> Problem {
    syntax_error(span, "comparisons cannot be chained", "write `a < b && b < c`")
}

/// The lexeme at `at` is not what the grammar wants.
pub(crate) fn missing(text: &str, lexemes: &[Lexeme], at: usize, wanted: Wanted) -> Problem {
    let spelling = |lexeme: &Lexeme| match &text[lexeme.span.range()] {
        // A claim on its own is taken to follow this word.
        "" => quoted("expect"),
        written => quoted(written),
    };
    let (before, found) = (at.checked_sub(1).map(|at| &lexemes[at]), lexemes.get(at));
    let (what, hint) = wanted.describe();
    if let (Wanted::Star, [earlier @ .., number]) = (wanted, &lexemes[..at.min(lexemes.len())])
        && number.kind == TokenKind::Number
        && found.is_none_or(|found| !found.kind.is_name())
    {
        let is_weight = earlier.last().is_some_and(|star| star.kind == TokenKind::Star);
        let hint = if is_weight { hint } else { Wanted::Side.describe().1 };
        return syntax_error(
            number.span,
            format!("expected a place, found {}", spelling(number)),
            hint.unwrap_or_default(),
        );
    }
    let mut problem = match (before, found) {
        (_, Some(found)) if found.kind == TokenKind::Invalid => return invalid(text, found.span),
        // The next line is not to blame for a line that is not finished.
        (Some(before), _) if wanted != Wanted::Item && found.is_none_or(|f| f.indent.is_some()) => {
            let message = format!("expected {what} after {}", spelling(before));
            Problem::error("syntax-error", before.span, message)
        }
        _ => {
            let found = found.unwrap_or(&lexemes[lexemes.len() - 1]);
            let message = format!("expected {what}, found {}", spelling(found));
            let mut problem = Problem::error("syntax-error", found.span, message);
            problem.hint = advice(text, before, found, wanted);
            problem
        }
    };
    problem.hint = problem.hint.or(hint.map(str::to_owned));
    problem
}

/// What to try, for the slips that people often make.
fn advice(text: &str, before: Option<&Lexeme>, found: &Lexeme, wanted: Wanted) -> Option<String> {
    let word = &text[found.span.range()];
    let follows_word =
        before.is_some_and(|b| b.kind == TokenKind::Word && b.span.end == found.span.start);
    Some(match (found.kind, wanted) {
        (kind, _) if kind.is_keyword() && wanted.is_name() => {
            format!("`{word}` is a reserved word: write `\"{word}\"` to use it as a name")
        }
        (TokenKind::Word, Wanted::Item) => {
            format!("did you mean `{}`?", nearest(word, ITEM_WORDS)?)
        }
        (TokenKind::Minus, _) if follows_word => {
            "a name with a hyphen needs quotes: `\"a-b\"`".into()
        }
        (TokenKind::Dot, _) => {
            "a dot leads into an instance; to declare a name with one, put it in quotes".into()
        }
        (TokenKind::Assign, Wanted::Block | Wanted::EndOr(Some("an operator"))) => {
            "write `==` to compare".into()
        }
        (TokenKind::OpenRound, _) if follows_word => {
            "the only calls are `enabled(t)`, `dead()`, `all(…)` and `any(…)`, in a claim or `final`".into()
        }
        (TokenKind::Word, Wanted::EndOr(Some("an operator")))
            if matches!(word, "and" | "or" | "not") || &text[before?.span.range()] == "not" =>
        {
            "write `&&`, `||` and `!`".into()
        }
        (TokenKind::Arrow, Wanted::EndOr(Some("an operator"))) => {
            "for \"if a then b\", write `!(a) || b`".into()
        }
        (TokenKind::Comma, Wanted::Arrow | Wanted::EndOr(Some("`+`"))) => {
            "join places with `+`".into()
        }
        (TokenKind::OpenSquare, _) if before?.kind == TokenKind::CloseSquare => {
            "several indices share one pair of brackets: `edge[i, j]`".into()
        }
        (TokenKind::Number, Wanted::EndOr(Some("`,`"))) => {
            "tokens are written `place p = 2`".into()
        }
        (TokenKind::Word, Wanted::EndOr(_)) => {
            "a name with spaces needs quotes: `\"send order\"`".into()
        }
        (_, Wanted::EndOr(_)) => "remove this, or start an item with its keyword".into(),
        _ => return None,
    })
}

fn invalid(text: &str, span: Span) -> Problem {
    let spelling = &text[span.range()];
    if spelling.starts_with("/*") {
        let opener = Span::new(span.start, span.start + 2);
        return syntax_error(
            opener,
            "this comment does not end",
            "close it with `*/`; comments nest",
        );
    }
    if spelling.starts_with('"') {
        let escape =
            (spelling.len() > 1 && spelling.ends_with('"')).then(|| unquote(spelling).err());
        return match escape.flatten().filter(|&at| at + 2 < spelling.len()) {
            Some(at) => {
                let length = 1 + spelling[at + 1..].chars().next().map_or(0, char::len_utf8);
                let span = Span::new(span.start + at, span.start + at + length);
                let message = format!("unknown escape {}", quoted(&text[span.range()]));
                syntax_error(span, message, r#"the escapes are `\"`, `\\` and `\n`"#)
            }
            None => {
                syntax_error(span, "this name has no closing quote", "end it with `\"` on its line")
            }
        };
    }
    if spelling.bytes().all(|byte| byte.is_ascii_digit()) {
        let hint = "numbers go up to 9223372036854775807";
        return syntax_error(span, "this number does not fit in 64 bits", hint);
    }
    if spelling.starts_with(|c: char| c.is_ascii_digit()) {
        let hint =
            "a weight needs a star, as in `2*p`, and a name that starts with a digit needs quotes";
        return syntax_error(
            span,
            format!("{} is neither a number nor a name", quoted(spelling)),
            hint,
        );
    }
    let hint = match spelling {
        "#" => "a comment starts with `//`",
        "." if text[span.end..].starts_with(|c: char| c.is_ascii_digit()) => "numbers are whole",
        "&" | "|" => "write `&&` or `||`",
        _ => "remove it, or put the name that it belongs to in double quotes",
    };
    syntax_error(span, format!("unexpected character {}", quoted(spelling)), hint)
}
