//! LoLA's low-level nets: the places, the marking, and then each transition.

use pnet_net::{PlaceId, Tokens, TransitionId};
use pnet_source::{NodeSource, SourceMap, Span};

use crate::cursor::{Cursor, Word, declared_twice, number, undeclared};
use crate::draft::{Draft, Flow};
use crate::{ByName, Result, coloured};

pub(crate) const KEYWORDS: [&str; 9] =
    ["PLACE", "SAFE", "MARKING", "TRANSITION", "CONSUME", "PRODUCE", "WEAK", "STRONG", "FAIR"];
pub(crate) const DELIMITERS: &str = ",;:(){}";

struct Reader<'t> {
    cursor: Cursor<'t>,
    draft: Draft,
    places: ByName<PlaceId>,
    transitions: ByName<TransitionId>,
    /// In LoLA 2 a `{` comment runs to the last `}` of its line, and in LoLA 1 to the first.
    is_version_2: bool,
    is_after_name: bool,
}

pub(crate) fn read(text: &str) -> Result<Draft> {
    let as_version = |is_version_2| {
        let (places, transitions) = Default::default();
        let mut reader = Reader {
            cursor: Cursor::new(text),
            draft: Draft::default(),
            places,
            transitions,
            is_version_2,
            is_after_name: false,
        };
        reader.net().map(|()| reader.draft)
    };
    as_version(true).or_else(|second| {
        as_version(false)
            .map_err(|first| if first.span.start > second.span.start { first } else { second })
    })
}

fn is_name_part(c: char) -> bool {
    !c.is_whitespace() && !DELIMITERS.contains(c)
}

/// LoLA takes the longest match, so the `/*x*/` of `PLACE /*x*/;` is a name.
fn starts_with_starred_name(text: &str) -> bool {
    const LONGEST: usize = 200;
    let mut ahead = Cursor::new(&text[..text.floor_char_boundary(LONGEST)]);
    ahead.take_while(is_name_part).text.len() > 2
        && ahead.rest().trim_start().starts_with([',', ';', ':'])
}

impl<'t> Reader<'t> {
    /// The next word or delimiter, which stays unread. It is empty at the end.
    fn peek(&mut self) -> Result<Word<'t>> {
        loop {
            self.cursor.take_while(char::is_whitespace);
            let mut ahead = self.cursor;
            if ahead.rest().starts_with('{') {
                self.brace_comment()?;
            } else if ahead.rest().starts_with("/*")
                && (self.is_after_name || !starts_with_starred_name(ahead.rest()))
            {
                self.cursor.enclosed("/*", "*/", "comment")?;
            } else if ahead.rest().starts_with(is_name_part) {
                return Ok(ahead.take_while(is_name_part));
            } else {
                return Ok(ahead.take(ahead.rest().len().min(1)));
            }
            self.draft.detail(SourceMap::COMMENTS);
        }
    }

    fn brace_comment(&mut self) -> Result<()> {
        let first = self.cursor.enclosed("{", "}", "comment")?;
        if self.is_version_2
            && !first.text.contains(['\r', '\n'])
            && let Some(last) =
                { self.cursor }.take_while(|c| c != '\r' && c != '\n').text.rfind('}')
        {
            let more = self.cursor.take(last + 1);
            if more
                .text
                .split('}')
                .any(|part| part.split_once('{').is_some_and(|part| !part.0.trim().is_empty()))
            {
                self.draft
                    .leave_out(more.span, "what stands between two `{ }` comments on one line");
            }
        }
        Ok(())
    }

    fn eat(&mut self, expected: &str) -> Result<bool> {
        let is_there = self.peek()?.text == expected && self.cursor.eat(expected);
        self.is_after_name &= !is_there;
        Ok(is_there)
    }

    fn expect(&mut self, expected: &str) -> Result<()> {
        if self.eat(expected)? {
            return Ok(());
        }
        let found = self.peek()?;
        Err(match found.text {
            "SORT" | "FUNCTION" | "VAR" | "GUARD" => coloured(found.span),
            _ => self.cursor.expected(&format!("`{expected}`")),
        })
    }

    fn name(&mut self) -> Result<Word<'t>> {
        let word = self.peek()?;
        if !word.text.starts_with(is_name_part) || KEYWORDS.contains(&word.text) {
            return Err(self.cursor.expected("a name"));
        }
        self.is_after_name = true;
        Ok(self.cursor.take(word.text.len()))
    }

    fn net(&mut self) -> Result<()> {
        self.expect("PLACE")?;
        while !self.eat("MARKING")? {
            self.place_group()?;
        }
        self.list(|draft, place, tokens, span| draft.add_tokens(place, tokens, span))?;
        // A file for LoLA 1 may end with the question to ask.
        while !["", "FORMULA", "ANALYSE", "AUTOMATON"].contains(&self.peek()?.text) {
            self.transition()?;
        }
        if !self.cursor.rest().is_empty() {
            self.draft.detail("queries");
        }
        if let Some(at) = self.cursor.rest().find("CONSUME") {
            self.cursor.take(at);
            return Err(self
                .cursor
                .expected("all transitions before the question that ends the file"));
        }
        Ok(())
    }

    /// `SAFE` is a promise that LoLA does not enforce, and so no capacity.
    fn place_group(&mut self) -> Result<()> {
        if self.eat("SAFE")? {
            self.draft.detail("`SAFE` bounds");
            if !self.eat(":")? {
                self.name().and_then(|bound| number(bound.text, bound.span))?;
                self.expect(":")?;
            }
        }
        let mut is_more = self.peek()?.text != ";";
        while is_more {
            let name = self.name()?;
            let place = self.draft.place(name.text, NodeSource::new(name.span, None))?;
            if let Some(first) = self.places.insert(name.text.into(), place) {
                return Err(declared_twice(name, self.draft.map.place(first).span));
            } else if self.eat(":")? {
                return Err(coloured(self.peek()?.span));
            }
            is_more = self.eat(",")?;
        }
        self.expect(";")
    }

    /// Fairness has no bearing on which markings are reachable.
    fn transition(&mut self) -> Result<()> {
        self.expect("TRANSITION")?;
        let name = self.name()?;
        let transition = self.draft.transition(name.text, NodeSource::new(name.span, None))?;
        if let Some(first) = self.transitions.insert(name.text.into(), transition) {
            return Err(declared_twice(name, self.draft.map.transition(first).node.span));
        }
        if self.eat("WEAK")? || self.eat("STRONG")? {
            self.expect("FAIR")?;
            self.draft.detail("fairness");
        }
        for (keyword, flow) in [("CONSUME", Flow::Input), ("PRODUCE", Flow::Output)] {
            self.expect(keyword)?;
            self.list(|draft, place, weight, span| {
                draft.arc(flow, place, transition, weight, span)
            })?;
        }
        Ok(())
    }

    fn list(
        &mut self,
        add: impl Fn(&mut Draft, PlaceId, Tokens, Span) -> Result<()>,
    ) -> Result<()> {
        let mut is_more = self.peek()?.text != ";";
        while is_more {
            let name = self.name()?;
            let place = *self.places.get(name.text).ok_or_else(|| undeclared("place", name))?;
            let count = if self.eat(":")? {
                self.name().and_then(|count| number(count.text, count.span))?
            } else {
                1
            };
            add(&mut self.draft, place, count, name.span)?;
            is_more = self.eat(",")?;
        }
        self.expect(";")
    }
}
