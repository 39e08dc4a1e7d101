//! Sums up any number of events in a fixed size, without losing what they say about failures.

#[cfg(feature = "snapshot")]
mod bytes;
#[cfg(feature = "storage")]
mod in_place;
mod likelihood;
mod maintenance;
mod merge;
#[cfg(feature = "serde")]
mod serde_form;
#[cfg(any(feature = "serde", feature = "snapshot"))]
mod stored;
mod unit;

use heapless::Vec;

pub use likelihood::Likelihood;
pub(crate) use maintenance::MaintenanceFormulas;
pub use unit::Unit;

use crate::error::Error;
use crate::input::grid::{ShapeGrid, fill};
use crate::input::{Event, FailureFilter, Policy, Restoration, check};
use crate::numeric::{Real, Sum};

/// All that any number of events say about how a unit fails, in a fixed size.
///
/// It takes one event at a time, adds up across lives and across machines, and counts the time
/// that the running unit has gone without a failure. It depends on the grid of shapes, on the
/// [`FailureFilter`] and, once it holds a maintenance, on the [`Restoration`]. It does not depend on
/// a prior's weights or reference age, or on costs.
///
/// ```
/// use wearout_core::{Event, Evidence, ShapeGrid};
///
/// let mut fleet = Evidence::<f32, 32>::new(ShapeGrid::default())?;
/// let mut pump = fleet.clone();
/// pump.record(Event::Failure(910.0))?;
/// pump.record(Event::Age(1200.0))?;
/// fleet.merge(&pump)?;
/// assert_eq!(fleet.failures(), 1);
/// # Ok::<(), wearout_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Evidence<F: Real, const CELLS: usize> {
    grid: ShapeGrid<F>,
    restoration: Option<Restoration<F>>,
    filter: FailureFilter<F>,
    /// Whether a maintenance was recorded, which ties the evidence to `restoration`.
    maintained: bool,
    failures: u32,
    /// The sums below measure ages in the power of two above this one, so that no power of an age
    /// overflows, whatever the unit of time.
    oldest: F,
    /// Σ ln t over the failures.
    log_ages: Sum<F>,
    unit: Unit<F>,
    /// Per cell, Σ (v^β − u^β) over the closed stretches (u, v). The running unit's stretch is
    /// added once, when it closes, so frequent `Age` events cost no time and no digits.
    exposures: Vec<Sum<F>, CELLS>,
    /// Per wearing cell, what maintenance adds to Σ ln h. Empty until it has had an effect.
    reliefs: Vec<Sum<F>, CELLS>,
    /// Per wearing cell, the running unit's lift. Empty unless maintenance has affected this unit.
    lifts: Vec<F, CELLS>,
}

impl<F: Real, const CELLS: usize> Evidence<F, CELLS> {
    /// No evidence yet, and a new unit at age 0.
    ///
    /// # Errors
    ///
    /// [`Error::TooManyCells`] if `grid` has more than `CELLS`.
    pub fn new(grid: ShapeGrid<F>) -> Result<Self, Error> {
        let mut exposures = Vec::new();
        fill(&mut exposures, grid.len(), Sum::ZERO)?;
        Ok(Self {
            grid,
            restoration: None,
            filter: FailureFilter::NONE,
            maintained: false,
            failures: 0,
            oldest: F::ZERO,
            log_ages: Sum::ZERO,
            exposures,
            reliefs: Vec::new(),
            unit: Unit::NEW,
            lifts: Vec::new(),
        })
    }

    /// No evidence yet on `grid`, ready for the maintenance and the failure filter of `policy`.
    ///
    /// # Errors
    ///
    /// [`Error::TooManyCells`] if `grid` has more than `CELLS`.
    #[inline]
    pub fn for_policy(grid: ShapeGrid<F>, policy: &Policy<F>) -> Result<Self, Error> {
        let mut evidence = Self::new(grid)?;
        evidence.restoration = policy.restoration();
        evidence.filter = policy.failure_filter();
        Ok(evidence)
    }

