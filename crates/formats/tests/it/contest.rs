use pnet_formats::{Format, Property, read_properties};
use pnet_model::Subject;
use pnet_net::Claim;
use pnet_source::{Loaded, Problem};

fn net() -> Loaded {
    crate::read(Format::Tina, "pl p : first\npl {q&r} : twin\npl s : twin\ntr t p -> s\ntr u s ->")
}

fn file(formula: &str) -> String {
    format!("<property-set><property><formula>{formula}</formula></property></property-set>")
}

/// `a(b, c)` stands for `<a>b c</a>`, `$p` for the tokens on `p`, and a number for its constant.
fn xml(short: &str) -> String {
    let (mut text, mut open) = (String::new(), Vec::new());
    for piece in short.split_inclusive(['(', ')', ',']) {
        let word = piece.trim_end_matches(['(', ')', ',']).trim();
        if piece.ends_with('(') {
            open.push(word);
            text += &format!("<{word}>");
        } else if let Some(place) = word.strip_prefix('$') {
            text += &format!("<tokens-count><place>{place}</place></tokens-count>");
        } else if word.parse::<i128>().is_ok() {
            text += &format!("<integer-constant>{word}</integer-constant>");
        } else {
            text += word;
        }
        if piece.ends_with(')') {
            text += &format!("</{}>", open.pop().unwrap());
        }
    }
    text
}

fn claim(short: &str) -> Claim {
    read_properties(&file(&xml(short)), &net()).unwrap().remove(0).claim
}

fn refusal(text: &str) -> (Problem, &str) {
    let problem = *read_properties(text, &net()).unwrap_err();
    let at = &text[problem.span.range()];
    (problem, at)
}

#[test]
fn each_formula_means_what_its_claim_does() {
    let about = net();
    for (short, stated) in [
        ("exists-path(finally(deadlock()))", "reachable dead()"),
        ("all-paths(globally(integer-le($p, $s)))", "always p <= s"),
        ("all-paths(globally(exists-path(finally(true()))))", "always-reachable 0 == 0"),
        ("negation(exists-path(finally(integer-le(2, $first))))", "never 2 <= p"),
        ("negation(invariant(integer-lt($p, 1)))", "reachable p >= 1"),
        ("negation(impossibility(false()))", "reachable 0 == 1"),
        ("possibility(is-fireable(transition(t), transition(u)))", "reachable p + s > 0"),
        ("invariant(is-fireable(transition(u)))", "always s > 0"),
        (
            "invariant(integer-gt(tokens-count(place(p), place(s), place(p)), 2))",
            "always 2*p + s > 2",
        ),
        ("invariant(integer-eq($q&amp;r, integer-sum($p, 1)))", "always \"q&r\" == p + 1"),
        ("invariant(integer-ne(integer-difference($p, $s), -1))", "always p - s != -1"),
        ("invariant(integer-eq(integer-difference($p, $s, 1), 0))", "always p - s - 1 == 0"),
        ("invariant(integer-ge(integer-product(2, integer-sum($p, 1), 3), 12))", "always p >= 1"),
        (
            "invariant(conjunction(deadlock(), negation(integer-le($q&amp;r, 0))))",
            "always dead() && \"q&r\" > 0",
        ),
        ("invariant(disjunction(integer-le($p, 0), integer-le($s, 1)))", "always p < 1 || s < 2"),
        ("invariant(implication(integer-le($p, 0), deadlock()))", "always p > 0 || dead()"),
        (
            "invariant(equivalence(integer-le($p, 0), integer-le($s, 0)))",
            "always (p > 0) == (s > 0)",
        ),
        (
            "invariant(exclusive-disjunction(integer-le($p, 0), deadlock()))",
            "always (p > 0) == dead()",
        ),
    ] {
        let (read, stated) =
            (claim(short), Subject::new(&about.net).claim(stated).claims.remove(0));
        assert_eq!(read.keyword(), stated.claim.keyword(), "{short}");
        for marking in (0..27).map(|n| [n % 3, n / 3 % 3, n / 9]) {
            let meets =
                |claim: &Claim| claim.condition().unwrap().is_met_by(&about.net, &marking[..]);
            assert_eq!(meets(&read), meets(&stated.claim), "{short} in {marking:?}");
        }
    }
}

