//! Files that are taken for a net of ours, and are something else.

use pnet_source::{Problem, Span};

use crate::detect::skip_comments;
use crate::xml::{Element, Xml};

const EXPORT: &str = "export the net as PNML";

/// The refusal of a text that is plainly in a format that pnet does not read, by that format's name.
///
/// No valid `.pnet` text is refused.
pub fn foreign(text: &str) -> Option<Problem> {
    let body = skip_comments(text);
    let start = text.len() - body.len();
    let first_line = body.split(['\r', '\n']).next()?;
    let span = Span::new(start, start + first_line.floor_char_boundary(80));
    if body.starts_with("version https://git-lfs.") {
        let message = "this is a Git LFS pointer, which stands in for the real file";
        let problem = Problem::error("invalid-net", span, message);
        return Some(problem.with_hint("fetch the file with `git lfs pull`"));
    }
    let (format, hint) = if body.starts_with('<') { by_root(body)? } else { by_words(body)? };
    Some(refusal(span, format, hint))
}

/// For a tool that has `.net` files of its own.
pub(crate) fn other_net_file(span: Span, tool: &str) -> Box<Problem> {
    refusal(span, &format!("{tool}'s own `.net` format"), EXPORT).into()
}

fn refusal(span: Span, format: &str, hint: &str) -> Problem {
    let message = format!("this is {format}, which pnet does not read");
    Problem::error("unsupported-feature", span, message).with_hint(hint)
}

fn by_root(text: &str) -> Option<(&'static str, &'static str)> {
    const TRANSLATE: &str = "translate it to a Petri net, as ProM and pm4py do, and save PNML";
    let root = Xml::new(text).child(&Element::DOCUMENT).ok()??;
    let mentions = |word| text[root.span.range()].to_ascii_lowercase().contains(word);
    Some(match root.name {
        "workspaceElements" => {
            ("the format of CPN Tools", "unfold the coloured net, and save it as PNML")
        }
        "document" if mentions("petriflow") || text.contains("<place>") => {
            ("PetriFlow, the format of Netgrif and PNEditor", EXPORT)
        }
        "definitions" if mentions("bpmn") => ("a BPMN diagram", TRANSLATE),
        "ptml" => ("a process tree", TRANSLATE),
        "specificationSet" => ("YAWL's format", EXPORT),
        "Snoopy" => ("Snoopy's own format", EXPORT),
        "project" if text.contains("<gspn") => ("a GreatSPN project", EXPORT),
        "TPN" => ("Roméo's format", EXPORT),
        _ => return None,
    })
}

/// Its places are written almost as ours, so the rest must be no `.pnet`, nor a slip in one.
fn is_woflan(text: &str) -> bool {
    let is_transition = |item: &str| {
        let mut words = item.split_whitespace();
        words.next() == Some("trans") && words.any(|word| word == "in" || word == "out")
    };
    !text.contains("->")
        && !text.contains('→')
        && text.split(';').map(skip_comments).any(is_transition)
        && !pnet_syntax::parse(text).problems().is_empty()
}

fn by_words(text: &str) -> Option<(&'static str, &'static str)> {
    const REWRITE: &str = "translate the net to PNML, or to the format of Tina, LoLA or APT";
    let lines = || text.split(['\r', '\n']).map(str::trim_start);
    let has_line = |start| lines().any(|line| line.starts_with(start));
    let is_drawn_node = |line: &str| {
        let mut words = line.split_whitespace();
        matches!(words.next(), Some("p" | "t"))
            && words.take(2).filter(|word| word.parse::<f64>().is_ok()).count() == 2
    };
    let mut words = text.split_whitespace();
    Some(match (words.next()?, words.next().unwrap_or_default()) {
        ("petri", second) if second.starts_with("net") => ("Petrinizer's language", REWRITE),
        ("vars", _) if words.any(|word| word == "rules") => ("mist's format", REWRITE),
        ("p" | "t" | "n" | "h" | "e", _) if lines().any(is_drawn_node) => (
            "Tina's drawing format (`.ndr`)",
            "save the net as `.net` or PNML in Tina, or convert it with Tina's `ndrio`",
        ),
        (first, _)
            if first.starts_with('.') && (has_line(".graph") || has_line(".state graph")) =>
        {
            ("Petrify's `.g` format", REWRITE)
        }
        ("place" | "trans", _) if is_woflan(text) => ("Woflan's `.tpn` format", EXPORT),
        ("PEP", _) => ("PEP's format", EXPORT),
        ("pn" | "spn" | "gspn" | "xpn", second) if second.starts_with('[') => {
            ("ANDL, the language of Snoopy and Marcie", EXPORT)
        }
        ("!creator" | "!unit_safe", _) => ("CADP's `.nupn` format", EXPORT),
        ("P", "M") if text.contains("PRE,POST") => ("INA's format", EXPORT),
        _ => return None,
    })
}
