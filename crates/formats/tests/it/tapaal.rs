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

fn queries(nets: &str, queries: &str) -> pnet_source::Loaded {
    crate::read(
        Pnml,
        &format!("<pnml>{SHARED}<constant name='N' value='3'/>{nets}{queries}</pnml>"),
    )
}

#[test]
fn a_query_means_what_its_claim_does() {
    let arcs = "<arc source='own' target='go'/>";
    let (one, two) =
        (component("A", true, arcs), component("A", true, arcs) + &component("B", true, ""));
    let count = |name| format!("<tokens-count><place>{name}</place></tokens-count>");
    let xml = format!(
        "<formula><invariant><conjunction><integer-lt>{}{}</integer-lt><is-fireable>\
         <transition>A.go</transition></is-fireable></conjunction></invariant></formula>",
        count("A.own"),
        count("pool"),
    );
    for (nets, query, stated) in [
        (&one, "query='EF A.own = 1'>", "reachable own == 1"),
        (&one, "query='AG(pool - A.own - 1&gt;=0)'>", "always A1 >= own + 1"),
        (
            &one,
            "query='E&lt;&gt; !(deadlock) or (2*(pool + 1)) != 4'>",
            "reachable !dead() || A1 != 1",
        ),
        (
            &one,
            "query='AG pool = 0 or pool = 1 and not A.go'>",
            "always A1 == 0 || A1 == 1 && own == 0",
        ),
        (&one, &format!(">{xml}"), "always own < A1 && enabled(go)"),
        (&two, &format!(">{xml}"), "always A.own < pool && enabled(A.go)"),
        (&two, "query='EF (true &amp;&amp; B.own &lt; A.own)'>", "reachable B.own < A.own"),
    ] {
        let loaded = queries(
            nets,
            &format!("<query active='false' query='EF true'/><query name='Q' {query}</query>"),
        );
        let ([(name, read, _)], net) = (&loaded.queries[..], &loaded.net) else {
            panic!("{query}")
        };
        let stated = pnet_model::Subject::new(net).claim(stated).claims.remove(0).claim;
        assert_eq!((&**name, read.keyword()), ("Q", stated.keyword()), "{read:?}");
        for marking in (0..27).map(|n| [n % 3, n / 3 % 3, n / 9]) {
            let [read, stated] =
                [read, &stated].map(|one| one.condition().unwrap().is_met_by(net, &marking[..]));
            assert_eq!(read, stated, "{query} in {marking:?}");
        }
    }
}

#[test]
fn a_query_that_cannot_be_taken_keeps_its_cause_and_spares_the_net() {
    let deep = format!("<query query='EF {}true'/>", "(".repeat(5000));
    let timed = "<arc source='own' target='go' type='timed' inscription='[2,5]'/>";
    for (arcs, query, cause) in [
        ("", "<query query='EG true'/>", "`EG`"),
        ("", "<query query='AG (AF deadlock)'/>", "`AF`"),
        ("", "<query query='EF B.own = 1'/>", "no place `B.own`"),
        ("", "<query query='EF pool * pool = 1'/>", "not linear"),
        ("", "<query query='EF pool'/>", "a number stands"),
        ("", "<query query='EF pool = 1 = 1'/>", "the end of the query"),
        ("", &deep, "nested"),
        ("", "<query/>", "no formula"),
        ("", "<query><formula><control/></formula></query>", "a game"),
        ("", "<query query='AG true'/><feature isGame='true'/>", "a game"),
        (timed, "<query query='AG true'/>", "depends on time"),
    ] {
        let loaded = queries(&component("A", true, arcs), query);
        let (name, claim, _) = &loaded.queries[0];
        assert!(loaded.is_valid() && name == "query 1");
        assert!(claim.obstacle().is_some_and(|said| said.contains(cause)), "{claim:?}");
    }
}
