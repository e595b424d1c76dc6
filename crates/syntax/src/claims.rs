//! The words that can follow `expect`.

use pnet_source::{Problem, Span, nearest, quoted};

/// The claims that a condition follows.
pub const CONDITIONAL_CLAIMS: &[&str] = &["always", "never", "reachable", "always-reachable"];

/// The claims that are one word.
pub const PLAIN_CLAIMS: &[&str] = &[
    "deadlock-free",
    "bounded",
    "safe",
    "quasi-live",
    "live",
    "reversible",
    "sound",
    "conflict-free",
    "structural-conflict-net",
];

pub(crate) const CLAIM_HINT: &str = "write `always`, `never`, `reachable` or `always-reachable` \
    and a condition, or one of `deadlock-free`, `bounded`, `safe`, `quasi-live`, `live`, \
    `reversible`, `sound`, `conflict-free` and `structural-conflict-net`";

/// The error for a word after `expect` that is no claim. The grammar allows any word there.
pub fn unknown_claim(word: &str, span: Span) -> Problem {
    let near = nearest(word, CONDITIONAL_CLAIMS.iter().chain(PLAIN_CLAIMS).copied());
    Problem::error("syntax-error", span, format!("unknown property {}", quoted(word)))
        .with_hint(near.map_or(CLAIM_HINT.into(), |near| format!("did you mean `{near}`?")))
}

/// The error for `rest`, which follows a word that takes no condition.
pub(crate) fn needless_condition(text: &str, span: Span, rest: Span) -> Problem {
    let (word, whole) = (&text[span.range()], &text[span.to(rest).range()]);
    let has_these_words = |claim: &&&str| claim.split('-').eq(whole.split_whitespace());
    if let Some(meant) = PLAIN_CLAIMS.iter().find(has_these_words) {
        let message = format!("unknown property {}", quoted(whole));
        return Problem::error("syntax-error", span.to(rest), message)
            .with_hint(format!("did you mean `{meant}`?"));
    } else if !PLAIN_CLAIMS.contains(&word) {
        return unknown_claim(word, span);
    }
    Problem::error("syntax-error", rest, format!("`{word}` takes no condition"))
        .with_hint("remove this, or give it an `expect` of its own")
}
