//! `<finalmarkings>`, as ProM, pm4py and PNAPI write them. A fault there costs only that marking.

use pnet_source::{Problem, Span};

use super::Reader;
use super::link::Node;
use crate::Result;
use crate::cursor::number;
use crate::xml::{Content, Element, Value};

/// A marking whose ids are not resolved yet.
pub(super) struct Final<'t> {
    span: Span,
    /// Each place's id and tokens, or why the marking cannot be read.
    entries: Result<Vec<(Value<'t>, Value<'t>)>>,
}

fn fault(span: Span, cause: &str) -> Box<Problem> {
    Problem::error("invalid-net", span, cause).into()
}

impl<'t> Reader<'t> {
    pub(super) fn final_markings(&mut self, list: &Element<'t>) -> Result<()> {
        while let Some(child) = self.xml.child(list)? {
            let entries = match child.name {
                "marking" => self.final_entries(&child)?,
                "graphics" | "toolspecific" => continue,
                _ => Err(fault(child.span, "expected `<marking>`")),
            };
            self.finals.push(Final { span: child.span, entries });
        }
        Ok(())
    }

    /// The outer error is one of XML, which ends the reading.
    fn final_entries(
        &mut self,
        marking: &Element<'t>,
    ) -> Result<Result<Vec<(Value<'t>, Value<'t>)>>> {
        const EXPECTED: &str = "expected `<place idref=\"…\">` with a number";
        let mut entries = Vec::new();
        while let Some(content) = self.xml.content(marking)? {
            let child = match content {
                Content::Text(text) if text.text.trim_ascii().is_empty() => continue,
                Content::Text(text) => return Ok(Err(fault(text.span, EXPECTED))),
                Content::Child(child) => child,
            };
            match (child.name, child.attributes(["idref"])?) {
                ("graphics" | "toolspecific" | "name", _) => {}
                ("place", [Some(id)]) => match self.label(&child) {
                    Ok(Some(tokens)) => entries.push((id, tokens)),
                    Err(fault) if ["syntax-error", "limit-exceeded"].contains(&fault.code) => {
                        return Err(fault);
                    }
                    _ => return Ok(Err(fault(child.span, EXPECTED))),
                },
                _ => return Ok(Err(fault(child.span, EXPECTED))),
            }
        }
        Ok(Ok(entries))
    }

    /// ProM's data nets give their one final marking place by place.
    pub(super) fn final_tokens(&mut self, place: Value<'t>, tokens: Value<'t>) {
        let marking =
            self.final_by_place.get_or_insert(Final { span: tokens.span, entries: Ok(Vec::new()) });
        if let Ok(entries) = &mut marking.entries {
            entries.push((place, tokens));
        }
    }

    pub(super) fn link_finals(&mut self) {
        let finals = std::mem::take(&mut self.finals).into_iter().chain(self.final_by_place.take());
        for Final { span, entries } in finals {
            let resolve = |(id, tokens): (Value<'t>, Value<'t>)| match self.nodes.find(&id)? {
                Node::Place(place) => Ok((place, number(&tokens.text, tokens.span)?)),
                _ => Err(fault(id.span, "this is a transition")),
            };
            let marking: Result<Vec<_>> =
                entries.and_then(|entries| entries.into_iter().map(resolve).collect());
            let added =
                marking.and_then(|marking| match marking.iter().all(|entry| entry.1 == 0) {
                    // pm4py writes this for a net that has no final marking.
                    true => Ok(()),
                    false => self.draft.final_marking(marking, span),
                });
            if let Err(fault) = added {
                let message = format!("a final marking is left out: {}", fault.message);
                self.draft.warn("ignored-feature", fault.span, message);
            }
        }
    }
}
