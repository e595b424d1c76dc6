//! The table that `--trace` prints.

use std::fmt::Write;

use console::{Alignment, measure_text_width, pad_str};
use pnet_ide::TraceTable;

use crate::wrap;

/// A longer firing pushes only its own row aside.
const WIDEST_FIRING: usize = 40;

pub(crate) fn render(table: &TraceTable, indent: usize) -> String {
    let rows = table.steps.iter().map(|step| (&*step.number, &*step.firing, step.spell_changes()));
    let rows: Vec<_> = [("step", "firing", "changes".into())].into_iter().chain(rows).collect();
    let numbers = rows.iter().map(|row| measure_text_width(row.0)).max().unwrap_or(0);
    let firings = rows.iter().map(|row| measure_text_width(row.1));
    let firings = firings.filter(|&width| width <= WIDEST_FIRING).max().unwrap_or(0);
    let mut text = String::new();
    let mut row = |head: &str, rest: &str| {
        let _ = writeln!(text, "{:indent$}{head:>numbers$}  {rest}", "");
    };
    for (number, firing, changes) in &rows {
        let firing = pad_str(firing, firings, Alignment::Left, None);
        row(
            number,
            &format!("{firing}  {}", wrap::hanging(changes, indent + numbers + firings + 4)),
        );
    }
    table.whole.iter().for_each(|whole| row("all", &format!("`{whole}`")));
    row("end", &wrap::hanging(&table.upshot, indent + numbers + 2));
    text
}
