use crate::{command, finish, piped, pnet};

const HOSTILE: &str = "place \"\u{1b}[2J\u{9b}\\n::error::%\" = 2\ntransition t: \"\u{1b}[2J\u{9b}\\n::error::%\" -> ()";

#[test]
fn people_get_excerpts() {
    let long = format!(
        "place {} s = 2, {} z  transition t:\ts -> ()",
        "/* 字 */".repeat(40),
        "/**/".repeat(60)
    );
    let far = format!("place s = 2{}transition t: s -> ()", "\n".repeat(500));
    let runs = [
        pnet("check ochmanski.pnet"),
        piped("check -", long),
        piped("check -", far),
        piped("check -", "place p ="),
    ];
    insta::assert_snapshot!(runs.map(|run| run.stdout).join("\n"));
}

#[test]
fn the_number_of_diagnostics_shown_is_capped() {
    let text: String = (0..150).map(|i| format!("place p{i}\n")).collect();
    let output = piped("check -", text).stdout;
    assert_eq!((output.matches("warning[").count(), output.contains("50 more")), (100, true));
}

#[test]
fn control_characters_never_come_out_raw() {
    for args in [
        "check -",
        "check - --format json",
        "check - --format sarif",
        "check - --format github",
        "explain - t",
    ] {
        let output = piped(args, HOSTILE).stdout;
        assert!(
            output.contains("[2J") && !output.contains(|c: char| c.is_control() && c != '\n'),
            "{output}"
        );
        assert!(!output.lines().any(|line| line.starts_with("::error")), "{output}");
    }
}

#[test]
fn colour_follows_the_flag_and_the_environment() {
    let has_colour = |args: &[&str], variables: &[(&str, &str)]| {
        let mut command = command(&pnet_testing::root(), args);
        finish(command.envs(variables.iter().copied()), b"place p").stdout.contains('\u{1b}')
    };
    assert!(!has_colour(&["check", "-"], &[]));
    assert!(has_colour(&["check", "-", "--color", "always"], &[]));
    assert!(has_colour(&["check", "-"], &[("CLICOLOR_FORCE", "1")]));
    assert!(!has_colour(&["check", "-"], &[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}
