use std::path::Path;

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
}
