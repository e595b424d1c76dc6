//! Files that import others.

use std::fs;

use pnet_testing::lsp::{Client, apply_edits, position_of, range, slice};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{codes, file_uri, start};

const LIBRARY: &str = "/// Two rivals.
module Rivals(const N) {
  place s = N, a = 1, b = 1
  transition t: s + a -> s + a
  transition u: s + b -> s + b
}
";
const MAIN: &str =
    "import Rivals from \"lib/parts.pnet\"\ninstance r = Rivals(1)\nexpect never r.s > 9\n";
const CONFLICT: [&str; 1] = ["semantic-conflict"];

struct Project {
    folder: TempDir,
    client: Client,
}

impl Project {
    /// The workspace is `nets`, with `main.pnet` open.
    fn start(options: Value, main: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir_all(folder.path().join("nets/lib")).unwrap();
        for (name, text) in [
            ("lib/parts.pnet", LIBRARY),
            ("main.pnet", MAIN),
            ("closed.pnet", MAIN),
            ("../outside.pnet", LIBRARY),
        ] {
            fs::write(folder.path().join("nets").join(name), text).unwrap();
        }
        let root = file_uri(&folder.path().canonicalize().unwrap().join("nets"));
        let mut project = Self {
            client: start(json!({ "rootUri": root, "initializationOptions": options })),
            folder,
        };
        project.client.open(&project.uri("main.pnet"), main);
        project
    }

    fn uri(&self, name: &str) -> String {
        file_uri(&self.folder.path().canonicalize().unwrap().join("nets").join(name))
    }

    fn diagnostics(&mut self) -> Vec<Value> {
        self.client.diagnostics(&self.uri("main.pnet"), 1)
    }

    fn ask(&mut self, method: &str, (text, piece): (&str, &str), more: Value) -> Value {
        self.client.request_at(
            &format!("textDocument/{method}"),
            &self.uri("main.pnet"),
            position_of(text, piece),
            more,
        )
    }
}

#[test]
fn an_import_follows_the_editor_while_it_is_open_and_else_the_disk() {
    let mut project = Project::start(Value::Null, MAIN);
    let (library, found) = (project.uri("lib/parts.pnet"), project.diagnostics());
    let origin = &found[0]["relatedInformation"][0]["location"];
    assert_eq!((codes(&found), slice(MAIN, &found[0]["range"])), (CONFLICT.into(), "r"));
    assert_eq!((&origin["uri"], slice(LIBRARY, &origin["range"])), (&json!(library), "s"));

    project.client.open(&library, LIBRARY);
    assert_eq!(codes(&project.diagnostics()), CONFLICT);
    project.client.change(&library, 2, range((2, 13), (2, 13)), " + 1");
    assert_eq!(codes(&project.diagnostics()), ["structural-conflict-violation"]);
    project.client.notify("textDocument/didClose", json!({ "textDocument": { "uri": library } }));
    assert_eq!(codes(&project.diagnostics()), CONFLICT);

    let path = project.folder.path().join("nets/lib/parts.pnet");
    let aside = path.with_extension("txt");
    fs::rename(&path, &aside).unwrap();
    assert_eq!(codes(&project.diagnostics()), ["invalid-import"]);
    fs::rename(&aside, &path).unwrap();
    assert_eq!(codes(&project.diagnostics()), CONFLICT);
}

#[test]
fn definitions_references_and_renaming_cross_files() {
    let mut project = Project::start(Value::Null, MAIN);
    let [main, closed, library] =
        ["main.pnet", "closed.pnet", "lib/parts.pnet"].map(|name| project.uri(name));
    let definition = &project.ask("definition", (MAIN, "Rivals(1"), Value::Null)[0];
    assert_eq!(
        (&definition["uri"], &definition["range"]),
        (&json!(library), &range((1, 7), (1, 13)))
    );
    let all = project.ask(
        "references",
        (MAIN, "s > 9"),
        json!({ "context": { "includeDeclaration": true } }),
    );
    let count = |uri: &str| all.as_array().unwrap().iter().filter(|one| one["uri"] == uri).count();
    assert_eq!([&main, &closed, &library].map(|uri| count(uri)), [1, 1, 5]);

    let unsaved = format!("// not saved\n{LIBRARY}");
    project.client.open(&library, &unsaved);
    let changes =
        &project.ask("rename", (MAIN, "Rivals(1"), json!({ "newName": "Foes" }))["changes"];
    for (uri, text) in [(&main, MAIN), (&closed, MAIN), (&library, &unsaved)] {
        assert_eq!(apply_edits(text, &changes[uri]), text.replace("Rivals", "Foes"));
    }
}

#[test]
fn a_renamed_folder_takes_the_imports_along() {
    let mut project = Project::start(Value::Null, MAIN);
    let files = json!([{ "oldUri": project.uri("lib"), "newUri": project.uri("parts") }]);
    let edit = project.client.request("workspace/willRenameFiles", json!({ "files": files }));
    for name in ["main.pnet", "closed.pnet"] {
        assert_eq!(
            apply_edits(MAIN, &edit["changes"][project.uri(name)]),
            MAIN.replace("lib/", "parts/")
        );
    }
}

#[test]
fn paths_signatures_a_missing_import_and_an_extraction_are_offered() {
    let text = "instance r = Rivals(1)\nimport A from \"lib/\"\n";
    let mut project = Project::start(Value::Null, text);
    let (uri, paths) =
        (project.uri("main.pnet"), project.ask("completion", (text, "\"\n"), Value::Null));
    assert_eq!(
        Vec::from_iter(paths.as_array().unwrap().iter().map(|one| &one["label"])),
        ["parts.pnet"]
    );
    let first_action = |client: &mut Client, at: Value, kind: &str| {
        let params = json!({ "textDocument": { "uri": uri }, "range": at, "context": { "diagnostics": [], "only": [kind] } });
        client.request("textDocument/codeAction", params)[0].take()
    };
    let fix = first_action(&mut project.client, range((0, 14), (0, 14)), "quickfix");
    assert_eq!(fix["title"], "Import `Rivals` from `lib/parts.pnet`");

    project.client.change(&uri, 2, Value::Null, MAIN);
    let help = project.ask("signatureHelp", (MAIN, "1)"), Value::Null);
    assert_eq!(
        help["signatures"][0],
        json!({ "label": "Rivals(const N)", "documentation": "Two rivals.", "parameters": [{ "label": "const N" }] })
    );
    let extraction = first_action(&mut project.client, range((1, 0), (2, 0)), "refactor");
    assert!(
        apply_edits(MAIN, &extraction["edit"]["changes"][&uri])
            .ends_with("instance part = Part()\nexpect never part.r.s > 9\n")
    );
}

#[test]
fn an_untrusted_window_imports_nothing_from_outside_its_folders() {
    let text = MAIN.replace("lib/parts", "../outside");
    assert_eq!(codes(&Project::start(json!({ "trusted": true }), &text).diagnostics()), CONFLICT);
    assert_eq!(codes(&Project::start(json!({ "trusted": false }), MAIN).diagnostics()), CONFLICT);
    let mut project = Project::start(json!({ "trusted": false }), &text);
    let refusal =
        "`../outside.pnet` cannot be imported: it lies outside the workspace, which is not trusted";
    assert_eq!(Vec::from_iter(project.diagnostics().iter().map(|one| &one["message"])), [refusal]);
    assert_eq!(project.ask("completion", (&text, "outside"), Value::Null), json!([]));
}
