//! Orders of the places that keep each transition's arcs close together.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use pnet_net::PlaceId;

use crate::net::FlatNet;
use crate::work::{Meter, Stop};

/// Places are the first vertices, and transitions follow.
struct Graph {
    places: usize,
    neighbours: Vec<Vec<usize>>,
}

/// The most promising first.
pub(super) async fn candidates(
    flat: &FlatNet,
    meter: &mut Meter,
) -> Result<Vec<Vec<PlaceId>>, Stop> {
    let graph = Graph::new(flat);
    let (declared, sloan) = ((0..graph.places).collect::<Vec<_>>(), graph.sloan());
    meter.tick(64 * flat.size())?;
    let mut orders = vec![
        graph.force(&declared, meter).await?,
        graph.force(&sloan, meter).await?,
        sloan,
        declared,
    ];
    orders.sort_by_cached_key(|order| graph.spans(order).0);
    for order in &mut orders {
        // Saturation does best when transitions start low.
        let (_, above, below) = graph.spans(order);
        if above < below {
            order.reverse();
        }
    }
    orders.dedup();
    orders.push(orders[0].iter().rev().copied().collect());
    Ok(orders.into_iter().map(|order| order.into_iter().map(PlaceId::new).collect()).collect())
}

impl Graph {
    fn new(flat: &FlatNet) -> Self {
        let (net, places) = (&flat.net, flat.net.place_count());
        let mut neighbours = vec![Vec::new(); places];
        for t in net.transitions() {
            let mut own: Vec<_> =
                net.pre(t).iter().chain(net.post(t)).map(|arc| arc.0.index()).collect();
            own.sort_unstable();
            own.dedup();
            if own.len() > 1 {
                let vertex = neighbours.len();
                own.iter().for_each(|&place| neighbours[place].push(vertex));
                neighbours.push(own);
            }
        }
        Self { places, neighbours }
    }

    fn transitions(&self) -> &[Vec<usize>] {
        &self.neighbours[self.places..]
    }

    /// Summed over the transitions: the levels that each spans, those above it, and those below.
    fn spans(&self, order: &[usize]) -> (usize, usize, usize) {
        let level = levels(order);
        self.transitions().iter().fold((0, 0, 0), |(span, above, below), places| {
            let (top, bottom) = places.iter().fold((usize::MAX, 0), |(top, bottom), &place| {
                (top.min(level[place]), bottom.max(level[place]))
            });
            (span + bottom - top, above + top, below + self.places - 1 - bottom)
        })
    }

    /// Aloul's FORCE: each place moves to the mean centre of its transitions, again and again.
    async fn force(&self, start: &[usize], meter: &mut Meter) -> Result<Vec<usize>, Stop> {
        const ROUNDS: usize = 100;
        const PATIENCE: usize = 8;
        let mut order = start.to_vec();
        let mut best = (self.spans(&order).0, order.clone(), 0);
        for round in 0..ROUNDS {
            meter.pause().await;
            let level = levels(&order);
            let mean = |sum: f64, count: usize| sum / count as f64;
            let centre = |places: &Vec<usize>| {
                mean(places.iter().map(|&p| level[p] as f64).sum(), places.len())
            };
            let centres: Vec<_> = self.transitions().iter().map(centre).collect();
            let pull = |place: usize| match &self.neighbours[place][..] {
                [] => level[place] as f64,
                own => mean(own.iter().map(|&t| centres[t - self.places]).sum(), own.len()),
            };
            let pulls: Vec<_> = (0..self.places).map(pull).collect();
            order.sort_by(|&a, &b| pulls[a].total_cmp(&pulls[b]));
            meter.tick(16 * self.neighbours.len())?;
            let span = self.spans(&order).0;
            if span < best.0 {
                best = (span, order.clone(), round);
            } else if round > best.2 + PATIENCE {
                break;
            }
        }
        Ok(best.1)
    }

    /// Sloan's order: it crosses each component from end to end, and keeps its front narrow.
    fn sloan(&self) -> Vec<usize> {
        const FRONT_WEIGHT: i64 = 2;
        let count = self.neighbours.len();
        let (mut distance, mut priority) = (vec![0; count], vec![0; count]);
        let (mut stamps, mut stamp) = (vec![0; count], 0);
        let (mut is_numbered, mut is_in_front) = (vec![false; count], vec![false; count]);
        let mut order = Vec::new();
        for seed in 0..self.places {
            if is_numbered[seed] {
                continue;
            }
            let (mut start, mut component) = (seed, Vec::new());
            for _ in 0..3 {
                stamp += 1;
                component = self.spread(start, &mut distance, (&mut stamps, stamp));
                start = component[component.len() - 1];
            }
            for &vertex in &component {
                priority[vertex] =
                    distance[vertex] - FRONT_WEIGHT * (self.neighbours[vertex].len() as i64 + 1);
            }
            let mut queue = BinaryHeap::from([(priority[start], Reverse(start))]);
            while let Some((_, Reverse(vertex))) = queue.pop() {
                if std::mem::replace(&mut is_numbered[vertex], true) {
                    continue;
                }
                order.extend((vertex < self.places).then_some(vertex));
                for &joining in self.neighbours[vertex].iter().chain([&vertex]) {
                    if !std::mem::replace(&mut is_in_front[joining], true) {
                        for &near in self.neighbours[joining].iter().chain([&joining]) {
                            priority[near] += FRONT_WEIGHT;
                            queue.extend(
                                (!is_numbered[near]).then_some((priority[near], Reverse(near))),
                            );
                        }
                    }
                }
            }
        }
        order
    }

    /// The component of a vertex, nearest first, with the distances written down.
    fn spread(
        &self,
        from: usize,
        distance: &mut [i64],
        (stamps, stamp): (&mut [usize], usize),
    ) -> Vec<usize> {
        let (mut reached, mut queue) = (Vec::new(), VecDeque::from([from]));
        (distance[from], stamps[from]) = (0, stamp);
        while let Some(vertex) = queue.pop_front() {
            reached.push(vertex);
            for &next in &self.neighbours[vertex] {
                if std::mem::replace(&mut stamps[next], stamp) != stamp {
                    distance[next] = distance[vertex] + 1;
                    queue.push_back(next);
                }
            }
        }
        reached
    }
}

fn levels(order: &[usize]) -> Vec<usize> {
    let mut levels = vec![0; order.len()];
    order.iter().enumerate().for_each(|(level, &place)| levels[place] = level);
    levels
}
