//! The values that flags take.

use std::time::Duration;

use bytesize::ByteSize;
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use pnet_formats::Format;
use pnet_ide::{Code, codes};
use pnet_source::Severity;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum ReportFormat {
    /// With excerpts of the source
    Human,
    /// One object for each file, one on each line
    Json,
    /// One SARIF 2.1.0 log
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum AnswerFormat {
    Human,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum PictureFormat {
    Human,
    Json,
    Dot,
    Svg,
    Tikz,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Target {
    Pnet,
    Pnml,
    #[value(alias = "net")]
    Tina,
    Lola,
    Apt,
    Dot,
    Svg,
    Tikz,
}

impl Target {
    /// None for a picture.
    pub(crate) fn format(self) -> Option<Format> {
        match self {
            Self::Pnet => Some(Format::Pnet),
            Self::Pnml => Some(Format::Pnml),
            Self::Tina => Some(Format::Tina),
            Self::Lola => Some(Format::Lola),
            Self::Apt => Some(Format::Apt),
            Self::Dot | Self::Svg | Self::Tikz => None,
        }
    }
}

pub(super) fn source() -> impl TypedValueParser<Value = Format> {
    let readable = Target::value_variants().iter().filter(|target| target.format().is_some());
    PossibleValuesParser::new(readable.filter_map(Target::to_possible_value))
        .try_map(|name| Target::from_str(&name, false)?.format().ok_or(name))
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Color {
    Auto,
    Always,
    Never,
}

impl Color {
    pub(crate) fn apply(self) {
        match self {
            Self::Auto => anstream::ColorChoice::Auto,
            Self::Always => anstream::ColorChoice::Always,
            Self::Never => anstream::ColorChoice::Never,
        }
        .write_global();
    }
}

pub(super) fn code() -> impl TypedValueParser<Value = Code> {
    PossibleValuesParser::new(codes().iter().map(|code| code.name))
        .try_map(|name| Code::named(&name).ok_or("there is no such code"))
}

pub(super) fn allowable_code() -> impl TypedValueParser<Value = Code> {
    code().try_map(|code| match code.severity {
        Severity::Error => Err("it is an error, and errors cannot be allowed"),
        _ => Ok(code),
    })
}

pub(super) fn define(text: &str) -> Result<(String, i64), &'static str> {
    let (name, value) = text.rsplit_once('=').ok_or("write it like N=8")?;
    let value = value.trim().parse().map_err(|_| "the value must be a 64-bit integer")?;
    Ok((name.trim().to_owned(), value))
}

pub(super) fn time(text: &str) -> Result<Duration, &'static str> {
    humantime::parse_duration(text).map_err(|_| "write a time with its unit, such as 500ms or 10s")
}

pub(super) fn size(text: &str) -> Result<usize, &'static str> {
    let has_unit = text.ends_with(|c: char| c.is_ascii_alphabetic());
    let size = text.parse::<ByteSize>().ok().filter(|_| has_unit);
    size.map(|size| usize::try_from(size.as_u64()).unwrap_or(usize::MAX))
        .ok_or("write a size with its unit, such as 512MiB or 2GiB")
}
