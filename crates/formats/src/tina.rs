//! Tina's `.net`: declarations in any order, laid over one another. A node exists by being named.

use std::collections::hash_map::Entry;

use compact_str::CompactString;
use pnet_net::{PlaceId, Tokens, TransitionId};
use pnet_source::{NodeSource, Problem, SourceMap, Span};

use crate::cursor::{Cursor, number};
use crate::draft::{Draft, Flow};
use crate::extras::NOTES;
use crate::foreign::other_net_file;
use crate::{ByName, Result, detect, unsupported};

pub(crate) const KEYWORDS: [&str; 6] = ["net", "tr", "pl", "pr", "nt", "lb"];

type Name = (CompactString, Span);

struct Reader<'t> {
    cursor: Cursor<'t>,
    draft: Draft,
    places: ByName<PlaceId>,
    transitions: ByName<TransitionId>,
    /// From `lb`, for nodes that are not known yet.
    early_labels: Vec<(Name, Name)>,
}

pub(crate) fn read(text: &str) -> Result<Draft> {
    let (places, transitions, early_labels) = Default::default();
    let mut reader = Reader {
        cursor: Cursor::new(text),
        draft: Draft::default(),
        places,
        transitions,
        early_labels,
    };
    reader.draft.map.has_chosen_ids = true;
    while !reader.next().is_empty() {
        let start = reader.cursor;
        let keyword = reader.cursor.take_while(is_name_part);
        match keyword.text {
            "tr" => reader.transition_declaration()?,
            "pl" => reader.place_declaration()?,
            "pr" => reader.priority(keyword.span)?,
            "net" => {
                reader.draft.map.name =
                    reader.name().map(|name| Some((name.0.into_string(), name.1)))?
            }
            "nt" => {
                (0..3).try_for_each(|_| reader.name().map(drop))?;
                reader.draft.detail(NOTES);
            }
            "lb" => {
                let (node, label) = (reader.name()?, reader.name()?);
                match reader.source(&node.0) {
                    Some(source) => source.label = Some(label.0.into_string()),
                    None => reader.early_labels.push((node, label)),
                }
            }
            _ if start.rest().starts_with("|0|") => {
                return Err(other_net_file(keyword.span, "GreatSPN"));
            }
            "place" | "transition" | "location" if detect::is_synet(text) => {
                return Err(other_net_file(keyword.span, "Synet"));
            }
            _ => return Err(start.expected("one of Tina's declarations, such as `tr` or `pl`")),
        }
    }
    reader.give_early_labels();
    Ok(reader.draft)
}

fn intern<T: Copy>(
    known: &mut ByName<T>,
    name: CompactString,
    declare: impl FnOnce(&str) -> Result<T>,
) -> Result<T> {
    Ok(match known.entry(name) {
        Entry::Occupied(entry) => *entry.get(),
        Entry::Vacant(entry) => {
            let node = declare(entry.key())?;
            *entry.insert(node)
        }
    })
}

