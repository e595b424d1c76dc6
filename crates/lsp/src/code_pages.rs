//! A page of the manual for each code, as a file, so that its link works offline and in any editor.
//! Editors open such a link as text, whatever its format, so the page is plain text.

use std::collections::HashMap;
use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Mutex;

use pnet_ide::Code;
use pulldown_cmark::{Event, Parser, Tag, TagEnd};
use tower_lsp::lsp_types::Url;

use crate::lock::lock;

#[derive(Default)]
pub(crate) struct CodePages(Mutex<HashMap<&'static str, Option<Url>>>);

impl CodePages {
    /// None if the user has no cache folder that can be written to.
    pub(crate) fn link(&self, code: &'static str) -> Option<Url> {
        lock(&self.0).entry(code).or_insert_with(|| write(Code::named(code)?)).clone()
    }
}

fn write(code: Code) -> Option<Url> {
    let folder = dirs::cache_dir()?.join("pnet").join(env!("CARGO_PKG_VERSION"));
    let path = folder.join(format!("{}.txt", code.name));
    let page = page(code.name, code.manual());
    if !fs::read_to_string(&path).is_ok_and(|written| written == page) {
        replace(&folder, &path, &page).ok()?;
    }
    Url::from_file_path(path).ok()
}

fn page(title: &str, markdown: &str) -> String {
    const WIDTH: usize = 80;
    let (mut page, mut block) = (format!("{title}\n{}\n", "=".repeat(title.len())), String::new());
    let mut indents = ("", "");
    for event in Parser::new(markdown) {
        match event {
            Event::Text(text) | Event::InlineHtml(text) => block += &text,
            Event::Code(code) => block += &format!("‘{code}’"),
            Event::SoftBreak | Event::HardBreak => block += " ",
            Event::Start(Tag::Item) => indents = ("• ", "  "),
            Event::End(TagEnd::CodeBlock) => {
                page += &format!("\n{}", textwrap::indent(&std::mem::take(&mut block), "    "));
            }
            Event::End(TagEnd::Paragraph | TagEnd::Item | TagEnd::Heading(_))
                if !block.is_empty() =>
            {
                let (first, later) = std::mem::take(&mut indents);
                let column = textwrap::Options::new(WIDTH)
                    .word_splitter(textwrap::WordSplitter::NoHyphenation);
                let column = column.initial_indent(first).subsequent_indent(later);
                page += &format!("\n{}\n", textwrap::fill(&std::mem::take(&mut block), column));
            }
            _ => {}
        }
    }
    page
}

/// Several servers may write the same page at once.
fn replace(folder: &Path, path: &Path, page: &str) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(page.as_bytes())?;
    file.persist(path)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_has_all_the_words_of_the_manual_and_none_of_its_markup() {
        let words = |text: &str| text.chars().filter(|c| c.is_alphanumeric()).collect::<String>();
        for code in pnet_ide::codes() {
            let page = page("", code.manual());
            assert_eq!(words(&page), words(&code.manual().replace("```pnet", "")));
            assert!(!["`", "**", "|--"].iter().any(|markup| page.contains(markup)), "{page}");
        }
    }

    #[test]
    fn examples_keep_their_lines_and_prose_is_refilled() {
        let markdown = "One\n`two`.\n\n```pnet\nplace a\nplace b\n```\n\n- **Three** 2*p";
        let plain = "ab\n==\n\nOne ‘two’.\n\n    place a\n    place b\n\n• Three 2*p\n";
        assert_eq!(page("ab", markdown), plain);
    }
}
