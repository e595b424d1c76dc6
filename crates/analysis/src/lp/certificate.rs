//! From a ray in floating point to a proof in integers.

use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::Program;

/// Whole numbers in the same proportions, if small denominators give them.
pub(crate) fn rationalise(ray: &[(u32, f64)]) -> Option<Vec<(u32, u64)>> {
    const LARGEST: f64 = (1_u64 << 52) as f64;
    let unit = ray.iter().map(|entry| entry.1).fold(f64::INFINITY, f64::min);
    let mut scale = 1_u64;
    for &(_, value) in ray {
        scale = scale.checked_mul(denominator(value / unit * scale as f64)?)?;
    }
    let whole = |&(row, value): &(u32, f64)| {
        let scaled = (value / unit * scale as f64).round();
        (scaled <= LARGEST).then_some((row, scaled as u64))
    };
    let mut multipliers = ray.iter().map(whole).collect::<Option<Vec<_>>>()?;
    let divisor = multipliers.iter().fold(0, |gcd: u64, entry| gcd.gcd(&entry.1)).max(1);
    multipliers.iter_mut().for_each(|entry| entry.1 /= divisor);
    Some(multipliers)
}

/// By continued fractions.
fn denominator(value: f64) -> Option<u64> {
    const LARGEST: f64 = 1e7;
    let (mut rest, mut before, mut denominator) = (value, 0.0, 1.0);
    while denominator <= LARGEST {
        let scaled = value * denominator;
        if (scaled - scaled.round()).abs() <= 1e-6 + 1e-11 * scaled {
            return Some(denominator as u64);
        }
        rest = 1.0 / rest.fract();
        (before, denominator) = (denominator, rest.floor() * denominator + before);
    }
    None
}

impl Program {
    /// Farkas's lemma: the rows add up to terms that are all at most zero, and a positive bound.
    pub(crate) fn is_refuted_by(&self, multipliers: &[(u32, u64)]) -> bool {
        let mut sums: FxHashMap<u32, i128> = FxHashMap::default();
        let least = multipliers.iter().try_fold(0_i128, |least, &(row, multiplier)| {
            for &(column, value) in self.row(row) {
                let sum = sums.entry(column).or_default();
                *sum = sum.checked_add(i128::from(multiplier) * i128::from(value))?;
            }
            least.checked_add(self.least[row as usize].checked_mul(multiplier.into())?)
        });
        least.is_some_and(|least| least > 0) && sums.values().all(|&sum| sum <= 0)
    }
}
