use pnet_syntax::{NESTING_LIMIT, parse};

use crate::{codes, model};

#[test]
fn every_prefix_of_every_example_is_read_whole() {
    for (name, text) in pnet_testing::examples() {
        assert_eq!(codes(&text), [""; 0], "{name}");
        for prefix in text.char_indices().map(|(end, _)| &text[..end]) {
            let rebuilt: String =
                parse(prefix).tokens().iter().map(|t| &prefix[t.span.range()]).collect();
            assert_eq!(rebuilt, prefix);
            assert!(
                model(prefix).loaded.problems.iter().all(|p| prefix.get(p.span.range()).is_some())
            );
        }
    }
}

/// A test's thread has a small stack, so this also shows that the limit is safe.
#[test]
fn nesting_works_up_to_its_limit() {
    let brackets = |depth| format!("place p = {}1{}", "(".repeat(depth), ")".repeat(depth));
    let blocks =
        |depth, inner: &str| format!("{}{inner}{}", "if 1 < 2 {".repeat(depth), "}".repeat(depth));
    assert_eq!(codes(&blocks(NESTING_LIMIT, &brackets(NESTING_LIMIT))), [""; 0]);
    for depth in [NESTING_LIMIT + 1, 200_000] {
        assert_eq!(codes(&brackets(depth)), ["limit-exceeded"]);
        assert_eq!(codes(&blocks(depth, "")), ["limit-exceeded"]);
    }
}

#[test]
fn long_chains_are_not_nesting() {
    assert_eq!(codes(&format!("place p = 0{}", " + 1".repeat(50_000))), [""; 0]);
    assert_eq!(codes(&format!("place p = {}1", "- ".repeat(50_000))), [""; 0]);
    assert_eq!(codes(&format!("if 1 > 2 {{}}{}", " else if 1 > 2 {}".repeat(5_000))), [""; 0]);
}

#[test]
fn runaway_work_is_refused() {
    assert_eq!(codes("for i in 0..1000000000000 { place p[i] }"), ["limit-exceeded"]);
    assert_eq!(
        codes("place p  transition t: sum(i in 0..1000000000000) p -> ()"),
        ["limit-exceeded"]
    );
    let chain: String = (0..5000).map(|i| format!("const C{i} = C{}\n", i + 1)).collect();
    assert!(
        codes(&format!("{chain} const C5000 = 1")).iter().all(|&code| code == "limit-exceeded")
    );
}
