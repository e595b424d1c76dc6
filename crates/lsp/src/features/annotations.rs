//! Inlay hints and code lenses, and the commands that lead to a witness.

use pnet_ide::{Analysed, Mark, Scenario, ScenarioLink, WitnessLink, finding_code};
use pnet_net::FindingKind;
use pnet_source::Span;
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::{CodeLens, Command, InlayHint, Range, Url};

use crate::revision::Revision;
use crate::supports::Supports;

/// The client's own command, which plays the witness in its preview.
pub(crate) const SHOW_WITNESS: &str = "pnet.showWitness";
/// The server's command for other clients, which shows the witness as a message.
pub(crate) const TELL_WITNESS: &str = "pnet.tellWitness";

/// A scenario, as the protocol names it.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Finding {
    code: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    claim: Option<String>,
}

const DEADLOCK: &str = "deadlock";
const GROWTH: &str = "unbounded-place";
const CLAIM: &str = "claim";

impl Finding {
    fn of(scenario: Scenario) -> Self {
        let (code, place, claim) = match scenario {
            Scenario::Finding(kind, place) => (finding_code(kind), Some(place), None),
            Scenario::Deadlock => (DEADLOCK, None, None),
            Scenario::Growth(place) => (GROWTH, Some(place), None),
            Scenario::Claim(text) => (CLAIM, None, Some(text)),
            _ => return Self::default(),
        };
        Self { code: code.to_owned(), place, claim }
    }

    pub(crate) fn resolve(self) -> Option<Scenario> {
        Some(match &*self.code {
            DEADLOCK => Scenario::Deadlock,
            GROWTH => Scenario::Growth(self.place?),
            CLAIM => Scenario::Claim(self.claim?),
            code => {
                let kind = FindingKind::ALL.into_iter().find(|&kind| finding_code(kind) == code)?;
                Scenario::Finding(kind, self.place?)
            }
        })
    }
}

/// The argument of both commands.
#[derive(Serialize, Deserialize)]
pub(crate) struct FindingIn {
    pub(crate) uri: Url,
    pub(crate) finding: Finding,
}

pub(crate) fn command(revision: &Revision, link: ScenarioLink, supports: Supports) -> Command {
    let finding = Finding::of(link.scenario);
    let argument = serde_json::json!(FindingIn { uri: revision.uri.clone(), finding });
    let name = if supports.preview { SHOW_WITNESS } else { TELL_WITNESS };
    // VS Code would draw `$(name)` as an icon.
    Command::new(link.title.replace("$(", "$\u{200b}("), name.to_owned(), Some(vec![argument]))
}

/// For a lens or a link, which cannot set a name as code. A title has at most one name.
pub(crate) fn link_command(
    revision: &Revision,
    mut link: ScenarioLink,
    supports: Supports,
) -> Command {
    if let Some((before, rest)) = link.title.split_once('`')
        && let Some((name, after)) = rest.rsplit_once('`')
    {
        link.title = [before, name, after].concat();
    }
    command(revision, link, supports)
}

/// The links to findings come first.
pub(crate) fn all_links(
    witnesses: Vec<WitnessLink>,
    others: Vec<ScenarioLink>,
) -> impl Iterator<Item = ScenarioLink> {
    witnesses.into_iter().map(ScenarioLink::from).chain(others)
}

pub(crate) fn lenses(revision: &Revision, supports: Supports) -> Vec<CodeLens> {
    const MOST_LENSES: usize = 1000;
    let analysis = revision.analysis();
    let links = analysis
        .as_ref()
        .and_then(|analysis| Analysed::new(revision.document(), analysis))
        .map(|known| {
            all_links(
                known.lenses().into_iter().take(MOST_LENSES).collect(),
                known.scenario_links(),
            )
        });
    let lens = |link: ScenarioLink| {
        let Range { start, end } = revision.text.range(link.span);
        let range = Range::new(start, if end.line == start.line { end } else { start });
        CodeLens { range, command: Some(link_command(revision, link, supports)), data: None }
    };
    links.into_iter().flatten().take(2 * MOST_LENSES).map(lens).collect()
}

pub(crate) fn hints(revision: &Revision, range: Range, supports: Supports) -> Vec<InlayHint> {
    let (wanted, mut hints) =
        (revision.text.span(range), revision.document().hints(revision.analysis().as_ref()));
    if !supports.claim_marks {
        hints.extend(revision.marks().into_iter().map(Mark::to_hint));
    }
    hints.retain(|hint| wanted.contains(Span::at(hint.offset)));
    let convert = |hint: pnet_ide::Hint| InlayHint {
        position: revision.text.range(Span::at(hint.offset)).start,
        label: hint.label.into(),
        tooltip: Some(hint.tooltip.to_owned().into()),
        padding_left: Some(true),
        kind: None,
        text_edits: None,
        padding_right: None,
        data: None,
    };
    hints.into_iter().map(convert).collect()
}
