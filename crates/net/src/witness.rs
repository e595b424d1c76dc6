use crate::{FindingKind, FireError, Net, PlaceId, Replay, Step, TokenCounts, Tokens, Trace};

/// Evidence of a finding. The only way to get one is to replay it against its net.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    kind: FindingKind,
    place: PlaceId,
    trace: Trace,
    step: Step,
    needed: u128,
    held: Tokens,
}

/// Why a trace and a step show no finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WitnessError {
    /// The trace is no firing sequence.
    #[error(transparent)]
    Trace(#[from] FireError),
    /// A member of the step takes nothing from the place.
    #[error("a member of the step takes nothing from the place")]
    NotAConsumer,
    /// A violation's step must be two firings that are enabled together.
    #[error("the step is not two firings that are enabled together")]
    NotConcurrent,
    /// Each member of a conflict must be enabled on its own.
    #[error("a member of the step is not enabled on its own")]
    MemberDisabled,
    /// A conflict must overdraw its place.
    #[error("the place has tokens enough for the step")]
    EnoughTokens,
    /// A conflict must fit when any one firing is dropped.
    #[error("the step is not minimal")]
    NotMinimal,
}

impl Witness {
    /// Fires `trace` from the initial marking, and checks `step` against the definition of `kind`.
    pub fn replay(
        net: &Net,
        kind: FindingKind,
        place: PlaceId,
        trace: Trace,
        step: Step,
    ) -> Result<Self, WitnessError> {
        let marking = Replay::of(net, &trace)?;
        let (needed, held) = (step.needs(net, place), marking.tokens(place));
        let members = step.members();
        let lightest = members.iter().map(|&(t, _)| net.takes(t, place)).min().unwrap_or(0);
        let fault = match (kind, members) {
            _ if lightest == 0 => Some(WitnessError::NotAConsumer),
            (FindingKind::Violation, &[(t, 2)]) if net.enables_pair(&marking, t, t) => None,
            (FindingKind::Violation, &[(t, 1), (u, 1)]) if net.enables_pair(&marking, t, u) => None,
            (FindingKind::Violation, _) => Some(WitnessError::NotConcurrent),
            _ if members.iter().any(|&(t, times)| net.degree(&marking, t) < times) => {
                Some(WitnessError::MemberDisabled)
            }
            _ if needed <= u128::from(held) => Some(WitnessError::EnoughTokens),
            _ if needed - u128::from(lightest) > u128::from(held) => Some(WitnessError::NotMinimal),
            _ => None,
        };
        fault.map_or(Ok(Self { kind, place, trace, step, needed, held }), Err)
    }

    /// Which finding this shows.
    pub fn kind(&self) -> FindingKind {
        self.kind
    }

    /// The place that the step's members share.
    pub fn place(&self) -> PlaceId {
        self.place
    }

    /// The firing sequence from the initial marking.
    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    /// The firings that are concurrent, or in conflict, after the trace.
    pub fn step(&self) -> &Step {
        &self.step
    }

    /// The tokens that the step takes from the place.
    pub fn needed(&self) -> u128 {
        self.needed
    }

    /// The tokens on the place after the trace.
    pub fn held(&self) -> Tokens {
        self.held
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{NetBuilder, TransitionId};

    #[test]
    fn each_false_witness_is_refused() {
        use FindingKind::{Conflict, Violation};
        let mut builder = NetBuilder::new();
        let s = builder.place("s", 2);
        let [t, u, idle] = ["t", "u", "idle"].map(|name| builder.transition(name));
        builder.consume(s, t, 1).unwrap();
        builder.consume(s, u, 1).unwrap();
        let net = builder.build();
        let replay = |kind, trace: &[TransitionId], step: &[(TransitionId, u64)]| {
            let (trace, step) = (trace.iter().copied().collect(), step.iter().copied().collect());
            Witness::replay(&net, kind, s, trace, step).err()
        };
        assert_eq!(replay(Violation, &[], &[(t, 2)]), None);
        assert_eq!(replay(Conflict, &[], &[(t, 2), (u, 1)]), None);
        assert!(matches!(replay(Conflict, &[t, t, t], &[(t, 1)]), Some(WitnessError::Trace(_))));
        assert_eq!(replay(Violation, &[], &[(t, 1), (idle, 1)]), Some(WitnessError::NotAConsumer));
        assert_eq!(replay(Violation, &[t], &[(t, 1), (u, 1)]), Some(WitnessError::NotConcurrent));
        assert_eq!(replay(Conflict, &[], &[(t, 3)]), Some(WitnessError::MemberDisabled));
        assert_eq!(replay(Conflict, &[], &[(t, 1), (u, 1)]), Some(WitnessError::EnoughTokens));
        assert_eq!(replay(Conflict, &[], &[(t, 2), (u, 2)]), Some(WitnessError::NotMinimal));
    }
}
