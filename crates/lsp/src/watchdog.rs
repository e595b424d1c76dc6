//! Ends the server when its client's process has ended. Another process may hold the pipes open.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use process_alive::{Pid, State};

use crate::lock::lock;

const INTERVAL: Duration = Duration::from_secs(1);

#[derive(Clone, Default)]
pub(crate) struct Watchdog(Arc<Mutex<Vec<u32>>>);

impl Watchdog {
    pub(crate) fn watch(&self, process: Option<u32>) {
        // Other numbers name groups of processes.
        lock(&self.0).extend(process.filter(|&id| i32::try_from(id).is_ok_and(|id| id > 0)));
    }

    pub(crate) async fn client_ended(&self) {
        let has_ended = |&id: &u32| matches!(process_alive::state(Pid::from(id)), State::Dead);
        loop {
            tokio::time::sleep(INTERVAL).await;
            if lock(&self.0).iter().any(has_ended) {
                return;
            }
        }
    }
}
