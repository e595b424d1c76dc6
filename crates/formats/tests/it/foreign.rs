use std::path::Path;

use pnet_formats::{Format, foreign, may_be_net};

use crate::refused;

#[test]
fn other_formats_are_refused_by_name() {
    for (text, name) in [
        ("version https://git-lfs.github.com/spec/v1\noid sha256:1\nsize 1\n", "Git LFS"),
        ("t 10.0 20.0 go 0 w n\nh demo\n", "Tina's drawing format"),
        ("# two\nvars a b\nrules a >= 1 -> a' = a - 1;", "mist"),
        ("petri net \"n\" { places { a } }", "Petrinizer"),
        (".model m\n.outputs a\n.graph\na a\n.end", "Petrify"),
        ("place a init 2;\nplace b;\ntrans go\n  in a\n  out b;", "Woflan"),
        ("<?xml version='1.0'?><workspaceElements/>", "CPN Tools"),
        ("<document schema='petriflow.xsd'/>", "PetriFlow"),
        ("<b:definitions xmlns:b='http://www.omg.org/spec/BPMN/20100524/MODEL'/>", "BPMN"),
    ] {
        assert!(foreign(text).unwrap().message.contains(name));
        for format in [Format::Pnml, Format::Tina, Format::Lola, Format::Apt] {
            refused(format, text, name, "");
        }
    }
    for text in [
        "place vars, rules",
        "// petri net\nplace p",
        "/* /* */ vars rules */ place p",
        "place p; trans t: p -> sum(i in 0..1) p",
        "place p /* ; trans t in p */",
        "p",
        "<pnml/>",
        ".type PN",
        "",
    ] {
        assert_eq!(foreign(text), None);
    }
}

#[test]
fn a_search_skips_only_what_is_plainly_no_net() {
    let is_taken = |name, text: &str| may_be_net(Path::new(name), || Some(text.into()));
    for (name, text) in [
        ("guide.apt", " -----\n Guide\n -----\n\nSteps\n\n  build -> test\n"),
        ("aut.apt", ".type LTS // a graph\n.states s"),
        ("a.net", "(export (version D)\n (nets (net (code 1) (name GND))))"),
        ("a.net", "* amplifier\nR1 in out 1k\n.tran 1m\n.end"),
        ("a.net", "*Vertices 2\n1 \"a\"\n*Arcs\n1 2"),
        ("a.net", "net {\n}\nnode rain { states = (\"y\" \"n\"); }"),
        ("a.net", "\u{1}\0\u{2}\0\0"),
        ("a.lola", "input speed: Int64\noutput fast := speed > 3"),
        ("a.xml", "<project/>"),
        ("a.txt", "tr t p -> q"),
    ] {
        assert!(!is_taken(name, text), "{text}");
    }
    for (name, text) in [
        ("a.net", "rt t p -> q"),
        ("a.net", "lp p (1)"),
        ("a.net", "nte n\ntr t p - q"),
        ("a.net", "# nothing yet"),
        ("a.net", "t\0r\0 \0t\0"),
        ("a.net", "|0|\n|"),
        ("a.net", "location A\nplace x := 1"),
        ("a.net", "version https://git-lfs.github.com/spec/v1"),
        ("a.apt", ".tpye PN\n.places p"),
        ("a.lola", "PLAEC p; MARKING p;"),
        ("a.pnet", "plaec p"),
        ("a.pnml", "<pmnl>"),
        ("a.xml", "<?xml version='1.0'?><pnml>"),
    ] {
        assert!(is_taken(name, text), "{text}");
    }
}
