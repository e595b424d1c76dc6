//! One version of one text, with all that follows from it without a search.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use pnet_analysis::Analysis;
use pnet_model::{Model, Modules, StatedClaim, UnknownDefine, elaborate_with};
use pnet_net::{Claim, Condition, Net, PlaceId, TransitionId};
use pnet_source::{FILE_LIMIT, Files, Loaded, NodeSource, Problem, SourceFile, SourceMap, Span};
use pnet_syntax::ast::{self, Item, ItemView};
use pnet_syntax::{Parse, parse};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Node;
use crate::diagnostics::allow::Allows;
use crate::navigating::occurrences::Occurrence;
use crate::navigating::printed::{AwkwardNames, distinct_names};
use crate::phrasing::replays::Replays;

/// A text, and the net that it describes.
#[derive(Debug)]
pub struct Document {
    text: String,
    defines: Vec<(String, i64)>,
    /// Empty for a file in another format.
    pub(crate) parse: Parse,
    /// Its path, and where its imports come from.
    pub(crate) home: Option<Home>,
    pub(crate) modules: Modules,
    pub(crate) model: Model,
    pub(crate) allows: Allows,
    /// Those within the modules of each library.
    pub(crate) library_allows: Vec<Allows>,
    /// For the nodes that their label or id alone would not select.
    distinct_names: OnceLock<FxHashMap<Node, String>>,
    pub(crate) awkward_names: OnceLock<AwkwardNames>,
    pub(crate) line_ending: &'static str,
    /// The places that were declared for the user, in a [sketch](Self::sketch).
    pub(crate) sketched: FxHashSet<PlaceId>,
    pub(crate) occurrences: OnceLock<Vec<Occurrence>>,
    /// The claims and the finals, as the engine takes them.
    pub(crate) questions: OnceLock<(Vec<Claim>, Vec<Condition>)>,
    pub(crate) replays: Replays,
}

type Home = (PathBuf, Arc<dyn Files>);

/// Some files, in place of those that another source has.
#[derive(Debug)]
struct Overlay<'a>(Vec<Arc<SourceFile>>, &'a dyn Files);

impl Files for Overlay<'_> {
    fn read(&self, path: &Path) -> Result<Arc<SourceFile>, String> {
        // The other source knows which file a link leads to.
        let behind = |file: Arc<SourceFile>| self.0.read(&file.path).unwrap_or(file);
        self.0.read(path).or_else(|_| self.1.read(path).map(behind))
    }
}

/// A valid document, and what is known about its net.
#[derive(Clone, Copy, Debug)]
pub struct Analysed<'a> {
    pub(crate) document: &'a Document,
    pub(crate) analysis: &'a Analysis,
}

impl<'a> Analysed<'a> {
    /// Pairs the two, if the analysis is of the document's net.
    pub fn new(document: &'a Document, analysis: &'a Analysis) -> Option<Self> {
        let net = document.net()?;
        (Arc::ptr_eq(net, analysis.net()) || net == analysis.net())
            .then_some(Self { document, analysis })
    }
}

impl Document {
    /// Reads `.pnet` text.
    pub fn new(text: impl Into<String>) -> Self {
        Self::with_defines(text, &[]).expect("there is no define to be unknown")
    }

    /// Reads `.pnet` text, with other values for some of its top-level constants.
    ///
    /// # Errors
    /// When a define names no top-level constant.
    pub fn with_defines(
        text: impl Into<String>,
        defines: &[(String, i64)],
    ) -> Result<Self, UnknownDefine> {
        Self::read(text.into(), defines, None, Vec::new())
    }

    /// Reads the `.pnet` text of a file, which may import others. `path` is absolute, and is what
    /// `files` calls this file.
    ///
    /// # Errors
    /// When a define names no top-level constant.
    pub fn in_file(
        text: impl Into<String>,
        defines: &[(String, i64)],
        path: PathBuf,
        files: Arc<dyn Files>,
    ) -> Result<Self, UnknownDefine> {
        Self::read(text.into(), defines, Some((path, files)), Vec::new())
    }

    fn read(
        text: String,
        defines: &[(String, i64)],
        home: Option<Home>,
        known: Vec<Arc<SourceFile>>,
    ) -> Result<Self, UnknownDefine> {
        if text.len() as u64 > FILE_LIMIT {
            let message = format!("the file is larger than the limit of {} MiB", FILE_LIMIT >> 20);
            let problems = vec![Problem::error("limit-exceeded", Span::at(0), message)];
            return Ok(Self::imported(
                text,
                Loaded::new(Net::default(), SourceMap::default(), problems),
            ));
        }
        let parse = parse(&text);
        let modules = match &home {
            Some((path, files)) => Modules::load(&parse, Some((path, &Overlay(known, &**files)))),
            None => Modules::load(&parse, None),
        };
        let mut model = elaborate_with(&parse, &modules, defines)?;
        let allows = Allows::read(&parse, parse.items().iter(), &mut model.loaded.problems);
        Ok(Self {
            library_allows: modules.libraries().iter().map(Allows::of_library).collect(),
            home,
            modules,
            line_ending: pnet_syntax::line_ending(&text),
            // In `.pnet` no two nodes share a name.
            distinct_names: FxHashMap::default().into(),
            awkward_names: OnceLock::new(),
            text,
            defines: defines.to_vec(),
            parse,
            model,
            allows,
            sketched: FxHashSet::default(),
            occurrences: OnceLock::new(),
            questions: OnceLock::new(),
            replays: Replays::default(),
        })
    }

