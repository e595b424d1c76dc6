//! Farkas's elimination. After each column, the rows are just the minimal sums that have no effect
//! on the columns so far, so one without any effect is a minimal invariant.

use std::collections::BTreeSet;
use std::time::Instant;

use super::CutShort;
use super::row::Row;

pub(super) struct Table {
    /// None for a row that has been replaced. The lists below may still name it.
    rows: Vec<Option<Row>>,
    columns: Vec<Column>,
    /// The columns that are left, by how many rows they would add, and then by the size of theirs.
    queue: BTreeSet<(Cost, usize)>,
    /// The columns whose cost has changed since they were queued.
    changed: Vec<usize>,
    by_first_node: Vec<Vec<usize>>,
    /// All false between tests of a pair.
    is_in_pair: Vec<bool>,
    bytes: usize,
    memory: usize,
    deadline: Option<Instant>,
    work_since_clock: usize,
}

type Cost = (i64, usize);

#[derive(Clone, Default)]
struct Column {
    rows: Vec<usize>,
    /// The numbers of rows with a negative and with a positive effect.
    signs: [i64; 2],
    size: usize,
    queued: Option<Cost>,
    is_changed: bool,
}

impl Table {
    pub(super) fn new(
        nodes: usize,
        columns: usize,
        deadline: Option<Instant>,
        memory: usize,
    ) -> Self {
        Self {
            rows: Vec::new(),
            columns: vec![Column::default(); columns],
            queue: BTreeSet::new(),
            changed: Vec::new(),
            by_first_node: vec![Vec::new(); nodes],
            is_in_pair: vec![false; nodes],
            bytes: 0,
            memory,
            deadline,
            work_since_clock: 0,
        }
    }

    pub(super) fn insert(&mut self, row: Row) {
        let id = self.rows.len();
        row.effects.iter().for_each(|entry| self.columns[entry.0].rows.push(id));
        self.by_first_node[row.weights[0].0].push(id);
        // What stays behind when the row goes.
        self.bytes += size_of::<Option<Row>>() + (row.effects.len() + 1) * size_of::<usize>();
        self.count(&row, 1);
        self.rows.push(Some(row));
    }

    pub(super) fn into_rows(self) -> impl Iterator<Item = Row> {
        self.rows.into_iter().flatten()
    }

    pub(super) fn eliminate_all(&mut self) -> Result<(), CutShort> {
        while let Some(column) = self.cheapest_column() {
            self.eliminate(column)?;
        }
        Ok(())
    }

    /// Counts a row in, or with -1 out.
    fn count(&mut self, row: &Row, change: isize) {
        for &(at, effect) in &row.effects {
            let column = &mut self.columns[at];
            column.signs[usize::from(effect > 0)] += change as i64;
            column.size = column.size.wrapping_add_signed(change * row.len() as isize);
            if !std::mem::replace(&mut column.is_changed, true) {
                self.changed.push(at);
            }
        }
        self.bytes = self.bytes.wrapping_add_signed(change * bytes_of(row) as isize);
        self.work_since_clock += row.len();
    }

    fn cheapest_column(&mut self) -> Option<usize> {
        for at in self.changed.drain(..) {
            let column = &mut self.columns[at];
            let [negative, positive] = column.signs;
            let cost = (negative * positive - negative - positive, column.size);
            let cost = (column.size > 0).then_some(cost);
            if let Some(old) = std::mem::replace(&mut column.queued, cost) {
                self.queue.remove(&(old, at));
            }
            self.queue.extend(cost.map(|cost| (cost, at)));
            column.is_changed = false;
        }
        self.queue.pop_first().map(|entry| entry.1)
    }

    fn eliminate(&mut self, column: usize) -> Result<(), CutShort> {
        let mut ids = std::mem::take(&mut self.columns[column].rows);
        ids.retain(|&id| self.rows[id].is_some());
        let (positive, negative): (Vec<_>, Vec<_>) =
            ids.iter().partition(|&&id| self.row(id).effect(column) > 0);
        let (mut sums, mut bytes) = (Vec::new(), 0);
        let outcome = positive.iter().try_for_each(|&a| {
            negative.iter().try_for_each(|&b| {
                if self.sum_is_minimal([a, b]) {
                    let sum = self.row(a).cancel(self.row(b), column).ok_or(CutShort::Overflow)?;
                    bytes += bytes_of(&sum) + size_of::<Row>();
                    sums.push(sum);
                }
                self.check_limits(bytes)
            })
        });
        if outcome.is_err() {
            // Those that are invariants already are worth keeping.
            self.rows.extend(sums.into_iter().map(Some));
            return outcome;
        }
        for id in ids {
            let row = self.rows[id].take().expect("the list has each row once");
            self.count(&row, -1);
        }
        sums.into_iter().for_each(|sum| self.insert(sum));
        self.check_limits(0)
    }

    fn row(&self, id: usize) -> &Row {
        self.rows[id].as_ref().expect("rows go only when their column is done")
    }

    /// Whether no third row keeps to the nodes of the two.
    fn sum_is_minimal(&mut self, pair: [usize; 2]) -> bool {
        let rows = &self.rows;
        let nodes_of =
            |id: usize| rows[id].iter().flat_map(|row| &row.weights).map(|entry| entry.0);
        let mut nodes: Vec<_> = pair.into_iter().flat_map(nodes_of).collect();
        nodes.retain(|&node| !std::mem::replace(&mut self.is_in_pair[node], true));
        let has_third = nodes.iter().any(|&first| {
            let candidates = &mut self.by_first_node[first];
            self.work_since_clock += 1 + candidates.len();
            candidates.retain(|&id| rows[id].is_some());
            candidates
                .iter()
                .any(|id| !pair.contains(id) && nodes_of(*id).all(|node| self.is_in_pair[node]))
        });
        nodes.iter().for_each(|&node| self.is_in_pair[node] = false);
        !has_third
    }

    fn check_limits(&mut self, more_bytes: usize) -> Result<(), CutShort> {
        if self.bytes + more_bytes > self.memory {
            return Err(CutShort::Memory);
        }
        if self.work_since_clock > 1 << 12 {
            self.work_since_clock = 0;
            if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return Err(CutShort::Time);
            }
        }
        Ok(())
    }
}

fn bytes_of(row: &Row) -> usize {
    (row.weights.capacity() + row.effects.capacity()) * size_of::<(usize, i128)>()
}
