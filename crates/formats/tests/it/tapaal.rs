use pnet_formats::Format::Pnml;

use crate::{reads_as, refused};

fn component(name: &str, is_active: bool, arcs: &str) -> String {
    format!(
        "<net id='{name}' active='{is_active}'><place id='own' initialMarking='1'/>\
         <place id='{name}1' name='pool' initialMarking='9'/><transition id='go'/>\
         <transition id='meet' name='meet' distribution='constant' value='1.0' weight='1.0'/>\
         {arcs}</net>"
    )
}

const SHARED: &str =
    "<shared-place name='pool' initialMarking='N'/><shared-transition name='meet'/>";

#[test]
fn components_are_joined_at_their_shared_nodes() {
    let first =
        component("A", true, "<arc source='own' target='meet'/><arc source='go' target='A1'/>");
    let second = component(
        "B",
        true,
        "<arc source='meet' target='own'/><arc source='B1' target='go' weight='N'/>",
    );
    let idle = component("C", false, "<arc source='own' target='meet' type='tapnInhibitor'/>");
    let constant = "<constant name='N' value='3'/>";
    let outline =
        "A.own=1 pool=3 B.own=1 | A.go:  -> pool | meet: A.own -> B.own | B.go: 3*pool ->";
    reads_as(Pnml, &format!("<pnml>{SHARED}{constant}{first}{second}</pnml>"), outline, &[]);
    let text = format!("<pnml>{idle}{first}{second}{SHARED}{constant}</pnml>");
    reads_as(Pnml, &text, outline, &["inactive component"]);
    refused(Pnml, &format!("<pnml>{first}{first}</pnml>"), "the name `A.own`", "own");
}

#[test]
fn one_active_component_keeps_its_ids() {
    let text = format!("<pnml>{}{}</pnml>", component("A", false, ""), component("B", true, ""));
    reads_as(Pnml, &text, "own=1 B1=9 | go:  ->  | meet:  ->", &["inactive component"]);
    let idle = format!("<pnml>{0}{0}</pnml>", component("A", false, ""));
    refused(Pnml, &idle, "no active", "<pnml>");
    let mixed = format!("<pnml><net id='plain'/>{}</pnml>", component("B", true, ""));
    refused(Pnml, &mixed, "several nets", "<net id='B'");
}

#[test]
fn a_constant_must_be_one_whole_number() {
    let net = component("A", true, "<arc source='own' target='go' weight='N'/>");
    let with = |constants: &str| format!("<pnml>{constants}{net}</pnml>");
    refused(Pnml, &with(""), "whole number", "N");
    refused(Pnml, &with("<constant name='N' value='0.5'/>"), "whole number", "0.5");
    let twice = "<constant name='N' value='1'/><constant name=\"N\" value='2'/>";
    refused(Pnml, &with(twice), "another value", "N\"");
}
