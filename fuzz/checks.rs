//! What must hold for any bytes.

use pnet_formats::Format;
use pnet_source::Loaded;

fn read(format: Format, text: &str) -> Loaded {
    format
        .read(text)
        .unwrap_or_else(|| pnet_model::elaborate(&pnet_syntax::parse(text), &[]).unwrap().loaded)
}

/// Problems point into the text, a net that is read can be written and read again, and the
/// formatter keeps the net and settles.
pub fn check(format: Format, bytes: &[u8]) {
    let Ok(text) = pnet_formats::decode(bytes.to_vec()) else { return };
    Format::detect("-", &text);
    pnet_formats::may_be_net("a.net".as_ref(), || Some(bytes.to_vec()));
    let loaded = read(format, &text);
    assert!(format != Format::Pnet || !loaded.is_valid() || pnet_formats::foreign(&text).is_none());
    for problem in &loaded.problems {
        let mut spans = problem.related.iter().map(|related| related.0).chain([problem.span]);
        assert!(spans.all(|span| text.get(span.range()).is_some()), "{problem:?}");
    }
    if let Some(formatted) = (format == Format::Pnet).then(|| pnet_syntax::format(&text)).flatten()
    {
        assert_eq!(pnet_syntax::format(&formatted).as_ref(), Some(&formatted));
        assert!(!loaded.is_valid() || read(format, &formatted).net == loaded.net);
    }
    let written = format.convert(&loaded, &[]);
    if loaded.is_valid() && written.too_large.is_none() && written.refusal.is_none() {
        let (net, back) = (loaded.net, read(format, &written.text));
        assert!(back.is_valid(), "{:?}", back.problems);
        assert_eq!(
            (back.net.initial(), back.net.transition_count()),
            (net.initial(), net.transition_count())
        );
        assert!(
            net.transitions()
                .all(|t| (back.net.pre(t), back.net.post(t)) == (net.pre(t), net.post(t)))
        );
    }
}

/// The contest's XML gives claims that can be tested on a marking, or a problem within the text.
pub fn check_properties(bytes: &[u8]) {
    let Ok(text) = pnet_formats::decode(bytes.to_vec()) else { return };
    let about =
        read(Format::Tina, "pl p : a (2)\npl q : b\npl r : b\ntr t : a p -> q\ntr u q -> r");
    match pnet_formats::read_properties(&text, &about) {
        Ok(properties) => {
            for condition in properties.iter().map(|property| property.claim.condition()) {
                condition.unwrap().is_met_by(&about.net, about.net.initial());
            }
        }
        Err(problem) => assert!(text.get(problem.span.range()).is_some(), "{problem:?}"),
    }
}
