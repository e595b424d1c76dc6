//! Markings that are known to be reachable, indexed by their marked places.

use pnet_net::{PlaceId, Tokens, TransitionId};
use smallvec::SmallVec;

use crate::board::Board;
use crate::net::{FlatNet, Need, Submarking};
use crate::work::{Meter, Reservation, Stop};

struct Sample {
    marked: Box<[Need]>,
    /// None for the initial marking.
    origin: Option<(usize, TransitionId)>,
}

impl Sample {
    fn tokens(&self, place: PlaceId) -> Tokens {
        self.marked.binary_search_by_key(&place, |entry| entry.0).map_or(0, |at| self.marked[at].1)
    }
}

pub(super) struct Samples<'a> {
    board: &'a Board,
    samples: Vec<Sample>,
    /// For each place, a bit for each sample that marks it. Missing words are zero.
    marking: Vec<Vec<u64>>,
    /// For each place: how many samples mark it, and the most tokens in any.
    seen: Vec<(u32, Tokens)>,
    bytes: usize,
    memory: Reservation<'a>,
}

impl<'a> Samples<'a> {
    pub(super) fn new(board: &'a Board) -> Self {
        let (places, memory) = (board.net().place_count(), board.budget().reserve());
        let (marking, seen) = (vec![Vec::new(); places], vec![(0, 0); places]);
        let mut this = Self { board, samples: Vec::new(), marking, seen, bytes: 0, memory };
        let initial = board.net().places().zip(board.flat().initial().iter().copied());
        this.add(Sample { marked: initial.filter(|entry| entry.1 > 0).collect(), origin: None });
        this
    }

    fn add(&mut self, sample: Sample) {
        let number = self.samples.len();
        for &(place, tokens) in &sample.marked {
            let (bits, seen) = (&mut self.marking[place.index()], &mut self.seen[place.index()]);
            self.bytes += 16 + 8 * (number / 64 + 1 - bits.len());
            bits.resize(number / 64 + 1, 0);
            bits[number / 64] |= 1 << (number % 64);
            *seen = (seen.0 + 1, seen.1.max(tokens));
        }
        self.bytes += 64;
        self.samples.push(sample);
    }

    /// Adds what an enabled transition makes of a sample.
    pub(super) fn fire(
        &mut self,
        from: usize,
        transition: TransitionId,
        meter: &mut Meter,
    ) -> Result<usize, Stop> {
        let marked = successor(self.board.flat(), &self.samples[from].marked, transition);
        let marked = marked.ok_or_else(|| self.board.budget().overflow())?;
        let work = 64 + 4 * marked.len();
        // The samples outlive a search that fails for lack of room.
        self.memory.hold(self.bytes + size_of_val(&marked[..]))?;
        self.add(Sample { marked, origin: Some((from, transition)) });
        meter.tick(work)?;
        Ok(self.samples.len() - 1)
    }

    /// The earliest sample that meets a demand.
    pub(super) fn meeting(
        &self,
        demand: &[Need],
        meter: &mut Meter,
    ) -> Result<Option<usize>, Stop> {
        meter.tick(8 + 4 * demand.len())?;
        if demand.iter().any(|&(place, tokens)| self.seen[place.index()].1 < tokens) {
            return Ok(None);
        }
        let mut places: SmallVec<[_; 16]> = demand.iter().map(|need| need.0.index()).collect();
        places.sort_unstable_by_key(|&place| self.seen[place].0);
        let rows: SmallVec<[_; 16]> =
            places.iter().map(|&place| &self.marking[place][..]).collect();
        let Some(words) = rows.iter().map(|row| row.len()).min() else { return Ok(Some(0)) };
        let (first, second, mut work) =
            (&rows[0][..words], &rows[1.min(rows.len() - 1)][..words], words / 2);
        let mut found = None;
        'words: for (word, (a, b)) in
            first.iter().zip(second).enumerate().filter(|(_, (a, b))| *a & *b != 0)
        {
            let mut bits = rows.iter().skip(2).fold(a & b, |bits, row| bits & row[word]);
            work += rows.len();
            while bits != 0 {
                let number = 64 * word + bits.trailing_zeros() as usize;
                let has = |&(place, tokens): &Need| {
                    tokens == 1 || self.samples[number].tokens(place) >= tokens
                };
                if demand.iter().all(has) {
                    found = Some(number);
                    break 'words;
                }
                (bits, work) = (bits & (bits - 1), work + 8);
            }
        }
        meter.tick(work)?;
        Ok(found)
    }

    /// A part of an unmet demand that is unmet too, and has no place to spare.
    pub(super) fn widen(&self, demand: &Submarking, meter: &mut Meter) -> Result<Submarking, Stop> {
        let mut kept = demand.to_vec();
        // What samples often have says least, so it is dropped first.
        kept.sort_by_key(|need| self.seen[need.0.index()].0);
        for at in (0..kept.len()).rev() {
            let need = kept.remove(at);
            if self.meeting(&kept, meter)?.is_some() {
                kept.insert(at, need);
            }
        }
        Ok(kept.into_iter().collect())
    }

    pub(super) fn path(&self, sample: usize) -> Vec<TransitionId> {
        let origins = std::iter::successors(self.samples[sample].origin, |origin| {
            self.samples[origin.0].origin
        });
        let mut path: Vec<_> = origins.map(|origin| origin.1).collect();
        path.reverse();
        path
    }
}

/// None on overflow.
fn successor(flat: &FlatNet, marked: &[Need], transition: TransitionId) -> Option<Box<[Need]>> {
    let mut marked = marked.to_vec();
    for (place, effect) in flat.effect(transition) {
        let at = marked.binary_search_by_key(&place, |entry| entry.0).unwrap_or_else(|at| {
            marked.insert(at, (place, 0));
            at
        });
        marked[at].1 = (i128::from(marked[at].1) + effect).try_into().ok()?;
    }
    marked.retain(|entry| entry.1 > 0);
    Some(marked.into())
}
