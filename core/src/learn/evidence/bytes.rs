//! Evidence as the bytes that postcard gives for its serde form, without serde and without a copy
//! on the stack. `docs/storage.md` specifies the bytes.

use heapless::VecView;

use super::stored::{self, Scalars};
use super::{Evidence, Unit};
use crate::error::Error;
use crate::input::Event;
use crate::input::grid::same_in_f32;
use crate::numeric::Sum;
use crate::wire::{Input, Output};

/// The first byte, which is the version less 1.
const WITHOUT_FILTER: u8 = 0;
const WITH_FILTER: u8 = 1;

impl<const CELLS: usize> Evidence<f32, CELLS> {
    pub(crate) fn write_bytes(&self, out: &mut Output<'_>) {
        let (unit, filter) = (&self.unit, self.filter.in_use());
        out.byte(filter.map_or(WITHOUT_FILTER, |_| WITH_FILTER));
        out.floats(&[self.grid.shape_min(), self.grid.shape_max()]);
        out.byte(self.restoration.is_some().into());
        if let Some(restoration) = &self.restoration {
            out.floats(&[restoration.share, restoration.warranty_end]);
        }
        out.byte(self.maintained.into());
        out.count(self.failures);
        out.floats(&[self.oldest, self.log_ages.value, self.log_ages.rest]);
        for sums in [self.exposures.as_slice(), self.reliefs.as_slice()] {
            out.count(sums.len() as u32);
            for sum in sums {
                out.floats(&[sum.value, sum.rest]);
            }
        }
        out.floats(&[
            unit.age,
            unit.open_from,
            unit.maintained_at,
            unit.restored_to,
        ]);
        out.count(self.lifts.len() as u32);
        out.floats(&self.lifts);
        if let Some(filter) = filter {
            out.floats(&[filter.run_in(), filter.hold_off(), unit.last_failure]);
        }
    }

    /// Replaces what it has seen with the evidence that `input` gives.
    ///
    /// It keeps its own grid, restoration and filter, and refuses evidence that was gathered under
    /// others. So a program without maintenance does not link the formulas of maintenance.
    ///
    /// After an error it holds parts of both and must not be used. A caller that can read the bytes
    /// twice avoids that by calling [`check_bytes`](Self::check_bytes) first.
    pub(crate) fn read_bytes(&mut self, input: &mut Input<'_>) -> Result<(), Error> {
        self.read(input, true).map(drop)
    }

    /// Checks that [`read_bytes`](Self::read_bytes) would take the bytes, and that `next`, an event
    /// with a valid age, could follow them. It changes nothing.
    pub(crate) fn check_bytes(
        &mut self,
        input: &mut Input<'_>,
        next: Option<Event<f32>>,
    ) -> Result<(), Error> {
        let (age, failures) = self.read(input, false)?;
        match next {
            Some(event) if event.age() < age => Err(Error::Inconsistent),
            Some(Event::Maintenance(_)) if self.restoration.is_none() => {
                Err(Error::RestorationMismatch)
            }
            Some(Event::Failure(0.0)) if self.filter.run_in() == 0.0 => Err(Error::FilterMismatch),
            Some(Event::Failure(_)) if failures == u32::MAX => Err(Error::TooManyFailures),
            _ => Ok(()),
        }
    }

    /// Reads and checks one evidence, and takes it over if `keep` says so. Gives the age of its
    /// running unit and its count of failures.
    #[inline(never)]
    fn read(&mut self, input: &mut Input<'_>, keep: bool) -> Result<(f32, u32), Error> {
        let has_filter = input.flag();
        let same_range = matches(input, self.grid.shape_min(), self.grid.shape_max());
        let has_restoration = input.flag();
        // NaN matches nothing.
        let (share, warranty_end) = self
            .restoration
            .map_or((f32::NAN, 0.0), |own| (own.share, own.warranty_end));
        let same_restoration = has_restoration && matches(input, share, warranty_end);
        let (maintained, failures) = (input.flag(), input.count());
        let (oldest, log_ages) = (input.float(), sum(input));
        let exposures = sums(
            input,
            keep.then_some(self.exposures.as_mut_view()),
            stored::is_exposure,
            failures,
        );
        let reliefs = sums(
            input,
            keep.then_some(self.reliefs.as_mut_view()),
            stored::is_relief,
            failures,
        );
        let mut unit = Unit {
            age: input.float(),
            open_from: input.float(),
            maintained_at: input.float(),
            restored_to: input.float(),
            last_failure: 0.0,
        };
        let lifts = lifts(input, keep.then_some(self.lifts.as_mut_view()));
        let (run_in, hold_off) = (self.filter.run_in(), self.filter.hold_off());
        let same_filter = if has_filter {
            let matches = matches(input, run_in, hold_off);
            unit.last_failure = input.float();
            matches
        } else {
            self.filter.in_use().is_none()
        };

        if !input.is_sound() {
            return Err(Error::Inconsistent);
        } else if !same_range || exposures != self.grid.len() {
            return Err(Error::GridMismatch);
        } else if maintained && !same_restoration {
            return Err(Error::RestorationMismatch);
        } else if oldest > 0.0 && !same_filter {
            return Err(Error::FilterMismatch);
        }
        let scalars = Scalars {
            has_restoration,
            maintained,
            failures,
            oldest,
            log_ages,
            reliefs,
            lifts,
            unit,
            hold_off,
        };
        scalars.check(&self.grid)?;
        if keep {
            (self.maintained, self.failures) = (maintained, failures);
            (self.oldest, self.log_ages, self.unit) = (oldest, log_ages, unit);
        }
        Ok((unit.age, failures))
    }
}

fn sum(input: &mut Input<'_>) -> Sum<f32> {
    Sum {
        value: input.float(),
        rest: input.float(),
    }
}

/// Whether the next two numbers are `first` and `second`, up to rounding.
#[inline(never)]
fn matches(input: &mut Input<'_>, first: f32, second: f32) -> bool {
    same_in_f32(first, input.float()) & same_in_f32(second, input.float())
}

/// The length of a list. No grid has more than 65,535 cells, and that bounds the loops below.
fn length(input: &mut Input<'_>) -> usize {
    let len = u16::try_from(input.count());
    input.require(len.is_ok());
    len.unwrap_or(0).into()
}

/// Reads a list of sums, into `list` if there is one, and gives its length. A list that does not
/// fit is cut short, and the caller refuses its length.
#[inline(never)]
fn sums(
    input: &mut Input<'_>,
    mut list: Option<&mut VecView<Sum<f32>>>,
    is_sound: fn(&Sum<f32>, u32) -> bool,
    failures: u32,
) -> usize {
    let len = length(input);
    list.iter_mut().for_each(|list| list.clear());
    for _ in 0..len {
        let sum = sum(input);
        input.require(is_sound(&sum, failures));
        let _ = list.as_mut().map(|list| list.push(sum));
    }
    len
}

/// Like [`sums`], for the lifts.
fn lifts(input: &mut Input<'_>, mut list: Option<&mut VecView<f32>>) -> usize {
    let len = length(input);
    list.iter_mut().for_each(|list| list.clear());
    for _ in 0..len {
        let lift = input.float();
        input.require(stored::is_lift(lift));
        let _ = list.as_mut().map(|list| list.push(lift));
    }
    len
}
