//! The dual simplex method, from the basis of slack variables, with the inverse in product form.
//!
//! Row `i` is `s_i - A_i·x = -b_i` with a slack `s_i ≥ 0`. Slacks are numbered after the columns.

use super::certificate::rationalise;
use super::sparse::{Scatter, TINY};
use super::{Program, Solved};
use crate::work::{Meter, Reservation, Stop};

const SMALLEST_PIVOT: f64 = 1e-7;
const FEASIBLE_WITHIN: f64 = 1e-6;

/// One pivot: its row, its element, and the end of the rest of its column in `entries`.
struct Eta {
    row: u32,
    pivot: f64,
    end: usize,
}

/// Scratch space, kept from one program to the next.
pub(crate) struct Simplex<'a> {
    etas: Vec<Eta>,
    entries: Vec<(u32, f64)>,
    /// The variable of each row, and its value.
    basis: Vec<u32>,
    values: Vec<f64>,
    /// Devex estimates of the norm of each row of the inverse.
    norms: Vec<f64>,
    /// Rows whose value may be negative.
    short: Vec<u32>,
    cost_changes: Scatter,
    inverse_row: Scatter,
    pivot_row: Scatter,
    column: Scatter,
    memory: Reservation<'a>,
}

/// Slightly different costs keep ties, and with them cycling, rare.
fn cost(variable: u32, columns: usize) -> f64 {
    let noise = f64::from(variable.wrapping_mul(0x9e37_79b9) >> 16) / 65536.0;
    if (variable as usize) < columns { 1.0 + noise / 16.0 } else { 0.0 }
}

impl<'a> Simplex<'a> {
    pub(crate) fn new(memory: Reservation<'a>) -> Self {
        Self {
            etas: Vec::new(),
            entries: Vec::new(),
            basis: Vec::new(),
            values: Vec::new(),
            norms: Vec::new(),
            short: Vec::new(),
            cost_changes: Scatter::default(),
            inverse_row: Scatter::default(),
            pivot_row: Scatter::default(),
            column: Scatter::default(),
            memory,
        }
    }

    pub(crate) async fn solve(
        &mut self,
        program: &Program,
        meter: &mut Meter,
    ) -> Result<Solved, Stop> {
        let (rows, columns) = program.size();
        self.start(program);
        meter.tick(rows)?;
        for _ in 0..100 + 10 * rows {
            let Some(row) = self.leaving_row() else {
                let basic = self.basis.iter().copied().zip(self.values.iter().copied());
                let solution =
                    basic.filter(|entry| (entry.0 as usize) < columns && entry.1 > FEASIBLE_WITHIN);
                return Ok(Solved::Feasible(solution.collect()));
            };
            let work = self.price(program, row);
            let Some(entering) = self.entering_variable(columns) else {
                let ray: Vec<_> =
                    self.inverse_row.entries().filter(|entry| entry.1 > SMALLEST_PIVOT).collect();
                meter.tick(8 * work)?;
                let proof = rationalise(&ray).filter(|proof| program.is_refuted_by(proof));
                return Ok(proof.map_or(Solved::Unknown, Solved::Infeasible));
            };
            if !self.pivot(program, row, entering) {
                break;
            }
            meter.tick(work + self.entries.len() + 2 * self.etas.len() + self.short.len())?;
            self.memory.hold(size_of_val(&self.entries[..]))?;
            meter.pause().await;
        }
        Ok(Solved::Unknown)
    }

    fn start(&mut self, program: &Program) {
        let (rows, columns) = program.size();
        self.etas.clear();
        self.entries.clear();
        self.basis.clear();
        self.basis.extend(columns as u32..(columns + rows) as u32);
        self.values.clear();
        let approximate = |&least: &i128| {
            i64::try_from(least).map_or_else(|_| least as f64, |small| small as f64)
        };
        self.values.extend(program.least.iter().map(|least| -approximate(least)));
        self.norms.clear();
        self.norms.resize(rows, 1.0);
        self.short.clear();
        self.short.extend((0..rows as u32).filter(|&row| self.values[row as usize] < 0.0));
        self.cost_changes.reset(rows + columns);
    }

