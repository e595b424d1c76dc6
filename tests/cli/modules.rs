//! Nets that import others.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use crate::{command, finish, piped, pnet, pnet_in};

const USER: &str = "import M from \"parts.pnet\"\ninstance m = M()\n";

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

#[test]
fn the_libraries_and_their_systems_keep_their_claims_and_have_no_diagnostic() {
    let run = pnet("check lib lossy-link.pnet production-line.pnet --format json --budget 300s");
    assert_eq!((run.code, run.stdout.lines().count()), (0, 7), "{}", run.stdout);
    for report in run.stdout.lines().map(|line| line.parse::<serde_json::Value>().unwrap()) {
        assert_eq!(report["diagnostics"], json!([]), "{}", report["file"]);
        assert!(report["claims"].as_array().unwrap().len() > 1);
    }
}

#[test]
fn a_file_of_modules_alone_gets_no_verdicts() {
    let library = "module M() { place s = 1  transition t: s -> s }";
    let run = piped("check -", library);
    assert_eq!((run.code, run.stdout.lines().count()), (0, 1), "{}", run.stdout);
    assert!(run.stdout.contains(": only modules, which are analysed where they have an instance"));
    assert_eq!(piped("check - --format json", library).json()["conflict_free"], "yes");
    let used = piped("check -", format!("{library}  instance m = M()"));
    assert!(used.stdout.contains("conflict-free:"), "{}", used.stdout);
}

