//! TAPAAL writes plain nets as coloured ones whose only colour is `dot`.

use pnet_net::Tokens;
use pnet_source::Problem;

use super::Reader;
use crate::extras::Owner;
use crate::unknown::Form;
use crate::xml::{Element, Value};
use crate::{Result, coloured};

impl<'t> Reader<'t> {
    pub(super) fn require_place_type(&mut self, kind: &Element<'t>) -> Result<()> {
        let [domain, value] = self.attributes(kind, ["domain", "value"])?;
        // SNAKES names its types so.
        if let Some(domain) = domain {
            return Err(coloured(domain.span));
        }
        if let Some(Value { text, span }) = value.filter(|value| !is_plain_type(&value.text)) {
            self.draft.extra(Owner::Place, Form::Element, kind.name, Some(&text), span)?;
        }
        self.require_only_dots(kind)
    }

    pub(super) fn require_only_dots(&mut self, parent: &Element<'t>) -> Result<()> {
        while let Some(child) = self.child(parent)? {
            let [sort] = child.attributes(["declaration"])?;
            match child.name {
                "structure" | "declarations" | "namedsort" => self.require_only_dots(&child)?,
                "usersort" if sort.is_some_and(|sort| sort.text == "dot") => {}
                "text" if parent.name == "declaration" => {}
                "text" if self.label(&child)?.is_some_and(|text| is_plain_type(&text.text)) => {}
                "dot" | "graphics" => {}
                _ => return Err(coloured(child.span)),
            }
        }
        Ok(())
    }

    /// A marking or a weight such as `2'dot`.
    pub(super) fn dots(&mut self, label: &Element<'t>) -> Result<Value<'t>> {
        let mut count = None;
        while let Some(child) = self.xml.child(label)? {
            if child.name == "text" {
                count = self.label(&child)?.and_then(|Value { text, span }| {
                    let digits = text.trim_matches(['(', ')']).strip_suffix("'dot")?;
                    digits
                        .parse::<Tokens>()
                        .is_ok()
                        .then(|| Value { text: digits.to_owned().into(), span })
                });
            }
        }
        count.ok_or_else(|| coloured(label.span))
    }

    /// A number that the file may give plainly, as dots, or both ways; or as black tokens alone.
    pub(super) fn agreed(
        &mut self,
        plain: Option<Value<'t>>,
        dots: Option<Value<'t>>,
        black: Tokens,
    ) -> Result<Option<Tokens>> {
        if black > 0 {
            return plain.or(dots).map_or(Ok(Some(black)), |value| Err(coloured(value.span)));
        }
        let plain = plain.map(|plain| self.tokens(&plain)).transpose()?;
        let Some(dots) = dots else { return Ok(plain) };
        let count = self.tokens(&dots)?;
        match plain.filter(|&plain| plain != count) {
            Some(other) => Err(Problem::error(
                "invalid-net",
                dots.span,
                format!("this number is also given as {other}"),
            )
            .into()),
            None => Ok(Some(count)),
        }
    }
}

/// The last two are Yasper's.
fn is_plain_type(name: &str) -> bool {
    ["dot", "channel", "store"].contains(&name)
}
