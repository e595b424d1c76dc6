use pnet_net::{PlaceId, Summary, Tokens, Trace, TransitionId};

use super::history::History;
use crate::board::{Board, QuestionId};
use crate::formula::Monitor;
use crate::methods::monitoring::monitor_of;
use crate::net::LONGEST_TRACE;
use crate::question::{At, Trigger};
use crate::work::{Meter, Reservation, Stop};

/// A marking that moves, and posts whatever it shows on its way.
///
/// It keeps its enabled transitions up to date, so a firing costs what it touches.
pub(crate) struct Walker<'a> {
    board: &'a Board,
    marking: Vec<Tokens>,
    transitions: Vec<TransitionState>,
    places: Vec<PlaceState>,
    enabled: Vec<TransitionId>,
    /// The places whose questions the last firing may have answered.
    suspect: Vec<PlaceId>,
    newly_enabled: Vec<TransitionId>,
    /// Transitions that were enabled for the first time, and may not be any more.
    discovered: Vec<TransitionId>,
    moved: Vec<PlaceId>,
    history: History,
    memory: Reservation<'a>,
    monitor: Monitor,
    /// How many questions were open when the monitor was last checked for closed ones.
    open: usize,
    triggered: Vec<QuestionId>,
    untriggered: Vec<QuestionId>,
    firings: u64,
    most_firings: u64,
    events: u64,
    has_news: bool,
}

#[derive(Clone, Copy, Default)]
struct TransitionState {
    lacking_places: u32,
    /// Its index in `enabled`.
    slot: u32,
    enabled_at: u64,
}

#[derive(Clone, Copy, Default)]
struct PlaceState {
    enabled_consumers: u32,
    is_suspect: bool,
    /// It has no open question left.
    is_settled: bool,
    has_moved: bool,
}

impl<'a> Walker<'a> {
    pub(crate) fn new(board: &'a Board) -> Self {
        let net = board.net();
        let mut walker = Self {
            board,
            marking: board.flat().initial().to_vec(),
            transitions: vec![TransitionState::default(); net.transition_count()],
            places: vec![PlaceState::default(); net.place_count()],
            enabled: Vec::new(),
            suspect: Vec::new(),
            newly_enabled: Vec::new(),
            discovered: Vec::new(),
            moved: Vec::new(),
            history: History::new(net.place_count()),
            memory: board.budget().reserve(),
            monitor: Monitor::default(),
            open: usize::MAX,
            triggered: Vec::new(),
            untriggered: board.open_with(Trigger::Always).collect(),
            firings: 0,
            most_firings: LONGEST_TRACE,
            events: 0,
            has_news: false,
        };
        for transition in net.transitions() {
            let lacking =
                net.pre(transition).iter().filter(|arc| walker.marking[arc.0.index()] < arc.1);
            match lacking.count() {
                0 => walker.enable(transition),
                count => walker.transitions[transition.index()].lacking_places = count as u32,
            }
        }
        walker
    }

    /// For a walk that knows how often each transition must fire, however often that is.
    pub(crate) fn unhurried(board: &'a Board) -> Self {
        Self { most_firings: u64::MAX, ..Self::new(board) }
    }

    /// The firings since the last restart.
    pub(crate) fn trace(&self) -> Trace {
        self.history.trace()
    }

    pub(crate) fn marking(&self) -> &[Tokens] {
        &self.marking
    }

    pub(crate) fn enabled(&self) -> &[TransitionId] {
        &self.enabled
    }

    pub(crate) fn is_enabled(&self, transition: TransitionId) -> bool {
        self.transitions[transition.index()].lacking_places == 0
    }

    /// A stamp that grows with time.
    pub(crate) fn enabled_at(&self, transition: TransitionId) -> u64 {
        self.transitions[transition.index()].enabled_at
    }

    /// The enabled transition that was discovered last. Each is given once.
    pub(crate) fn take_discovery(&mut self) -> Option<TransitionId> {
        while let Some(transition) = self.discovered.pop() {
            if self.is_enabled(transition) {
                return Some(transition);
            }
            self.transitions[transition.index()].enabled_at = 0;
        }
        None
    }

    /// Whether a question was closed since the last call.
    pub(crate) fn take_news(&mut self) -> bool {
        std::mem::take(&mut self.has_news)
    }

    /// How often an enabled transition can fire in a row, unless that has no end.
    pub(crate) fn most_in_a_row(&self, transition: TransitionId) -> Option<u64> {
        self.board.flat().most_in_a_row(&self.marking, transition)
    }

    /// Goes back to the initial marking.
    pub(crate) fn restart(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let mut work = 16;
        while let Some(place) = self.moved.pop() {
            work += self.set_tokens(place, self.board.flat().initial()[place.index()]);
            self.places[place.index()].has_moved = false;
        }
        self.history.clear();
        self.firings = 0;
        meter.tick(work)?;
        self.drop_closed_formulas(meter)?;
        self.inspect(meter)
    }

    fn drop_closed_formulas(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let board = self.board;
        if self.open != board.open_count() {
            let formulas = board.open_with(Trigger::Formula).count();
            if self.open == usize::MAX || 4 * formulas < 3 * self.monitor.formula_count() {
                self.monitor = monitor_of(board, &self.marking, meter)?;
            }
            self.open = board.open_count();
        }
        Ok(())
    }

