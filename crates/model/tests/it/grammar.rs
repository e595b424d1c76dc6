//! The EBNF file, run as a recogniser beside the parser.

use std::collections::{BTreeSet, HashMap};
use std::iter::Peekable;

use pnet_syntax::{CONDITIONAL_CLAIMS, KEYWORDS, parse};

enum Rule {
    Word(String),
    Named(String),
    All(Vec<Rule>),
    Any(Vec<Rule>),
    Many(Box<Rule>),
}

fn rules() -> HashMap<String, Rule> {
    let text = std::fs::read_to_string(pnet_testing::root().join("grammar/pnet.ebnf")).unwrap();
    let lines = text.split_once("*)").unwrap().1.lines().filter(|line| !line.contains('?'));
    let rule = |(name, body): (&str, &str)| {
        let mut words = body.split_whitespace().map(|word| word.trim_end_matches(',')).peekable();
        (name.trim().to_owned(), alternatives(&mut words))
    };
    lines.filter_map(|line| line.split_once(" = ")).map(rule).collect()
}

/// Reads up to and including the closing bracket.
fn alternatives<'a>(words: &mut Peekable<impl Iterator<Item = &'a str>>) -> Rule {
    let (mut done, mut parts) = (Vec::new(), Vec::new());
    while let Some(word) = words.next().filter(|word| ![")", "]", "}", ";"].contains(word)) {
        match word {
            "|" => done.push(Rule::All(std::mem::take(&mut parts))),
            "(" => parts.push(alternatives(words)),
            "[" => parts.push(Rule::Any(vec![alternatives(words), Rule::All(Vec::new())])),
            "{" => parts.push(Rule::Many(alternatives(words).into())),
            _ if word.starts_with('"') => parts.push(Rule::Word(word.trim_matches('"').to_owned())),
            _ => parts.push(Rule::Named(word.to_owned())),
        }
    }
    done.push(Rule::All(parts));
    Rule::Any(done)
}

/// Where a match that starts at one of `starts` can end.
fn ends(
    rules: &HashMap<String, Rule>,
    rule: &Rule,
    words: &[&str],
    starts: BTreeSet<usize>,
) -> BTreeSet<usize> {
    let one = |fits: &dyn Fn(&str) -> bool| {
        starts
            .iter()
            .filter(|&&at| words.get(at).is_some_and(|word| fits(word)))
            .map(|at| at + 1)
            .collect()
    };
    let is_name = |word: &str| word.starts_with(|c: char| c.is_alphabetic() || "_\"".contains(c));
    match rule {
        _ if starts.is_empty() => starts,
        Rule::Word(expected) => one(&|word| word == expected),
        Rule::Named(name) if name == "NAME" => {
            one(&|word| is_name(word) && !KEYWORDS.contains(&word))
        }
        Rule::Named(name) if name == "DECIMAL" => {
            one(&|word| word.contains('.') && word.parse::<f64>().is_ok())
        }
        Rule::Named(name) if name == "FILE" => one(&|word| word.starts_with('"')),
        Rule::Named(name) if name == "NUMBER" => {
            one(&|word| word.bytes().all(|b| b.is_ascii_digit()))
        }
        Rule::Named(name) if name == "PROPERTY" => {
            let words_of_codes = ends(rules, &Rule::Named("CODE".into()), words, starts.clone());
            let is_plain = |end: &usize| !CONDITIONAL_CLAIMS.contains(&words[end - 1]);
            words_of_codes.into_iter().filter(is_plain).collect()
        }
        Rule::Named(name) if name == "CODE" => {
            let skip = |mut at: usize| {
                while words.get(at) == Some(&"-")
                    && words.get(at + 1).is_some_and(|word| is_name(word))
                {
                    at += 2;
                }
                at
            };
            let first: BTreeSet<usize> = one(&is_name);
            first.into_iter().map(skip).collect()
        }
        Rule::Named(name) => ends(rules, &rules[name], words, starts),
        Rule::All(parts) => {
            parts.iter().fold(starts, |starts, part| ends(rules, part, words, starts))
        }
        Rule::Any(parts) => {
            parts.iter().flat_map(|part| ends(rules, part, words, starts.clone())).collect()
        }
        Rule::Many(part) => {
            &starts | &ends(rules, rule, words, ends(rules, part, words, starts.clone()))
        }
    }
}

#[test]
fn the_grammar_and_the_parser_agree_on_the_examples_with_any_word_removed() {
    let (rules, mut refused) = (rules(), 0);
    let extras = r#"@allow(unused-place, dead-transition) for i in 0..=2, j in 0..2 if !(i == j) && i >= -1 || i < 0 {
        if i != 1 { place "a b"[i, j]; } else if j > 0 { } else { const K = i / 2 * 3 } }
        @at(-1.5, 2 * 3) @at(t: 1, 2) transition t: sum(k in 0..2) (k - 1)*p[k] → ()
        expect always !all(i in 0..2 if i > 0) any(j in 0..i) 2*sum(k in 0..2) -p[k] + 1 <= j || enabled(t[0]) && !dead()
        expect safe final (final > all) expect never dead == 1
        import A as from, as from "a.pnet" module module() { extend a[0].extend: import.b -> () instance c = A(-1, N + 1, a.b) }"#;
    for (name, text) in
        pnet_testing::all_examples().into_iter().chain([("extras".into(), extras.into())])
    {
        let parsed = parse(&text);
        let tokens: Vec<_> =
            parsed.tokens().iter().filter(|token| !token.kind.is_trivia()).collect();
        let all: Vec<_> = tokens.iter().map(|token| &text[token.span.range()]).collect();
        let accepts =
            |words: &[&str]| ends(&rules, &rules["file"], words, [0].into()).contains(&words.len());
        assert!(accepts(&all), "{name}");
        for (at, token) in tokens.iter().enumerate() {
            let words = [&all[..at], &all[at + 1..]].concat();
            let text = format!("{} {}", &text[..token.span.start], &text[token.span.end..]);
            // A code with a gap in it, and an unknown attribute, are matters of spelling.
            if !all[at.saturating_sub(1)..all.len().min(at + 2)]
                .iter()
                .any(|word| ["-", "@"].contains(word))
            {
                assert_eq!(accepts(&words), parse(&text).problems().is_empty(), "{text}");
                refused += usize::from(!accepts(&words));
            }
        }
    }
    assert!(refused > 500);
}
