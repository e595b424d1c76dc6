//! From a text to a net, in each format.

use pnet_source::Loaded;

use crate::draft::Draft;
use crate::{Format, apt, foreign, lola, pnml, tina};

impl Format {
    /// Reads a text of this format. None for `.pnet`, which `pnet-model` reads.
    ///
    /// After an error the net is empty. PNML's nodes are named by their `id`, and labelled with
    /// their `<name>`. Tina and APT have labels of their own.
    pub fn read(self, text: &str) -> Option<Loaded> {
        let draft = match self {
            Self::Pnet => return None,
            Self::Pnml => pnml::read(text),
            Self::Tina => tina::read(text),
            Self::Lola => lola::read(text),
            Self::Apt => apt::read(text),
        };
        Some(Draft::finish(draft.map_err(|fault| foreign(text).map_or(fault, Box::new))))
    }
}
