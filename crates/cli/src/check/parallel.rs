use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::{io, thread};

/// Works on several inputs at once, and hands the results on in the order of the inputs.
pub(super) fn in_order<T: Sync, R: Send>(
    inputs: &[T],
    workers: usize,
    work: impl Fn(&T) -> R + Sync,
    mut deliver: impl FnMut(R) -> io::Result<()>,
) -> io::Result<()> {
    if workers <= 1 {
        return inputs.iter().map(work).try_for_each(deliver);
    }
    let next = AtomicUsize::new(0);
    thread::scope(|scope| {
        let (sender, results) = mpsc::sync_channel(workers);
        for _ in 0..workers {
            let (sender, next, work) = (sender.clone(), &next, &work);
            thread::Builder::new().stack_size(crate::STACK).spawn_scoped(scope, move || {
                while let at = next.fetch_add(1, Ordering::Relaxed)
                    && let Some(input) = inputs.get(at)
                    && sender.send((at, work(input))).is_ok()
                {}
            })?;
        }
        drop(sender);
        let (mut early, mut due) = (BTreeMap::new(), 0);
        for (at, result) in results {
            early.insert(at, result);
            while let Some(result) = early.remove(&due) {
                deliver(result)?;
                due += 1;
            }
        }
        Ok(())
    })
}
