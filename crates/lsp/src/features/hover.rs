use std::sync::Arc;
use std::time::Duration;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use tokio::time::{Instant, timeout};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Command, Hover, HoverContents, MarkupContent, MarkupKind, Position};

use super::annotations::{all_links, link_command};
use crate::dispatch::search_in_background;
use crate::revision::{Revision, has_findings};
use crate::supports::Supports;

/// While the analysis runs, a hover answers at once with what is known.
const WAIT_FOR_ANALYSIS: Duration = Duration::from_millis(5);
const WHILE_ANALYSING: Duration = Duration::from_millis(10);
const AFTER_ANALYSIS: Duration = Duration::from_millis(500);

pub(crate) async fn hover(
    revision: Arc<Revision>,
    position: Position,
    supports: Supports,
) -> Result<Option<Hover>> {
    let start = Instant::now();
    if revision.analysis().is_none() {
        let _ = timeout(WAIT_FOR_ANALYSIS, revision.finished()).await;
    }
    search_in_background(move |cancel| {
        let document = revision.document();
        let known = revision.known();
        let time = if known.as_ref().is_some_and(|known| has_findings(&known.analysis)) {
            AFTER_ANALYSIS
        } else {
            WHILE_ANALYSING
        };
        let time = time.saturating_sub(start.elapsed()).min(revision.settings.budget);
        let options = revision.options().with_budget(time).with_cancel(cancel);
        let known = known.as_ref().and_then(|known| known.analysed());
        let hover = document.hover(revision.text.offset(position), known, &options)?;
        let kind = supports.hover_format();
        let value = match kind {
            MarkupKind::Markdown if supports.preview => {
                let links = all_links(hover.witnesses, hover.scenarios)
                    .map(|link| markdown_link(link_command(&revision, link, supports)));
                [hover.text.to_markdown()].into_iter().chain(links).collect::<Vec<_>>().join("\n\n")
            }
            MarkupKind::Markdown => hover.text.to_markdown(),
            MarkupKind::PlainText => hover.text.to_plain(),
        };
        let contents = HoverContents::Markup(MarkupContent { kind, value });
        Some(Hover { contents, range: Some(revision.text.range(hover.span)) })
    })
    .await
}

fn markdown_link(Command { title, command, arguments }: Command) -> String {
    let mut arguments = serde_json::json!(arguments);
    crate::uri::restore(&mut arguments);
    // VS Code decodes the query twice.
    let encode = |text: &str| utf8_percent_encode(text, NON_ALPHANUMERIC).to_string();
    let query = encode(&arguments.to_string().replace('%', "%25"));
    format!("[{}](command:{command}?{query})", pnet_ide::escape_markdown(&title))
}
