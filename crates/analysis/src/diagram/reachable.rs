use std::sync::Arc;

use pnet_net::Tokens;
use rustc_hash::FxHashMap;

use super::ancestors::Known;
use super::forest::NodeId;
use super::saturation::Saturation;
use super::{Diagram, order};
use crate::engine::{Board, Clock, Stop};

const FIRST_ALLOWANCE: u64 = 1_000_000;

/// The reachable markings, in a forest in which parts of them can be made.
pub(crate) struct Reachable<'a> {
    pub(super) saturation: Saturation<'a>,
    pub(super) root: NodeId,
    pub(super) level_of: Vec<usize>,
    /// The most that each place holds.
    pub(super) most: Vec<Tokens>,
    pub(super) known: Known<'a>,
    diagram: Arc<Diagram>,
}

impl<'a> Reachable<'a> {
    /// No order of places suits all nets, so several are tried in turn, with more work each time.
    pub(crate) fn build(board: &'a Board, clock: &mut Clock) -> Result<Self, Stop> {
        let orders = order::candidates(board.shape(), clock)?;
        let _tables = board.budget().reserve_for(48 * orders.len() * board.shape().size())?;
        let mut attempts: Vec<Saturation> = Vec::new();
        let (mut orders, mut allowance) = (orders.into_iter(), FIRST_ALLOWANCE);
        loop {
            let mut at = 0;
            while at < attempts.len() || orders.len() > 0 {
                if at == attempts.len() {
                    clock.tick(16 * board.shape().size())?;
                    attempts.extend(orders.next().map(|order| Saturation::new(board, order)));
                }
                let work_before = clock.work();
                if let Some(root) = clock.within(allowance, |clock| attempts[at].run(clock))? {
                    return Self::new(attempts.swap_remove(at), root, clock);
                } else if clock.work() - work_before < allowance {
                    attempts.remove(at);
                } else {
                    at += 1;
                }
            }
            if attempts.is_empty() {
                return Err(Stop);
            }
            allowance = allowance.saturating_mul(2);
        }
    }

    fn new(saturation: Saturation<'a>, root: NodeId, clock: &mut Clock) -> Result<Self, Stop> {
        let diagram = Diagram::new(&saturation.forest, root, &saturation.order, clock)?;
        let most_at = |&level: &usize| {
            let last_edges = diagram.nodes_at(level).filter_map(|node| diagram.edges(node).last());
            last_edges.map(|edge| Tokens::from(edge.0)).max().unwrap_or(0)
        };
        Ok(Self {
            most: diagram.level_of.iter().map(most_at).collect(),
            level_of: diagram.level_of.clone(),
            known: Known(FxHashMap::default(), saturation.board.budget().reserve()),
            diagram: diagram.into(),
            saturation,
            root,
        })
    }

    pub(crate) fn root(&self) -> NodeId {
        self.root
    }

    pub(crate) fn diagram(&self) -> &Arc<Diagram> {
        &self.diagram
    }

    pub(crate) fn maxima(&self) -> &[Tokens] {
        &self.most
    }
}
