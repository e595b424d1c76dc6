//! The order of the turns on one board.
//!
//! The opening gives the cheap methods fixed amounts of work, one after another, so its results are
//! the same on every run. In the race all methods go on from there, by their shares of the time,
//! until no required question is open. An afterthought then gives the others a little work.

use std::cmp::Reverse;
use std::time::Duration;

use super::task::Task;
use crate::board::{Board, Method};
use crate::work::{Meter, Work};

/// Each method joins the race this much behind the one before it, so that an easy question needs
/// only the first few.
const STAGGER: Duration = Duration::from_micros(60);
/// After a success, a method's share is this many times its usual one, for this many of its turns.
const REWARD: (u32, u32) = (6, 12);
/// The share for trying new facts on all questions.
const FACTS_SHARE: u32 = 4;
/// However little memory there is.
const FEWEST_RACING: usize = 2;

/// Whoever has set up a board.
pub(crate) trait Client: Sync {
    fn board(&self) -> &Board;

    /// Is called when questions have closed, and may close or withdraw others.
    fn review(&self) {}

    /// Work of its own, once that on the board is over.
    fn epilogue<'a>(&'a self, _clock: &'a mut Meter) -> Work<'a, ()> {
        Box::pin(async { Ok(()) })
    }
}

impl Client for Board {
    fn board(&self) -> &Board {
        self
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// With the row of the next method.
    Opening(usize),
    Race,
    Afterthought(usize),
    Done,
}

#[derive(Default)]
enum State<'a> {
    #[default]
    Unstarted,
    Paused(Task<'a>),
    Running,
    Ended,
}

#[derive(Default)]
struct Seat<'a> {
    state: State<'a>,
    /// Its time in the race, divided by its share.
    used: Duration,
    rewarded_turns: u32,
}

pub(super) struct Schedule<'a> {
    client: &'a dyn Client,
    board: &'a Board,
    phase: Phase,
    /// For each row of the table, and then for the client's own work.
    seats: Vec<Seat<'a>>,
    /// The rows that race, the cheapest in memory first.
    racers: Vec<usize>,
    /// Outside the race: the seat whose step is not over.
    unfinished: Option<usize>,
    running: usize,
    /// How many questions were open at the last review.
    reviewed: Option<usize>,
    has_epilogue: bool,
    /// For the methods' tables. A third of the memory is left for what they find.
    room: usize,
}

impl<'a> Schedule<'a> {
    pub(super) fn new(client: &'a dyn Client) -> Self {
        let (board, methods) = (client.board(), client.board().methods());
        let mut racers =
            Vec::from_iter((0..methods.len()).filter(|&row| methods[row].share(board.role) > 0));
        racers.sort_by_key(|&row| {
            (methods[row].table_bytes, Reverse(methods[row].share(board.role)))
        });
        let mut seats = Vec::from_iter((0..=methods.len()).map(|_| Seat::default()));
        (0..).zip(&racers).for_each(|(rank, &row)| seats[row].used = rank * STAGGER);
        Self {
            client,
            board,
            phase: Phase::Opening(0),
            seats,
            racers,
            unfinished: None,
            running: 0,
            reviewed: None,
            has_epilogue: true,
            room: board.budget().room() / 3 * 2,
        }
    }

    pub(super) fn is_done(&self) -> bool {
        self.phase == Phase::Done
    }

    pub(super) fn is_racing(&self) -> bool {
        self.phase == Phase::Race
    }

