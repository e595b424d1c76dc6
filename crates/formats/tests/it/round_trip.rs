use std::collections::BTreeSet;

use pnet_formats::Format;
use pnet_net::{Net, NetBuilder};
use pnet_source::{Loaded, SourceMap};

const AWKWARD: &[&str] = &[
    "p", "p", "p_2", "", " ", "a b", "a_b", "3", "-", "place", "tr", "net", "PLACE", "MARKING",
    "VAR", "PN", "fork[0]", "fork_0", "e[1,2]", "x[01]", "\"", "\\", "{}", "}", "#", "/*x*/", "//",
    "<a>&amp;", "a:b;", "é", "e\u{301}", "字", "😀", "\n", "\r", "\u{1b}", "\0", "\u{2028}",
    "\u{feff}", "net.page", "net.0", "->", "?", "]]>",
];

fn awkward_net(seed: u64) -> Net {
    let (plain, mut rng, mut builder) =
        (pnet_testing::random::net(seed), fastrand::Rng::with_seed(seed), NetBuilder::new());
    let mut name =
        || (0..rng.usize(1..=2)).map(|_| AWKWARD[rng.usize(..AWKWARD.len())]).collect::<String>();
    plain
        .initial()
        .as_slice()
        .iter()
        .for_each(|&tokens| _ = builder.place(name(), tokens << (seed % 60)));
    for t in plain.transitions() {
        builder.transition(name());
        plain
            .pre(t)
            .iter()
            .skip(seed as usize % 2)
            .for_each(|arc| builder.consume(arc.0, t, arc.1).unwrap());
        plain.post(t).iter().for_each(|arc| builder.produce(t, arc.0, arc.1).unwrap());
    }
    builder.build()
}

fn names(net: &Net) -> Vec<&str> {
    net.places()
        .map(|p| net.place_name(p))
        .chain(net.transitions().map(|t| net.transition_name(t)))
        .collect()
}

pub(crate) fn read_back(format: Format, text: &str) -> Loaded {
    let text = pnet_formats::decode(text.into()).unwrap();
    assert_eq!(Format::detect("-", &text), format, "{text}");
    format.read(&text).unwrap_or_else(|| {
        assert_eq!(pnet_syntax::format(&text).as_ref(), Some(&text));
        pnet_model::elaborate(&pnet_syntax::parse(&text), &[]).unwrap().loaded
    })
}

#[test]
fn every_format_keeps_random_nets_with_awkward_names() {
    for (seed, net) in (0..600).map(|seed| (seed, awkward_net(seed))) {
        let mut map = SourceMap::default();
        map.name = (seed % 3 > 0)
            .then(|| (AWKWARD[seed as usize % AWKWARD.len()].to_owned(), Default::default()));
        for format in [Format::Pnet, Format::Pnml, Format::Tina, Format::Lola, Format::Apt] {
            let written = format.write(&net, &map, &[]);
            let Loaded { net: back, problems, .. } = read_back(format, &written.text);
            assert_eq!(problems, [], "{}", written.text);
            assert_eq!(
                (back.initial(), back.transition_count()),
                (net.initial(), net.transition_count())
            );
            assert!(
                net.transitions().all(|t| (back.pre(t), back.post(t)) == (net.pre(t), net.post(t)))
            );

            let changed = names(&net).into_iter().zip(names(&back)).filter(|(old, new)| old != new);
            let reported = written.renamed.iter().map(|(old, new)| (old.as_str(), new.as_str()));
            assert!(changed.eq(reported), "{}", written.text);
            assert_eq!(BTreeSet::from_iter(names(&back)).len(), names(&net).len());
        }
    }
}

#[test]
fn names_survive_pnml_as_labels() {
    let net = pnet_testing::net(
        r#"place fork[0] = 2, "a & b"  transition "send order": 3*fork[0] -> "a & b""#,
    );
    let pnml = read_back(Format::Pnml, &Format::Pnml.write(&net, &SourceMap::default(), &[]).text);
    assert_eq!(
        read_back(Format::Pnet, &Format::Pnet.write(&pnml.net, &pnml.map, &[]).text).net,
        net
    );
}
