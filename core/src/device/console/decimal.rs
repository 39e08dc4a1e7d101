//! An `f32` as decimal text and back, exactly as Rust's own `Display` and `FromStr` have it.
//!
//! Those are fast, and take 27 KiB of flash for their tables. These use long division.

use core::fmt::{self, Write};

use super::big::{add, compare, raise, reduce, scale};
use super::refusal::MAX_LINE;

/// A normal `f32` is a mantissa from this up to twice this, times a power of two.
const LEAST_MANTISSA: u32 = 1 << 23;
/// That power for the least numbers, whose mantissa may be smaller.
const LEAST_POWER: i32 = -149;

/// Shows the fewest digits that read back as the same number, with no exponent.
#[derive(Clone, Copy)]
pub(super) struct Decimal(pub(super) f32);

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = self.0.abs().to_bits();
        if self.0.is_nan() {
            return f.write_str("NaN");
        } else if self.0.is_sign_negative() {
            f.write_char('-')?;
        }
        if size == 0 || self.0.is_infinite() {
            return f.write_str(if size == 0 { "0" } else { "inf" });
        }
        let mut digits = [0; 10];
        let (len, point) = shortest(size, &mut digits);
        for place in (point - 1).min(0)..point.max(len) {
            if place == point {
                f.write_char('.')?;
            }
            let digit = digits.get(place as usize).copied().unwrap_or(0);
            f.write_char((b'0' + digit).into())?;
        }
        Ok(())
    }
}

/// Fills zeroed `digits` for the positive number with these `bits`, by Steele and White's method.
/// Gives their count, and how many places the decimal point is after their start.
fn shortest(bits: u32, digits: &mut [u8; 10]) -> (i32, i32) {
    let (field, fraction) = (bits / LEAST_MANTISSA, bits % LEAST_MANTISSA);
    let mantissa = fraction + if field > 0 { LEAST_MANTISSA } else { 0 };
    // The number is `rest / unit`. Whatever is up to `below` under it or `above` over it reads back
    // as it, and so do the ends if its mantissa is even. All are counted in quarters of its last bit.
    let [mut rest, mut below, mut above, mut unit] = [[0_u16; 11]; 4];
    (rest[0], rest[1]) = ((mantissa << 2) as u16, (mantissa >> 14) as u16);
    (below[0], above[0], unit[0]) = (if fraction == 0 { 1 } else { 2 }, 2, 1);
    let open = (mantissa & 1) as i32;
    let power = field.max(1) as i32 + LEAST_POWER - 3;
    raise(&mut unit, 2, power.min(0).unsigned_abs());
    for part in [&mut rest, &mut below, &mut above] {
        raise(part, 2, power.max(0) as u32);
    }
    let reaches_up = |rest: &[u16; 11], above: &[u16; 11], unit: &[u16; 11]| {
        let mut top = *rest;
        add(&mut top, above);
        compare(&top, unit) >= open
    };

    // Both loops end within 55 turns, which is the range of an `f32` and its digits.
    let (mut len, mut point) = (0, 0);
    while reaches_up(&rest, &above, &unit) {
        scale(&mut unit, 10, 0);
        point += 1;
    }
    while let Some(slot) = digits.get_mut(len) {
        for part in [&mut rest, &mut below, &mut above] {
            scale(part, 10, 0);
        }
        *slot = (0..9).take_while(|_| reduce(&mut rest, &unit)).count() as u8;
        let (down, up) = (
            compare(&below, &rest) >= open,
            reaches_up(&rest, &above, &unit),
        );
        if down || up {
            scale(&mut rest, 2, 0);
            // This never carries, or the digit before would have been the last.
            *slot += u8::from(up && (!down || compare(&rest, &unit) >= 0));
            return (len as i32 + 1, point);
        } else if len == 0 && *slot == 0 {
            point -= 1;
        } else {
            len += 1;
        }
    }
    (len as i32, point)
}

/// The `f32` nearest to a number in lower case, of at most a line's length.
#[inline(never)]
pub(super) fn parse(text: &str) -> Option<f32> {
    let (negative, text) = signed(text.as_bytes());
    let size = match text {
        b"inf" | b"infinity" => f32::INFINITY,
        b"nan" => f32::NAN,
        _ if text.len() > MAX_LINE => return None,
        _ => parse_size(text)?,
    };
    Some(if negative { -size } else { size })
}

