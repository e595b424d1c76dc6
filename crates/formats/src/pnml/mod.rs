//! PNML, as the standard and the common tools write place/transition nets.
//!
//! Every element and attribute is known to be harmless, or else read, refused or warned of.

mod arcs;
mod dots;
mod finals;
mod labels;
mod link;
mod nodes;
mod notes;
mod repeats;
mod tapaal;
mod tools;

use pnet_source::{Position, Problem, SourceMap, Span, clipped};

use crate::draft::Draft;
use crate::extras::{GRAPHICS, NOTES, Owner};
use crate::xml::{Element, Value, Xml, malformed};
use crate::{Result, coloured, unsupported};
use finals::Final;
use link::{Arc, Nodes};
use tapaal::Components;

const PAGES: &str = "pages and reference nodes";

pub(crate) fn read(text: &str) -> Result<Draft> {
    let mut reader = Reader {
        text,
        xml: Xml::new(text),
        draft: Draft::default(),
        nodes: Nodes::default(),
        arcs: Vec::new(),
        finals: Vec::new(),
        final_by_place: None,
        components: Components::default(),
        object: Object::default(),
        net_tag: None,
        has_page: false,
        colour: None,
        numbers_are_data: false,
    };
    reader.document()?;
    reader.link()?;
    reader.mark_shared_places()?;
    if reader.xml.has_comments {
        reader.draft.detail(SourceMap::COMMENTS);
    }
    Ok(reader.draft)
}

struct Reader<'t> {
    text: &'t str,
    xml: Xml<'t>,
    draft: Draft,
    nodes: Nodes<'t>,
    arcs: Vec<Arc<'t>>,
    finals: Vec<Final<'t>>,
    final_by_place: Option<Final<'t>>,
    components: Components<'t>,
    object: Object<'t>,
    net_tag: Option<Span>,
    has_page: bool,
    /// The one class of tokens that a file from PIPE may use.
    colour: Option<String>,
    /// In Renew's reference nets, `3` is one token with that value.
    numbers_are_data: bool,
}

/// What is being read, and what tools' notes have said of it.
#[derive(Default)]
struct Object<'t> {
    owner: Owner,
    is_silent: bool,
    tool_weight: Option<Value<'t>>,
    position: Option<Position>,
}

