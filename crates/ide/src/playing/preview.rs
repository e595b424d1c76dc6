//! The live picture of a net, and the token game on it.

use std::sync::Arc;

use pnet_analysis::{Analysis, Judgement};
use pnet_net::{Claim, FindingKind, Net, Replay, Trace, TransitionId};
use pnet_picture::{LAYOUT_LIMIT, Scene};

use super::folding::{InstanceBox, View};
use super::neighbourhood::WHOLE_UP_TO;
use super::notes::{Ending, Notes};
use super::scenario::{Scenario, Script};
use super::steps::{TraceStep, each_firing};
use crate::phrasing::judgements::say_final_advice;
use crate::phrasing::rich_text::plain;
use crate::phrasing::wording::{noun, sentence};
use crate::{Analysed, Document, Node};

/// A scenario with more stretches of firings than this is not played, but shown at its end.
const MOST_STEPS: usize = 10_000;

/// What the user has done in the picture.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Game {
    /// The names of the transitions that were fired, each with its number of firings in a row.
    pub fired: Vec<(String, u64)>,
    /// The node whose neighbourhood a large net shows.
    pub focus: Option<Node>,
    /// The finding whose witness is being played, by the name of its place.
    pub finding: Option<(FindingKind, String)>,
    /// What is being played, in place of `finding`.
    pub scenario: Option<Scenario>,
    /// The instances that the user has folded or unfolded, by name, each with whether it is folded.
    pub folds: Vec<(String, bool)>,
}

/// What to show.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Preview {
    /// The picture, with its nodes numbered like `nodes` and then `boxes`.
    pub scene: Scene,
    /// The nodes that are shown.
    pub nodes: Vec<Node>,
    /// The instances that are shown.
    pub boxes: Vec<InstanceBox>,
    /// The transitions among the nodes that can fire.
    pub enabled: Vec<TransitionId>,
    /// How many entries of [`Game::fired`] this net can fire. The rest are ignored.
    pub played: usize,
    /// Those firings, after any that [`start`](Self::start) speaks of.
    pub trace: Trace,
    /// The net in which `trace` fires.
    pub net: Arc<Net>,
    /// Says that only a part of the net is shown.
    pub notice: Option<String>,
    /// The steps of the scenario, if it is still there, and what it shows. They are flat.
    pub witness: Option<(Trace, String)>,
    /// What each of those steps changes.
    #[doc(hidden)]
    pub steps: Vec<TraceStep>,
    /// Says where the scenario has the game start, if that is not the initial marking.
    pub start: Option<String>,
    /// Says that nothing can fire, or that the marking is final.
    pub outcome: Option<String>,
}

impl Script<'_> {
    /// The firings that are skipped, and those that are played. A pump goes round three times.
    fn stage(&self) -> (Trace, Trace) {
        let mut whole = self.trace.clone();
        if let Ending::Pump(pump) = self.ending {
            let with_rounds = |rounds| {
                let mut longer = whole.clone();
                longer.push_repeat(pump, rounds);
                Replay::of(&self.net, &longer).is_ok().then_some(longer)
            };
            whole = with_rounds(3).or_else(|| with_rounds(1)).unwrap_or(whole);
        }
        if whole.unfold().nth(MOST_STEPS).is_some() {
            return (whole, Trace::new());
        }
        (Trace::new(), whole.unfold().collect())
    }
}

impl Document {
    /// The node that the name at an offset stands for, or else the transition around it.
    /// Of a loop's instances it is `preferred`, if that is one, and otherwise the first.
    pub fn node_at(&self, offset: usize, preferred: Option<Node>) -> Option<Node> {
        let name = self.occurrence_at(offset).filter(|name| name.role != crate::Role::Instance);
        let named = name.map(|name| self.instances(name.whole));
        let around = || {
            Some(self.instances(
                self.item_at(pnet_source::Span::at(offset))?.arcs()?.name.as_ref()?.span,
            ))
        };
        let nodes = named.filter(|nodes| !nodes.is_empty()).or_else(around)?;
        preferred.filter(|node| nodes.contains(node)).or(nodes.first().copied())
    }

    /// Plays the game on the net. The analysis, which must be of this net, adds the findings.
    pub fn preview(&self, analysis: Option<&Analysis>, game: &Game) -> Preview {
        let mut preview =
            self.preview_within(WHOLE_UP_TO, analysis, game, self.script_in(analysis, game));
        preview
            .notice
            .iter_mut()
            .for_each(|notice| *notice += " Select another node to move there.");
        preview
    }

    /// The picture of a game for a file: all of the net if that can be drawn, or else a part that says so.
    #[doc(hidden)]
    pub fn figure(&self, analysis: Option<&Analysis>, game: &Game) -> Scene {
        let Preview { mut scene, notice, .. } =
            self.preview_within(LAYOUT_LIMIT, analysis, game, self.script_in(analysis, game));
        scene.footnote = notice;
        scene
    }

    /// The same at the end of a claim's trace, if it has one.
    #[doc(hidden)]
    pub fn claim_figure(&self, claim: (&str, &Claim), judged: &Judgement) -> Option<Scene> {
        let script = self.script_of_claim(claim, judged)?;
        let firing = |&(t, times): &(TransitionId, u64)| (self.name(t).to_owned(), times);
        let fired = script.stage().1.stretches().iter().map(firing).collect();
        let (title, game) = (plain(&script.line), Game { fired, ..Game::default() });
        let Preview { mut scene, notice, .. } =
            self.preview_within(LAYOUT_LIMIT, None, &game, Some(script));
        (scene.title, scene.footnote) = (title, notice);
        Some(scene)
    }

