use std::sync::Arc;

use pnet_net::Tokens;
use rustc_hash::FxHashMap;

use super::forest::NodeId;
use super::saturation::Saturation;
use super::{Diagram, order};
use crate::net::FlatNet;
use crate::work::{Budget, Meter, Reservation, Stop, within};

const FIRST_ALLOWANCE: u64 = 1_000_000;
const DEEPEST_WITHOUT_THREADS: usize = 1500;

/// Results by the rest of a transition, a node of the reachable markings, and a node of a set.
pub(super) struct Known<'a>(
    pub(super) FxHashMap<(Option<u32>, NodeId, NodeId), NodeId>,
    pub(super) Reservation<'a>,
);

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
    pub(crate) async fn build(
        flat: &'a FlatNet,
        budget: &'a Budget,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        // The work recurses for each place, and a caller's stack is not made for that.
        if budget.limits.threads.is_none() && flat.net.place_count() > DEEPEST_WITHOUT_THREADS {
            return Err(Stop);
        }
        let orders = order::candidates(flat, meter).await?;
        let _tables = budget.reserve_for(48 * orders.len() * flat.size())?;
        let mut attempts: Vec<Saturation> = Vec::new();
        let (mut orders, mut allowance) = (orders.into_iter(), FIRST_ALLOWANCE);
        loop {
            let mut at = 0;
            while at < attempts.len() || orders.len() > 0 {
                if at == attempts.len() {
                    meter.tick(16 * flat.size())?;
                    attempts
                        .extend(orders.next().map(|order| Saturation::new(flat, budget, order)));
                }
                let work_before = meter.work();
                if let Some(root) = within!(meter, allowance, attempts[at].run(meter).await)? {
                    return Self::new(attempts.swap_remove(at), root, meter).await;
                } else if meter.work() - work_before < allowance {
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

    async fn new(
        saturation: Saturation<'a>,
        root: NodeId,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let diagram = Diagram::new(&saturation.forest, root, &saturation.order, meter).await?;
        let most_at = |&level: &usize| {
            let last_edges = diagram.nodes_at(level).filter_map(|node| diagram.edges(node).last());
            last_edges.map(|edge| Tokens::from(edge.0)).max().unwrap_or(0)
        };
        Ok(Self {
            most: diagram.level_of.iter().map(most_at).collect(),
            level_of: diagram.level_of.clone(),
            known: Known(FxHashMap::default(), saturation.budget.reserve()),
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
