//! Gives the memory that work has freed back to the system.
//!
//! glibc keeps it for the thread that took it, so each thread would stay as large as the largest
//! search that it ever ran. Other allocators give it back by themselves.

use std::time::Duration;

use tokio::sync::Notify;
use tokio::time::timeout;

static FREED: Notify = Notify::const_new();

pub(crate) fn note_freed() {
    FREED.notify_one();
}

/// It waits for a pause in the work, which would only take the memory again.
pub(crate) async fn give_back_in_pauses() {
    const PAUSE: Duration = Duration::from_millis(500);
    loop {
        FREED.notified().await;
        while timeout(PAUSE, FREED.notified()).await.is_ok() {}
        let _ = tokio::task::spawn_blocking(allocator::trim).await;
    }
}

/// For a search that takes much, and may follow each edit with no pause. The reserves speed up
/// analyses, so they are left alone until there is such a search.
pub(crate) fn give_back_after<T>(search: impl FnOnce() -> T) -> T {
    allocator::limit_reserves();
    let found = search();
    allocator::trim();
    found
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