    /// Says which failures count. An [`Advisor`](crate::Advisor) does this for you.
    ///
    /// # Errors
    ///
    /// [`Error::FilterMismatch`] if any time has been recorded under another filter. The events
    /// must then be recorded again, in new evidence.
    pub fn set_failure_filter(&mut self, filter: FailureFilter<F>) -> Result<(), Error> {
        self.check_filter(&filter)?;
        self.filter = filter;
        Ok(())
    }

    /// Says what a maintenance does. An [`Advisor`](crate::Advisor) does this for you.
    ///
    /// # Errors
    ///
    /// [`Error::RestorationMismatch`] if a maintenance was recorded under another restoration.
    pub fn set_restoration(&mut self, restoration: Option<Restoration<F>>) -> Result<(), Error> {
        if self.maintained && !self.has_restoration(restoration.as_ref()) {
            return Err(Error::RestorationMismatch);
        }
        self.restoration = restoration;
        Ok(())
    }

    /// Takes in one event. The time that it takes does not grow with history.
    ///
    /// # Errors
    ///
    /// [`Error::Age`], [`Error::TimeRanBackwards`], [`Error::DeadOnArrival`],
    /// [`Error::NoRestoration`] and [`Error::TooManyFailures`] for an event that cannot be taken,
    /// and [`Error::Precision`] if maintenance has cut a hazard beyond the range of `F`.
    pub fn record(&mut self, event: Event<F>) -> Result<(), Error> {
        let age = check::age(event.age())?;
        if age < self.unit.age {
            return Err(Error::TimeRanBackwards);
        }
        match event {
            Event::Failure(_) => self.fail(age)?,
            Event::Maintenance(_) => self.maintain(age)?,
            Event::Replacement(_) => {
                self.run_to(age);
                self.close_stretch()?;
                self.unit = Unit::NEW;
                self.lifts.clear();
            }
            Event::Age(_) => self.run_to(age),
            Event::Start(_) => {
                self.close_stretch()?;
                self.run_to(age);
                self.unit.open_from = age;
            }
        }
        Ok(())
    }

    /// The number of failures that it has learned from. Those that its filter left out are not
    /// among them.
    pub fn failures(&self) -> u32 {
        self.failures
    }

    /// The greatest age of any event, or 0.
    pub fn oldest_age(&self) -> F {
        self.oldest
    }

    /// The unit now running.
    pub fn unit(&self) -> Unit<F> {
        self.unit
    }

    /// The grid that it is gathered on.
    pub fn grid(&self) -> ShapeGrid<F> {
        self.grid
    }

    /// Which failures it learns from.
    pub fn failure_filter(&self) -> FailureFilter<F> {
        self.filter
    }

    /// Refuses another filter, unless no time has passed under this one.
    fn check_filter(&self, other: &FailureFilter<F>) -> Result<(), Error> {
        if self.oldest == F::ZERO || self.filter.matches(other) {
            Ok(())
        } else {
            Err(Error::FilterMismatch)
        }
    }

    pub(crate) fn holds_maintenance(&self) -> bool {
        self.maintained
    }

    fn has_restoration(&self, other: Option<&Restoration<F>>) -> bool {
        self.restoration
            .as_ref()
            .zip(other)
            .is_some_and(|(own, other)| own.matches(other))
    }

    fn fail(&mut self, age: F) -> Result<(), Error> {
        let last = self.unit.last_failure;
        if !self.filter.counts(age, (last > F::ZERO).then_some(last)) {
            self.run_to(age);
            return Ok(());
        }
        if age == F::ZERO {
            return Err(Error::DeadOnArrival);
        }
        let failures = self.failures.checked_add(1).ok_or(Error::TooManyFailures)?;
        if let (Some(restoration), false) = (&self.restoration, self.lifts.is_empty()) {
            let add_failure = restoration.formulas.get().add_failure;
            add_failure(&self.grid, &self.unit, &self.lifts, age, &mut self.reliefs)?;
        }
        self.run_to(age);
        self.log_ages.add((age / self.scale()).ln());
        self.failures = failures;
        if self.filter.hold_off() > F::ZERO {
            self.unit.last_failure = age;
        }
        Ok(())
    }

