//! Typing key by key, in an editor where Enter takes the first suggestion.

use pnet_testing::lsp::{Client, position};
use pnet_testing::{all_examples, root};
use serde_json::{Value, json};

use crate::{URI, file_uri, start};

struct Editor {
    client: Client,
    uri: String,
    version: i64,
}

impl Editor {
    fn new(capabilities: Value) -> Self {
        let options = json!({ "analysis": { "budget": "1ms" } });
        let client =
            start(json!({ "capabilities": capabilities, "initializationOptions": options }));
        let mut editor = Self { client, uri: String::new(), version: 1 };
        editor.open(URI);
        editor
    }

    fn like_vs_code(experimental: Value) -> Self {
        let item = json!({ "snippetSupport": true, "commitCharactersSupport": true });
        let completion = json!({ "completion": { "completionItem": item } });
        Self::new(json!({ "textDocument": completion, "experimental": experimental }))
    }

    fn open(&mut self, uri: &str) {
        self.uri = uri.into();
        self.client.open(uri, "");
    }

    /// What the server suggests between two texts.
    fn suggestions(&mut self, before: &str, after: &str) -> Vec<Value> {
        self.version += 1;
        self.client.change(&self.uri, self.version, Value::Null, &format!("{before}{after}"));
        let column = last_line(before).encode_utf16().count();
        let context = match before.chars().last().filter(|&key| is_trigger(key)) {
            Some(key) => json!({ "triggerKind": 2, "triggerCharacter": key }),
            None => json!({ "triggerKind": 1 }),
        };
        let (at, more) =
            (position(before.matches('\n').count(), column), json!({ "context": context }));
        let items = self.client.request_at("textDocument/completion", &self.uri, at, more);
        items.as_array().unwrap().clone()
    }

    /// The labels of the list that is on show after a pause.
    fn shown(&mut self, before: &str, after: &str) -> Vec<String> {
        still_shown(&self.suggestions(before, after), last_line(before))
    }

    /// The lines at whose end Enter would take a suggestion. At some speed of typing, the list that
    /// is open by then is the answer to any earlier key, so each of the last words' keys is tried.
    fn spoilt_lines(&mut self, text: &str, closes_brackets: bool) -> Vec<String> {
        let mut spoilt = Vec::new();
        for (end, _) in text.match_indices('\n') {
            let line = last_line(&text[..end]);
            // Editors suggest nothing in comments.
            if line.contains("//") {
                continue;
            }
            let start = end - line.len() + line.rmatch_indices(' ').nth(1).map_or(0, |gap| gap.0);
            for (at, key) in text[start..end].char_indices() {
                let (before, rest) = text[..end].split_at(start + at + key.len_utf8());
                let word = before.rsplit(|key| !is_in_word(key)).next().unwrap();
                let is_word = word.starts_with(|first: char| !first.is_ascii_digit());
                if !is_word && !is_trigger(key) {
                    continue;
                }
                let after = if closes_brackets { closers(before) } else { String::new() };
                let items = self.suggestions(before, &after);
                let falls_back_on_words =
                    items.is_empty() && is_word && rest.chars().all(is_in_word);
                if falls_back_on_words || !still_shown(&items, line).is_empty() {
                    spoilt.push(line.to_owned());
                    break;
                }
            }
        }
        spoilt
    }
}

fn last_line(text: &str) -> &str {
    text.rsplit('\n').next().unwrap()
}

fn is_trigger(key: char) -> bool {
    "@./\"".contains(key)
}

fn is_in_word(key: char) -> bool {
    key.is_alphanumeric() || key == '_'
}

/// What an editor has put after the cursor, to close the brackets and quotes before it.
fn closers(before: &str) -> String {
    let mut open = Vec::new();
    for key in before.lines().flat_map(|line| line.split("//").next().unwrap().chars()) {
        match key {
            _ if open.last().is_some_and(|closer: &&str| closer.ends_with(key)) => drop(open.pop()),
            '(' => open.push(")"),
            '[' => open.push("]"),
            '{' => open.push("\n}"),
            '"' => open.push("\""),
            _ => {}
        }
    }
    open.into_iter().rev().collect()
}

