//! Words and whole numbers in messages.
//!
//! Rust's own `Display` for these can pad and align, which takes 3 KiB of flash.

use core::fmt::{self, Display, Write};

/// A word as it is.
#[derive(Clone, Copy)]
pub(crate) struct Plain<'a>(pub(crate) &'a str);

impl Display for Plain<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

/// A whole number in decimal digits.
pub(crate) struct Whole(pub(crate) u64);

impl Display for Whole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A Cortex-M0 cannot divide. So this doubles the digits, lowest first, once for each bit.
        let (mut digits, mut bits) = ([0_u8; 20], self.0);
        for _ in 0..u64::BITS {
            let mut carry = (bits >> 63) as u8;
            for digit in &mut digits {
                let doubled = 2 * *digit + carry;
                carry = u8::from(doubled >= 10);
                *digit = doubled - 10 * carry;
            }
            bits <<= 1;
        }
        let mut has_begun = false;
        for (place, &digit) in digits.iter().enumerate().rev() {
            has_begun |= digit > 0 || place == 0;
            if has_begun {
                f.write_char((b'0' + digit).into())?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::string::ToString;

    #[test]
    fn whole_numbers_are_written_as_rust_writes_them() {
        let powers = (0..20).map(|power| 10_u64.pow(power));
        let others = (0..41).map(|power| 3_u64.pow(power)).chain([u64::MAX]);
        for number in powers.flat_map(|power| [power - 1, power]).chain(others) {
            assert_eq!(super::Whole(number).to_string(), number.to_string());
        }
    }
}
