//! Arcs, with the many spellings of their weights and kinds.

use pnet_net::Tokens;
use pnet_source::clipped;

use super::labels::{black_tokens, only_once, unusual};
use super::link::{Arc, Node};
use super::{Object, Reader, required};
use crate::draft::Flow;
use crate::extras::{GRAPHICS, NOTES, Owner};
use crate::unknown::Form;
use crate::xml::{Element, Value};
use crate::{Result, unsupported};

impl<'t> Reader<'t> {
    pub(super) fn arc(&mut self, arc: &Element<'t>) -> Result<()> {
        self.object = Object::of(Owner::Arc);
        let [id, source, target, kind, other_kind, mut weight, inscription] = self.attributes(
            arc,
            ["id", "source", "target", "type", "arctype", "weight", "inscription"],
        )?;
        let (mut special, mut dots) = (special_arc(kind)?.or(special_arc(other_kind)?), None);
        // TAPAAL writes `inscription="1"` beside any weight.
        match self.unless_interval(inscription) {
            Some(one) if one.text == "1" && weight.is_some() => {}
            Some(number) => only_once(&mut weight, number, arc)?,
            None => {}
        }
        let mut black = 0;
        while let Some(child) = self.child(arc)? {
            match child.name {
                "inscription" | "weight" => {
                    let value = self.setting(&child)?;
                    match self.unless_interval(value) {
                        Some(value) if let Some(count) = black_tokens(&value) => black += count,
                        Some(value) => only_once(&mut weight, value, &child)?,
                        None => {}
                    }
                }
                "type" | "arctype" | "arcType" => {
                    special = special_arc(self.setting(&child)?)?.or(special)
                }
                "tagged" => self.leave_out_setting(&child, &["false"], "the tagging of tokens")?,
                "hlinscription" => dots = Some(self.dots(&child)?),
                "arcpath" => self.draft.detail(GRAPHICS),
                "name" => self.draft.detail(NOTES),
                // It may be a weight.
                "label" if let Some(Value { text, span }) = self.setting(&child)? => {
                    self.draft.extra(Owner::Arc, Form::Element, "label", Some(&text), span)?;
                }
                _ => self.other(&child)?,
            }
        }
        // ReConNet's inscription is the arc's name.
        let weight = self.object.tool_weight.take().or(weight);
        let weight = self.weight(weight, dots, black)?;
        let (source, target) = (required(source, "source", arc)?, required(target, "target", arc)?);
        let id = id.map(|id| id.span).unwrap_or_default();
        self.arcs.push(Arc { id, source, target, weight, special });
        Ok(())
    }

    fn unless_interval(&mut self, inscription: Option<Value<'t>>) -> Option<Value<'t>> {
        let value = inscription?;
        // In an element, `[x,y]` may as well be a tuple of Renew's.
        let is_attribute = || self.text[..value.span.start].ends_with(['"', '\'']);
        if value.text.starts_with(['[', '(']) && (is_attribute() || value.text.ends_with("inf)")) {
            self.leave_out_unless(Some(value), &["[0,inf)"], "time");
            return None;
        }
        Some(value)
    }

    fn weight(
        &mut self,
        plain: Option<Value<'t>>,
        dots: Option<Value<'t>>,
        black: Tokens,
    ) -> Result<Tokens> {
        if plain.is_none() && dots.is_none() {
            return Ok(black.max(1));
        }
        match (self.agreed(plain.clone(), dots, black), plain) {
            (Err(_), Some(plain)) if self.mentions_marking(&plain) => {
                Err(unsupported(plain.span, "a weight that depends on the marking"))
            }
            (weight, _) => Ok(weight?.unwrap_or(1)),
        }
    }

    /// PIPE's `#(p)`, GreatSPN's `#p`, or a place's id in a formula.
    fn mentions_marking(&self, weight: &Value<'t>) -> bool {
        let is_place = |word: &str| {
            let id = Value { text: word.to_owned().into(), span: weight.span };
            word.starts_with(char::is_alphabetic)
                && matches!(self.nodes.find(&id), Ok(Node::Place(_)))
        };
        let mut words = weight.text.split(|c: char| !c.is_alphanumeric() && c != '_');
        weight.text.contains('#') || (!weight.text.contains(',') && words.any(is_place))
    }
}

fn special_arc(kind: Option<Value<'_>>) -> Result<Option<&'static [Flow]>> {
    let Some(kind) = unusual(kind, &["", "normal", "regular", "ordinary", "timed"]) else {
        return Ok(None);
    };
    let feature = match &*kind.text.to_ascii_lowercase() {
        lower if lower.contains("inhibit") => "an inhibitor arc".to_owned(),
        "reset" => "a reset arc".to_owned(),
        "read" | "test" => return Ok(Some(&[Flow::Read])),
        "biflow" | "both" => return Ok(Some(&[Flow::Input, Flow::Output])),
        _ => format!("an arc of type `{}`", clipped(&kind.text)),
    };
    Err(unsupported(kind.span, &feature))
}
