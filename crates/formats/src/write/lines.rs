//! The formats that give each node a line or a few.

use pnet_net::{Net, PlaceId, Tokens};

use super::{Marked, Names};
use crate::tina;

fn tokens(net: &Net) -> impl Iterator<Item = (PlaceId, Tokens)> {
    net.places().zip(net.initial().as_slice().iter().copied())
}

fn marked(net: &Net) -> Marked {
    tokens(net).filter(|entry| entry.1 > 0).collect()
}

fn join(
    arcs: &[(PlaceId, Tokens)],
    separator: &str,
    term: impl Fn(PlaceId, Tokens) -> String,
) -> String {
    arcs.iter().map(|&(place, weight)| term(place, weight)).collect::<Vec<_>>().join(separator)
}

pub(super) fn tina(net: &Net, names: &Names) -> String {
    let spell = |name: &str| {
        if !name.is_empty()
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '\'')
            && !tina::KEYWORDS.contains(&name)
        {
            return name.to_owned();
        }
        format!("{{{}}}", name.replace('\\', r"\\").replace('{', r"\{").replace('}', r"\}"))
    };
    let side = |arcs| {
        join(arcs, "", |place, weight| match weight {
            1 => format!(" {}", spell(names.place(place))),
            _ => format!(" {}*{weight}", spell(names.place(place))),
        })
    };
    let mut text: String = names.net.iter().map(|name| format!("net {}\n", spell(name))).collect();
    let head = |name, label: Option<&str>| match label {
        Some(label) => format!("{} : {}", spell(name), spell(label)),
        None => spell(name),
    };
    text.extend(tokens(net).map(|(place, tokens)| {
        let marking = if tokens == 0 { String::new() } else { format!(" ({tokens})") };
        format!("pl {}{marking}\n", head(names.place(place), names.place_label(place)))
    }));
    text.extend(net.transitions().map(|t| {
        let head = head(names.transition(t), names.transition_label(t));
        format!("tr {head}{} ->{}\n", side(net.pre(t)), side(net.post(t)))
    }));
    text
}

pub(super) fn lola(net: &Net, names: &Names) -> String {
    let list = |arcs: &[_], separator| {
        join(arcs, separator, |place, count| format!("{}: {count}", names.place(place)))
    };
    let places = net.places().map(|place| names.place(place)).collect::<Vec<_>>().join(",\n  ");
    let mut text = format!("PLACE\n  {places};\n\nMARKING\n  {};\n", list(&marked(net), ",\n  "));
    for t in net.transitions() {
        let [pre, post] = [net.pre(t), net.post(t)].map(|arcs| list(arcs, ", "));
        text +=
            &format!("\nTRANSITION {}\n  CONSUME {pre};\n  PRODUCE {post};\n", names.transition(t));
    }
    text
}

pub(super) fn apt(net: &Net, names: &Names, finals: &[Marked]) -> String {
    let set = |arcs: &[_]| {
        join(arcs, ", ", |place, count| match count {
            1 => names.place(place).to_owned(),
            _ => format!("{count}*{}", names.place(place)),
        })
    };
    let mut text: String =
        names.net.iter().map(|name| format!(".name \"{}\"\n", name.replace('"', "'"))).collect();
    let line = |name, label: Option<&str>| match label {
        Some(label) => format!("{name}[label=\"{label}\"]\n"),
        None => format!("{name}\n"),
    };
    let is_labelled = net.transitions().any(|t| names.transition_label(t).is_some());
    text += if is_labelled { ".type LPN\n" } else { ".type PN\n" };
    text += "\n.places\n";
    text.extend(net.places().map(|place| line(names.place(place), names.place_label(place))));
    text += "\n.transitions\n";
    text.extend(net.transitions().map(|t| line(names.transition(t), names.transition_label(t))));
    text += "\n.flows\n";
    text.extend(net.transitions().map(|t| {
        format!("{}: {{{}}} -> {{{}}}\n", names.transition(t), set(net.pre(t)), set(net.post(t)))
    }));
    text += &format!("\n.initial_marking {{{}}}\n", set(&marked(net)));
    text.extend((!finals.is_empty()).then_some("\n.final_markings\n"));
    text.extend(finals.iter().map(|marked| format!("{{{}}}\n", set(marked))));
    text
}
