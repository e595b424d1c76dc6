use std::collections::VecDeque;

use crate::board::{Board, QuestionId};
use crate::work::{Meter, Stop};

/// Gives each question an allowance of work, and then three times as much, while it is open.
pub(crate) struct Rounds(VecDeque<(QuestionId, u64)>);

impl Rounds {
    pub(crate) fn new(questions: impl IntoIterator<Item = QuestionId>, allowance: u64) -> Self {
        Self(questions.into_iter().map(|id| (id, allowance)).collect())
    }

    pub(crate) async fn next(
        &mut self,
        board: &Board,
        meter: &mut Meter,
    ) -> Result<Option<(QuestionId, u64)>, Stop> {
        meter.tick(64)?;
        meter.pause().await;
        // Work that ends for lack of memory is not tried for ever.
        let is_wanted =
            |&(id, allowance): &(QuestionId, u64)| board.is_open(id) && allowance < 1 << 44;
        let next = std::iter::from_fn(|| self.0.pop_front()).find(is_wanted);
        self.0.extend(next.map(|(id, allowance)| (id, 3 * allowance)));
        Ok(next)
    }

    /// Leaves the last question out of the later rounds, if more work could not help with it.
    pub(crate) fn finish_if(&mut self, is_finished: bool) {
        self.0.pop_back_if(|_| is_finished);
    }
}
