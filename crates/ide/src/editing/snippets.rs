//! The forms that a keyword starts, with gaps to fill in.

use pnet_syntax::{CONDITIONAL_CLAIMS, PLAIN_CLAIMS};

use crate::diagnostics::codes;

/// A form to fill in.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Snippet {
    /// How it looks in a list.
    pub label: &'static str,
    /// In TextMate's syntax.
    pub body: String,
}

/// How much of the file the cursor is outside of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    EmptyFile,
    Top,
    Block,
}

const FIRST_NET: &str = "net ${1:example}

place ${2:idle} = 1, ${3:busy}

transition ${4:start}: $2 -> $3
transition ${5:finish}: $3 -> $2
$0";

pub(super) fn of(keyword: &str, level: Level) -> Vec<Snippet> {
    let one = |label, body: &str| vec![Snippet { label, body: body.to_owned() }];
    let choice = |words: &[&str]| format!("${{1|{}|}}", words.join(","));
    match keyword {
        "net" if level == Level::EmptyFile => one("net … (a small one to start from)", FIRST_NET),
        "place" => one("place p = 1", "place ${1:p} = ${2:1}"),
        "transition" => one("transition t: p -> q", "transition ${1:t}: ${2:p} -> ${3:q}"),
        "const" => one("const N = 3", "const ${1:N} = ${2:3}"),
        "for" => one("for i in 0..N { … }", "for ${1:i} in ${2:0}..${3:N} {\n\t$0\n}"),
        "if" => one("if i == 0 { … }", "if ${1:i == 0} {\n\t$0\n}"),
        "module" => one("module Part(place p) { … }", "module ${1:Part}(${2:place p}) {\n\t$0\n}"),
        "instance" => one("instance part = Part(…)", "instance ${1:part} = ${2:Part}($0)"),
        "import" => one("import Part from \"…\"", "import ${2:Part} from \"$1\""),
        "final" => one("final done == 1", "final ${1:done} == ${2:1}"),
        "sum" => one("sum(j in 0..N) p[j]", "sum(${1:j} in ${2:0}..${3:N}) ${4:p}[$1]"),
        "all" => {
            one("all(i in 0..N) p[i] > 0", "all(${1:i} in ${2:0}..${3:N}) ${4:p}[$1] ${5:> 0}")
        }
        "any" => {
            one("any(i in 0..N) p[i] > 0", "any(${1:i} in ${2:0}..${3:N}) ${4:p}[$1] ${5:> 0}")
        }
        "allow" => {
            one("allow(…)", &format!("allow({})", choice(&Vec::from_iter(codes::allowable()))))
        }
        "expect" => {
            let conditional = format!("expect {} ${{2:p <= 1}}", choice(CONDITIONAL_CLAIMS));
            let mut forms = one("expect always p <= 1", &conditional);
            if level != Level::Block {
                forms.extend(one(
                    "expect deadlock-free",
                    &format!("expect {}", choice(PLAIN_CLAIMS)),
                ));
            }
            forms
        }
        _ => Vec::new(),
    }
}
