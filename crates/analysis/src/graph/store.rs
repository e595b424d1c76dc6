//! A set of markings, each packed into as few bits as its places have needed so far.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use pnet_net::{PlaceId, Tokens, TransitionId};

use crate::net::FlatNet;
use crate::work::{Meter, Reservation, Stop};

/// Where a place's tokens stand in a packed marking.
#[derive(Clone, Copy)]
struct Field {
    word: u32,
    shift: u32,
    most: u64,
}

struct Layout {
    fields: Vec<Field>,
    /// The place that owns each bit.
    owners: Vec<PlaceId>,
    words: usize,
}

impl Layout {
    fn new(most: impl Iterator<Item = Tokens>) -> Self {
        let mut owners = Vec::new();
        let field = |(index, most): (usize, Tokens)| {
            let (place, bits) = (PlaceId::new(index), (most | 1).ilog2() as usize + 1);
            if owners.len() % 64 + bits > 64 {
                owners.resize(owners.len().next_multiple_of(64), place);
            }
            let at = owners.len();
            owners.resize(at + bits, place);
            Field { word: (at / 64) as u32, shift: (at % 64) as u32, most: u64::MAX >> (64 - bits) }
        };
        let fields = most.enumerate().map(field).collect();
        Self { fields, words: owners.len().div_ceil(64).max(1), owners }
    }

    #[inline]
    fn add(&self, packed: &mut [u64], place: PlaceId, tokens: Tokens) {
        let field = self.fields[place.index()];
        packed[field.word as usize] += tokens << field.shift;
    }

    #[inline]
    fn for_each_marked(&self, packed: &[u64], mut visit: impl FnMut(PlaceId, Tokens)) {
        for (index, &word) in packed.iter().enumerate() {
            let mut rest = word;
            while rest != 0 {
                let place = self.owners[index * 64 + rest.trailing_zeros() as usize];
                let field = self.fields[place.index()];
                visit(place, word >> field.shift & field.most);
                rest &= !(field.most << field.shift);
            }
        }
    }
}

/// What became of a successor.
pub(crate) enum Successor {
    New,
    Known(u32),
    /// A place would hold more tokens than can be counted.
    Overflow,
}

/// Markings are numbered in the order of arrival, from the initial one at 0.
pub(crate) struct MarkingStore<'a> {
    memory: Reservation<'a>,
    layout: Layout,
    packed: Vec<u64>,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
    scratch: Vec<u64>,
    widenings: usize,
    /// What the owner keeps for each marking, for the memory cap.
    extra_bytes_each: usize,
}

impl<'a> MarkingStore<'a> {
    pub(crate) fn new(flat: &FlatNet, memory: Reservation<'a>, extra_bytes_each: usize) -> Self {
        let layout = Layout::new(flat.initial().iter().copied());
        let mut packed = vec![0; layout.words];
        flat.net.places().for_each(|p| layout.add(&mut packed, p, flat.initial()[p.index()]));
        let (mut table, hasher) = (HashTable::new(), DefaultHashBuilder::default());
        let hash = hasher.hash_one(&packed[..]);
        table.insert_unique(hash, 0, |_| hash);
        Self {
            memory,
            layout,
            packed,
            table,
            hasher,
            scratch: Vec::new(),
            widenings: 0,
            extra_bytes_each,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.table.len()
    }

    pub(crate) fn for_each_marked(&self, index: usize, visit: impl FnMut(PlaceId, Tokens)) {
        self.layout.for_each_marked(self.get(index), visit);
    }

    fn get(&self, index: usize) -> &[u64] {
        &self.packed[index * self.layout.words..][..self.layout.words]
    }

    /// Adds what firing an enabled transition makes of the marking at `index`, given in full.
    /// After a [`Stop`] the store is as it was.
    pub(crate) fn fire(
        &mut self,
        flat: &FlatNet,
        (index, marking): (usize, &[Tokens]),
        transition: TransitionId,
        meter: &mut Meter,
    ) -> Result<Successor, Stop> {
        for &(place, gain) in flat.gains(transition) {
            let Some(tokens) = marking[place.index()].checked_add(gain) else {
                return Ok(Successor::Overflow);
            };
            if tokens > self.layout.fields[place.index()].most {
                self.widen(place, tokens, meter)?;
            }
        }
        let words = self.layout.words;
        meter.tick(12 + words)?;
        self.scratch.clear();
        self.scratch.extend_from_slice(&self.packed[index * words..][..words]);
        for &(place, loss) in flat.losses(transition) {
            let field = self.layout.fields[place.index()];
            self.scratch[field.word as usize] -= loss << field.shift;
        }
        for &(place, gain) in flat.gains(transition) {
            self.layout.add(&mut self.scratch, place, gain);
        }
        let hash = self.hasher.hash_one(&self.scratch[..]);
        if let Some(&known) = self.table.find(hash, |&at| self.get(at as usize) == self.scratch) {
            return Ok(Successor::Known(known));
        }
        let number = u32::try_from(self.len()).map_err(|_| Stop)?;
        if self.len() == self.table.capacity() {
            self.memory.hold(self.bytes() + 2 * self.table.allocation_size())?;
            self.table = self.index(&self.packed, words, 2 * self.len(), meter)?;
        }
        self.memory.hold(self.bytes())?;
        self.packed.extend_from_slice(&self.scratch);
        self.table.insert_unique(hash, number, |_| unreachable!("the table has room"));
        Ok(Successor::New)
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.packed[..])
            + self.table.allocation_size()
            + self.len() * self.extra_bytes_each
    }

    /// Builds the table here, not inside an insertion, so that a large one heeds the meter.
    fn index(
        &self,
        packed: &[u64],
        words: usize,
        room: usize,
        meter: &mut Meter,
    ) -> Result<HashTable<u32>, Stop> {
        let mut table = HashTable::with_capacity(room);
        for (number, marking) in (0..).zip(packed.chunks_exact(words)) {
            meter.tick(4 + words)?;
            table.insert_unique(self.hasher.hash_one(marking), number, |_| {
                unreachable!("the table has room")
            });
        }
        Ok(table)
    }

    #[cold]
    fn widen(&mut self, place: PlaceId, tokens: Tokens, meter: &mut Meter) -> Result<(), Stop> {
        const SINGLE_WIDENINGS: usize = 8;
        let room = tokens.saturating_mul(4);
        // Each widening repacks every marking, so after a few the narrow places grow along.
        let floor = if self.widenings < SINGLE_WIDENINGS { 0 } else { room.min(255) };
        let most = |(index, field): (usize, &Field)| {
            field.most.max(if index == place.index() { room } else { floor })
        };
        let layout = Layout::new(self.layout.fields.iter().enumerate().map(most));
        self.memory
            .hold(self.bytes() + self.table.allocation_size() + 8 * layout.words * self.len())?;
        let mut packed = vec![0; layout.words * self.len()];
        for (index, wider) in packed.chunks_exact_mut(layout.words).enumerate() {
            meter.tick(16 * layout.words)?;
            self.for_each_marked(index, |place, tokens| layout.add(wider, place, tokens));
        }
        self.table = self.index(&packed, layout.words, self.table.capacity(), meter)?;
        (self.layout, self.packed) = (layout, packed);
        self.widenings += 1;
        Ok(())
    }
}
