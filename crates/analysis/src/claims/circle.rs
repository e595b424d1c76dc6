//! Whether the net can stop with tokens that wait for one another in a circle.

use pnet_net::Condition;

use super::{Claims, Judgement};
use crate::{Effort, Options, Verdict};

impl Claims {
    /// That it cannot, which is freedom from deadlock where every other stop is final. It has a
    /// board of its own, as few nets need it.
    pub(super) fn circle_free(&self, stuck_free: &Judgement) -> Judgement {
        let (board, effort) = (&self.board, self.circles);
        let work = if effort == Effort::Full { 1 << 22 } else { 1 << 16 };
        let Some(circle) = board.net().circular_wait(work) else { return Judgement::default() };
        if circle == Condition::constant(false) {
            return Judgement::of(Verdict::Yes);
        }
        let finals = vec![Condition::Not(circle.into())];
        let options = Options::default().with_finals(finals).with_deadlocks(effort);
        let own = Self { is_curious: false, ..Self::new(board.shape(), &options, board.budget()) };
        own.decide(&self.facts(), &Vec::from_iter(stuck_free.trace.as_deref().cloned()));
        own.plans[0].judge(&own.board)
    }
}
