//! When the caller hears of partial results.

use std::time::Duration;

use crate::portfolio::Client;

/// The least time between two reports of partial results, and the most.
const GAP: (Duration, Duration) = (Duration::from_millis(30), Duration::from_millis(250));
/// How long findings that are complete wait for the claims, so that both come as one report.
const GRACE: Duration = Duration::from_millis(3);

pub(super) struct Reporter<'a> {
    clients: &'a [&'a dyn Client],
    last: Duration,
    /// How many questions were open then, which shows whether there is news.
    open: usize,
    /// When the complete findings are to be reported, until they have been.
    findings_due: Option<Duration>,
    has_seen_findings: bool,
}

impl<'a> Reporter<'a> {
    pub(super) fn new(clients: &'a [&'a dyn Client]) -> Self {
        Self {
            clients,
            last: Duration::ZERO,
            open: usize::MAX,
            findings_due: None,
            has_seen_findings: false,
        }
    }

    /// Reports if it is time, and says how soon to ask again.
    pub(super) fn watch(&mut self, are_findings_done: bool, report: impl FnOnce()) -> Duration {
        let budget = self.clients[0].board().budget();
        let (now, open) =
            (budget.elapsed(), self.clients.iter().map(|one| one.board().open_count()).sum());
        if are_findings_done && !std::mem::replace(&mut self.has_seen_findings, true) {
            self.findings_due = Some(now + GRACE);
        }
        let usual = self.last + if open == self.open { GAP.1 } else { GAP.0 };
        let due = self.findings_due.unwrap_or(usual);
        if now < due {
            return GAP.0.min(due - now);
        }
        report();
        // However long a report takes, reports get a tenth of the time at most.
        let after = budget.elapsed();
        (self.last, self.open, self.findings_due) = (after + 9 * (after - now), open, None);
        GAP.0
    }
}
