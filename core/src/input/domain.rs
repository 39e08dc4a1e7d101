//! The valid values of a setting.

use core::fmt;

use crate::text::{Plain, Whole};

/// The values that a quantity can take.
///
/// The limits on size keep every ratio of two quantities inside the range of `f32`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Domain {
    Positive,
    NonNegative,
    Shape,
    /// The lower end of a range of shapes.
    ShapeOrZero,
    Share,
    PositiveShare,
    /// `least` is 0 or 1.
    Count {
        least: u16,
        most: u16,
    },
    Flag,
    Word(&'static [&'static str]),
}

/// What it takes to check a value of a [`Domain`].
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    /// The greatest value, or 0 for 1e18.
    pub(crate) most: u16,
    pub(crate) zero_allowed: bool,
    pub(crate) whole: bool,
}

impl Domain {
    /// For a flag or a word, those of its code.
    #[inline(always)]
    pub(crate) const fn bounds(self) -> Bounds {
        let (most, zero_allowed, whole) = match self {
            Self::Positive => (0, false, false),
            Self::NonNegative => (0, true, false),
            Self::Shape => (50, false, false),
            Self::ShapeOrZero => (50, true, false),
            Self::Share => (1, true, false),
            Self::PositiveShare => (1, false, false),
            Self::Count { least, most } => (most, least == 0, true),
            Self::Flag => (1, true, true),
            Self::Word(words) => (words.len() as u16 - 1, true, true),
        };
        Bounds {
            most,
            zero_allowed,
            whole,
        }
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Positive => f.write_str("a positive number, from 1e-18 to 1e18"),
            Self::NonNegative => f.write_str("0 or a positive number, from 1e-18 to 1e18"),
            Self::Shape => f.write_str("a number above 0, up to 50"),
            Self::ShapeOrZero => f.write_str("a number from 0 to 50"),
            Self::Share => f.write_str("a number from 0 to 1"),
            Self::PositiveShare => f.write_str("a number above 0, up to 1"),
            Self::Count { least, most } => {
                let (least, most) = (Whole(least.into()), Whole(most.into()));
                write!(f, "a whole number from {least} to {most}")
            }
            Self::Flag => f.write_str("true or false"),
            Self::Word(words) => {
                let mut before = "one of ";
                words.iter().try_for_each(|word| {
                    let before = core::mem::replace(&mut before, ", ");
                    write!(f, "{}{}", Plain(before), Plain(word))
                })
            }
        }
    }
}