#[test]
fn properties_spell_a_node_as_the_file_would() {
    let text = r#"module M() { place "v1.0" = 1, s  transition t: "v1.0" -> s }  instance m = M()"#;
    let run = piped("properties - --invariants", text);
    assert!(run.stdout.contains(r#"m."v1.0" + m.s == 1"#), "{}", run.stdout);
}

#[test]
fn a_finding_in_a_library_is_shown_with_both_lines() {
    let library =
        "module M() {\n  place s = 1\n  transition t: s -> s\n  transition u: s -> s\n}\n";
    let folder = folder(&[("a.pnet", USER), ("parts.pnet", library)]);
    let run = |format| pnet_in(folder.path(), &format!("check a.pnet --format {format}"));
    insta::assert_snapshot!(run("human").stdout);
    let origin = json!({ "file": "parts.pnet", "message": "it comes from here", "line": 4, "column": 17, "end_line": 4, "end_column": 18 });
    assert_eq!(run("json").json()["diagnostics"][0]["related"][0], origin);
    let related = &run("sarif").json()["runs"][0]["results"][0]["relatedLocations"][0];
    assert_eq!(related["physicalLocation"]["artifactLocation"]["uri"], "parts.pnet");
    assert!(run("github").stdout.contains("it comes from parts.pnet:4:17"));
}

#[test]
fn a_fault_in_a_shared_library_is_reported_once() {
    for library in [
        "module M() { place }",
        "module M() { transition t: p -> () }",
        "module M() { place p = 1 / 0 }",
    ] {
        let folder = folder(&[("a.pnet", USER), ("parts.pnet", library), ("z.pnet", USER)]);
        for paths in [".", "a.pnet z.pnet"] {
            let run = pnet_in(folder.path(), &format!("check {paths}"));
            assert_eq!((run.code, run.stdout.matches("error[").count()), (1, 1), "{}", run.stdout);
            assert!(
                run.stdout
                    .contains("z.pnet: not analysed, because its import parts.pnet has errors")
            );
        }
    }
}

#[cfg(unix)]
#[test]
fn only_regular_pnet_files_are_imported_and_no_other_is_quoted() {
    use std::os::unix::fs::symlink;
    let folder = folder(&[("secret.txt", "swordfish"), ("other.pnet", "<pnml>swordfish</pnml>")]);
    let at = |name| folder.path().join(name);
    fs::create_dir(at("folder.pnet")).unwrap();
    symlink(at("secret.txt"), at("link.pnet")).unwrap();
    symlink(".", at("here")).unwrap();
    assert!(std::process::Command::new("mkfifo").arg(at("pipe.pnet")).status().unwrap().success());
    for (path, cause) in [
        ("folder.pnet", "it is a folder"),
        ("pipe.pnet", "it is not a regular file"),
        ("link.pnet", "it is a link to a file that is not `.pnet`"),
        ("secret.txt", "its name does not end in `.pnet`"),
        ("here/here/a.pnet", "that closes the cycle"),
    ] {
        fs::write(at("a.pnet"), USER.replace("parts.pnet", path)).unwrap();
        let run = pnet_in(folder.path(), "check a.pnet");
        assert!(
            run.code == 1 && run.stdout.contains(cause) && run.stdout.contains("a.pnet:1:15"),
            "{}",
            run.stdout
        );
        assert!(!run.stdout.contains("swordfish"));
    }
}

#[test]
fn standard_input_imports_from_the_folder_that_it_is_given() {
    let text = "import Lock from \"lock.pnet\"  instance l = Lock()";
    assert_eq!(piped("check -", text).code, 1);
    assert_eq!(piped("check - --stdin-path lib/new.pnet", text).code, 0);
    assert_eq!(piped("check - --stdin-path lib/new.pnet --imports-within lib", text).code, 0);
    assert_eq!(piped("check - --stdin-path lib/new.pnet --imports-within ../docs", text).code, 1);
}

#[test]
fn instances_are_pages_in_pnml_and_no_arc_leaves_its_page() {
    let nested = "module A(place s) { place p = 1  transition t: s + p -> 2*s }
        module B(place s) { place q  instance a = A(q)  instance b = A(s)  transition u: a.p -> q + s }
        place s = 1  instance x = B(s)  place last  transition v: x.b.p -> last";
    let pnml = piped("convert - - --to pnml", nested).stdout;
    let tree = roxmltree::Document::parse(&pnml).unwrap();
    let named = |tag| tree.descendants().filter(move |node| node.has_tag_name(tag));
    assert_eq!(Vec::from_iter(named("page").map(|page| page.ancestors().count())), [4, 5, 6, 6]);
    for arc in named("arc") {
        let is_here = |end| {
            arc.parent().unwrap().children().any(|node| node.attribute("id") == arc.attribute(end))
        };
        assert!(is_here("source") && is_here("target"), "{arc:?}");
    }
    let flat = piped("convert - - --to pnet", nested);
    assert!(flat.stderr.contains("modules and their instances"));
    let back = piped("convert - - --to pnet", pnml).stdout;
    let unpinned: String =
        back.split_inclusive('\n').filter(|line| !line.starts_with("@at(")).collect();
    assert!(unpinned.ends_with(&flat.stdout), "{back}");
}

#[test]
fn convert_overwrites_nothing_that_its_input_imports() {
    let files = [
        ("a.pnet", USER),
        ("parts.pnet", "import N from \"deep.pnet\" module M() { instance n = N() }"),
        ("deep.pnet", "module N() { place p }"),
    ];
    let folder = folder(&files);
    fs::hard_link(folder.path().join("deep.pnet"), folder.path().join("twin.svg")).unwrap();
    for call in ["a.pnet parts.pnet", "a.pnet ./deep.pnet", "a.pnet twin.svg", "- parts.pnet"] {
        let args = Vec::from_iter(["convert"].into_iter().chain(call.split(' ')));
        let run = finish(&mut command(folder.path(), &args), USER.as_bytes());
        assert!(run.code == 2 && run.stderr.contains("the input imports this"), "{}", run.stderr);
    }
    for (name, text) in files {
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), text);
    }
}

#[cfg(unix)]
#[test]
fn a_missing_import_names_the_folder_that_was_searched() {
    let (real, beside) = (folder(&[("a.pnet", USER)]), folder(&[("parts.pnet", "module M() {}")]));
    std::os::unix::fs::symlink(real.path().join("a.pnet"), beside.path().join("a.pnet")).unwrap();
    let message = || {
        pnet_in(beside.path(), "check a.pnet --format json").json()["diagnostics"][0]["message"]
            .take()
    };
    let searched = real.path().canonicalize().unwrap();
    let refusal = "`parts.pnet` cannot be imported:";
    assert_eq!(message(), format!("{refusal} there is no such file in `{}`", searched.display()));
    std::os::unix::fs::symlink("gone.pnet", real.path().join("parts.pnet")).unwrap();
    assert_eq!(message(), format!("{refusal} it is a broken link"));
}
