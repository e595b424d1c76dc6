use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::measure;

pub(crate) fn sorted_files(folder: &Path) -> Vec<PathBuf> {
    let entries =
        fs::read_dir(folder).unwrap_or_else(|cause| panic!("{}: {cause}", folder.display()));
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

pub(crate) fn nets_in(folder: &Path) -> Vec<PathBuf> {
    let mut files = sorted_files(folder);
    files.retain(|file| pnet_formats::Format::from_extension(file).is_some());
    files
}

pub(crate) fn run(folder: &Path, budget: &str, peer: Option<&Path>) {
    let files = nets_in(folder);
    let peer = peer.map(read_peer).unwrap_or_default();
    let (mut times, mut ratios, mut decided, mut only_peer) = (Vec::new(), Vec::new(), 0, 0);
    println!("{:44} {:>8} {:>8} {:>9}", "net", "seconds", "MiB", "undecided");
    for file in &files {
        let run =
            measure(&["check", "--format", "json", "--budget", budget, file.to_str().unwrap()]);
        let (name, seconds) = (file.file_stem().unwrap().to_str().unwrap(), run.time.as_secs_f64());
        let report: Value = serde_json::from_str(&run.output).unwrap();
        let open = report["undecided"].as_array().unwrap().len();
        let is_decided = open == 0 && report["net"].is_object();
        println!("{name:44} {seconds:8.3} {:8} {open:9}", run.peak_bytes >> 20);
        times.push(seconds);
        decided += usize::from(is_decided);
        if let Some(&(peer_seconds, peer_decided)) = peer.get(name) {
            ratios.push(peer_seconds / seconds);
            only_peer += usize::from(peer_decided && !is_decided);
        }
    }
    println!(
        "{decided} of {} decided in full; geometric mean {:.3} s",
        files.len(),
        geometric_mean(&times)
    );
    if !ratios.is_empty() {
        let (shared, ratio) = (ratios.len(), geometric_mean(&ratios));
        println!(
            "on the peer's {shared} nets: {ratio:.0} times faster; {only_peer} decided by the peer alone"
        );
    }
}

pub(crate) fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// For each net, the seconds and whether all was answered.
fn read_peer(path: &Path) -> HashMap<String, (f64, bool)> {
    let text = fs::read_to_string(path).unwrap();
    let mut rows = text.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let header = rows.next().unwrap();
    let [net, questions, answered, seconds] = ["net", "questions", "answered", "seconds"]
        .map(|name| header.iter().position(|&column| column == name).expect("a column is missing"));
    rows.map(|row| {
        (row[net].into(), (row[seconds].parse().unwrap(), row[questions] == row[answered]))
    })
    .collect()
}
