//! Sparse place invariants, by Farkas's elimination of one transition after another.
//!
//! There can be exponentially many, so each step keeps only a few of the smallest. That loses
//! invariants, and never yields a false one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_integer::Integer;
use pnet_net::PlaceId;

use crate::board::{Board, work};
use crate::facts::{Bound, Fact};
use crate::net::FlatNet;
use crate::work::{Meter, Stop, within};

/// Sorted by index, with no zeros.
type Sparse = Vec<(u32, i64)>;

/// A weighted sum of places.
#[derive(Clone, Default)]
struct Row {
    weights: Sparse,
    /// What each transition that is not yet eliminated does to the sum.
    effects: Sparse,
}

#[derive(Clone, Default)]
struct Column {
    /// May name rows that are gone.
    rows: Vec<u32>,
    raising: i64,
    lowering: i64,
    is_eliminated: bool,
    is_touched: bool,
}

impl Column {
    /// How many more rows there are after eliminating it.
    fn growth(&self) -> i64 {
        self.raising * self.lowering - self.raising - self.lowering
    }
}

struct Table {
    rows: Vec<Option<Row>>,
    columns: Vec<Column>,
    touched: Vec<u32>,
    finished: Vec<Sparse>,
    /// Whether to keep sums that a transition lowers, which are bounded though not constant.
    slack: bool,
    entries: usize,
}

pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    within!(meter, work(board, 300_000, 400), post_all(board, false, meter).await).map(drop)
}

/// Also looks for sums that can fall but never rise.
pub(crate) async fn run_with_slack(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    within!(meter, work(board, 300_000, 400), post_all(board, true, meter).await).map(drop)
}

async fn post_all(board: &Board, slack: bool, meter: &mut Meter) -> Result<(), Stop> {
    let mut table = Table::new(board.flat(), slack);
    let mut memory = board.budget().reserve();
    let mut queue = BinaryHeap::new();
    loop {
        for weights in std::mem::take(&mut table.finished) {
            meter.tick(16 * weights.len())?;
            let weights =
                weights.iter().map(|&(p, weight)| (PlaceId::new(p as usize), weight as u64));
            if let Some(bound) = Bound::check(board.net(), weights.collect(), Vec::new()) {
                board.post_fact(Fact::Bound(bound.into()))?;
            }
        }
        for index in table.touched.drain(..) {
            let column = &mut table.columns[index as usize];
            column.is_touched = false;
            // Small rows are joined first, which keeps a long chain from taking quadratic time.
            queue.push(Reverse((column.growth(), column.rows.len(), index)));
        }
        let is_current = |&(growth, rows, index): &(i64, usize, u32)| {
            let column = &table.columns[index as usize];
            !column.is_eliminated && (column.growth(), column.rows.len()) == (growth, rows)
        };
        let mut entries = std::iter::from_fn(|| queue.pop().map(|entry| entry.0));
        let Some((_, _, index)) = entries.find(is_current) else { return Ok(()) };
        table.eliminate(index, meter)?;
        memory.hold(24 * table.entries)?;
        meter.pause().await;
    }
}

impl Table {
    fn new(flat: &FlatNet, slack: bool) -> Self {
        let net = &flat.net;
        let row = |place: PlaceId| {
            Some(Row { weights: vec![(place.index() as u32, 1)], effects: Vec::new() })
        };
        let mut rows: Vec<_> = net.places().map(row).collect();
        for transition in net.transitions() {
            for (place, effect) in flat.effect(transition) {
                match (&mut rows[place.index()], i64::try_from(effect)) {
                    (Some(row), Ok(effect)) => {
                        row.effects.push((transition.index() as u32, effect))
                    }
                    (row, _) => *row = None,
                }
            }
        }
        let columns = vec![Column::default(); net.transition_count()];
        let mut table = Self {
            rows: Vec::new(),
            columns,
            touched: Vec::new(),
            finished: Vec::new(),
            slack,
            entries: 0,
        };
        rows.into_iter().flatten().for_each(|row| table.insert(row));
        table
    }

