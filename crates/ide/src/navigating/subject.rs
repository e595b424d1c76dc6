//! The names that claims from outside a document may use.

use pnet_model::Subject;

use crate::{Document, Node};

impl Document {
    /// Reads claims about this net: by its names, its labels, and its top-level constants.
    /// There is none if the text has errors.
    pub fn subject(&self) -> Option<Subject<'_>> {
        let net = self.net()?;
        // What reports print for a node may be more than its label.
        let labels = |node: Node| {
            self.source(node).label.iter().flat_map(move |label| [label, self.label(node)])
        };
        let places = net.places().flat_map(|p| labels(p.into()).map(move |label| (p, label)));
        let transitions =
            net.transitions().flat_map(|t| labels(t.into()).map(move |label| (t, label)));
        Some(
            Subject::new(net)
                .with_constants(&self.model.constants)
                .with_labels(places, transitions),
        )
    }
}
