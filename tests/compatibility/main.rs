//! The program keeps the language, commands, flags and JSON fields of its releases.
//!
//! `released.jsonl` has what the last one answered to each line of `calls.txt`. With `PNET_RELEASE`
//! set to a released program, the test records that program's answers first. `earlier/` has the
//! records of the releases before it.

mod comparison;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::comparison::Comparison;

fn folder() -> PathBuf {
    pnet_testing::root().join("tests/compatibility")
}

fn answer(program: &Path, call: &str) -> Value {
    let nets = folder().join("nets");
    let (kind, line) = call.split_once(' ').unwrap();
    let (line, mut stream) = match line.split_once(" < ") {
        Some((line, file)) => (line, fs::read(nets.join(file)).unwrap()),
        None => (line, Vec::new()),
    };
    let mut statuses = Vec::new();
    for args in line.split(" | ") {
        let mut command = Command::new(program);
        command.args(args.split(' ')).current_dir(&nets).env_remove("GITHUB_WORKSPACE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().unwrap();
        // A bad call ends before it reads.
        let _ = child.stdin.take().unwrap().write_all(&stream);
        let output = child.wait_with_output().unwrap();
        statuses.push(output.status.code());
        stream = output.stdout;
    }
    let text = String::from_utf8(stream).unwrap();
    let output = match kind {
        "json" => text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()).collect(),
        "text" => text.split('\n').collect(),
        "annotations" => text.lines().map(annotation).collect(),
        "status" => json!({ "prints": !text.is_empty() }),
        _ => panic!("no such comparison: {kind}"),
    };
    json!({ "call": call, "statuses": statuses, "output": output })
}

fn annotation(line: &str) -> Value {
    let (head, message) = line.strip_prefix("::").unwrap().split_once("::").unwrap();
    let (level, properties) = head.split_once(' ').unwrap();
    let properties = properties.split(',').map(|property| property.split_once('=').unwrap());
    properties.chain([("level", level), ("message", message)]).collect()
}

#[test]
fn every_call_of_the_release_gives_what_it_gave() {
    let calls = fs::read_to_string(folder().join("calls.txt")).unwrap();
    let calls: Vec<_> =
        calls.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    let record = folder().join("released.jsonl");
    if let Some(release) = std::env::var_os("PNET_RELEASE") {
        let release = pnet_testing::root().join(release);
        let line = |call: &&str| {
            let mut answer = answer(&release, call);
            comparison::blank_prose(&mut answer);
            format!("{answer}\n")
        };
        fs::write(&record, calls.iter().map(line).collect::<String>()).unwrap();
    }
    let released = read(&record);
    assert!(released.iter().map(|answer| &answer["call"]).eq(&calls));
    assert_kept(&released, |_| {});
}

#[test]
fn every_call_of_the_first_release_gives_what_it_gave() {
    // It dropped a PNML file's positions.
    let drop_positions = |answer: &mut Value| {
        if let Some(lines) = answer["output"].as_array_mut() {
            lines.retain(|line| !line.as_str().is_some_and(|line| line.starts_with("@at(")));
        }
    };
    assert_kept(&read(&folder().join("earlier/8973823.jsonl")), drop_positions);
}

fn read(record: &Path) -> Vec<Value> {
    let text = fs::read_to_string(record).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn assert_kept(released: &[Value], adjust: impl Fn(&mut Value)) {
    let rules =
        released.iter().find_map(|answer| answer.pointer("/output/0/runs/0/tool/driver/rules"));
    let codes = rules.unwrap().as_array().unwrap().iter().map(|rule| rule["id"].as_str().unwrap());
    let comparison = Comparison { codes: codes.collect() };
    let mut breaks = Vec::new();
    for old in released {
        let call = old["call"].as_str().unwrap();
        let mut new = answer(Path::new(env!("CARGO_BIN_EXE_pnet")), call);
        adjust(&mut new);
        breaks.extend(comparison.breaks(&format!("{call}: "), old, &new));
    }
    assert!(breaks.is_empty(), "{}", breaks.join("\n"));
}