/// The labels of the items that have, in order, the letters typed since their start.
fn still_shown(items: &[Value], line: &str) -> Vec<String> {
    let matches = |item: &&Value| {
        let start = item["textEdit"]["range"]["start"]["character"].as_u64().unwrap() as usize;
        let typed = String::from_utf16(&Vec::from_iter(line.encode_utf16().skip(start))).unwrap();
        let filter = item["filterText"].as_str().unwrap().to_lowercase();
        let mut letters = filter.chars();
        typed.to_lowercase().chars().all(|key| letters.any(|letter| letter == key))
    };
    items.iter().filter(matches).map(|item| item["label"].as_str().unwrap().into()).collect()
}

const LOOKALIKES: &str = "const N = 2
const NN = N
place not_ready = 1, ready, \"a b\"
place read
transition u: ready -> c
transition v: not_ready -> ready
transition w: not_ready + rea
  -> \"a b\"
module M() { place busy, busy_too }
instance m = M()
transition x: () -> m.busy
expect live
place
  late
expect
  safe
";

#[test]
fn enter_makes_a_new_line_in_every_example() {
    let mut editor = Editor::like_vs_code(Value::Null);
    for (name, text) in all_examples() {
        editor.open(&file_uri(&root().join(format!("examples/{name}.pnet"))));
        assert_eq!(editor.spoilt_lines(&text, true), [""; 0], "{name}");
    }
}

#[test]
fn a_name_that_is_whole_or_new_is_left_as_it_is() {
    let mut editor = Editor::like_vs_code(Value::Null);
    for closes_brackets in [true, false] {
        assert_eq!(editor.spoilt_lines(LOOKALIKES, closes_brackets), [""; 0]);
    }
}

#[test]
fn suggestions_come_wherever_enter_is_safe_or_they_are_asked_for() {
    let (start, both) = ("place ready, not_ready\ntransition t: ", ["not_ready", "ready"]);
    let mut editor = Editor::like_vs_code(Value::Null);
    assert_eq!(editor.shown(&format!("{start}rea"), " -> ()"), both);
    assert_eq!(editor.shown(&format!("{start}() -> "), "")[..2], both);
    assert_eq!(editor.shown(&format!("{start}() -> rea"), " // why"), [""; 0]);
    for mut editor in
        [Editor::new(json!({})), Editor::like_vs_code(json!({ "enterAccepts": false }))]
    {
        assert_eq!(editor.shown(&format!("{start}() -> rea"), ""), both);
        assert!(editor.spoilt_lines(LOOKALIKES, true).contains(&"expect live".into()));
    }
}

#[test]
fn snippets_are_offered_only_where_they_can_stand() {
    let mut editor = Editor::like_vs_code(json!({ "enterAccepts": false }));
    let mut starts = |before: &str| -> Vec<String> {
        let items = editor.suggestions(before, "");
        let forms = items.iter().filter(|item| item["kind"] == 15);
        forms.map(|item| item["filterText"].as_str().unwrap().into()).collect()
    };
    let in_block = ["place", "transition", "const", "for", "if", "expect", "instance"];
    assert_eq!(starts("module M() {\n"), in_block);
    assert_eq!(starts("place p\n")[6..], ["expect", "instance", "final", "module", "import"]);
    assert_eq!(starts("n").last().unwrap(), "net");
    assert_eq!(starts("transition t: p -> c"), ["sum"]);
    assert_eq!(starts("expect always "), ["sum", "all", "any"]);
    assert_eq!(starts("@"), ["allow"]);
    for before in ["place p", "module M(", "for i in 0..2 ", "expect ", "place p = ", "// "] {
        assert_eq!(starts(before), [""; 0], "{before}");
    }
}

#[test]
fn suggestions_have_no_control_characters_and_only_kinds_that_the_client_knows() {
    let text =
        "const N = 1  const \"\u{1b}[2J\" = 1  place \"\u{7}\", p[/*\u{1b}*/0]\ntransition t: ";
    for (known, constant) in [(Value::Null, 12), (json!([21]), 21)] {
        let kinds = json!({ "completion": { "completionItemKind": { "valueSet": known } } });
        let items = Editor::new(json!({ "textDocument": kinds })).suggestions(text, "");
        assert_eq!(still_shown(&items, last_line(text)), ["p[…]", "N", "sum"]);
        assert_eq!(items[0]["detail"], r"place p[/*\u{1b}*/0]");
        assert_eq!(items[1]["kind"], constant);
    }
}
