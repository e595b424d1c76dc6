//! What the engine can be asked. A method names the kinds of question that it takes.

mod condition;
mod conflict;
mod deadlock;
mod firing;
mod target;
mod violation;

pub(crate) use self::condition::{Meets, meeting};
pub(crate) use self::conflict::{Conflict, GroupConflict, Rivals};
pub(crate) use self::deadlock::Deadlock;
pub(crate) use self::firing::Fires;
pub(crate) use self::target::{At, CaseIndex, Shown, Target, Trigger};
pub(crate) use self::violation::{Concurrent, Shares, Violation};

#[derive(Debug)]
pub(crate) enum Question {
    /// Can a marking that meets this be reached?
    Reach(Box<dyn Target>),
    /// Can a marking be reached from which one of the goals cannot?
    Lose(Goals),
    /// Can a marking be reached from which a sequence fires that adds tokens and loses none?
    Pump,
    /// How many tokens can each place hold?
    Maximise,
    /// How many markings can be reached, and how many firings lead between them?
    Count,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Reach,
    Lose,
    Pump,
    Maximise,
    Count,
}

impl Kind {
    pub(crate) const ALL: &[Self] =
        &[Self::Reach, Self::Lose, Self::Pump, Self::Maximise, Self::Count];
}

impl Question {
    pub(crate) fn reach(target: impl Target + 'static) -> Self {
        Self::Reach(Box::new(target))
    }

    pub(crate) fn kind(&self) -> Kind {
        match self {
            Self::Reach(_) => Kind::Reach,
            Self::Lose(_) => Kind::Lose,
            Self::Pump => Kind::Pump,
            Self::Maximise => Kind::Maximise,
            Self::Count => Kind::Count,
        }
    }
}

/// What should stay reachable.
#[derive(Debug)]
pub(crate) enum Goals {
    /// For each transition, a marking that enables it.
    Transitions,
    /// A marking that meets this. Each that does enables nothing.
    End(Box<dyn Target>),
    /// A marking that meets this. Its formula, if it has one, says just the same.
    Condition(Box<dyn Target>),
}

impl Goals {
    /// The goal, if there is just one.
    pub(crate) fn single(&self) -> Option<&dyn Target> {
        match self {
            Self::Transitions => None,
            Self::End(goal) | Self::Condition(goal) => Some(&**goal),
        }
    }
}