#[test]
fn properties_keep_their_order_and_ids_however_they_are_saved() {
    let text = "\u{feff}<?xml version=\"1.0\"?>\r\n<m:property-set xmlns:m=\"urn:a\">\r\n\
        <m:property><m:id> a &lt; b </m:id><m:description>x <b/></m:description><m:tags/>\
        <m:formula><m:invariant><m:is-fireable><m:transition>\r\n <![CDATA[t]]><!-- c -->\r\n\
        </m:transition></m:is-fireable></m:invariant></m:formula></m:property>\
        <property><formula><possibility><deadlock/></possibility></formula></property>\
        </m:property-set>";
    let read = read_properties(text, &net()).unwrap();
    let summary = |property: &Property| format!("{}: {}", property.id, property.claim.keyword());
    assert_eq!(
        read.iter().map(summary).collect::<Vec<_>>(),
        ["a < b: always", "property 2: reachable"]
    );
    for prefix in text.char_indices().map(|(end, _)| &text[..end]) {
        refusal(prefix);
    }
}

#[test]
fn a_fault_is_named_with_its_place() {
    let large = format!("invariant(integer-le(integer-product({}, $p), 0))", 1_u64 << 63);
    for (short, cause, place) in [
        ("all-paths(finally(true()))", "`<finally>` under `<all-paths>`", "<finally>"),
        ("exists-path(until(before(), reach()))", "`<until>` under", "<until>"),
        ("all-paths(globally(next(true())))", "temporal operator `<next>`", "<next>"),
        ("possibility(invariant(true()))", "temporal operator `<invariant>`", "<invariant>"),
        ("conjunction(invariant(true()))", "temporal operator `<invariant>`", "<invariant>"),
        ("negation(invariant(possibility(true())))", "negation of `AG EF`", "<negation>"),
        ("control(invariant(true()))", "a game", "<control>"),
        ("deadlock()", "without a temporal operator", "<deadlock>"),
        ("place-bound(place(p))", "`<place-bound>`", "<place-bound>"),
        ("invariant(integer-le($frist, 1))", "no place `frist`", "frist"),
        ("invariant(integer-le($twin, 1))", "several places have the label", "twin"),
        ("invariant(is-fireable(transition(p)))", "no transition `p`", "p"),
        ("invariant(is-fireable(place(p)))", "expected `<transition>`", "<place>"),
        ("invariant(is-fireable(t))", "holds elements, not text", "t"),
        ("invariant(integer-le(1))", "takes two operands, and has 1", "<integer-le>"),
        ("invariant(true(), false())", "takes one operand, and has 2", "<invariant>"),
        ("invariant(integer-le(integer-constant(1.5), 1))", "expected an integer", "1.5"),
        ("invariant(integer-le(integer-product($p, $s), 1))", "not linear", "<integer-product>"),
        ("invariant($p)", "expected a condition", "<tokens-count>"),
        ("invariant(integer-le(true(), 1))", "expected a number", "<true>"),
        (&large, "too large", "<integer-product>"),
    ] {
        let text = file(&xml(short));
        let (problem, at) = refusal(&text);
        assert!(problem.message.contains(cause) && at == place, "{short}: {problem:?} at {at}");
    }
    for (text, cause) in [
        ("<pnml/>", "no `<property-set>`"),
        ("<property-set><property/></property-set>", "no formula"),
        ("<property-set><formula/></property-set>", "expected `<property>`"),
        ("<property-set/><property-set/>", "expected the end"),
    ] {
        assert!(refusal(text).0.message.contains(cause), "{text}");
    }
}

#[test]
fn size_and_nesting_have_limits() {
    let nested = |opening: &str, depth| {
        file(&xml(&format!("invariant({}true(){})", opening.repeat(depth), ")".repeat(depth))))
    };
    assert!(read_properties(&nested("negation(", 250), &net()).is_ok());
    assert_eq!(refusal(&nested("negation(", 260)).0.code, "limit-exceeded");
    assert_eq!(refusal(&nested("equivalence(deadlock(), ", 60)).0.code, "limit-exceeded");
}
