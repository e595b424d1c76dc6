//! Standard output, standard error and the exit status.

use std::fmt::Display;
use std::io::{self, BufWriter, Stdout, Write};
use std::process::ExitCode;

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};
use pnet_analysis::Verdict;
use pnet_ide::{RichText, count};
use pnet_net::Net;
use pnet_source::printable;

pub(crate) const STRONG: Style = Style::new().bold();
const CODE: Style = AnsiColor::Cyan.on_default();
const WARNING: Style = AnsiColor::Yellow.on_default().bold();
const ERROR: Style = AnsiColor::BrightRed.on_default().bold();

pub(crate) fn verdict_style(verdict: Verdict) -> Style {
    match verdict {
        Verdict::Yes => AnsiColor::Green.on_default().bold(),
        Verdict::No => ERROR,
        Verdict::Unknown => WARNING,
    }
}

/// How a command went. Of several files, the greatest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    #[default]
    Clean,
    Undecided,
    Errors,
    BadCall,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(match status {
            Status::Clean => 0,
            Status::Errors => 1,
            Status::BadCall => 2,
            Status::Undecided => 3,
        })
    }
}

/// What ends a command early.
#[derive(Debug)]
pub(crate) enum Failure {
    /// A bad call, or a file that cannot be read. The text is printable.
    Message(String),
    /// The cause has been printed.
    Reported(Status),
}

impl Failure {
    pub(crate) fn new(message: impl Display) -> Self {
        Self::Message(message.to_string())
    }

    pub(crate) fn report(self) -> Status {
        match self {
            Self::Message(message) => {
                complain(format_args!("{ERROR}error{ERROR:#}: {message}"));
                Status::BadCall
            }
            Self::Reported(status) => status,
        }
    }
}

impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Self {
        Self::new(cause)
    }
}

pub(crate) fn warn(message: impl Display) {
    complain(format_args!("{WARNING}warning{WARNING:#}: {message}"));
}

/// Writes a line to standard error, which has nowhere to report its own failure.
pub(crate) fn complain(line: impl Display) {
    let _ = writeln!(anstream::stderr(), "{line}");
}

/// Standard output. Once its reader has gone it discards, so the exit status still tells the truth.
pub(crate) struct Output {
    stream: BufWriter<Stdout>,
    closed: bool,
    pub(crate) colored: bool,
}

impl Output {
    pub(crate) fn new() -> Self {
        // On Windows, making the stream also switches the console to ANSI codes.
        let colored = AutoStream::auto(io::stdout()).current_choice() != ColorChoice::Never;
        Self { stream: BufWriter::with_capacity(1 << 16, io::stdout()), closed: false, colored }
    }

    pub(crate) fn paint(&self, style: Style, text: impl Display) -> String {
        if self.colored { format!("{style}{text}{style:#}") } else { text.to_string() }
    }

    /// A file's name, with the size of its net.
    pub(crate) fn headline(&mut self, file: &str, net: &Net) -> io::Result<()> {
        let file = self.paint(STRONG, printable(file));
        let (places, transitions) = (net.place_count(), net.transition_count());
        writeln!(self, "{file}: {}, {}", count(places, "place"), count(transitions, "transition"))
    }

    pub(crate) fn rich(&mut self, text: &RichText) -> io::Result<()> {
        let set = |style, piece: &str| match style {
            pnet_ide::Style::Code => self.paint(CODE, piece),
            pnet_ide::Style::Strong | pnet_ide::Style::Declaration => self.paint(STRONG, piece),
            _ => piece.to_owned(),
        };
        let text = if self.colored { text.render(set) } else { text.to_plain() };
        writeln!(self, "{text}")
    }

    #[cold]
    fn failed(&mut self, cause: &io::Error) -> io::Result<()> {
        self.closed = true;
        match cause.kind() {
            io::ErrorKind::BrokenPipe => Ok(()),
            kind => Err(io::Error::new(kind, format!("cannot write the output: {cause}"))),
        }
    }
}

impl Write for Output {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.closed {
            return Ok(());
        }
        self.stream.write_all(bytes).or_else(|cause| self.failed(&cause))
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.closed {
            return Ok(());
        }
        self.stream.flush().or_else(|cause| self.failed(&cause))
    }
}
