//! The text and numbers inside labels such as `<name>` and `<initialMarking>`.

use pnet_net::Tokens;
use pnet_source::{Problem, clipped};

use super::Reader;
use crate::cursor::number;
use crate::extras::is_one_of;
use crate::xml::{Content, Element, Value};
use crate::{Result, coloured};

impl<'t> Reader<'t> {
    /// What a label says, trimmed: in `<text>`, in PIPE's `<value>`, or directly.
    pub(super) fn label(&mut self, label: &Element<'t>) -> Result<Option<Value<'t>>> {
        let (mut direct, mut inner) = (None::<Value<'t>>, None);
        while let Some(content) =
            if direct.is_some() { self.xml.content(label)? } else { self.xml.nonblank(label)? }
        {
            match (content, &mut direct) {
                (Content::Text(piece), None) if piece.text.trim_ascii().is_empty() => {}
                (Content::Text(piece), None) => direct = Some(piece),
                (Content::Text(piece), Some(text)) => text.extend(&piece),
                (Content::Child(child), _) => match child.name {
                    "text" | "value" => {
                        if let Some(value) = self.label(&child)? {
                            only_once(&mut inner, value, &child)?;
                        }
                    }
                    "multiset" | "structure" | "expression" | "variable" | "object" | "tuple"
                        if !is_name(label) =>
                    {
                        return Err(coloured(child.span));
                    }
                    "toolspecific" => self.tool_notes(&child)?,
                    "graphics" => {}
                    _ if is_name(label) => {}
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
        Ok(inner.or(direct).map(Value::trimmed))
    }

    /// What a label says, where it may also stand in a `value` attribute.
    pub(super) fn setting(&mut self, label: &Element<'t>) -> Result<Option<Value<'t>>> {
        let [mut value, text] = self.attributes(label, ["value", "text"])?;
        for other in [text, self.label(label)?].into_iter().flatten() {
            only_once(&mut value, other, label)?;
        }
        Ok(value)
    }

    pub(super) fn leave_out_setting(
        &mut self,
        label: &Element<'t>,
        neutral: &[&str],
        feature: &str,
    ) -> Result<()> {
        self.setting(label).map(|value| self.leave_out_unless(value, neutral, feature))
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

    /// A number of tokens: `3`, a constant of TAPAAL, or PIPE's `Default,3` as long as the file
    /// uses one class of tokens.
    pub(super) fn tokens(&mut self, value: &Value<'t>) -> Result<Tokens> {
        if self.numbers_are_data {
            return Err(coloured(value.span));
        }
        if let Some(constant) = self.components.constant(&value.text) {
            return number(&constant.text, constant.span);
        }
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

fn is_name(label: &Element<'_>) -> bool {
    matches!(label.name, "name" | "placeName" | "transitionName")
}

pub(super) fn unusual<'t>(value: Option<Value<'t>>, neutral: &[&str]) -> Option<Value<'t>> {
    value.filter(|value| !is_one_of(&value.text, neutral))
}

/// Renew writes `[]` for each plain token.
pub(super) fn black_tokens(value: &Value<'_>) -> Option<Tokens> {
    let is_gap = |gap: &str| matches!(gap.trim(), "" | ";" | ",");
    (value.text.starts_with("[]") && value.text.split("[]").all(is_gap))
        .then(|| value.text.matches("[]").count() as Tokens)
}

/// Fills a slot that a file may fill again only with the same value, as either could be meant.
pub(super) fn only_once<'t>(
    slot: &mut Option<Value<'t>>,
    value: Value<'t>,
    element: &Element<'_>,
) -> Result<()> {
    let count = |value: &Value<'_>| {
        value.text.strip_prefix("Default,").unwrap_or(&value.text).trim().parse::<Tokens>().ok()
    };
    match slot {
        None => *slot = Some(value),
        Some(first) if first.text == value.text => {}
        Some(first) if count(first).is_some() && count(first) == count(&value) => {}
        Some(first) => {
            let message =
                format!("`<{}>` differs from a value that is already given", element.name);
            let problem = Problem::error("invalid-net", element.span, message);
            return Err(problem.with_related(first.span, "the first value").into());
        }
    }
    Ok(())
}
