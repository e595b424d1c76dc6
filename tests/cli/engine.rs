//! The flags that look inside the engine.

use serde_json::json;

use crate::pnet;

const CALLS: [&str; 3] =
    ["check deadlock.pnet", "verify deadlock.pnet deadlock-free live", "properties deadlock.pnet"];

/// The name and the last column of each row.
fn closed(table: &str) -> Vec<(&str, u64)> {
    let rows = table.lines().skip(1).map(|row| Vec::from_iter(row.split_whitespace()));
    rows.map(|cells| (cells[0], cells[cells.len() - 1].parse().unwrap())).collect()
}

#[test]
fn stats_go_to_standard_error_and_leave_the_report_as_it_is() {
    for call in CALLS {
        let (plain, counted) = (pnet(call), pnet(&format!("{call} --stats")));
        assert_eq!((counted.code, &counted.stdout), (plain.code, &plain.stdout));
        assert!(counted.stderr.starts_with("method "), "{}", counted.stderr);
        let rows = closed(&counted.stderr);
        assert!(rows.iter().any(|&(name, closed)| name == "exhaustive" && closed > 0), "{rows:?}");
    }
}

#[test]
fn only_the_chosen_methods_run() {
    let call = "verify deadlock.pnet deadlock-free --format json --stats --methods";
    let walked = pnet(&format!("{call} walks"));
    assert_eq!(walked.json()["claims"][0]["verdict"], "no");
    let mut rows = closed(&walked.stderr);
    rows.retain(|(name, _)| !["facts", "extras"].contains(name));
    assert_eq!(rows, [("walks", 1)]);

    let helpless = pnet(&format!("{call} initial,invariants"));
    let claim = &helpless.json()["claims"][0];
    assert_eq!(
        json!([helpless.code, claim["verdict"], claim["limit"]]),
        json!([3, "unknown", "methods"])
    );
}

#[test]
fn an_unknown_method_is_an_error_that_lists_the_known_ones() {
    for call in CALLS {
        let run = pnet(&format!("{call} --methods walks,guessing"));
        assert_eq!((run.code, run.stdout.as_str()), (2, ""));
        for word in ["'guessing'", "prover", "walks"] {
            assert!(run.stderr.contains(word), "{}", run.stderr);
        }
    }
}

#[test]
fn a_small_net_gets_the_same_report_without_threads() {
    for call in CALLS {
        let (plain, alone) = (pnet(call), pnet(&format!("{call} --no-threads")));
        assert_eq!((alone.code, alone.stdout), (plain.code, plain.stdout));
    }
}
