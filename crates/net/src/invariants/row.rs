//! A weighted sum of nodes, with its row of the incidence matrix.

use std::cmp::Ordering;

/// Sorted by position, with no zero.
type Sparse = Vec<(usize, i128)>;

pub(super) struct Row {
    pub(super) weights: Sparse,
    pub(super) effects: Sparse,
}

impl Row {
    pub(super) fn of(node: usize, [given, taken]: [Sparse; 2]) -> Self {
        let effects = sum(&given, 1, &taken, -1).expect("arcs have 64 bits");
        Self { weights: vec![(node, 1)], effects }
    }

    pub(super) fn effect(&self, column: usize) -> i128 {
        self.effects
            .binary_search_by_key(&column, |entry| entry.0)
            .map_or(0, |at| self.effects[at].1)
    }

    pub(super) fn len(&self) -> usize {
        self.weights.len() + self.effects.len()
    }

    /// The least sum of the two that has no effect on a column, where they have opposite signs.
    /// None if a number does not fit.
    pub(super) fn cancel(&self, other: &Self, column: usize) -> Option<Self> {
        let (mine, theirs) =
            (self.effect(column).checked_abs()?, other.effect(column).checked_abs()?);
        let common = gcd(mine, theirs);
        let add = |left, right| sum(left, theirs / common, right, mine / common);
        let mut row = Self {
            weights: add(&self.weights, &other.weights)?,
            effects: add(&self.effects, &other.effects)?,
        };
        let common = row.weights.iter().fold(0, |common, entry| gcd(entry.1, common));
        if common > 1 {
            row.weights.iter_mut().chain(&mut row.effects).for_each(|entry| entry.1 /= common);
        }
        Some(row)
    }
}

fn sum(left: &Sparse, left_factor: i128, right: &Sparse, right_factor: i128) -> Option<Sparse> {
    let mut total = Vec::with_capacity(left.len() + right.len());
    let (mut left, mut right) = (left.iter().peekable(), right.iter().peekable());
    loop {
        let order = match (left.peek(), right.peek()) {
            (None, None) => return Some(total),
            (Some(a), Some(b)) => a.0.cmp(&b.0),
            (Some(_), None) => Ordering::Less,
            (None, Some(_)) => Ordering::Greater,
        };
        let (a, b) = (left.next_if(|_| order.is_le()), right.next_if(|_| order.is_ge()));
        let scaled = |entry: Option<&(usize, i128)>, by| entry.map_or(0, |e| e.1).checked_mul(by);
        let value = scaled(a, left_factor)?.checked_add(scaled(b, right_factor)?)?;
        total.extend((value != 0).then_some((a.or(b)?.0, value)));
    }
}

fn gcd(mut a: i128, mut b: i128) -> i128 {
    while b > 1 {
        (a, b) = (b, a % b);
    }
    if b == 1 { 1 } else { a }
}