    fn maintain(&mut self, age: F) -> Result<(), Error> {
        let Restoration {
            share,
            warranty_end,
            formulas,
        } = self.restoration.ok_or(Error::NoRestoration)?;
        self.maintained = true;
        self.run_to(age);
        let since = self.unit.maintained_at.at_least(warranty_end);
        if age > since {
            self.close_stretch()?;
            let Self {
                grid,
                unit,
                lifts,
                reliefs,
                ..
            } = self;
            (formulas.get().maintain)(grid, unit, (share, since), lifts, reliefs)?;
        }
        Ok(())
    }

    fn run_to(&mut self, age: F) {
        self.cover(age);
        self.unit.age = age;
    }

    /// Makes `age` count as seen, and moves the sums to a larger scale if that is needed.
    #[inline(never)]
    fn cover(&mut self, age: F) {
        if age <= self.oldest {
            return;
        }
        let old_scale = self.scale();
        self.oldest = age;
        if age < old_scale {
            return;
        }
        let ratio = old_scale / self.scale();
        if self.failures > 0 {
            self.log_ages.add(F::count(self.failures) * ratio.ln());
        }
        if self
            .exposures
            .first()
            .is_some_and(|exposure| exposure.value > F::ZERO)
        {
            for (exposure, factor) in self
                .exposures
                .iter_mut()
                .zip(self.grid.shapes().powers(ratio))
            {
                exposure.scale(factor);
            }
        }
    }

    #[inline(never)]
    fn close_stretch(&mut self) -> Result<(), Error> {
        let mut open = Vec::<F, CELLS>::new();
        fill(&mut open, self.grid.len(), F::ZERO)?;
        self.open_exposures(&mut open);
        for (exposure, &open) in self.exposures.iter_mut().zip(open.as_slice()) {
            exposure.add(open);
        }
        self.unit.open_from = self.unit.age;
        Ok(())
    }

    fn open_exposures(&self, out: &mut [F]) {
        let from = self.unit.open_from.at_least(self.filter.run_in());
        if self.unit.age > from {
            self.stretch_exposures((from, self.unit.age - from), self.scale(), out);
        }
    }

    /// The age that is 1 in [`log_ages`](Self::log_ages) and [`exposures`](Self::exposures).
    pub(crate) fn scale(&self) -> F {
        self.oldest.at_least(F::of(1e-18)).power_of_two_above()
    }

    pub(crate) fn log_ages(&self) -> F {
        self.log_ages.value
    }

    /// What maintenance adds to Σ ln h in each cell that wears out. Empty if nothing.
    pub(crate) fn reliefs(&self) -> &[Sum<F>] {
        &self.reliefs
    }

    /// Fills `out`, which holds zeros, with each cell's exposure, the running unit's included.
    pub(crate) fn exposures(&self, out: &mut [F]) {
        self.open_exposures(out);
        for (out, closed) in out.iter_mut().zip(&self.exposures) {
            *out += closed.value;
        }
    }

    /// Fills `out` with each cell's exposure to `width` more of the running unit's time from the
    /// age `from`, in units of `scale`.
    #[inline(never)]
    pub(crate) fn stretch_exposures(&self, (from, width): (F, F), scale: F, out: &mut [F]) {
        let (shapes, cells) = (self.grid.shapes(), out.iter_mut());
        if from == F::ZERO {
            cells
                .zip(shapes.powers(width / scale))
                .for_each(|(out, power)| *out = power);
        } else {
            cells
                .zip(shapes.rises(from / scale, width / scale))
                .for_each(|(out, rise)| *out = rise);
        }
        if let (Some(restoration), false) = (&self.restoration, self.lifts.is_empty()) {
            let wearing = out.get_mut(self.grid.steady()..).unwrap_or_default();
            let exposure = restoration.formulas.get().exposure;
            exposure(
                &self.grid,
                &self.unit,
                &self.lifts,
                (from, width),
                scale,
                wearing,
            );
        }
    }
}
