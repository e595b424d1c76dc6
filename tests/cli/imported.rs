//! Files from other tools: finding them, naming their nodes, and converting them.

use std::fs;

use crate::files::folder_with;
use crate::{command, finish, piped, pnet_in};

/// `left` and `right` are rivals for one token, and most labels are another node's id.
const CROSSED: &str = "<pnml><net id='n'>
  <place id='a'><name><text>b</text></name><initialMarking><text>1</text></initialMarking></place>
  <place id='b'><name><text>end</text></name></place>
  <transition id='left'><name><text>right</text></name></transition>
  <transition id='right'><name><text>left</text></name></transition>
  <arc source='a' target='left'/><arc source='a' target='right'/><arc source='left' target='b'/>
</net></pnml>";

#[test]
fn a_printed_name_selects_the_node_that_it_was_printed_for() {
    let folder = folder_with(&[("n.pnml", CROSSED.as_bytes())]);
    let json = |args: &[&str]| {
        finish(&mut command(folder.path(), &[args, &["--format", "json"]].concat()), b"").json()
    };
    let report = pnet_in(folder.path(), "check n.pnml").stdout;
    assert!(report.contains("`b (a)`") && report.contains("`right (left)`"), "{report}");
    for (name, id) in [("b (a)", "a"), ("\"b (a)\"", "a"), ("a", "a"), ("b", "b"), ("end", "b")] {
        assert_eq!(json(&["explain", "n.pnml", name])["place"], id);
    }
    let process = json(&["process", "n.pnml", "\"right (left)\""]);
    assert_eq!(process["processes"][0]["events"][0]["transition"], "left");
    assert_eq!(json(&["compare", "n.pnml", "right (left)", "left"])["relation"], "same");
    assert_eq!(json(&["compare", "n.pnml", "right (left)", "right"])["relation"], "unrelated");
}

#[test]
fn a_place_with_the_name_of_a_transition_can_be_selected() {
    let folder = folder_with(&[("n.net", b"pl x (1)\ntr x x ->\ntr y : {two\nlines} x ->")]);
    assert!(pnet_in(folder.path(), "check n.net").stdout.contains("`x (place)`"));
    for (name, kind, id) in
        [("x (place)", "place", "x"), ("x", "transition", "x"), (r"two\nlines", "transition", "y")]
    {
        let mut explain = command(folder.path(), &["explain", "n.net", name, "--format", "json"]);
        assert_eq!(finish(&mut explain, b"").json()[kind], id);
    }
}

#[test]
fn a_search_skips_other_uses_of_an_extension() {
    let folder = folder_with(&[
        ("a.net", b"tr t p -> q"),
        ("chip.net", b"(export (version D))"),
        ("index.apt", b" ---\n Welcome\n ---\n"),
    ]);
    assert_eq!(pnet_in(folder.path(), "check .").code, 0);
    assert_eq!(pnet_in(folder.path(), "check chip.net").code, 1);
    fs::write(folder.path().join("slip.net"), "rt t p -> q").unwrap();
    let run = pnet_in(folder.path(), "check .");
    assert!(run.code == 1 && run.stdout.contains("slip.net") && !run.stdout.contains("chip.net"));
}

#[test]
fn another_language_is_named_whatever_its_extension() {
    let pointer = b"version https://git-lfs.github.com/spec/v1\noid sha256:1\nsize 1\n";
    let folder = folder_with(&[("a.pnet", pointer), ("b.pnet", b"petri net \"b\" {}")]);
    for (args, cause) in
        [("check a.pnet", "Git LFS"), ("fmt a.pnet", "Git LFS"), ("check b.pnet", "Petrinizer")]
    {
        let run = pnet_in(folder.path(), args);
        assert!(run.code == 1 && (run.stdout + &run.stderr).contains(cause), "{args}");
    }
}

#[test]
fn all_that_a_conversion_loses_is_in_one_warning() {
    let net = "<pnml><net id='n'><place id='p'><graphics/></place><transition id='t' invisible='true'/>\
        <finalmarkings><marking><place idref='p'>1</place></marking></finalmarkings></net></pnml>";
    assert_eq!(
        piped("convert - - --to tina", net).stderr,
        "warning: not carried over: final markings; the marks of silent transitions; graphics\n"
    );
    let same = piped("convert - - --to pnml", net);
    assert!(same.stdout.contains("<finalmarkings>") && same.stdout.contains("$invisible$"));
    assert_eq!(same.stderr, "warning: not carried over: graphics\n");
    let claimed = piped("convert - - --to apt", "place p\nexpect never p > 1");
    assert_eq!(claimed.stderr, "warning: not carried over: `expect` items\n");
}

#[test]
fn lola_gets_no_net_without_places_or_transitions() {
    for net in ["", "place p", "transition t: () -> ()"] {
        let run = piped("convert - - --to lola", net);
        assert!(run.code == 2 && run.stdout.is_empty(), "{net}");
        assert!(run.stderr.contains("at least one place and one transition"));
    }
}

#[test]
fn a_tapaal_files_active_queries_are_its_claims() {
    let file = "<pnml><net id='Door' active='true'><place id='ajar' initialMarking='1'/>
      <transition id='slam'/><arc source='ajar' target='slam'/></net>
      <query name='Stays' query='AG Door.ajar = 1'/><query name='Shuts' query='EF deadlock'/>
      <query name='Off' active='false' query='EF false'/><query name='Must' query='AF deadlock'/></pnml>";
    for command in ["verify", "check"] {
        let run = piped(&format!("{command} - --format json"), file);
        assert_eq!(
            crate::claims::verdicts(&run.json()),
            ["Stays: no", "Shuts: yes", "Must: unknown"]
        );
        assert_eq!(run.code, 1);
        let shown = piped(&format!("{command} -"), file).stdout;
        assert!(shown.contains("does not decide `AF`") && !shown.contains("budget"), "{shown}");
    }
}

#[test]
fn convert_names_the_comments_and_the_name_that_it_drops() {
    for (plain, comment) in [
        ("place p = 1  transition t: p -> ()", "// c"),
        ("pl p (1)\ntr t p ->\n", "# c"),
        ("PLACE p; MARKING p; TRANSITION t CONSUME p; PRODUCE ;", "{ c }"),
        (".type PN .places p", "/* c */"),
        ("<pnml><net><place id='p'/></net></pnml>", "<!-- c -->"),
    ] {
        let warning = |text: &str| piped("convert - - --to pnet", text).stderr;
        assert_eq!(warning(plain), "");
        assert_eq!(warning(&format!("{plain} {comment}")), "warning: not carried over: comments\n");
    }
    let named = piped("convert - - --to lola", "net n  place p  transition t: p -> ()");
    assert_eq!(named.stderr, "warning: not carried over: the net's name\n");
}
