//! Values as bytes and back, one byte at a time, so that no buffer has to hold a whole value.
//!
//! The bytes are those of postcard, which `docs/storage.md` spells out. They are a stored format.
//!
//! The methods that read and write are kept out of line, because firmware calls them from many places.

use crate::input::Event;

pub(crate) const LAST_KIND: u8 = 4;

/// The byte that stands for an event's kind.
pub(crate) fn kind_of(event: Event<f32>) -> u8 {
    match event {
        Event::Failure(_) => 0,
        Event::Maintenance(_) => 1,
        Event::Replacement(_) => 2,
        Event::Age(_) => 3,
        Event::Start(_) => LAST_KIND,
    }
}

pub(crate) fn event_of(kind: u8, age: f32) -> Event<f32> {
    match kind {
        0 => Event::Failure(age),
        1 => Event::Maintenance(age),
        2 => Event::Replacement(age),
        3 => Event::Age(age),
        _ => Event::Start(age),
    }
}

/// Takes bytes. Unlike a `dyn FnMut`, it does not link a second copy of a closure.
pub(crate) trait Sink {
    fn put(&mut self, byte: u8);
}

impl<T: FnMut(u8)> Sink for T {
    fn put(&mut self, byte: u8) {
        self(byte);
    }
}

/// Gives bytes. Unlike a `dyn Iterator`, it links no other method.
pub(crate) trait Supply {
    fn take(&mut self) -> Option<u8>;
}

impl<T: Iterator<Item = u8>> Supply for T {
    fn take(&mut self) -> Option<u8> {
        self.next()
    }
}

/// Writes values.
pub(crate) struct Output<'a>(&'a mut dyn Sink);

impl<'a> Output<'a> {
    pub(crate) fn new(sink: &'a mut dyn Sink) -> Self {
        Self(sink)
    }

    #[inline(never)]
    pub(crate) fn byte(&mut self, byte: u8) {
        self.0.put(byte);
    }

    /// Four bytes, the lowest first.
    #[inline(never)]
    fn word(&mut self, mut word: u32) {
        for _ in 0..4 {
            self.byte(word as u8);
            word >>= 8;
        }
    }

    pub(crate) fn float(&mut self, float: f32) {
        self.word(float.to_bits());
    }

    #[inline(never)]
    pub(crate) fn floats(&mut self, floats: &[f32]) {
        floats.iter().for_each(|&float| self.float(float));
    }

    /// Eight bytes, the lowest first.
    #[cfg(feature = "storage")]
    #[inline(never)]
    pub(crate) fn long(&mut self, long: u64) {
        self.word(long as u32);
        self.word((long >> 32) as u32);
    }

    /// Seven bits to a byte, the lowest first. The top bit says that another byte follows.
    #[inline(never)]
    pub(crate) fn count(&mut self, mut count: u32) {
        while count >= 0x80 {
            self.byte(count as u8 | 0x80);
            count >>= 7;
        }
        self.byte(count as u8);
    }
}

/// Reads what an [`Output`] wrote.
///
/// After a missing or invalid byte it goes on giving values, and only notes the fault. One test at
/// the end takes much less flash than a test after every field.
pub(crate) struct Input<'a> {
    supply: &'a mut dyn Supply,
    is_sound: bool,
}

impl<'a> Input<'a> {
    pub(crate) fn new(supply: &'a mut dyn Supply) -> Self {
        Self {
            supply,
            is_sound: true,
        }
    }

    /// Whether every value so far was there and valid.
    pub(crate) fn is_sound(&self) -> bool {
        self.is_sound
    }

    /// Notes a fault unless `condition` holds.
    pub(crate) fn require(&mut self, condition: bool) {
        self.is_sound &= condition;
    }

    #[inline(never)]
    pub(crate) fn byte(&mut self) -> u8 {
        let byte = self.supply.take();
        self.require(byte.is_some());
        byte.unwrap_or(0)
    }

    /// A byte that is at most `most`.
    #[inline(never)]
    pub(crate) fn choice(&mut self, most: u8) -> u8 {
        let byte = self.byte();
        self.require(byte <= most);
        byte
    }

    pub(crate) fn flag(&mut self) -> bool {
        self.choice(1) == 1
    }

    #[inline(never)]
    fn word(&mut self) -> u32 {
        u32::from_le_bytes([self.byte(), self.byte(), self.byte(), self.byte()])
    }

    pub(crate) fn float(&mut self) -> f32 {
        f32::from_bits(self.word())
    }

    #[cfg(feature = "storage")]
    pub(crate) fn long(&mut self) -> u64 {
        u64::from(self.word()) | u64::from(self.word()) << 32
    }

    #[inline(never)]
    pub(crate) fn count(&mut self) -> u32 {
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
}
