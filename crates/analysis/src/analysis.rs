use std::fmt;
use std::sync::Arc;

use pnet_net::{Claim, Condition, FindingKind, Net, PlaceId, Tokens, TransitionId, Witness};

use crate::answer::{Answer, Effort, Limit, PlaceBound, Progress, Reason, Verdict};
use crate::board::Outcome;
use crate::facts::Fact;
use crate::findings::Findings;
use crate::judgement::{Growth, Judgement, Judgements};
use crate::net::FlatNet;

/// What is known about one net. Cloning is cheap.
#[derive(Clone)]
pub struct Analysis(pub(crate) Arc<Results>);

pub(crate) struct Results {
    pub(crate) flat: Arc<FlatNet>,
    pub(crate) findings: Findings,
    pub(crate) judgements: Judgements,
    pub(crate) asked: Asked,
    pub(crate) finished: bool,
    pub(crate) facts: Vec<Fact>,
}

/// What the options ask beside the findings.
pub(crate) type Asked = Arc<(Vec<Claim>, Vec<Condition>, Effort, Effort)>;

impl Analysis {
    /// Adds the verdicts on the claims about findings.
    pub(crate) fn new(mut results: Results) -> Self {
        for (claim, judgement) in results.asked.0.iter().zip(&mut results.judgements.claims) {
            if let Claim::FreeOf(kind) = claim {
                let verdict = results.findings.verdict(*kind);
                let limit = results.findings.limit.filter(|_| verdict == Verdict::Unknown);
                *judgement = Judgement { limit, ..Judgement::of(verdict) };
            }
        }
        Self(Arc::new(results))
    }

    /// The net that this is about.
    pub fn net(&self) -> &Arc<Net> {
        &self.0.flat.net
    }

    /// Whether a place has a finding of this kind.
    pub fn answer(&self, place: PlaceId, kind: FindingKind) -> &Answer {
        &self.0.findings.answers[place.index()][kind as usize]
    }

    /// The findings: the violations and then the conflicts, each in the order of their places.
    pub fn findings(&self) -> impl Iterator<Item = &Witness> {
        self.answers().filter_map(|(_, _, answer)| answer.witness())
    }

    /// The open questions, in the order of [`findings`](Self::findings).
    pub fn undecided(&self) -> impl Iterator<Item = (PlaceId, FindingKind)> {
        self.answers().filter(|entry| entry.2.is_unknown()).map(|(place, kind, _)| (place, kind))
    }

    /// Whether the net is free of this kind: a structural conflict net, or conflict-free.
    pub fn verdict(&self, kind: FindingKind) -> Verdict {
        self.0.findings.verdict(kind)
    }

    /// Whether some reachable marking enables a transition.
    ///
    /// Once the findings are decided this question gets only a little more time, so it can be
    /// unknown in a complete analysis.
    pub fn can_fire(&self, transition: TransitionId) -> Verdict {
        match self.0.findings.fires[transition.index()] {
            Outcome::Seen => Verdict::Yes,
            Outcome::Unreachable(_) => Verdict::No,
            _ => Verdict::Unknown,
        }
    }

    /// The transitions that provably never fire.
    pub fn dead_transitions(&self) -> impl Iterator<Item = (TransitionId, &Reason)> {
        self.net()
            .transitions()
            .zip(&self.0.findings.fires)
            .filter_map(|(t, outcome)| Some((t, outcome.reason()?)))
    }

    /// For each place, the least bound on its tokens that the proofs at hand give. It may be
    /// higher than what the place ever holds, unless it [has exact bounds](Self::has_exact_bounds).
    pub fn bounds(&self) -> Vec<Option<Tokens>> {
        if let Some(most) = self.maxima() {
            return most.iter().copied().map(Some).collect();
        }
        let mut bounds = vec![None::<Tokens>; self.net().place_count()];
        for fact in self.facts() {
            let Fact::Bound(bound) = fact else { continue };
            for &(place, weight) in &bound.invariant().weights {
                let most = Tokens::try_from(bound.invariant().bound / u128::from(weight)).ok();
                bounds[place.index()] = bounds[place.index()].into_iter().chain(most).min();
            }
        }
        bounds
    }

