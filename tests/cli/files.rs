//! The commands that write files.

use std::fs;

use pnet_testing::example;

use crate::{piped, pnet, pnet_in};

fn folder_with(files: &[(&str, &[u8])]) -> tempfile::TempDir {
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
