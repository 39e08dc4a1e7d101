//! What happens to a unit.

/// One thing that happened to the unit now running, and the unit's age at the time.
///
/// A unit is observed from age 0 until its latest event, except before a [`Start`](Self::Start).
/// Ages are in any one unit of time, and never decrease within a life.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
// Compact serde formats store a variant by its position: add new ones at the end.
pub enum Event<F> {
    /// It failed and was repaired. Two at one age are two failures.
    Failure(F),
    /// It had preventive maintenance.
    Maintenance(F),
    /// It was replaced. The next event belongs to a new unit, counted from age 0.
    Replacement(F),
    /// It is still running. Time without a failure is evidence too.
    Age(F),
    /// Observation begins or resumes. What happened since the previous event is unknown.
    Start(F),
}

impl<F: Copy> Event<F> {
    /// The unit's age when it happened.
    pub fn age(&self) -> F {
        let (Self::Failure(age)
        | Self::Maintenance(age)
        | Self::Replacement(age)
        | Self::Age(age)
        | Self::Start(age)) = *self;
        age
    }
}
