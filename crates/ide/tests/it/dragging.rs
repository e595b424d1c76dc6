//! The picture follows from the text, and a drag moves one node of it.

use std::collections::BTreeMap;

use fastrand::Rng;
use pnet_ide::{Document, Game, apply};
use pnet_picture::Layout;
use pnet_testing::{example, modular, programs};

use crate::importing;

type Centres = BTreeMap<String, (f64, f64)>;

/// An editor's picture of a text beside its library. It keeps its cache, as the server does.
struct Editor {
    document: Document,
    library: String,
    game: Game,
    cache: Option<Layout>,
}

impl Editor {
    fn open(text: &str, library: &str) -> Self {
        let document = importing(text, library);
        assert!(document.net().is_some(), "{text}\n{:?}", document.reading_problems());
        Self { document, library: library.into(), game: Game::default(), cache: None }
    }

    fn look(&mut self) -> (String, Centres) {
        let preview = self.document.preview(None, &self.game);
        let layout = self.cache.insert(Layout::of(&preview.scene, self.cache.as_ref()).unwrap());
        let names = preview.nodes.iter().map(|&node| self.document.name(node).to_owned());
        (preview.scene.to_svg(layout), names.zip((0..).map(|at| layout.centre(at))).collect())
    }

    fn exported(&self) -> Centres {
        let layout = Layout::new(&self.document.scene(), None).unwrap();
        let names = self.document.nodes().map(|node| self.document.name(node).to_owned());
        names.zip((0..).map(|at| layout.centre(at))).collect()
    }

    /// Checks all that must hold of a drag.
    #[track_caller]
    fn drag(&mut self, name: &str, by: (f64, f64)) {
        let (shown, exported) = (self.look().1, self.exported());
        let preview = self.document.preview(None, &self.game);
        let node = preview.nodes.iter().copied().find(|&node| self.document.name(node) == name);
        let edits = self.document.drag(preview, node.unwrap(), by, self.cache.as_ref());
        let text = self.document.text();
        let text = apply(text, &edits.unwrap_or_else(|cause| panic!("{cause}\n{text}")));
        let mut reopened = Self { game: self.game.clone(), ..Self::open(&text, &self.library) };
        assert_eq!(reopened.document.net(), self.document.net());
        self.document = importing(&text, &self.library);
        let (svg, centres) = self.look();
        assert!(svg == reopened.look().0, "{text}");
        for (before, after) in [(shown, centres), (exported, self.exported())] {
            for (other, (x, y)) in before {
                let (by, slack) = if other == name { (by, 2.5) } else { ((0.0, 0.0), 0.0) };
                let off = (after[&other].0 - x - by.0).hypot(after[&other].1 - y - by.1);
                assert!(off <= slack, "{other} is {off} off, as {name} is dragged:\n{text}");
            }
        }
    }

    fn drag_at_random(&mut self, rng: &mut Rng) {
        for _ in 0..rng.usize(1..=5) {
            let centres = Vec::from_iter(self.look().1);
            let Some(((name, from), (_, other))) = rng.choice(&centres).zip(rng.choice(&centres))
            else {
                return;
            };
            let mut part = |reach: f64| reach * (2.0 * rng.f64() - 1.0);
            let ways = [
                (part(30.0), part(30.0)),
                (part(300.0), part(300.0)),
                (part(9000.0), part(300.0)),
                (other.0 - from.0, other.1 - from.1),
            ];
            self.drag(name, ways[rng.usize(..ways.len())]);
        }
    }
}