    fn script_in<'a>(&'a self, analysis: Option<&'a Analysis>, game: &Game) -> Option<Script<'a>> {
        let finding = || game.finding.clone().map(|(kind, place)| Scenario::Finding(kind, place));
        Analysed::new(self, analysis?)?.script(&game.scenario.clone().or_else(finding)?)
    }

    /// Past `most` nodes and arcs, it shows a neighbourhood.
    fn preview_within(
        &self,
        most: usize,
        analysis: Option<&Analysis>,
        game: &Game,
        script: Option<Script>,
    ) -> Preview {
        let net = script.as_ref().map_or(self.partial_net(), |script| &script.net).clone();
        let (mut trace, steps) = script.as_ref().map(Script::stage).unwrap_or_default();
        let start = self.say_start(&net, &trace);

        let mut marking = Replay::of(&net, &trace).expect("the analysis has replayed it");
        let (mut fired, mut played) = (Trace::new(), 0);
        while let Some((name, times)) = game.fired.get(played)
            && let Some(transition) = net.find_transition(name)
            && marking.fire(transition, *times).is_ok()
        {
            fired.push(transition, *times);
            played += 1;
        }
        trace.append(&fired);

        let ended = script.as_ref().filter(|_| fired == steps);
        let notes = ended.map_or_else(Notes::new, |script| script.ending.notes(&net, &marking));
        let last_fired = fired.stretches().last().map(|stretch| Node::from(stretch.0));
        let action = notes.keys().next().copied().or(script.as_ref().and(last_fired));
        // What the end will need is unfolded from the start, so that the picture holds still.
        let at_end = script.as_ref().and_then(|script| {
            Some(script.ending.notes(&net, &Replay::of(&net, script.trace).ok()?).into_keys())
        });
        let needed = steps.stretches().iter().map(|stretch| Node::from(stretch.0));
        let needed = needed.chain(at_end.into_iter().flatten()).chain(game.focus);
        let whole =
            || (self.size() <= most && self.map().instances.is_empty()).then(|| self.whole_view());
        let (view, notice) = match self.folded(&game.folds, needed, most).or_else(whole) {
            Some(view) => (view, None),
            None => {
                let centres = game.focus.into_iter().chain(action).collect();
                let (nodes, notice) = self.neighbourhood(centres, notes.keys().copied());
                (self.unfolded(nodes), Some(notice))
            }
        };
        let (mut scene, mut enabled) = (self.scene_of(&view, &marking), Vec::new());
        for (node, number) in view.nodes.iter().copied().zip(0..).chain(self.stand_ins(&view)) {
            let (drawn, is_shown) = (&mut scene.nodes_mut()[number], number < view.nodes.len());
            let mut classes = Vec::new();
            match node {
                Node::Transition(transition) if net.enables(&marking, transition) => {
                    classes.push("enabled");
                    enabled.extend(is_shown.then_some(transition));
                }
                Node::Transition(_) => {}
                Node::Place(place) => {
                    let is_found = |&kind: &_| {
                        analysis.is_some_and(|known| known.answer(place, kind).witness().is_some())
                    };
                    classes.extend(FindingKind::ALL.into_iter().filter(is_found).map(noun));
                }
            }
            classes.extend(notes.get(&node).map(|_| "competing"));
            classes.retain(|class| !drawn.classes.contains(class));
            drawn.classes.extend(classes);
            drawn.note = notes.get(&node).filter(|_| is_shown).cloned();
        }
        let View { nodes, boxes } = view;
        if notice.is_some() || self.nodes().nth(nodes.len()).is_some() {
            scene.whole = self.drawable_scene().map(Box::new);
        }
        // At the end of a scenario, its own sentence has said who waits.
        let outcome = self.say_outcome(&marking, ended.is_none());
        let changes = self.tabulate(&net, &each_firing(&steps));
        let witness = script.map(|script| (steps, plain(&script.line)));
        Preview {
            scene,
            nodes,
            boxes,
            enabled,
            played,
            trace,
            net,
            notice,
            witness,
            steps: changes,
            start,
            outcome,
        }
    }

    fn say_start(&self, net: &Net, skipped: &Trace) -> Option<String> {
        let line = if !skipped.is_empty() {
            format!("The trace is too long to play, so the game starts {}.", self.say_when(skipped))
        } else if net.initial() != self.partial_net().initial() {
            format!("The game starts with a token on {}.", self.say(net.workflow().ok()?.source))
        } else {
            return None;
        };
        Some(plain(&line))
    }

    fn say_outcome(&self, marking: &Replay, in_full: bool) -> Option<String> {
        let (net, finals) = (self.partial_net(), &self.loaded().finals);
        let is_final = finals.iter().any(|entry| entry.0.is_met_by(net, marking));
        if net.transitions().any(|transition| net.enables(marking, transition)) {
            return is_final.then(|| "This marking is final.".into());
        }
        let has_syntax = net.places().next().and_then(|place| self.place_syntax(place)).is_some();
        if has_syntax && !is_final && net.initial().total() == 0 {
            return Some(
                "Nothing can fire, as there are no tokens. A place starts with one if it is declared as in `place p = 1`."
                    .into(),
            );
        }
        if in_full && self.has_ended(net, marking) {
            return Some(plain(&format!(
                "Nothing can fire. The net has ended; {}.",
                say_final_advice()
            )));
        }
        let halt = match in_full && !is_final {
            true => sentence(&plain(&self.say_halt(marking))),
            false => "Nothing can fire.".into(),
        };
        let judgement = match is_final {
            true => "This marking is final.",
            false if finals.is_empty() => "No marking is declared final.",
            false => "This marking is not final, so it is a deadlock.",
        };
        Some(format!("{halt} {judgement}"))
    }
}
