//! Nets with instances: their verdicts, their fixes and their picture.

use pnet_analysis::{Verdict, verify};
use pnet_ide::{Document, Game, Scenario, apply};
use pnet_net::{Claim, FindingKind};
use pnet_picture::Layout;
use pnet_source::Span;
use pnet_testing::modular::{Program, program};

use crate::{analysed, importing, patient, squiggles, with_analysis};

fn claims(document: &Document) -> Vec<Claim> {
    document.claims().iter().map(|stated| stated.claim.clone()).collect()
}

#[test]
fn random_programs_mean_what_they_do_when_written_flat() {
    let (mut nested, mut seen) = (0, [0; 2]);
    for Program { text, library, flat } in (0..600).map(program) {
        let (modular, flat) = (importing(&text, &library), Document::new(flat));
        let net = modular
            .net()
            .unwrap_or_else(|| panic!("{:?}\n{text}\n{library}", modular.reading_problems()));
        assert_eq!((Some(net), claims(&modular)), (flat.net(), claims(&flat)), "{text}\n{library}");
        let [text, library] = [&text, &library].map(|text| pnet_syntax::format(text).unwrap());
        assert_eq!(importing(&text, &library).net(), Some(net), "{text}");
        let subject = modular.subject().unwrap();
        for stated in modular.claims() {
            assert_eq!(
                subject.claim(&stated.text).claims[0].claim,
                stated.claim,
                "{}",
                stated.text
            );
        }
        nested += usize::from(modular.map().instances.iter().any(|one| one.parent.is_some()));
        let space = pnet_testing::space::Space::of(flat.net().unwrap());
        if space.is_whole {
            for (claim, judged) in claims(&flat).iter().zip(verify(net, &modular.ask(patient()))) {
                let holds = space.holds(claim, &[]).unwrap();
                assert_eq!(
                    judged.verdict,
                    if holds { Verdict::Yes } else { Verdict::No },
                    "{text}"
                );
                seen[usize::from(holds)] += 1;
            }
        }
    }
    assert!(nested > 100 && seen.iter().all(|&count| count > 40), "{nested} {seen:?}");
}

#[test]
fn any_item_of_a_random_program_that_declares_nodes_can_be_extracted() {
    let mut tried = 0;
    for Program { text, library, .. } in (0..60).map(program) {
        let document = importing(&text, &library);
        for item in pnet_syntax::parse(&text).items() {
            item.walk(&mut |item| {
                if !["place", "transition", "instance"].contains(&&text[item.keyword.range()]) {
                    return;
                }
                tried += 1;
                let edits = document
                    .extract_module(item.span)
                    .unwrap_or_else(|| panic!("{}\n{text}", &text[item.span.range()]));
                let after = importing(&apply(&text, &edits), &library);
                assert_eq!(after.net().unwrap().arc_count(), document.net().unwrap().arc_count());
                assert_eq!(claims(&after), claims(&document));
            });
        }
    }
    assert!(tried > 400, "{tried}");
}

#[test]
fn extracting_from_a_loop_indexes_the_instance_and_passes_the_neighbour() {
    let text = "const N = 3
for i in 0..N {
  place fork[i] = 1
  /// One seat.
  place thinking[i] = 1, eating[i] = i / N
  transition take[i]: thinking[i] + fork[i] + fork[(i + 1) % N] -> eating[i]
}
expect never eating[0] + eating[1] > 1
";
    let span = Span::new(text.find("/// One").unwrap(), text.find("\n}").unwrap());
    let expected = "const N = 3
module Part(const i, place fork, place fork2) {
  /// One seat.
  place thinking = 1, eating = i / N
  transition take: thinking + fork + fork2 -> eating
}

for i in 0..N {
  place fork[i] = 1
  instance part[i] = Part(i, fork[i], fork[(i + 1) % N])
}
expect never part[0].eating + part[1].eating > 1
";
    assert_eq!(apply(text, &Document::new(text).extract_module(span).unwrap()), expected);
    assert_eq!(Document::new(text).extract_module(Span::new(0, 11)), None);
}

/// The text after the first fix at the first diagnostic whose title starts so, and that title.
fn fixed(document: Document, start: &str) -> (String, String) {
    let (document, analysis) = with_analysis(document);
    let span = document.diagnostics(analysis.as_ref())[0].span;
    let fixes = document.fixes(span, analysis.as_ref(), &patient());
    let fix = fixes
        .iter()
        .find(|fix| fix.title.starts_with(start))
        .unwrap_or_else(|| panic!("{fixes:?}"));
    (apply(document.text(), &fix.edits), fix.title.clone())
}

