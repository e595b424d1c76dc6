//! Linear programs of the form `A·x ≥ b, x ≥ 0`, with exact proofs that one has no solution.
//!
//! The solver is written here because it must give a dual ray, stop at the engine's meter, and
//! cost only what it touches: most of these programs involve a small corner of a large net.

mod certificate;
mod simplex;
mod sparse;

pub(crate) use certificate::rationalise;
pub(crate) use simplex::Simplex;

/// Sorted by nothing; an index comes once.
pub(crate) type Terms = Vec<(u32, i64)>;

/// Rows and columns are added and removed like a stack.
#[derive(Default)]
pub(crate) struct Program {
    rows: Vec<Terms>,
    columns: Vec<Terms>,
    least: Vec<i128>,
}

pub(crate) enum Solved {
    /// The variables that are not zero, in a solution with a small sum. It is approximate.
    Feasible(Vec<(u32, f64)>),
    /// Multipliers of rows whose sum is a contradiction, checked in exact arithmetic.
    Infeasible(Vec<(u32, u64)>),
    /// Rounding errors, or too many pivots.
    Unknown,
}

impl Program {
    pub(crate) fn size(&self) -> (usize, usize) {
        (self.rows.len(), self.columns.len())
    }

    pub(crate) fn push_column(&mut self) -> u32 {
        self.columns.push(Vec::new());
        self.columns.len() as u32 - 1
    }

    /// Adds the constraint that the sum of the terms is at least `least`.
    pub(crate) fn push_row(&mut self, terms: Terms, least: i128) -> u32 {
        let row = self.rows.len() as u32;
        terms.iter().for_each(|&(column, value)| self.columns[column as usize].push((row, value)));
        self.rows.push(terms);
        self.least.push(least);
        row
    }

    pub(crate) fn row(&self, row: u32) -> &Terms {
        &self.rows[row as usize]
    }

    pub(crate) fn set_least(&mut self, row: u32, least: i128) {
        self.least[row as usize] = least;
    }

    /// Goes back to an earlier [`size`](Self::size).
    pub(crate) fn truncate(&mut self, (rows, columns): (usize, usize)) {
        for (column, _) in self.rows.drain(rows..).flatten() {
            self.columns[column as usize].pop();
        }
        self.least.truncate(rows);
        self.columns.truncate(columns);
    }
}
