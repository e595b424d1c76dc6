use std::pin::Pin;
use std::task::{Context, Poll};

use super::budget::Stop;

/// Work on the heap, which may move to another thread while it pauses.
pub(crate) type Work<'a, T> = Pin<Box<dyn Future<Output = Result<T, Stop>> + Send + 'a>>;

/// A recursive call that may pause. Only one that has work to do takes memory.
pub(crate) struct Recursion<'a, T>(Result<T, Work<'a, T>>);

impl<'a, T> Recursion<'a, T> {
    #[inline]
    pub(crate) fn known(result: T) -> Self {
        Self(Ok(result))
    }

    #[inline]
    pub(crate) fn deeper(work: impl Future<Output = Result<T, Stop>> + Send + 'a) -> Self {
        Self(Err(Box::pin(work)))
    }
}

impl<T: Copy + Unpin> Future for Recursion<'_, T> {
    type Output = Result<T, Stop>;

    #[inline]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<Self::Output> {
        match &mut self.0 {
            Ok(known) => Poll::Ready(Ok(*known)),
            Err(work) => work.as_mut().poll(context),
        }
    }
}
