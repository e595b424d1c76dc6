//! Walks an XML document in one pass, with spans and without a tree.
//!
//! Only the five predefined entities and character references are expanded, so nothing in a
//! document can reach a file or the network.

use std::borrow::Cow;
use std::fmt::Display;

use pnet_source::{Problem, Span, clipped};
use quick_xml::events::{Event, attributes::Attributes};
use quick_xml::{Reader, XmlVersion, escape};

use crate::Result;

const DEEPEST: usize = 256;

/// An element whose start tag has been read.
#[derive(Clone, Copy)]
pub(crate) struct Element<'t> {
    /// The name without its namespace prefix.
    pub(crate) name: &'t str,
    /// The start tag.
    pub(crate) span: Span,
    content: &'t str,
    name_length: usize,
    depth: usize,
}

/// An attribute's value or an element's text.
#[derive(Clone)]
pub(crate) struct Value<'t> {
    pub(crate) text: Cow<'t, str>,
    pub(crate) span: Span,
}

impl Value<'_> {
    /// Adds the next piece of an element's text.
    pub(crate) fn extend(&mut self, piece: &Self) {
        self.text.to_mut().push_str(&piece.text);
        self.span.end = piece.span.end;
    }

    pub(crate) fn trimmed(self) -> Self {
        let text = match self.text {
            Cow::Borrowed(text) => Cow::Borrowed(text.trim()),
            Cow::Owned(text) => Cow::Owned(text.trim().to_owned()),
        };
        Self { text, ..self }
    }
}

pub(crate) type Others<'t> = Vec<(&'t str, Value<'t>)>;

impl<'t> Element<'t> {
    /// The parent of the root element.
    pub(crate) const DOCUMENT: Self =
        Self { name: "", span: Span { start: 0, end: 0 }, content: "", name_length: 0, depth: 0 };

    /// The values of these attributes, read in one pass.
    pub(crate) fn attributes<const N: usize>(
        &self,
        names: [&str; N],
    ) -> Result<[Option<Value<'t>>; N]> {
        self.split_attributes(names, &mut Vec::new())
    }

    /// The values of these attributes, with all the others put in `others`.
    pub(crate) fn split_attributes<const N: usize>(
        &self,
        names: [&str; N],
        others: &mut Others<'t>,
    ) -> Result<[Option<Value<'t>>; N]> {
        let mut values = [const { None }; N];
        let mut attributes = Attributes::new(self.content, self.name_length);
        for attribute in attributes.with_checks(false) {
            let attribute = attribute.map_err(|_| {
                malformed(self.span, "an attribute of this tag is not written `name=\"value\"`")
            })?;
            let key = attribute.key.into_inner();
            let offset = attribute.value.as_ptr().addr() - self.content.as_ptr().addr();
            let start = self.span.start + 1 + offset;
            let span = Span::new(start, start + attribute.value.len());
            let is_plain = attribute.value.bytes().all(|byte| byte != b'&' && byte >= b' ');
            let index = names.iter().position(|name| *name == key);
            let text = match (is_plain, index) {
                (true, _) => attribute.value,
                (false, Some(_)) => attribute
                    .normalized_value(XmlVersion::Explicit1_0)
                    .map_err(|_| unknown_entity(span))?,
                // A stray `&` in a comment's text harms nothing.
                (false, None) => {
                    attribute.normalized_value(XmlVersion::Explicit1_0).unwrap_or(attribute.value)
                }
            };
            let Some(index) = index else {
                others.push((key, Value { text, span }));
                continue;
            };
            if values[index].replace(Value { text, span }).is_some() {
                return Err(malformed(span, format!("the attribute `{key}` is given twice")));
            }
        }
        Ok(values)
    }
}

/// What comes next inside an element.
pub(crate) enum Content<'t> {
    Child(Element<'t>),
    Text(Value<'t>),
}

pub(crate) struct Xml<'t> {
    text: &'t str,
    reader: Reader<&'t [u8]>,
    /// The length of the byte-order mark, which the reader does not count.
    base: usize,
    depth: usize,
    /// Whether one was passed over.
    pub(crate) has_comments: bool,
}

impl<'t> Xml<'t> {
    pub(crate) fn new(text: &'t str) -> Self {
        let body = text.trim_start_matches('\u{feff}');
        Self {
            text,
            reader: Reader::from_str(body),
            base: text.len() - body.len(),
            depth: 0,
            has_comments: false,
        }
    }

