use pnet_formats::Format::{self, Apt, Lola, Pnet, Pnml, Tina};

#[test]
fn content_comes_before_the_extension() {
    for (path, text, format) in [
        ("a.net", "{ c } /* c */ PLACE p;", Lola),
        ("a.net", "<pnml/>", Pnml),
        ("a.xml", "\u{feff}<?xml", Pnml),
        ("-", "// c\n.type PN", Apt),
        ("-", "# c\nnet {a b}\ntr t", Tina),
        ("-", "net a place p", Pnet),
        ("a.txt", "", Pnet),
        ("a.NET", "net a", Tina),
        ("a.pnet", "pl", Pnet),
        ("a.net", "place p = 1", Pnet),
        ("a.net", "transition a\nflow x ---> a", Tina),
    ] {
        assert_eq!(Format::detect(path, text), format, "{text}");
    }
}

#[test]
fn a_word_in_a_nested_comment_tells_nothing() {
    for text in ["/* a /* b */ PLACE */ place p", "net n/* PLACE */ place p"] {
        assert_eq!(Format::detect("-", text), Format::Pnet, "{text}");
    }
    assert_eq!(Format::detect("-", "/* a /* b */ PLACE p; /* c */"), Format::Lola);
}

#[test]
fn an_empty_xml_file_is_no_empty_net() {
    assert!(!Format::detect("a.xml", "\n").read("\n").unwrap().is_valid());
}
