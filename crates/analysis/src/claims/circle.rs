//! Whether the net can stop with tokens that wait for one another in a circle.

use pnet_net::Condition;

use super::Claims;
use super::posing::Plan;
use crate::answer::{Effort, Verdict};
use crate::board::Context;
use crate::judgement::Judgement;
use crate::options::Options;

impl Claims {
    /// Once the rest is decided, and if a stop may else be meant: the claim that it cannot. That is
    /// freedom from deadlock where every other stop is final.
    pub(crate) fn pose_circle(&self, context: &Context) -> Option<&Self> {
        let (net, stuck_free) = (self.board.net(), self.plans.last()?.judge(&self.board));
        let may_be_meant = self.circles > Effort::None
            && stuck_free.verdict == Verdict::No
            && self.extras.get()?.1 != Verdict::Yes
            && net.workflow().is_err();
        let work = if self.circles == Effort::Full { 1 << 22 } else { 1 << 16 };
        let circle = may_be_meant.then(|| net.circular_wait(work))??;
        let is_impossible = circle == Condition::constant(false);
        let options = Options::default().with_finals(vec![Condition::Not(circle.into())]);
        let options =
            options.with_deadlocks(if is_impossible { Effort::None } else { self.circles });
        let mut own =
            Self::new(context, &options, Vec::from_iter(stuck_free.trace.as_deref().cloned()));
        own.is_curious = false;
        if is_impossible {
            own.plans[0] = Plan::Known(Judgement::of(Verdict::Yes));
        }
        Some(self.circle.get_or_init(|| own.into()))
    }
}
