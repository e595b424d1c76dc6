/// A vector with quick access by index, which lists and clears only what was set.
#[derive(Default)]
pub(super) struct Scatter {
    values: Vec<f64>,
    is_listed: Vec<bool>,
    listed: Vec<u32>,
}

/// Smaller values are taken for rounding errors.
pub(super) const TINY: f64 = 1e-9;

impl Scatter {
    /// Makes it all zeros, with room for `length` of them.
    pub(super) fn reset(&mut self, length: usize) {
        for index in self.listed.drain(..) {
            (self.values[index as usize], self.is_listed[index as usize]) = (0.0, false);
        }
        if self.values.len() < length {
            self.values.resize(length, 0.0);
            self.is_listed.resize(length, false);
        }
    }

    #[inline]
    pub(super) fn get(&self, index: u32) -> f64 {
        self.values[index as usize]
    }

    #[inline]
    pub(super) fn at(&mut self, index: u32) -> &mut f64 {
        if !std::mem::replace(&mut self.is_listed[index as usize], true) {
            self.listed.push(index);
        }
        &mut self.values[index as usize]
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (u32, f64)> + '_ {
        self.listed
            .iter()
            .map(|&index| (index, self.get(index)))
            .filter(|entry| entry.1.abs() > TINY)
    }

    pub(super) fn touched(&self) -> usize {
        self.listed.len()
    }
}
