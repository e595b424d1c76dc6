//! A node that is in no net, as in a module without an instance: its declaration and its doc.

use pnet_model::Site;
use pnet_source::{Span, clipped};
use pnet_syntax::ast::ItemView;

use crate::Document;
use crate::document::items_around;
use crate::navigating::occurrences::Occurrence;
use crate::phrasing::rich_text::{RichText, code};

impl Document {
    pub(super) fn hover_as_written(&self, occurrence: &Occurrence) -> Option<RichText> {
        let site = self.declaration_of(occurrence)?;
        let (parse, mut text) = (self.modules.parse(&self.parse, site.file), RichText::default());
        let source =
            self.modules.library(site.file).map_or(self.text(), |library| &library.file.text);
        let one_line = |span: Span| {
            let tokens = parse.tokens();
            let from = tokens.partition_point(|token| token.span.start < span.start);
            let tokens = tokens[from..].iter().take_while(|token| token.span.end <= span.end);
            let pieces =
                tokens.map(
                    |token| if token.kind.is_trivia() { " " } else { &source[token.span.range()] },
                );
            let mut pieces: Vec<_> = pieces.collect();
            pieces.dedup_by(|a, b| (*a, *b) == (" ", " "));
            pieces.concat()
        };
        let item = items_around(parse, site.span).pop()?;
        match item.view() {
            ItemView::Module(module) => {
                let parameter = module.parameters.iter().find(|one| one.name.span == site.span)?;
                text.declaration(&format!(
                    "{} {}",
                    parameter.kind.as_str(),
                    clipped(&one_line(site.span))
                ));
                text.paragraph(format!(
                    "A parameter of {}",
                    code(parse.text_of(module.name?.symbol))
                ));
            }
            ItemView::Places(places) => {
                let place = places.iter().find(|place| place.span.contains(site.span))?;
                text.declaration(&format!("place {}", one_line(place.span)));
            }
            _ => text.declaration(
                one_line(item.keyword.to(Span::at(item.span.end))).trim_end_matches(';'),
            ),
        }
        self.add_doc_at(&mut text, site);
        Some(text)
    }

    /// The name in the first declaration, unless the occurrence is one itself.
    pub(super) fn declaration_of(&self, occurrence: &Occurrence) -> Option<Site> {
        let mut own = [occurrence].into_iter().chain(self.mentions(&occurrence.entity));
        match own.find(|one| one.role.declares()) {
            Some(own) => Some(Site::new(0, own.name.span)),
            None => self.declarations_elsewhere(occurrence)?.first().copied(),
        }
    }
}
