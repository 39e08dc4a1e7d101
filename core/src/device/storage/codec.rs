//! Postcard a byte at a time, so that no buffer has to hold a whole value.

use postcard::{Deserializer, de_flavors, ser_flavors};
use serde::{Serialize, de::DeserializeOwned};

/// Gives each byte of `value` to `put`. `None` if the type has no postcard form.
pub(crate) fn encode(value: &impl Serialize, put: &mut dyn FnMut(u8)) -> Option<()> {
    postcard::serialize_with_flavor(value, Sink(put)).ok()
}

/// Takes one value from the front of `bytes`.
pub(crate) fn decode<T: DeserializeOwned>(
    bytes: &mut dyn Iterator<Item = u8>,
) -> postcard::Result<T> {
    T::deserialize(&mut Deserializer::from_flavor(Tap {
        bytes,
        number: [0; 8],
    }))
}

struct Sink<'a>(&'a mut dyn FnMut(u8));

impl ser_flavors::Flavor for Sink<'_> {
    type Output = ();

    fn try_push(&mut self, byte: u8) -> postcard::Result<()> {
        self.0(byte);
        Ok(())
    }

    fn finalize(self) -> postcard::Result<()> {
        Ok(())
    }
}

struct Tap<'a> {
    bytes: &'a mut dyn Iterator<Item = u8>,
    /// Postcard asks for a float's bytes as one slice.
    number: [u8; 8],
}

impl<'a> de_flavors::Flavor<'a> for Tap<'a> {
    type Remainder = ();
    type Source = ();

    fn pop(&mut self) -> postcard::Result<u8> {
        self.bytes
            .next()
            .ok_or(postcard::Error::DeserializeUnexpectedEnd)
    }

    /// Nothing that is decoded here borrows from its input.
    fn try_take_n(&mut self, _: usize) -> postcard::Result<&'a [u8]> {
        Err(postcard::Error::WontImplement)
    }

    fn try_take_n_temp<'b>(&'b mut self, count: usize) -> postcard::Result<&'b [u8]>
    where
        'a: 'b,
    {
        let number = self
            .number
            .get_mut(..count)
            .ok_or(postcard::Error::WontImplement)?;
        for byte in number.iter_mut() {
            *byte = self
                .bytes
                .next()
                .ok_or(postcard::Error::DeserializeUnexpectedEnd)?;
        }
        Ok(number)
    }

    fn finalize(self) -> postcard::Result<()> {
        Ok(())
    }
}
