//! Claims and their verdicts, for `check`, `verify` and `properties`.

mod given;
mod json;

use std::sync::Arc;

use pnet_analysis::{Judgement, Options, Verdict, verify_streaming};
use pnet_ide::count;
use pnet_net::Net;

pub(crate) use self::given::Given;
pub(crate) use self::json::{Entry, Judged};
use crate::progress::Progress;

/// Decides the claims of the options.
pub(crate) fn decide(
    net: &Arc<Net>,
    options: &Options,
    file: &str,
    progress: &Progress,
) -> Vec<Judgement> {
    progress.show(file, || format!("0 of {} decided", count(options.claims.len(), "claim")));
    verify_streaming(net, options, &mut |partial| progress.show_claims(file, partial))
}

/// `5 claims hold, 1 fails, 2 are unknown`, with or without the noun.
pub(crate) fn tally(judgements: &[Judgement], mut noun: Option<&str>) -> String {
    let parts = [
        (Verdict::Yes, "holds", "hold"),
        (Verdict::No, "fails", "fail"),
        (Verdict::Unknown, "is unknown", "are unknown"),
    ];
    let part = |(verdict, one, several)| {
        let number = judgements.iter().filter(|judgement| judgement.verdict == verdict).count();
        (number > 0).then(|| {
            let subject = noun.take().map_or(number.to_string(), |noun| count(number, noun));
            format!("{subject} {}", if number == 1 { one } else { several })
        })
    };
    parts.into_iter().filter_map(part).collect::<Vec<_>>().join(", ")
}
