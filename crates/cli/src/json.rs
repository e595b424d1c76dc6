//! What the JSON of all commands has in common.

use std::io::{self, Write};

use num_bigint::BigUint;
use pnet_net::{Net, Step, TransitionId};
use pnet_runs::RunCount;
use pnet_source::is_unprintable;
use serde::ser::{Serialize, Serializer};

/// Writes one value on one line.
pub(crate) fn write_line(output: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *output, Inert))?;
    output.write_all(b"\n")
}

/// A value as finished text, for use within a larger one.
pub(crate) fn raw(value: &impl Serialize) -> io::Result<Box<serde_json::value::RawValue>> {
    let mut text = Vec::new();
    write_line(&mut text, value)?;
    Ok(serde_json::from_slice(&text)?)
}

/// Also escapes the control characters that JSON allows, because it often ends up on a terminal.
struct Inert;

impl serde_json::ser::Formatter for Inert {
    fn write_string_fragment<W>(&mut self, writer: &mut W, fragment: &str) -> io::Result<()>
    where
        W: ?Sized + Write,
    {
        if fragment.bytes().all(|byte| byte < 0x7f) {
            return writer.write_all(fragment.as_bytes());
        }
        fragment.chars().try_for_each(|c| {
            if is_unprintable(c) {
                write!(writer, "\\u{:04x}", u32::from(c))
            } else {
                write!(writer, "{c}")
            }
        })
    }
}

/// A number up to 2^53, and past that a string of digits, which every reader keeps exact.
pub(crate) struct Count(BigUint);

impl Count {
    pub(crate) fn new(count: impl Into<BigUint>) -> Self {
        Self(count.into())
    }
}

impl Serialize for Count {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match u64::try_from(&self.0) {
            Ok(count) if count <= 1 << 53 => serializer.serialize_u64(count),
            _ => serializer.collect_str(&self.0),
        }
    }
}

/// A list that is made as it is written.
pub(crate) struct List<F>(pub(crate) F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for List<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// An object that is made as it is written.
pub(crate) struct Map<F>(pub(crate) F);

impl<F: Fn() -> I, I: Iterator<Item = (K, V)>, K: Serialize, V: Serialize> Serialize for Map<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0())
    }
}

#[derive(serde::Serialize)]
pub(crate) struct Size {
    places: usize,
    transitions: usize,
    arcs: usize,
    tokens: Count,
}

impl Size {
    pub(crate) fn of(net: &Net) -> Self {
        Self {
            places: net.place_count(),
            transitions: net.transition_count(),
            arcs: net.arc_count(),
            tokens: Count::new(net.initial().total()),
        }
    }
}

pub(crate) struct StepOf<'a>(pub(crate) &'a Net, pub(crate) &'a Step);

impl Serialize for StepOf<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let members = self.1.members().iter();
        serializer
            .collect_map(members.map(|&(t, times)| (self.0.transition_name(t), Count::new(times))))
    }
}

pub(crate) fn names<'a>(net: &'a Net, sequence: &[TransitionId]) -> Vec<&'a str> {
    sequence.iter().map(|&transition| net.transition_name(transition)).collect()
}

pub(crate) fn run_count(count: RunCount) -> &'static str {
    match count {
        RunCount::One => "one",
        RunCount::Several => "several",
        RunCount::Unknown => "unknown",
    }
}

/// An open question.
#[derive(serde::Serialize)]
pub(crate) struct Undecided<'a> {
    pub(crate) code: &'static str,
    pub(crate) place: &'a str,
}
