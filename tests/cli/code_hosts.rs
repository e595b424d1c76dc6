//! The reports that GitHub reads: annotations and SARIF.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::{command, finish, piped, pnet, pnet_in};

#[test]
fn github_gets_one_annotation_for_each_diagnostic() {
    assert_eq!(
        piped("check - --format github", "place \"5%\"").stdout,
        "::warning file=<stdin>,line=1,endLine=1,col=7,endColumn=11,title=unused-place::<stdin>:1:7: unused-place: `5%25` has no arcs\n"
    );
}

#[test]
fn sarif_is_one_log_for_all_files() {
    let log = pnet("check choice.pnet ./ochmanski.pnet --format sarif").json();
    let results = log["runs"][0]["results"].as_array().unwrap();
    assert_eq!((&log["version"], results.len()), (&json!("2.1.0"), 3));
    let location = &results[2]["locations"][0]["physicalLocation"];
    assert_eq!(location["artifactLocation"]["uri"], "ochmanski.pnet");
    assert_eq!(
        location["region"],
        json!({ "startLine": 13, "startColumn": 15, "endLine": 13, "endColumn": 16 })
    );
}

#[test]
fn github_is_told_of_the_diagnostics_that_are_left_out() {
    let text: String = (0..103).map(|i| format!("place p{i}\n")).collect();
    let output = piped("check - --format github", text).stdout;
    assert_eq!(output.lines().nth(100), Some("<stdin>: 3 more diagnostics not shown"));
}

#[test]
fn paths_start_at_the_root_of_the_repository() {
    let job = tempfile::tempdir().unwrap();
    let nets = job.path().join("checkout/nets");
    fs::create_dir_all(nets.join("deep")).unwrap();
    fs::write(nets.join("a.pnet"), "place p").unwrap();
    let report = |file: &str, format: &str, workspace: Option<&Path>| {
        let mut command = command(&nets.join("deep"), &["check", file, "--format", format]);
        finish(command.envs(workspace.map(|folder| ("GITHUB_WORKSPACE", folder))), b"")
    };
    let annotation = |path: &str| {
        format!(
            "::warning file={path},line=1,endLine=1,col=7,endColumn=8,title=unused-place\
             ::{path}:1:7: unused-place: `p` has no arcs\n"
        )
    };
    let in_job = Some(job.path());
    assert_eq!(report("../a.pnet", "github", in_job).stdout, annotation("checkout/nets/a.pnet"));

    fs::create_dir(job.path().join("checkout/.git")).unwrap();
    for file in ["../a.pnet", "./../deep/../a.pnet", nets.join("a.pnet").to_str().unwrap()] {
        for workspace in [None, in_job] {
            assert_eq!(report(file, "github", workspace).stdout, annotation("nets/a.pnet"));
        }
        let result = report(file, "sarif", in_job).json()["runs"][0]["results"][0].take();
        assert_eq!(
            result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
            "nets/a.pnet"
        );
    }
    assert!(
        report("no.pnet", "github", None).stdout.starts_with("::error file=nets/deep/no.pnet,")
    );
}

#[test]
fn sarif_calls_a_run_successful_unless_it_exits_with_2() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("empty")).unwrap();
    fs::write(folder.path().join("good.pnet"), "place p").unwrap();
    fs::write(folder.path().join("bad.pnet"), "place").unwrap();
    for (paths, code) in [("good.pnet", 0), ("bad.pnet", 1), ("no.pnet", 2), ("empty good.pnet", 2)]
    {
        let run = pnet_in(folder.path(), &format!("check {paths} --format sarif"));
        let successful = run.json()["runs"][0]["invocations"][0]["executionSuccessful"].take();
        assert_eq!((run.code, successful), (code, json!(code != 2)), "{paths}");
    }
}

#[test]
fn each_sarif_rule_has_the_texts_that_code_scanning_requires() {
    let rules =
        pnet("check choice.pnet --format sarif").json()["runs"][0]["tool"]["driver"]["rules"]
            .take();
    for rule in rules.as_array().unwrap() {
        let [short, full, help] = ["shortDescription", "fullDescription", "help"]
            .map(|field| rule[field]["text"].as_str().unwrap());
        assert!(!short.is_empty() && full.starts_with(short) && help.starts_with(short), "{rule}");
        assert!(full.len() <= 1000 && !full.contains("```"), "{full}");
    }
    assert!(
        rules[0]["fullDescription"]["text"].as_str().unwrap().contains("structural conflict net")
    );
}

#[test]
fn sarif_keeps_the_25_000_most_severe_results_and_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let unused: String = (0..12_501).map(|i| format!("place p{i}\n")).collect();
    for (file, text) in [("a.pnet", &*unused), ("b.pnet", &unused), ("c.pnet", "place")] {
        fs::write(folder.path().join(file), text).unwrap();
    }
    let run = pnet_in(folder.path(), "check . --format sarif");
    let log: Value = run.json()["runs"][0].take();
    let results = log["results"].as_array().unwrap();
    assert_eq!(results.len(), 25_000);
    assert_eq!(results[0]["message"]["text"], "`p0` has no arcs");
    assert_eq!(results[24_999]["ruleId"], "syntax-error");
    let notice =
        log["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"].as_str().unwrap();
    assert!(notice.starts_with("left out 3 results") && run.stderr.contains(notice), "{notice}");
}