    /// Fires a transition as often as it can, up to `times`. It must be enabled.
    /// Says whether the walk can go on, which it cannot past the limits on tokens and traces.
    pub(crate) fn fire(
        &mut self,
        transition: TransitionId,
        times: u64,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        debug_assert!(self.is_enabled(transition));
        let flat = self.board.flat();
        let mut times = times.min(self.most_firings - self.firings);
        if times > 1 {
            times = self.most_in_a_row(transition).map_or(times, |most| most.min(times));
        }
        let fits = |&(place, gain): &(PlaceId, Tokens)| {
            gain.checked_mul(times)
                .and_then(|all| self.marking[place.index()].checked_add(all))
                .is_some()
        };
        if times == 0
            || self.history.len() as u64 >= LONGEST_TRACE
            || !flat.gains(transition).iter().all(fits)
        {
            return Ok(false);
        }
        self.firings += times;
        self.history.record(flat, transition, times, &self.marking);
        let mut work = 0;
        for &(place, loss) in flat.losses(transition) {
            work += self.set_tokens(place, self.marking[place.index()] - loss * times);
        }
        for &(place, gain) in flat.gains(transition) {
            work += self.set_tokens(place, self.marking[place.index()] + gain * times);
        }
        meter.tick(work)?;
        self.inspect(meter)?;
        Ok(self.memory.hold(self.history.bytes() + self.monitor.bytes()).is_ok())
    }

    /// Fires a sequence, of which this is the summary, for as many rounds as it allows or fewer.
    pub(crate) fn leap(
        &mut self,
        body: Trace,
        summary: &Summary,
        rounds: u64,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        if let Some(changes) = summary.after(&self.marking[..], rounds) {
            self.history.record_leap(body, rounds);
            let work =
                changes.into_iter().map(|(place, tokens)| self.set_tokens(place, tokens)).sum();
            meter.tick(work)?;
        }
        self.inspect(meter)
    }

    /// Returns its work.
    fn set_tokens(&mut self, place: PlaceId, tokens: Tokens) -> usize {
        let (net, before) =
            (self.board.net(), std::mem::replace(&mut self.marking[place.index()], tokens));
        if !std::mem::replace(&mut self.places[place.index()].has_moved, true) {
            self.moved.push(place);
        }
        self.suspect(place);
        for &(transition, weight) in net.consumers(place) {
            let lacking = &mut self.transitions[transition.index()].lacking_places;
            match (before >= weight, tokens >= weight) {
                (false, true) => {
                    *lacking -= 1;
                    if *lacking == 0 {
                        self.enable(transition);
                    }
                }
                (true, false) => {
                    *lacking += 1;
                    if *lacking == 1 {
                        self.disable(transition);
                    }
                }
                (true, true) if tokens > before && *lacking == 0 => {
                    net.pre(transition).iter().for_each(|arc| self.suspect(arc.0));
                }
                _ => {}
            }
        }
        6 + 2 * net.consumers(place).len() + self.monitor.change(place, before, tokens)
    }

    fn enable(&mut self, transition: TransitionId) {
        self.events += 1;
        if self.enabled_at(transition) == 0 {
            self.discovered.push(transition);
        }
        let slot = self.enabled.len() as u32;
        self.transitions[transition.index()] =
            TransitionState { lacking_places: 0, slot, enabled_at: self.events };
        self.enabled.push(transition);
        self.newly_enabled.push(transition);
        for &(place, _) in self.board.net().pre(transition) {
            self.places[place.index()].enabled_consumers += 1;
            self.suspect(place);
        }
    }

    fn disable(&mut self, transition: TransitionId) {
        let slot = self.transitions[transition.index()].slot;
        self.enabled.swap_remove(slot as usize);
        if let Some(moved) = self.enabled.get(slot as usize) {
            self.transitions[moved.index()].slot = slot;
        }
        for &(place, _) in self.board.net().pre(transition) {
            self.places[place.index()].enabled_consumers -= 1;
        }
    }

    #[inline]
    fn suspect(&mut self, place: PlaceId) {
        let state = &mut self.places[place.index()];
        if !state.is_settled && !std::mem::replace(&mut state.is_suspect, true) {
            self.suspect.push(place);
        }
    }

    fn inspect(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let board = self.board;
        let mut work = 4 * self.newly_enabled.len();
        while let Some(transition) = self.newly_enabled.pop() {
            // During a restart, a transition can be enabled by a mixture of two markings.
            self.has_news |= self.is_enabled(transition) && board.post_enabled(transition);
        }
        while let Some(place) = self.suspect.pop() {
            let state = &mut self.places[place.index()];
            (state.is_suspect, state.is_settled) =
                (false, board.triggered_at(place, true, true).next().is_none());
            work += 4;
            let consumers = state.enabled_consumers;
            let two_tokens = consumers > 0 && self.marking[place.index()] > 1;
            self.triggered.extend(board.triggered_at(place, two_tokens, consumers > 1));
        }
        self.monitor.take_met(&mut self.triggered);
        self.triggered.extend_from_slice(&self.untriggered);
        if self.enabled.is_empty() {
            self.triggered.extend(board.open_with(Trigger::Dead));
        }
        while let Some(id) = self.triggered.pop() {
            if board.is_open(id)
                && let Some(shown) =
                    board.target(id).test(board.flat(), At::Marking(&self.marking), meter)?
            {
                let post =
                    |meter: &mut Meter| self.history.post(board, id, shown, &self.marking, meter);
                self.has_news |= meter.unlimited(post)?;
            }
        }
        meter.tick(work)
    }
}
