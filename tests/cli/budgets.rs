//! Short texts whose claims are huge when written out. The benchmark `budgets` times them.

use std::process::Stdio;

use pnet_testing::costly;
use serde_json::json;
use wait4::Wait4;

use crate::{command, piped};

fn assert_check_stays_near_the_cap(name: &str, text: &str, flags: &[&str]) {
    /// Far above the cap, as the peak can include what this process holds, and far below a copy
    /// of each part.
    const MOST_BYTES: u64 = 400 << 20;
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.pnet"), text).unwrap();
    let args = [&["check", "a.pnet", "--memory", "50MiB"], flags].concat();
    let mut command = command(folder.path(), &args);
    #[allow(clippy::zombie_processes, reason = "`wait4` waits")]
    let end = command.stdout(Stdio::null()).spawn().unwrap().wait4().unwrap();
    assert!(matches!(end.status.code(), Some(0 | 1 | 3)), "{name}: {}", end.status);
    assert!(end.rusage.maxrss < MOST_BYTES, "{name}: {} bytes", end.rusage.maxrss);
}

#[test]
fn no_claim_takes_memory_far_past_the_cap() {
    for (name, text) in costly::texts(6) {
        assert_check_stays_near_the_cap(name, &text, &["--budget", "1s"]);
    }
}

#[test]
fn no_method_keeps_a_wide_preset_for_each_of_its_places() {
    let text = costly::ring(10_000)
        + "for j in 0..5000 { place q[j] = 1 }  transition wide: sum(j in 0..5000) q[j] -> ()";
    for method in ["reductions", "backward"] {
        assert_check_stays_near_the_cap(method, &text, &["--budget", "5s", "--methods", method]);
    }
}

#[test]
fn a_trace_is_written_for_each_claim_unless_that_is_huge() {
    let claims = |size: usize| {
        let text = costly::ring(size) + "for i in 0..N { expect never p[N - 1] + i > i }";
        piped("verify - --format json --budget 10m", text).json()["claims"].take()
    };
    assert_eq!(claims(3)[2]["trace"], json!(["t[0]", "t[1]"]));
    let many = claims(4100);
    assert_eq!(many[0]["trace"].as_array().unwrap().len(), 4099);
    assert_eq!(many[4099]["trace"], json!([{ "same_as": 0 }]));
}

#[test]
fn claims_that_share_a_long_trace_each_get_their_own_evidence() {
    let text = costly::ring(300) + "for i in 0..3 { expect never p[299] > p[i] + p[9] }";
    let text = text + "  expect never p[299] > 0  expect never p[299] > 0";
    let report = piped("verify - --budget 10m", text).stdout;
    let words = report.split_whitespace().collect::<Vec<_>>().join(" ");
    for first in 0..3 {
        let end = format!("(299 firings), `p[299]` holds 1 token, and `p[{first}]` and `p[9]` are");
        assert!(words.contains(&end), "{report}");
    }
    assert_eq!(words.matches("(299 firings), `p[299]` holds 1 token").count(), 5, "{report}");
}

#[test]
fn conditions_that_share_their_parts_are_decided_and_written_out_rightly() {
    // An even number of comparisons with `q > 0` cancel out.
    let nested = (0..12).fold("p > 0".to_owned(), |inner, _| format!("({inner}) == (q > 0)"));
    let text = format!(
        "place p = 1, q, r  transition t: p -> q  transition u: q -> r
         expect always ({nested}) == (p > 0)  expect always {nested}  expect deadlock-free
         final !({nested})"
    );
    let report = piped("verify - --format json --budget 10m", &text).json();
    let verdicts = [0, 1, 2].map(|at| report["claims"][at]["verdict"].clone());
    assert_eq!(verdicts, ["yes", "no", "yes"]);
    assert_eq!(report["claims"][1]["trace"], json!(["t"]));
    let written = piped("convert - - --to pnet", &text).stdout;
    assert_eq!(piped("verify - deadlock-free --budget 10m", written).code, 0);
}
