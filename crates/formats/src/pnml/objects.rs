//! Places, transitions, reference nodes and arcs.

use pnet_source::{NodeSource, Problem, clipped};

use super::Reader;
use super::labels::only_once;
use super::link::{Arc, Node};
use crate::cursor::number;
use crate::draft::Flow;
use crate::xml::{Element, Value};
use crate::{Result, unsupported};

impl<'t> Reader<'t> {
    pub(super) fn place(&mut self, place: &Element<'t>) -> Result<()> {
        let [id, mut name, mut marking, mut capacity, invariant] =
            place.attributes(["id", "name", "initialMarking", "capacity", "invariant"])?;
        let id = required(id, "id", place)?;
        self.leave_out_unless(invariant, &["< inf", "<inf"], "time");
        let mut dots = None;
        while let Some(child) = self.xml.child(place)? {
            match child.name {
                "name" => name = self.label(&child)?,
                "initialMarking" | "marking" => {
                    if let Some(value) = self.setting(&child)? {
                        only_once(&mut marking, value, &child)?;
                    }
                }
                "capacity" => capacity = self.setting(&child)?,
                "type" => self.require_place_type(&child)?,
                "hlinitialMarking" => dots = Some(self.dots(&child)?),
                _ => self.other(&child)?,
            }
        }
        let tokens = self.agreed(marking, dots)?.unwrap_or(0);
        let place = self.draft.place(&id.text, source(&id, name))?;
        self.draft.add_tokens(place, tokens, id.span)?;
        // PIPE writes 0 for no limit.
        if let Some(most) = unusual(capacity, &["", "0", "-1", "inf"]) {
            self.draft.capacity(place, number(&most.text, most.span)?, most.span);
        }
        self.nodes.declare(id, Node::Place(place))
    }

    pub(super) fn transition(&mut self, transition: &Element<'t>) -> Result<()> {
        let [id, mut name, guard, urgent, priority] =
            transition.attributes(["id", "name", "guard", "urgent", "priority"])?;
        let id = required(id, "id", transition)?;
        self.leave_out_unless(guard, &["", "true"], "data");
        self.leave_out_unless(urgent, &["false"], "time");
        self.leave_out_unless(priority, &["0"], "priority");
        while let Some(child) = self.xml.child(transition)? {
            match child.name {
                "name" => name = self.label(&child)?,
                "timed" => {
                    let timed = self.setting(&child)?;
                    self.leave_out_unless(timed, &["false"], "time");
                }
                "priority" => {
                    let priority = self.setting(&child)?;
                    self.leave_out_unless(priority, &["1"], "priority");
                }
                "type" => {
                    if let Some(kind) = unusual(self.setting(&child)?, &["and", "normal"]) {
                        let feature = format!("a transition of type `{}`", clipped(&kind.text));
                        return Err(unsupported(kind.span, &feature));
                    }
                }
                "delay" => self.draft.leave_out(child.span, "time"),
                "guard" | "readVariable" | "writeVariable" => {
                    self.draft.leave_out(child.span, "data")
                }
                "send" | "receive" | "synchronize" => {
                    self.draft.leave_out(child.span, "the interface of an open net");
                }
                "toolspecific" => self.transition_notes(&child)?,
                "orientation" | "rate" | "infiniteServer" => {}
                _ => self.other(&child)?,
            }
        }
        let node = Node::Transition(self.draft.transition(&id.text, source(&id, name))?);
        self.nodes.declare(id, node)
    }

    pub(super) fn reference(&mut self, reference: &Element<'t>) -> Result<()> {
        let [id, target] = reference.attributes(["id", "ref"])?;
        let (id, target) = (required(id, "id", reference)?, required(target, "ref", reference)?);
        while let Some(child) = self.xml.child(reference)? {
            self.other(&child)?;
        }
        self.nodes.refer(id, target, reference.name == "referencePlace")
    }

    pub(super) fn arc(&mut self, arc: &Element<'t>) -> Result<()> {
        let [source, target, kind, other_kind, mut weight, inscription] =
            arc.attributes(["source", "target", "type", "arctype", "weight", "inscription"])?;
        let (mut special, mut dots) = (special_arc(kind)?.or(special_arc(other_kind)?), None);
        match inscription {
            Some(interval) if interval.text.starts_with(['[', '(']) => {
                self.leave_out_unless(Some(interval), &["[0,inf)"], "time");
            }
            number => weight = weight.or(number),
        }
        while let Some(child) = self.xml.child(arc)? {
            match child.name {
                "inscription" | "weight" => {
                    if let Some(value) = self.setting(&child)? {
                        only_once(&mut weight, value, &child)?;
                    }
                }
                "type" | "arctype" | "arcType" => {
                    special = special_arc(self.setting(&child)?)?.or(special)
                }
                "tagged" => {
                    let tagged = self.setting(&child)?;
                    self.leave_out_unless(tagged, &["false"], "the tagging of tokens");
                }
                "hlinscription" => dots = Some(self.dots(&child)?),
                "arcpath" | "name" | "graphics" => {}
                _ => self.arc_notes(&child).and_then(|()| self.other(&child))?,
            }
        }
        let weight = self.agreed(weight, dots)?.unwrap_or(1);
        let (source, target) = (required(source, "source", arc)?, required(target, "target", arc)?);
        self.arcs.push(Arc { source, target, weight, special });
        Ok(())
    }

    pub(super) fn leave_out_unless(
        &mut self,
        value: Option<Value<'t>>,
        neutral: &[&str],
        feature: &str,
    ) {
        if let Some(value) = unusual(value, neutral) {
            self.draft.leave_out(value.span, feature);
        }
    }
}

fn unusual<'t>(value: Option<Value<'t>>, neutral: &[&str]) -> Option<Value<'t>> {
    value.filter(|value| !neutral.iter().any(|word| value.text.trim().eq_ignore_ascii_case(word)))
}

fn special_arc(kind: Option<Value<'_>>) -> Result<Option<&'static [Flow]>> {
    let Some(kind) = unusual(kind, &["", "normal", "regular", "ordinary", "timed"]) else {
        return Ok(None);
    };
    let feature = match kind.text.to_ascii_lowercase() {
        lower if lower.contains("inhibit") => "an inhibitor arc".to_owned(),
        lower if lower == "reset" => "a reset arc".to_owned(),
        lower if lower == "read" || lower == "test" => return Ok(Some(&[Flow::Read])),
        lower if lower == "biflow" => return Ok(Some(&[Flow::Input, Flow::Output])),
        _ => format!("an arc of type `{}`", clipped(&kind.text)),
    };
    Err(unsupported(kind.span, &feature))
}

fn required<'t>(value: Option<Value<'t>>, name: &str, element: &Element<'t>) -> Result<Value<'t>> {
    value.ok_or_else(|| {
        let message = format!("this `<{}>` has no `{name}`", element.name);
        Problem::error("invalid-net", element.span, message).into()
    })
}

fn source(id: &Value<'_>, name: Option<Value<'_>>) -> NodeSource {
    let name = name.filter(|name| !name.text.is_empty() && name.text != id.text);
    NodeSource::new(id.span, name.map(|name| name.text.into_owned()))
}
