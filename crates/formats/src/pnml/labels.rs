//! The text and numbers inside labels such as `<name>` and `<initialMarking>`.

use std::borrow::Cow;

use pnet_net::Tokens;
use pnet_source::{Problem, clipped};

use super::Reader;
use crate::cursor::number;
use crate::xml::{Content, Element, Value};
use crate::{Result, coloured};

impl<'t> Reader<'t> {
    /// What a label says, trimmed: in `<text>`, in PIPE's `<value>`, or directly.
    pub(super) fn label(&mut self, label: &Element<'t>) -> Result<Option<Value<'t>>> {
        let (mut direct, mut inner) = (None::<Value<'t>>, None);
        while let Some(content) = self.xml.content(label)? {
            match (content, &mut direct) {
                (Content::Text(piece), None) if piece.text.trim_ascii().is_empty() => {}
                (Content::Text(piece), None) => direct = Some(piece),
                (Content::Text(piece), Some(text)) => {
                    text.text.to_mut().push_str(&piece.text);
                    text.span.end = piece.span.end;
                }
                (Content::Child(child), _) => match child.name {
                    "text" | "value" => {
                        if let Some(value) = self.label(&child)? {
                            only_once(&mut inner, value, &child)?;
                        }
                    }
                    "multiset" | "structure" | "expression" | "variable" | "object" | "tuple"
                        if label.name != "name" =>
                    {
                        return Err(coloured(child.span));
                    }
                    "graphics" | "toolspecific" => {}
                    _ if label.name == "name" => {}
                    name => {
                        let message =
                            format!("expected `<text>` in this label, found `<{}>`", clipped(name));
                        return Err(
                            Problem::error("unsupported-feature", child.span, message).into()
                        );
                    }
                },
            }
        }
        Ok(inner.or(direct).map(|Value { text, span }| {
            let text = match text {
                Cow::Borrowed(text) => Cow::Borrowed(text.trim()),
                Cow::Owned(text) => Cow::Owned(text.trim().to_owned()),
            };
            Value { text, span }
        }))
    }

    /// What a label says, where it may also stand in a `value` attribute.
    pub(super) fn setting(&mut self, label: &Element<'t>) -> Result<Option<Value<'t>>> {
        let [value, text] = label.attributes(["value", "text"])?;
        Ok(self.label(label)?.or(value).or(text))
    }

    /// A number of tokens: `3`, or PIPE's `Default,3` as long as the file uses one class of tokens.
    pub(super) fn tokens(&mut self, value: &Value<'t>) -> Result<Tokens> {
        if !value.text.starts_with(char::is_alphabetic) || !value.text.contains(',') {
            return number(&value.text, value.span);
        }
        let mut tokens = 0;
        let mut parts = value.text.split(',');
        while let Some(colour) = parts.next() {
            let count = number(parts.next().unwrap_or(colour), value.span)?;
            if count > 0 {
                if tokens > 0 || self.colour.get_or_insert_with(|| colour.to_owned()) != colour {
                    return Err(coloured(value.span));
                }
                tokens = count;
            }
        }
        Ok(tokens)
    }
}

/// Fills a slot that a file must not fill twice, as either value could be the one meant.
pub(super) fn only_once<T>(slot: &mut Option<T>, value: T, element: &Element<'_>) -> Result<()> {
    if slot.replace(value).is_some() {
        let message = format!("`<{}>` gives a value that is already given", element.name);
        return Err(Problem::error("invalid-net", element.span, message).into());
    }
    Ok(())
}
