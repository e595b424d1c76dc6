//! Firing sequences in a line. They may be far too long to write out, so they stay folded.

use pnet_net::{Segment, Trace};

use crate::Document;
use crate::phrasing::rich_text::long_code;

/// How many parts of a longer sequence are shown at its start and at its end, by depth of brackets.
const ENDS: [(usize, usize); 3] = [(5, 3), (4, 2), (2, 1)];

/// The firings and the repeats of several rounds, from either end. It takes no time to get to one.
fn parts(trace: &Trace, backwards: bool) -> impl Iterator<Item = Segment<'_>> {
    fn segments(trace: &Trace) -> std::vec::IntoIter<Segment<'_>> {
        trace.segments().collect::<Vec<_>>().into_iter()
    }
    let mut stack = vec![segments(trace)];
    std::iter::from_fn(move || {
        loop {
            let rest = stack.last_mut()?;
            match if backwards { rest.next_back() } else { rest.next() } {
                Some(Segment::Repeat(body, 1)) => stack.push(segments(body)),
                Some(part) => return Some(part),
                None => drop(stack.pop()),
            }
        }
    })
}

impl Document {
    /// A trace as `a, (b, c) ×500`, with `…` for the middle of a long one.
    pub fn spell_trace(&self, trace: &Trace) -> String {
        self.spell_parts(&trace.folded(), 0, &mut false)
    }

    /// A trace in the style of code, with its length if a part is left out.
    pub(crate) fn say_trace(&self, trace: &Trace) -> String {
        let mut is_clipped = false;
        let spelt = long_code(&self.spell_parts(&trace.folded(), 0, &mut is_clipped));
        match trace.len() {
            _ if !is_clipped => spelt,
            u64::MAX => format!("{spelt} (at least {} firings)", u64::MAX),
            firings => format!("{spelt} ({firings} firings)"),
        }
    }

    /// `in the initial marking`, or `after a, b ×3`.
    pub(crate) fn say_when(&self, trace: &Trace) -> String {
        match trace.is_empty() {
            true => "in the initial marking".into(),
            false => format!("after {}", self.say_trace(trace)),
        }
    }

    fn spell_parts(&self, trace: &Trace, depth: usize, is_clipped: &mut bool) -> String {
        let Some(&(at_start, at_end)) = ENDS.get(depth) else {
            *is_clipped = true;
            return "…".into();
        };
        let most = at_start + at_end + 2;
        let mut shown: Vec<_> = parts(trace, false).take(most + 1).map(Some).collect();
        if shown.len() > most {
            *is_clipped = true;
            shown.truncate(at_start);
            shown.push(None);
            shown.extend(parts(trace, true).take(at_end).map(Some));
            shown[at_start + 1..].reverse();
        }
        let spell = |part| match part {
            Some(Segment::Fire(transition, 1)) => self.spell(transition),
            Some(Segment::Fire(transition, times)) => {
                format!("{} ×{times}", self.spell(transition))
            }
            Some(Segment::Repeat(body, times)) => {
                format!("({}) ×{times}", self.spell_parts(body, depth + 1, is_clipped))
            }
            _ => "…".into(),
        };
        shown.into_iter().map(spell).collect::<Vec<_>>().join(", ")
    }
}
