//! Firing sequences in a line. They may be far too long to write out, so they stay folded.

use pnet_net::{Segment, Trace};

use crate::Document;
use crate::phrasing::rich_text::long_code;

/// A trace that takes no more names than this is printed whole.
const MOST_NAMES: usize = 32;
/// How many parts of a longer one are shown at its start and at its end, by depth of brackets.
const ENDS: [(usize, usize); 3] = [(3, 8), (2, 4), (1, 2)];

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

/// Takes the names that a trace needs from `room`, or says that they are too many.
fn fits(trace: &Trace, room: &mut usize) -> bool {
    parts(trace, false).all(|part| match part {
        Segment::Repeat(body, _) => fits(body, room),
        _ => room.checked_sub(1).map(|left| *room = left).is_some(),
    })
}

impl Document {
    /// A trace as `a, (b, c) ×500`, with `…` for the middle of a long one.
    pub fn spell_trace(&self, trace: &Trace) -> String {
        self.spell_within(trace, MOST_NAMES).0
    }

    /// The whole of a trace that [`spell_trace`](Self::spell_trace) cuts, if a shell can take it.
    pub(crate) fn spell_long_trace(&self, trace: &Trace) -> Option<String> {
        let (spelt, is_whole) = self.spell_within(trace, 10_000);
        (is_whole && !fits(&trace.folded(), &mut { MOST_NAMES })).then_some(spelt)
    }

    /// A trace in the style of code, with its length if a part is left out.
    pub(crate) fn say_trace(&self, trace: &Trace) -> String {
        let (spelt, is_whole) = self.spell_within(trace, MOST_NAMES);
        let spelt = long_code(&spelt);
        match trace.len() {
            _ if is_whole => spelt,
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

    /// The trace, and whether that is all of it.
    fn spell_within(&self, trace: &Trace, mut names: usize) -> (String, bool) {
        let folded = trace.folded();
        let is_whole = fits(&folded, &mut names);
        let spelt = self.spell_parts(&folded, (!is_whole).then_some(&ENDS));
        (self.unmistakable(spelt), is_whole)
    }

    /// `ends` is what is left of [`ENDS`], for a trace that is to be cut.
    fn spell_parts(&self, trace: &Trace, ends: Option<&[(usize, usize)]>) -> String {
        let shown: Vec<_> = match ends {
            Some([]) => vec![None],
            Some(&[(at_start, at_end), ..])
                if parts(trace, false).nth(at_start + at_end).is_some() =>
            {
                let end: Vec<_> = parts(trace, true).take(at_end).map(Some).collect();
                let start = parts(trace, false).take(at_start).map(Some);
                start.chain([None]).chain(end.into_iter().rev()).collect()
            }
            _ => parts(trace, false).map(Some).collect(),
        };
        let spell = |part| match part {
            Some(Segment::Fire(transition, 1)) => self.spell(transition),
            Some(Segment::Fire(transition, times)) => {
                format!("{} ×{times}", self.spell(transition))
            }
            Some(Segment::Repeat(body, times)) => {
                format!("({}) ×{times}", self.spell_parts(body, ends.map(|ends| &ends[1..])))
            }
            _ => "…".into(),
        };
        shown.into_iter().map(spell).collect::<Vec<_>>().join(", ")
    }
}
