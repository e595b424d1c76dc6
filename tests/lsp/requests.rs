use pnet_testing::lsp::{Client, apply_edits, position_of, slice};
use pnet_testing::{example, examples};
use serde_json::{Value, json};

use crate::{ENDLESS, URI, actions, codes, opened, start};

fn hover(client: &mut Client, text: &str, piece: &str) -> String {
    let hover = client.request_at("textDocument/hover", URI, position_of(text, piece), Value::Null);
    hover["contents"]["value"].as_str().unwrap().to_owned()
}

#[test]
fn hover_outlives_a_syntax_error() {
    let text = example("ochmanski");
    let (mut client, _) = opened(&text);
    assert!(hover(&mut client, &text, "a: p").contains("2 rivals"));
    client.change(URI, 2, Value::Null, &format!("{text}transition e: p +"));
    let stale = hover(&mut client, &text, "a: p");
    assert!(stale.contains("2 rivals") && stale.contains("Out of date"), "{stale}");
}

#[test]
fn hover_is_answered_while_the_analysis_runs() {
    let mut client = start(json!({ "initializationOptions": { "analysis": { "budget": "1h" } } }));
    client.open(URI, ENDLESS);
    client.wait_for(|message| message["params"]["structuralConflictNet"] == "no");
    assert!(hover(&mut client, ENDLESS, "s = 1").contains("the analysis is still running"));
}

#[test]
fn every_fix_once_applied_parses_and_ends_or_hides_its_finding() {
    let (mut client, _) = opened("");
    let (mut version, mut applied) = (1, 0);
    let mut check = |client: &mut Client, text: &str| {
        version += 1;
        client.change(URI, version, Value::Null, text);
        client.diagnostics(URI, version)
    };
    let misspelt = "place ready = 1\ntransition t: raedy -> ()".to_owned();
    for text in
        examples().into_iter().map(|example| example.1).chain([misspelt, "place p".to_owned()])
    {
        let text = format!("/* 😀 */ {}", text.replace('\n', "\r\n"));
        for diagnostic in check(&mut client, &text) {
            check(&mut client, &text);
            let offered =
                actions(&mut client, &diagnostic["range"], json!({ "diagnostics": [diagnostic] }));
            for action in offered.iter().filter(|action| action["diagnostics"][0] == diagnostic) {
                let after = apply_edits(&text, &action["edit"]["changes"][URI]);
                let is_left = |other: &Value| {
                    let is_same =
                        slice(&after, &other["range"]) == slice(&text, &diagnostic["range"]);
                    other["code"] == "syntax-error"
                        || (other["code"] == diagnostic["code"] && is_same)
                };
                assert!(!check(&mut client, &after).iter().any(is_left), "{}", action["title"]);
                applied += 1;
            }
        }
    }
    assert!(applied > 30, "{applied}");
}

#[test]
fn locking_everything_is_a_source_action() {
    let text = "place a = 2, b = 2\ntransition t: a -> ()\ntransition u: b -> ()";
    let (mut client, diagnostics) = opened(text);
    let offered = actions(
        &mut client,
        &diagnostics[0]["range"],
        json!({ "diagnostics": [], "only": ["source"] }),
    );
    client.change(URI, 2, Value::Null, &apply_edits(text, &offered[0]["edit"]["changes"][URI]));
    assert_eq!((offered.len(), codes(&client.diagnostics(URI, 2)).len()), (1, 0));
}

#[test]
fn an_automatic_request_gets_no_long_trial_but_the_results_of_earlier_ones() {
    let text = format!("place s = 2\ntransition t: s -> ()\n{}", "// a long file\n".repeat(2000));
    let (mut client, diagnostics) = opened(&text);
    let titles = |client: &mut Client, trigger: u8| -> Vec<String> {
        let context = json!({ "diagnostics": [], "triggerKind": trigger });
        let offered = actions(client, &diagnostics[0]["range"], context);
        offered.iter().map(|action| action["title"].as_str().unwrap().to_owned()).collect()
    };
    let untried = titles(&mut client, 2);
    assert!(untried.len() == 1 && untried[0].contains("intended"), "{untried:?}");
    let tried = titles(&mut client, 1);
    assert!(tried[0].contains("lock"), "{tried:?}");
    assert_eq!(titles(&mut client, 2), tried);

    client.change(URI, 2, Value::Null, &format!("{text} "));
    client.diagnostics(URI, 2);
    assert_eq!(titles(&mut client, 2), untried);
}
