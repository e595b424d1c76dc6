//! Pictures beside those of Graphviz's `dot` and `neato`, and the time of a layout.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use pnet_ide::Document;
use pnet_picture::Layout;

use crate::tangles::{self, Tangles};
use crate::{measure, millis};

const MOST_NODES: usize = 150;
const MOST_ARCS: usize = 600;
const FROM_FOLDER: usize = 20;

fn files(folder: &Path) -> Vec<PathBuf> {
    let mut files: Vec<_> =
        std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| pnet_formats::Format::from_extension(file).is_some());
    files.sort();
    files
}

fn convert(file: &Path, format: &str) -> String {
    measure(&["convert", "--to", format, file.to_str().unwrap(), "-"]).output
}

/// As DOT has no positions, nor has the text that it is made from here.
fn own_picture(file: &Path) -> String {
    if file.extension().is_some_and(|extension| extension == "pnet") {
        return convert(file, "svg");
    }
    let text = convert(file, "pnet");
    let scene = Document::new(pnet_ide::apply(&text, &Document::new(&*text).unpin_all())).scene();
    scene.to_svg(&Layout::new(&scene, None).unwrap())
}

fn graphviz(flags: &[&str], dot: &str) -> Tangles {
    let mut command = Command::new("dot");
    command
        .arg("-Tsvg")
        .args(flags)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut child = command.spawn().expect("Graphviz should be installed");
    child.stdin.take().unwrap().write_all(dot.as_bytes()).unwrap();
    tangles::count(&String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap())
}

/// Evenly spread over the small nets of a folder, by name.
fn sample(folder: &Path) -> Vec<PathBuf> {
    let mut small = files(folder);
    small.retain(|file| {
        let dot = convert(file, "dot");
        (1..=MOST_NODES).contains(&dot.matches("[shape=").count())
            && dot.matches(" -> ").count() <= MOST_ARCS
    });
    let count = FROM_FOLDER.min(small.len());
    (0..count).map(|at| small[at * small.len() / count].clone()).collect()
}

pub(crate) fn run(folder: Option<&Path>) {
    println!("crossings/arcs through nodes or labels/overlapping nodes");
    println!("{:44}{:>14}{:>14}{:>14}{:>14}", "net", "pnet", "dot", "neato", "the better");
    let row = |name: &str, all: [Tangles; 4]| {
        let cells = all.map(|one| {
            format!("{:>14}", format!("{}/{}/{}", one.crossings, one.hits, one.overlaps))
        });
        println!("{name:44}{}", cells.concat());
    };
    let mut totals = [Tangles::default(); 4];
    for file in files(Path::new("examples")).into_iter().chain(folder.into_iter().flat_map(sample))
    {
        let text = convert(&file, "dot");
        let [dot, neato] = [&["-Kdot"][..], &["-Kneato", "-Goverlap=false", "-Gsplines=true"]]
            .map(|flags| graphviz(flags, &text));
        let better = std::cmp::min_by_key(dot, neato, |one| one.crossings + one.hits);
        let all = [tangles::count(&own_picture(&file)), dot, neato, better];
        row(&file.file_stem().unwrap().to_string_lossy(), all);
        for (total, one) in totals.iter_mut().zip(all) {
            *total = Tangles {
                crossings: total.crossings + one.crossings,
                hits: total.hits + one.hits,
                overlaps: total.overlaps + one.overlaps,
            };
        }
    }
    row("in all", totals);
    speed();
}

fn speed() {
    let philosophers = pnet_testing::example("philosophers").replace("N = 5", "N = 40");
    let flow = "place p[0] = 1
        for i in 0..25 { place a[i], b[i], c[i], d[i], p[i + 1]
          transition split[i]: p[i] -> a[i] + b[i]  transition work[i]: a[i] + b[i] -> c[i] + d[i]
          transition join[i]: c[i] + d[i] -> p[i + 1] }";
    println!("\n{:14}{:>7}{:>10}{:>16}", "net", "nodes", "layout", "after a drag");
    for (name, text) in [("philosophers", &*philosophers), ("a flow", flow)] {
        let before = Document::new(text);
        let first = before.nodes().next().unwrap();
        let after = Document::new(pnet_ide::apply(text, &before.pin(first, (7.0, 7.0)).unwrap().0));
        let timed = |document: &Document, cache| {
            let scene = document.scene();
            let mut runs = [(); 5].map(|()| {
                let start = Instant::now();
                let layout = Layout::of(&scene, cache).unwrap();
                (start.elapsed(), layout)
            });
            runs.sort_by_key(|run| run.0);
            runs[2].clone()
        };
        let (anew, nodes) = (timed(&before, None), before.nodes().count());
        let dragged = timed(&after, Some(&anew.1));
        println!("{name:14}{nodes:>7}{:>7.0} ms{:>13.0} ms", millis(anew.0), millis(dragged.0));
    }
}
