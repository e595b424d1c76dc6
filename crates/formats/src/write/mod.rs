//! A net as text, in each format.

mod lines;
mod lost;
mod names;
mod pnet;
mod pnml;

use pnet_net::{Condition, Net, PlaceId, Tokens};
use pnet_source::{Loaded, SourceMap, Span};
use pnet_syntax::NESTING_LIMIT;

use self::names::Names;
use crate::Format;

/// A net as text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    /// The file's contents.
    pub text: String,
    /// The names that the format could not take, or that clashed, each with what it became.
    pub renamed: Vec<(String, String)>,
    /// The greatest weight or marking, if the format's own tool cannot read one so large.
    pub too_large: Option<u64>,
    /// What the source has and the text lacks, such as `final markings`.
    pub lost: Vec<&'static str>,
    /// Why the format's own tool would reject the text, if it would.
    pub refusal: Option<&'static str>,
}

/// The places that hold tokens.
type Marked = Vec<(PlaceId, Tokens)>;

impl Format {
    /// Writes a net. Labels become names where the format has no labels.
    ///
    /// PNML takes `positions`, of the places and then the transitions, for those that have none of their own.
    pub fn write(self, net: &Net, map: &SourceMap, positions: &[(f64, f64)]) -> Written {
        write(self, net, map, &[], positions)
    }

    /// As [`write`](Self::write), with the final markings too.
    pub fn convert(self, loaded: &Loaded, positions: &[(f64, f64)]) -> Written {
        write(self, &loaded.net, &loaded.map, &loaded.finals, positions)
    }
}

fn write(
    format: Format,
    net: &Net,
    map: &SourceMap,
    finals: &[(Condition, Span)],
    positions: &[(f64, f64)],
) -> Written {
    let names = Names::new(format, net, map);
    let holds = |marked: &Marked| match format {
        // There, a marking with no token stands for none.
        Format::Pnml => !marked.is_empty(),
        Format::Apt => true,
        _ => false,
    };
    let markings: Vec<_> =
        finals.iter().filter_map(|(end, _)| end.as_exact_marking(net)).filter(holds).collect();
    let (text, largest) = match format {
        Format::Pnet => (pnet::write(net, map, &names, finals), i64::MAX as u64),
        Format::Pnml => (pnml::write(net, map, &names, &markings, positions), u64::MAX),
        Format::Tina => (lines::tina(net, &names), u64::MAX),
        Format::Lola => (lines::lola(net, &names), i32::MAX as u64),
        Format::Apt => (lines::apt(net, &names, &markings), i32::MAX as u64),
    };
    let weights =
        net.transitions().flat_map(|t| net.pre(t).iter().chain(net.post(t))).map(|arc| arc.1);
    let conditions = if format == Format::Pnet { finals } else { &[] };
    let too_large = weights
        .chain(net.initial().as_slice().iter().copied())
        .chain(markings.iter().flatten().map(|entry| entry.1))
        .chain(conditions.iter().map(|end| pnet::largest_number(&end.0)))
        .max()
        .filter(|&most| most > largest);
    let lost_finals = match format {
        _ if markings.len() == finals.len() => None,
        Format::Pnet => None,
        Format::Pnml => Some("`final` items that are not one marking with tokens"),
        Format::Apt => Some("`final` items that are not one marking"),
        _ => Some("final markings"),
    };
    let lost = lost_finals.into_iter().chain(lost::lost(format, net, map, &names)).collect();
    let refusal = if format == Format::Lola && net.place_count().min(net.transition_count()) == 0 {
        Some("LoLA needs at least one place and one transition")
    } else {
        let is_too_deep = conditions.iter().any(|end| pnet::nesting(&end.0) >= NESTING_LIMIT);
        is_too_deep.then_some("a `final` item would nest too deeply once it is unrolled")
    };
    Written { text, renamed: names.renamed, too_large, lost, refusal }
}
