use crate::TransitionId;

/// A firing sequence. Consecutive firings of one transition are stored as a count.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Trace(Vec<(TransitionId, u64)>);

/// A part of a trace: `body`, `times` times over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repeat<'trace> {
    /// Transitions with their numbers of consecutive firings. There are several only if `times > 1`.
    pub body: &'trace [(TransitionId, u64)],
    /// How often the body comes.
    pub times: usize,
}

impl Trace {
    const LONGEST_BODY: usize = 32;

    /// The empty sequence.
    pub fn new() -> Self {
        Self::default()
    }

    /// Appends `times` firings of a transition.
    pub fn push(&mut self, transition: TransitionId, times: u64) {
        match self.0.last_mut() {
            _ if times == 0 => {}
            Some(last) if last.0 == transition && last.1.checked_add(times).is_some() => {
                last.1 += times;
            }
            _ => self.0.push((transition, times)),
        }
    }

    /// The number of firings, or `u64::MAX` if they are more.
    pub fn len(&self) -> u64 {
        self.0.iter().fold(0, |sum, stretch| sum.saturating_add(stretch.1))
    }

    /// Whether nothing fires.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each transition with its number of consecutive firings.
    pub fn stretches(&self) -> &[(TransitionId, u64)] {
        &self.0
    }

    /// Every firing, one by one.
    pub fn firings(&self) -> impl Iterator<Item = TransitionId> + '_ {
        self.0.iter().flat_map(|&(transition, times)| (0..times).map(move |_| transition))
    }

    /// The trace with its loops folded, for showing it as `a, (b, c) ×500`.
    pub fn repeats(&self) -> Vec<Repeat<'_>> {
        let mut repeats = Vec::new();
        let mut rest = self.stretches();
        while !rest.is_empty() {
            let mut best = Repeat { body: &rest[..1], times: 1 };
            for length in 2..=Self::LONGEST_BODY.min(rest.len() / 2) {
                let body = &rest[..length];
                let times = rest.chunks_exact(length).take_while(|chunk| *chunk == body).count();
                // Two rounds of two read better written out.
                if times > 1 && times * length > (best.times * best.body.len()).max(4) {
                    best = Repeat { body, times };
                }
            }
            rest = &rest[best.times * best.body.len()..];
            repeats.push(best);
        }
        repeats
    }
}

impl FromIterator<(TransitionId, u64)> for Trace {
    fn from_iter<I: IntoIterator<Item = (TransitionId, u64)>>(stretches: I) -> Self {
        let mut trace = Self::new();
        stretches.into_iter().for_each(|(transition, times)| trace.push(transition, times));
        trace
    }
}

impl FromIterator<TransitionId> for Trace {
    fn from_iter<I: IntoIterator<Item = TransitionId>>(firings: I) -> Self {
        firings.into_iter().map(|transition| (transition, 1)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loops_are_folded() {
        let [a, b, c] = [0, 1, 2].map(TransitionId::new);
        let trace: Trace = [a, a, b, c, b, c, b, c, b].into_iter().collect();
        let folded: Vec<_> = trace.repeats().iter().map(|r| (r.body.to_vec(), r.times)).collect();
        assert_eq!(folded, [(vec![(a, 2)], 1), (vec![(b, 1), (c, 1)], 3), (vec![(b, 1)], 1)]);
        assert_eq!(trace.len(), 9);
    }
}
