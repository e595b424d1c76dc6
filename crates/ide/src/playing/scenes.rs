//! Nets and processes as things to draw.

use pnet_net::{TokenCounts, Trace};
use pnet_picture::{LAYOUT_LIMIT, Scene};
use pnet_runs::Process;
use rustc_hash::FxHashMap;

use super::folding::View;
use crate::phrasing::wording::count;
use crate::{Document, Node};

impl Document {
    /// The whole net in its initial marking: the places, the transitions, and then the instances.
    pub fn scene(&self) -> Scene {
        self.scene_of(&self.whole_view(), self.partial_net().initial())
    }

    /// That scene, if it is small enough to be laid out.
    pub(super) fn drawable_scene(&self) -> Option<Scene> {
        // Two opposite arcs may be one arrow.
        (self.size() <= 2 * LAYOUT_LIMIT).then(|| self.scene()).filter(Scene::fits)
    }

    pub(super) fn copy_pin(&self, node: Node, drawn: &mut pnet_picture::Node) {
        let source = self.source(node);
        (drawn.pin, drawn.is_pin_exact) = (source.position, source.is_position_exact);
    }

    /// The view's nodes and boxes, in their order, and the arcs between them.
    pub(crate) fn scene_of(&self, view: &View, marking: &impl TokenCounts) -> Scene {
        let (net, mut scene) = (self.partial_net(), Scene::default());
        scene.title = self.map().name.as_ref().map_or("Petri net".into(), |name| name.0.clone());
        let boxes: FxHashMap<_, _> =
            view.boxes.iter().map(|one| one.at).zip(view.nodes.len()..).collect();
        for &node in &view.nodes {
            let (name, owner) = (self.name(node), self.owner(node));
            let label = if owner.is_some() { self.local_name(node) } else { self.label(node) };
            let mut drawn = match node {
                Node::Transition(_) => pnet_picture::Node::rectangle(format!("t {name}"), label),
                Node::Place(place) => {
                    let mut circle = pnet_picture::Node::circle(
                        format!("p {name}"),
                        label,
                        marking.tokens(place),
                    );
                    circle.classes.extend((net.initial().tokens(place) > 0).then_some("start"));
                    circle.classes.extend(self.sketched.contains(&place).then_some("undeclared"));
                    circle
                }
            };
            self.copy_pin(node, &mut drawn);
            drawn.parent = owner.and_then(|at| boxes.get(&at).copied());
            scene.add(drawn);
        }
        for one in &view.boxes {
            let (instance, key) = (&self.map().instances[one.at], format!("i {}", one.name));
            let lead = instance.parent.map_or(0, |at| self.map().instances[at].name.len() + 1);
            let label = format!("{}: {}", &one.name[lead..], instance.module);
            let mut drawn = match one.is_folded {
                true => {
                    let tokens = instance
                        .places
                        .clone()
                        .map(|at| u128::from(marking.tokens(pnet_net::PlaceId::new(at))));
                    pnet_picture::Node::folded(key, label, count(tokens.sum::<u128>(), "token"))
                }
                false => pnet_picture::Node::group(key, label),
            };
            drawn.parent = instance.parent.and_then(|at| boxes.get(&at).copied());
            scene.add(drawn);
        }
        self.arrows(view)
            .into_iter()
            .for_each(|(from, to, weight)| scene.connect(from, to, weight));
        scene
    }

    /// An occurrence net, with the names of the places and transitions that its nodes stand for.
    /// The conditions of the initial marking have a token.
    pub fn process_scene(&self, process: &Process) -> Scene {
        let mut scene = Scene::default();
        scene.is_ordered = true;
        let trace: Trace = process.events().iter().copied().collect();
        scene.title = format!(
            "A process of {}",
            if trace.is_empty() { "no firings".into() } else { self.spell_trace(&trace) }
        );
        for (number, &event) in process.events().iter().enumerate() {
            scene.add(pnet_picture::Node::rectangle(format!("e{number}"), self.label(event)));
        }
        for (number, condition) in process.conditions().iter().enumerate() {
            let tokens = u64::from(condition.producer.is_none());
            let circle = scene.add(pnet_picture::Node::circle(
                format!("c{number}"),
                self.label(condition.place),
                tokens,
            ));
            condition.producer.into_iter().for_each(|event| scene.connect(event, circle, 1));
            condition.consumer.into_iter().for_each(|event| scene.connect(circle, event, 1));
        }
        scene
    }
}
