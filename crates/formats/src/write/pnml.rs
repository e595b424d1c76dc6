//! Standard P/T PNML. A name that is no XML id stays whole in `<name>`.

use pnet_net::{Net, PlaceId, TransitionId};
use pnet_source::{NodeSource, SourceMap, is_unprintable};
use quick_xml::escape::escape;
use rustc_hash::FxHashMap;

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
    let text = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
  <net id="{net_id}" type="http://www.pnml.org/version-2009/grammar/ptnet">
    {}
    <page id="{}">
"#,
        label("name", title),
        own_id("page")
    );
    let mut writer =
        Pages { net, map, names, own_id: &own_id, positions, text, next: (0, 0, 0), arcs: 0 };
    writer.page(None, "      ");
    writer.text + "    </page>\n" + &final_markings(finals, names) + "  </net>\n</pnml>\n"
}

/// Writes each instance as a page within that of its parent. The nodes keep their order.
struct Pages<'a> {
    net: &'a Net,
    map: &'a SourceMap,
    names: &'a Names,
    own_id: &'a dyn Fn(&str) -> String,
    positions: &'a [(f64, f64)],
    text: String,
    /// The first place, transition and instance that are not written yet.
    next: (usize, usize, usize),
    arcs: usize,
}

impl Pages<'_> {
    fn page(&mut self, instance: Option<usize>, indent: &str) {
        let (map, mut transitions) = (self.map, Vec::new());
        while let Some(child) =
            map.instances.get(self.next.2).filter(|child| child.parent == instance)
        {
            self.nodes((child.places.start, child.transitions.start), indent, &mut transitions);
            let (at, name) = (self.next.2, label("name", &child.name));
            self.text +=
                &format!("{indent}<page id=\"{}\">{name}\n", (self.own_id)(&format!("page{at}")));
            self.next.2 += 1;
            self.page(Some(at), &format!("{indent}  "));
            self.text += &format!("{indent}</page>\n");
        }
        let whole = (self.net.place_count(), self.net.transition_count());
        let own = instance.map(|at| &map.instances[at]);
        self.nodes(
            own.map_or(whole, |own| (own.places.end, own.transitions.end)),
            indent,
            &mut transitions,
        );
        self.arcs(instance, &transitions, indent);
    }

    fn nodes(&mut self, ends: (usize, usize), indent: &str, transitions: &mut Vec<TransitionId>) {
        let Self { net, map, names, .. } = *self;
        for place in (self.next.0..ends.0).map(PlaceId::new) {
            let tokens = net.initial().as_slice()[place.index()];
            let marking = if tokens == 0 { String::new() } else { label("initialMarking", tokens) };
            let about =
                self.about(map.places.get(place.index()), net.place_name(place), place.index());
            self.text +=
                &format!("{indent}<place id=\"{}\">{about}{marking}</place>\n", names.place(place));
        }
        for t in (self.next.1..ends.1).map(TransitionId::new) {
            let source = map.transitions.get(t.index()).map(|source| &source.node);
            let about = self.about(source, net.transition_name(t), net.place_count() + t.index());
            self.text += &format!(
                "{indent}<transition id=\"{}\">{about}</transition>\n",
                names.transition(t)
            );
            transitions.push(t);
        }
        (self.next.0, self.next.1) = ends;
    }

    fn about(&self, source: Option<&NodeSource>, name: &str, number: usize) -> String {
        let given = source.and_then(|source| source.label.as_deref());
        let name = label("name", given.filter(|label| !label.is_empty()).unwrap_or(name));
        let silent = if source.is_some_and(|source| source.is_silent) { SILENT } else { "" };
        name + &self.graphics(number) + silent
    }

    /// A node's own position comes before one that was laid out for it, unless it is exact: the
    /// others may count in other units.
    fn graphics(&self, number: usize) -> String {
        let source = match number.checked_sub(self.net.place_count()) {
            Some(at) => self.map.transitions.get(at).map(|source| &source.node),
            None => self.map.places.get(number),
        };
        let own = source.and_then(|source| source.position).map(|at| (at.x(), at.y()));
        let laid_out = self.positions.get(number).map(|(x, y)| (x + 40.0, y + 40.0));
        let laid_out = laid_out.map(|(x, y)| (x.round(), y.round()));
        let is_exact = source.is_some_and(|source| source.is_position_exact);
        let position = if is_exact { laid_out.or(own) } else { own.or(laid_out) };
        position.map_or(String::new(), |(x, y)| {
            format!(r#"<graphics><position x="{x}" y="{y}"/></graphics>"#)
        })
    }

    /// No arc may leave its page, so a place of another page gets a reference on this one.
    fn arcs(&mut self, instance: Option<usize>, transitions: &[TransitionId], indent: &str) {
        let (Self { net, map, names, own_id, .. }, mut references) = (&*self, FxHashMap::default());
        let (mut text, mut number) = (String::new(), self.arcs);
        for &t in transitions {
            for (arcs, is_input) in [(net.pre(t), true), (net.post(t), false)] {
                for &(place, weight) in arcs {
                    let refer = || {
                        let (id, graphics) =
                            (own_id(&format!("to{number}")), self.graphics(place.index()));
                        text += &format!(
                            "{indent}<referencePlace id=\"{id}\" ref=\"{}\">{graphics}</referencePlace>\n",
                            names.place(place)
                        );
                        id
                    };
                    let place = match map.instance_of_place(place) == instance {
                        true => names.place(place),
                        false => references.entry(place).or_insert_with(refer),
                    };
                    let (source, target) = if is_input {
                        (place, names.transition(t))
                    } else {
                        (names.transition(t), place)
                    };
                    let end = if weight == 1 {
                        "/>".to_owned()
                    } else {
                        format!(">{}</arc>", label("inscription", weight))
                    };
                    let id = own_id(&number.to_string());
                    text += &format!(
                        "{indent}<arc id=\"{id}\" source=\"{source}\" target=\"{target}\"{end}\n"
                    );
                    number += 1;
                }
            }
        }
        self.text += &text;
        self.arcs = number;
    }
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
