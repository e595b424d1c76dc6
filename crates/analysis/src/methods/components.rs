//! A goal stays reachable just if each bottom component of the reachability graph has it.

use pnet_net::TransitionId;
use smallvec::SmallVec;

use crate::answer::{Argument, Proof, Reason};
use crate::board::{Board, QuestionId};
use crate::graph::{Graph, Stubborn, components};
use crate::methods::rounds::Rounds;
use crate::question::{At, Goals};
use crate::work::{Meter, Reservation, Stop, within};

/// Decides all questions about goals on the whole graph, with the shortest traces.
pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let mut whole = Explored::new(board);
    whole.expand(|graph, _| Ok(graph.enabled().to_vec()), meter).await?;
    let reason = Reason::of(Proof::AllMarkings(whole.graph.len().into()));
    for id in board.open_goals() {
        let (goals, bottoms) = (board.goals(id), whole.bottoms(meter).await?);
        let missing = match goals {
            Goals::Transitions => bottoms.iter().find_map(|bottom| whole.missing(bottom).next()),
            _ => None,
        };
        let is_goal = match (goals.single(), missing) {
            (Some(_), _) => whole.goal_markings(goals, meter).await?,
            (None, Some(t)) => whole.edges.iter().map(|all| all.iter().any(|e| e.0 == t)).collect(),
            (None, None) => vec![true; whole.edges.len()],
        };
        match whole.first_without_way(is_goal, meter).await? {
            Some(index) => whole.post_stuck(id, index, (missing, reason.clone()), meter)?,
            None => board.post_unreachable(id, reason.clone()),
        }
    }
    Ok(())
}

/// Decides them on graphs that strong stubborn sets reduce.
///
/// Firings that the reduced graph puts off commute with those that it makes. So a transition that
/// stays fireable in it does so in the whole graph, and a goal too if nothing is put off there.
pub(crate) async fn run_reduced(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let mut rounds = Rounds::new(board.open_goals(), 1_000_000);
    while let Some((id, allowance)) = rounds.next(board, meter).await? {
        rounds.finish_if(
            within!(meter, allowance, decide_reduced(board, id, meter).await)?.is_some(),
        );
    }
    Ok(())
}

async fn decide_reduced(board: &Board, id: QuestionId, meter: &mut Meter) -> Result<(), Stop> {
    let goals = board.goals(id);
    let (mut reduced, mut stubborn) = (Explored::new(board), Stubborn::new(board.flat()));
    let (reason, mut is_goal) = (Reason::from(Argument::StubbornSearch), Vec::new());
    while board.is_open(id) {
        let choose = |graph: &Graph, meter: &mut Meter| {
            let is_here = is_at_goal(board, goals, graph, meter)?;
            is_goal.push(is_here);
            if is_here {
                Ok(graph.enabled().to_vec())
            } else {
                stubborn.strong(graph.marking(), graph.enabled(), meter)
            }
        };
        reduced.expand(choose, meter).await?;
        let mut bottoms = reduced.bottoms(meter).await?;
        bottoms.retain(|bottom| match goals {
            Goals::Transitions => reduced.missing(bottom).next().is_some(),
            _ => !bottom.iter().any(|&index| is_goal[index as usize]),
        });
        if bottoms.is_empty() {
            board.post_unreachable(id, reason);
            return Ok(());
        }
        for bottom in bottoms {
            let index = bottom.iter().min().map_or(0, |&index| index as usize);
            let missing: Vec<_> = reduced.missing(&bottom).collect();
            meter.tick(board.net().transition_count())?;
            meter.pause().await;
            reduced.graph.focus(index, meter)?;
            let enabled = reduced.graph.enabled();
            let ignored: Vec<_> =
                enabled.iter().copied().filter(|t| missing.binary_search(t).is_ok()).collect();
            // Deadlocks are kept anyway, and transitions once none is put off for ever.
            match goals {
                Goals::End(_) => return reduced.post_stuck(id, index, (None, reason), meter),
                Goals::Transitions if ignored.is_empty() => {
                    return reduced.post_stuck(
                        id,
                        index,
                        (missing.first().copied(), reason),
                        meter,
                    );
                }
                _ if ignored.is_empty() => return Ok(()),
                _ => {}
            }
            let more = stubborn.strong_with(reduced.graph.marking(), ignored.into_iter(), meter)?;
            reduced.add_edges(index, more, meter)?;
        }
    }
    Ok(())
}

