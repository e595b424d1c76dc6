//! What a text asks of the engine, and the answer to each of its claims.

use std::sync::LazyLock;

use pnet_analysis::{Analysis, Effort, Judgement, Options, Verdict};
use pnet_model::StatedClaim;
use pnet_net::{Claim, Condition};

use crate::Document;

/// The claims that one `expect` makes, which are several within a loop.
pub(crate) type Instances<'a> = Vec<(&'a StatedClaim, &'a Judgement)>;

impl Document {
    /// The text's claims, once for each round of the loops around them.
    pub fn claims(&self) -> &[StatedClaim] {
        &self.model.claims
    }

    /// Which markings are intended ends. A marking needs to meet one of these.
    pub fn finals(&self) -> Vec<Condition> {
        self.loaded().finals.iter().map(|entry| entry.0.clone()).collect()
    }

    /// The options for an analysis of this text: with its claims and final markings, and with at
    /// least a little effort for deadlocks and unbounded places.
    pub fn ask(&self, options: Options) -> Options {
        let at_least_little = |effort| if effort == Effort::None { Effort::Little } else { effort };
        let (deadlocks, boundedness) = (options.deadlocks, options.boundedness);
        let (claims, finals) = self.questions().clone();
        options
            .with_claims(claims)
            .with_finals(finals)
            .with_deadlocks(at_least_little(deadlocks))
            .with_boundedness(at_least_little(boundedness))
    }

    /// Each of the text's claims with its judgement. It is unknown unless the analysis was made
    /// with [`ask`](Self::ask).
    pub fn judgements<'a>(
        &'a self,
        analysis: &'a Analysis,
    ) -> impl Iterator<Item = (&'a StatedClaim, &'a Judgement)> {
        static UNKNOWN: LazyLock<Judgement> = LazyLock::new(Judgement::default);
        let judged = if self.has_asked(analysis) { analysis.claims() } else { &[] };
        self.claims().iter().zip(judged.iter().chain(std::iter::repeat(&*UNKNOWN)))
    }

    /// That `sound` is judged with a token that the net lacks, if it is.
    pub(crate) fn say_assumed_start(&self, claim: &Claim) -> Option<String> {
        let net = self.partial_net();
        let workflow = (*claim == Claim::Sound && net.is_unmarked()).then(|| net.workflow())?;
        let source = self.say(workflow.ok()?.source);
        Some(format!("`sound` put a token on {source}, which the net itself lacks"))
    }

    /// Whether the analysis is about this text's claims and final markings.
    pub(crate) fn has_asked(&self, analysis: &Analysis) -> bool {
        let (claims, finals) = self.questions();
        analysis.is_about(claims, finals)
    }

    fn questions(&self) -> &(Vec<Claim>, Vec<Condition>) {
        let claims = || self.claims().iter().map(|stated| stated.claim.clone()).collect();
        self.questions.get_or_init(|| (claims(), self.finals()))
    }

    /// The judgements of each `expect`, in the order of the text.
    pub(crate) fn expectations<'a>(&'a self, analysis: &'a Analysis) -> Vec<Instances<'a>> {
        let mut all: Vec<_> = self.judgements(analysis).collect();
        let written = |stated: &'a StatedClaim| {
            (stated.span, stated.origin.as_ref().map(|origin| (origin.span, &origin.file.path)))
        };
        all.sort_by_key(|entry| written(entry.0));
        all.chunk_by(|a, b| written(a.0) == written(b.0)).map(<[_]>::to_vec).collect()
    }
}

/// The two findings are decided in any analysis, whether it was asked for claims or not.
pub(crate) fn verdict_of(
    analysis: &Analysis,
    (stated, judged): (&StatedClaim, &Judgement),
) -> Verdict {
    match stated.claim {
        Claim::FreeOf(kind) => analysis.verdict(kind),
        _ => judged.verdict,
    }
}

/// Orders verdicts so that the least of several is the verdict on them all.
pub(crate) fn strength(verdict: Verdict) -> u8 {
    match verdict {
        Verdict::No => 0,
        Verdict::Unknown => 1,
        Verdict::Yes => 2,
    }
}

/// The instance that speaks for an `expect`: the first that fails, or else is open, or else holds.
pub(crate) fn weakest<'a>(
    analysis: &Analysis,
    instances: &Instances<'a>,
) -> (&'a StatedClaim, &'a Judgement) {
    let weakest = instances.iter().min_by_key(|&&one| strength(verdict_of(analysis, one)));
    *weakest.expect("an `expect` with no instance is not listed")
}
