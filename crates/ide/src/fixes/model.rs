//! What a fix does to what the net is for: its claims, and its freedom from deadlock.

use pnet_analysis::{Analysis, Verdict, analyse, verify};
use pnet_net::{Claim, Comparison, Condition, PlaceId};

use super::trial::{Bench, Trial, thorough};
use crate::Analysed;
use crate::claims::verdict_of;
use crate::phrasing::rich_text::code;
use crate::phrasing::wording::list;

impl Bench<'_> {
    /// The verdicts on the text as it is, with the effort on deadlocks that a trial gets.
    pub(super) fn baseline(&self) -> &Analysis {
        self.baseline.get_or_init(|| {
            let known = Analysed { document: self.document, analysis: self.analysis };
            match known.has_deadlock() != Verdict::Unknown {
                true => self.analysis.clone(),
                false => analyse(self.analysis.net(), &thorough(self.document, self.options())),
            }
        })
    }
}

impl Trial<'_> {
    /// The claims that were not known to fail, and now have this verdict.
    fn claims_now(&self, verdict: Verdict) -> Vec<&str> {
        let baseline = self.bench.baseline();
        let before = self.bench.document.judgements(baseline).map(|one| verdict_of(baseline, one));
        let both = before.zip(self.document.judgements(&self.analysis));
        both.filter(|&(was, now)| was != Verdict::No && verdict_of(&self.analysis, now) == verdict)
            .map(|(_, now)| &*now.0.text)
            .collect()
    }

    pub(super) fn breaks_a_claim(&self) -> bool {
        !self.claims_now(Verdict::No).is_empty()
    }

    /// What the title must warn of.
    pub(super) fn find_risks(&self) -> Vec<String> {
        let mut risks = Vec::from_iter(match self.adds_deadlock() {
            Verdict::Yes => Some("adds a deadlock".to_owned()),
            Verdict::Unknown => Some("may add a deadlock".to_owned()),
            Verdict::No => None,
        });
        let open = self.claims_now(Verdict::Unknown);
        if !open.is_empty() {
            risks.push(format!("may break {}", list(open.into_iter().map(code), 1)));
        }
        risks
    }

    fn adds_deadlock(&self) -> Verdict {
        let before = Analysed { document: self.bench.document, analysis: self.bench.baseline() };
        let [was_free, is_free] =
            [before.analysis, &self.analysis].map(|one| one.deadlock_free().verdict);
        let (was_free, is_free) = match was_free {
            // A net that comes to a proper end can still be made to stop short of it.
            Verdict::No
                if is_free != Verdict::Yes
                    && before.analysis.stuck_free().verdict != Verdict::No =>
            {
                (before.analysis.stuck_free().verdict, self.never_strands_a_token())
            }
            _ => (was_free, is_free),
        };
        match (was_free, is_free) {
            (Verdict::No, _) | (_, Verdict::Yes) => Verdict::No,
            (Verdict::Yes, Verdict::No) => Verdict::Yes,
            _ => Verdict::Unknown,
        }
    }

    /// Whether no dead marking has a token on a place with a consumer, the fix's own places aside.
    fn never_strands_a_token(&self) -> Verdict {
        let net = self.analysis.net();
        let counts = |&place: &PlaceId| !self.is_new(place) && !net.consumers(place).is_empty();
        let terms = net.places().filter(counts).map(|place| (place, 1)).collect();
        let stranded = [Condition::Dead, Condition::Compare(terms, Comparison::Greater, 0)];
        let claim = Claim::Never(Condition::All(stranded.into()));
        verify(net, &self.bench.options().with_claims(vec![claim]))[0].verdict
    }
}