    /// The next child of `parent`. What was left unread of the last one is passed over.
    pub(crate) fn child(&mut self, parent: &Element<'t>) -> Result<Option<Element<'t>>> {
        while let Some(content) = self.nonblank(parent)? {
            if let Content::Child(child) = content {
                return Ok(Some(child));
            }
        }
        Ok(None)
    }

    /// Passes over an element whose start tag was the last thing read, and gives it as written.
    pub(crate) fn raw(&mut self, element: &Element<'t>) -> Result<&'t str> {
        while self.child(element)?.is_some() {}
        Ok(&self.text[element.span.start..self.position()])
    }

    /// The next child or piece of text in `parent`.
    pub(crate) fn content(&mut self, parent: &Element<'t>) -> Result<Option<Content<'t>>> {
        self.next(parent, false)
    }

    /// As [`content`](Self::content), past any white space, which is quicker.
    pub(crate) fn nonblank(&mut self, parent: &Element<'t>) -> Result<Option<Content<'t>>> {
        self.next(parent, true)
    }

    fn next(&mut self, parent: &Element<'t>, skips_blanks: bool) -> Result<Option<Content<'t>>> {
        // An empty element was never entered, so its depth is past the reader's.
        while self.depth >= parent.depth {
            let is_direct = self.depth == parent.depth;
            let (mut start, trims) = (self.position(), skips_blanks || !is_direct);
            self.reader.config_mut().trim_text_start = trims;
            if trims {
                let rest = self.text.as_bytes()[start..].iter();
                start +=
                    rest.take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n')).count();
            }
            let event = self.reader.read_event().map_err(|cause| self.refusal(&cause))?;
            let span = Span::new(start, self.position());
            let text = match event {
                Event::Start(ref tag) | Event::Empty(ref tag) => {
                    let depth = self.depth + 1;
                    if depth > DEEPEST {
                        let message = format!("elements are nested more than {DEEPEST} deep");
                        return Err(Problem::error("limit-exceeded", span, message).into());
                    }
                    self.depth += usize::from(matches!(event, Event::Start(_)));
                    if !is_direct {
                        continue;
                    }
                    let content = &self.text[start + 1..start + 1 + tag.len()];
                    let name_length = tag.name().into_inner().len();
                    let name =
                        &content[name_length - tag.local_name().into_inner().len()..name_length];
                    let child = Element { name, span, content, name_length, depth };
                    return Ok(Some(Content::Child(child)));
                }
                Event::End(_) => {
                    self.depth -= 1;
                    continue;
                }
                Event::Eof if self.depth == 0 => break,
                Event::Eof => {
                    let end = Span::at(self.text.trim_end().len());
                    return Err(malformed(end, "the file is cut off before its closing tags"));
                }
                Event::DocType(declarations) if declarations.contains('[') => {
                    let message = "pnet does not read a DOCTYPE that declares entities or defaults";
                    let problem = Problem::error("unsupported-feature", span, message);
                    return Err(problem.with_hint("write their values out, and remove it").into());
                }
                Event::Text(text) if is_direct => text.into_inner(),
                Event::CData(text) if is_direct => text.into_inner(),
                Event::GeneralRef(_) => {
                    escape::unescape(&self.text[span.range()]).map_err(|_| unknown_entity(span))?
                }
                Event::Comment(_) => {
                    self.has_comments = true;
                    continue;
                }
                _ => continue,
            };
            if is_direct {
                return Ok(Some(Content::Text(Value { text, span })));
            }
        }
        Ok(None)
    }

    fn position(&self) -> usize {
        self.base + self.reader.buffer_position() as usize
    }

    fn refusal(&self, cause: &quick_xml::Error) -> Box<Problem> {
        let at = self.text.floor_char_boundary(self.base + self.reader.error_position() as usize);
        let cause = cause.to_string();
        let cause = cause.split_once(": ").map_or(&*cause, |(_, detail)| detail);
        let words: Vec<_> = cause.split(' ').take(20).map(clipped).collect();
        malformed(Span::at(at), words.join(" "))
    }
}

pub(crate) fn malformed(span: Span, cause: impl Display) -> Box<Problem> {
    Problem::error("syntax-error", span, format!("this is not well-formed XML: {cause}")).into()
}

fn unknown_entity(span: Span) -> Box<Problem> {
    malformed(span, "`&` starts no known entity (write `&amp;` for the character itself)")
}
