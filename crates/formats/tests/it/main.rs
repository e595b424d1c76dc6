//! Reading and writing the formats of other tools.

mod apt;
mod contest;
mod decode;
mod detect;
mod extras;
mod foreign;
mod keeping;
mod lola;
mod pnml;
mod round_trip;
mod tapaal;
mod tina;

use pnet_formats::Format;
use pnet_source::Loaded;

fn read(format: Format, text: &str) -> Loaded {
    format.read(text).unwrap()
}

/// The same with each line ending, and without a panic when cut off anywhere.
#[track_caller]
fn reads_as(format: Format, text: &str, outline: &str, warnings: &[&str]) {
    for text in ["\n", "\r\n", "\r"].map(|ending| text.replace('\n', ending)) {
        let loaded = read(format, &text);
        assert!(
            loaded.is_valid() && loaded.problems.len() == warnings.len(),
            "{:?}",
            loaded.problems
        );
        assert!(
            loaded
                .problems
                .iter()
                .zip(warnings)
                .all(|(problem, part)| problem.message.contains(part))
        );
        assert_eq!(pnet_testing::outline(&loaded.net).trim_end(), outline);
        for prefix in text.char_indices().map(|(end, _)| &text[..end]) {
            assert!(
                read(format, prefix)
                    .problems
                    .iter()
                    .all(|problem| prefix.get(problem.span.range()).is_some())
            );
        }
    }
}

#[track_caller]
fn refused(format: Format, text: &str, cause: &str, at: &str) {
    let loaded = read(format, text);
    assert!(!loaded.is_valid(), "read: {text}");
    let problem = &loaded.problems[0];
    assert!(problem.message.contains(cause), "{problem:?}");
    assert!(text[problem.span.start..].starts_with(at), "at {}", &text[problem.span.start..]);
}
