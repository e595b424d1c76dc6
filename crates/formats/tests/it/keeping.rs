//! Labels, final markings and the rest, on their way from one format to another.

use pnet_formats::Format::{self, Apt, Lola, Pnet, Pnml, Tina};
use pnet_source::Loaded;

use crate::pnml::{file, small};
use crate::read;

fn labels(loaded: &Loaded) -> Vec<Option<&str>> {
    loaded.map.nodes().map(|node| node.label.as_deref()).collect()
}

/// The tokens on each place.
fn finals(loaded: &Loaded) -> Vec<Vec<(usize, u64)>> {
    let marked = loaded.finals.iter().map(|end| end.0.as_exact_marking(&loaded.net).unwrap());
    marked.map(|marked| marked.iter().map(|entry| (entry.0.index(), entry.1)).collect()).collect()
}

fn through(format: Format, loaded: &Loaded) -> Loaded {
    let written = format.convert(loaded, &[]);
    assert_eq!(written.lost, [""; 0]);
    crate::round_trip::read_back(format, &written.text)
}

fn with_finals(place: &str, markings: &str) -> String {
    file(&format!("<place id='p'>{place}</place><place id='q'/><transition id='t'/>"))
        .replace("</net>", &format!("<finalmarkings>{markings}</finalmarkings></net>"))
}

#[test]
fn labels_of_tina_and_apt_are_kept_beside_their_ids() {
    let tina = read(
        Tina,
        "lb u early\nlb t early\ntr t : sell p -> q\npl p : {the till} (1)\ntr u\ntr t\nlb q out",
    );
    let expected = [Some("the till"), Some("out"), Some("sell"), Some("early")];
    assert_eq!(labels(&tina), expected);
    for format in [Tina, Apt, Pnml] {
        let back = through(format, &tina);
        assert_eq!((labels(&back), &back.net), (expected.to_vec(), &tina.net));
    }
    let apt =
        read(Apt, ".type LPN .places p .transitions a[label=\"a\"] b[label=\"a\"] c[label=\"\"]");
    assert_eq!(labels(&through(Tina, &apt)), [None, Some("a"), Some("a"), Some("")]);
    assert!(Apt.convert(&apt, &[]).text.contains(".type LPN"));
    let pnet = Pnet.convert(&tina, &[]);
    assert!(pnet.text.contains("transition sell: \"the till\" -> out"));
    assert_eq!(pnet.lost, ["the ids of labelled nodes"]);
}

#[test]
fn a_label_of_pnml_that_cannot_be_the_name_stays_a_label() {
    let named = |id| format!("<transition id='{id}'><name><text>ship</text></name></transition>");
    let loaded = read(Pnml, &file(&(named("n1") + &named("n2"))));
    assert_eq!(Tina.convert(&loaded, &[]).text, "net n\ntr ship ->\ntr ship_2 : ship ->\n");
}

#[test]
fn final_markings_are_read_and_kept() {
    let markings = "<marking><place idref='p'><text>0</text></place><place idref='q'>2</place></marking>\
                    <marking><place idref='p'><text>0</text></place></marking><marking/>\
                    <marking><place idref='p'>1</place></marking>";
    let loaded = read(Pnml, &with_finals("", markings));
    assert_eq!((finals(&loaded), &loaded.problems), (vec![vec![(1, 2)], vec![(0, 1)]], &vec![]));
    for format in [Pnml, Apt, Pnet] {
        assert_eq!(finals(&through(format, &loaded)), finals(&loaded));
    }
    assert_eq!(Tina.convert(&loaded, &[]).lost, ["final markings"]);
    assert_eq!(Lola.convert(&loaded, &[]).lost, ["final markings", "the net's name"]);
    let by_place = read(Pnml, &with_finals("<finalMarking><text>3</text></finalMarking>", ""));
    assert_eq!(finals(&by_place), [[(0, 3)]]);
    let empty = read(Apt, ".type PN .places p .final_markings {}");
    assert_eq!((finals(&empty), Pnml.convert(&empty, &[]).lost.len()), (vec![vec![]], 1));
}