impl Object<'_> {
    fn of(owner: Owner) -> Self {
        Self { owner, ..Self::default() }
    }

    fn place_at(&mut self, parts: [Option<Value>; 2]) {
        let [x, y] = parts.map(|part| part?.text.trim().parse().ok());
        self.position = x.zip(y).and_then(|(x, y)| Position::new(x, y));
    }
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
        self.attributes(&root, [])?;
        self.nets(&root)?;
        if let Some(extra) = self.xml.child(&Element::DOCUMENT)? {
            return Err(malformed(extra.span, "an element follows `</pnml>`"));
        }
        let message = match self.net_tag {
            Some(_) => return Ok(()),
            None if self.components.are_in_use() => "the file has no active `<net>`",
            None => "the file has no `<net>`",
        };
        Err(Problem::error("invalid-net", root.span, message).into())
    }

    fn nets(&mut self, parent: &Element<'t>) -> Result<()> {
        while let Some(child) = self.xml.child(parent)? {
            self.object = Object::of(Owner::Net);
            match child.name {
                "net" => self.net(&child)?,
                "module" => self.nets(&child)?,
                "ports" => self.draft.leave_out(child.span, "the interface of an open net"),
                "query" => self.query(&child)?,
                "feature" => self.features(&child),
                "k-bound" => {}
                "namedsort" => return Err(coloured(child.span)),
                "shared-place" => self.shared_place(&child)?,
                "shared-transition" => {
                    self.survey()?;
                    self.transition_facts(&child)?;
                }
                _ => self.other(&child)?,
            }
        }
        Ok(())
    }

    fn net(&mut self, net: &Element<'t>) -> Result<()> {
        let [id, kind, active] = self.attributes(net, ["id", "type", "active"])?;
        let was_component = self.is_one_of_several_components();
        let is_component = active.is_some() || self.components.are_in_use();
        if is_component && !self.enter_component(net, id.as_ref(), active.as_ref())? {
            return Ok(());
        }
        let joins_first = is_component && was_component && self.is_one_of_several_components();
        if let Some(first) = self.net_tag.replace(net.span).filter(|_| !joins_first) {
            let problem =
                Problem::error("unsupported-feature", net.span, "the file holds several nets")
                    .with_related(first, "the first net")
                    .with_hint("save each net in a file of its own");
            return Err(problem.into());
        }
        if let Some(kind) = kind {
            let lower = kind.text.to_ascii_lowercase();
            let marks = ["symmetric", "highlevel", "high-level", "hlpn", "colour", "color"];
            if marks.iter().any(|mark| lower.contains(mark)) {
                return Err(coloured(kind.span));
            }
            self.numbers_are_data = lower.contains("refnet");
        }
        self.draft.queries.component = id.as_ref().map(|id| id.text.to_string());
        self.draft.map.name = id.map(|id| (id.text.into_owned(), id.span));
        self.page(net)?;
        if self.is_one_of_several_components() {
            (self.draft.map.name, self.draft.queries.component) = (None, None);
        }
        Ok(())
    }

    fn page(&mut self, page: &Element<'t>) -> Result<()> {
        while let Some(child) = self.xml.child(page)? {
            self.object = Object::of(Owner::Net);
            match child.name {
                "arc" | "inputArc" | "outputArc" => self.arc(&child)?,
                "place" => self.place(&child)?,
                "transition" => self.transition(&child)?,
                "referencePlace" | "referenceTransition" => self.reference(&child)?,
                "page" => {
                    self.attributes(&child, ["id"])?;
                    if std::mem::replace(&mut self.has_page, true) {
                        self.draft.detail(PAGES);
                    }
                    self.page(&child)?;
                }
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
                "labels" | "stategroup" => self.draft.detail(NOTES),
                "definition" | "rateparameter" => self.draft.detail("parameters"),
                "token" | "tokenclass" => {}
                _ => self.other(&child)?,
            }
        }
        Ok(())
    }

    /// Keeps the position of a place or transition, if that is two numbers.
    fn graphics(&mut self, graphics: &Element<'t>) -> Result<()> {
        let (is_node, mut is_all_kept) =
            (matches!(self.object.owner, Owner::Place | Owner::Transition), None);
        while let Some(child) = self.xml.child(graphics)? {
            let is_position = child.name == "position" && is_node && self.object.position.is_none();
            if is_position && let Ok(parts) = child.attributes(["x", "y"]) {
                self.object.place_at(parts);
            }
            *is_all_kept.get_or_insert(true) &= is_position && self.object.position.is_some();
        }
        if is_all_kept != Some(true) {
            self.draft.detail(GRAPHICS);
        }
        Ok(())
    }

    /// An element that its parent has no use for.
    fn other(&mut self, element: &Element<'t>) -> Result<()> {
        match element.name {
            "name" => {}
            "graphics" => self.graphics(element)?,
            "label" | "description" => self.draft.detail(NOTES),
            "toolspecific" => self.tool_notes(element)?,
            "finalmarkings" => self.final_markings(element)?,
            "constant" if element.attributes(["name", "value"])?.iter().all(Option::is_some) => {
                self.survey()?;
                self.draft.detail("the names of constants");
            }
            "declaration" => self.require_only_dots(element)?,
            "hlinitialMarking" | "hlinscription" | "condition" => {
                return Err(coloured(element.span));
            }
            name => {
                let tag = || format!("`<{}>`", clipped(name));
                let is_object =
                    element.attributes(["source", "target"])?.iter().any(Option::is_some)
                        || matches!(
                            name,
                            "place" | "transition" | "page" | "initialMarking" | "inscription"
                        );
                if is_object {
                    let message =
                        format!("{} has no meaning here in a place/transition net", tag());
                    return Err(Problem::error("unsupported-feature", element.span, message).into());
                }
                self.unknown_element("", element)?;
                // A whole subnet in an unknown wrapper must not vanish behind a warning.
                let raw = self.xml.raw(element)?;
                if ["<place ", "<transition ", "<arc "].iter().any(|node| raw.contains(node)) {
                    return Err(unsupported(element.span, &format!("a subnet in {}", tag())));
                }
            }
        }
        Ok(())
    }
}

fn required<'t>(value: Option<Value<'t>>, name: &str, element: &Element<'t>) -> Result<Value<'t>> {
    value.ok_or_else(|| {
        let message = format!("this `<{}>` has no `{name}`", element.name);
        Problem::error("invalid-net", element.span, message).into()
    })
}
