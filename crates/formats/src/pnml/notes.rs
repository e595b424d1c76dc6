//! What tools add of their own: attributes, elements and `<toolspecific>`.

use std::borrow::Cow;

use pnet_source::{Span, clipped};

use super::Reader;
use super::labels::only_once;
use super::tools::{is_all_bookkeeping, is_bookkeeping};
use crate::extras::{Meaning, NOTES, Owner, is_off, is_one_of, meaning, plain};
use crate::unknown::Form;
use crate::xml::{Content, Element, Others, Value};
use crate::{Result, unsupported};

const TOOL_NOTES: &str = "`<toolspecific>` notes";

/// What an unknown element says.
struct Gist<'t> {
    /// The key, where an attribute gives it, as in `<property key="delay">`.
    key: Option<Value<'t>>,
    /// None if it holds only further elements or attributes.
    value: Option<Cow<'t, str>>,
    /// Whether there is any text or telling attribute, at any depth.
    has_data: bool,
}

impl<'t> Reader<'t> {
    /// The values of the known attributes. The others are judged.
    pub(super) fn attributes<const N: usize>(
        &mut self,
        element: &Element<'t>,
        known: [&str; N],
    ) -> Result<[Option<Value<'t>>; N]> {
        let mut others = Vec::new();
        let values = element.split_attributes(known, &mut others);
        if !others.is_empty() {
            self.other_attributes("", others)?;
        }
        values
    }

    pub(super) fn other_attributes(&mut self, tool: &str, attributes: Others<'t>) -> Result<()> {
        attributes.into_iter().try_for_each(|(key, Value { text, span })| {
            self.note(tool, Form::Attribute, key, Some(&text), span)
        })
    }

