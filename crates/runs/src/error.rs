use pnet_analysis::Limit;
use pnet_net::{FireError, Net, TransitionId};

/// Why there is no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The theory needs a preplace for every transition, and this one has none.
    #[error("a transition has no preplace")]
    NoPreplace(TransitionId),
    /// A sequence is no firing sequence.
    #[error(transparent)]
    CannotFire(#[from] FireError),
    /// A process would have more than [`CONDITION_LIMIT`](crate::CONDITION_LIMIT) conditions.
    #[error("the process would have too many conditions")]
    TooLarge,
    /// The work was cut short.
    #[error("the work was cut short")]
    Stopped(Limit),
}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Self::Stopped(limit)
    }
}

pub(crate) fn require_preplaces(net: &Net) -> Result<(), Error> {
    net.transitions().find(|&t| net.pre(t).is_empty()).map_or(Ok(()), |t| Err(Error::NoPreplace(t)))
}