    /// Whether all markings were seen, so that each place reaches its [bound](Self::bounds).
    pub fn has_exact_bounds(&self) -> bool {
        self.maxima().is_some()
    }

    fn maxima(&self) -> Option<&[Tokens]> {
        self.facts().iter().find_map(Fact::maxima).map(|most| &most[..])
    }

    /// The verdicts on [`Options::claims`](crate::Options::claims). One about findings has no evidence but the findings.
    pub fn claims(&self) -> &[Judgement] {
        &self.0.judgements.claims
    }

    /// Whether every reachable marking enables a transition or is final.
    pub fn deadlock_free(&self) -> &Judgement {
        &self.0.judgements.deadlock_free
    }

    /// Like [`deadlock_free`](Self::deadlock_free), but without finals it counts only a deadlock
    /// that leaves a token on a place with a consumer. [`Options::deadlocks`](crate::Options::deadlocks) asks for it.
    pub fn stuck_free(&self) -> &Judgement {
        &self.0.judgements.stuck_free
    }

    /// Whether these were the claims and the finals of its options.
    pub fn is_about(&self, claims: &[Claim], finals: &[Condition]) -> bool {
        self.0.asked.0 == claims && self.0.asked.1 == finals
    }

    /// Whether finitely many markings are reachable.
    pub fn bounded(&self) -> &Judgement {
        &self.0.judgements.bounded
    }

    /// Places that were seen to grow without end, if [`Options::boundedness`](crate::Options::boundedness) asks. There may be more.
    pub fn growths(&self) -> &[Growth] {
        &self.0.judgements.growths
    }

    /// Whether some firings of transitions that are not known to be dead give back all that they
    /// take. It is asked only once [`stuck_free`](Self::stuck_free) is refuted.
    pub fn has_cycle(&self) -> Verdict {
        self.0.judgements.has_cycle
    }

    /// Whether no deadlock has a [circular wait](Net::circular_wait). It is asked only where
    /// [`stuck_free`](Self::stuck_free) is refuted, in a net with no finals and no known cycle that
    /// is no workflow net. If one has, the trace of `stuck_free` leads to it.
    #[doc(hidden)]
    pub fn circle_free(&self) -> Verdict {
        self.0.judgements.circle_free
    }

    /// Whether both findings are decided at every place.
    pub fn is_complete(&self) -> bool {
        self.0.findings.progress.decided == self.0.findings.progress.total
    }

    /// Whether the work is over, as it is for all but the partial results of [`analyse_streaming`](crate::analyse_streaming).
    pub fn is_finished(&self) -> bool {
        self.0.finished
    }

    /// What ended the work, if it is finished but not complete.
    pub fn limit(&self) -> Option<Limit> {
        self.0.findings.limit
    }

    /// How much is decided.
    pub fn progress(&self) -> Progress {
        self.0.findings.progress
    }

    /// For each place, if [`Options::place_bounds`](crate::Options::place_bounds) asks.
    #[doc(hidden)]
    pub fn place_bounds(&self) -> &[PlaceBound] {
        &self.0.judgements.place_bounds
    }

    /// Like [`claims`](Self::claims), and one about findings has the trace of the first.
    #[doc(hidden)]
    pub fn claims_with_witnesses(&self) -> Vec<Judgement> {
        let mut judgements = self.claims().to_vec();
        for (judgement, claim) in judgements.iter_mut().zip(&self.0.asked.0) {
            if let Claim::FreeOf(kind) = claim {
                let first = self.findings().find(|witness| witness.kind() == *kind);
                judgement.trace = first.map(|witness| witness.trace().clone().into());
            }
        }
        judgements
    }

    pub(crate) fn facts(&self) -> &[Fact] {
        &self.0.facts
    }

    fn answers(&self) -> impl Iterator<Item = (PlaceId, FindingKind, &Answer)> {
        FindingKind::ALL.into_iter().flat_map(move |kind| {
            self.net().places().map(move |place| (place, kind, self.answer(place, kind)))
        })
    }
}

impl fmt::Debug for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Analysis")
            .field("progress", &self.0.findings.progress)
            .field("limit", &self.0.findings.limit)
            .finish_non_exhaustive()
    }
}
