use pnet_analysis::{Judgement, Limit};
use pnet_ide::Document;
use pnet_net::{Claim, Net};
use serde::Serialize;

use crate::folded::Folded;

/// An element of `claims`.
#[derive(Serialize)]
pub(crate) struct Entry<'a> {
    claim: &'a str,
    verdict: &'static str,
    trace: Option<Folded<'a>>,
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
    pub(crate) fn new(
        document: &'a Document,
        (text, claim): (&'a str, &Claim),
        judgement: &'a Judgement,
    ) -> Self {
        let net: &Net = &document.loaded().net;
        Self {
            claim: text,
            verdict: judgement.verdict.as_str(),
            trace: judgement.trace.as_ref().map(|trace| Folded(net, trace)),
            pump: judgement.pump.as_ref().map(|pump| Folded(net, pump)),
            transition: judgement.transition.map(|transition| net.transition_name(transition)),
            cause: judgement.cause.map(|cause| cause.as_str()),
            limit: judgement.limit.map(|limit| match limit {
                Limit::Time => "time",
                Limit::Memory => "memory",
                Limit::Overflow => "overflow",
                Limit::TraceLength => "trace-length",
                _ => "other",
            }),
            reason: match claim.obstacle() {
                Some(cause) => Some(format!("It stays open, because {cause}.")),
                None => document.reason(claim, judgement),
            },
        }
    }
}
