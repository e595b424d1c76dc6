use pnet_model::{CLAIM_LIMIT, Claims, Subject};
use pnet_net::{Claim, Condition, NetBuilder};
use pnet_syntax::{CONDITIONAL_CLAIMS, NESTING_LIMIT, PLAIN_CLAIMS};

use crate::{codes, model};

const NET: &str = "const N = 3  place p, q  for k in 0..N { place c[k] }  transition t: 2*p -> q
    for k in 0..N { transition u[k]: c[k] -> () }\n";

fn texts(text: &str) -> Vec<String> {
    let model = model(text);
    assert_eq!(model.loaded.problems, []);
    model.claims.into_iter().map(|stated| stated.text).collect()
}

/// Compares a condition with a function of `p`, `q` and `c`, in every marking of 0 to 2 tokens.
#[track_caller]
fn means(condition: &str, expected: impl Fn(i64, i64, &[i64]) -> bool) {
    let model = model(&format!("{NET} expect always {condition}"));
    assert_eq!(model.loaded.problems, []);
    let condition = model.claims[0].claim.condition().unwrap();
    for number in 0..3_i64.pow(5) {
        let tokens = [1, 3, 9, 27, 81].map(|unit| number / unit % 3);
        let is_met = condition.is_met_by(&model.loaded.net, &tokens.map(|n| n as u64)[..]);
        assert_eq!(is_met, expected(tokens[0], tokens[1], &tokens[2..]), "{tokens:?}");
    }
}

#[test]
fn arithmetic_has_the_precedence_of_expressions() {
    means("2*p - q + N > 4", |p, q, _| 2 * p - q + 3 > 4);
    means("1 - (p - q)*2*-1 <= --q - 7 / 2 % 2", |p, q, _| 1 + (p - q) * 2 < q);
    means("1 < p || 2 >= q + q && 1 != c[N - 1]", |p, q, c| p > 1 || q <= 1 && c[2] != 1);
    means("-p > -2 && 1 <= q && p - p == 0", |p, q, _| p < 2 && q >= 1);
    means("p + 9223372036854775807 > 9223372036854775807 + 1", |p, _, _| p > 1);
}

#[test]
fn a_sum_adds_up_the_next_product() {
    let total = |c: &[i64]| c.iter().sum::<i64>();
    means("sum(i in 0..N) c[i] + 1 == 3", |_, _, c| total(c) == 2);
    means("sum(i in 0..N) i*c[i]*2 - p > 3", |p, _, c| 2 * c[1] + 4 * c[2] - p > 3);
    means("2*sum(i in 0..N if i != 1) -c[i] < -q", |_, q, c| 2 * (c[0] + c[2]) > q);
    means("sum(i in 0..N) sum(j in 0..i) c[j] == sum(i in 0..0) p + 2", |_, _, c| {
        2 * c[0] + c[1] == 2
    });
    means("p == 6 / sum(i in 1..3) i * 2", |p, _, _| p == 1);
}

#[test]
fn all_and_any_govern_the_next_comparison() {
    means("all(i in 0..N) c[i] > 0 || p == 1", |p, _, c| !c.contains(&0) || p == 1);
    means("any(i in 0..0) p > 0 || q > 0", |_, q, _| q > 0);
    means("all(i in 0..0) p > 0 && q > 0", |_, q, _| q > 0);
    means("!any(i in 0..N) (c[i] + 1) * 2 == 4", |_, _, c| !c.contains(&1));
    means("all(i in 0..N) !enabled(u[i])", |_, _, c| c == [0; 3]);
    means("all(i in 0..2) !any(j in 0..N if j > i) c[i] < c[j]", |_, _, c| {
        c[0] >= c[1] && c[1] >= c[2]
    });
    means("all(i in 0..N) (i == 0 || c[i - 1] <= c[i])", |_, _, c| c.is_sorted());
}

#[test]
fn calls_and_comparisons_of_conditions() {
    means("dead()", |p, _, c| p < 2 && c == [0; 3]);
    means("!!enabled(t) && !(q == 0)", |p, q, _| p > 1 && q != 0);
    means("enabled(t) == (q > 0)", |p, q, _| (p > 1) == (q > 0));
    means("(p > 0) != (q > 0)", |p, q, _| (p > 0) != (q > 0));
}

