//! Arcs, with the many spellings of their weights and kinds.

use pnet_net::Tokens;
use pnet_source::clipped;

use super::labels::{black_tokens, only_once, unusual};
use super::link::{Arc, Node};
use super::{Object, Reader, required};
use crate::draft::Flow;
use crate::extras::{NOTES, Owner, POSITIONS};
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
                "arcpath" => self.draft.detail(POSITIONS),
                "name" => self.draft.detail(NOTES),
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
        let is_interval = |value: &Value<'_>| {
            let mut bounds = value.text.split(',');
            value.text.starts_with(['[', '('])
                && bounds.nth(1).is_some()
                && black_tokens(value).is_none()
        };
        if inscription.as_ref().is_some_and(|value| is_interval(value) && self.is_timed(value)) {
            self.leave_out_unless(inscription, &["[0,inf)"], "time");
            return None;
        }
        inscription
    }

    /// `[x,y]` is an interval for TAPAAL, and a tuple for Renew.
    fn is_timed(&self, interval: &Value<'_>) -> bool {
        let is_attribute = self.text[..interval.span.start].ends_with(['"', '\'']);
        is_attribute || interval.text.ends_with("inf)")
    }

    fn weight(
        &mut self,
        plain: Option<Value<'t>>,
        dots: Option<Value<'t>>,
        black: Tokens,
    ) -> Result<Tokens> {
        match self.agreed(plain.clone(), dots, black) {
            Ok(weight) => Ok(weight.unwrap_or(1)),
            Err(_) if let Some(plain) = plain.filter(|plain| self.mentions_marking(plain)) => {
                Err(unsupported(plain.span, "a weight that depends on the marking"))
            }
            Err(fault) => Err(fault),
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
