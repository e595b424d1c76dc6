//! Inlay hints and code lenses, and the commands that lead to a witness.

use pnet_ide::{Analysed, WitnessLink, finding_code};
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

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Finding {
    code: String,
    place: String,
}

impl Finding {
    pub(crate) fn resolve(self) -> Option<(FindingKind, String)> {
        Some((
            FindingKind::ALL.into_iter().find(|&kind| finding_code(kind) == self.code)?,
            self.place,
        ))
    }
}

/// The argument of both commands.
#[derive(Serialize, Deserialize)]
pub(crate) struct FindingIn {
    pub(crate) uri: Url,
    pub(crate) finding: Finding,
}

pub(crate) fn command(revision: &Revision, link: WitnessLink, supports: Supports) -> Command {
    let finding = Finding { code: finding_code(link.kind).to_owned(), place: link.place };
    let argument = serde_json::json!(FindingIn { uri: revision.uri.clone(), finding });
    let name = if supports.preview { SHOW_WITNESS } else { TELL_WITNESS };
    // VS Code would draw `$(name)` as an icon.
    Command::new(link.title.replace("$(", "$\u{200b}("), name.to_owned(), Some(vec![argument]))
}

pub(crate) fn lenses(revision: &Revision, supports: Supports) -> Vec<CodeLens> {
    const MOST_LENSES: usize = 1000;
    let analysis = revision.analysis();
    let links = analysis
        .as_ref()
        .and_then(|analysis| Analysed::new(revision.document(), analysis))
        .map(Analysed::lenses);
    let lens = |link: WitnessLink| CodeLens {
        range: revision.text.range(link.span),
        command: Some(command(revision, link, supports)),
        data: None,
    };
    links.into_iter().flatten().take(MOST_LENSES).map(lens).collect()
}

pub(crate) fn hints(revision: &Revision, range: Range) -> Vec<InlayHint> {
    let (wanted, mut hints) =
        (revision.text.span(range), revision.document().hints(revision.analysis().as_ref()));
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
