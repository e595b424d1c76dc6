//! The turns of several boards.

use std::time::Duration;

use super::schedule::{Client, Schedule};
use super::task::Task;

/// Each with the time that it has had since the last board was let in.
pub(super) struct Queue<'a>(Vec<(Schedule<'a>, Duration)>, usize);

impl<'a> Queue<'a> {
    pub(super) fn new(clients: &[&'a dyn Client]) -> Self {
        Self(clients.iter().map(|&client| (Schedule::new(client), Duration::ZERO)).collect(), 1)
    }

    pub(super) fn is_first_done(&self) -> bool {
        self.0[0].0.is_done()
    }

    pub(super) fn is_done(&self) -> bool {
        self.0.iter().all(|entry| entry.0.is_done())
    }

    /// A turn on the board that has had the least time, of those that are let in and have one.
    pub(super) fn take(&mut self) -> Option<Task<'a>> {
        let Self(boards, let_in) = self;
        loop {
            let mut order = smallvec::SmallVec::<[usize; 4]>::from_iter(0..*let_in);
            order.sort_by_key(|&at| boards[at].1);
            let task = order.into_iter().find_map(|at| {
                let mut task = boards[at].0.take()?;
                task.seat.0 = at;
                Some(task)
            });
            let last = &boards[*let_in - 1].0;
            if *let_in == boards.len() || !(last.is_done() || last.is_racing()) {
                return task;
            }
            *let_in += 1;
            boards.iter_mut().for_each(|entry| entry.1 = Duration::ZERO);
            if task.is_some() {
                return task;
            }
        }
    }

    pub(super) fn give_back(&mut self, task: Task<'a>) {
        let (schedule, time) = &mut self.0[task.seat.0];
        *time += task.time;
        schedule.give_back(task);
    }
}