#[test]
fn a_fix_in_a_module_says_that_it_changes_every_instance() {
    let readers = "module M() {\n  place s = 1, a = 1, b = 1\n  transition t: s + a -> s + a\n  transition u: s + b -> s + b\n}
for i in 0..2 { instance m[i] = M() }\n";
    let sharers = readers.replace("s = 1", "s = 2");
    let misspelt = readers.replace("-> s + b", "-> s + b + c");
    for (text, start, kind) in [
        (readers, "Add 1 token to each `s`, 2 in all", FindingKind::Conflict),
        (readers, "Give each reader", FindingKind::Conflict),
        (readers, "Make `m[0].t` and `m[0].u` alternate", FindingKind::Conflict),
        (&sharers, "Add the locks `s_lock`", FindingKind::Violation),
        (&misspelt, "Declare the place `c`", FindingKind::Violation),
    ] {
        let (after, title) = fixed(Document::new(text), start);
        assert!(title.ends_with("; this changes every instance of `M`"), "{title}");
        assert!(after.ends_with("}\nfor i in 0..2 { instance m[i] = M() }\n"), "{after}");
        assert_eq!(analysed(&after).1.unwrap().verdict(kind), Verdict::Yes, "{after}");
    }
}

#[test]
fn a_fix_is_tried_on_the_whole_net_and_keeps_the_claims_of_its_modules() {
    let text =
        "module M(place s) { place a = 1, b  transition t: a + s -> b  transition u: b -> a + s }
        place s = 1  instance m = M(s)  instance n = M(s)\n";
    let offers_tokens = |text: &str| {
        let (document, analysis) = analysed(text);
        let fixes = document.fixes(
            document.diagnostics(analysis.as_ref())[0].span,
            analysis.as_ref(),
            &patient(),
        );
        fixes.iter().any(|fix| fix.title.starts_with("Add 1 token to `s`"))
    };
    assert!(offers_tokens(text));
    assert!(!offers_tokens(&text.replace("-> a + s }", "-> a + s  expect never s > 1 }")));
}

#[test]
fn a_fix_reaches_the_transitions_of_a_library_with_extend() {
    let library = "module W(place s) { place a = 1  transition t: s + a -> s + a }";
    let text =
        "import W from \"parts.pnet\"\nplace s = 2\nfor i in 0..2 { instance w[i] = W(s) }\n";
    let (after, title) = fixed(importing(text, library), "Add the lock");
    let added =
        "place s_lock = 1\nextend w[0].t: s_lock -> s_lock\nextend w[1].t: s_lock -> s_lock\n";
    assert_eq!((after, title.contains("every instance")), (format!("{text}{added}"), false));
    let (after, _) = fixed(importing(&text.replace("s = 2", "s = 1"), library), "Make");
    assert!(
        after.ends_with(
            "extend w[0].t: w_0_t_turn -> w_1_t_turn\nextend w[1].t: w_1_t_turn -> w_0_t_turn\n"
        ),
        "{after}"
    );
}

#[test]
fn an_allow_on_an_instance_covers_that_instance_alone() {
    let module = "module M() { place s = 1  transition t: s -> s  transition u: s -> s }\n";
    let allowed = format!("{module}@allow(semantic-conflict) instance a = M()\n");
    assert_eq!(squiggles(&allowed), []);
    assert_eq!(squiggles(&format!("{allowed}instance b = M()")), [("semantic-conflict", "s")]);
    assert_eq!(squiggles(&format!("@allow(semantic-conflict) {module}")), []);
}

#[test]
fn large_instances_start_folded_and_a_witness_unfolds_what_it_needs() {
    let (document, analysis) = analysed(
        "module Big(place s) { for i in 0..7 { place p[i]  transition t[i]: p[i] -> s } place c = 1
          transition a: c -> c  transition b: c -> c }
        module Small(place s) { transition t: s -> () }
        place s  instance x = Big(s)  instance y = Big(s)  instance z = Small(s)",
    );
    let shown = |game: &Game| {
        let preview = document.preview(analysis.as_ref(), game);
        let svg = preview.scene.to_svg(&Layout::new(&preview.scene, None).unwrap());
        (preview.nodes.len(), Vec::from_iter(preview.boxes.iter().map(|one| one.is_folded)), svg)
    };
    let mut game = Game::default();
    let (nodes, folds, svg) = shown(&game);
    assert_eq!((nodes, folds), (2, vec![true, true, false]));
    assert_eq!(
        (
            svg.matches("instance folded conflict enabled").count(),
            svg.matches("class=\"arc\"").count()
        ),
        (2, 3)
    );
    game.scenario = Some(Scenario::Finding(FindingKind::Conflict, "y.c".into()));
    assert_eq!(shown(&game).1, [true, false, false]);
    game.folds = vec![("x".into(), false), ("z".into(), true)];
    assert_eq!(shown(&game).1, [false, false, true]);
    assert_eq!(document.scene().to_dot().matches("subgraph cluster_").count(), 3);
}

#[test]
fn random_programs_can_be_drawn_and_drawn_again() {
    for Program { text, library, .. } in (0..40).map(program) {
        let (document, mut game, mut earlier) = (importing(&text, &library), Game::default(), None);
        for is_folded in [false, true] {
            game.folds = Vec::from_iter(
                document.map().instances.last().map(|one| (one.name.clone(), is_folded)),
            );
            let scene = document.preview(None, &game).scene;
            earlier = Some(
                Layout::new(&scene, earlier.as_ref())
                    .unwrap_or_else(|cause| panic!("{cause}: {text}")),
            );
        }
    }
}
