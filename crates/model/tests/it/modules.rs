use pnet_testing::{net, outline};

use crate::{codes, model};

/// Each error as the text that it sits on, and its message.
fn errors(text: &str) -> Vec<(&str, String)> {
    let problems = model(text).loaded.problems.into_iter();
    problems.map(|problem| (&text[problem.span.range()], problem.message)).collect()
}

#[test]
fn instances_share_what_they_are_given_and_nothing_else() {
    let text = "const N = 7  const K = 2  place s = 1, x  transition go: () -> ()
        module Inner(place a, place b) { place x = N  transition t: a + b -> x }
        module Outer(const N, place K, transition t) { instance i[N] = Inner(K, K)  extend t: i[N].x -> K
          expect never K > N }
        instance o = Outer(K + 1, s, go)  extend \"o.i[3].t\": x -> ()";
    assert_eq!(
        outline(&net(text)),
        "s=1 x=0 o.i[3].x=7 | go: o.i[3].x -> s | o.i[3].t: 2*s + x -> o.i[3].x"
    );
    assert_eq!(model(text).claims[0].text, "never s > 3");
}

#[test]
fn a_claim_s_text_keeps_a_dot_within_its_quotes() {
    let text = r#"module M(place given) { place "v1.0"  expect always given >= "v1.0" }
        place "a.b"  instance "x.y" = M("a.b")  instance m = M("x.y"."v1.0")"#;
    let texts = Vec::from_iter(model(text).claims.into_iter().map(|claim| claim.text));
    assert_eq!(texts, [r#"always "a.b" >= "x.y"."v1.0""#, r#"always "x.y"."v1.0" >= m."v1.0""#]);
}

#[test]
fn a_line_of_buffers_and_workers_has_its_known_size() {
    let net = net("module Store(const SIZE, transition fill, transition drain) { place room = SIZE, full
          extend fill: room -> full  extend drain: full -> room }
        module Hand(place key) { place rests = 1, works
          transition on: rests + key -> works  transition off: works -> rests + key }
        place key = 1  for i in 0..=3 { transition pass[i]: () -> () }
        for i in 0..3 { instance store[i] = Store(2, pass[i], pass[i + 1])  instance hand[i] = Hand(key) }");
    let size = (net.place_count(), net.transition_count(), net.arc_count(), net.initial().total());
    assert_eq!(size, (13, 10, 30, 10));
}

#[test]
fn a_module_may_have_an_instance_of_itself_under_an_if() {
    let chain = |length| {
        format!("module Chain(const N, place from) {{ place to  transition t: from -> to
        if N > 1 {{ instance rest = Chain(N - 1, to) }} }}  place s = 1  instance c = Chain({length}, s)")
    };
    assert_eq!(
        outline(&net(&chain(2))),
        "s=1 c.to=0 c.rest.to=0 | c.t: s -> c.to | c.rest.t: c.to -> c.rest.to"
    );
    assert_eq!(net(&chain(100)).place_count(), 101);
    assert_eq!(codes(&chain(101)), ["limit-exceeded"]);
    assert_eq!(
        codes("module M() { instance a = M() instance b = M() } instance m = M()"),
        ["limit-exceeded"]
    );
    let tree = "module T(const N) { if N > 0 { instance l = T(N - 1) instance r = T(N - 1) } } instance t = T(60)";
    assert_eq!(codes(tree), ["limit-exceeded"]);
}

#[test]
fn the_new_words_are_names_wherever_they_were() {
    let text = "net module  const import = 2  const as = 1  place module = import, instance,
        extend, from = as, final
        transition import: module +
        instance ->
        extend
        transition as: sum(from in 0..as)
        module -> import*final
        expect conflict-free";
    assert_eq!(
        outline(&net(text)),
        "module=2 instance=0 extend=0 from=1 final=0 | import: module + instance -> extend | as: module -> 2*final"
    );
}

#[test]
fn each_fault_has_one_error_on_its_own_line() {
    const PARTS: &str = "module M(const N, place p, transition t) { place q = N  extend t: p -> q }
        place s  transition go: () -> ()\n";
    for (text, at, message) in [
        ("instance m = N(1, s, go) expect never m.q > 0", "N", "there is no module `N`"),
        ("instance m = M(1, s)", "M(1, s)", "`M` takes 3 arguments, not 2"),
        ("instance m = M(s, s, go)", "s", "expected a number, found a place or transition"),
        ("instance m = M(1, 2, go)", "2", "expected a place, found a number"),
        ("instance m = M(1, go, go)", "go", "`go` is a transition, not a place"),
        ("instance m = M(1, s, stop)", "stop", "there is no transition `stop`"),
        ("instance m = M(-1, s, go)", "N", "this marking is -1 (in `m`)"),
        ("instance s = M(1, s, go)", "s", "`s` is declared twice"),
        ("instance m = M(1, s, go) extend go: m -> ()", "m", "`m` is an instance, not a place"),
        ("instance m = M(1, s, go) extend go: m.p -> ()", "m.p", "there is no place `m.p`"),
        (
            "instance m = M(1, s, go) place \"m.r\"",
            "\"m.r\"",
            "`m.r` would lie within the instance `m`",
        ),
        ("extend s: () -> ()", "s", "`s` is a place, not a transition"),
        (
            "module W() { transition t: s -> () } instance w = W()",
            "s",
            "there is no place `s` (in `w`)",
        ),
        ("module W() { transition t: s -> () }", "s", "there is no place `s`"),
        (
            "module W() { place p = i } for i in 0..1 { instance w[i] = W() }",
            "i",
            "there is no constant or loop variable `i` here",
        ),
        (
            "module W() { if 1 < 0 { place p[X] } }",
            "X",
            "there is no constant or loop variable `X` here",
        ),
        ("module W() { instance m = M(1) }", "M(1)", "`M` takes 3 arguments, not 1"),
        ("module W(place p) { place p } instance w = W(s)", "p", "`p` is a parameter already"),
        ("module W(place p, const p) {}", "p", "there is a parameter `p` already"),
        ("module M() {}", "M", "there is a module `M` already"),
        (
            "module W() { expect live }",
            "expect",
            "a claim without a condition stands at the top level only",
        ),
        ("module W() { module V() {} }", "module", "`module` stands at the top level only"),
        ("module W(p) {}", "p", "expected `const`, `place` or `transition`, found `p`"),
        ("place a.b", ".", "expected `,` or the next item, found `.`"),
        ("instance m = M(1, s,\nplace x", ",", "expected an expression after `,`"),
        ("import A\nplace x", "A", "expected `from` after `A`"),
        (
            "import A from \"a.pnet\" instance a = A()",
            "\"a.pnet\"",
            "`a.pnet` cannot be imported: this text is in no file on a disk",
        ),
    ] {
        assert_eq!(errors(&format!("{PARTS}{text}")), [(at, message.to_owned())], "{text}");
    }
}
