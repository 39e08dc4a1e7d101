//! Evidence on its way in, as lines of hexadecimal.
//!
//! It is a stored format, given in `docs/console.md`: add a version, never change one.

use embedded_storage::nor_flash::NorFlash;

use super::crc32;
use super::refusal::Refusal;
use crate::Evidence;
use crate::device::controller::{CELL_SIZE, Controller, EVIDENCE_SIZE};
use crate::device::storage::{Mismatch, Stop};
use crate::wire::Input;

/// The bytes of evidence that is on its way in.
#[derive(Clone, Debug)]
pub(super) struct Upload<const CELLS: usize> {
    // Two arrays, since one cannot have a length that is computed from `CELLS`.
    front: [u8; EVIDENCE_SIZE],
    back: [[u8; CELL_SIZE]; CELLS],
    len: usize,
}

impl<const CELLS: usize> Upload<CELLS> {
    pub(super) const EMPTY: Self = Self {
        front: [0; _],
        back: [[0; _]; _],
        len: 0,
    };

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    /// Takes an even number of hexadecimal digits.
    pub(super) fn extend(&mut self, digits: &str) -> Result<(), Refusal<'static>> {
        let (pairs, _) = digits.as_bytes().as_chunks::<2>();
        if self.len + pairs.len() > EVIDENCE_SIZE + CELLS * CELL_SIZE {
            return Err(Refusal::LoadFull);
        }
        let value = |digit: u8| char::from(digit).to_digit(16).unwrap_or(0) as u8;
        for &[high, low] in pairs {
            if let Some(slot) = self.slot(self.len) {
                *slot = value(high) << 4 | value(low);
            }
            self.len += 1;
        }
        Ok(())
    }

    /// Has `controller` inherit what was loaded.
    #[inline(never)]
    pub(super) fn give_to<S: NorFlash>(
        &mut self,
        crc: u32,
        controller: &mut Controller<S, CELLS>,
    ) -> Result<(), Refusal<'static>> {
        use crate::Error::{FilterMismatch, GridMismatch, RestorationMismatch};
        if self.bytes().fold(0, |crc, byte| crc32(crc, &[byte])) != crc {
            return Err(Refusal::Checksum);
        }
        controller.check_lock()?;
        let (fleet, bytes) = (&mut Evidence::unready(), &mut self.bytes());
        match controller.read_evidence(fleet, &mut Input::new(bytes)) {
            Ok(()) if bytes.next().is_none() => Ok(controller.replace_inherited(Some(fleet))?),
            Err(cause @ (GridMismatch | RestorationMismatch | FilterMismatch)) => {
                Err(Stop::Inherited(Mismatch::of(cause)).into())
            }
            _ => Err(Refusal::NotEvidence { room: CELLS as u32 }),
        }
    }

    fn bytes(&mut self) -> impl Iterator<Item = u8> {
        (0..self.len).map(|at| self.slot(at).map_or(0, |slot| *slot))
    }

    #[inline(never)]
    fn slot(&mut self, at: usize) -> Option<&mut u8> {
        match at.checked_sub(EVIDENCE_SIZE) {
            None => self.front.get_mut(at),
            Some(at) => self.back.as_flattened_mut().get_mut(at),
        }
    }
}
