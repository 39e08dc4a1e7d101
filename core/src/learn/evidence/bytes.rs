//! Evidence as the bytes that postcard gives for its serde form, without serde and without a copy
//! on the stack. `docs/storage.md` specifies the bytes.

use heapless::VecView;

use super::stored::{self, Scalars};
use super::{Evidence, Unit};
use crate::error::Error;
use crate::input::Event;
use crate::input::grid::same_in_f32;
use crate::numeric::Sum;

/// The first byte, which is the version less 1.
const WITHOUT_FILTER: u8 = 0;
const WITH_FILTER: u8 = 1;

impl<const CELLS: usize> Evidence<f32, CELLS> {
    /// Gives each of its bytes to `put`.
    pub(crate) fn write_bytes(&self, put: &mut dyn FnMut(u8)) {
        let (mut out, unit, filter) = (ByteWriter(put), &self.unit, self.filter.in_use());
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

    /// Replaces what it has seen with the evidence that `next_byte` gives.
    ///
    /// It keeps its own grid, restoration and filter, and refuses evidence that was gathered under
    /// others. So a program without maintenance does not link the formulas of maintenance.
    ///
    /// After an error it holds parts of both and must not be used. A caller that can read the bytes
    /// twice avoids that by calling [`check_bytes`](Self::check_bytes) first.
    pub(crate) fn read_bytes(
        &mut self,
        next_byte: &mut dyn FnMut() -> Option<u8>,
    ) -> Result<(), Error> {
        self.read(next_byte, true).map(drop)
    }

    /// Checks that [`read_bytes`](Self::read_bytes) would take the bytes, and that `next`, an event
    /// with a valid age, could follow them. It changes nothing.
    pub(crate) fn check_bytes(
        &mut self,
        next_byte: &mut dyn FnMut() -> Option<u8>,
        next: Option<Event<f32>>,
    ) -> Result<(), Error> {
        let (age, failures) = self.read(next_byte, false)?;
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
    fn read(
        &mut self,
        next_byte: &mut dyn FnMut() -> Option<u8>,
        keep: bool,
    ) -> Result<(f32, u32), Error> {
        let input = &mut ByteReader {
            next_byte,
            is_sound: true,
        };
        let has_filter = input.flag();
        let same_range = input.matches(self.grid.shape_min(), self.grid.shape_max());
        let has_restoration = input.flag();
        // NaN matches nothing.
        let (share, warranty_end) = self
            .restoration
            .map_or((f32::NAN, 0.0), |own| (own.share, own.warranty_end));
        let same_restoration = has_restoration && input.matches(share, warranty_end);
        let (maintained, failures) = (input.flag(), input.count());
        let (oldest, log_ages) = (input.float(), input.sum());
        let exposures = input.sums(
            keep.then_some(self.exposures.as_mut_view()),
            stored::is_exposure,
            failures,
        );
        let reliefs = input.sums(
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
        let lifts = input.lifts(keep.then_some(self.lifts.as_mut_view()));
        let (run_in, hold_off) = (self.filter.run_in(), self.filter.hold_off());
        let same_filter = if has_filter {
            let matches = input.matches(run_in, hold_off);
            unit.last_failure = input.float();
            matches
        } else {
            self.filter.in_use().is_none()
        };

        if !input.is_sound {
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

struct ByteWriter<'a>(&'a mut dyn FnMut(u8));

impl ByteWriter<'_> {
    #[inline(never)]
    fn byte(&mut self, byte: u8) {
        (self.0)(byte);
    }

    #[inline(never)]
    fn floats(&mut self, floats: &[f32]) {
        for float in floats {
            for byte in float.to_le_bytes() {
                self.byte(byte);
            }
        }
    }

    /// Writes seven bits a byte, the lowest first. The top bit says that another byte follows.
    #[inline(never)]
    fn count(&mut self, mut count: u32) {
        while count >= 0x80 {
            self.byte(count as u8 | 0x80);
            count >>= 7;
        }
        self.byte(count as u8);
    }
}

/// After a missing or invalid byte it goes on giving values, and only notes the fault. One test at
/// the end takes much less flash than a test after every field.
struct ByteReader<'a> {
    next_byte: &'a mut dyn FnMut() -> Option<u8>,
    is_sound: bool,
}

impl ByteReader<'_> {
    #[inline(never)]
    fn byte(&mut self) -> u8 {
        let byte = (self.next_byte)();
        self.is_sound &= byte.is_some();
        byte.unwrap_or(0)
    }

    #[inline(never)]
    fn flag(&mut self) -> bool {
        let byte = self.byte();
        self.is_sound &= byte <= 1;
        byte == 1
    }

    #[inline(never)]
    fn float(&mut self) -> f32 {
        f32::from_le_bytes([self.byte(), self.byte(), self.byte(), self.byte()])
    }

    fn sum(&mut self) -> Sum<f32> {
        Sum {
            value: self.float(),
            rest: self.float(),
        }
    }

    #[inline(never)]
    fn count(&mut self) -> u32 {
        let mut count = 0;
        for place in 0..5 {
            let byte = self.byte();
            count |= u32::from(byte & 0x7F) << (7 * place);
            if byte < if place < 4 { 0x80 } else { 0x10 } {
                return count;
            }
        }
        self.is_sound = false;
        0
    }

    /// Whether the next two numbers are `first` and `second`, up to rounding.
    #[inline(never)]
    fn matches(&mut self, first: f32, second: f32) -> bool {
        same_in_f32(first, self.float()) & same_in_f32(second, self.float())
    }

    /// The length of a list. No grid has more than 65,535 cells, and that bounds the loops below.
    fn len(&mut self) -> usize {
        let len = u16::try_from(self.count());
        self.is_sound &= len.is_ok();
        len.unwrap_or(0).into()
    }

    /// Reads a list of sums, into `list` if there is one, and gives its length. A list that does
    /// not fit is cut short, and the caller refuses its length.
    #[inline(never)]
    fn sums(
        &mut self,
        mut list: Option<&mut VecView<Sum<f32>>>,
        is_sound: fn(&Sum<f32>, u32) -> bool,
        failures: u32,
    ) -> usize {
        let len = self.len();
        list.iter_mut().for_each(|list| list.clear());
        for _ in 0..len {
            let sum = self.sum();
            self.is_sound &= is_sound(&sum, failures);
            let _ = list.as_mut().map(|list| list.push(sum));
        }
        len
    }

    /// Like [`sums`](Self::sums), for the lifts.
    fn lifts(&mut self, mut list: Option<&mut VecView<f32>>) -> usize {
        let len = self.len();
        list.iter_mut().for_each(|list| list.clear());
        for _ in 0..len {
            let lift = self.float();
            self.is_sound &= stored::is_lift(lift);
            let _ = list.as_mut().map(|list| list.push(lift));
        }
        len
    }
}
