//! Code that is linked only if a program asks for it.

use core::fmt;

/// A pointer to the formulas of an optional part of the model.
///
/// The part's constructor stores the pointer, and nothing else names the formulas. So the linker
/// leaves them out of firmware that never calls that constructor, although the same types and the
/// same planner serve every configuration.
#[derive(Clone, Copy)]
pub(crate) struct Linked<T>(pub(crate) T);

/// The pointer follows from the type that holds it, so it tells no two values apart.
impl<T> PartialEq for Linked<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> fmt::Debug for Linked<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
