use std::collections::BTreeMap;
use std::io::{self, Write};

use pnet_analysis::{Limit, PlaceBound};
use pnet_ide::{Node, count, say_limit};
use pnet_net::{Claim, CutShort, Invariants, NetClass};

use super::Table;
use crate::output::{Output, STRONG, verdict_style};
use crate::{advice, wrap};

/// Of bounds, of the places that have one bound, and of invariants.
const MOST_SHOWN: usize = 40;
const WIDTH: usize = 100;

pub(super) fn write(table: &Table, output: &mut Output) -> io::Result<()> {
    output.headline(&table.file, table.net)?;
    for (claim, judgement) in Claim::PLAIN.iter().zip(&table.judgements) {
        let verdict = format!("{:7}", judgement.verdict.as_str());
        let verdict = output.paint(verdict_style(judgement.verdict), verdict);
        let evidence = wrap::hanging(&table.document.evidence(claim, judgement), 36);
        writeln!(output, "  {:23}  {verdict}  {evidence}", claim.keyword())?;
    }
    write_classes(table, output)?;
    write_bounds(table, output)?;
    let mut limits: Vec<_> = table.judgements.iter().filter_map(|one| one.limit).collect();
    if let Some((of_places, of_transitions)) = &table.invariants {
        let tokens = |invariant: &[_]| format!(" == {}", table.tokens(invariant));
        limits.extend(write_invariants(table, "place", of_places, tokens, output)?);
        limits.extend(write_invariants(
            table,
            "transition",
            of_transitions,
            |_| "".into(),
            output,
        )?);
    }
    if !limits.is_empty() {
        writeln!(output)?;
    }
    advice::write(limits.into_iter(), output)
}

fn heading(title: &str, output: &mut Output) -> io::Result<()> {
    let title = output.paint(STRONG, title);
    writeln!(output, "\n{title}")
}

fn write_classes(table: &Table, output: &mut Output) -> io::Result<()> {
    heading("classes", output)?;
    let (within, without): (Vec<_>, Vec<_>) =
        NetClass::ALL.iter().partition(|class| class.contains(table.net));
    for (verdict, classes) in [("yes", within), ("no", without)] {
        let names = classes.iter().map(|class: &&NetClass| class.as_str().to_owned());
        write_list(&format!("{verdict:3}"), names, output)?;
    }
    Ok(())
}

fn write_bounds(table: &Table, output: &mut Output) -> io::Result<()> {
    let (mut bounded, mut unbounded, mut unknown) = (BTreeMap::<_, Vec<_>>::new(), vec![], vec![]);
    for (place, bound) in table.net.places().zip(&table.bounds) {
        match *bound {
            PlaceBound::Most(tokens) => bounded.entry(tokens).or_default().push(place),
            PlaceBound::Unbounded => unbounded.push(place),
            _ => unknown.push(place),
        }
    }
    let hidden = bounded.len().saturating_sub(MOST_SHOWN);
    let shown = bounded.into_iter().take(MOST_SHOWN).map(|(most, all)| (count(most, "token"), all));
    let mut rows: Vec<_> =
        shown.chain([("unbounded".into(), unbounded), ("unknown".into(), unknown)]).collect();
    rows.retain(|row| !row.1.is_empty());
    let Some(width) = rows.iter().map(|row| row.0.len()).max() else { return Ok(()) };
    heading("the most that each place holds", output)?;
    for (bound, places) in rows {
        let names = places.iter().take(MOST_SHOWN).map(|&place| table.document.spell(place));
        let more = (places.len() > MOST_SHOWN).then(|| rest(places.len() - MOST_SHOWN));
        write_list(&format!("{bound:width$}"), names.chain(more), output)?;
    }
    write_rest(hidden, output)
}

/// Gives the limit that cut them short, if a flag can raise it.
fn write_invariants<N: Into<Node> + Copy>(
    table: &Table,
    noun: &str,
    all: &Invariants<N>,
    value: impl Fn(&[(N, u128)]) -> String,
    output: &mut Output,
) -> io::Result<Option<Limit>> {
    let number = count(all.found.len(), &format!("minimal {noun} invariant"));
    let limit = match all.cut_short {
        Some(CutShort::Time) => Some(Limit::Time),
        Some(CutShort::Memory) => Some(Limit::Memory),
        _ => None,
    };
    let cause = limit.map_or("a weight does not fit 128 bits", say_limit);
    match all.cut_short {
        None => heading(&number, output)?,
        Some(_) => heading(&format!("{number}, and maybe more: {cause}"), output)?,
    }
    for invariant in all.found.iter().take(MOST_SHOWN) {
        let term = |&(node, weight): &(N, u128)| match weight {
            1 => table.document.spell(node),
            _ => format!("{weight}*{}", table.document.spell(node)),
        };
        let terms: Vec<_> = invariant.iter().map(term).collect();
        writeln!(output, "  {}", wrap::hanging(&(terms.join(" + ") + &value(invariant)), 4))?;
    }
    write_rest(all.found.len().saturating_sub(MOST_SHOWN), output).map(|()| limit)
}

fn rest(hidden: usize) -> String {
    format!("… and {hidden} more, which `--format json` lists")
}

fn write_rest(hidden: usize, output: &mut Output) -> io::Result<()> {
    if hidden > 0 { writeln!(output, "  {}", rest(hidden)) } else { Ok(()) }
}

/// Wraps between the entries, and writes nothing if there are none.
fn write_list(
    head: &str,
    entries: impl Iterator<Item = String>,
    output: &mut Output,
) -> io::Result<()> {
    let lines = wrap::fill(entries, ", ", WIDTH - head.len() - 5);
    match lines.join(&format!(",\n{}", " ".repeat(head.len() + 4))).as_str() {
        "" => Ok(()),
        text => writeln!(output, "  {head}  {text}"),
    }
}
