//! Settings as the bytes that postcard gives for their serde form, without serde and in place.
//! `docs/storage.md` specifies the bytes.

use super::Settings;
use crate::input::Key;
use crate::wire::{Input, Output};

impl Settings<f32> {
    pub(crate) fn write_bytes(&self, out: &mut Output<'_>) {
        out.byte(self.len() as u8);
        for &key in Key::ALL {
            if let Some(code) = self.code(key) {
                out.byte(key as u8);
                out.float(code);
            }
        }
    }

    /// It refuses a key that is unknown or comes twice, and a value that its key does not take.
    pub(crate) fn read_bytes(&mut self, input: &mut Input<'_>) {
        self.clear();
        for _ in 0..input.byte() {
            let (key, code) = (Key::ALL.get(usize::from(input.byte())), input.float());
            input.require(
                key.is_some_and(|&key| !self.has(key) && self.set_code(key, code).is_ok()),
            );
        }
    }

    pub(crate) fn skip_bytes(input: &mut Input<'_>) {
        for _ in 0..input.byte() {
            input.byte();
            input.float();
        }
    }
}
