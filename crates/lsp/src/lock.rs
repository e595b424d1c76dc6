use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic costs one request, and not the state that it had locked.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
