//! TAPAAL's constants, its queries, and its components, which make one net by sharing nodes.

use std::borrow::Cow;

use pnet_net::Tokens;
use pnet_source::{NodeSource, Problem, Span, clipped, quoted};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reader;
use super::link::Node;
use crate::Result;
use crate::contest::stored::Formula;
use crate::extras::{Owner, SECOND_PLAYER};
use crate::xml::{Element, Value, Xml};

/// What must be known before the first node is read, wherever it stands in the file.
#[derive(Default)]
pub(super) struct Survey<'t> {
    constants: FxHashMap<Cow<'t, str>, Value<'t>>,
    /// By whether it is a place, and by name. A shared node is made when a component has it.
    shared: FxHashMap<(bool, Cow<'t, str>), Shared>,
    nets: usize,
    active_nets: usize,
}

#[derive(Default)]
struct Shared {
    node: Option<Node>,
    tokens: Option<(Tokens, Span)>,
}

#[derive(Default)]
pub(super) struct Components<'t> {
    /// None until the file shows itself to be TAPAAL's.
    survey: Option<Survey<'t>>,
    /// What the nodes of the current component are named after, if there are several.
    prefix: Option<String>,
    names: FxHashSet<String>,
}

fn is_inactive(active: Option<&Value<'_>>) -> bool {
    active.is_some_and(|active| active.text.trim().eq_ignore_ascii_case("false"))
}

