//! The queries that TAPAAL keeps in a net's file. One that cannot be taken stays unknown.

use pnet_net::Claim;
use pnet_source::{Loaded, Span};

use super::names::Names;
use super::{Reader, invalid, spelled, unsupported_claim};
use crate::xml::{Element, Xml};

pub(crate) enum Formula {
    /// A `<formula>` element, as written.
    Xml(String),
    /// Such as `EF Shop.open = 0`.
    Spelled(String),
    Missing,
}

#[derive(Default)]
pub(crate) struct Queries {
    pub(crate) all: Vec<(String, Formula, Span)>,
    /// Queries put this before the names of a net that has one component.
    pub(crate) component: Option<String>,
    /// A feature that was left out of the net, though the queries depend on it.
    pub(crate) left_out: Option<String>,
}

impl Queries {
    pub(crate) fn read(&self, about: &Loaded) -> Vec<(String, Claim, Span)> {
        let names = Names::of_component(about, self.component.as_deref().unwrap_or_default());
        let mut reader = Reader { xml: Xml::new(""), names, parts: 0, spares: |_| false };
        let mut read = Vec::new();
        for (name, formula, span) in &self.all {
            let claim = match (&self.left_out, formula) {
                (Some(feature), _) => {
                    Err(invalid(*span, format!("it depends on {feature}, which is left out"))
                        .into())
                }
                (_, Formula::Missing) => Err(invalid(*span, "it has no formula to read").into()),
                (_, Formula::Spelled(text)) => spelled::claim(text, &reader.names),
                (_, Formula::Xml(text)) => {
                    reader.xml = Xml::new(text);
                    reader.only(&Element::DOCUMENT, Reader::formula)
                }
            };
            read.push((
                name.clone(),
                claim.unwrap_or_else(|fault| unsupported_claim(*fault)),
                *span,
            ));
        }
        read
    }
}
