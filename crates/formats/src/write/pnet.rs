//! `.pnet`, as the formatter would leave it.

use pnet_net::{Condition, Net, PlaceId, Tokens, TransitionId};
use pnet_source::{NodeSource, SourceMap, Span};
use pnet_syntax::{spell_name, spell_node};

use super::Names;

/// A line with `@at`, whose numbers read back as they are.
fn pin(source: Option<&NodeSource>, name: &str) -> String {
    let number = |value: f64| match value.to_string() {
        digits if digits.len() > 15 && !digits.contains('.') => digits + ".0",
        digits => digits,
    };
    let Some((source, at)) = source.and_then(|source| Some((source, source.position?))) else {
        return String::new();
    };
    let named = if source.is_position_exact { spell_node(name) + ": " } else { String::new() };
    format!("@at({named}{}, {})\n", number(at.x()), number(at.y()))
}

pub(super) fn write(
    net: &Net,
    map: &SourceMap,
    names: &Names,
    finals: &[(Condition, Span)],
) -> String {
    let title =
        names.net.iter().map(|name| format!("net {}\n", spell_name(&pnet_syntax::normalize(name))));
    let place = |(place, &tokens): (PlaceId, _)| {
        let tokens = if tokens == 0 { String::new() } else { format!(" = {tokens}") };
        format!(
            "{}place {}{tokens}\n",
            pin(map.places.get(place.index()), names.place(place)),
            spell_node(names.place(place))
        )
    };
    let transition = |t: TransitionId| {
        let mut item = Item::new(format!("transition {}:", spell_node(names.transition(t))), names);
        item.side("", net.pre(t));
        item.side("-> ", net.post(t));
        pin(map.transitions.get(t.index()).map(|source| &source.node), names.transition(t))
            + &item.text
            + "\n"
    };
    let end = |(condition, _): &(Condition, Span)| {
        let mut item = Item::new("final".to_owned(), names);
        item.condition("", condition, Within::Item);
        item.text + "\n"
    };
    let mut parts: Vec<String> = vec![
        title.collect(),
        net.places().zip(net.initial().as_slice()).map(place).collect(),
        net.transitions().map(transition).collect(),
        finals.iter().map(end).collect(),
    ];
    parts.retain(|part| !part.is_empty());
    parts.join("\n")
}

/// The greatest number that a condition is written with.
pub(super) fn largest_number(condition: &Condition) -> u64 {
    match condition.unshared() {
        Condition::Compare(terms, _, value) => {
            let value = value.unsigned_abs().try_into().unwrap_or(u64::MAX);
            terms.iter().map(|term| term.1.unsigned_abs()).fold(value, u64::max)
        }
        Condition::Not(inner) => largest_number(inner),
        Condition::All(parts) | Condition::Any(parts) => {
            parts.iter().map(largest_number).max().unwrap_or(0)
        }
        _ => 0,
    }
}

/// How deep the brackets of a condition nest. Comparing two conditions takes more once unrolled.
pub(super) fn nesting(condition: &Condition) -> usize {
    let is_or = |part: &Condition| matches!(part.unshared(), Condition::Any(_));
    match condition.unshared() {
        Condition::Not(inner) => 1 + nesting(inner),
        Condition::All(parts) => {
            parts.iter().map(|part| nesting(part) + usize::from(is_or(part))).max().unwrap_or(0)
        }
        Condition::Any(parts) => parts.iter().map(nesting).max().unwrap_or(0),
        Condition::Enabled(_) | Condition::Dead => 1,
        _ => 0,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Within {
    /// Or anything else that needs no brackets around `||`.
    Item,
    Conjunction,
}

/// An item that wraps between its pieces.
struct Item<'a> {
    text: String,
    column: usize,
    names: &'a Names,
}

impl<'a> Item<'a> {
    fn new(head: String, names: &'a Names) -> Self {
        Self { column: head.chars().count(), text: head, names }
    }

    fn add(&mut self, piece: &str) {
        const WIDTH: usize = 100;
        let length = piece.chars().count();
        let gap = if self.column + 1 + length > WIDTH { "\n    " } else { " " };
        self.column = length + if gap == " " { self.column + 1 } else { 4 };
        self.text.extend([gap, piece]);
    }

    fn term(&mut self, lead: &str, weight: Tokens, place: PlaceId) {
        let factor = if weight == 1 { String::new() } else { format!("{weight}*") };
        self.add(&format!("{lead}{factor}{}", spell_node(self.names.place(place))));
    }

    fn side(&mut self, lead: &str, arcs: &[(PlaceId, Tokens)]) {
        if arcs.is_empty() {
            self.add(&format!("{lead}()"));
        }
        for (at, &(place, weight)) in arcs.iter().enumerate() {
            self.term(if at == 0 { lead } else { "+ " }, weight, place);
        }
    }

    /// `lead` is the operator and the brackets before it, which stay on its line.
    fn condition(&mut self, lead: &str, condition: &Condition, within: Within) {
        match condition.unshared() {
            Condition::Compare(terms, comparison, value) => {
                if terms.is_empty() {
                    self.add(&format!("{lead}0"));
                }
                for (at, &(place, weight)) in terms.iter().enumerate() {
                    let lead = match (at, weight < 0) {
                        (0, false) => lead,
                        (0, true) => &format!("{lead}-"),
                        (_, false) => "+ ",
                        (_, true) => "- ",
                    };
                    self.term(lead, weight.unsigned_abs(), place);
                }
                self.add(&format!("{} {value}", comparison.as_str()));
            }
            Condition::Enabled(t) => {
                self.add(&format!("{lead}enabled({})", spell_node(self.names.transition(*t))));
            }
            Condition::Dead => self.add(&format!("{lead}dead()")),
            Condition::Not(inner) if matches!(**inner, Condition::Enabled(_) | Condition::Dead) => {
                self.condition(&format!("{lead}!"), inner, within);
            }
            Condition::Not(inner) => self.bracketed(&format!("{lead}!"), inner),
            Condition::All(parts) if parts.is_empty() => self.add(&format!("{lead}0 == 0")),
            Condition::Any(parts) if parts.is_empty() => self.add(&format!("{lead}0 != 0")),
            Condition::All(parts) => self.chain([lead, "&& "], parts, Within::Conjunction),
            Condition::Any(_) if within == Within::Conjunction => self.bracketed(lead, condition),
            Condition::Any(parts) => self.chain([lead, "|| "], parts, Within::Item),
            _ => unreachable!("each kind of condition has its spelling"),
        }
    }

    fn chain(&mut self, leads: [&str; 2], parts: &[Condition], within: Within) {
        for (at, part) in parts.iter().enumerate() {
            self.condition(leads[at.min(1)], part, within);
        }
    }

    fn bracketed(&mut self, lead: &str, inner: &Condition) {
        self.condition(&format!("{lead}("), inner, Within::Item);
        self.text.push(')');
        self.column += 1;
    }
}