    /// The next child of an element that should hold no loose text.
    pub(super) fn child(&mut self, parent: &Element<'t>) -> Result<Option<Element<'t>>> {
        while let Some(content) = self.xml.nonblank(parent)? {
            match content {
                Content::Child(child) => return Ok(Some(child)),
                Content::Text(Value { text, .. }) if text.trim_ascii().is_empty() => {}
                Content::Text(Value { text, span }) => {
                    self.refuse_special("text", Some(&text), span)?;
                    self.draft.unknown.add(Form::Text, parent.name, span);
                }
            }
        }
        Ok(None)
    }

    pub(super) fn tool_notes(&mut self, notes: &Element<'t>) -> Result<()> {
        let mut others = Vec::new();
        let [tool] = notes.split_attributes(["tool"], &mut others)?;
        let tool = plain(tool.as_ref().map_or("", |tool| &tool.text));
        if is_all_bookkeeping(&tool) {
            self.draft.detail(TOOL_NOTES);
            return Ok(());
        }
        self.other_attributes(&tool, others)?;
        self.notes_in(&tool, notes)
    }

    fn notes_in(&mut self, tool: &str, parent: &Element<'t>) -> Result<()> {
        while let Some(child) = self.child(parent)? {
            match child.name {
                "weight" if tool == "reconnet" && self.object.owner == Owner::Arc => {
                    if let Some(weight) = self.setting(&child)? {
                        only_once(&mut self.object.tool_weight, weight, &child)?;
                    }
                }
                "properties" | "attributes" => self.notes_in(tool, &child)?,
                name if is_bookkeeping(tool, name) => self.draft.detail(TOOL_NOTES),
                _ => self.unknown_element(tool, &child)?,
            }
        }
        Ok(())
    }

    pub(super) fn unknown_element(&mut self, tool: &str, element: &Element<'t>) -> Result<()> {
        let gist = self.gist(element)?;
        let has_parts = gist.has_data && gist.value.is_none();
        if self.object.owner == Owner::Place && has_parts && self.lists_tokens(element)? {
            let feature = format!("a token that carries data (`<{}>`)", clipped(element.name));
            return Err(unsupported(element.span, &feature));
        }
        let (form, key) = match &gist.key {
            Some(key) => (Form::Property, &*key.text),
            None => (Form::Element, element.name),
        };
        self.note(tool, form, key, gist.value.as_deref(), element.span)
    }

    fn lists_tokens(&mut self, element: &Element<'t>) -> Result<bool> {
        let name = plain(element.name);
        let raw = self.xml.raw(element)?.to_ascii_lowercase();
        let is_marking = ["token", "tokens", "marking"].iter().any(|end| name.ends_with(end));
        let has_values = ["value", "data", "colo"].iter().any(|word| name.contains(word));
        let has_token = raw.split('<').skip(2).any(|tag| {
            let name = tag.split([' ', '>', '/']).next().unwrap_or_default();
            name.ends_with("token")
        });
        Ok(is_marking && (has_values || has_token))
    }

    fn note(
        &mut self,
        tool: &str,
        form: Form,
        key: &str,
        value: Option<&str>,
        span: Span,
    ) -> Result<()> {
        let is_transition = self.object.owner == Owner::Transition;
        match (key, value) {
            ("activity", Some("$invisible$")) if is_transition => self.object.is_silent = true,
            ("invisible" | "silent", Some(flag))
                if is_transition && (is_off(flag) || is_one_of(flag, &["", "true", "1"])) =>
            {
                self.object.is_silent |= !is_off(flag);
            }
            _ if is_bookkeeping(tool, key) => self.draft.detail(TOOL_NOTES),
            _ => self.draft.extra(self.object.owner, form, key, value, span)?,
        }
        Ok(())
    }

    fn refuse_special(&self, key: &str, value: Option<&str>, span: Span) -> Result<Meaning> {
        match meaning(self.object.owner, key, value) {
            Meaning::Refused(feature) => Err(unsupported(span, feature)),
            meaning => Ok(meaning),
        }
    }

    /// Reads the whole element, and refuses what makes the net something else, at any depth.
    fn gist(&mut self, element: &Element<'t>) -> Result<Gist<'t>> {
        if meaning(self.object.owner, element.name, None) == Meaning::Detail(NOTES) {
            return Ok(Gist { key: None, value: None, has_data: false });
        }
        let mut others = Vec::new();
        let [key, name, value, text, enabled] =
            element.split_attributes(["key", "name", "value", "text", "enabled"], &mut others)?;
        let is_pair = is_one_of(
            element.name,
            &["property", "attribute", "parameter", "param", "option", "entry", "data"],
        );
        let key = key.or(name).filter(|_| is_pair);
        let mut value = value.or(text).or(enabled).map(|value| value.text);
        let (mut has_data, mut has_parts) = (false, false);
        for (key, Value { text, span }) in others {
            has_data |= !self.refuse_special(key, Some(&text), span)?.is_harmless();
        }
        while let Some(content) = self.xml.content(element)? {
            let piece = match content {
                Content::Text(piece) => Some(piece.text),
                Content::Child(child) if child.name == "graphics" => None,
                Content::Child(child) => {
                    let inner = self.gist(&child)?;
                    has_data |= inner.has_data;
                    if matches!(child.name, "text" | "value") && inner.value.is_some() {
                        inner.value
                    } else {
                        let key = inner.key.as_ref().map_or(child.name, |key| &key.text);
                        self.refuse_special(key, inner.value.as_deref(), child.span)?;
                        has_parts = true;
                        None
                    }
                }
            };
            match (piece.filter(|piece| !piece.trim_ascii().is_empty()), &mut value) {
                (Some(piece), Some(value)) if piece != *value => value.to_mut().push_str(&piece),
                (Some(piece), _) => value = Some(piece),
                (None, _) => {}
            }
        }
        let is_bare = !has_data && !has_parts;
        has_data |= value.is_some();
        Ok(Gist { key, value: value.or(is_bare.then_some("".into())), has_data })
    }
}
