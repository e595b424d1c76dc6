use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use crate::TransitionId;

/// A firing sequence. Consecutive firings of one transition are stored as a count, and so may be
/// the rounds of a whole sequence. Two traces are equal if they are stored alike.
#[derive(Clone, Default)]
pub struct Trace {
    flat: Vec<(TransitionId, u64)>,
    nested: Vec<Nested>,
    len: u64,
    unfolded: OnceLock<Vec<(TransitionId, u64)>>,
}

/// A part of a trace: `body`, `times` times over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repeat<'trace> {
    /// Transitions with their numbers of consecutive firings. There are several only if `times > 1`.
    pub body: &'trace [(TransitionId, u64)],
    /// How often the body comes.
    pub times: usize,
}

/// A part of a trace, as it is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Segment<'trace> {
    /// A transition, this many times in a row.
    Fire(TransitionId, u64),
    /// Another trace, this many times over. One body may be shared by many segments.
    Repeat(&'trace Arc<Trace>, u64),
}

/// A repeated trace, which stands before the stretch at `position`.
#[derive(Clone, PartialEq, Eq)]
struct Nested {
    position: usize,
    body: Arc<Trace>,
    times: u64,
}

impl Trace {
    const LONGEST_BODY: usize = 32;

    /// The empty sequence.
    pub fn new() -> Self {
        Self::default()
    }

    /// Appends `times` firings of a transition.
    pub fn push(&mut self, transition: TransitionId, times: u64) {
        self.grow(times);
        let follows_nested = self.nested.last().is_some_and(|n| n.position == self.flat.len());
        match self.flat.last_mut().filter(|_| !follows_nested) {
            _ if times == 0 => {}
            Some(last) if last.0 == transition && last.1.checked_add(times).is_some() => {
                last.1 += times;
            }
            _ => self.flat.push((transition, times)),
        }
    }

    /// Appends another trace, `times` times over, without copying it.
    pub fn push_repeat(&mut self, body: &Arc<Self>, times: u64) {
        match body.flat[..] {
            _ if times == 0 || body.is_empty() => {}
            [(transition, each)] if body.is_flat() && each.checked_mul(times).is_some() => {
                self.push(transition, each * times);
            }
            _ => {
                self.grow(body.len().saturating_mul(times));
                self.nested.push(Nested { position: self.flat.len(), body: body.clone(), times });
            }
        }
    }

    /// Appends the segments of another trace.
    pub fn append(&mut self, other: &Self) {
        other.segments().for_each(|segment| match segment {
            Segment::Fire(transition, times) => self.push(transition, times),
            Segment::Repeat(body, times) => self.push_repeat(body, times),
        });
    }

    fn grow(&mut self, firings: u64) {
        self.len = self.len.saturating_add(firings);
        self.unfolded.take();
    }

    /// The number of firings, or `u64::MAX` if they are more.
    pub fn len(&self) -> u64 {
        self.len
    }

    /// Whether nothing fires.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether no segment is a [`Segment::Repeat`].
    pub fn is_flat(&self) -> bool {
        self.nested.is_empty()
    }

    /// The trace as it is stored, which may be far shorter than its firings.
    pub fn segments(&self) -> impl Iterator<Item = Segment<'_>> + '_ {
        let (mut nested, mut position) = (self.nested.iter().peekable(), 0);
        std::iter::from_fn(move || match nested.next_if(|next| next.position == position) {
            Some(next) => Some(Segment::Repeat(&next.body, next.times)),
            None => {
                let &(transition, times) = self.flat.get(position)?;
                position += 1;
                Some(Segment::Fire(transition, times))
            }
        })
    }

    /// Each transition with its number of consecutive firings. A trace that is not
    /// [flat](Self::is_flat) is written out in memory for this, however long it is.
    pub fn stretches(&self) -> &[(TransitionId, u64)] {
        if self.is_flat() {
            return &self.flat;
        }
        self.unfolded.get_or_init(|| self.unfold().collect::<Self>().flat)
    }

    /// The stretches of all rounds of all repeats, without storing them.
    pub fn unfold(&self) -> impl Iterator<Item = (TransitionId, u64)> + '_ {
        let mut stack = vec![(self, self.segments(), 1)];
        std::iter::from_fn(move || {
            loop {
                let (trace, rest, rounds) = stack.last_mut()?;
                match rest.next() {
                    Some(Segment::Fire(transition, times)) => return Some((transition, times)),
                    Some(Segment::Repeat(body, times)) => {
                        stack.push((body, body.segments(), times));
                    }
                    None if *rounds > 1 => (*rest, *rounds) = (trace.segments(), *rounds - 1),
                    None => drop(stack.pop()),
                }
            }
        })
    }

    /// Every firing, one by one.
    pub fn firings(&self) -> impl Iterator<Item = TransitionId> + '_ {
        self.unfold().flat_map(|(transition, times)| (0..times).map(move |_| transition))
    }

    /// The same firings, with the loops of a flat trace as [`Segment::Repeat`].
    #[must_use]
    pub fn folded(&self) -> Self {
        if !self.is_flat() {
            return self.clone();
        }
        let mut folded = Self::new();
        for Repeat { body, times } in self.repeats() {
            match *body {
                [(transition, each)] => folded.push(transition, each),
                _ => folded.push_repeat(&Arc::new(body.iter().copied().collect()), times as u64),
            }
        }
        folded
    }

    /// The trace with its loops folded, for showing it as `a, (b, c) ×500`. It works on the
    /// [`stretches`](Self::stretches), so [`folded`](Self::folded) suits very long traces better.
    pub fn repeats(&self) -> Vec<Repeat<'_>> {
        let mut repeats = Vec::new();
        let mut rest = self.stretches();
        while !rest.is_empty() {
            let mut best = Repeat { body: &rest[..1], times: 1 };
            let lengths = 2..=Self::LONGEST_BODY.min(rest.len() / 2);
            for length in lengths.filter(|&length| rest[length] == rest[0]) {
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

impl PartialEq for Trace {
    fn eq(&self, other: &Self) -> bool {
        self.flat == other.flat && self.nested == other.nested
    }
}

impl Eq for Trace {}

impl Hash for Trace {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.flat, self.len).hash(state);
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let repeats: Vec<_> = self.nested.iter().map(|n| (n.body.len, n.times)).collect();
        f.debug_struct("Trace").field("stretches", &self.flat).field("repeats", &repeats).finish()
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
        assert_eq!(trace.folded().segments().count(), 3);
        assert_eq!(trace.folded().stretches(), trace.stretches());
    }

    #[test]
    fn shared_parts_are_counted_and_unfolded_but_not_copied() {
        let mut ruler = Arc::new(Trace::new());
        for bit in 0..60 {
            let mut longer = Trace::new();
            longer.push_repeat(&ruler, 1);
            longer.push(TransitionId::new(bit), 1);
            longer.push_repeat(&ruler, 1);
            ruler = Arc::new(longer);
        }
        assert_eq!(ruler.len(), (1 << 60) - 1);
        let start: Vec<_> = ruler.firings().take(8).map(TransitionId::index).collect();
        assert_eq!(start, [0, 1, 0, 2, 0, 1, 0, 3]);
    }
}
