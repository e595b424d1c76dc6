//! APT's nets: sections in any order, so a first pass declares the nodes and a second uses them.

use pnet_net::{PlaceId, Tokens, TransitionId};
use pnet_source::{NodeSource, Problem, SourceMap, Span, quoted};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::cursor::{Cursor, Word, declared_twice, number, undeclared};
use crate::draft::{Draft, Flow};
use crate::extras::{NOTES, Owner};
use crate::unknown::Form;
use crate::{ByName, Result, unsupported};

#[derive(Clone, Copy)]
enum Node {
    Place(PlaceId),
    Transition(TransitionId),
}

struct Reader<'t> {
    cursor: Cursor<'t>,
    draft: Draft,
    nodes: ByName<Node>,
    /// For a transition with several entries in `.flows`: how many arcs the earlier ones have, and where.
    earlier: FxHashMap<(Flow, TransitionId), (usize, FxHashMap<PlaceId, Span>)>,
    is_second_pass: bool,
}

pub(crate) fn read(text: &str) -> Result<Draft> {
    let (nodes, earlier) = Default::default();
    let mut reader = Reader {
        cursor: Cursor::new(text),
        draft: Draft::default(),
        nodes,
        earlier,
        is_second_pass: false,
    };
    reader.draft.map.has_chosen_ids = true;
    reader.sections()?;
    (reader.cursor, reader.is_second_pass) = (Cursor::new(text), true);
    reader.sections()?;
    Ok(reader.draft)
}