fn signed(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

fn parse_size(mut text: &[u8]) -> Option<f32> {
    // Room for 10 to the power of a line's digits and 45 more.
    let mut number = [0_u16; 38];
    let (mut exponent, mut significant, mut any, mut after_point) = (0, 0, false, false);
    while let [byte, rest @ ..] = text {
        text = rest;
        match byte {
            b'0'..=b'9' => {
                scale(&mut number, 10, (byte - b'0').into());
                significant += i32::from(significant > 0 || *byte != b'0');
                exponent -= i32::from(after_point);
                any = true;
            }
            b'.' if !after_point => after_point = true,
            b'e' => {
                exponent += parse_exponent(rest)?;
                break;
            }
            _ => return None,
        }
    }
    any.then(|| match significant + exponent {
        _ if significant == 0 => 0.0,
        ..-45 => 0.0,
        40.. => f32::INFINITY,
        _ => nearest(&mut number, exponent),
    })
}

/// One that is far beyond the range of an `f32` is cut down.
fn parse_exponent(text: &[u8]) -> Option<i32> {
    let (negative, digits) = signed(text);
    let mut size = None;
    for &byte in digits {
        byte.is_ascii_digit().then_some(())?;
        size = Some((size.unwrap_or(0) * 10 + i32::from(byte - b'0')).min(9999));
    }
    size.map(|size| if negative { -size } else { size })
}

/// The `f32` nearest to `number` times 10 to the `exponent`, which is from 1e-46 to 1e39.
fn nearest(number: &mut [u16; 38], exponent: i32) -> f32 {
    let mut unit = [0; 38];
    unit[0] = 1;
    raise(number, 10, exponent.max(0) as u32);
    raise(&mut unit, 10, exponent.min(0).unsigned_abs());
    // The value is `mantissa + number / unit`, times 2 to the `power`. Its range bounds both loops.
    let (mut mantissa, mut power) = (0, 0);
    while compare(number, &unit) >= 0 {
        scale(&mut unit, 2, 0);
        power += 1;
    }
    while mantissa < LEAST_MANTISSA && power > LEAST_POWER {
        scale(number, 2, 0);
        mantissa = 2 * mantissa + u32::from(reduce(number, &unit));
        power -= 1;
    }
    // A tie goes to the even mantissa.
    scale(number, 2, 0);
    mantissa += u32::from(compare(number, &unit) >= 1 - (mantissa & 1) as i32);
    // The mantissa's top bit, and a carry out of it, add to the field of the exponent.
    let bits = (power - LEAST_POWER) as u32 * LEAST_MANTISSA + mantissa;
    f32::from_bits(bits.min(f32::INFINITY.to_bits()))
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::string::{String, ToString};
    use std::{format, vec};

    use rand::rngs::ChaCha8Rng;
    use rand::{RngExt, SeedableRng};

    use super::{Decimal, parse};

    fn assert_reads_as_rust_does(text: &str) {
        let bits = |number: f32| if number.is_nan() { 0 } else { number.to_bits() };
        assert_eq!(parse(text).map(bits), text.parse().ok().map(bits), "{text}");
    }

    /// Also reads the point halfway to the next number, and a hair to either side of it.
    fn assert_round_trip(bits: u32) {
        let number = f32::from_bits(bits);
        assert_eq!(Decimal(number).to_string(), number.to_string());
        assert_reads_as_rust_does(&number.to_string().to_lowercase());
        let half = f64::from(number).midpoint(f32::from_bits(bits.wrapping_add(1)).into());
        for near in [half.next_down(), half, half.next_up()] {
            assert_reads_as_rust_does(&format!("{near:.118e}").to_lowercase());
        }
    }

    #[test]
    fn every_power_of_two_and_of_ten_and_their_neighbours_match_rust() {
        let twos = (0..512)
            .map(|field| field << 23)
            .chain((0..23).map(|bit| 1 << bit));
        let tens = (-46..40).map(|power| format!("1e{power}").parse::<f32>().unwrap().to_bits());
        for bits in twos.chain(tens) {
            (-2..=2).for_each(|step| assert_round_trip(bits.wrapping_add_signed(step)));
        }
    }

    fn check_random_numbers(count: usize) {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for _ in 0..count {
            // Numbers with few bits set are those with ties between two last digits.
            let bits: u32 = random.random();
            assert_round_trip(bits);
            assert_round_trip(bits & u32::MAX << random.random_range(1..23));
        }
    }

    #[test]
    fn random_numbers_match_rust() {
        check_random_numbers(1000);
    }

    #[test]
    #[ignore = "slow: tests/run runs it"]
    fn many_more_random_numbers_match_rust() {
        check_random_numbers(100_000);
    }

    #[test]
    fn any_text_is_read_or_refused_as_rust_does() {
        let long = ["9".repeat(128), format!("{}e-168", "7".repeat(123))];
        let mut texts = vec![
            "",
            "-",
            ".",
            "e5",
            "1e",
            "1.e+5",
            "-.5",
            "+nan",
            "-infinity",
            "in",
        ];
        texts.extend([
            "1e99999999999",
            "0e99999999999",
            "1e-99999999999",
            &long[0],
            &long[1],
        ]);
        texts.into_iter().for_each(assert_reads_as_rust_does);
        let mut random = ChaCha8Rng::seed_from_u64(2);
        for _ in 0..50_000 {
            let len = random.random_range(1..9);
            let pick = |_| char::from(b"00123459..ee+-_x"[random.random_range(0..16)]);
            assert_reads_as_rust_does(&(0..len).map(pick).collect::<String>());
        }
    }
}
