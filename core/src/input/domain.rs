//! The valid values of a setting.

use core::fmt;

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
    Count {
        least: u16,
        most: u16,
    },
    Flag,
    Word(&'static [&'static str]),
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
            Self::Count { least, most } => write!(f, "a whole number from {least} to {most}"),
            Self::Flag => f.write_str("true or false"),
            Self::Word(words) => {
                f.write_str("one of")?;
                let mut separator = "";
                words.iter().try_for_each(|word| {
                    write!(f, "{} {word}", core::mem::replace(&mut separator, ","))
                })
            }
        }
    }
}
