//! Settings as the bytes that postcard gives for their serde form, without serde and in place.
//! `docs/storage.md` specifies the bytes.

use super::Settings;
use crate::device::wire::{Input, Output, Wire, take};
use crate::input::Key;

impl Settings<f32> {
    pub(crate) fn write_bytes(&self, out: Output<'_>) {
        // There are at most 64 keys, so their count is one byte.
        out(Key::ALL.iter().filter_map(|&key| self.code(key)).count() as u8);
        for &key in Key::ALL {
            if let Some(code) = self.code(key) {
                out(key as u8);
                code.put(out);
            }
        }
    }

    /// `None` for a key that is unknown or comes twice, and for a value that its key does not take.
    pub(crate) fn read_bytes(&mut self, input: Input<'_>) -> Option<()> {
        *self = Self::new();
        for _ in 0..input.next()? {
            let key = *Key::ALL.get(usize::from(input.next()?))?;
            self.code(key).is_none().then_some(())?;
            self.set_code(key, take(input)?).ok()?;
        }
        Some(())
    }

    pub(crate) fn skip_bytes(input: Input<'_>) -> Option<()> {
        (0..input.next()?).try_for_each(|_| input.next().and(f32::take(input)).map(drop))
    }
}
