use std::collections::HashMap;
use std::sync::Arc;

use pnet_analysis::{Judgement, Limit};
use pnet_ide::Document;
use pnet_net::{Claim, Net};
use serde::Serialize;

use crate::folded::{self, Folded};

/// The most elements that one list of claims spends on traces that it has given before.
const MOST_REPEATED: u64 = 1 << 24;

/// A claim's text, the claim, and its judgement.
pub(crate) type Judged<'a> = ((&'a str, &'a Claim), &'a Judgement);

#[derive(Serialize)]
#[serde(untagged)]
enum Way<'a> {
    Own(Folded<'a>),
    Earlier([SameAs; 1]),
}

#[derive(Serialize)]
struct SameAs {
    same_as: usize,
}

/// An element of `claims`.
#[derive(Serialize)]
pub(crate) struct Entry<'a> {
    claim: &'a str,
    verdict: &'static str,
    trace: Option<Way<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pump: Option<Folded<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    transition: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cause: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<&'static str>,
    reason: Option<String>,
}

impl<'a> Entry<'a> {
    /// Where thousands of claims share a long trace, only the first has it written out.
    pub(crate) fn list(
        document: &'a Document,
        judged: Vec<Judged<'a>>,
    ) -> impl Iterator<Item = Self> {
        // For each trace, the first claim that has it, and its size once a second has.
        let (mut known, mut repeated) = (HashMap::new(), 0_u64);
        for (at, trace) in
            judged.iter().enumerate().filter_map(|(at, one)| Some((at, one.1.trace.as_ref()?)))
        {
            let (first, size) = known.entry(Arc::as_ptr(trace)).or_insert((at, None));
            if *first < at {
                repeated += *size.get_or_insert_with(|| folded::size(trace));
            }
        }
        judged.into_iter().enumerate().map(move |(at, (claim, judgement))| {
            let entry = Self::new(document, claim, judgement);
            match judgement.trace.as_ref().map(|trace| known[&Arc::as_ptr(trace)].0) {
                Some(same_as) if same_as < at && repeated > MOST_REPEATED => {
                    Self { trace: Some(Way::Earlier([SameAs { same_as }])), ..entry }
                }
                _ => entry,
            }
        })
    }

    pub(crate) fn new(
        document: &'a Document,
        (text, claim): (&'a str, &Claim),
        judgement: &'a Judgement,
    ) -> Self {
        let net: &Net = &document.loaded().net;
        Self {
            claim: text,
            verdict: judgement.verdict.as_str(),
            trace: judgement.trace.as_ref().map(|trace| Way::Own(Folded(net, trace))),
            pump: judgement.pump.as_ref().map(|pump| Folded(net, pump)),
            transition: judgement.transition.map(|transition| net.transition_name(transition)),
            cause: judgement.cause.map(|cause| cause.as_str()),
            limit: judgement.limit.map(|limit| match limit {
                Limit::Time => "time",
                Limit::Memory => "memory",
                Limit::Overflow => "overflow",
                Limit::TraceLength => "trace-length",
                Limit::Methods => "methods",
                _ => "other",
            }),
            reason: match claim.obstacle() {
                Some(cause) => Some(format!("It stays open, because {cause}.")),
                None => document.reason(claim, judgement),
            },
        }
    }
}
