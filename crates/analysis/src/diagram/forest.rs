//! Shared nodes, and their union.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::work::{Meter, Reservation, Stop};

pub(crate) type NodeId = u32;
/// A number of tokens, and what may follow it.
pub(super) type Edge = (u32, NodeId);
/// Sorted by tokens.
pub(super) type Edges = SmallVec<[Edge; 4]>;

pub(crate) const EMPTY: NodeId = 0;
pub(super) const END: NodeId = 1;

/// Remembers results by two numbers, of which the first is not 0. A newer entry evicts an older.
pub(super) struct Cache(Vec<[u32; 3]>);

impl Cache {
    fn new() -> Self {
        Self(vec![[0; 3]; 1 << 10])
    }

    #[inline]
    fn slot(&self, a: u32, b: u32) -> usize {
        let mixed = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((mixed ^ mixed >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize
            & (self.0.len() - 1)
    }

    #[inline]
    pub(super) fn get(&self, a: u32, b: u32) -> Option<NodeId> {
        let entry = self.0[self.slot(a, b)];
        (entry[0] == a && entry[1] == b).then_some(entry[2])
    }

    #[inline]
    pub(super) fn put(&mut self, a: u32, b: u32, result: NodeId) {
        let slot = self.slot(a, b);
        self.0[slot] = [a, b, result];
    }

    fn double(&mut self) {
        let larger = vec![[0; 3]; 2 * self.0.len()];
        let entries = std::mem::replace(&mut self.0, larger).into_iter();
        entries.filter(|entry| entry[0] != 0).for_each(|[a, b, result]| self.put(a, b, result));
    }
}

pub(super) struct Forest<'a> {
    starts: Vec<u32>,
    edges: Vec<Edge>,
    unique: HashTable<NodeId>,
    unions: Cache,
    pub(super) images: Cache,
    /// Results that were computed since the caches last grew.
    misses: usize,
    memory: Reservation<'a>,
}

impl<'a> Forest<'a> {
    pub(super) fn new(memory: Reservation<'a>) -> Self {
        let (unions, images) = (Cache::new(), Cache::new());
        Self {
            starts: vec![0; 3],
            edges: Vec::new(),
            unique: HashTable::new(),
            unions,
            images,
            misses: 0,
            memory,
        }
    }

    #[inline]
    pub(super) fn edges(&self, node: NodeId) -> &[Edge] {
        edges_of(&self.starts, &self.edges, node)
    }

    #[inline]
    pub(super) fn child(&self, node: NodeId, tokens: u32) -> NodeId {
        let edges = self.edges(node);
        edges.binary_search_by_key(&tokens, |edge| edge.0).map_or(EMPTY, |at| edges[at].1)
    }

    /// Adds an edge's markings to a node in the making, and says whether any was new.
    #[inline]
    pub(super) fn merge(
        &mut self,
        edges: &mut Edges,
        (tokens, child): Edge,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        match edges.binary_search_by_key(&tokens, |edge| edge.0) {
            _ if child == EMPTY => Ok(false),
            Ok(at) => {
                let union = self.union(edges[at].1, child, meter)?;
                Ok(std::mem::replace(&mut edges[at].1, union) != union)
            }
            Err(at) => {
                edges.insert(at, (tokens, child));
                Ok(true)
            }
        }
    }

    /// The one node with these edges.
    pub(super) fn node(&mut self, edges: &[Edge], meter: &mut Meter) -> Result<NodeId, Stop> {
        self.misses += 1;
        if self.misses > self.images.0.len() {
            self.grow_caches()?;
        }
        meter.tick(24 + 2 * edges.len())?;
        if edges.is_empty() {
            return Ok(EMPTY);
        }
        let hash = FxBuildHasher.hash_one(edges);
        if let Some(&known) = self.unique.find(hash, |&known| self.edges(known) == edges) {
            return Ok(known);
        }
        self.memory.hold(self.bytes())?;
        let (node, end) = (self.starts.len() as u32 - 1, self.edges.len() + edges.len());
        self.starts.push(end.try_into().map_err(|_| Stop)?);
        self.edges.extend_from_slice(edges);
        let rehash =
            |&known: &NodeId| FxBuildHasher.hash_one(edges_of(&self.starts, &self.edges, known));
        self.unique.insert_unique(hash, node, rehash);
        Ok(node)
    }

    #[cold]
    fn grow_caches(&mut self) -> Result<(), Stop> {
        const MOST_ENTRIES: usize = 1 << 22;
        self.misses = 0;
        if self.images.0.len() < MOST_ENTRIES {
            self.memory.hold(self.bytes() + 3 * size_of_val(&self.images.0[..]))?;
            self.images.double();
            self.unions.double();
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        let nodes = size_of_val(&self.starts[..]) + size_of_val(&self.edges[..]);
        nodes + 2 * self.unique.allocation_size() + 2 * size_of_val(&self.images.0[..])
    }

    pub(super) fn union(
        &mut self,
        a: NodeId,
        b: NodeId,
        meter: &mut Meter,
    ) -> Result<NodeId, Stop> {
        let (a, b) = (a.min(b), a.max(b));
        if a == EMPTY || a == b {
            return Ok(b);
        }
        if let Some(known) = self.unions.get(a, b) {
            return Ok(known);
        }
        let (mut edges, mut i, mut j) = (Edges::new(), 0, 0);
        while let (Some(&left), Some(&right)) = (self.edges(a).get(i), self.edges(b).get(j)) {
            edges.push(match left.0.cmp(&right.0) {
                std::cmp::Ordering::Less => left,
                std::cmp::Ordering::Greater => right,
                std::cmp::Ordering::Equal => (left.0, self.union(left.1, right.1, meter)?),
            });
            (i, j) = (i + usize::from(left.0 <= right.0), j + usize::from(right.0 <= left.0));
        }
        edges.extend_from_slice(&self.edges(a)[i..]);
        edges.extend_from_slice(&self.edges(b)[j..]);
        let node = self.node(&edges, meter)?;
        self.unions.put(a, b, node);
        Ok(node)
    }
}

#[inline]
fn edges_of<'e>(starts: &[u32], edges: &'e [Edge], node: NodeId) -> &'e [Edge] {
    &edges[starts[node as usize] as usize..starts[node as usize + 1] as usize]
}