#[test]
fn every_word_makes_its_claim() {
    assert!(Claim::PLAIN.iter().map(Claim::keyword).eq(PLAIN_CLAIMS.iter().copied()));
    let conditional = CONDITIONAL_CLAIMS.iter().map(|word| format!("expect {word} p > 0 "));
    let text: String =
        conditional.chain(PLAIN_CLAIMS.iter().map(|word| format!("expect {word} "))).collect();
    let model = model(&format!("{text} place p"));
    let words = model.claims.iter().map(|stated| stated.claim.keyword());
    assert!(words.eq(CONDITIONAL_CLAIMS.iter().chain(PLAIN_CLAIMS).copied()));
    let ruled_out: Vec<_> = model.expectations.iter().map(|one| &text[one.1.range()]).collect();
    assert_eq!(ruled_out, ["conflict-free", "structural-conflict-net"]);
}

#[test]
fn each_instance_is_written_with_its_values() {
    let text = format!(
        "{NET} for i in 1..N {{ const D = 1 - i
           /// Apart.
           expect never c[i]+c[(i+1)%N] > 1
           if i == 2 {{ expect reachable all(j in i - 1..N if j!=i) c[(j+i)%N]*2 >= D*N }}
         }}
         expect safe
         for i in 0..1 {{ expect always i == 0 || enabled(u[6 / i]) }}"
    );
    assert_eq!(
        texts(&text),
        [
            "never c[1] + c[2] > 1",
            "never c[2] + c[0] > 1",
            "reachable all(j in 1..N if j != 2) c[(j + 2) % N]*2 >= -1*N",
            "safe",
            "always 0 == 0 || enabled(u[6 / 0])"
        ]
    );
    let second = &model(&text).claims[1];
    assert_eq!(&text[second.span.range()], "never c[i]+c[(i+1)%N] > 1");
    assert_eq!(second.doc.as_deref(), Some("Apart."));
}

#[test]
fn the_text_of_an_instance_makes_the_same_claim() {
    let mut compared = 0;
    for text in (0..400).map(pnet_testing::programs::text) {
        let mut model = model(&text);
        let claims = std::mem::take(&mut model.claims);
        let subject = Subject::new(&model.loaded.net).with_constants(&model.constants);
        for stated in claims {
            let [again] = &subject.claim(&stated.text).claims[..] else {
                panic!("{}", stated.text)
            };
            assert_eq!((&again.claim, &again.text), (&stated.claim, &stated.text));
            compared += usize::from(stated.claim.condition().is_some());
        }
    }
    assert!(compared > 200, "{compared}");
}

#[test]
fn the_new_words_are_still_names() {
    let text = "net final  place final, all, dead = any  const any = 1  place always
        transition enabled: sum(i in 0..2) final + 2*
        final -> all
        final final + all > dead && enabled(enabled)
        expect always always > any final all(i in 0..1) final == 0
        expect safe final -final < 0; final dead() @allow(unused-place) final (dead == 1)";
    assert_eq!(texts(text), ["always always > any", "safe"]);
    let loaded = model(text).loaded;
    let finals: Vec<_> = loaded.finals.iter().map(|one| &text[one.1.range()]).collect();
    assert_eq!(finals[1..], ["all(i in 0..1) final == 0", "-final < 0", "dead()", "(dead == 1)"]);
    assert_eq!(loaded.net.pre(loaded.net.find_transition("enabled").unwrap())[0].1, 4);
}

#[test]
fn long_chains_stay_flat() {
    const LENGTH: usize = 100_000;
    let chain = |operand: &str, sign| vec![operand; LENGTH].join(sign);
    let claims = [chain("p", " + ") + " > 0", chain("p > 0", " && "), chain("enabled(t)", " || ")];
    let model = model(&format!("{NET} expect always {}", claims.join(" expect always ")));
    let conditions: Vec<_> = model
        .claims
        .iter()
        .flat_map(|one| one.claim.condition())
        .map(Condition::unshared)
        .collect();
    let [Condition::Compare(sum, ..), Condition::All(all), Condition::Any(any)] = conditions[..]
    else {
        panic!("{:?}", model.loaded.problems)
    };
    assert_eq!([sum[0].1 as usize, all.len(), any.len()], [LENGTH; 3]);
}

