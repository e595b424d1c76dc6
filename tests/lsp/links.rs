//! Workspaces with links and hidden folders.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::symlink;
use std::path::PathBuf;

use pnet_testing::lsp::{Client, apply_edits, position_of};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{codes, file_uri, start};

const LIBRARY: &str = "module Part() {\n  place p = 1\n  transition t: p -> p\n}\n";
const BROKEN: &str = "// not saved\nmodule Part() { transition t: nowhere -> () }\n";

fn user(path: &str) -> String {
    format!("import Part from \"{path}\"\ninstance part = Part()\n")
}

struct Tree {
    folder: TempDir,
    client: Client,
}

impl Tree {
    /// The workspace is `ws`, which may be one of the links.
    fn start(files: &[(&str, &str)], links: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path().canonicalize().unwrap();
        for (name, text) in files {
            fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
            fs::write(root.join(name), text).unwrap();
        }
        links.iter().for_each(|(name, target)| symlink(target, root.join(name)).unwrap());
        Self { folder, client: start(json!({ "rootUri": file_uri(&root.join("ws")) })) }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().canonicalize().unwrap().join(name)
    }

    fn uri(&self, name: &str) -> String {
        file_uri(&self.path(name))
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn open(&mut self, name: &str) {
        self.client.open(&self.uri(name), &self.text(name));
    }

    /// Of the next revision of a file that has not been edited.
    fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.client.diagnostics(&self.uri(name), 1)
    }

    /// The response to a request about the module of the instance in a file.
    fn ask(&mut self, method: &str, name: &str) -> Value {
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position_of(&self.text(name), "Part()"),
            "newName": "Piece",
        });
        self.client.call(&format!("textDocument/{method}"), params)
    }

    fn names<'a>(&self, uris: impl Iterator<Item = &'a str>) -> Vec<String> {
        let mut names = Vec::from_iter(uris.map(|uri| uri.replace(&self.uri(""), "")));
        names.sort();
        names
    }

    fn edited(&self, edit: &Value) -> Vec<String> {
        self.names(edit["changes"].as_object().into_iter().flatten().map(|file| &**file.0))
    }

    /// As an editor does it: the server's edits first.
    fn rename(&mut self, old: &str, new: &str) {
        let files = json!([{ "oldUri": self.uri(old), "newUri": self.uri(new) }]);
        let edit = self.client.request("workspace/willRenameFiles", json!({ "files": files }));
        for name in self.edited(&edit) {
            assert!(name.starts_with("ws/"), "{name}");
            let edited = apply_edits(&self.text(&name), &edit["changes"][self.uri(&name)]);
            fs::write(self.path(&name), edited).unwrap();
        }
        fs::create_dir_all(self.path(new).parent().unwrap()).unwrap();
        fs::rename(self.path(old), self.path(new)).unwrap();
    }
}

#[test]
fn imports_follow_a_move_through_links_with_no_file_open() {
    for (before, old, new, after) in [
        ("lib/a.pnet", "lib/a.pnet", "lib/b.pnet", "lib/b.pnet"),
        ("lib/a.pnet", "lib", "parts", "parts/a.pnet"),
        ("near/a.pnet", "lib/a.pnet", "lib/b.pnet", "near/b.pnet"),
        ("near/a.pnet", "near/a.pnet", "near/b.pnet", "near/b.pnet"),
        ("lib/a.pnet", "near/a.pnet", "near/b.pnet", "lib/b.pnet"),
        ("near/a.pnet", "lib/a.pnet", "b.pnet", "b.pnet"),
        ("near/a.pnet", "lib", "parts", "parts/a.pnet"),
        ("near/a.pnet", "near", "close", "close/a.pnet"),
        ("near/a.pnet", "near", "deep/near", "lib/a.pnet"),
        ("lib/a.pnet", "near", "close", "lib/a.pnet"),
        ("far/a.pnet", "far/a.pnet", "far/sub/b.pnet", "far/sub/b.pnet"),
        ("far/a.pnet", "lib", "parts", "far/a.pnet"),
        ("alias.pnet", "alias.pnet", "other.pnet", "other.pnet"),
        ("alias.pnet", "lib/a.pnet", "lib/b.pnet", "lib/b.pnet"),
        ("far/a.pnet", "main.pnet", "deep/main.pnet", "../far/a.pnet"),
    ] {
        let mut tree = Tree::start(
            &[
                ("real/main.pnet", &user(before)),
                ("real/lib/a.pnet", LIBRARY),
                ("out/a.pnet", LIBRARY),
            ],
            &[
                ("ws", "real"),
                ("ws/near", "lib"),
                ("ws/far", "../out"),
                ("ws/alias.pnet", "lib/a.pnet"),
            ],
        );
        tree.rename(&format!("ws/{old}"), &format!("ws/{new}"));
        let main = format!("ws/{}", if old == "main.pnet" { new } else { "main.pnet" });
        assert_eq!(tree.text(&main), user(after), "{before}, after {old} became {new}");
        tree.open(&main);
        assert_eq!(tree.diagnostics(&main), [Value::Null; 0]);
    }
}

