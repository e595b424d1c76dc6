//! The commands that write files.

use std::fs;

use pnet_testing::example;

use crate::{piped, pnet, pnet_in};

pub(crate) fn folder_with(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    folder
}

#[test]
fn fmt_rewrites_what_it_can_and_leaves_the_rest() {
    let folder = folder_with(&[
        ("a.pnet", b"\xef\xbb\xbfplace  a\r\n"),
        ("b.pnet", b"place  b ="),
        ("c.net", b"pl  c"),
    ]);
    let read = |name| fs::read(folder.path().join(name)).unwrap();
    let check = pnet_in(folder.path(), "fmt --check a.pnet");
    assert_eq!(
        (check.code, check.stdout.as_str(), read("a.pnet").len()),
        (1, "a.pnet: not formatted\n", 13)
    );
    let run = pnet_in(folder.path(), "fmt .");
    assert!(run.code == 1 && run.stderr.contains("syntax-error"));
    assert_eq!(
        [read("a.pnet"), read("b.pnet"), read("c.net")],
        [&b"\xef\xbb\xbfplace a\r\n"[..], b"place  b =", b"pl  c"]
    );
    assert_eq!(
        (
            pnet_in(folder.path(), "fmt --check a.pnet").code,
            fs::read_dir(folder.path()).unwrap().count()
        ),
        (0, 3)
    );
    assert_eq!(
        [piped("fmt -", "place  a").stdout, piped("fmt -", "place  a =").stdout],
        ["place a\n", "place  a ="]
    );
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_mode_and_its_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = folder_with(&[("real.pnet", b"place  a")]);
    let (real, link) = (folder.path().join("real.pnet"), folder.path().join("link.pnet"));
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    pnet_in(folder.path(), "fmt link.pnet");
    assert!(link.is_symlink() && fs::read(&real).unwrap() == b"place a\n");
    assert_eq!(fs::metadata(real).unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_hard_links_and_its_owner() {
    use std::os::unix::fs::{MetadataExt, chown};
    let folder = folder_with(&[("a.pnet", b"place     a"), ("theirs.pnet", b"place  b")]);
    let path = |name| folder.path().join(name);
    fs::hard_link(path("a.pnet"), path("twin")).unwrap();
    // Only the superuser can give a file away; for others this checks their own ownership.
    let _ = chown(path("theirs.pnet"), Some(4321), Some(4321));
    let owner = || fs::metadata(path("theirs.pnet")).map(|file| (file.uid(), file.gid())).unwrap();
    let before = owner();
    assert_eq!(pnet_in(folder.path(), "fmt .").code, 0);
    assert_eq!((fs::read(path("twin")).unwrap(), owner()), (b"place a\n".to_vec(), before));
    assert_eq!(pnet_in(folder.path(), "convert theirs.pnet a.pnet --to pnml").code, 0);
    assert!(fs::read_to_string(path("twin")).unwrap().ends_with("</pnml>\n"));
}

#[cfg(unix)]
#[test]
fn a_dangling_link_gets_its_file() {
    use std::os::unix::fs::symlink;
    let folder = folder_with(&[("a.pnet", b"place a")]);
    let path = |name| folder.path().join(name);
    fs::create_dir(path("out")).unwrap();
    symlink("../new.net", path("out/link.net")).unwrap();
    symlink("circle.net", path("circle.net")).unwrap();
    assert_eq!(pnet_in(folder.path(), "convert a.pnet out/link.net").code, 0);
    assert!(path("out/link.net").is_symlink() && fs::read(path("new.net")).unwrap() == b"pl a\n");
    assert!(pnet_in(folder.path(), "convert a.pnet circle.net").stderr.contains("in a circle"));
}

#[cfg(unix)]
#[test]
fn standard_output_by_its_path_is_appended_to() {
    let folder = folder_with(&[("a.pnet", b"place a"), ("log", b"before\n")]);
    let log = folder.path().join("log");
    for path in ["/dev/stdout", "/dev/fd/1"] {
        let mut convert =
            crate::command(folder.path(), &["convert", "a.pnet", path, "--to", "tina"]);
        convert.stdout(fs::OpenOptions::new().append(true).open(&log).unwrap());
        assert!(convert.status().unwrap().success());
    }
    assert_eq!(fs::read(log).unwrap(), b"before\npl a\npl a\n");
}

#[test]
fn a_net_has_the_same_findings_in_every_format_and_encoding() {
    let folder = folder_with(&[("a.pnet", example("ochmanski").as_bytes())]);
    let findings = |file: &str| {
        pnet_in(folder.path(), &format!("check {file} --format json")).json()["findings"].take()
    };
    for file in ["b.PNET", "b.pnml", "b.NET", "b.lola", "b.apt"] {
        assert_eq!(pnet_in(folder.path(), &format!("convert a.pnet {file}")).code, 0);
        let text = fs::read_to_string(folder.path().join(file)).unwrap();
        let utf16 = format!("\u{feff}{}", text.replace('\n', "\r"))
            .encode_utf16()
            .flat_map(u16::to_be_bytes)
            .collect::<Vec<_>>();
        fs::write(folder.path().join("unnamed"), utf16).unwrap();
        assert_eq!(
            [findings(file), findings("unnamed")],
            [findings("a.pnet"), findings("a.pnet")],
            "{file}"
        );
    }
}

#[test]
fn a_failed_conversion_leaves_the_old_file_whole() {
    let files: [(&str, &[u8]); 4] = [
        ("old.pnet", b"// mine"),
        ("inhibitor.net", b"tr t p?-1 ->"),
        ("huge.net", b"pl p (10E)"),
        ("fine.net", b"pl p"),
    ];
    let folder = folder_with(&files);
    for (args, cause) in [
        ("convert inhibitor.net old.pnet", "inhibitor.net:1:7"),
        ("convert huge.net old.pnet", "2^63"),
        ("convert old.pnet ./old.pnet", "this is the input"),
        ("convert fine.net old.txt", "--to"),
        ("convert fine.net nowhere/new.pnet", "folder does not exist"),
    ] {
        let run = pnet_in(folder.path(), args);
        assert!(run.code != 0 && run.stderr.contains(cause), "{args}: {}", run.stderr);
    }
    assert_eq!(fs::read(folder.path().join("old.pnet")).unwrap(), b"// mine");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), files.len());
}

#[test]
fn renaming_is_reported() {
    let run = pnet("convert workflow.pnet - --to apt");
    assert!(
        run.stdout.contains("\ncheck_stock\n")
            && run.stderr.contains("`stock unknown` to `stock_unknown`"),
        "{}",
        run.stderr
    );
}

#[test]
fn there_are_completions_and_a_manual_page() {
    assert!(pnet("completions bash").stdout.contains("--budget"));
    assert!(pnet("man").stdout.contains(".SH \"PNET CONVERT\""));
}