/// The text of a seeded net, which may have the positions of a tool that counts in other units.
fn flat(seed: u64, rng: &mut Rng) -> String {
    let net = pnet_testing::random::any(seed);
    let unit = rng.choice([0.0, 0.0, 0.01, 0.3, 1.0, 40.0]).unwrap();
    let mut pin = || match unit > 0.0 && rng.u8(..8) > 0 {
        true => format!("@at({:.2}, {:.2}) ", unit * 500.0 * rng.f64(), unit * 500.0 * rng.f64()),
        false => String::new(),
    };
    let mut text = String::new();
    for (place, tokens) in net.places().zip(net.initial().as_slice()) {
        text += &format!("{}place {} = {tokens}\n", pin(), net.place_name(place));
    }
    for t in net.transitions() {
        let [pre, post] = [net.pre(t), net.post(t)].map(|arcs| {
            let terms = arcs.iter().map(|&(p, weight)| format!("{weight}*{}", net.place_name(p)));
            terms.reduce(|sum, term| format!("{sum} + {term}")).unwrap_or("()".into())
        });
        text += &format!("{}transition {}: {pre} -> {post}\n", pin(), net.transition_name(t));
    }
    text
}

#[test]
fn in_random_nets_a_drag_moves_just_its_node() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let mut editor = Editor::open(&flat(seed, rng), "");
        editor.drag_at_random(rng);
        assert_eq!(editor.look().1, editor.exported());
    }
}

#[test]
fn so_it_does_in_loops_and_in_careless_texts() {
    for seed in 0..40 {
        Editor::open(&programs::text(seed), "").drag_at_random(&mut Rng::with_seed(seed));
    }
}

#[test]
fn so_it_does_in_instances_however_they_are_folded() {
    let mut with_folds = 0;
    for seed in 0..40 {
        let (program, rng) = (modular::program(seed), &mut Rng::with_seed(seed));
        let mut editor = Editor::open(&program.text, &program.library);
        if editor.document.nodes().count() > 150 {
            continue;
        }
        for _ in 0..2 {
            let instances = editor.document.map().instances.iter();
            editor.game.folds = instances.map(|one| (one.name.clone(), rng.u8(..3) == 0)).collect();
            editor.drag_at_random(rng);
            let (shown, exported) = (editor.look().1, editor.exported());
            if exported.len() <= 80 {
                assert!(shown.iter().all(|(name, centre)| exported[name] == *centre), "{seed}");
                with_folds += usize::from(shown.len() < exported.len());
            }
        }
    }
    assert!(with_folds >= 10, "{with_folds}");
}

#[test]
fn so_it_does_in_a_large_net_that_is_folded_or_shown_in_part() {
    let stages = "module Stage(place from, place to) { for i in 0..6 { place p[i] transition t[i]: from + p[i] -> p[(i + 1) % 6] + to } }
        for i in 0..9 { place link[i] if i > 0 { instance s[i] = Stage(link[i - 1], link[i]) } }";
    let mut editor = Editor::open(stages, "");
    editor.drag("link[3]", (0.0, 40.0));
    editor.game.folds = vec![("s[2]".into(), false)];
    editor.drag("s[2].t[1]", (-25.0, 10.0));

    let mut editor = Editor::open(&example("deadlock").replace("N = 3", "N = 60"), "");
    editor.drag("fork[0]", (30.0, 0.0));
}

#[test]
fn a_nudge_writes_one_position_and_clearing_takes_it_back() {
    for (name, node, written) in
        [("workflow", "check stock", "@at("), ("deadlock", "fork[0]", "@at(fork[0]: ")]
    {
        let mut editor = Editor::open(&example(name), "");
        let before = editor.look().0;
        editor.drag(node, (30.0, 0.0));
        editor.drag(node, (0.0, 30.0));
        let text = editor.document.text();
        assert!(text.matches("@at").count() == 1 && text.contains(written), "{text}");
        editor.document = importing(&apply(text, &editor.document.unpin_all()), "");
        assert_eq!(editor.document.text(), example(name));
        assert!(editor.look().0 == before);
    }
}

#[test]
fn an_edit_leaves_no_trace_in_the_picture_once_it_is_undone() {
    let mut editor = Editor::open(&example("deadlock"), "");
    let before = editor.look().0;
    editor.document = importing(&(example("deadlock") + "extend put[0]: () -> eating[1]"), "");
    assert!(editor.look().0 != before);
    editor.document = importing(&example("deadlock"), "");
    assert!(editor.look().0 == before);
}
