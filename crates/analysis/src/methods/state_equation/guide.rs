//! Tries to fire the counts that solve the state equation, in some order.

use fastrand::Rng;

use super::system::Counts;
use crate::methods::walks::Walker;
use crate::work::{Meter, Stop};

const TRIES: usize = 4;

/// The walker posts what it sees on the way.
pub(crate) async fn follow(
    walker: &mut Walker<'_>,
    counts: &Counts,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Result<(), Stop> {
    for attempt in 0..TRIES {
        walker.restart(meter)?;
        let mut left: Vec<_> =
            counts.iter().map(|&(t, count)| (t, (count - 1e-5).ceil() as u64)).collect();
        left.retain(|entry| entry.1 > 0);
        let mut has_fired = true;
        while std::mem::take(&mut has_fired) {
            // The first try keeps one order, so that its loops fold into `(a, b) ×500`.
            if attempt > 0 {
                rng.shuffle(&mut left);
            }
            for (transition, count) in &mut left {
                if walker.is_enabled(*transition) {
                    let most = walker.most_in_a_row(*transition).unwrap_or(u64::MAX).min(*count);
                    let times = if attempt % 2 == 0 { most } else { 1 + most / 64 }.min(most);
                    if !walker.fire(*transition, times, meter)? {
                        return Ok(());
                    }
                    (*count, has_fired) = (*count - times, true);
                }
            }
            left.retain(|entry| entry.1 > 0);
            meter.tick(2 * left.len())?;
            meter.pause().await;
        }
        if left.is_empty() {
            break;
        }
    }
    Ok(())
}
