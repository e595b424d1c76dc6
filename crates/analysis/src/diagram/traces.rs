//! A trace to a marking of the diagram, found by going back through the steps of the saturation.

use pnet_net::{Trace, TransitionId};
use rustc_hash::FxHashMap;

use super::Reachable;
use super::forest::{EMPTY, END, Edges, NodeId};
use super::saturation::{Saturation, Step};
use crate::net::LONGEST_TRACE;
use crate::work::{Meter, Recursion, Stop};

/// A marking by levels, and the firings that lead from it to the one that was asked for, last first.
struct Way {
    tokens: Vec<u32>,
    firings: Vec<TransitionId>,
}

impl Reachable<'_> {
    /// A trace to a marking of `set` that is not in `except`, which must be a proper part of it.
    pub(crate) async fn trace_to(
        &mut self,
        set: NodeId,
        except: NodeId,
        meter: &mut Meter,
    ) -> Result<Trace, Stop> {
        let saturation = &mut self.saturation;
        let (mut way, mut nodes) = (Way { tokens: Vec::new(), firings: Vec::new() }, (set, except));
        for level in 0..saturation.order.len() {
            let (forest, initial) = (&saturation.forest, saturation.initial(level)?);
            let differing =
                forest.edges(nodes.0).iter().filter(|edge| edge.1 != forest.child(nodes.1, edge.0));
            let &(tokens, child) =
                differing.min_by_key(|edge| edge.0.abs_diff(initial)).ok_or(Stop)?;
            way.tokens.push(tokens);
            nodes = (child, forest.child(nodes.1, tokens));
        }
        for level in 0..saturation.order.len() {
            let below = saturation.done[saturation.order.len() - level - 1];
            let edges = smallvec::smallvec![(saturation.initial(level)?, below)];
            saturation.unsaturate(level, edges, &mut way, meter).await?;
        }
        Ok(way.firings.into_iter().rev().collect())
    }
}

impl Saturation<'_> {
    fn holds(&self, node: NodeId, tokens: &[u32]) -> bool {
        let child =
            |node, &tokens| Some(self.forest.child(node, tokens)).filter(|&child| child != EMPTY);
        tokens.iter().try_fold(node, child) == Some(END)
    }

    /// Goes back from a marking in the saturation of the edges to one that they hold themselves.
    async fn unsaturate(
        &mut self,
        level: usize,
        edges: Edges,
        way: &mut Way,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let is_back = |this: &Self, way: &Way| {
            let edge = edges.iter().find(|edge| edge.0 == way.tokens[level]);
            edge.is_some_and(|edge| this.holds(edge.1, &way.tokens[level + 1..]))
        };
        let work = 8 + way.tokens.len() - level;
        meter.tick(work)?;
        meter.pause().await;
        if self.starting[level].is_empty() || is_back(self, way) {
            return Ok(());
        }
        let mut steps = FxHashMap::<u32, Vec<Step>>::default();
        self.close(
            level,
            &mut edges.clone(),
            |step| steps.entry(step.image.0).or_default().push(step),
            meter,
        )
        .await?;
        while !is_back(self, way) {
            // The first step that made the marking starts from one that was there before.
            let candidates = steps.get(&way.tokens[level]).ok_or(Stop)?;
            let at = candidates
                .iter()
                .position(|step| self.holds(step.image.1, &way.tokens[level + 1..]));
            let step = candidates[at.ok_or(Stop)?];
            meter.tick(work + 4 * at.unwrap_or(0))?;
            self.unimage(step.rest, level + 1, step.source.1, way, meter).await?;
            way.tokens[level] = step.source.0;
            way.firings.push(step.transition);
            if way.firings.len() as u64 > LONGEST_TRACE {
                self.budget.trace_too_long();
                return Err(Stop);
            }
        }
        Ok(())
    }

    /// Goes back from a marking in the image of a node to one in the node.
    fn unimage<'s>(
        &'s mut self,
        mut rest: Option<u32>,
        mut level: usize,
        mut node: NodeId,
        way: &'s mut Way,
        meter: &'s mut Meter,
    ) -> Recursion<'s, ()> {
        Recursion::deeper(async move {
            while let Some(number) = rest {
                let edges = self.image_edges(number, level, node, meter).await?;
                self.unsaturate(level, edges, way, meter).await?;
                let link = self.links[number as usize];
                if link.level == level {
                    (way.tokens[level], rest) =
                        (link.undo(way.tokens[level]).ok_or(Stop)?, link.next);
                }
                (node, level) = (self.forest.child(node, way.tokens[level]), level + 1);
            }
            Ok(())
        })
    }
}
