//! A net as text, in each format.

mod lines;
mod names;
mod pnml;

use pnet_net::Net;
use pnet_source::SourceMap;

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
}

pub(crate) fn write(
    format: Format,
    net: &Net,
    map: &SourceMap,
    positions: &[(f64, f64)],
) -> Written {
    let names = Names::new(format, net, map);
    let (text, largest) = match format {
        Format::Pnet => (lines::pnet(net, &names), i64::MAX as u64),
        Format::Pnml => (pnml::write(net, map, &names, positions), u64::MAX),
        Format::Tina => (lines::tina(net, &names), u64::MAX),
        Format::Lola => (lines::lola(net, &names), i32::MAX as u64),
        Format::Apt => (lines::apt(net, &names), i32::MAX as u64),
    };
    let weights =
        net.transitions().flat_map(|t| net.pre(t).iter().chain(net.post(t))).map(|arc| arc.1);
    let too_large = weights
        .chain(net.initial().as_slice().iter().copied())
        .max()
        .filter(|&most| most > largest);
    Written { text, renamed: names.renamed, too_large }
}
