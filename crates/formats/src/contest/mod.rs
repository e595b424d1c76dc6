//! The Model Checking Contest's property XML, for reachability and deadlock, and TAPAAL's queries.

mod conditions;
mod names;
mod numbers;
mod spelled;
pub(crate) mod stored;
mod temporal;

use pnet_net::Claim;
use pnet_source::{Loaded, Problem, Span, clipped};

use self::names::Names;
use crate::Result;
use crate::xml::{Content, Element, Value, Xml};

const MOST_PROPERTIES: usize = 100_000;
/// Operators, numbers and names, in all properties together.
const MOST_PARTS: usize = 4_000_000;

/// One `<property>` of the Model Checking Contest.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Property {
    /// Its `<id>`, or else `property 1`, `property 2` and so on.
    pub id: String,
    /// What its formula says.
    pub claim: Claim,
    /// Its start tag.
    pub span: Span,
}

/// Reads a `<property-set>` about a net, whose nodes go by their ids, or else by their labels.
///
/// # Errors
/// At the first fault, such as an unknown name, or a temporal operator that no [`Claim`] has.
pub fn read_properties(text: &str, about: &Loaded) -> Result<Vec<Property>> {
    read_set(text, about, |_| false)
}

/// As [`read_properties`], but a well-formed property that no claim expresses is
/// [`Claim::Unsupported`], so that the others can be decided.
#[doc(hidden)]
pub fn read_each_property(text: &str, about: &Loaded) -> Result<Vec<Property>> {
    read_set(text, about, |problem| {
        matches!(problem.code, "unsupported-feature" | "type-mismatch" | "arithmetic-error")
            && problem.message != temporal::GAME
    })
}

fn read_set(text: &str, about: &Loaded, spares: fn(&Problem) -> bool) -> Result<Vec<Property>> {
    let mut reader = Reader { xml: Xml::new(text), names: Names::new(about), parts: 0, spares };
    let root = reader.xml.child(&Element::DOCUMENT)?;
    let Some(set) = root.filter(|root| root.name == "property-set") else {
        let span = root.map_or(Span::at(0), |root| root.span);
        let problem = invalid(span, "this XML has no `<property-set>`");
        return Err(problem.with_hint("claims in XML are the Model Checking Contest's").into());
    };
    let mut properties = Vec::new();
    while let Some(element) = reader.operand(&set)? {
        if element.name != "property" {
            return Err(unexpected(&element, "`<property>`"));
        }
        if properties.len() == MOST_PROPERTIES {
            return Err(exceeded(&element, format!("{MOST_PROPERTIES} properties")));
        }
        properties.push(reader.property(&element, properties.len() + 1)?);
    }
    match reader.xml.child(&Element::DOCUMENT)? {
        Some(second) => Err(unexpected(&second, "the end of the file")),
        None => Ok(properties),
    }
}

struct Reader<'t, 'n> {
    xml: Xml<'t>,
    names: Names<'n>,
    parts: usize,
    /// Whether this fault of a formula spares the other properties.
    spares: fn(&Problem) -> bool,
}

impl<'t> Reader<'t, '_> {
    fn property(&mut self, property: &Element<'t>, number: usize) -> Result<Property> {
        let (mut id, mut claim) = (String::new(), None);
        while let Some(child) = self.xml.child(property)? {
            match child.name {
                "id" => id = self.text(&child)?.text.into_owned(),
                "formula" if claim.is_some() => {
                    return Err(invalid(child.span, "this property has a second formula").into());
                }
                "formula" => claim = Some(self.formula(&child)?),
                _ => {}
            }
        }
        let claim = claim.ok_or_else(|| invalid(property.span, "this property has no formula"))?;
        if id.is_empty() {
            id = format!("property {number}");
        }
        Ok(Property { id, claim, span: property.span })
    }

    fn formula(&mut self, formula: &Element<'t>) -> Result<Claim> {
        match self.only(formula, Self::claim) {
            Err(problem) if (self.spares)(&problem) => Ok(unsupported_claim(*problem)),
            read => read,
        }
    }

    /// The next child of an element that holds no text.
    fn operand(&mut self, parent: &Element<'t>) -> Result<Option<Element<'t>>> {
        loop {
            match self.xml.nonblank(parent)? {
                None => return Ok(None),
                Some(Content::Child(child)) => {
                    self.spend(1, &child)?;
                    return Ok(Some(child));
                }
                Some(Content::Text(piece)) if piece.text.trim().is_empty() => {}
                Some(Content::Text(piece)) => {
                    let message = format!("{} holds elements, not text", tag(parent));
                    return Err(invalid(piece.span, message).into());
                }
            }
        }
    }

    fn operands<T>(
        &mut self,
        parent: &Element<'t>,
        mut read: impl FnMut(&mut Self, &Element<'t>) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut all = Vec::new();
        while let Some(child) = self.operand(parent)? {
            all.push(read(self, &child)?);
        }
        Ok(all)
    }

    fn exactly<T, const N: usize>(
        &mut self,
        parent: &Element<'t>,
        read: impl FnMut(&mut Self, &Element<'t>) -> Result<T>,
    ) -> Result<[T; N]> {
        self.operands(parent, read)?.try_into().map_err(|found: Vec<T>| {
            let wanted = ["no operand", "one operand", "two operands"][N];
            let message = format!("{} takes {wanted}, and has {}", tag(parent), found.len());
            invalid(parent.span, message).into()
        })
    }

    fn only<T>(
        &mut self,
        parent: &Element<'t>,
        read: impl FnMut(&mut Self, &Element<'t>) -> Result<T>,
    ) -> Result<T> {
        self.exactly(parent, read).map(|[only]| only)
    }

    /// The trimmed text of an element that has no children.
    fn text(&mut self, element: &Element<'t>) -> Result<Value<'t>> {
        let mut whole: Option<Value<'t>> = None;
        while let Some(content) = self.xml.content(element)? {
            match (content, &mut whole) {
                (Content::Child(child), _) => return Err(unexpected(&child, "text")),
                (Content::Text(piece), None) => whole = Some(piece),
                (Content::Text(piece), Some(whole)) => whole.extend(&piece),
            }
        }
        Ok(whole.map_or(Value { text: "".into(), span: element.span }, Value::trimmed))
    }

    fn spend(&mut self, parts: usize, at: &Element<'t>) -> Result<()> {
        self.parts += parts;
        if self.parts > MOST_PARTS {
            return Err(exceeded(at, format!("{MOST_PARTS} operators, numbers and names")));
        }
        Ok(())
    }
}

fn unsupported_claim(Problem { message, hint, .. }: Problem) -> Claim {
    Claim::Unsupported(hint.into_iter().fold(message, |cause, hint| format!("{cause}; {hint}")))
}

fn tag(element: &Element<'_>) -> String {
    format!("`<{}>`", clipped(element.name))
}

fn invalid(span: Span, message: impl Into<String>) -> Problem {
    Problem::error("syntax-error", span, message)
}

fn unexpected(found: &Element<'_>, wanted: &str) -> Box<Problem> {
    invalid(found.span, format!("expected {wanted}, found {}", tag(found))).into()
}

fn exceeded(at: &Element<'_>, limit: String) -> Box<Problem> {
    Problem::error("limit-exceeded", at.span, format!("the file has more than {limit}")).into()
}