fn redeclare(source: &mut NodeSource, span: Span, label: Option<String>) {
    (source.span, source.label) = (span, label.or(source.label.take()));
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

impl<'t> Reader<'t> {
    /// Skips white space and comments, and gives the rest.
    fn next(&mut self) -> &'t str {
        loop {
            self.cursor.take_while(char::is_whitespace);
            if !self.cursor.eat("#") {
                return self.cursor.rest();
            }
            self.cursor.skip_line();
            self.draft.detail(SourceMap::COMMENTS);
        }
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.next();
        self.cursor.eat(mark)
    }

    fn is_at_name(&mut self) -> bool {
        let is_braced = self.next().starts_with('{');
        let word = { self.cursor }.take_while(is_name_part).text;
        is_braced || !(word.is_empty() || KEYWORDS.contains(&word))
    }

    /// Where a name must come, a keyword is one too.
    fn name(&mut self) -> Result<Name> {
        let rest = self.next();
        if !rest.starts_with('{') {
            let word = self.cursor.take_while(is_name_part);
            return if word.text.is_empty() {
                Err(self.cursor.expected("a name"))
            } else {
                Ok((word.text.into(), word.span))
            };
        }
        let (mut name, mut chars) =
            (CompactString::default(), rest.char_indices().skip(1).peekable());
        while let Some((at, c)) = chars.next() {
            name.push(match c {
                '}' => return Ok((name, self.cursor.take(at + 1).span)),
                '\\' => chars.next_if(|next| "{}\\".contains(next.1)).map_or(c, |next| next.1),
                '\r' => chars.next_if(|next| next.1 == '\n').map_or('\n', |next| next.1),
                _ => c,
            });
        }
        Err(Problem::error(
            "syntax-error",
            self.cursor.take(1).span,
            "this name has no closing `}`",
        )
        .into())
    }

    fn place(&mut self) -> Result<(PlaceId, Span)> {
        let (name, span) = self.name()?;
        Ok((
            intern(&mut self.places, name, |name| {
                self.draft.place(name, NodeSource::new(span, None))
            })?,
            span,
        ))
    }

    fn transition(&mut self) -> Result<(TransitionId, Span)> {
        let (name, span) = self.name()?;
        Ok((
            intern(&mut self.transitions, name, |name| {
                self.draft.transition(name, NodeSource::new(span, None))
            })?,
            span,
        ))
    }

    fn label(&mut self) -> Result<Option<String>> {
        self.eat(":").then(|| self.name().map(|label| label.0.into_string())).transpose()
    }

    /// Of the transition with this name, or else of the place.
    fn source(&mut self, name: &str) -> Option<&mut NodeSource> {
        match self.transitions.get(name) {
            Some(transition) => Some(&mut self.draft.map.transitions[transition.index()].node),
            None => Some(&mut self.draft.map.places[self.places.get(name)?.index()]),
        }
    }

    /// The last label wins, so these go only to nodes that got none later.
    fn give_early_labels(&mut self) {
        while let Some(((name, span), label)) = self.early_labels.pop() {
            match self.source(&name) {
                Some(source) => _ = source.label.get_or_insert(label.0.into_string()),
                None => self.draft.leave_out(span, "the label of a node that does not exist"),
            }
        }
    }

    fn transition_declaration(&mut self) -> Result<()> {
        let (transition, span) = self.transition()?;
        let label = self.label()?;
        redeclare(&mut self.draft.map.transitions[transition.index()].node, span, label);
        if self.next().starts_with(['[', ']']) {
            self.interval()?;
        }
        self.arcs([Flow::Input, Flow::Output], |this| {
            this.place().map(|(place, span)| (place, transition, span))
        })
    }

    fn place_declaration(&mut self) -> Result<()> {
        let (place, span) = self.place()?;
        let label = self.label()?;
        redeclare(&mut self.draft.map.places[place.index()], span, label);
        if self.eat("(") {
            let tokens = self.amount()?;
            self.draft.add_tokens(place, tokens, span)?;
            if !self.eat(")") {
                return Err(self.cursor.expected("`)`"));
            }
        }
        self.arcs([Flow::Output, Flow::Input], |this| {
            this.transition().map(|(t, span)| (place, t, span))
        })
    }

    fn interval(&mut self) -> Result<()> {
        let open = self.cursor.take(1);
        let bounds = self.cursor.take_while(|c| c.is_ascii_alphanumeric() || ", \t".contains(c));
        if !self.cursor.eat("[") && !self.cursor.eat("]") {
            return Err(self.cursor.expected("the end of an interval such as `[0,w[`"));
        }
        if open.text != "[" || bounds.text.replace([' ', '\t'], "") != "0,w" {
            self.draft.leave_out(Span::new(open.span.start, self.cursor.at), "time");
        }
        Ok(())
    }

    fn arcs(
        &mut self,
        flows: [Flow; 2],
        ends: impl Fn(&mut Self) -> Result<(PlaceId, TransitionId, Span)>,
    ) -> Result<()> {
        if !self.is_at_name() && !self.next().starts_with("->") {
            return Ok(());
        }
        for flow in flows {
            while self.is_at_name() {
                let (place, transition, span) = ends(self)?;
                let (flow, weight) = self.suffix(flow)?;
                self.draft.arc(flow, place, transition, weight, span)?;
            }
            if flow == flows[0] && !self.eat("->") {
                return Err(self.cursor.expected("a name or `->`"));
            }
        }
        Ok(())
    }

    fn suffix(&mut self, flow: Flow) -> Result<(Flow, Tokens)> {
        for (mark, feature) in [
            ("**", "a reset arc"),
            ("?-", "an inhibitor arc"),
            ("!-", "a stopwatch inhibitor arc"),
            ("!", "a stopwatch arc"),
        ] {
            if self.next().starts_with(mark) {
                return Err(unsupported(self.cursor.take(mark.len()).span, feature));
            }
        }
        Ok(if self.eat("*") {
            (flow, self.amount()?)
        } else if flow == Flow::Input && self.eat("?") {
            (Flow::Read, self.amount()?)
        } else {
            (flow, 1)
        })
    }

    /// A number, perhaps with a letter for a power of 1000.
    fn amount(&mut self) -> Result<Tokens> {
        self.next();
        let word = self.cursor.take_while(is_name_part);
        let power = word
            .text
            .chars()
            .last()
            .and_then(|last| "KMGTPE".find(last))
            .filter(|_| word.text.len() > 1);
        match power {
            Some(power) => number(
                &(word.text[..word.text.len() - 1].to_owned() + &"000".repeat(power + 1)),
                word.span,
            ),
            None if word.text.is_empty() => Err(self.cursor.expected("a number")),
            None => number(word.text, word.span),
        }
    }

    fn priority(&mut self, keyword: Span) -> Result<()> {
        self.draft.leave_out(keyword, "priority");
        while self.is_at_name() || self.eat("<") || self.eat(">") {
            self.transition()?;
        }
        Ok(())
    }
}