    /// The task whose turn it is. None if the work is over, or must wait for one that is running.
    pub(super) fn take(&mut self) -> Option<Task<'a>> {
        let (row, mut task) = loop {
            // Even with no time at all, the initial marking is looked at.
            let is_over = self.phase != Phase::Opening(0) && self.board.budget().is_over();
            let is_won = self.is_racing() && !self.board.has_required_questions();
            if self.is_done() || self.running > 0 && (is_over || is_won || !self.is_racing()) {
                return None;
            } else if is_over {
                self.end(Phase::Done);
            } else if !self.is_racing() {
                if let Some(next) = self.next_step() {
                    break next;
                }
            } else if let Some(next) = (!is_won).then(|| self.next_racer()).flatten() {
                break next;
            } else if self.running > 0 {
                return None;
            } else {
                self.end(Phase::Afterthought(0));
            }
        };
        (task.seat.1, self.seats[row].state) = (row, State::Running);
        self.running += 1;
        Some(task)
    }

    pub(super) fn give_back(&mut self, task: Task<'a>) {
        let (row, is_racing) = (task.seat.1, self.is_racing());
        let method = self.board.methods().get(row);
        let seat = &mut self.seats[row];
        self.running -= 1;
        if is_racing {
            let left = seat.rewarded_turns.saturating_sub(1);
            seat.rewarded_turns = if task.tally.has_progress { REWARD.1 } else { left };
            let share = method.map_or(FACTS_SHARE, |method| method.share(self.board.role));
            seat.used += task.time / (share * if seat.rewarded_turns > 0 { REWARD.0 } else { 1 });
        } else if !task.has_ended() && !task.is_spent() {
            self.unfinished = Some(row);
        }
        let is_in_the_way = task.is_spent() && !self.has_room_for_all();
        self.seats[row].state = match method {
            Some(_) if task.has_ended() => State::Ended,
            _ if task.has_ended() || is_in_the_way => State::Unstarted,
            _ => State::Paused(task),
        };
    }

    fn end(&mut self, next: Phase) {
        let is_waiting = |&row: &usize| {
            matches!(self.seats[row].state, State::Unstarted) && !self.has_room_for(row)
        };
        if self.is_racing() && next == Phase::Done && self.racers.iter().any(is_waiting) {
            self.board.budget().lack_room();
        }
        // A method that has raced knows only the required questions, so it starts anew.
        self.seats.iter_mut().for_each(|seat| seat.state = State::Unstarted);
        self.phase = next;
    }

    /// In the opening or the afterthought. None if it has only moved on.
    fn next_step(&mut self) -> Option<(usize, Task<'a>)> {
        let (board, own) = (self.board, self.seats.len() - 1);
        let (Phase::Opening(row) | Phase::Afterthought(row)) = self.phase else { return None };
        let is_opening = matches!(self.phase, Phase::Opening(_));
        if let Some(row) = self.unfinished.take() {
            return Some((row, self.resume(row)?));
        } else if self.phase != Phase::Opening(0) && self.needs_review() {
            return Some((own, self.review()));
        }
        let Some(method) = board.methods().get(row).filter(|_| board.open_count() > 0) else {
            if is_opening {
                self.phase = if board.has_required_questions() {
                    Phase::Race
                } else {
                    Phase::Afterthought(0)
                };
            } else if std::mem::take(&mut self.has_epilogue) {
                self.end(Phase::Afterthought(own));
                let client = self.client;
                let work = |mut meter| -> Work<()> {
                    Box::pin(async move { client.epilogue(&mut meter).await })
                };
                return Some((own, Task::new("extras", board, work)));
            } else {
                self.end(Phase::Done);
            }
            return None;
        };
        self.phase =
            if is_opening { Phase::Opening(row + 1) } else { Phase::Afterthought(row + 1) };
        let allowance = if is_opening { method.opening } else { method.afterthought }(board);
        let task = (allowance > 0 && self.is_ready(row)).then(|| self.resume(row)).flatten()?;
        task.allow(allowance);
        Some((row, task))
    }

    /// The one that is furthest behind its share.
    fn next_racer(&mut self) -> Option<(usize, Task<'a>)> {
        let own = self.seats.len() - 1;
        loop {
            let is_due = match self.seats[own].state {
                State::Unstarted => self.needs_review(),
                ref other => matches!(other, State::Paused(_)),
            };
            let ready = self
                .racers
                .iter()
                .copied()
                .filter(|&row| self.is_ready(row) && self.has_room_for(row));
            let row = is_due
                .then_some(own)
                .into_iter()
                .chain(ready)
                .min_by_key(|&row| self.seats[row].used)?;
            let is_new = matches!(self.seats[row].state, State::Unstarted);
            if is_new && row != own {
                // One that had to wait does not get all the time until it has caught up.
                let started = self.seats[..own]
                    .iter()
                    .filter(|seat| matches!(seat.state, State::Paused(_) | State::Running));
                let least = started.map(|seat| seat.used).min().unwrap_or_default();
                self.seats[row].used = self.seats[row].used.max(least);
            }
            if let Some(task) =
                if is_new && row == own { Some(self.review()) } else { self.resume(row) }
            {
                task.race();
                return Some((row, task));
            }
        }
    }

    fn is_ready(&self, row: usize) -> bool {
        let methods = self.board.methods();
        let is_before = |(other, seat): (&Method, &Seat)| {
            Some(other.name) == methods[row].after
                && match seat.state {
                    State::Unstarted => other.may_start(self.board),
                    ref started => !matches!(started, State::Ended),
                }
        };
        match self.seats[row].state {
            State::Unstarted => {
                methods[row].after.is_none() || !methods.iter().zip(&self.seats).any(is_before)
            }
            ref other => matches!(other, State::Paused(_)),
        }
    }

    /// The seat's task, new or paused, unless its method has nothing to do.
    fn resume(&mut self, row: usize) -> Option<Task<'a>> {
        let (board, method) = (self.board, self.board.methods().get(row));
        if let State::Paused(task) = std::mem::replace(&mut self.seats[row].state, State::Ended) {
            return method.is_none_or(|method| method.has_work(board)).then_some(task);
        }
        let mut task = Task::of(method.filter(|method| method.may_start(board))?, board);
        task.tables =
            board.budget().reserve_for(self.tables(row).min(self.room / FEWEST_RACING)).ok();
        Some(task)
    }

    fn tables(&self, row: usize) -> usize {
        self.board.methods()[row].table_bytes * self.board.flat().size()
    }

    fn has_room_for_all(&self) -> bool {
        self.racers.iter().map(|&row| self.tables(row)).sum::<usize>() <= self.room
    }

    /// Where there is no room for all the methods, the later ones wait for an earlier one to end.
    fn has_room_for(&self, row: usize) -> bool {
        let has_started =
            |&other: &usize| matches!(self.seats[other].state, State::Paused(_) | State::Running);
        let started = self.racers.iter().copied().filter(has_started);
        has_started(&row)
            || started.clone().count() < FEWEST_RACING
            || started.chain([row]).map(|row| self.tables(row)).sum::<usize>() <= self.room
    }

    fn needs_review(&self) -> bool {
        let open = self.board.open_count();
        open > 0 && (self.reviewed != Some(open) || self.board.has_new_facts())
    }

    fn review(&mut self) -> Task<'a> {
        let (board, client) = (self.board, self.client);
        self.reviewed = Some(board.open_count());
        Task::new("facts", board, |mut meter| {
            Box::pin(async move {
                let swept =
                    if board.has_new_facts() { board.use_facts(&mut meter).await } else { Ok(()) };
                client.review();
                swept
            })
        })
    }
}
