//! Which method runs when, and on which thread.

mod nested;
mod queue;
mod schedule;
mod task;
mod threads;

use std::time::Duration;

pub(crate) use self::nested::{first_allowance, in_turn};
use self::queue::Queue;
pub(crate) use self::schedule::Client;
use crate::work::give_way;

/// Is called on the caller's thread, with whether the work on the first board is over. It says how
/// soon it wants to be called again.
pub(crate) type Watch<'a> = &'a mut dyn FnMut(bool) -> Duration;

/// Works on the boards until they are decided or the budget ends. Each waits for the one before it,
/// unless that is hard. Light work stays on this thread, and so does all if threads are not allowed;
/// between two turns here, it gives way to its caller.
pub(crate) async fn decide(clients: &[&dyn Client], watch: Watch<'_>) {
    let Some(board) = clients.first().map(|client| client.board()) else { return };
    let (mut queue, mut threads) = (Queue::new(clients), board.budget().limits.threads);
    let mut next = queue.take();
    while let Some(mut task) = next.take() {
        if let Some(threads) = threads.take_if(|_| task.is_heavy()) {
            // If no thread can be started, the task comes back.
            next = threads::work_off(&mut queue, task, (threads, board.net().place_count()), watch);
            continue;
        }
        task.run();
        queue.give_back(task);
        next = queue.take();
        if next.is_some() {
            watch(queue.is_first_done());
            give_way().await;
        }
    }
}
