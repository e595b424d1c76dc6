//! Text with a little structure, for Markdown, plain text and terminals.
//!
//! Within a line, control characters mark where a style starts. All of a user's text passes through
//! [`printable`] first, which escapes control characters, so it can never carry a style of its own.

use pnet_source::{clipped, printable};

const PLAIN: char = '\u{1}';
const CODE: char = '\u{2}';
const STRONG: char = '\u{3}';

/// How a piece of a line is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Running text.
    Plain,
    /// A name, or a piece of a net.
    Code,
    /// A heading.
    Strong,
    /// A declaration, on a line of its own.
    Declaration,
}

/// A name for use in a line.
pub(crate) fn code(name: &str) -> String {
    long_code(&clipped(name))
}

pub(crate) fn long_code(text: &str) -> String {
    format!("{CODE}{}{PLAIN}", printable(text))
}

pub(crate) fn strong(heading: &str) -> String {
    format!("{STRONG}{}{PLAIN}", printable(heading))
}

/// A line as a message: with its names in backticks.
pub(crate) fn plain(line: &str) -> String {
    pieces(line).map(|(style, text)| plain_piece(style, text)).collect()
}

fn plain_piece(style: Style, text: &str) -> String {
    if style == Style::Code { format!("`{text}`") } else { text.to_owned() }
}

fn pieces(line: &str) -> impl Iterator<Item = (Style, &str)> {
    let styles = line.matches([PLAIN, CODE, STRONG]).map(|mark| match mark.chars().next() {
        Some(CODE) => Style::Code,
        Some(STRONG) => Style::Strong,
        _ => Style::Plain,
    });
    std::iter::once(Style::Plain).chain(styles).zip(line.split([PLAIN, CODE, STRONG]))
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Block {
    Declaration(String),
    Paragraph(String),
    Bullet(String),
}

/// What a hover shows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RichText(Vec<Block>);

impl RichText {
    pub(crate) fn declaration(&mut self, text: &str) {
        self.0.push(Block::Declaration(printable(text).into_owned()));
    }

    pub(crate) fn paragraph(&mut self, line: impl Into<String>) {
        self.0.push(Block::Paragraph(line.into()));
    }

    pub(crate) fn bullet(&mut self, line: impl Into<String>) {
        self.0.push(Block::Bullet(line.into()));
    }

    /// Adds a doc comment. Backticks make code, and nothing else has a meaning.
    pub(crate) fn doc(&mut self, doc: &str) {
        for paragraph in doc.split("\n\n").filter(|paragraph| !paragraph.trim().is_empty()) {
            let text = paragraph.split_whitespace().collect::<Vec<_>>().join(" ");
            let is_balanced = text.matches('`').count() % 2 == 0 && !text.contains("``");
            let parts: Vec<_> = if is_balanced { text.split('`').collect() } else { vec![&text] };
            let styled = parts.iter().enumerate().map(|(at, part)| {
                if at % 2 == 1 { long_code(part) } else { printable(part).into_owned() }
            });
            self.paragraph(styled.collect::<String>());
        }
    }

    /// The text as lines, with each piece passed through `set`. No piece has a control character.
    pub fn render(&self, set: impl Fn(Style, &str) -> String) -> String {
        let line = |line| pieces(line).map(|(style, text)| set(style, text)).collect::<String>();
        let mut output = String::new();
        for block in &self.0 {
            if !output.is_empty() {
                output += if matches!(block, Block::Bullet(_)) { "\n" } else { "\n\n" };
            }
            output += &match block {
                Block::Declaration(text) => set(Style::Declaration, text),
                Block::Paragraph(text) => line(text),
                Block::Bullet(text) => format!("- {}", line(text)),
            };
        }
        output
    }

    /// The text with names in backticks, and no other marks.
    pub fn to_plain(&self) -> String {
        self.render(plain_piece)
    }

    /// The text as Markdown, in which nothing that the user wrote is markup.
    pub fn to_markdown(&self) -> String {
        self.render(|style, text| {
            let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
            let fence = |least: usize| "`".repeat(least.max(longest + 1));
            match style {
                Style::Declaration => format!("{0}pnet\n{text}\n{0}", fence(3)),
                Style::Code if longest > 0 || text.is_empty() => {
                    format!("{0} {text} {0}", fence(1))
                }
                Style::Code => format!("`{text}`"),
                Style::Strong => format!("**{}**", escape_markdown(text)),
                Style::Plain => escape_markdown(text),
            }
        })
    }
}

/// Text as Markdown that shows just that text.
pub fn escape_markdown(text: &str) -> String {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        let starts_list =
            (at == 0 && "-+=".contains(c)) || (at > 0 && at == digits && ".)".contains(c));
        let starts_link =
            text[at..].starts_with("://") || (c == '.' && text[..at].ends_with("www"));
        if "\\`*_[]<>#|~&$@".contains(c) || starts_list || starts_link {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}