impl<'t> Survey<'t> {
    fn add(&mut self, xml: &mut Xml<'t>, parent: &Element<'t>) -> Result<()> {
        while let Some(child) = xml.child(parent)? {
            match child.name {
                "pnml" => self.add(xml, &child)?,
                "net" => {
                    let [active] = child.attributes(["active"])?;
                    self.nets += 1;
                    self.active_nets += usize::from(!is_inactive(active.as_ref()));
                    self.add(xml, &child)?;
                }
                "constant" => {
                    if let [Some(name), Some(value)] = child.attributes(["name", "value"])?
                        && let Some(first) = self.constants.insert(name.text, value.clone())
                        && first.text != value.text
                    {
                        let message = "this constant already has another value";
                        let problem = Problem::error("duplicate-name", name.span, message);
                        return Err(problem.with_related(first.span, "the first value").into());
                    }
                }
                "shared-place" | "shared-transition" => {
                    if let [Some(name)] = child.attributes(["name"])? {
                        self.shared.entry((child.name == "shared-place", name.text)).or_default();
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }
}

impl<'t> Components<'t> {
    pub(super) fn constant(&self, name: &str) -> Option<&Value<'t>> {
        self.survey.as_ref()?.constants.get(name)
    }

    pub(super) fn are_in_use(&self) -> bool {
        self.survey.is_some()
    }

    fn shared(&mut self, is_place: bool, name: &Value<'t>) -> Option<&mut Shared> {
        self.survey.as_mut()?.shared.get_mut(&(is_place, name.text.clone()))
    }
}

impl<'t> Reader<'t> {
    /// Looks through the file once, if it has anything to find.
    pub(super) fn survey(&mut self) -> Result<&Survey<'t>> {
        let mut survey = self.components.survey.take();
        if survey.is_none() {
            let (survey, text) = (survey.insert(Survey::default()), self.text);
            let has_several_nets = || text.matches("<net").nth(1).is_some();
            if text.contains("<constant") || text.contains("<shared-") || has_several_nets() {
                survey.add(&mut Xml::new(text), &Element::DOCUMENT)?;
            }
        }
        Ok(self.components.survey.insert(survey.unwrap_or_default()))
    }

    /// Whether the component is to be read.
    pub(super) fn enter_component(
        &mut self,
        net: &Element<'t>,
        id: Option<&Value<'t>>,
        active: Option<&Value<'t>>,
    ) -> Result<bool> {
        let &Survey { nets, active_nets, .. } = self.survey()?;
        if nets > 1 && is_inactive(active) {
            self.draft.leave_out(net.span, "each inactive component");
            return Ok(false);
        }
        // Ids hold within one component.
        self.link()?;
        self.nodes = Default::default();
        self.components.prefix = (active_nets > 1)
            .then(|| id.map_or("net".to_owned(), |id| clipped(&id.text).into_owned()));
        Ok(true)
    }

    pub(super) fn is_one_of_several_components(&self) -> bool {
        self.components.prefix.is_some()
    }

    /// Keeps an active one until the net is whole.
    pub(super) fn query(&mut self, query: &Element<'t>) -> Result<()> {
        self.draft.detail("queries");
        let [name, active, text] =
            query.attributes(["name", "active", "query"]).unwrap_or_default();
        if is_inactive(active.as_ref()) {
            return Ok(());
        }
        let mut formula = text.map_or(Formula::Missing, |text| Formula::Spelled(text.text.into()));
        while let Some(child) = self.xml.child(query)? {
            if child.name == "formula" {
                formula = Formula::Xml(self.xml.raw(&child)?.into());
            }
        }
        let all = &mut self.draft.queries.all;
        all.push(match name.filter(|name| !name.text.trim().is_empty()) {
            Some(name) => (name.text.into(), formula, name.span),
            None => (format!("query {}", all.len() + 1), formula, query.span),
        });
        Ok(())
    }

    /// In a game, a query asks for a strategy.
    pub(super) fn features(&mut self, features: &Element<'t>) {
        if matches!(features.attributes(["isGame"]), Ok([Some(game)]) if game.text == "true") {
            self.draft.queries.left_out = Some(SECOND_PLAYER.into());
        }
    }

    /// Its marking holds for each of its copies.
    pub(super) fn shared_place(&mut self, element: &Element<'t>) -> Result<()> {
        self.survey()?;
        let place = self.place_facts(element)?;
        if let Some(name) = place.name
            && let Some(shared) = self.components.shared(true, &name)
        {
            shared.tokens = Some((place.tokens, name.span));
        }
        Ok(())
    }

    pub(super) fn mark_shared_places(&mut self) -> Result<()> {
        for shared in self.components.survey.iter().flat_map(|survey| survey.shared.values()) {
            if let (Some(Node::Place(place)), Some((tokens, span))) = (shared.node, shared.tokens) {
                self.draft.add_tokens(place, tokens, span)?;
            }
        }
        Ok(())
    }

    /// The node that the place or transition being read stands for, and whether it is shared.
    pub(super) fn node(&mut self, id: &Value<'t>, name: Option<Value<'t>>) -> Result<(Node, bool)> {
        let is_place = self.object.owner == Owner::Place;
        let name = name.filter(|name| !name.text.is_empty() && name.text != id.text);
        let known_as = name.as_ref().unwrap_or(id);
        let shared = self.components.shared(is_place, known_as).map(|shared| shared.node);
        if let Some(Some(node)) = shared {
            return Ok((node, true));
        }
        let label = name.as_ref().map(|name| name.text.to_string());
        let (full_name, label): (Cow<'_, str>, _) = match &self.components.prefix {
            None => (id.text.as_ref().into(), label),
            Some(_) if shared.is_some() => (known_as.text.as_ref().into(), None),
            Some(prefix) => {
                (format!("{prefix}.{}", id.text).into(), label.map(|own| format!("{prefix}.{own}")))
            }
        };
        if self.is_one_of_several_components()
            && !self.components.names.insert(full_name.to_string())
        {
            let message = format!("two nodes have the name {}", quoted(&full_name));
            return Err(Problem::error("duplicate-name", id.span, message).into());
        }
        let mut source = NodeSource::new(id.span, label);
        (source.is_silent, source.position) = (self.object.is_silent, self.object.position);
        let node = match is_place {
            true => Node::Place(self.draft.place(&full_name, source)?),
            false => Node::Transition(self.draft.transition(&full_name, source)?),
        };
        if let Some(shared) = self.components.shared(is_place, known_as) {
            shared.node = Some(node);
        }
        Ok((node, shared.is_some()))
    }
}
