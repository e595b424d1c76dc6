//! Writes and clears the `@at` attributes that hold nodes in their places.

use pnet_source::Span;
use pnet_syntax::TokenKind as Kind;
use pnet_syntax::ast::{Attribute, Coordinate, Item, ItemView, NodeName};

use super::edit::in_order;
use crate::phrasing::rich_text::plain;
use crate::{Document, Edit, Node, apply};

pub(crate) fn whole_numbers((x, y): (f64, f64)) -> [i64; 2] {
    const FARTHEST: f64 = 1e11;
    [x, y].map(|part| part.clamp(-FARTHEST, FARTHEST).round() as i64)
}

/// ` + 20`, ` - 20` or nothing.
fn offset(by: i64) -> String {
    match by {
        0 => String::new(),
        _ => format!(" {} {}", if by < 0 { '-' } else { '+' }, by.unsigned_abs()),
    }
}

impl Document {
    /// The edits that pin a node at a position, rounded to whole numbers, and how many nodes they
    /// pin, which is one.
    ///
    /// # Errors
    /// A sentence on why this text cannot say where the node is.
    pub fn pin(&self, node: Node, position: (f64, f64)) -> Result<(Vec<Edit>, usize), String> {
        let target = whole_numbers(position);
        let edits = self.plain_pin(node, target).or_else(|| self.named_pin(node, target));
        let edits = in_order(edits.ok_or_else(|| self.refuse_move(node))?);
        let is_there = |after: &Self| {
            let position = after.source(node).position;
            position.is_some_and(|at| [at.x(), at.y()] == target.map(|part| part as f64))
        };
        match self.with_pins(&edits).filter(is_there) {
            Some(_) => Ok((edits, 1)),
            None => Err(self.refuse_move(node)),
        }
    }

    pub(crate) fn with_pins(&self, edits: &[Edit]) -> Option<Self> {
        self.sibling(apply(self.text(), edits)).filter(|after| after.net() == self.net())
    }

    pub(crate) fn refuse_move(&self, node: Node) -> String {
        let cause = match self.parse.items() {
            [] => "only `.pnet` files are edited; import this one first",
            _ => "no position can be written for it",
        };
        plain(&format!("{} cannot be moved, because {cause}.", self.say(node)))
    }

    /// The declaration in this text that makes the node, if it makes no other.
    fn own_declaration(&self, node: Node) -> Option<(&Item, &NodeName)> {
        let declared = match node {
            Node::Place(place) => self.place_syntax(place).map(|(item, place)| (item, &place.name)),
            Node::Transition(t) => {
                self.transition_syntax(t).and_then(|(item, t)| Some((item, t.name.as_ref()?)))
            }
        };
        declared.filter(|_| {
            self.foreign_site(node).is_none()
                && self.nodes().all(|other| other == node || self.span(other) != self.span(node))
        })
    }

    /// An `@at(x, y)`, where that is sure to stay this node's alone.
    pub(crate) fn plain_pin(&self, node: Node, target: [i64; 2]) -> Option<Vec<Edit>> {
        let source = Some(self.source(node)).filter(|source| !source.is_position_exact)?;
        let (item, name) = self.own_declaration(node)?;
        if let Some(((_, parts), was)) = item.pin().zip(source.position) {
            let shifted =
                |axis: usize| self.shifted(&parts[axis], [was.x(), was.y()][axis], target[axis]);
            return Some(vec![shifted(0), shifted(1)]);
        }
        let can_repeat =
            |outer: &&Item| matches!(outer.view(), ItemView::For(..) | ItemView::Module(_));
        let [x, y] = target;
        // An item with named pins cannot be split without sorting those.
        (item.pins().next().is_none() && !self.items_around(item.span).iter().any(can_repeat))
            .then(|| self.attribute_one(item, name, &format!("@at({x}, {y})")))
    }

    /// An `@at(name: x, y)`, on the node's declaration or on its outermost instance.
    pub(crate) fn named_pin(&self, node: Node, [x, y]: [i64; 2]) -> Option<Vec<Edit>> {
        let outermost = self.owners(node).last().map(|at| self.map().instances[at].span);
        let item = self.item_at(outermost.unwrap_or(self.span(node)))?;
        let name = self.reference(node);
        let is_replaced = |pin: &&Attribute| match &pin.node {
            Some(written) => self.slice(written.span) == name,
            None => outermost.is_none() && self.own_declaration(node).is_some(),
        };
        let has_comment =
            |pin: &&Attribute| self.tokens_in(pin.span).any(|token| token.kind.is_comment());
        let new = format!("@at({name}: {x}, {y})");
        let old = item.pins().map(|pin| pin.0).filter(is_replaced).last();
        Some(vec![match old.filter(|pin| !has_comment(pin)) {
            Some(old) => Edit::replace(old.span, new),
            None => self.insert_line_at(item.keyword.start, &new),
        }])
    }

    /// Whether the text has an `@at`.
    #[doc(hidden)]
    pub fn has_pins(&self) -> bool {
        let mut has_one = false;
        for item in self.parse.items() {
            item.walk(&mut |item| has_one |= item.pins().next().is_some());
        }
        has_one
    }

    /// The edits that remove every `@at`.
    pub fn unpin_all(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        for item in self.parse.items() {
            item.walk(&mut |item| {
                edits.extend(item.pins().flat_map(|pin| self.delete_whole(pin.0.span)));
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

    /// Gives one node an attribute. A place among several gets an item of its own, in the same order.
    fn attribute_one(&self, item: &Item, name: &NodeName, attribute: &str) -> Vec<Edit> {
        let places = if let ItemView::Places(places) = item.view() { places } else { &[] };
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
