//! What a net's file holds and a format cannot.

use pnet_net::Net;
use pnet_source::SourceMap;

use super::names::{Names, fit_label, ids};
use crate::Format;
use crate::extras::GRAPHICS;

pub(super) fn lost(format: Format, net: &Net, map: &SourceMap, names: &Names) -> Vec<&'static str> {
    let has_labels = matches!(format, Format::Tina | Format::Apt);
    let labels = || map.nodes().filter_map(|node| node.label.as_deref());
    let is_id_lost = ids(net).zip(names.all()).zip(map.nodes()).any(|((id, name), node)| {
        id != name && node.label.as_ref().is_some_and(|label| label != id && !label.is_empty())
    });
    let has_positions = map.nodes().any(|node| node.position.is_some());
    let losses = [
        ("the net's name", format == Format::Lola && map.name.is_some()),
        (
            "the marks of silent transitions",
            format != Format::Pnml && map.nodes().any(|node| node.is_silent),
        ),
        ("the ids of labelled nodes", map.has_chosen_ids && !has_labels && is_id_lost),
        ("modules and their instances", format != Format::Pnml && !map.instances.is_empty()),
        ("positions", !matches!(format, Format::Pnet | Format::Pnml) && has_positions),
        ("empty labels", !has_labels && labels().any(str::is_empty)),
        (
            "some characters of labels",
            has_labels && labels().any(|label| fit_label(format, label) != label),
        ),
    ];
    let losses = losses.into_iter().filter_map(|(what, is_lost)| is_lost.then_some(what));
    let detail = |&detail| match detail {
        GRAPHICS if has_positions => "graphics other than the positions of nodes",
        other => other,
    };
    losses.chain(map.details.iter().map(detail)).collect()
}
