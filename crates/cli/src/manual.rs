//! `pnet man` and `pnet completions`.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::args::Cli;

/// One page, with a section for each command.
pub(crate) fn man(output: &mut impl Write) -> io::Result<()> {
    let mut root = Cli::command().disable_help_subcommand(true);
    root.build();
    let page = Man::new(root.clone());
    for section in [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_options_section,
    ] {
        section(&page, output)?;
    }
    for command in root.get_subcommands() {
        let (page, mut body) = (Man::new(command.clone()), Vec::new());
        for section in [
            Man::render_synopsis_section,
            Man::render_description_section,
            Man::render_options_section,
        ] {
            section(&page, &mut body)?;
        }
        writeln!(output, ".SH \"PNET {}\"", command.get_name().to_uppercase())?;
        for line in String::from_utf8_lossy(&body).lines() {
            writeln!(output, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
        }
    }
    let statuses =
        crate::args::EXIT_STATUS.lines().skip(1).filter_map(|line| line.trim().split_once("  "));
    writeln!(output, ".SH \"EXIT STATUS\"")?;
    statuses
        .into_iter()
        .try_for_each(|(status, meaning)| writeln!(output, ".TP\n{status}\n{meaning}"))
}

pub(crate) fn completions(shell: Shell, output: &mut impl Write) -> io::Result<()> {
    // The generator panics when a write fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "pnet", &mut script);
    output.write_all(&script)
}
