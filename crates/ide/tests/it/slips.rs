//! Small errors, and their one obvious fix.

use pnet_ide::apply;
use pnet_source::SourceFile;

use crate::{among, importing, patient};

const LIBRARY: &str = "module Lock() { place free = 1  transition take: free -> () }
module Door() { instance latch = Lock() }
module Stage(const N, place power, transition go) { extend go: N*power -> () }";
const HEAD: &str = "import Door, Stage from \"parts.pnet\"\nplace s\ntransition t: s -> s\n";

#[test]
fn the_preferred_fix_mends_the_slip() {
    for (wrong, right) in [
        ("instance d = Door() final d.latch.fre > 0", "instance d = Door() final d.latch.free > 0"),
        (
            "instance d = Door() extend d.lacth.take: s -> ()",
            "instance d = Door() extend d.latch.take: s -> ()",
        ),
        (
            "instance door = Door() extend t: dor.latch.free -> ()",
            "instance door = Door() extend t: door.latch.free -> ()",
        ),
        (
            "import Lok from \"parts.pnet\" instance l = Lok()",
            "import Lock from \"parts.pnet\" instance l = Lock()",
        ),
        ("import Lok as L from \"parts.pnet\"", "import Lock as L from \"parts.pnet\""),
        ("expect deadlok-free", "expect deadlock-free"),
        ("expect nevr s > 0", "expect never s > 0"),
        ("expect deadlock free", "expect deadlock-free"),
        ("expect quasi live", "expect quasi-live"),
        ("transition u: s => s", "transition u: s -> s"),
        ("transition u: s --> s", "transition u: s -> s"),
        ("expect always s => 1", "expect always s >= 1"),
        ("expect always s =< 1", "expect always s <= 1"),
        ("expect always s = 1", "expect always s == 1"),
        ("if 1 = 1 {}", "if 1 == 1 {}"),
        ("final s > 0 and s < 2", "final s > 0 && s < 2"),
        ("final s > 0 & s < 2", "final s > 0 && s < 2"),
        ("final s > 0 or s < 2", "final s > 0 || s < 2"),
        ("final s > 0 | s < 2", "final s > 0 || s < 2"),
        ("# a remark", "// a remark"),
        ("transiton u: s -> s", "transition u: s -> s"),
        ("@allow(unused-plase) place x", "@allow(unused-place) place x"),
        ("instance a = Stage(1, power, t)", "place power\ninstance a = Stage(1, power, t)"),
        ("instance a = Stage(1, s, go)", "transition go: () -> ()\ninstance a = Stage(1, s, go)"),
        ("instance a = Stage(SIZE, s, t)", "const SIZE = 1\ninstance a = Stage(SIZE, s, t)"),
        (
            "for i in 0..2 { instance a[i] = Stage(1, p[i], t) }",
            "for i in 0..2 { place p[i] instance a[i] = Stage(1, p[i], t) }",
        ),
    ] {
        let document = importing(&format!("{HEAD}{wrong}"), LIBRARY);
        let mut fixes = document.fixes(document.diagnostics(None)[0].span, None, &patient());
        fixes.retain(|fix| fix.preferred);
        let after = Vec::from_iter(fixes.iter().map(|fix| apply(document.text(), &fix.edits)));
        assert_eq!(after, [format!("{HEAD}{right}")]);
        assert!(importing(&after[0], LIBRARY).net().is_some(), "{right}");
    }
}

#[test]
fn a_sign_is_not_changed_to_one_that_is_wrong_there_too() {
    for wrong in ["transition u: s = s", "final s > 0 => s > 1", "final s > 0 order", "place a & b"]
    {
        let document = importing(&format!("{HEAD}{wrong}"), LIBRARY);
        let fixes = document.fixes(document.diagnostics(None)[0].span, None, &patient());
        assert!(fixes.is_empty(), "{wrong}: {fixes:?}");
    }
}

#[test]
fn an_import_follows_a_file_that_has_moved_or_is_in_another_case() {
    let others = [
        ("lib/parts.pnet", LIBRARY),
        ("copy.pnet", LIBRARY),
        ("parts/parts.pnet", "module Lock() {}"),
    ];
    let files = others.map(|(name, text)| SourceFile::new(format!("/nets/{name}"), text));
    for (path, found) in [
        ("parts.pnet", &["lib/parts.pnet"][..]),
        ("lib/Parts.pnet", &["lib/parts.pnet"]),
        ("gone.pnet", &["lib/parts.pnet", "copy.pnet"]),
    ] {
        let line = |path: &&str| format!("import Lock, Door from \"{path}\"");
        let text = line(&path);
        let document = among("main.pnet", &[&[("main.pnet", &*text)], &others[..]].concat());
        let fixes = document.import_fixes(document.diagnostics(None)[0].span, &files);
        let after = Vec::from_iter(fixes.iter().map(|fix| apply(&text, &fix.edits)));
        assert_eq!(after, Vec::from_iter(found.iter().map(line)));
    }
}
