use std::fmt::Write;

use crate::model;

const BROKEN: &[&str] = &[
    "place",
    "place p =",
    "place p = 1 q",
    "place p,",
    "place p[",
    "place p[1",
    "place place",
    "place two-producers",
    "place p = 1.5",
    "place p = 99999999999999999999",
    "place \"p",
    "place \"a\\qb\"",
    "plcae p",
    "/* place p",
    "transition t",
    "transition t p -> p  place p",
    "transition t: p  place p",
    "transition t: p ->  place p",
    "transition t: -> p  place p",
    "transition t: p + -> p  place p",
    "transition t: p, p -> p  place p",
    "transition t: 2 p -> p  place p",
    "transition t: p*2 -> p  place p",
    "transition t: p -> 0  place p",
    "transition t: p => p  place p",
    "transition t: sum(i in 0..2 p -> p  place p",
    "transition t: t -> ()",
    "transition t: raedy -> ()  place ready",
    "for i in 0..3 { transition t[i]: p[i + 1] -> ()  place p[i] }",
    "for i 0..2 { place p[i] }",
    "for i in 0..2 place p[i]",
    "for i in 0..2 { place p[i]",
    "for i in 0..2 { place p }",
    "for i in 0..2, i in 0..2 { }",
    "for i in 0..2 { place p[i] = 6 / (i - 1) + 6 }",
    "for i in 0..2 { place p[i] = 0 - i }",
    "place p }",
    "else { }",
    "if 1 { }",
    "if 1 = 1 { }",
    "if 1 < 2 < 3 { }",
    "place p = 1 < 2",
    "place p = 9223372036854775807 + 1",
    "place p = n  const N = 1",
    "const A = B  const B = A",
    "const N",
    "place p  transition p: () -> ()",
    "net a  net b",
    "if 1 < 2 { expect conflict-free }",
    "expect conflict-fre",
    "@allow(semantic-conflict)",
    "@allow( place p",
    "place p $",
    "expect",
    "expect always",
    "expect allways p > 0  place p",
    "expect safe p > 0  place p",
    "expect always p >  place p",
    "expect always p = 1  place p",
    "expect always p > 0 and p < 2  place p",
    "expect always p > 0 -> p < 2  place p",
    "expect always 0 < p < 2  place p",
    "expect always (p > 0  place p",
    "expect always enabled()",
    "expect always marked(p)  place p",
    "expect always dead(p)  place p",
    "expect always 1 + all(i in 0..2) p > 0  place p",
    "expect always p*p > 0  place p",
    "expect always p / 2 > 0  place p",
    "expect always 2 % p > 0  place p",
    "expect always raedy > 0  place ready",
    "for i in 0..2 { place p[i]  expect never p[i + 1] > 0 }",
    "expect always enabled(tkae)  transition take: () -> ()",
    "expect always p > 0  place p  const p = 1",
    "expect always t > 0  transition t: () -> ()",
    "expect always enabled(p)  place p",
    "expect always p  place p",
    "expect always !p > 0  place p",
    "expect always dead() + 1 > 0",
    "expect always dead() < dead()",
    "expect always dead() && 1",
    "expect always 9223372036854775807*2*p > 0  place p",
    "expect always p > 1 / 0  place p",
    "for i in 0..2 { expect deadlock-free }",
    "for i in 0..2 { final dead() }",
    "final",
    "fnial dead()",
    "if all(i in 0..2) i > 0 { }",
];

#[test]
fn each_fault_gives_one_precise_error() {
    let mut report = String::new();
    for text in BROKEN {
        let problems = model(text).loaded.problems;
        let [problem] = &problems[..] else { panic!("{text}: {problems:#?}") };
        let (indent, width) = (" ".repeat(problem.span.start), problem.span.range().len().max(1));
        let (marks, message) = ("^".repeat(width), problem.message_and_hint());
        writeln!(report, "{text}\n{indent}{marks}\n{}: {message}\n", problem.code).unwrap();
    }
    insta::assert_snapshot!(report);
}

#[test]
fn the_rest_of_a_broken_file_is_still_read() {
    let loaded = model("place p = 1\ntransition t: p + \nplace q\ntransition u: p -> q").loaded;
    let u = loaded.net.find_transition("u").unwrap();
    assert_eq!(
        (loaded.problems.len(), loaded.net.pre(u).len(), loaded.net.post(u).len()),
        (1, 1, 1)
    );
}