fn is_id_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'t> Reader<'t> {
    /// Skips white space and comments, and gives the rest.
    fn next(&mut self) -> Result<&'t str> {
        loop {
            self.cursor.take_while(char::is_whitespace);
            match self.cursor.rest().as_bytes() {
                [b'/', b'/', ..] => self.cursor.skip_line(),
                [b'/', b'*', ..] => drop(self.cursor.enclosed("/*", "*/", "comment")?),
                _ => return Ok(self.cursor.rest()),
            }
            self.draft.detail(SourceMap::COMMENTS);
        }
    }

    fn eat(&mut self, mark: &str) -> Result<bool> {
        self.next().map(|_| self.cursor.eat(mark))
    }

    fn expect(&mut self, mark: &str) -> Result<()> {
        if self.eat(mark)? { Ok(()) } else { Err(self.cursor.expected(&format!("`{mark}`"))) }
    }

    fn is_at_id(&mut self) -> Result<bool> {
        Ok(self.next()?.starts_with(is_id_part))
    }

    fn id(&mut self) -> Result<Word<'t>> {
        if self.is_at_id()? {
            Ok(self.cursor.take_while(is_id_part))
        } else {
            Err(self.cursor.expected("a name"))
        }
    }

    fn string(&mut self) -> Result<Word<'t>> {
        if !self.next()?.starts_with('"') {
            return Err(self.cursor.expected("text in double quotes"));
        }
        let Word { text, span } = self.cursor.enclosed("\"", "\"", "text")?;
        Ok(Word { text: &text[1..text.len() - 1], span })
    }

    fn sections(&mut self) -> Result<()> {
        let mut seen = FxHashSet::default();
        while !self.next()?.is_empty() {
            let start = self.cursor;
            let section =
                if self.cursor.eat(".") { self.cursor.take_while(is_id_part).text } else { "" };
            let span = Span::new(start.at, self.cursor.at);
            if ["type", "name", "description", "initial_marking"].contains(&section)
                && !seen.insert(section)
            {
                return Err(Problem::error(
                    "invalid-net",
                    span,
                    format!("`.{section}` comes twice"),
                )
                .into());
            }
            match section {
                "type" => self.kind()?,
                "name" => {
                    self.draft.map.name =
                        self.string().map(|name| Some((name.text.to_owned(), name.span)))?
                }
                "description" => self.string().map(|_| self.draft.detail(NOTES))?,
                "places" | "transitions" => self.declarations(section == "places")?,
                "flows" => self.flows()?,
                "initial_marking" if self.next()?.starts_with('{') => {
                    self.set(|this, place, tokens, span| {
                        this.draft.add_tokens(place, tokens, span)
                    })?;
                }
                "initial_marking" => {}
                "final_markings" => self.final_markings()?,
                "options" => drop(self.options(Owner::Net)?),
                "states" | "labels" | "arcs" => {
                    return Err(unsupported(span, "a transition system"));
                }
                _ => return Err(start.expected("one of APT's sections, such as `.places`")),
            }
        }
        if !seen.contains("type") {
            return Err(Problem::error(
                "invalid-net",
                Span::at(0),
                "the file has no `.type PN` or `.type LPN`",
            )
            .into());
        }
        Ok(())
    }

    fn kind(&mut self) -> Result<()> {
        match self.id()? {
            Word { text: "PN" | "LPN", .. } => Ok(()),
            Word { text: "LTS", span } => Err(unsupported(span, "a transition system")),
            Word { text, span } => Err(unsupported(span, &format!("the type {}", quoted(text)))),
        }
    }

    fn declarations(&mut self, are_places: bool) -> Result<()> {
        while self.is_at_id()? {
            let id = self.id()?;
            let owner = if are_places { Owner::Place } else { Owner::Transition };
            let label = self.bracketed_options(owner)?;
            if self.is_second_pass {
                continue;
            }
            let source = NodeSource::new(id.span, label.map(str::to_owned));
            let node = match are_places {
                true => Node::Place(self.draft.place(id.text, source)?),
                false => Node::Transition(self.draft.transition(id.text, source)?),
            };
            let first = match self.nodes.insert(id.text.into(), node) {
                None => continue,
                Some(Node::Place(place)) => self.draft.map.place(place),
                Some(Node::Transition(transition)) => &self.draft.map.transition(transition).node,
            };
            return Err(declared_twice(id, first.span));
        }
        Ok(())
    }

    fn bracketed_options(&mut self, owner: Owner) -> Result<Option<&'t str>> {
        if !self.eat("[")? {
            return Ok(None);
        }
        let label = self.options(owner)?;
        self.expect("]").map(|()| label)
    }

    /// Gives a node's `label`, which need not be unique.
    fn options(&mut self, owner: Owner) -> Result<Option<&'t str>> {
        let mut label = None;
        while self.is_at_id()? {
            let key = self.id()?;
            let value = match self.eat("=")? {
                false => "",
                true if self.next()?.starts_with('"') => self.string()?.text,
                true => self.cursor.take_while(|c| c.is_ascii_digit() || c == '-' || c == '.').text,
            };
            match (key.text, owner) {
                ("label", Owner::Place | Owner::Transition) => label = Some(value),
                _ if self.is_second_pass => {}
                // Where a node lies in a distributed net.
                ("location", _) => self.draft.detail("locations"),
                _ => self.draft.extra(owner, Form::Option, key.text, Some(value), key.span)?,
            }
            self.eat(",")?;
        }
        Ok(label)
    }

    fn final_markings(&mut self) -> Result<()> {
        while self.next()?.starts_with('{') {
            let (start, mut marking) = (self.cursor.at, Vec::new());
            self.set(|_, place, tokens, _| {
                marking.push((place, tokens));
                Ok(())
            })?;
            if self.is_second_pass {
                self.draft.final_marking(marking, Span::new(start, self.cursor.at))?;
            }
        }
        Ok(())
    }

    fn flows(&mut self) -> Result<()> {
        while self.is_at_id()? {
            let id = self.id()?;
            let transition = match self.used(id) {
                Some(&Node::Transition(transition)) => transition,
                _ if self.is_second_pass => return Err(undeclared("transition", id)),
                _ => TransitionId::new(0),
            };
            for (mark, flow) in [(":", Flow::Input), ("->", Flow::Output)] {
                self.expect(mark)?;
                self.note_earlier_arcs(transition, flow);
                self.set(|this, place, weight, span| {
                    let earlier =
                        this.earlier.get(&(flow, transition)).and_then(|arcs| arcs.1.get(&place));
                    if let Some(&first) = earlier.filter(|_| weight > 0) {
                        let problem = Problem::error(
                            "invalid-net",
                            span,
                            "an earlier flow has this arc already",
                        );
                        return Err(problem.with_related(first, "the earlier arc").into());
                    }
                    this.draft.arc(flow, place, transition, weight, span)
                })?;
            }
            self.bracketed_options(Owner::Arc)?;
        }
        Ok(())
    }

    /// None in the first pass, which has no use for it.
    fn used(&self, id: Word) -> Option<&Node> {
        self.is_second_pass.then(|| self.nodes.get(id.text)).flatten()
    }

    fn note_earlier_arcs(&mut self, transition: TransitionId, flow: Flow) {
        let Some(source) = self.draft.map.transitions.get(transition.index()) else { return };
        let arcs = if flow == Flow::Input { &source.inputs } else { &source.outputs };
        if !arcs.is_empty() {
            let (noted, places) = self.earlier.entry((flow, transition)).or_default();
            places.extend(arcs[std::mem::replace(noted, arcs.len())..].iter().copied());
        }
    }

    /// `add` is called in the second pass only.
    fn set(
        &mut self,
        mut add: impl FnMut(&mut Self, PlaceId, Tokens, Span) -> Result<()>,
    ) -> Result<()> {
        self.expect("{")?;
        let mut is_more = self.is_at_id()?;
        while is_more {
            let first = self.id()?;
            let (weight, id) = if self.eat("*")? {
                (number(first.text, first.span)?, self.id()?)
            } else {
                (1, first)
            };
            match self.used(id) {
                _ if !self.is_second_pass => {}
                Some(&Node::Place(place)) => add(self, place, weight, id.span)?,
                _ => return Err(undeclared("place", id)),
            }
            is_more = self.eat(",")?;
        }
        self.expect("}")
    }
}
