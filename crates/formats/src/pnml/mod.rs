//! PNML, as the standard and the common tools write place/transition nets.
//!
//! Every element that could bear on behaviour is read, refused or warned of.

mod dots;
mod labels;
mod link;
mod objects;
mod tool_notes;

use pnet_source::{Problem, Span, clipped};

use crate::draft::Draft;
use crate::xml::{Element, Xml, malformed};
use crate::{Result, coloured, unsupported};
use link::{Arc, Nodes};

pub(crate) fn read(text: &str) -> Result<Draft> {
    let mut reader = Reader {
        xml: Xml::new(text),
        draft: Draft::default(),
        nodes: Nodes::default(),
        arcs: Vec::new(),
        net_tag: None,
        colour: None,
    };
    reader.document()?;
    reader.link()?;
    Ok(reader.draft)
}

struct Reader<'t> {
    xml: Xml<'t>,
    draft: Draft,
    nodes: Nodes<'t>,
    arcs: Vec<Arc<'t>>,
    net_tag: Option<Span>,
    /// The one class of tokens that a file from PIPE may use.
    colour: Option<String>,
}

impl<'t> Reader<'t> {
    fn document(&mut self) -> Result<()> {
        let Some(root) = self.xml.child(&Element::DOCUMENT)? else {
            return Err(Problem::error(
                "invalid-net",
                Span::at(0),
                "the file has no `<pnml>` element",
            )
            .into());
        };
        if root.name != "pnml" {
            let message = format!("expected `<pnml>`, found `<{}>`", clipped(root.name));
            return Err(Problem::error("invalid-net", root.span, message).into());
        }
        self.nets(&root)?;
        if let Some(extra) = self.xml.child(&Element::DOCUMENT)? {
            return Err(malformed(extra.span, "an element follows `</pnml>`"));
        }
        match self.net_tag {
            Some(_) => Ok(()),
            None => Err(Problem::error("invalid-net", root.span, "the file has no `<net>`").into()),
        }
    }

    fn nets(&mut self, parent: &Element<'t>) -> Result<()> {
        while let Some(child) = self.xml.child(parent)? {
            match child.name {
                "net" => self.net(&child)?,
                "module" => self.nets(&child)?,
                "ports" => self.draft.leave_out(child.span, "the interface of an open net"),
                "query" | "k-bound" | "feature" => {}
                "namedsort" => return Err(coloured(child.span)),
                "shared-place" | "shared-transition" => {}
                _ => self.other(&child)?,
            }
        }
        Ok(())
    }

    fn net(&mut self, net: &Element<'t>) -> Result<()> {
        if let Some(first) = self.net_tag.replace(net.span) {
            let problem =
                Problem::error("unsupported-feature", net.span, "the file holds several nets")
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
        self.draft.map.name = id.map(|id| (id.text.into_owned(), id.span));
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
                "name" if page.name == "net" => {
                    let name = self.label(&child)?.filter(|name| !name.text.is_empty());
                    if let Some(name) = name {
                        self.draft.map.name = Some((name.text.into_owned(), name.span));
                    }
                }
                "net" => return Err(unsupported(child.span, "a subprocess (a net inside a net)")),
                "inhibitorArc" => return Err(unsupported(child.span, "an inhibitor arc")),
                "transportArc" => return Err(unsupported(child.span, "a transport arc")),
                "variables" => self.draft.leave_out(child.span, "data"),
                "token" | "tokenclass" | "labels" | "definition" | "stategroup"
                | "rateparameter" => {}
                _ => self.other(&child)?,
            }
        }
        Ok(())
    }

    /// An element that its parent has no use for.
    fn other(&mut self, element: &Element<'t>) -> Result<()> {
        match element.name {
            "name" | "label" | "graphics" | "toolspecific" | "description" | "finalmarkings" => {}
            "declaration" => self.require_only_dots(element)?,
            "hlinitialMarking" | "hlinscription" | "condition" => {
                return Err(coloured(element.span));
            }
            name => {
                let tag = format!("`<{}>`", clipped(name));
                let is_object =
                    element.attributes(["source", "target"])?.iter().any(Option::is_some)
                        || matches!(
                            name,
                            "place" | "transition" | "page" | "initialMarking" | "inscription"
                        );
                if is_object {
                    let message = format!("{tag} has no meaning here in a place/transition net");
                    return Err(Problem::error("unsupported-feature", element.span, message).into());
                }
                // A whole subnet in an unknown wrapper must not vanish behind a warning.
                let raw = self.xml.raw(element)?;
                if ["<place ", "<transition ", "<arc "].iter().any(|node| raw.contains(node)) {
                    return Err(unsupported(element.span, &format!("a subnet in {tag}")));
                }
                self.draft.leave_out(element.span, &format!("the unknown element {tag}"));
            }
        }
        Ok(())
    }
}
