//! A way for a long calculation to let its caller run.

use core::cell::RefCell;

/// The caller's own work, to be done between the steps of a calculation.
///
/// Every loop whose length depends on the settings calls [`here`](Self::here) once in each round,
/// unless a loop inside it does. So the time between two calls depends only on the number of cells.
#[derive(Clone, Copy)]
pub(crate) struct Pause<'a>(Option<&'a dyn Fn()>);

impl<'a> Pause<'a> {
    /// The calculation runs to its end without a pause.
    pub(crate) const NONE: Self = Self(None);

    pub(crate) fn new(work: &'a dyn Fn()) -> Self {
        Self(Some(work))
    }

    /// Makes `work` callable through a shared reference, as [`new`](Self::new) needs it.
    pub(crate) fn shared(work: impl FnMut()) -> impl Fn() {
        let work = RefCell::new(work);
        // It is never called from inside itself, so the borrow cannot fail.
        move || work.try_borrow_mut().map_or((), |mut work| work())
    }

    /// Lets the caller do its work now.
    #[inline]
    pub(crate) fn here(self) {
        if let Some(work) = self.0 {
            work();
        }
    }
}
