use pnet_net::{PlaceId, Tokens, TransitionId};

use super::{Board, QuestionId};

/// Picks out the open questions that a marking may answer, from its enabled transitions.
pub(crate) struct Lookout {
    enabled_consumers: Vec<u32>,
    touched: Vec<PlaceId>,
    suspects: Vec<QuestionId>,
}

impl Lookout {
    pub(crate) fn new(board: &Board) -> Self {
        let enabled_consumers = vec![0; board.net().place_count()];
        Self { enabled_consumers, touched: Vec::new(), suspects: Vec::new() }
    }

    /// Posts the enabled transitions, and returns the other questions that are worth a test.
    pub(crate) fn suspects(
        &mut self,
        board: &Board,
        marking: &[Tokens],
        enabled: &[TransitionId],
    ) -> &[QuestionId] {
        self.suspects.clear();
        for &transition in enabled {
            board.post_enabled(transition);
            for &(place, _) in board.net().pre(transition) {
                let count = &mut self.enabled_consumers[place.index()];
                if *count == 0 {
                    self.touched.push(place);
                }
                *count += 1;
            }
        }
        for place in self.touched.drain(..) {
            let consumers = std::mem::take(&mut self.enabled_consumers[place.index()]);
            self.suspects.extend(suspects_at(board, place, marking[place.index()], consumers));
        }
        &self.suspects
    }
}

/// The open questions at a place that its tokens and its number of enabled consumers allow.
#[inline]
pub(crate) fn suspects_at(
    board: &Board,
    place: PlaceId,
    tokens: Tokens,
    enabled_consumers: u32,
) -> impl Iterator<Item = QuestionId> {
    let (may_share, may_conflict) = (tokens > 1 && enabled_consumers > 0, enabled_consumers > 1);
    let open = (may_share || may_conflict).then(|| board.open_at(place));
    open.into_iter().flatten().filter(move |&id| match board.question(id) {
        question if question.is_monotone() => may_share,
        _ => may_conflict,
    })
}
