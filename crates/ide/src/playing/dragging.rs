//! Moving a node. The picture follows from the text, so a move is an edit after which the text
//! draws that node elsewhere, and every other where it was.

use std::collections::BTreeSet;

use pnet_picture::{Layout, Scene};

use super::preview::Preview;
use crate::editing::edit::in_order;
use crate::editing::pins::whole_numbers;
use crate::{Document, Edit, Node};

impl Document {
    /// The edits that move a node of a preview this many pixels right and down. `cache` only saves work.
    ///
    /// # Errors
    /// A sentence on why the node cannot be moved.
    #[doc(hidden)]
    pub fn drag(
        &self,
        preview: Preview,
        node: Node,
        by: (f64, f64),
        cache: Option<&Layout>,
    ) -> Result<Vec<Edit>, String> {
        // Holding a few nodes can disturb a few more. Holding all cannot.
        const MOST_ROUNDS: usize = 6;
        let Preview { mut scene, nodes, .. } = preview;
        let (mut scene, nodes) = match scene.whole.take() {
            Some(whole) => (*whole, self.nodes().collect()),
            None => (scene, nodes),
        };
        let refusal = || self.refuse_move(node);
        let dragged = nodes.iter().position(|&other| other == node).ok_or_else(refusal)?;
        let before = Layout::of(&scene, cache).map_err(|_| refusal())?;
        let mut wanted =
            Vec::from_iter((0..nodes.len()).map(|at| whole_numbers(before.centre(at))));
        let (x, y) = before.centre(dragged);
        let mut target = whole_numbers((x + by.0, y + by.1));
        if target == wanted[dragged] {
            return Ok(Vec::new());
        }
        // A position that repeats another would be passed over.
        while wanted.contains(&target) {
            target[0] += 1;
        }
        wanted[dragged] = target;

        let mut strays = |edits: &[Edit]| {
            let after = self.with_pins(edits)?.lay_out_again(&mut scene, &nodes, &before)?;
            let is_off = |&at: &usize| whole_numbers(after.centre(at)) != wanted[at];
            Some(Vec::from_iter((0..nodes.len()).filter(is_off)))
        };
        let plain = self.plain_pin(node, whole_numbers(before.pin(dragged, by))).map(in_order);
        if let Some(plain) = plain.filter(|edits| strays(edits).is_some_and(|off| off.is_empty())) {
            return Ok(plain);
        }
        let mut held = BTreeSet::from([dragged]);
        for round in 1..=MOST_ROUNDS {
            if round == MOST_ROUNDS {
                held.extend(0..nodes.len());
            }
            let edits: Option<Vec<_>> =
                held.iter().map(|&at| self.named_pin(nodes[at], wanted[at])).collect();
            let edits = in_order(edits.ok_or_else(refusal)?.concat());
            match strays(&edits).ok_or_else(refusal)? {
                off if off.is_empty() => return Ok(edits),
                off => held.extend(off),
            }
        }
        Err(refusal())
    }

    /// A scene of the same net, with the pins of this text.
    fn lay_out_again(&self, scene: &mut Scene, nodes: &[Node], cache: &Layout) -> Option<Layout> {
        scene
            .nodes_mut()
            .iter_mut()
            .zip(nodes)
            .for_each(|(drawn, &node)| self.copy_pin(node, drawn));
        Layout::of(scene, Some(cache)).ok()
    }
}