    /// Wraps what the reader of another format made of a text.
    pub fn imported(text: impl Into<String>, loaded: Loaded) -> Self {
        let mut document = Self::new("");
        let queries = loaded.queries.iter().cloned();
        document.model.claims =
            queries.map(|(name, claim, span)| StatedClaim::new(claim, span, name)).collect();
        (document.text, document.model.loaded) = (text.into(), loaded);
        document.distinct_names = OnceLock::new();
        document
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The net, unless the text has errors.
    pub fn net(&self) -> Option<&Arc<Net>> {
        self.model.loaded.is_valid().then_some(&self.model.loaded.net)
    }

    /// The errors and warnings that came from reading the text.
    pub fn reading_problems(&self) -> &[Problem] {
        &self.model.loaded.problems
    }

    /// All that reading the text gave.
    pub fn loaded(&self) -> &Loaded {
        &self.model.loaded
    }

    /// Where the nodes and arcs stand in the text.
    pub fn map(&self) -> &SourceMap {
        &self.model.loaded.map
    }

    /// Two in formats where a place and a transition may share a name.
    pub(crate) fn named(&self, name: &str) -> impl Iterator<Item = Node> + use<> {
        let transition = self.partial_net().find_transition(name).map(Node::from);
        transition.into_iter().chain(self.partial_net().find_place(name).map(Node::from))
    }

    /// The places and then the transitions.
    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        let net = self.partial_net();
        net.places().map(Node::from).chain(net.transitions().map(Node::from))
    }

    /// What people call a node: its label if it has one, or else its name. Where that would
    /// select another node, or several, it gains a part in brackets.
    pub fn label(&self, node: impl Into<Node>) -> &str {
        let node = node.into();
        let distinct =
            self.distinct_names.get_or_init(|| distinct_names(self.partial_net(), self.map()));
        let label = || self.source(node).label.as_ref().filter(|label| !label.is_empty());
        distinct.get(&node).or_else(label).map_or(self.name(node), String::as_str)
    }

    /// A node's name in the net.
    pub fn name(&self, node: impl Into<Node>) -> &str {
        match node.into() {
            Node::Place(place) => self.partial_net().place_name(place),
            Node::Transition(transition) => self.partial_net().transition_name(transition),
        }
    }

    /// Where a node is declared.
    pub fn span(&self, node: impl Into<Node>) -> Span {
        self.source(node.into()).span
    }

    pub(crate) fn source(&self, node: Node) -> &NodeSource {
        match node {
            Node::Place(place) => self.map().place(place),
            Node::Transition(transition) => &self.map().transition(transition).node,
        }
    }

    /// As much of the net as could be read.
    pub(crate) fn partial_net(&self) -> &Arc<Net> {
        &self.model.loaded.net
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// Another text, read with the same defines and libraries.
    pub(crate) fn sibling(&self, text: String) -> Option<Self> {
        self.sibling_among(text, &[])
    }

    /// The same, where some other files have changed too.
    pub(crate) fn sibling_among(&self, text: String, changed: &[Arc<SourceFile>]) -> Option<Self> {
        let known = changed.iter().chain(self.libraries()).cloned().collect();
        Self::read(text, &self.defines, self.home.clone(), known).ok()
    }

    /// The path of its file, if it was read [in one](Self::in_file).
    pub fn path(&self) -> Option<&Path> {
        self.home.as_ref().map(|home| &*home.0)
    }

    /// The files that it imports, directly or not.
    pub fn libraries(&self) -> impl Iterator<Item = &Arc<SourceFile>> {
        self.modules.libraries().iter().map(|library| &library.file)
    }

    /// The items around a span, outermost first.
    pub(crate) fn items_around(&self, span: Span) -> Vec<&Item> {
        items_around(&self.parse, span)
    }

    pub(crate) fn item_at(&self, span: Span) -> Option<&Item> {
        self.items_around(span).pop()
    }

    pub(crate) fn place_syntax(&self, place: PlaceId) -> Option<(&Item, &ast::Place)> {
        let span = self.span(place);
        let item = self.item_at(span)?;
        let ItemView::Places(places) = item.view() else { return None };
        Some((item, places.get(places.partition_point(|place| place.name.span < span))?))
    }

    pub(crate) fn transition_syntax(
        &self,
        transition: TransitionId,
    ) -> Option<(&Item, &ast::Transition)> {
        let item = self.item_at(self.span(transition))?;
        let ItemView::Transition(syntax) = item.view() else { return None };
        Some((item, syntax))
    }

    /// The nodes that the name at exactly this span stands for: several within a loop.
    pub(crate) fn instances(&self, span: Span) -> Vec<Node> {
        let arcs = self.map().transitions.iter().flat_map(|t| t.inputs.iter().chain(&t.outputs));
        let Model { weightless, counted, tested, joined_places, joined_transitions, .. } =
            &self.model;
        let mentioned = arcs.chain(weightless).chain(counted).chain(joined_places);
        let tested = tested.iter().chain(joined_transitions).filter(|mention| mention.1 == span);
        let mut nodes: Vec<_> = self.nodes().filter(|&node| self.span(node) == span).collect();
        nodes.extend(
            mentioned.filter(|mention| mention.1 == span).map(|mention| Node::Place(mention.0)),
        );
        nodes.extend(tested.map(|mention| Node::Transition(mention.0)));
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }
}

pub(crate) fn items_around(parse: &Parse, span: Span) -> Vec<&Item> {
    let (mut path, mut items) = (Vec::new(), parse.items());
    while let Some(item) = items.get(items.partition_point(|item| item.span.end < span.end))
        && item.span.contains(span)
    {
        path.push(item);
        items = item.blocks().find(|block| block.span.contains(span)).map_or(&[], |b| &b.items);
    }
    path
}