#[test]
fn a_hidden_or_ignored_folder_takes_its_own_imports_along() {
    let text = user("../a.pnet");
    let files = [
        ("ws/a.pnet", LIBRARY),
        ("ws/.ignore", "built"),
        ("ws/.old/b.pnet", &text),
        ("ws/built/b.pnet", &text),
    ];
    let mut tree = Tree::start(&files, &[]);
    for folder in [".old", "built"] {
        tree.rename(&format!("ws/{folder}"), &format!("ws/deep/{folder}"));
        assert_eq!(tree.text(&format!("ws/deep/{folder}/b.pnet")), user("../../a.pnet"));
    }
}

#[test]
fn answers_reach_hidden_and_linked_folders_and_stay_in_a_workspace_that_is_a_link() {
    let mut tree = Tree::start(
        &[
            ("real/main.pnet", &user("far/a.pnet")),
            ("real/.drafts/b.pnet", &user("../far/a.pnet")),
            ("real/.git/c.pnet", &user("../far/a.pnet")),
            ("out/a.pnet", LIBRARY),
            ("out/d.pnet", &user("a.pnet")),
            ("beside.pnet", &user("out/a.pnet")),
        ],
        &[("ws", "real"), ("ws/far", "../out"), ("ws/here", "."), ("ws/up", "..")],
    );
    tree.open("ws/main.pnet");
    assert_eq!(
        tree.ask("definition", "ws/main.pnet")["result"][0]["uri"],
        tree.uri("ws/far/a.pnet")
    );
    let edit = tree.ask("rename", "ws/main.pnet");
    assert_eq!(
        tree.edited(&edit["result"]),
        ["ws/.drafts/b.pnet", "ws/far/a.pnet", "ws/far/d.pnet", "ws/main.pnet"]
    );
    let symbols = tree.client.request("workspace/symbol", json!({ "query": "part" }));
    let uris = symbols.as_array().unwrap().iter().filter_map(|one| one["location"]["uri"].as_str());
    assert_eq!(tree.names(uris), tree.edited(&edit["result"]));
}

#[test]
fn unsaved_edits_count_while_their_file_opens_and_closes_under_another_path() {
    let files = [("ws/main.pnet", &*user("a.pnet")), ("ws/a.pnet", LIBRARY)];
    for (edited, twin) in [("ws/a.pnet", "ws/twin.pnet"), ("ws/twin.pnet", "ws/a.pnet")] {
        let mut tree = Tree::start(&files, &[("ws/twin.pnet", "a.pnet")]);
        let (uri, close) = (tree.uri(edited), |uri| json!({ "textDocument": { "uri": uri } }));
        tree.open(edited);
        tree.client.change(&uri, 2, Value::Null, BROKEN);
        tree.open(twin);
        tree.open("ws/main.pnet");
        assert_eq!(codes(&tree.diagnostics("ws/main.pnet")), ["undefined-name"]);
        let refusal = &tree.ask("rename", twin)["error"]["message"];
        assert!(refusal.as_str().unwrap().contains(edited), "{refusal}");

        let unsaved = format!("// not saved\n{LIBRARY}");
        tree.client.change(&uri, 3, Value::Null, &unsaved);
        assert_eq!(tree.diagnostics("ws/main.pnet"), [Value::Null; 0]);
        for _ in ["open", "closed"] {
            let edits = &tree.ask("rename", "ws/main.pnet")["result"]["changes"][&uri];
            assert_eq!(apply_edits(&unsaved, edits), unsaved.replace("Part", "Piece"));
            tree.client.notify("textDocument/didClose", close(tree.uri(twin)));
        }
    }
}

#[test]
fn diagnostics_follow_a_link_that_is_pointed_elsewhere_or_removed() {
    let text = user("a.pnet");
    let files = [
        ("ws/main.pnet", &*user("lib/a.pnet")),
        ("ws/good/a.pnet", LIBRARY),
        ("ws/good/b.pnet", &text),
        ("ws/bad/a.pnet", BROKEN),
        ("ws/bad/b.pnet", &text),
    ];
    // The link is on the path of an import, or on that of the open file.
    for name in ["ws/main.pnet", "ws/lib/b.pnet"] {
        let mut tree = Tree::start(&files, &[("ws/lib", "good"), ("ws/next", "bad")]);
        tree.open(name);
        assert_eq!(tree.diagnostics(name), [Value::Null; 0]);
        fs::rename(tree.path("ws/next"), tree.path("ws/lib")).unwrap();
        assert_eq!(codes(&tree.diagnostics(name)), ["undefined-name"]);
        fs::remove_file(tree.path("ws/lib")).unwrap();
        assert_eq!(codes(&tree.diagnostics(name)), ["invalid-import"]);
    }
}
