//! What tools add to a format is understood, named or refused.

use pnet_formats::Format::{Apt, Pnml};

use crate::pnml::{file, small, tokens_and_weight};
use crate::{read, reads_as, refused};

fn with_attributes(place: &str, transition: &str, arc: &str) -> String {
    file(&format!(
        "<place id='p' {place}/><transition id='t' {transition}/><arc source='p' target='t' {arc}/>"
    ))
}

fn tool(name: &str, notes: &str) -> String {
    format!("<toolspecific tool='{name}' version='1'>{notes}</toolspecific>")
}

#[test]
fn special_arcs_are_refused_however_they_are_spelt() {
    for (attribute, cause, at) in [
        ("inhibitor='true'", "inhibitor arc", "true"),
        ("isInhibitor='1'", "inhibitor arc", "1'"),
        ("kind='INHIBITOR'", "inhibitor arc", "INHIBITOR"),
        ("xsi:type='pn:InhibitorArc'", "inhibitor arc", "pn:"),
        ("style='reset'", "reset arc", "reset"),
    ] {
        refused(Pnml, &with_attributes("", "", attribute), cause, at);
    }
    for (element, at) in [
        ("<inhibitor>true</inhibitor>".to_owned(), "<inhibitor"),
        ("<inscription inhibitor='yes'>1</inscription>".to_owned(), "yes"),
        (tool("x", "<arc><kind value='inhibitor'/></arc>"), "<kind"),
        (tool("x", "<property key='inhibitor'>true</property>"), "<property"),
        (tool("x", "{\"inhibitor\": true}"), "{"),
        ("<toolspecific tool='x' type='inhibitor'/>".to_owned(), "inhibitor"),
    ] {
        refused(Pnml, &small("", "", &element), "inhibitor arc", at);
    }
    let beside = tool("x", "<inhibitorArc source='p' target='t'/>");
    refused(Pnml, &file(&beside), "inhibitor arc", "<inhibitorArc");
    for option in ["inhibitor", "inhibitor=\"true\"", "type=\"inhibitor\""] {
        let text = format!(".type PN .places p .transitions t .flows t: {{p}} -> {{}}[{option}]");
        refused(Apt, &text, "inhibitor arc", option);
    }
}

#[test]
fn a_feature_that_is_switched_off_is_no_feature() {
    for arc in [
        "<inhibitor>false</inhibitor>".to_owned(),
        "<reset value='0'/>".to_owned(),
        "<comment>not an inhibitor</comment>".to_owned(),
        tool("reset-nets", "<isInhibitor><text>False</text></isInhibitor><read>no</read>"),
    ] {
        assert_eq!(tokens_and_weight(&small("", "", &arc)), (0, 1));
    }
    let off = with_attributes("tokens='0'", "delay='0.0'", "inhibitor='false' kind='normal'");
    assert_eq!(tokens_and_weight(&off), (0, 1));
    let text = ".type PN .places p .transitions t .flows t: {p} -> {}[inhibitor=\"false\"]";
    reads_as(Apt, text, "p=0 | t: p ->", &[]);
}

#[test]
fn tokens_that_carry_data_are_refused() {
    let tokens = "<d:held xmlns:d='urn:d'/><d:initialTokens><d:token>a</d:token></d:initialTokens>";
    refused(Pnml, &small(tokens, "", ""), "carries data (`<initialTokens>`)", "<d:initial");
    let noted = tool("x", "<dataMarking><item n='1'/></dataMarking>");
    refused(Pnml, &small(&noted, "", ""), "carries data", "<dataMarking");
    refused(Pnml, &with_attributes("colorSet='INT'", "", ""), "colour set", "INT");
}

#[test]
fn all_that_is_unknown_is_named_in_one_warning_with_its_positions() {
    let text = file(&format!(
        "<place id='p' tokens='3'>7</place><place id='q' tokens='4'/>\
         <transition id='t'>{}</transition>\
         <arc source='p' target='t' multiplicity='2'><inscription>{}1</inscription></arc>",
        tool("WoPeD", "<wearOut>5</wearOut><property name='cost' value='2'/>"),
        tool("x", "<operator/>"),
    ));
    let [warning] = &read(Pnml, &text).problems[..] else { panic!() };
    assert_eq!(
        warning.message,
        "the unknown attribute `tokens`, text in `<place>`, element `<wearOut>`, property `cost`, \
         attribute `multiplicity` and element `<operator>` are left out: the findings are about \
         the net without them"
    );
    let spans = [warning.span].into_iter().chain(warning.related.iter().map(|other| other.0));
    assert_eq!(
        spans.map(|span| &text[span.range()]).collect::<Vec<_>>(),
        ["3", "7", "<wearOut>", "<property name='cost' value='2'/>", "2", "<operator/>"]
    );
    let many: String = (0..99).map(|number| format!("a{number}='1' ")).collect();
    let problems = read(Pnml, &with_attributes(&many, "", "")).problems;
    assert!(problems.len() == 1 && problems[0].message.contains("`a23` and others"));
}

