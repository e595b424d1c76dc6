//! One version of an open file, and what has been worked out about it so far.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use pnet_analysis::{Analysis, Cancel, Options};
use pnet_formats::{Disk, Format};
use pnet_ide::{Analysed, Document, Fix, Mark};
use pnet_net::Net;
use pnet_picture::Layout;
use pnet_source::{Loaded, Origin, SourceMap, Span};
use tokio::sync::watch;
use tower_lsp::lsp_types::{Location, Url};

use crate::buffers::Buffer;
use crate::imports::Imports;
use crate::lock::lock;
use crate::settings::Settings;
use crate::text::Text;
use crate::uri;

/// How long the last version's squiggles may stand while no result for the new one has come.
/// Clearing them at every keystroke would make them flicker.
pub(crate) const GRACE: Duration = Duration::from_millis(250);

pub(crate) struct Revision {
    pub(crate) uri: Url,
    /// The one path of its file, if it is in one.
    pub(crate) path: Option<PathBuf>,
    pub(crate) imports: Arc<Imports>,
    pub(crate) version: i32,
    pub(crate) text: Text,
    pub(crate) settings: Settings,
    pub(crate) standing: Standing,
    pub(crate) made: tokio::time::Instant,
    /// Raised when the file changes or closes.
    pub(crate) superseded: Cancel,
    document: OnceLock<Arc<Document>>,
    sketch: OnceLock<Option<Arc<Document>>>,
    analysis: watch::Sender<Stage>,
    /// The fixes that have had their full trials, by the span that was asked about.
    pub(crate) tried_fixes: Mutex<Vec<(Span, Vec<Fix>)>>,
    pub(crate) lasting: Arc<Lasting>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Standing {
    /// A text that the user works on.
    Live,
    /// Another version of a file, in a diff. It is read, but neither analysed nor edited.
    Historic,
    /// A change was lost, so the client has another text.
    OutOfStep,
}

/// What all revisions of a file share.
#[derive(Default)]
pub(crate) struct Lasting {
    last_valid: Mutex<Option<Known>>,
    /// The last text whose analysis ran to its end.
    last_judged: Mutex<Option<Known>>,
    /// The preview's last layout, which the next one stays close to.
    pub(crate) layout: Mutex<Option<Layout>>,
    pub(crate) graph_layout: Mutex<Option<Layout>>,
    /// The last sketch that was drawn, unless a valid text has come since.
    pub(crate) sketch: Mutex<Option<Arc<Document>>>,
}

#[derive(Clone, Default)]
struct Stage {
    analysis: Option<Analysis>,
    is_final: bool,
}

/// A valid text with its analysis.
#[derive(Clone)]
pub(crate) struct Known {
    pub(crate) document: Arc<Document>,
    pub(crate) analysis: Analysis,
}

impl Known {
    pub(crate) fn analysed(&self) -> Option<Analysed<'_>> {
        Analysed::new(&self.document, &self.analysis)
    }
}

/// Whether all that will be known of conflicts and violations is known. Claims may take longer.
pub(crate) fn has_findings(analysis: &Analysis) -> bool {
    analysis.is_finished() || analysis.is_complete()
}

fn identify(uri: &Url) -> Option<PathBuf> {
    uri::to_path(uri).map(|path| Disk::identify(&path))
}

impl Revision {
    pub(crate) fn new(
        uri: Url,
        version: i32,
        text: Text,
        (settings, imports): (Settings, Arc<Imports>),
    ) -> Self {
        Self {
            path: identify(&uri),
            imports,
            standing: if uri::is_from_history(&uri) { Standing::Historic } else { Standing::Live },
            tried_fixes: Mutex::default(),
            uri,
            version,
            text,
            settings,
            made: tokio::time::Instant::now(),
            superseded: Cancel::new(),
            document: OnceLock::new(),
            sketch: OnceLock::new(),
            analysis: watch::Sender::default(),
            lasting: Arc::default(),
        }
    }

    pub(crate) fn next(
        &self,
        version: i32,
        text: Text,
        surroundings: (Settings, Arc<Imports>),
    ) -> Self {
        Self {
            lasting: self.lasting.clone(),
            ..Self::new(self.uri.clone(), version, text, surroundings)
        }
    }

    /// Whether its URI has come to lead to another file.
    pub(crate) fn is_behind_links(&self) -> bool {
        identify(&self.uri) != self.path
    }

