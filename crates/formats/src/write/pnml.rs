//! Standard P/T PNML. A name that is no XML id stays whole in `<name>`.

use pnet_net::Net;
use pnet_source::{NodeSource, SourceMap, is_unprintable};
use quick_xml::escape::escape;

use super::names::fit;
use super::{Marked, Names};
use crate::Format;

/// How ProM and pm4py mark a transition that no event log shows.
const SILENT: &str = r#"<toolspecific tool="ProM" version="6.4" activity="$invisible$"/>"#;

fn label(tag: &str, text: impl ToString) -> String {
    format!(
        "<{tag}><text>{}</text></{tag}>",
        escape(text.to_string().replace(|c| c != '\n' && is_unprintable(c), "_"))
    )
}

pub(super) fn write(
    net: &Net,
    map: &SourceMap,
    names: &Names,
    finals: &[Marked],
    positions: &[(f64, f64)],
) -> String {
    let title = names.net.as_deref().unwrap_or("net");
    let net_id = names.unused(fit(Format::Pnml, title));
    let own_id = |suffix: &str| names.unused(format!("{net_id}.{suffix}"));
    let mut text = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
  <net id="{net_id}" type="http://www.pnml.org/version-2009/grammar/ptnet">
    {}
    <page id="{}">
"#,
        label("name", title),
        own_id("page")
    );
    let mut positions = positions.iter();
    let mut about = |source: Option<&NodeSource>, name: &str| {
        let given = source.and_then(|source| source.label.as_deref());
        let name = label("name", given.filter(|label| !label.is_empty()).unwrap_or(name));
        let silent = if source.is_some_and(|source| source.is_silent) { SILENT } else { "" };
        let graphics = |(x, y): &(f64, f64)| {
            format!(r#"<graphics><position x="{:.0}" y="{:.0}"/></graphics>"#, x + 40.0, y + 40.0)
        };
        name + &positions.next().map(graphics).unwrap_or_default() + silent
    };
    for (place, &tokens) in net.places().zip(net.initial().as_slice()) {
        let marking = if tokens == 0 { String::new() } else { label("initialMarking", tokens) };
        let about = about(map.places.get(place.index()), net.place_name(place));
        text += &format!("      <place id=\"{}\">{about}{marking}</place>\n", names.place(place));
    }
    for t in net.transitions() {
        let about = about(
            map.transitions.get(t.index()).map(|source| &source.node),
            net.transition_name(t),
        );
        text += &format!("      <transition id=\"{}\">{about}</transition>\n", names.transition(t));
    }
    let arcs = net.transitions().flat_map(|t| {
        let inputs = net
            .pre(t)
            .iter()
            .map(move |&(p, weight)| (names.place(p), names.transition(t), weight));
        inputs.chain(
            net.post(t)
                .iter()
                .map(move |&(p, weight)| (names.transition(t), names.place(p), weight)),
        )
    });
    for (number, (source, target, weight)) in arcs.enumerate() {
        let end = if weight == 1 {
            "/>".to_owned()
        } else {
            format!(">{}</arc>", label("inscription", weight))
        };
        text += &format!(
            "      <arc id=\"{}\" source=\"{source}\" target=\"{target}\"{end}\n",
            own_id(&number.to_string())
        );
    }
    text + "    </page>\n" + &final_markings(finals, names) + "  </net>\n</pnml>\n"
}

fn final_markings(finals: &[Marked], names: &Names) -> String {
    let entry = |&(place, tokens): &(_, _)| {
        format!("        <place idref=\"{}\"><text>{tokens}</text></place>\n", names.place(place))
    };
    let marking = |marked: &Marked| {
        format!(
            "      <marking>\n{}      </marking>\n",
            marked.iter().map(entry).collect::<String>()
        )
    };
    match finals.iter().map(marking).collect::<String>() {
        none if none.is_empty() => none,
        markings => format!("    <finalmarkings>\n{markings}    </finalmarkings>\n"),
    }
}
