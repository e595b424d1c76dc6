use pnet_formats::Format::Pnml;
use pnet_net::{PlaceId, TransitionId};

use crate::{read, reads_as};

pub(crate) fn file(body: &str) -> String {
    format!("<pnml><net id='n'><page id='g'>{body}</page></net></pnml>")
}

/// A place `p` and a transition `t` joined by an arc, each with more content.
pub(crate) fn small(place: &str, transition: &str, arc: &str) -> String {
    file(&format!(
        "<place id='p'>{place}</place><transition id='t'>{transition}</transition>\
         <arc id='a' source='p' target='t'>{arc}</arc>"
    ))
}

/// The tokens on the first place, and what the first transition takes from it.
#[track_caller]
pub(crate) fn tokens_and_weight(text: &str) -> (u64, u64) {
    let loaded = read(Pnml, text);
    assert_eq!(loaded.problems, []);
    (loaded.net.initial().as_slice()[0], loaded.net.takes(TransitionId::new(0), PlaceId::new(0)))
}

#[track_caller]
fn refused(text: &str, cause: &str, at: &str) {
    crate::refused(Pnml, text, cause, at);
}

const PAGES: &str = "\u{feff}<?xml version='1.0'?><!-- é -->
<x:pnml xmlns:x='urn:x'><net id='n'><page id='one'>
  <arc id='a1' source='far' target='t'><inscription><text> 2 </text></inscription></arc>
  <arc id='a2' source='p' target='t2'/>
  <arc id='a3' source='t' target='p'/>
  <referencePlace id='far' ref='near'/>
  <page id='two'>
    <referencePlace id='near' ref='p'/><referenceTransition id='t2' ref='t'/>
    <place id='p'><name><text>R&amp;D <![CDATA[<1>]]></text></name>
      <initialMarking><graphics/><text>1&#50;</text></initialMarking></place>
    <transition id='t'><name><text>t</text></name></transition>
  </page></page>
  <finalmarkings><marking><place idref='p'><text>1</text></place></marking></finalmarkings>
</net></x:pnml>";

#[test]
fn pages_references_and_parallel_arcs() {
    assert_eq!(tokens_and_weight(PAGES), (12, 3));
    let loaded = read(Pnml, PAGES);
    assert_eq!((loaded.net.place_count(), loaded.net.arc_count()), (1, 2));
    let (place, transition) = (&loaded.map.places[0], &loaded.map.transitions[0]);
    assert_eq!((&PAGES[place.span.range()], place.label.as_deref()), ("p", Some("R&D <1>")));
    assert_eq!(transition.node.label, None);
    assert_eq!(&PAGES[transition.inputs[0].1.range()], "far");
}

#[test]
fn every_cut_off_file_is_refused() {
    for (end, _) in PAGES.char_indices() {
        let loaded = read(Pnml, &PAGES[..end]);
        assert!(!loaded.is_valid());
        assert!(PAGES[..end].get(loaded.problems[0].span.range()).is_some());
    }
}

#[test]
fn dialects_of_numbers() {
    for number in ["<text>\n3\n</text>", "<value>3</value>", "<value>Default,3,Red,0</value>", "3"]
    {
        let marking = format!("<initialMarking>{number}</initialMarking><capacity>0</capacity>");
        let weight = format!("<inscription>{number}</inscription><type value='normal'/>");
        assert_eq!(tokens_and_weight(&small(&marking, "", &weight)), (3, 3));
    }
    assert_eq!(tokens_and_weight(&small("<initialMarking/>", "", "<inscription/>")), (0, 1));
    let attributes = "<place id='p' initialMarking='4'/><transition id='t'/>\
                      <inputArc source='p' target='t' inscription='[0,inf)' weight='2'/>";
    assert_eq!(tokens_and_weight(&file(attributes)), (4, 2));
}

#[test]
fn what_is_no_plain_net_is_refused() {
    for (arc, cause, at) in [
        ("<type value='inhibitor'/>", "inhibitor arc", "inhibitor"),
        ("<type><text>reset</text></type>", "reset arc", "reset"),
        ("<toolspecific tool='x'><inhibitor/></toolspecific>", "inhibitor arc", "<inhibitor"),
        ("<hlinscription/>", "coloured", "<hl"),
        ("<inscription><variable>x</variable></inscription>", "coloured", "<variable"),
        ("<inscription><value>Red,1,Blue,1</value></inscription>", "coloured", "Red"),
    ] {
        refused(&small("", "", arc), cause, at);
    }
    let (red, blue) =
        ("<initialMarking>Red,1</initialMarking>", "<inscription>Blue,1</inscription>");
    refused(&small(red, "", blue), "coloured", "Blue");
    refused(
        &small("<initialMarking>3</initialMarking><capacity>2</capacity>", "", ""),
        "capacity",
        "2<",
    );
    refused(&small("", "<type><text>xor</text></type>", ""), "type `xor`", "xor");
    refused(&file("<arc source='p' target='t' type='inhibitor'/>"), "inhibitor", "inhibitor");
    refused(&file("<net id='inner'/>"), "subprocess", "<net id='inner'");
    refused(&file("<flow source='p' target='t'/>"), "`<flow>`", "<flow");
    refused(&file("<group><place id='p'/></group>"), "subnet in `<group>`", "<group");
    refused("<pnml><net id='a'/><net id='b'/></pnml>", "several nets", "<net id='b'");
    refused("<pnml><net type='grammar/symmetricnet'/></pnml>", "coloured", "grammar");
}

