//! What the title of a fix states is what the fix does.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Duration;

use fastrand::Rng;
use pnet_analysis::Options;
use pnet_ide::apply;
use pnet_net::{FindingKind, Net};
use pnet_source::Span;
use pnet_testing::oracle::{self, Marking, Truth};

use crate::statements::{closure, markings, matched, names, number, random_texts};
use crate::{analysed, patient};

/// The title of each fix in a text, with the text that it gives.
fn outcomes(text: &str, options: &Options) -> BTreeSet<(String, String)> {
    let (document, analysis) = analysed(text);
    let fixes = document.fixes(Span::new(0, text.len()), analysis.as_ref(), options);
    fixes.into_iter().map(|fix| (fix.title, apply(text, &fix.edits))).collect()
}

/// A loop whose instances use a shared place in different ways.
fn looped(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut any = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
    const WEIGHTS: &[&str] = &["", "", "", "", "(i % 2)*", "(1 - i % 2)*"];
    let shared = any(&["s", "s", "s", "y[(i + 1) % N]"]);
    format!(
        "const N = {}\nplace s = {}, x = 1\ntransition r: s + x -> {}\nfor i in 0..N {{
           place y[i] = {}, out[i]
           transition t[i]: {}{shared} + y[i] -> {}{shared} + out[i]\n}}\n{}",
        any(&["2", "3"]),
        any(&["1", "1", "2"]),
        any(&["s", "s", "()"]),
        any(&["1", "i", "2 - i"]),
        any(WEIGHTS),
        any(WEIGHTS),
        any(&["", "transition go: out[1] -> y[0]", "transition w: s + out[0] -> ()"]),
    )
}

struct Known {
    net: Arc<Net>,
    truth: Truth,
}

impl Known {
    fn of(text: &str) -> Option<Self> {
        let net = pnet_testing::net(text);
        Some(Self { truth: oracle::truth(&net)?, net })
    }

    fn places(&self) -> BTreeSet<&str> {
        self.net.places().map(|place| self.net.place_name(place)).collect()
    }

    fn findings(&self, kind: FindingKind) -> BTreeSet<&str> {
        let found = self.truth.findings.keys().filter(|key| key.0 == kind);
        found.map(|key| self.net.place_name(key.1)).collect()
    }

    fn firing(&self) -> BTreeSet<&str> {
        self.truth.fires.iter().map(|&t| self.net.transition_name(t)).collect()
    }

    fn dead(&self) -> impl Iterator<Item = Marking> {
        let is_dead =
            |at: &Marking| self.net.transitions().all(|t| oracle::fire(&self.net, at, t).is_none());
        markings(&self.net).into_iter().filter(is_dead)
    }

    /// Whether it can stop with a token on a place that has a consumer, and that `old` has too.
    fn strands_a_token(&self, old: &Self) -> bool {
        let counts =
            |p| !self.net.consumers(p).is_empty() && old.places().contains(self.net.place_name(p));
        self.dead().any(|at| self.net.places().any(|p| at[p.index()] > 0 && counts(p)))
    }

    fn start(&self) -> Marking {
        self.net.initial().as_slice().to_vec()
    }
}

/// Checks a list such as "`a`, `b` and 3 more".
#[track_caller]
fn assert_lists(list: &str, expected: &BTreeSet<&str>, context: &str) {
    let more = matched(list, "* and * more").map_or(0, |[_, more]| number(more) as usize);
    assert!(names(list).iter().all(|name| expected.contains(name)), "{expected:?} {context}");
    assert_eq!(names(list).len() + more, expected.len(), "{expected:?} {context}");
}

/// Checks what the brackets at the end of a title say, and what they leave out.
fn check_effects(title: &str, before: &Known, after: &Known, context: &str) {
    let effect = |start: &str| {
        let rest = title.split_once(start).map_or("", |split| split.1);
        rest.split([';', ')']).next().unwrap().trim_end_matches(" from ever firing")
    };
    let added = |kind| &after.findings(kind) - &before.findings(kind);
    let mut conflicts = added(FindingKind::Conflict);
    conflicts.retain(|place| !title.contains(" lock") || before.places().contains(place));
    assert_lists(effect("adds a conflict at "), &conflicts, context);
    assert_lists(effect("adds a violation at "), &added(FindingKind::Violation), context);
    assert_lists(effect("stops "), &(&before.firing() - &after.firing()), context);
    let adds_deadlock = match before.dead().next() {
        None => after.dead().next().is_some(),
        Some(_) => !before.strands_a_token(before) && after.strands_a_token(before),
    };
    assert_eq!(title.contains("adds a deadlock"), adds_deadlock, "{context}");
}

fn check_locks(title: &str, stated: u64, before: &Known, after: &Known, context: &str) {
    let locks = &after.places() - &before.places();
    assert_eq!(stated, locks.len() as u64, "{context}");
    assert!(after.findings(FindingKind::Violation).is_disjoint(&locks), "{context}");
    let contested = match matched(title, "* conflict at * of the locks*") {
        Some([_, some, _]) => number(some),
        None if title.contains("conflict at the lock") => stated,
        None => 0,
    };
    assert_eq!(
        contested,
        (&after.findings(FindingKind::Conflict) & &locks).len() as u64,
        "{context}"
    );
    assert_eq!(contested == 0 && stated > 1, title.contains("at a time on each lock"), "{context}");
}