    /// Stops the work on this revision, and lets go of whatever waits for it.
    pub(crate) fn supersede(&self) {
        self.superseded.cancel();
        self.finish();
    }

    /// Reads the text on first use, which is too slow for the main loop.
    pub(crate) fn document(&self) -> &Arc<Document> {
        self.document.get_or_init(|| Arc::new(self.read(self.text.contents())))
    }

    /// A format that pnet cannot read gets one error that names it, and no syntax errors.
    fn read(&self, text: String) -> Document {
        if let Some(loaded) = self.format(&text).read(&text) {
            return Document::imported(text, loaded);
        }
        match (pnet_formats::foreign(&text), self.path.clone()) {
            (Some(refusal), _) => Document::imported(
                text,
                Loaded::new(Net::default(), SourceMap::default(), vec![refusal]),
            ),
            (_, Some(path)) => Document::in_file(text, &[], path, self.imports.clone())
                .expect("there is no define"),
            _ => Document::new(text),
        }
    }

    /// A half-typed `.pnet` text can look like another format, so the file's name must suggest one.
    fn format(&self, text: &str) -> Format {
        let name = uri::file_name(&self.uri).to_ascii_lowercase();
        match Format::from_extension(&name) {
            Some(Format::Pnet) => Format::Pnet,
            None if !name.ends_with(".xml") => Format::Pnet,
            _ => Format::detect(name, text),
        }
    }

    /// The document with its missing places declared, if that is all that it lacks.
    pub(crate) fn sketch(&self) -> Option<&Arc<Document>> {
        self.sketch.get_or_init(|| self.document().sketch().map(Arc::new)).as_ref()
    }

    pub(crate) fn buffer(&self) -> Buffer {
        Buffer { uri: self.uri.clone(), version: Some(self.version), text: self.text.clone() }
    }

    pub(crate) fn foreign_location(&self, origin: &Origin) -> Option<Location> {
        let buffer = self.imports.buffer(&origin.file)?;
        Some(Location::new(buffer.uri, buffer.text.range(origin.span)))
    }

    pub(crate) fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.text.range(span))
    }

    pub(crate) fn options(&self) -> Options {
        Options::default()
            .with_budget(self.settings.budget)
            .with_memory(self.settings.memory)
            .with_cancel(self.superseded.clone())
    }

    pub(crate) fn analysis(&self) -> Option<Analysis> {
        self.analysis.borrow().analysis.clone()
    }

    pub(crate) fn record(&self, analysis: &Analysis) {
        let known = Known { document: self.document().clone(), analysis: analysis.clone() };
        if analysis.is_finished() && !self.superseded.is_cancelled() {
            *lock(&self.lasting.last_judged) = Some(known.clone());
        }
        *lock(&self.lasting.last_valid) = Some(known);
        if !self.superseded.is_cancelled() {
            *lock(&self.lasting.sketch) = None;
        }
        self.analysis.send_modify(|stage| stage.analysis = Some(analysis.clone()));
    }

    /// No better analysis will come.
    pub(crate) fn finish(&self) {
        self.analysis.send_modify(|stage| stage.is_final = true);
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.analysis.borrow().is_final
    }

    pub(crate) async fn finished(&self) {
        // The sender lives as long as `self`.
        let _ = self.analysis.subscribe().wait_for(|stage| stage.is_final).await;
    }

    /// Waits for the findings, and only briefly for the claims.
    pub(crate) async fn ready(&self) {
        let is_ready =
            |stage: &Stage| stage.is_final || stage.analysis.as_ref().is_some_and(has_findings);
        let _ = self.analysis.subscribe().wait_for(is_ready).await;
        let _ = tokio::time::timeout_at(self.made + GRACE, self.finished()).await;
    }

    /// The verdict on each claim: of this text, or else of the last one that was judged.
    pub(crate) fn marks(&self) -> Vec<Mark> {
        let earlier = lock(&self.lasting.last_judged).clone();
        self.document().marks(self.analysis().as_ref(), earlier.as_ref().and_then(Known::analysed))
    }

    pub(crate) fn last_valid(&self) -> Option<Known> {
        lock(&self.lasting.last_valid).clone()
    }

    /// What is known of this text, or while it has errors, of the last text that had none.
    pub(crate) fn known(&self) -> Option<Known> {
        let document = self.document().clone();
        match document.net() {
            Some(_) => self.analysis().map(|analysis| Known { document, analysis }),
            None => self.last_valid(),
        }
    }
}
