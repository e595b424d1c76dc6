//! PNML, as the standard and the common tools write place/transition nets.
//!
//! Every element that could bear on behaviour is read, refused or warned of.

mod labels;
mod link;
mod objects;

use pnet_net::{Net, NetBuilder};
use pnet_source::{Loaded, Problem, Severity, SourceMap, Span};
use rustc_hash::FxHashSet;

use crate::xml::{Element, Xml, malformed};
use crate::{Result, error, excerpt};
use link::{Arc, Nodes};

/// Reads a PNML file that holds one place/transition net.
///
/// Nodes are named by their `id`, and labelled with their `<name>`. After an error the net is empty.
pub fn read_pnml(text: &str) -> Loaded {
    let mut reader = Reader {
        xml: Xml::new(text),
        net: NetBuilder::new(),
        map: SourceMap::default(),
        nodes: Nodes::default(),
        arcs: Vec::new(),
        net_tag: None,
        colour: None,
        warnings: Vec::new(),
        warned_of: FxHashSet::default(),
    };
    match reader.document().and_then(|()| reader.link()) {
        Ok(()) => Loaded::new(reader.net.build(), reader.map, reader.warnings),
        Err(problem) => Loaded::new(Net::default(), SourceMap::default(), vec![*problem]),
    }
}

struct Reader<'t> {
    xml: Xml<'t>,
    net: NetBuilder,
    map: SourceMap,
    nodes: Nodes<'t>,
    arcs: Vec<Arc<'t>>,
    net_tag: Option<Span>,
    /// The one class of tokens that a file from PIPE may use.
    colour: Option<String>,
    warnings: Vec<Problem>,
    warned_of: FxHashSet<String>,
}

impl<'t> Reader<'t> {
    fn document(&mut self) -> Result<()> {
        let Some(root) = self.xml.child(&Element::DOCUMENT)? else {
            return Err(
                error("invalid-net", Span::at(0), "the file has no `<pnml>` element").into()
            );
        };
        if root.name != "pnml" {
            let message = format!("expected `<pnml>`, found `<{}>`", excerpt(root.name));
            return Err(error("invalid-net", root.span, message).into());
        }
        self.nets(&root)?;
        if let Some(extra) = self.xml.child(&Element::DOCUMENT)? {
            return Err(malformed(extra.span, "an element follows `</pnml>`"));
        }
        match self.net_tag {
            Some(_) => Ok(()),
            None => Err(error("invalid-net", root.span, "the file has no `<net>`").into()),
        }
    }

    fn nets(&mut self, parent: &Element<'t>) -> Result<()> {
        while let Some(child) = self.xml.child(parent)? {
            match child.name {
                "net" => self.net(&child)?,
                "module" => self.nets(&child)?,
                "ports" => self.leave_out(child.span, "the interface of an open net"),
                "query" | "k-bound" | "feature" => {}
                "namedsort" | "declaration" => return Err(coloured(child.span)),
                _ => self.other(&child)?,
            }
        }
        Ok(())
    }

    fn net(&mut self, net: &Element<'t>) -> Result<()> {
        if let Some(first) = self.net_tag.replace(net.span) {
            let problem = error("unsupported-feature", net.span, "the file holds several nets")
                .with_related(first, "the first net")
                .with_hint("save each net in a file of its own");
            return Err(problem.into());
        }
        let [id, kind] = net.attributes(["id", "type"])?;
        if let Some(kind) = kind {
            let lower = kind.text.to_ascii_lowercase();
            let marks = ["symmetric", "highlevel", "high-level", "hlpn", "colour", "color"];
            if marks.iter().any(|mark| lower.contains(mark)) {
                return Err(coloured(kind.span));
            }
        }
        self.map.name = id.map(|id| (id.text.into_owned(), id.span));
        self.page(net)
    }

    fn page(&mut self, page: &Element<'t>) -> Result<()> {
        while let Some(child) = self.xml.child(page)? {
            match child.name {
                "arc" | "inputArc" | "outputArc" => self.arc(&child)?,
                "place" => self.place(&child)?,
                "transition" => self.transition(&child)?,
                "referencePlace" | "referenceTransition" => self.reference(&child)?,
                "page" => self.page(&child)?,
                "net" => return Err(unsupported(child.span, "a subprocess (a net inside a net)")),
                "inhibitorArc" => return Err(unsupported(child.span, "an inhibitor arc")),
                "transportArc" => return Err(unsupported(child.span, "a transport arc")),
                "variables" => self.leave_out(child.span, "data"),
                "token" | "tokenclass" | "labels" | "definition" | "stategroup" => {}
                _ => self.other(&child)?,
            }
        }
        Ok(())
    }

    /// An element that its parent has no use for.
    fn other(&mut self, element: &Element<'t>) -> Result<()> {
        match element.name {
            "name" | "graphics" | "toolspecific" | "description" | "finalmarkings" => {}
            "hlinitialMarking" | "hlinscription" | "declaration" | "condition" => {
                return Err(coloured(element.span));
            }
            name => {
                let tag = format!("`<{}>`", excerpt(name));
                let is_object =
                    element.attributes(["source", "target"])?.iter().any(Option::is_some)
                        || matches!(
                            name,
                            "place" | "transition" | "page" | "initialMarking" | "inscription"
                        );
                if is_object {
                    let message = format!("{tag} has no meaning here in a place/transition net");
                    return Err(error("unsupported-feature", element.span, message).into());
                }
                // A whole subnet in an unknown wrapper must not vanish behind a warning.
                let raw = self.xml.raw(element)?;
                if ["<place ", "<transition ", "<arc "].iter().any(|node| raw.contains(node)) {
                    return Err(unsupported(element.span, &format!("a subnet in {tag}")));
                }
                self.leave_out(element.span, &format!("the unknown element {tag}"));
            }
        }
        Ok(())
    }

    /// Warns once for each feature that is not read.
    fn leave_out(&mut self, span: Span, feature: &str) {
        if self.warned_of.insert(feature.to_owned()) {
            let message =
                format!("{feature} is left out: the findings are about the net without it");
            self.warnings.push(Problem::new("ignored-feature", Severity::Warning, span, message));
        }
    }
}

fn unsupported(span: Span, feature: &str) -> Box<Problem> {
    let message = format!("{feature} is not part of a plain place/transition net");
    let hint = "reading the file without it would give answers about another net";
    error("unsupported-feature", span, message).with_hint(hint).into()
}

fn coloured(span: Span) -> Box<Problem> {
    let message = "this is a coloured (high-level) net, not a place/transition net";
    let hint = "unfold it to a place/transition net in the tool that wrote it";
    error("unsupported-feature", span, message).with_hint(hint).into()
}
