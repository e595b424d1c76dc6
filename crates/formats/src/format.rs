use std::path::Path;

/// A language that nets are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The `.pnet` language.
    Pnet,
    /// The Petri Net Markup Language.
    Pnml,
}

impl Format {
    /// The format that a file's extension stands for, in any case of letters.
    pub fn from_extension(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "pnet" => Some(Self::Pnet),
            "pnml" => Some(Self::Pnml),
            _ => None,
        }
    }

    /// The format of a file: by its extension, or else by how its text starts.
    pub fn detect(path: impl AsRef<Path>, text: &str) -> Self {
        let is_xml = text.trim_start_matches('\u{feff}').trim_start().starts_with('<');
        Self::from_extension(path).unwrap_or(if is_xml { Self::Pnml } else { Self::Pnet })
    }
}
