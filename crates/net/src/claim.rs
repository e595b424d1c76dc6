use crate::{Condition, FindingKind};

/// What someone believes about a net. "Reachable" is from the initial marking, itself included.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Claim {
    /// Every reachable marking meets the condition.
    Always(Condition),
    /// None does.
    Never(Condition),
    /// Some does.
    Reachable(Condition),
    /// From every reachable marking, one that meets the condition can be reached.
    AlwaysReachable(Condition),
    /// Every reachable marking enables a transition, or is final.
    DeadlockFree,
    /// Finitely many markings are reachable.
    Bounded,
    /// No place ever holds two tokens.
    Safe,
    /// Every transition is enabled in some reachable marking.
    QuasiLive,
    /// Every transition can be enabled again from every reachable marking.
    Live,
    /// The initial marking can be reached from every reachable one.
    Reversible,
    /// The net is a workflow net with van der Aalst's classical soundness.
    Sound,
    /// No place has a finding of this kind.
    FreeOf(FindingKind),
    /// Another tool's property that none of these expresses, with the cause. It stays unknown.
    #[doc(hidden)]
    Unsupported(String),
}

impl Claim {
    /// The claims that have no condition, in the order of reports.
    pub const PLAIN: &[Self] = &[
        Self::DeadlockFree,
        Self::Bounded,
        Self::Safe,
        Self::QuasiLive,
        Self::Live,
        Self::Reversible,
        Self::Sound,
        Self::FreeOf(FindingKind::Conflict),
        Self::FreeOf(FindingKind::Violation),
    ];

    /// The word that follows `expect`.
    pub fn keyword(&self) -> &'static str {
        match self {
            Self::Always(_) => "always",
            Self::Never(_) => "never",
            Self::Reachable(_) => "reachable",
            Self::AlwaysReachable(_) => "always-reachable",
            Self::DeadlockFree => "deadlock-free",
            Self::Bounded => "bounded",
            Self::Safe => "safe",
            Self::QuasiLive => "quasi-live",
            Self::Live => "live",
            Self::Reversible => "reversible",
            Self::Sound => "sound",
            Self::FreeOf(FindingKind::Conflict) => "conflict-free",
            Self::FreeOf(FindingKind::Violation) => "structural-conflict-net",
            Self::Unsupported(_) => "unsupported",
        }
    }

    /// Why no budget can decide it, if none can.
    #[doc(hidden)]
    pub fn obstacle(&self) -> Option<&str> {
        if let Self::Unsupported(cause) = self { Some(cause) } else { None }
    }

    /// The condition, for the claims that have one.
    pub fn condition(&self) -> Option<&Condition> {
        match self {
            Self::Always(condition)
            | Self::Never(condition)
            | Self::Reachable(condition)
            | Self::AlwaysReachable(condition) => Some(condition),
            _ => None,
        }
    }
}
