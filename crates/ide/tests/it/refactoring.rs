//! Extractions and renames keep the net of every file that they can affect.

use std::time::Duration;

use pnet_analysis::{Verdict, verify};
use pnet_ide::{Document, Edit, apply};
use pnet_net::{Claim, Net};
use pnet_source::Span;
use pnet_syntax::ast::Item;
use pnet_testing::modular::project;

use crate::{among, patient, with_cursor};

type Files = Vec<(&'static str, String)>;

fn read(files: &Files) -> Vec<Document> {
    let texts: Vec<_> = files.iter().map(|(name, text)| (*name, &**text)).collect();
    files.iter().map(|file| among(file.0, &texts)).collect()
}

/// The files after a refactoring that starts in one of them.
fn refactored(
    files: &Files,
    documents: &[Document],
    at: usize,
    refactor: impl Fn(&Document, &[&Document]) -> Result<Vec<Vec<Edit>>, String>,
) -> Result<Files, String> {
    let others: Vec<_> = (0..files.len()).filter(|&other| other != at).collect();
    let edits =
        refactor(&documents[at], &Vec::from_iter(others.iter().map(|&other| &documents[other])))?;
    let mut after = files.clone();
    for (file, edits) in [at].into_iter().chain(others).zip(edits) {
        after[file].1 = apply(&files[file].1, &edits);
    }
    Ok(after)
}

/// All of a net but its names.
fn shape(net: &Net) -> String {
    let arcs = Vec::from_iter(net.transitions().map(|t| (net.pre(t), net.post(t))));
    format!("{:?} {arcs:?}", net.initial())
}

fn meaning(document: &Document) -> Option<(String, Vec<Claim>)> {
    let claims = document.claims().iter().map(|stated| stated.claim.clone());
    Some((shape(document.net()?), claims.collect()))
}

/// An open question has no verdict to keep.
fn verdicts(document: &Document) -> Vec<Verdict> {
    let options = document.ask(patient().with_budget(Duration::from_millis(200)));
    let judged = document.net().map(|net| verify(net, &options)).unwrap_or_default();
    judged.iter().map(|one| one.verdict).collect()
}

/// Each item alone, and with the next.
fn selections(items: &[Item], all: &mut Vec<Span>) {
    all.extend(items.iter().map(|item| item.span));
    all.extend(items.windows(2).map(|pair| pair[0].span.to(pair[1].span)));
    items.iter().flat_map(Item::blocks).for_each(|block| selections(&block.items, all));
}

/// Tries a refactoring at each of some spans in each file of random projects. The refactoring is
/// not shown the last file. Gives how many were refused, were done, and edited several files.
fn try_everywhere(
    seeds: std::ops::Range<u64>,
    spans: impl Fn(&Document) -> Vec<Span>,
    refactor: impl Fn(&Document, Span, &[&Document]) -> Result<Vec<Vec<Edit>>, String>,
) -> [usize; 3] {
    let mut counts = [0; 3];
    for files in seeds.map(project) {
        let (documents, shown) = (read(&files), files.len() - 1);
        let before: Vec<_> = documents.iter().map(meaning).collect();
        assert!(before[..shown].iter().all(Option::is_some), "{files:#?}");
        let mut judged = false;
        for (at, span) in
            (0..shown).flat_map(|at| spans(&documents[at]).into_iter().map(move |span| (at, span)))
        {
            let refactor = |document: &Document, others: &[&Document]| {
                // It names none but the module, so only a rename of that needs to edit it.
                let is_module = &document.text()[span.range()] == "A";
                refactor(document, span, &others[..others.len() - usize::from(!is_module)])
            };
            let Ok(after) = refactored(&files, &documents, at, refactor) else {
                counts[0] += 1;
                continue;
            };
            let is_wide = files.iter().zip(&after).filter(|(old, new)| old != new).count() > 1;
            for ((old, was), new) in documents.iter().zip(&before).zip(read(&after)) {
                assert!(
                    was.is_none() || *was == meaning(&new),
                    "{:?}\n{files:#?}\n{after:#?}",
                    new.path()
                );
                if is_wide && !judged {
                    let mut pairs = verdicts(old).into_iter().zip(verdicts(&new));
                    assert!(pairs.all(|(a, b)| a == b || [a, b].contains(&Verdict::Unknown)));
                }
            }
            judged |= is_wide;
            counts[1] += 1;
            counts[2] += usize::from(is_wide);
        }
    }
    counts
}

#[test]
fn every_extraction_in_a_random_project_keeps_each_net() {
    let spans = |document: &Document| {
        let mut all = Vec::new();
        selections(pnet_syntax::parse(document.text()).items(), &mut all);
        all
    };
    let counts = try_everywhere(0..2, spans, Document::extract_among);
    assert!(counts[0] > 20 && counts[1] > 100 && counts[2] > 10, "{counts:?}");
}

#[test]
fn every_rename_in_a_random_project_keeps_each_net() {
    let spans = |document: &Document| {
        let names = (0..document.text().len()).filter_map(|at| document.rename_target(at));
        let mut firsts = Vec::from_iter(names.map(|name| document.references(name.0.start)[0].0));
        firsts.sort_unstable();
        firsts.dedup();
        firsts
    };
    let rename = |document: &Document, span: Span, others: &[&Document]| {
        let new = ["fresh", "a b", "p", "N", "i", "D", "t.p"][span.start % 7];
        document.rename_among(span.start, new, others)
    };
    let counts = try_everywhere(0..3, spans, rename);
    assert!(counts[0] > 20 && counts[1] > 100 && counts[2] > 10, "{counts:?}");
}

/// The texts after extracting what stands between the two `$` of the first.
fn extracted(marked: &str, user: &str) -> Result<[String; 2], String> {
    let (once, start) = with_cursor(marked);
    let (text, end) = with_cursor(&once);
    let files = vec![("parts.pnet", text), ("main.pnet", user.into())];
    let extract = |document: &Document, others: &[&Document]| {
        document.extract_among(Span::new(start, end), others)
    };
    let after = refactored(&files, &read(&files), 0, extract)?;
    Ok([0, 1].map(|at| after[at].1.clone()))
}

const USER: &str = "import Oven from \"parts.pnet\"\nplace hot\ninstance o = Oven()\n";

#[test]
fn an_importer_reaches_what_was_extracted_through_the_new_instance() {
    let oven = "module Oven() {\n  $// Heat.\n  place hot = 1$ // at first\n  transition cool: hot -> ()\n}\n";
    let [library, user] = extracted(oven, &format!("{USER}expect never o.hot > hot + 1")).unwrap();
    assert_eq!(
        library,
        "module Part() {\n  // Heat.\n  place hot = 1 // at first\n}\n\n\
         module Oven() {\n  instance part = Part()\n  transition cool: part.hot -> ()\n}\n"
    );
    assert_eq!(user, format!("{USER}expect never o.part.hot > hot + 1"));
    for quoting in
        ["expect never \"o.hot\" > 1", "module M() { instance o = Oven() final \"o.hot\" > 1 }"]
    {
        let refusal = extracted(oven, &format!("{USER}{quoting}")).unwrap_err();
        assert!(refusal.starts_with("`main.pnet` has `hot` within quotes"), "{refusal}");
    }
}

#[test]
fn an_extraction_that_cannot_be_done_has_a_reason() {
    for (marked, reason) in [
        ("pl$ace$ p", "select whole items"),
        ("$place p$ transition t: q -> ()", "the file has errors"),
        ("$place p const N = 1 place q$", "a line with `const` that must stay"),
        ("place p $expect never p > 0$", "declares no place"),
        ("if 1 > 0 { $const N = 1 place p$ place q = N }", "the constant `N` is also used outside"),
        (
            "module M(const N) { place s[0] $for i in 0..N { place s[i + 1] }$ }",
            "select that of `s[0]` too",
        ),
        (
            "module M(const N) { for i in 0..N { $place s[i + 1]$ } }",
            "`s[i + 1]` must start with `i`",
        ),
        ("place s[0] $for i in 0..1 { transition t[i]: s[i] -> () }$", "`s[i]` depends on `i`"),
        (
            "place s[0] if 0 > 1 { $transition t: sum(j in 0..1) s[j] -> ()$ }",
            "`s[j]` depends on `j`",
        ),
        (
            "module M(const N) { place s[9] $if N > 8 { transition t: s[N] -> () }$ }",
            "`s[N]` may exist only where its `if` holds",
        ),
        (
            "module M(const N) { for i in 0..N { place s[i] } $for j in 0..N { transition t[j]: s[0] -> () }$ }",
            "an instance of `M` would get an error: there is no place",
        ),
    ] {
        let refusal = extracted(marked, "").unwrap_err();
        assert!(refusal.contains(reason), "{marked}: {refusal}");
    }
}

#[test]
fn a_rename_is_refused_where_a_mention_or_the_declaration_is_out_of_reach() {
    for (marked, new, reason) in [
        ("import C from \"gone.pnet\" instance c = C() final c.$on > 0", "off", "cannot be found"),
        ("import $C from \"gone.pnet\" instance c = C()", "D", "cannot be found"),
        (
            "module A() { place $on } module M() { instance a = A() expect never \"a.on\" > 0 }",
            "off",
            "within quotes",
        ),
        (
            "module A() { place on } module B() { place $on }
             module M() { instance x[0] = A() instance x[1] = B() expect never x[1].on > 0 }",
            "off",
            "several modules",
        ),
        (
            "const $K = 1 module M(const N) { if N > 1 { for i in 0..N { place s[i] } } } instance m = M(0)",
            "i",
            "an instance of `M` would get an error",
        ),
    ] {
        let (text, offset) = with_cursor(marked);
        let refusal = among("main.pnet", &[("main.pnet", &text)]).rename(offset, new).unwrap_err();
        assert!(refusal.contains(reason), "{marked}: {refusal}");
    }
}
