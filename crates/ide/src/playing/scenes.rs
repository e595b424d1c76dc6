//! Nets and processes as things to draw.

use pnet_net::TokenCounts;
use pnet_picture::Scene;
use pnet_runs::Process;
use rustc_hash::FxHashMap;

use crate::{Document, Node};

impl Document {
    /// The whole net in its initial marking: the places, and then the transitions.
    pub fn scene(&self) -> Scene {
        self.scene_of(&self.nodes().collect::<Vec<_>>(), self.partial_net().initial())
    }

    /// These nodes, in this order, and the arcs between them.
    pub(crate) fn scene_of(&self, nodes: &[Node], marking: &impl TokenCounts) -> Scene {
        let (net, mut scene) = (self.partial_net(), Scene::default());
        scene.title = self.map().name.as_ref().map_or("Petri net".into(), |name| name.0.clone());
        for &node in nodes {
            let (name, label) = (self.name(node), self.label(node));
            scene.add(match node {
                Node::Transition(_) => pnet_picture::Node::rectangle(format!("t {name}"), label),
                Node::Place(place) => {
                    let mut circle = pnet_picture::Node::circle(
                        format!("p {name}"),
                        label,
                        marking.tokens(place),
                    );
                    circle.classes.extend((net.initial().tokens(place) > 0).then_some("start"));
                    circle
                }
            });
        }
        let numbers: FxHashMap<_, _> = nodes.iter().copied().zip(0..).collect();
        for (number, &node) in nodes.iter().enumerate() {
            let Node::Transition(transition) = node else { continue };
            let drawn =
                |&(place, weight): &(_, u64)| Some((*numbers.get(&Node::Place(place))?, weight));
            net.pre(transition)
                .iter()
                .filter_map(drawn)
                .for_each(|(from, weight)| scene.connect(from, number, weight));
            net.post(transition)
                .iter()
                .filter_map(drawn)
                .for_each(|(to, weight)| scene.connect(number, to, weight));
        }
        scene
    }

    /// An occurrence net, with the names of the places and transitions that its nodes stand for.
    /// The conditions of the initial marking have a token.
    pub fn process_scene(&self, process: &Process) -> Scene {
        let mut scene = Scene::default();
        let names: Vec<_> =
            process.events().iter().take(12).map(|&event| self.spell(event)).collect();
        scene.title = format!(
            "A process of {}",
            if names.is_empty() { "no firings".into() } else { names.join(" ") }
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
