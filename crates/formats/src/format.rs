use std::path::Path;

use pnet_net::Net;
use pnet_source::{Loaded, SourceMap};

use crate::draft::Draft;
use crate::{Written, apt, detect, foreign, lola, pnml, tina, write};

/// A language that nets are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The `.pnet` language.
    Pnet,
    /// The Petri Net Markup Language.
    Pnml,
    /// Tina's `.net`.
    Tina,
    /// LoLA's, in versions 1 and 2.
    Lola,
    /// APT's.
    Apt,
}

impl Format {
    /// The format that a file's extension stands for, in any case of letters.
    pub fn from_extension(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "pnet" => Some(Self::Pnet),
            "pnml" | "tapn" => Some(Self::Pnml),
            "net" => Some(Self::Tina),
            "lola" | "llnet" => Some(Self::Lola),
            "apt" | "apn" => Some(Self::Apt),
            _ => None,
        }
    }

    /// The format of a file: by how its text starts, or where that does not tell, by its extension.
    pub fn detect(path: impl AsRef<Path>, text: &str) -> Self {
        let is_xml = path.as_ref().extension().is_some_and(|end| end.eq_ignore_ascii_case("xml"));
        match (detect::by_content(text), Self::from_extension(path)) {
            // What a failed export leaves is no empty `.pnet`.
            (None, _) if is_xml && detect::skip_comments(text).is_empty() => Self::Pnml,
            // A half-typed `pl` is no Tina, and Synet's `.net` files start like `.pnet`.
            (Some(Self::Tina), Some(Self::Pnet)) => Self::Pnet,
            (Some(Self::Pnet), Some(Self::Tina)) if detect::is_synet(text) => Self::Tina,
            (by_content, by_extension) => by_content.or(by_extension).unwrap_or(Self::Pnet),
        }
    }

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

    /// Writes a net. Labels become names where the format has no labels.
    ///
    /// PNML takes `positions`, of the places and then the transitions, for those that have none of their own.
    pub fn write(self, net: &Net, map: &SourceMap, positions: &[(f64, f64)]) -> Written {
        write::write(self, net, map, &[], positions)
    }

    /// As [`write`](Self::write), with the final markings too.
    pub fn convert(self, loaded: &Loaded, positions: &[(f64, f64)]) -> Written {
        write::write(self, &loaded.net, &loaded.map, &loaded.finals, positions)
    }
}
