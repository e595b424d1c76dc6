//! What tools keep in elements of their own making, and that bears on behaviour.

use super::Reader;
use crate::xml::Element;
use crate::{Result, unsupported};

impl<'t> Reader<'t> {
    /// Time and priority, as ProM, pm4py and WoPeD note them on a transition.
    pub(super) fn transition_notes(&mut self, notes: &Element<'t>) -> Result<()> {
        while let Some(child) = self.xml.child(notes)? {
            let [key] = child.attributes(["key"])?;
            let (neutral, feature): (&[_], _) =
                match key.as_ref().map_or(child.name, |key| &key.text) {
                    "distributionType" => (&["IMMEDIATE"], "time"),
                    "time" => (&["0"], "time"),
                    "priority" => (&["0"], "priority"),
                    _ => continue,
                };
            let value = self.label(&child)?;
            self.leave_out_unless(value, neutral, feature);
        }
        Ok(())
    }

    /// Refuses an arc that any word of the element calls special.
    pub(super) fn arc_notes(&mut self, notes: &Element<'t>) -> Result<()> {
        let raw = self.xml.raw(notes)?.to_ascii_lowercase();
        for word in raw.split(|c: char| !c.is_ascii_alphabetic()) {
            match word.strip_prefix("is").unwrap_or(word) {
                word if word.starts_with("inhibit") => {
                    return Err(unsupported(notes.span, "an inhibitor arc"));
                }
                word if word.starts_with("reset") => {
                    return Err(unsupported(notes.span, "a reset arc"));
                }
                _ => {}
            }
        }
        Ok(())
    }
}
