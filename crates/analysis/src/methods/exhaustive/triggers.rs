use pnet_net::{PlaceId, Tokens};

use crate::board::{Board, QuestionId};
use crate::formula::Monitor;
use crate::graph::Graph;
use crate::methods::monitoring::monitor_of;
use crate::question::Trigger;
use crate::work::{Meter, Stop};

/// Picks out the open questions that the marking in focus may answer.
pub(super) struct Triggers {
    enabled_consumers: Vec<u32>,
    touched: Vec<PlaceId>,
    suspects: Vec<QuestionId>,
    untriggered: Vec<QuestionId>,
    /// The formulas, as of the last marking, which has these tokens on these places.
    monitor: Option<Monitor>,
    last: (Vec<Tokens>, Vec<PlaceId>),
}

impl Triggers {
    pub(super) fn new(board: &Board) -> Self {
        let places = board.net().place_count();
        Self {
            enabled_consumers: vec![0; places],
            touched: Vec::new(),
            suspects: Vec::new(),
            untriggered: board.open_with(Trigger::Always).collect(),
            monitor: None,
            last: (vec![0; places], Vec::new()),
        }
    }

    /// Posts the enabled transitions, and returns the other questions that are worth a test.
    pub(super) fn suspects(
        &mut self,
        board: &Board,
        graph: &Graph,
        meter: &mut Meter,
    ) -> Result<&[QuestionId], Stop> {
        self.suspects.clone_from(&self.untriggered);
        self.follow_formulas(board, graph, meter)?;
        for &transition in graph.enabled() {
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
            let two_tokens = graph.marking()[place.index()] > 1;
            self.suspects.extend(board.triggered_at(place, two_tokens, consumers > 1));
        }
        if graph.enabled().is_empty() {
            self.suspects.extend(board.open_with(Trigger::Dead));
        }
        Ok(&self.suspects)
    }

    fn follow_formulas(
        &mut self,
        board: &Board,
        graph: &Graph,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (tokens, marked) = &mut self.last;
        let monitor = match &mut self.monitor {
            Some(monitor) => monitor,
            none => none.insert(monitor_of(board, tokens, meter)?),
        };
        if monitor.formula_count() > 0 {
            let mut work = 0;
            for &place in marked.iter().chain(graph.marked()) {
                let now = graph.marking()[place.index()];
                let before = std::mem::replace(&mut tokens[place.index()], now);
                work += if before == now { 1 } else { monitor.change(place, before, now) };
            }
            graph.marked().clone_into(marked);
            meter.tick(work)?;
            monitor.take_met(&mut self.suspects);
        }
        Ok(())
    }
}