/// A test's thread has a small stack, so this also shows that the limit is safe.
#[test]
fn conditions_nest_up_to_the_limit() {
    let brackets = |depth| {
        format!("{NET} final {}p > 0{}", "p > 0 || q > 0 && !(".repeat(depth), ")".repeat(depth))
    };
    let quantifiers = |word: &str, depth| {
        let heads: String = (0..depth).map(|i| format!("{word}(i{i} in 0..1) ")).collect();
        format!("{NET} expect always {heads} p > 0")
    };
    let texts = |depth| [brackets(depth), quantifiers("all", depth), quantifiers("1*-sum", depth)];
    texts(NESTING_LIMIT).iter().for_each(|text| assert_eq!(codes(text), [""; 0]));
    for text in texts(NESTING_LIMIT + 1).iter().chain(&texts(20_000)) {
        assert_eq!(codes(text), ["limit-exceeded"]);
    }
}

#[test]
fn runaway_claims_are_refused() {
    let doubling = format!("{}dead(){}", "(dead() == ".repeat(40), ")".repeat(40));
    for text in [
        "expect always sum(i in 0..1000000000000) p > 0".to_owned(),
        format!("for i in 0..={CLAIM_LIMIT} {{ expect always dead() }}"),
        format!("final {doubling}"),
    ] {
        assert_eq!(codes(&format!("{NET} {text}")), ["limit-exceeded"], "{text}");
    }
}

fn complaints<'t>(text: &'t str, read: &Claims) -> Vec<(&'t str, String)> {
    read.problems.iter().map(|one| (&text[one.span.range()], one.message.clone())).collect()
}

#[test]
fn a_text_of_claims_sees_the_net_and_its_constants() {
    let model = model(NET);
    let subject = Subject::new(&model.loaded.net).with_constants(&model.constants);
    let read =
        subject.claims("const M = N - 1  for i in 0..M { expect never c[i] > M }  final q == N");
    let texts: Vec<_> = read.claims.iter().map(|stated| &*stated.text).collect();
    assert_eq!((texts, read.finals.len()), (vec!["never c[0] > M", "never c[1] > M"], 1));
    assert_eq!(subject.claim("expect safe").claims[0].claim, Claim::Safe);
    for (text, place, message) in [
        ("place r", "place", "a file of claims cannot change the net"),
        ("const N = 1", "N", "`N` has a value here already"),
    ] {
        assert_eq!(complaints(text, &subject.claims(text)), [(place, message.into())]);
    }
    for (text, place, message) in [
        ("", "", "expected a property after `expect`"),
        ("never", "never", "expected a place, a number or a condition after `never`"),
        ("never r > N", "r", "there is no place or constant `r`"),
        ("p > 0", "p", "unknown property `p`"),
        ("safe final p > 0", "final p > 0", "this is more than a claim"),
    ] {
        assert_eq!(complaints(text, &subject.claim(text)), [(place, message.into())]);
    }
}

#[test]
fn nodes_of_other_formats_go_by_id_and_then_by_label() {
    let mut builder = NetBuilder::new();
    let [a, b, c] = ["p-1", "e\u{301}", "x"].map(|name| builder.place(name, 0));
    let t = builder.transition("x");
    let net = builder.build();
    let labels = [(a, "x"), (a, "in box"), (b, "twin"), (c, "twin")];
    let subject = Subject::new(&net).with_labels(labels, [(t, "go")]);
    let claim = |text: &str| subject.claim(text).claims.pop().unwrap().claim;
    assert_eq!(
        claim("never \"in box\" > 0 && enabled(go)"),
        claim("never \"p-1\" > 0 && enabled(x)")
    );
    let Claim::Never(Condition::Compare(terms, ..)) = claim("never x + 2*\u{e9} > 0") else {
        panic!()
    };
    assert_eq!(terms, [(b, 2), (c, 1)]);
    let error = |text: &str| subject.claim(text).problems[0].message_and_hint();
    assert_eq!(
        error("never twin > 0"),
        "2 places have the label `twin`\nhelp: give an id instead: `e\u{301}`, `x`"
    );
    assert!(error("never p-1 > 0").ends_with("needs quotes: `\"p-1\"`"));
}