/// The two nets have the same firing sequences, and no two readers share the place or a copy.
fn check_copies(place: &str, before: &Known, after: &Known, context: &str) {
    let (old, new) = (&before.net, &after.net);
    closure((before.start(), after.start()), |(was, is)| {
        let both = old.transitions().map(|t| (oracle::fire(old, was, t), oracle::fire(new, is, t)));
        both.inspect(|next| assert_eq!(next.0.is_some(), next.1.is_some(), "{context}"))
            .filter_map(|next| next.0.zip(next.1))
            .collect()
    });
    for copy in (&after.places() - &before.places()).into_iter().chain([place]) {
        let Some(copy) = new.find_place(copy) else { continue };
        let readers = new.consumers(copy).iter().filter(|arc| new.gives(arc.0, copy) == arc.1);
        assert!(readers.count() <= 1, "{context}");
    }
}

fn check_turns(order: [&str; 2], after: &Known, context: &str) {
    let net = &after.net;
    closure((after.start(), 0), |(marking, turn)| {
        let step = |t| {
            let (next, name) = (oracle::fire(net, marking, t)?, net.transition_name(t));
            assert_ne!(name, order[1 - turn], "{context}");
            Some((next, if name == order[*turn] { 1 - turn } else { *turn }))
        };
        net.transitions().filter_map(step).collect()
    });
}

/// Gives the kind of the fix.
fn check(title: &str, before: &Known, after: &Known, context: &str) -> &'static str {
    check_effects(title, before, after, context);
    let in_all = title.split_once(" in all").and_then(|split| split.0.rsplit([' ', '(']).next());
    let tokens = |known: &Known| known.start().iter().sum::<u64>();
    if title.starts_with("Add the lock") {
        check_locks(title, in_all.map_or(1, number), before, after, context);
        "lock"
    } else if let Some([locks]) =
        matched(title, "Make the whole net a structural conflict net: add *")
    {
        assert!(after.truth.concurrent.is_empty(), "{context}");
        check_locks(title, number(locks), before, after, context);
        "all locks"
    } else if let Some([each, _]) = matched(title, "Add * to *") {
        let gains = after.start().into_iter().zip(before.start()).map(|(is, was)| is - was);
        assert!(gains.into_iter().all(|gain| [0, number(each)].contains(&gain)), "{context}");
        assert_eq!(tokens(after) - tokens(before), number(in_all.unwrap_or(each)), "{context}");
        "tokens"
    } else if let Some([place, _]) = matched(title, "Give each reader of `*` its own copy*") {
        check_copies(place, before, after, context);
        "copies"
    } else if let Some([t, u, first, _]) =
        matched(title, "Make `*` and `*` alternate, starting with `*`*")
    {
        assert_eq!(t, first);
        check_turns([t, u], after, context);
        "turns"
    } else if title.starts_with("Remove the unused place") {
        let lost = before.net.place_count() - after.net.place_count();
        assert_eq!(in_all.map_or(1, number), lost as u64, "{context}");
        "removal"
    } else if title.starts_with("Mark this end as intended") {
        assert!(before.net == after.net && before.dead().next().is_some(), "{context}");
        let has_others = before.dead().count() > 1;
        assert_eq!(title.ends_with("(another deadlock remains)"), has_others, "{context}");
        "end"
    } else {
        assert!(title.ends_with("only hides it)") && before.net == after.net, "{context}");
        "allow"
    }
}

#[test]
fn every_title_is_true() {
    // Where no number of tokens ends a conflict, the search for one takes all its time.
    let (options, mut seen) = (patient().with_budget(Duration::from_millis(500)), BTreeMap::new());
    for text in random_texts(120).chain((0..120).map(looped)) {
        let Some(before) = Known::of(&text) else { continue };
        for (title, fixed) in outcomes(&text, &options) {
            let Some(after) = Known::of(&fixed).filter(|_| !title.contains("may ")) else {
                continue;
            };
            let kind = check(&title, &before, &after, &format!("\n{title}\n{text}\n=>\n{fixed}"));
            *seen.entry(kind).or_insert(0) += 1;
        }
    }
    println!("{seen:?}");
    assert!(seen.len() == 8 && seen.values().all(|&count| count > 5), "{seen:?}");
}

fn titles(text: &str) -> Vec<String> {
    outcomes(text, &patient()).into_iter().map(|outcome| outcome.0).collect()
}

#[test]
fn a_loop_that_makes_a_reader_and_a_taker_gets_no_copies() {
    let has_copies = |given_back: &str| {
        let text = format!(
            "place s = 1, x = 1\ntransition r: s + x -> s\ntransition go: out[1] -> y[0]
             for k in 0..2 {{ place y[k] = k, out[k]  transition t[k]: s + y[k] -> {given_back}*s + out[k] }}"
        );
        titles(&text).iter().any(|title| title.starts_with("Give each reader"))
    };
    assert_eq!([has_copies("k"), has_copies("1")], [false, true]);
}

#[test]
fn locks_are_counted_by_instance() {
    let titles = titles(
        "for k in 0..3 { place a[k] = 2, b[k] = 2  transition t[k]: a[k] -> ()  transition u[k]: b[k] -> () }",
    );
    assert!(titles.iter().any(|title| title.contains("conflict net: add 6 locks,")), "{titles:?}");
}

#[test]
fn an_allow_names_all_that_it_hides() {
    let expected = "Allow `unused-place` for `a` and `c` (only hides it)".to_owned();
    assert!(titles("place a, b = 1, c  transition t: b -> ()").contains(&expected));
}
