//! Gives the memory that work has freed back to the system.
//!
//! glibc keeps it for the thread that took it, so each thread would stay as large as the largest
//! search that it ever ran. Other allocators give it back by themselves.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

static HAS_FREED: AtomicBool = AtomicBool::new(false);

pub(crate) fn note_freed() {
    HAS_FREED.store(true, Ordering::Relaxed);
}

/// Allocation waits while memory is given back, so that is put off unless `is_calm`.
pub(crate) async fn give_back(is_calm: fn() -> bool) {
    const INTERVAL: Duration = Duration::from_millis(500);
    allocator::limit_reserves();
    loop {
        tokio::time::sleep(INTERVAL).await;
        if is_calm() && HAS_FREED.swap(false, Ordering::Relaxed) {
            let _ = tokio::task::spawn_blocking(allocator::trim).await;
        }
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code, reason = "the standard library has no way to ask this of the allocator")]
mod allocator {
    /// Trimming leaves the free end of each thread's heap, which by default may reach 64 MiB.
    pub(super) fn limit_reserves() {
        const RESERVE: libc::c_int = 4 << 20;
        for threshold in [libc::M_TRIM_THRESHOLD, libc::M_MMAP_THRESHOLD] {
            // SAFETY: it takes no pointer, and sets a number that `free` itself changes at any time.
            unsafe { libc::mallopt(threshold, RESERVE) };
        }
    }

    pub(super) fn trim() {
        // SAFETY: it takes no pointer, and touches only free memory, under the allocator's locks.
        unsafe { libc::malloc_trim(0) };
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
mod allocator {
    pub(super) fn limit_reserves() {}

    pub(super) fn trim() {}
}