    fn leaving_row(&mut self) -> Option<u32> {
        self.short.retain(|&row| self.values[row as usize] < -FEASIBLE_WITHIN);
        let score = |row: u32| self.values[row as usize].powi(2) / self.norms[row as usize];
        self.short.iter().copied().max_by(|&a, &b| score(a).total_cmp(&score(b)))
    }

    /// Computes a row of the inverse and of the tableau, and returns the work.
    fn price(&mut self, program: &Program, row: u32) -> usize {
        let (rows, columns) = program.size();
        self.inverse_row.reset(rows);
        *self.inverse_row.at(row) = 1.0;
        for (index, eta) in self.etas.iter().enumerate().rev() {
            let start = index.checked_sub(1).map_or(0, |before| self.etas[before].end);
            let entries = self.entries[start..eta.end].iter();
            let sum: f64 = entries.map(|&(other, value)| value * self.inverse_row.get(other)).sum();
            if sum != 0.0 || self.inverse_row.get(eta.row) != 0.0 {
                let entry = self.inverse_row.at(eta.row);
                *entry = (*entry - sum) / eta.pivot;
            }
        }
        self.pivot_row.reset(rows + columns);
        let mut work = 32;
        for (other, factor) in self.inverse_row.entries() {
            *self.pivot_row.at(columns as u32 + other) = factor;
            for &(column, value) in program.row(other) {
                *self.pivot_row.at(column) -= factor * value as f64;
            }
            work += program.row(other).len();
        }
        work + 2 * self.pivot_row.touched()
    }

    /// Harris's ratio test: of the variables with nearly the least ratio, the largest pivot.
    fn entering_variable(&self, columns: usize) -> Option<u32> {
        let reduced =
            |variable| (cost(variable, columns) + self.cost_changes.get(variable)).max(0.0);
        let candidates = || self.pivot_row.entries().filter(|entry| entry.1 < -SMALLEST_PIVOT);
        let ratios =
            candidates().map(|(variable, value)| (reduced(variable) + SMALLEST_PIVOT) / -value);
        let most = ratios.fold(f64::INFINITY, f64::min);
        let near = candidates().filter(|&(variable, value)| reduced(variable) / -value <= most);
        near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|entry| entry.0)
    }

    /// False if rounding errors have made the row and the column disagree.
    fn pivot(&mut self, program: &Program, row: u32, entering: u32) -> bool {
        let columns = program.size().1;
        self.solve_column(program, entering);
        let pivot = self.column.get(row);
        let error = (pivot - self.pivot_row.get(entering)).abs();
        if error.is_nan() || error > 1e-4 * pivot.abs() {
            return false;
        }
        let dual_step =
            (cost(entering, columns) + self.cost_changes.get(entering)).max(0.0) / pivot;
        for (variable, value) in self.pivot_row.entries() {
            *self.cost_changes.at(variable) -= dual_step * value;
        }
        let (step, norm) =
            (self.values[row as usize] / pivot, self.norms[row as usize] / (pivot * pivot));
        for (other, value) in self.column.entries().filter(|entry| entry.0 != row) {
            let held = &mut self.values[other as usize];
            let was_short = *held < -FEASIBLE_WITHIN;
            *held -= step * value;
            if !was_short && *held < -FEASIBLE_WITHIN {
                self.short.push(other);
            }
            let estimate = &mut self.norms[other as usize];
            *estimate = estimate.max(value * value * norm);
            self.entries.push((other, value));
        }
        (self.basis[row as usize], self.values[row as usize]) = (entering, step);
        self.norms[row as usize] = norm.max(1.0);
        self.etas.push(Eta { row, pivot, end: self.entries.len() });
        true
    }

    fn solve_column(&mut self, program: &Program, variable: u32) {
        let (rows, columns) = program.size();
        self.column.reset(rows);
        match program.columns.get(variable as usize) {
            Some(terms) => {
                terms.iter().for_each(|&(row, value)| *self.column.at(row) -= value as f64)
            }
            None => *self.column.at(variable - columns as u32) = 1.0,
        }
        let mut start = 0;
        for eta in &self.etas {
            let factor = self.column.get(eta.row) / eta.pivot;
            if factor.abs() > TINY * TINY {
                *self.column.at(eta.row) = factor;
                for &(other, value) in &self.entries[start..eta.end] {
                    *self.column.at(other) -= factor * value;
                }
            }
            start = eta.end;
        }
    }
}