#[test]
fn broken_nets_are_refused() {
    for number in ["-1", "1.5", "1,000", "N", "18446744073709551616"] {
        let marking = format!("<initialMarking><text>{number}</text></initialMarking>");
        refused(&small(&marking, "", ""), "whole number", number);
    }
    let twice = "<inscription>1</inscription><inscription >2</inscription>";
    refused(&small("", "", twice), "already given", "<inscription >");
    refused(&file("<place id='p'/><transition id=\"p\"/>"), "two nodes", "p\"");
    refused(&file("<place id='p' id='q'/>"), "given twice", "q");
    refused(&file("<place/>"), "no `id`", "<place/>");
    refused(&file("<place id='p'/><arc source='p' target='q'/>"), "the id `q`", "q");
    refused(&file("<place id='p'/><arc source='p' target='p'/>"), "two places", "p' target");
    refused(&file("<referencePlace id='r' ref='r'/>"), "cycle", "r'/>");
    refused(&file("<transition id='t'/><referencePlace id='r' ref='t'/>"), "for a place", "t'/></");
    refused(&file("<place id='p'></plaice>"), "well-formed", "</plaice");
    refused("<svg/>", "found `<svg>`", "<svg");
    refused("<pnml/>", "no `<net>`", "<pnml");
}

#[test]
fn entities_are_not_expanded_and_nesting_is_capped() {
    let named = small("<name><text>&outside;</text></name>", "", "");
    refused(&named, "entity", "&outside;");
    refused(&format!("<!DOCTYPE pnml [<!ENTITY outside 'x'>]>{named}"), "DOCTYPE", "<!DOCTYPE");
    refused(&file(&"<page>".repeat(200_000)), "nested more than 256", "<page>");
}

#[test]
fn what_is_left_out_is_warned_of_once() {
    let extras = "<timed><value>true</value></timed><delay/><priority>2</priority><mood/>";
    let loaded = read(Pnml, &small("", extras, ""));
    assert!(loaded.is_valid());
    let features: Vec<_> =
        loaded.problems.iter().filter_map(|p| p.message.split(" is left out").next()).collect();
    assert_eq!(features, ["time", "priority", "the unknown element `<mood>`"]);
}

#[test]
fn read_arcs_and_capacities_are_translated() {
    reads_as(Pnml, &small("", "", "<type value='test'/>"), "p=0 | t: p -> p", &["read arc"]);
    reads_as(
        Pnml,
        &small("<type><text>store</text></type>", "", "<type><text>biflow</text></type>"),
        "p=0 | t: p -> p",
        &[],
    );
    let bounded = "<place id='p'><initialMarking>1</initialMarking><capacity>5</capacity></place><place id='p_room'/>\
        <transition id='t'/><transition id='u'/><arc source='p' target='t'/><arc source='p' target='u'/>\
        <arc source='t' target='p' weight='3'/>";
    let outline = "p=1 p_room=0 p_room_=4 | t: p + 2*p_room_ -> 3*p | u: p -> p_room_";
    reads_as(Pnml, &file(bounded), outline, &["capacity"]);
}

#[test]
fn a_net_whose_only_colour_is_dot_is_plain() {
    let sorts = |sort: &str| {
        format!(
            "<pnml><declaration><structure><declarations><namedsort id='dot'>{sort}</namedsort></declarations></structure></declaration>"
        )
    };
    let typed = "<type><text>dot</text><structure><usersort declaration='dot'/></structure></type>";
    let net = |marking: &str| {
        let place = format!(
            "{typed}<initialMarking>2</initialMarking><hlinitialMarking><text>{marking}</text><structure/></hlinitialMarking>"
        );
        small(&place, "", "<hlinscription><text>(3'dot)</text></hlinscription>")
    };
    assert_eq!(tokens_and_weight(&net("2'dot").replace("<pnml>", &sorts("<dot/>"))), (2, 3));
    refused(&net("2'dot").replace("<pnml>", &sorts("<cyclicenumeration/>")), "coloured", "<cyclic");
    refused(&net("2'red"), "coloured", "<hlinitialMarking");
    refused(&net("5'dot"), "also given as 2", "5'dot");
}

#[test]
fn what_tools_note_on_their_own_is_heeded() {
    let notes = "<toolspecific><property key='distributionType'>UNIFORM</property><property key='priority'>1</property></toolspecific>";
    reads_as(
        Pnml,
        &small("", notes, "<toolspecific id='preset-1'/>"),
        "p=0 | t: p ->",
        &["time", "priority"],
    );
    assert_eq!(
        tokens_and_weight(&small(
            "<initialMarking text='3'/>",
            "<toolspecific><time>0</time></toolspecific>",
            ""
        )),
        (3, 1)
    );
    refused(&file("<arc source='p' target='t' arctype='inhibitor'/>"), "inhibitor", "inhibitor");
}
