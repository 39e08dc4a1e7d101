//! Values as bytes and back, one byte at a time, so that no buffer has to hold a whole value.
//!
//! The bytes are those of postcard, which `docs/storage.md` spells out. They are a stored format.

use crate::Event;

/// Where bytes go.
pub(crate) type Output<'a> = &'a mut dyn FnMut(u8);
/// Where bytes come from.
pub(crate) type Input<'a> = &'a mut dyn Iterator<Item = u8>;

/// A value with a stored form.
pub(crate) trait Wire: Sized {
    fn put(&self, out: Output<'_>);

    /// `None` if the bytes end early or are not a value.
    fn take(input: Input<'_>) -> Option<Self>;
}

/// Takes a value of the type that the caller needs.
pub(crate) fn take<T: Wire>(input: Input<'_>) -> Option<T> {
    T::take(input)
}

#[inline(never)]
pub(crate) fn put_bytes(bytes: &[u8], out: Output<'_>) {
    bytes.iter().for_each(|&byte| out(byte));
}

#[inline(never)]
fn take_bytes(bytes: &mut [u8], input: Input<'_>) -> Option<()> {
    for byte in bytes {
        *byte = input.next()?;
    }
    Some(())
}

impl Wire for u8 {
    fn put(&self, out: Output<'_>) {
        out(*self);
    }

    fn take(input: Input<'_>) -> Option<Self> {
        input.next()
    }
}

impl Wire for bool {
    fn put(&self, out: Output<'_>) {
        out((*self).into());
    }

    fn take(input: Input<'_>) -> Option<Self> {
        input.next().filter(|&byte| byte < 2).map(|byte| byte == 1)
    }
}

/// Seven bits to a byte, the lowest first. The top bit says that another byte follows.
impl Wire for u32 {
    #[inline(never)]
    fn put(&self, out: Output<'_>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out(rest as u8 | 0x80);
            rest >>= 7;
        }
        out(rest as u8);
    }

    #[inline(never)]
    fn take(input: Input<'_>) -> Option<Self> {
        let mut value = 0;
        for shift in [0, 7, 14, 21, 28] {
            let byte = input.next()?;
            value |= u32::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return (shift < 28 || byte < 0x10).then_some(value);
            }
        }
        None
    }
}

macro_rules! little_endian {
    ($($number:ty),*) => {$(
        impl Wire for $number {
            #[inline(never)]
            fn put(&self, out: Output<'_>) {
                put_bytes(&self.to_le_bytes(), out);
            }

            #[inline(never)]
            fn take(input: Input<'_>) -> Option<Self> {
                let mut bytes = [0; _];
                take_bytes(&mut bytes, input).map(|()| Self::from_le_bytes(bytes))
            }
        }
    )*};
}

little_endian!(u64, f32, f64);

impl<T: Wire> Wire for Option<T> {
    fn put(&self, out: Output<'_>) {
        self.is_some().put(out);
        if let Some(value) = self {
            value.put(out);
        }
    }

    fn take(input: Input<'_>) -> Option<Self> {
        Some(if take(input)? {
            Some(take(input)?)
        } else {
            None
        })
    }
}

impl<F: Wire + Copy> Wire for Event<F> {
    fn put(&self, out: Output<'_>) {
        out(match self {
            Self::Failure(_) => 0,
            Self::Maintenance(_) => 1,
            Self::Replacement(_) => 2,
            Self::Age(_) => 3,
            Self::Start(_) => 4,
        });
        self.age().put(out);
    }

    fn take(input: Input<'_>) -> Option<Self> {
        let (kind, age) = (input.next()?, take(input)?);
        Some(match kind {
            0 => Self::Failure(age),
            1 => Self::Maintenance(age),
            2 => Self::Replacement(age),
            3 => Self::Age(age),
            4 => Self::Start(age),
            _ => return None,
        })
    }
}
