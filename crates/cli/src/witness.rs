//! Witnesses in JSON.

use pnet_net::{Net, Witness};
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::folded::Folded;
use crate::json::{List, StepOf};

/// The most firings of a witness that are listed one by one. A longer one is folded.
const LONGEST_LIST: u64 = 1 << 22;

/// A witness, after one field that says what it is a witness of.
pub(crate) struct Evidence<'a> {
    pub(crate) subject: (&'static str, &'a str),
    pub(crate) net: &'a Net,
    pub(crate) witness: &'a Witness,
}

impl<'a> Evidence<'a> {
    pub(crate) fn finding(net: &'a Net, witness: &'a Witness) -> Self {
        Self { subject: ("code", pnet_ide::finding_code(witness.kind())), net, witness }
    }
}

impl Serialize for Evidence<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { subject, net, witness } = *self;
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry(subject.0, subject.1)?;
        fields.serialize_entry("place", net.place_name(witness.place()))?;
        let trace = witness.trace();
        if trace.len() <= LONGEST_LIST {
            let names = List(|| trace.firings().map(|t| net.transition_name(t)));
            fields.serialize_entry("trace", &names)?;
        } else {
            fields.serialize_entry("trace", &Folded(net, trace))?;
        }
        fields.serialize_entry("step", &StepOf(net, witness.step()))?;
        fields.end()
    }
}
