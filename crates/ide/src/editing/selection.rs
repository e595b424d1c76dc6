//! The items that a selection holds, with their comments.

use pnet_source::{Span, quoted};
use pnet_syntax::TokenKind as Kind;
use pnet_syntax::ast::{Item, ItemView};

use crate::Document;

impl Document {
    /// Whether a span holds at least one whole item.
    #[doc(hidden)]
    pub fn holds_items(&self, span: Span) -> bool {
        self.level_of(span).0.iter().any(|item| span.contains(item.span))
    }

    /// The items of the innermost block around a span, and whether those are the file's own.
    fn level_of(&self, span: Span) -> (&[Item], bool) {
        let blocks = self.items_around(span).into_iter().flat_map(Item::blocks);
        let block = blocks.filter(|block| block.span.contains(span) && block.span != span).last();
        (block.map_or(self.parse.items(), |block| &block.items), block.is_none())
    }

    /// The items that a span holds whole, less those at its ends that belong to the whole file.
    pub(super) fn movable_region(&self, span: Span) -> Result<Span, String> {
        let (items, is_top_level) = self.level_of(span);
        let stays = |item: &Item| match item.view() {
            ItemView::Net(_) => true,
            ItemView::Const(..) => is_top_level,
            ItemView::Expect(_, condition) => condition.is_none(),
            ItemView::Final(_) | ItemView::Module(_) | ItemView::Import(_) => true,
            _ => false,
        };
        let moves = |item: &Item| span.contains(item.span) && !stays(item);
        let ends = items.iter().position(moves).zip(items.iter().rposition(moves));
        let (first, last) =
            ends.ok_or("select whole items that declare places, transitions or instances")?;
        match items[first..=last].iter().find(|item| stays(item)) {
            Some(item) => Err(format!(
                "the selection has a line with {} that must stay at the top level",
                quoted(self.slice(item.keyword))
            )),
            None => Ok(Span::new(
                self.start_with_comments(&items[first], span),
                self.end_with_comments(&items[last], span),
            )),
        }
    }

    /// An item takes along its `///` comments, and the selected ones on lines of their own above it.
    fn start_with_comments(&self, item: &Item, selection: Span) -> usize {
        let comments = self.trivia_before(item).filter(|token| match token.kind {
            Kind::DocComment => true,
            kind => {
                kind.is_comment()
                    && selection.contains(token.span)
                    && self.starts_line(token.span.start)
            }
        });
        comments.last().map_or(item.span.start, |comment| comment.span.start)
    }

    /// It also takes those that end its line.
    fn end_with_comments(&self, item: &Item, selection: Span) -> usize {
        let (mut selected, mut end) = (item.span.end, item.span.end);
        for token in self.tokens_around(end).1 {
            match token.kind {
                Kind::Space if self.slice(token.span).contains(['\r', '\n']) => break,
                Kind::Space => {}
                Kind::LineComment | Kind::BlockComment => end = token.span.end,
                _ => return selected,
            }
            if end <= selection.end {
                selected = end;
            }
        }
        end
    }
}
