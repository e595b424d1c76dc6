//! A method at work, which is kept from one turn to the next.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::task::Waker;
use std::time::Duration;

use crate::board::{Board, Method};
use crate::work::{Budget, Meter, Reservation, Tally, Turn, Work};

/// A task's first turn, which doubles up to the longest.
const TURN: (Duration, Duration) = (Duration::from_micros(500), Duration::from_millis(2));

pub(super) struct Task<'a> {
    name: &'static str,
    budget: &'a Budget,
    /// None once it has ended. It has then posted all that it knows.
    work: Option<Work<'a, ()>>,
    turn: Arc<Turn>,
    length: Duration,
    /// Its portfolio, and its place there.
    pub(super) seat: (usize, usize),
    pub(super) is_deep: bool,
    pub(super) tables: Option<Reservation<'a>>,
    /// Of its last turn.
    pub(super) time: Duration,
    pub(super) tally: Tally,
}

impl<'a> Task<'a> {
    pub(super) fn new(
        name: &'static str,
        board: &'a Board,
        work: impl FnOnce(Meter) -> Work<'a, ()>,
    ) -> Self {
        let (budget, turn) = (board.budget(), Arc::new(Turn::default()));
        turn.allowance.store(u64::MAX, Relaxed);
        Self {
            name,
            budget,
            work: Some(work(Meter::taking_turns(budget, turn.clone(), board.settled().clone()))),
            turn,
            length: TURN.0,
            seat: (0, 0),
            is_deep: false,
            tables: None,
            time: Duration::ZERO,
            tally: Tally::default(),
        }
    }

    pub(super) fn of(method: &'static Method, board: &'a Board) -> Self {
        let task = Self::new(method.name, board, |mut meter| {
            Box::pin(async move {
                meter.watch(board.closed());
                (method.run)(board, &mut meter).await
            })
        });
        Self { is_deep: method.is_deep, ..task }
    }

    /// Has it go on until it has done this much work in all.
    pub(super) fn allow(&self, work: u64) {
        self.turn.allowance.store(work, Relaxed);
        self.turn.is_spent.store(false, Relaxed);
    }

    /// Has it go on until no required question is open.
    pub(super) fn race(&self) {
        self.allow(u64::MAX);
        self.turn.is_racing.store(true, Relaxed);
    }

    pub(super) fn has_ended(&self) -> bool {
        self.work.is_none()
    }

    pub(super) fn is_spent(&self) -> bool {
        self.turn.is_spent.load(Relaxed)
    }

    /// Whether it calls for a thread of its own.
    pub(super) fn is_heavy(&self) -> bool {
        self.is_deep || self.is_racing()
    }

    pub(super) fn is_racing(&self) -> bool {
        self.turn.is_racing.load(Relaxed)
    }

    pub(super) fn run(&mut self) {
        let start = self.budget.elapsed();
        self.turn.ends.store((start + self.length).as_nanos() as u64, Relaxed);
        self.length = TURN.1.min(2 * self.length);
        let own = Tally {
            bytes: self.tally.bytes,
            most_bytes: self.tally.most_bytes,
            ..Tally::default()
        };
        Tally::update(|tally| *tally = own);
        let context = &mut std::task::Context::from_waker(Waker::noop());
        self.work.take_if(|work| work.as_mut().poll(context).is_ready());
        (self.time, self.tally) = (self.budget.elapsed() - start, Tally::update(std::mem::take));
        if let Some(stats) = &self.budget.limits.stats {
            let tables = self.tables.as_ref().map_or(0, Reservation::bytes);
            stats.add(self.name, self.time, tables + self.tally.most_bytes, self.tally.closed);
        }
    }
}