fn is_at_goal(
    board: &Board,
    goals: &Goals,
    graph: &Graph,
    meter: &mut Meter,
) -> Result<bool, Stop> {
    let Some(goal) = goals.single() else { return Ok(false) };
    if matches!(goals, Goals::End(_)) && !graph.enabled().is_empty() {
        return Ok(false);
    }
    Ok(goal.test(board.flat(), At::Marking(graph.marking()), meter)?.is_some())
}

struct Explored<'a> {
    board: &'a Board,
    graph: Graph<'a>,
    edges: Vec<SmallVec<[(TransitionId, u32); 2]>>,
    edge_count: usize,
    memory: Reservation<'a>,
}

impl<'a> Explored<'a> {
    fn new(board: &'a Board) -> Self {
        let (graph, memory) = (Graph::new(board.flat(), board.budget()), board.budget().reserve());
        Self { board, graph, edges: Vec::new(), edge_count: 0, memory }
    }

    /// Gives each marking that has no edges yet those that `choose` names.
    async fn expand(
        &mut self,
        mut choose: impl FnMut(&Graph, &mut Meter) -> Result<Vec<TransitionId>, Stop>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        while self.edges.len() < self.graph.len() {
            let index = self.edges.len();
            self.graph.focus(index, meter)?;
            let firings = choose(&self.graph, meter)?;
            self.edges.push(SmallVec::with_capacity(firings.len()));
            self.add_edges(index, firings, meter)?;
            meter.pause().await;
        }
        Ok(())
    }

    /// The marking must be in focus.
    fn add_edges(
        &mut self,
        index: usize,
        firings: Vec<TransitionId>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        self.edge_count += firings.len();
        self.memory.hold(96 * self.edges.len() + 8 * self.edge_count)?;
        for transition in firings {
            let next = self
                .graph
                .fire(transition, meter)?
                .ok_or_else(|| self.board.budget().overflow())?;
            self.edges[index].push((transition, next as u32));
        }
        Ok(())
    }

    fn successors(&self, index: u32) -> impl Iterator<Item = usize> + '_ {
        self.edges[index as usize].iter().map(|edge| edge.1 as usize)
    }

    async fn for_each_component(
        &self,
        visit: impl FnMut(&[u32]),
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let successor = |index: usize, edge: usize| Some(self.edges[index].get(edge)?.1 as usize);
        components(self.edges.len(), successor, visit, meter).await
    }

    /// The components that no edge leaves.
    async fn bottoms(&self, meter: &mut Meter) -> Result<Vec<Vec<u32>>, Stop> {
        let (mut bottoms, mut is_done) = (Vec::new(), vec![false; self.edges.len()]);
        let visit = |members: &[u32]| {
            if !members.iter().any(|&index| self.successors(index).any(|next| is_done[next])) {
                bottoms.push(members.to_vec());
            }
            members.iter().for_each(|&index| is_done[index as usize] = true);
        };
        self.for_each_component(visit, meter).await.map(|()| bottoms)
    }

    /// The transitions that fire nowhere in a component, in order.
    fn missing(&self, members: &[u32]) -> impl Iterator<Item = TransitionId> + use<> {
        let mut fires = vec![false; self.board.net().transition_count()];
        let edges = members.iter().flat_map(|&index| &self.edges[index as usize]);
        edges.for_each(|edge| fires[edge.0.index()] = true);
        self.board.net().transitions().filter(move |transition| !fires[transition.index()])
    }

    async fn goal_markings(&mut self, goals: &Goals, meter: &mut Meter) -> Result<Vec<bool>, Stop> {
        let mut is_goal = Vec::with_capacity(self.edges.len());
        for index in 0..self.edges.len() {
            self.graph.focus(index, meter)?;
            is_goal.push(is_at_goal(self.board, goals, &self.graph, meter)?);
            meter.pause().await;
        }
        Ok(is_goal)
    }

    /// The nearest marking from which no goal marking can be reached.
    async fn first_without_way(
        &self,
        mut has_way: Vec<bool>,
        meter: &mut Meter,
    ) -> Result<Option<usize>, Stop> {
        let visit = |members: &[u32]| {
            let leads = |&index: &u32| {
                has_way[index as usize] || self.successors(index).any(|next| has_way[next])
            };
            if members.iter().any(leads) {
                members.iter().for_each(|&index| has_way[index as usize] = true);
            }
        };
        self.for_each_component(visit, meter).await?;
        Ok(has_way.iter().position(|&has_way| !has_way))
    }

    fn post_stuck(
        &mut self,
        id: QuestionId,
        index: usize,
        why: (Option<TransitionId>, Reason),
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        self.graph.focus(index, meter)?;
        self.board.post_stuck(id, &self.graph.trace(), why, meter).map(drop)
    }
}
