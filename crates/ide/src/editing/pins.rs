//! Writes and clears the `@at` attributes that hold nodes in their places.

use pnet_source::Span;
use pnet_syntax::ast::{Coordinate, Item, ItemKind, NodeName};
use pnet_syntax::{TokenKind as Kind, split_indices};

use super::edit::in_order;
use crate::phrasing::rich_text::plain;
use crate::{Document, Edit, Node, apply};

/// How far apart a loop's nodes are put: across by their last index, and down by the one before.
const STEPS: [i64; 2] = [140, 110];

/// ` + 20`, ` - 20` or nothing.
fn offset(by: i64) -> String {
    match by {
        0 => String::new(),
        _ => format!(" {} {}", if by < 0 { '-' } else { '+' }, by.unsigned_abs()),
    }
}

impl Document {
    /// The edits that pin a node at a position, rounded to whole numbers, and how many nodes they
    /// move: those that one declaration makes in a loop move together.
    ///
    /// # Errors
    /// A sentence on why this text cannot say where the node is.
    pub fn pin(&self, node: Node, (x, y): (f64, f64)) -> Result<(Vec<Edit>, usize), String> {
        const FARTHEST: f64 = 1e12;
        let refusal =
            |cause: &str| plain(&format!("{} cannot be moved, because {cause}.", self.say(node)));
        if self.foreign_site(node).is_some() {
            return Err(refusal("another file declares it"));
        }
        let declared = match node {
            Node::Place(place) => self.place_syntax(place).map(|(item, place)| (item, &place.name)),
            Node::Transition(t) => {
                self.transition_syntax(t).and_then(|(item, t)| Some((item, t.name.as_ref()?)))
            }
        };
        let (item, name) = declared
            .ok_or_else(|| refusal("only `.pnet` files are edited; import this one first"))?;
        let family: Vec<_> =
            self.nodes().filter(|&other| self.span(other) == self.span(node)).collect();
        if family.iter().any(|&other| self.owner(other) != self.owner(node)) {
            return Err(refusal("all instances of its module would share the position"));
        }
        let target = [x, y].map(|part| part.clamp(-FARTHEST, FARTHEST).round() as i64);
        let edits = in_order(match item.pin().zip(self.source(node).position) {
            Some(((_, parts), was)) => (0..2)
                .map(|axis| self.shifted(&parts[axis], [was.x(), was.y()][axis], target[axis]))
                .collect(),
            None => {
                let [x, y] = if family.len() > 1 {
                    self.in_rows(node, name, target)
                } else {
                    target.map(|part| part.to_string())
                };
                self.attribute_one(item, name, &format!("@at({x}, {y})"))
            }
        });
        let is_there = |after: &Self| {
            after.net() == self.net()
                && after
                    .source(node)
                    .position
                    .is_some_and(|at| [at.x(), at.y()] == target.map(|part| part as f64))
        };
        match self.sibling(apply(self.text(), &edits)).filter(is_there) {
            Some(_) => Ok((edits, family.len())),
            None => Err(refusal("no position can be written for it")),
        }
    }

    /// The edits that remove every `@at`.
    pub fn unpin_all(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        for item in self.parse.items() {
            item.walk(&mut |item| {
                let pins = item.attributes.iter().filter(|attribute| attribute.position.is_some());
                edits.extend(pins.flat_map(|pin| self.delete_whole(pin.span)));
            });
        }
        in_order(edits)
    }

    /// An expression stays, and only the number at its end changes.
    fn shifted(&self, part: &Coordinate, was: f64, target: i64) -> Edit {
        let tokens: Vec<_> =
            self.tokens_in(part.span()).filter(|token| !token.kind.is_trivia()).collect();
        if tokens.iter().all(|token| !token.kind.is_name()) {
            return Edit::replace(part.span(), target.to_string());
        }
        let (by, end) = (target.saturating_sub(was as i64), part.span().end);
        if let [.., operand, sign, number] = tokens[..]
            && operand.kind.ends_operand()
            && matches!(sign.kind, Kind::Plus | Kind::Minus)
            && !self.tokens_in(operand.span.to(number.span)).any(|token| token.kind.is_comment())
            && let Ok(old) =
                format!("{}{}", self.slice(sign.span), self.slice(number.span)).parse::<i64>()
        {
            return Edit::replace(Span::new(operand.span.end, end), offset(old.saturating_add(by)));
        }
        Edit::insert(end, offset(by))
    }

    /// Expressions in the indices, which put this node at the target and the others in line with it.
    fn in_rows(&self, node: Node, name: &NodeName, target: [i64; 2]) -> [String; 2] {
        let values = split_indices(self.name(node)).1.trim_matches(['[', ']']).rsplit(',');
        let mut indices =
            name.indices.iter().rev().zip(values.filter_map(|value| value.parse::<i64>().ok()));
        [0, 1].map(|axis| match indices.next() {
            Some((index, value)) => {
                let text = self.slice(index.span);
                let factor = if self.tokens_in(index.span).count() == 1 {
                    text.to_owned()
                } else {
                    format!("({text})")
                };
                format!(
                    "{} * {factor}{}",
                    STEPS[axis],
                    offset(target[axis].saturating_sub(STEPS[axis].saturating_mul(value)))
                )
            }
            None => target[axis].to_string(),
        })
    }

    /// Gives one node an attribute. A place among several gets an item of its own, in the same order.
    fn attribute_one(&self, item: &Item, name: &NodeName, attribute: &str) -> Vec<Edit> {
        let places = if let ItemKind::Places(places) = &item.kind { &places[..] } else { &[] };
        let at = places.iter().position(|place| place.name.span == name.span).unwrap_or(0);
        let gap = if self.starts_line(item.span.start) {
            self.break_like(item.span.start)
        } else {
            " ".into()
        };
        let cut_before = |entry: usize, own: Option<&str>| {
            let between = Span::new(places[entry - 1].span.end, places[entry].span.start);
            let shared = item.attributes.iter().map(|attribute| self.slice(attribute.span));
            let mut edits = self.delete_code(between);
            edits.push(Edit::insert(
                between.end,
                shared
                    .chain(own)
                    .chain(["place "])
                    .map(|part| format!("{gap}{part}"))
                    .collect::<String>(),
            ));
            edits
        };
        let mut edits = if at == 0 {
            vec![self.insert_line_at(item.keyword.start, attribute)]
        } else {
            cut_before(at, Some(attribute))
        };
        if at + 1 < places.len() {
            edits.extend(cut_before(at + 1, None));
        }
        edits
    }
}
