use std::time::{Duration, Instant};

use pnet_analysis::{Cancel, Limit, Options};

/// The time and memory of one call.
#[derive(Clone)]
pub(crate) struct Budget {
    start: Instant,
    time: Duration,
    memory: usize,
    cancel: Cancel,
    work: usize,
}

impl Budget {
    const WORK_BETWEEN_LOOKS: usize = 20_000;

    pub(crate) fn new(options: &Options) -> Self {
        let (time, memory, cancel) = (options.budget, options.memory, options.cancel.clone());
        Self { start: Instant::now(), time, memory, cancel, work: 0 }
    }

    /// One of this many equal parts of the time that is left.
    pub(crate) fn part(&self, parts: u32) -> Self {
        let time = self.time.saturating_sub(self.start.elapsed()) / parts;
        Self { start: Instant::now(), time, work: 0, ..self.clone() }
    }

    pub(crate) fn with_half_the_memory(self) -> Self {
        Self { memory: self.memory / 2, ..self }
    }

    #[inline]
    pub(crate) fn tick(&mut self, work: usize) -> Result<(), Limit> {
        self.work += work;
        if self.work < Self::WORK_BETWEEN_LOOKS { Ok(()) } else { self.look() }
    }

    pub(crate) fn look(&mut self) -> Result<(), Limit> {
        if self.cancel.is_cancelled() {
            Err(Limit::Cancelled)
        } else if self.start.elapsed() >= self.time {
            Err(Limit::Time)
        } else {
            self.work = 0;
            Ok(())
        }
    }

    /// Fails if this much memory is past the cap.
    pub(crate) fn allow(&self, bytes: usize) -> Result<(), Limit> {
        if bytes > self.memory { Err(Limit::Memory) } else { Ok(()) }
    }

    /// Sets memory aside for the rest of the call.
    pub(crate) fn keep(&mut self, bytes: usize) {
        self.memory = self.memory.saturating_sub(bytes);
    }
}