#[test]
fn what_may_be_a_token_a_weight_or_a_kind_of_place_is_named() {
    for (place, arc, name) in [
        ("<token/>", "", "`<token>`"),
        ("<type value='continuous'/>", "", "`<type>`"),
        ("<type>queue</type>", "", "`<type>`"),
        ("", "<label><text>2</text></label>", "`<label>`"),
    ] {
        reads_as(Pnml, &small(place, "", arc), "p=0 | t: p ->", &[name]);
    }
}

#[test]
fn graphics_ids_comments_and_the_bookkeeping_of_known_tools_pass() {
    let place = "x='1' positionY='2' nameOffsetX='3' fillColor='red' xml:lang='en' uuid='u'";
    assert_eq!(tokens_and_weight(&with_attributes(place, "angle='90'", "color='#000'")), (0, 1));
    let transition = [
        tool("WoPeD", "<time>0</time><timeUnit>1</timeUnit><operator id='o' type='104'/>"),
        "<toolspecific tool='ProM' version='6' activity='a' localNodeID='1'/>".to_owned(),
        tool("nupn", "<size places='1'/>"),
        tool("any", "<layout><layer>2</layer></layout><description>d</description>"),
    ];
    let arc = tool("WoPeD", "<probability>0.3</probability>");
    assert_eq!(tokens_and_weight(&small("", &transition.concat(), &arc)), (0, 1));
}

#[test]
fn reconnet_keeps_its_weights_in_its_notes() {
    let place =
        "<placeName><text>A</text></placeName><initialCapacity>2147483647</initialCapacity>";
    for name in ["undefined", "1", ""] {
        let weight = tool("ReConNet", "<weight><text>4</text></weight>");
        let arc = format!("<inscription><text>{name}</text></inscription>{weight}");
        assert_eq!(tokens_and_weight(&small(place, "", &arc)), (0, 4));
    }
    let elsewhere = small("", "", &tool("x", "<weight>4</weight>"));
    reads_as(Pnml, &elsewhere, "p=0 | t: p ->", &["`<weight>`"]);
}

#[test]
fn values_that_agree_are_one_value() {
    let marking = "<initialMarking><value>Default,2</value><text>2</text></initialMarking>";
    let weight = "<inscription value='3'><text>3</text></inscription><weight>3</weight>";
    assert_eq!(tokens_and_weight(&small(marking, "", weight)), (2, 3));
    let differing = "<initialMarking value='1'><text>2</text></initialMarking>";
    refused(Pnml, &small(differing, "", ""), "differs", "<initialMarking");
}

#[test]
fn each_pair_of_brackets_is_a_token() {
    let marking = "<initialMarking>[]</initialMarking><initialMarking>[]; []</initialMarking>";
    assert_eq!(tokens_and_weight(&small(marking, "", "<inscription>[];[]</inscription>")), (3, 2));
    let valued = small("<initialMarking>3</initialMarking>", "", "");
    refused(Pnml, &valued.replace("id='n'", "type='RefNet'"), "coloured", "3<");
}

#[test]
fn a_weight_that_depends_on_the_marking_is_refused() {
    for weight in ["Default,#(p)", "#p", "2*p"] {
        let arc = format!("<inscription><value>{weight}</value></inscription>");
        refused(Pnml, &small("", "", &arc), "depends on the marking", weight);
    }
}

#[test]
fn an_arc_that_is_written_twice_counts_once() {
    let with_second = |arc| small("", "", "").replace("</page>", &format!("{arc}</page>"));
    let copy = with_second("<arc id='a' source='p' target='t'/>");
    reads_as(Pnml, &copy, "p=0 | t: p ->", &["twice, with the same id: it counts once"]);
    let heavier = with_second("<arc id='a' source='p' target='t' weight='2'/>");
    reads_as(Pnml, &heavier, "p=0 | t: 3*p ->", &["both count"]);
    reads_as(Pnml, &with_second("<arc id='b' source='p' target='t'/>"), "p=0 | t: 2*p ->", &[]);
    reads_as(Pnml, &with_second("<arc id='a' source='t' target='p'/>"), "p=0 | t: p -> p", &[]);
}