    fn insert(&mut self, row: Row) {
        if row.effects.iter().all(|effect| effect.1 < 0) {
            self.finished.push(row.weights.clone());
        }
        if !row.effects.is_empty() {
            self.entries += row.weights.len() + row.effects.len();
            self.tally(&row, 1);
            let number = self.rows.len() as u32;
            row.effects.iter().for_each(|effect| self.columns[effect.0 as usize].rows.push(number));
            self.rows.push(Some(row));
        }
    }

    fn tally(&mut self, row: &Row, change: i64) {
        for &(index, effect) in &row.effects {
            let column = &mut self.columns[index as usize];
            *(if effect > 0 { &mut column.raising } else { &mut column.lowering }) += change;
            if !std::mem::replace(&mut column.is_touched, true) {
                self.touched.push(index);
            }
        }
    }

    fn eliminate(&mut self, index: u32, meter: &mut Meter) -> Result<(), Stop> {
        let (mut raised, mut lowered) = (Vec::new(), Vec::new());
        self.columns[index as usize].is_eliminated = true;
        for number in std::mem::take(&mut self.columns[index as usize].rows) {
            let Some(mut row) = self.rows[number as usize].take() else { continue };
            self.tally(&row, -1);
            meter.tick(16 + 4 * row.effects.len())?;
            let at = row.effects.partition_point(|effect| effect.0 < index);
            let effect = row.effects.remove(at).1;
            if effect > 0 { &mut raised } else { &mut lowered }
                .push((effect.saturating_abs(), row));
        }
        for side in [&mut raised, &mut lowered] {
            side.sort_by_key(|entry| entry.1.weights.len());
        }
        let mut sums = Vec::new();
        for (up, down) in pairings(raised.len(), lowered.len()) {
            let ((rise, first), (fall, second)) = (&raised[up], &lowered[down]);
            sums.extend(combine((*fall, first), (*rise, second)));
            let size = |row: &Row| row.weights.len() + row.effects.len();
            meter.tick(16 + 2 * (size(first) + size(second)))?;
        }
        sums.sort_by(|a, b| (a.weights.len(), &a.weights).cmp(&(b.weights.len(), &b.weights)));
        sums.dedup_by(|a, b| a.weights == b.weights);
        sums.into_iter().for_each(|row| self.insert(row));
        if self.slack || raised.is_empty() {
            let still_open = lowered.into_iter().filter(|entry| !entry.1.effects.is_empty());
            still_open.for_each(|entry| self.insert(entry.1));
        }
        Ok(())
    }
}

/// All pairs if they are few, and otherwise enough for each row to take part once.
fn pairings(raised: usize, lowered: usize) -> Vec<(usize, usize)> {
    const FEW: usize = 16;
    if raised * lowered <= FEW.max(raised + lowered) {
        (0..raised).flat_map(|up| (0..lowered).map(move |down| (up, down))).collect()
    } else {
        (0..raised).map(|up| (up, 0)).chain((1..lowered).map(|down| (0, down))).collect()
    }
}

/// None on overflow.
fn combine((a, first): (i64, &Row), (b, second): (i64, &Row)) -> Option<Row> {
    let mut row = Row {
        weights: add((a, &first.weights), (b, &second.weights))?,
        effects: add((a, &first.effects), (b, &second.effects))?,
    };
    let divisor =
        row.weights.iter().fold(0, |gcd: i64, entry| if gcd == 1 { 1 } else { gcd.gcd(&entry.1) });
    if divisor > 1 {
        row.weights.iter_mut().chain(&mut row.effects).for_each(|entry| entry.1 /= divisor);
    }
    Some(row)
}

fn add((a, left): (i64, &Sparse), (b, right): (i64, &Sparse)) -> Option<Sparse> {
    let mut sum = Vec::with_capacity(left.len() + right.len());
    let (mut left, mut right) = (left.iter().peekable(), right.iter().peekable());
    while let Some(index) =
        [left.peek(), right.peek()].into_iter().flatten().map(|entry| entry.0).min()
    {
        let x = left.next_if(|entry| entry.0 == index).map_or(0, |entry| entry.1);
        let y = right.next_if(|entry| entry.0 == index).map_or(0, |entry| entry.1);
        let value = a.checked_mul(x)?.checked_add(b.checked_mul(y)?)?;
        if value != 0 {
            sum.push((index, value));
        }
    }
    Some(sum)
}