#[test]
fn a_final_marking_becomes_a_flat_item() {
    let loaded = read(Apt, ".type PN .places a done b final .final_markings {done}");
    assert!(Pnet.convert(&loaded, &[]).text.ends_with("\nfinal done == 1 && a + b + final == 0\n"));
    let places: Vec<_> = (0..3000).map(|number| format!("p{number}")).collect();
    let text = format!(
        ".type PN .places {} .final_markings {{{}}}",
        places.join(" "),
        places[..900].join(",")
    );
    let wide = read(Apt, &text);
    assert!(Pnet.convert(&wide, &[]).text.lines().all(|line| line.len() <= 100));
    assert_eq!(finals(&through(Pnet, &wide)), finals(&wide));
    let huge = read(Apt, ".type PN .places p .final_markings {10000000000000000000*p}");
    assert_eq!(Pnet.convert(&huge, &[]).too_large, Some(10_000_000_000_000_000_000));
}

#[test]
fn any_final_condition_is_kept_in_pnet_and_named_elsewhere() {
    let text = "place p, q[1], \"a b\", dead  transition t: p -> ()
        final 2*q[1] - 3*p >= -4 && (dead() || !enabled(t) && dead < 1) && !(p == 1 || \"a b\" > 2)
        final q[1] - p != 0 || !(p > 0)  final 1 < 2  final 2 < 1
        final p == 1 && q[1] + \"a b\" + dead == 0";
    let loaded = pnet_model::elaborate(&pnet_syntax::parse(text), &[]).unwrap().loaded;
    let conditions =
        |loaded: &Loaded| loaded.finals.iter().map(|end| end.0.clone()).collect::<Vec<_>>();
    assert_eq!(
        (conditions(&through(Pnet, &loaded)), loaded.finals.len()),
        (conditions(&loaded), 5)
    );
    let mut deep = loaded.clone();
    for _ in 0..pnet_syntax::NESTING_LIMIT {
        deep.finals[0].0 = pnet_net::Condition::Not(deep.finals[0].0.clone().into());
    }
    assert!(Pnet.convert(&deep, &[]).refusal.unwrap().contains("too deeply"));
    let pnml = Pnml.convert(&loaded, &[]);
    assert_eq!(pnml.lost, ["`final` items that are not one marking with tokens"]);
    assert_eq!(finals(&read(Pnml, &pnml.text)), [[(0, 1)]]);
}

#[test]
fn a_final_marking_counts_the_room_of_a_capacity() {
    let text =
        with_finals("<capacity>5</capacity>", "<marking><place idref='p'>2</place></marking>");
    assert_eq!(finals(&read(Pnml, &text)), [[(0, 2), (2, 3)]]);
}

#[test]
fn a_final_marking_that_cannot_be_read_costs_only_itself() {
    for bad in [
        "<place idref='gone'>1</place>",
        "<place idref='t'>1</place>",
        "<place idref='p'>some</place>",
        "<place idref='p'><odd/></place>",
        "<place>1</place>",
        "p<text>1</text>",
    ] {
        let markings =
            format!("<marking>{bad}</marking><marking><place idref='q'>1</place></marking>");
        let loaded = read(Pnml, &with_finals("", &markings));
        assert!(
            loaded.is_valid() && loaded.problems[0].message.contains("final marking is left out")
        );
        assert_eq!(finals(&loaded), [[(1, 1)]]);
    }
}

#[test]
fn what_a_format_cannot_hold_is_named() {
    let silent = "<toolspecific tool='ProM' version='6' activity='$invisible$'/>";
    let loaded = read(Pnml, &small("", silent, ""));
    assert!(through(Pnml, &loaded).map.transitions[0].node.is_silent);
    let drawn = read(Pnml, &small("<graphics/><description>d</description>", silent, ""));
    assert_eq!(
        Tina.convert(&drawn, &[]).lost,
        ["the marks of silent transitions", "graphics", "notes and descriptions"]
    );
    let fair = read(Lola, "PLACE SAFE: p; MARKING; TRANSITION t WEAK FAIR CONSUME; PRODUCE;");
    assert_eq!(Lola.convert(&fair, &[]).lost, ["`SAFE` bounds", "fairness"]);
}

#[test]
fn ids_of_pnml_are_ascii() {
    let loaded = read(Tina, "net maß pl länge pl lönge tr 字");
    let back = crate::round_trip::read_back(Pnml, &Pnml.convert(&loaded, &[]).text);
    assert_eq!(pnet_testing::outline(&back.net).trim_end(), "l_nge=0 l_nge_2=0 | _:  ->");
    assert_eq!(labels(&back), [Some("länge"), Some("lönge"), Some("字")]);
}
