//! The rule of firing, and the replay of traces.

use rustc_hash::FxHashMap;

use crate::{Marking, Net, PlaceId, Segment, Summary, TokenCounts, Tokens, Trace, TransitionId};

impl Marking {
    /// Fires a transition once. After an error the marking is as it was.
    pub fn fire(&mut self, net: &Net, transition: TransitionId) -> Result<(), FireError> {
        for (place, tokens) in changes(net, self, transition, 1, 0)? {
            self.0[place.index()] = tokens;
        }
        Ok(())
    }
}

/// Why a firing is impossible. `position` counts the firings before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants describe their fields")]
pub enum FireError {
    /// `place` holds fewer tokens than `transition` takes.
    #[error("firing {} needs {needed} tokens from a place that holds {held}", position + 1)]
    NotEnabled {
        position: u64,
        transition: TransitionId,
        place: PlaceId,
        needed: Tokens,
        held: Tokens,
    },
    /// `transition` would put more on `place` than can be counted.
    #[error("a place would hold more than 2^64 - 1 tokens")]
    Overflow { position: u64, transition: TransitionId, place: PlaceId },
}

/// A marking reached by firing, kept as its difference from the initial one.
///
/// A replay therefore costs what its trace touches, however large the net is.
#[derive(Clone, Debug)]
pub struct Replay<'net> {
    net: &'net Net,
    changed: FxHashMap<PlaceId, Tokens>,
    fired: u64,
}

impl<'net> Replay<'net> {
    /// Starts at the initial marking.
    pub fn new(net: &'net Net) -> Self {
        Self { net, changed: FxHashMap::default(), fired: 0 }
    }

    /// Fires a whole trace from the initial marking.
    pub fn of(net: &'net Net, trace: &Trace) -> Result<Self, FireError> {
        let mut replay = Self::new(net);
        replay.follow(trace)?;
        Ok(replay)
    }

    /// Fires a whole trace from here. A repeat costs what one round does.
    pub fn follow(&mut self, trace: &Trace) -> Result<(), FireError> {
        for segment in trace.segments() {
            match segment {
                Segment::Fire(transition, times) => self.fire(transition, times)?,
                Segment::Repeat(body, times) => self.repeat(body, times)?,
            }
        }
        Ok(())
    }

    fn repeat(&mut self, body: &Trace, mut times: u64) -> Result<(), FireError> {
        let summary = Summary::of(self.net, body);
        while times > 0 {
            let rounds = summary.as_ref().map_or(0, |summary| summary.rounds(self).min(times));
            match summary.as_ref().filter(|_| rounds > 0).and_then(|s| s.after(self, rounds)) {
                Some(changes) => {
                    self.changed.extend(changes);
                    self.fired = self.fired.saturating_add(body.len().saturating_mul(rounds));
                }
                // Going through the round finds the firing that fails.
                None => self.follow(body)?,
            }
            times -= rounds.max(1);
        }
        Ok(())
    }

    /// Fires a transition `times` times in a row. After an error the marking is as it was.
    pub fn fire(&mut self, transition: TransitionId, times: u64) -> Result<(), FireError> {
        if times > 0 {
            let changes = changes(self.net, self, transition, times, self.fired)?;
            self.changed.extend(changes);
            self.fired = self.fired.saturating_add(times);
        }
        Ok(())
    }

    /// The marking reached, in full.
    pub fn to_marking(&self) -> Marking {
        Marking(self.net.places().map(|place| self.tokens(place)).collect())
    }
}

impl TokenCounts for Replay<'_> {
    #[inline]
    fn tokens(&self, place: PlaceId) -> Tokens {
        self.changed.get(&place).copied().unwrap_or_else(|| self.net.initial().tokens(place))
    }
}

/// The new contents of the places that `times` (at least 1) firings in a row change.
fn changes(
    net: &Net,
    marking: &impl TokenCounts,
    transition: TransitionId,
    times: u64,
    position: u64,
) -> Result<Vec<(PlaceId, Tokens)>, FireError> {
    let mut changes = Vec::with_capacity(net.pre(transition).len() + net.post(transition).len());
    let mut first_lack: Option<(u64, PlaceId, Tokens, Tokens)> = None;
    for &(place, needed) in net.pre(transition) {
        let held = marking.tokens(place);
        let loss = needed.saturating_sub(net.gives(transition, place));
        let possible = match held.checked_sub(needed) {
            None => 0,
            Some(spare) => spare.checked_div(loss).map_or(u64::MAX, |more| more.saturating_add(1)),
        };
        if possible >= times {
            changes.extend((loss > 0).then(|| (place, held - loss * times)));
        } else if first_lack.is_none_or(|lack| possible < lack.0) {
            first_lack = Some((possible, place, needed, held - loss * possible));
        }
    }
    if let Some((possible, place, needed, held)) = first_lack {
        let position = position.saturating_add(possible);
        return Err(FireError::NotEnabled { position, transition, place, needed, held });
    }
    for &(place, given) in net.post(transition) {
        let gain = given.saturating_sub(net.takes(transition, place));
        if gain > 0 {
            let held = marking.tokens(place);
            let after = gain.checked_mul(times).and_then(|gained| held.checked_add(gained));
            changes.push((
                place,
                after.ok_or_else(|| {
                    let position = position.saturating_add((Tokens::MAX - held) / gain);
                    FireError::Overflow { position, transition, place }
                })?,
            ));
        }
    }
    Ok(changes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NetBuilder;

    fn one_loop(tokens: Tokens, takes: Tokens, gives: Tokens) -> (Net, PlaceId, TransitionId) {
        let mut builder = NetBuilder::new();
        let (p, t) = (builder.place("p", tokens), builder.transition("t"));
        builder.consume(p, t, takes).unwrap();
        builder.produce(t, p, gives).unwrap();
        (builder.build(), p, t)
    }

    #[test]
    fn many_firings_at_once_agree_with_one_at_a_time() {
        for case in 0..8 * 4 * 4 * 6 {
            let (net, _, t) = one_loop(case % 8, case / 8 % 4, case / 32 % 4);
            let times = case / 128;
            let (mut at_once, mut singly) = (Replay::new(&net), Replay::new(&net));
            let expected = (0..times).try_for_each(|_| singly.fire(t, 1));
            assert_eq!(at_once.fire(t, times), expected);
            let reached =
                if expected.is_ok() { singly.to_marking() } else { net.initial().clone() };
            assert_eq!(at_once.to_marking(), reached);
        }
    }

    #[test]
    fn a_repeat_agrees_with_its_rounds_written_out() {
        for case in 0..12 * 81 * 5 {
            let mut builder = NetBuilder::new();
            let place = builder.place("p", case % 12);
            let mut body = Trace::new();
            for weights in [case / 12 % 9, case / 108 % 9] {
                let transition = builder.transition("t");
                builder.consume(place, transition, weights % 3).unwrap();
                builder.produce(transition, place, weights / 3).unwrap();
                body.push(transition, 2);
            }
            let (net, mut folded) = (builder.build(), Trace::new());
            folded.push_repeat(&body.into(), case / 972);
            let end = |trace: &Trace| Replay::of(&net, trace).map(|replay| replay.to_marking());
            assert_eq!(end(&folded), end(&folded.firings().collect()));
        }
    }

    #[test]
    fn overflow_is_an_error_that_changes_nothing() {
        let (net, place, transition) = one_loop(Tokens::MAX, 1, 2);
        let mut marking = net.initial().clone();
        let overflow = FireError::Overflow { position: 0, transition, place };
        assert_eq!(marking.fire(&net, transition), Err(overflow));
        assert_eq!(&marking, net.initial());
    }
}
