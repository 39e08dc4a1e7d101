//! Units of time and of use, and the rule that all of a log is counted in one.

use std::fmt;

use crate::input::log::{printable::quoted, spelling::fold};

/// Each unit's spellings, the first being its name, and its seconds if the calendar counts it.
const UNITS: [(&[&str], Option<f64>); 10] = [
    (&["seconds", "second", "secs", "sec", "s"], Some(1.0)),
    (&["minutes", "minute", "mins", "min"], Some(60.0)),
    (
        &[
            "hours", "hour", "hrs", "hr", "h", "stunden", "std", "heures", "horas",
        ],
        Some(3600.0),
    ),
    (
        &["days", "day", "d", "tage", "jours", "dias"],
        Some(86_400.0),
    ),
    (&["weeks", "week", "wks", "wk"], Some(7.0 * 86_400.0)),
    (&["months", "month", "mos", "mo"], Some(YEAR / 12.0)),
    (&["years", "year", "yrs", "yr", "y"], Some(YEAR)),
    (&["miles", "mile", "mi", "mileage"], None),
    (
        &[
            "kilometres",
            "kilometers",
            "kilometre",
            "kilometer",
            "kms",
            "km",
        ],
        None,
    ),
    (&["cycles", "cycle"], None),
];

const YEAR: f64 = 365.25 * 86_400.0;

/// So many of a unit: hours, or 1000 miles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Measure {
    /// An index into `UNITS`.
    unit: u8,
    factor: u32,
}

impl Measure {
    /// The measure that one word names: `h`, `Days`, `kilohours`.
    pub(crate) fn of_word(word: &str) -> Option<Self> {
        let find = |word: &str, factor| {
            let has = |spellings: &[&str]| spellings.iter().any(|s| s.eq_ignore_ascii_case(word));
            let unit = UNITS.iter().position(|(spellings, _)| has(spellings))? as u8;
            Some(Self { unit, factor })
        };
        let thousand = || word.strip_prefix("kilo").or_else(|| word.strip_prefix('k'));
        find(word, 1).or_else(|| find(thousand()?, 1000))
    }

    /// The measure that a label names: `operating hours`, `thousands of miles`, `x1000 h`.
    pub(crate) fn of_label(label: &str) -> Option<Self> {
        let label = fold(label).replace("1 000", "1000");
        let mut measure = label.split(' ').find_map(Self::of_word)?;
        let factor = label.split(' ').find_map(|word| match word {
            "k" | "thousand" | "thousands" | "000" | "000s" => Some(1000),
            "hundred" | "hundreds" => Some(100),
            "million" | "millions" => Some(1_000_000),
            _ => word
                .trim_matches(['x', 's'])
                .parse()
                .ok()
                .filter(|&n: &u32| n > 0),
        });
        measure.factor = measure.factor.saturating_mul(factor.unwrap_or(1));
        Some(measure)
    }

    pub(crate) fn seconds(self) -> Option<f64> {
        Some(UNITS[usize::from(self.unit)].1? * f64::from(self.factor))
    }

    /// Whether a column headed `other` can be meant. A header often leaves the thousands unsaid.
    pub(crate) fn covers(self, other: Self) -> bool {
        self.unit == other.unit && (self.factor == other.factor || other.factor == 1)
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.factor != 1 {
            write!(f, "{} ", self.factor)?;
        }
        f.write_str(UNITS[usize::from(self.unit)].0[0])
    }
}

/// The measure that ages have been said to be in, by `time_unit` or by the first file that says.
#[derive(Clone, Debug, Default)]
pub(crate) struct Agreement {
    configured: Option<Measure>,
    /// With where it was said.
    found: Option<(Measure, String)>,
}

impl Agreement {
    pub(crate) fn new(time_unit: Option<&str>) -> Self {
        Self {
            configured: time_unit.and_then(Measure::of_label),
            found: None,
        }
    }

    /// The measure that ages were read in, if it is known and is not the `wanted` one.
    pub(crate) fn other_than(&self, wanted: Measure) -> Option<Measure> {
        match (self.configured, &self.found) {
            (Some(configured), _) => (configured != wanted).then_some(configured),
            (None, Some((found, _))) => (!wanted.covers(*found)).then_some(*found),
            (None, None) => None,
        }
    }

    /// Takes note that `text`, in `file`, is in `measure`. The error is the problem and its remedy.
    pub(crate) fn check(&mut self, measure: Measure, text: &str, file: &str) -> Result<(), String> {
        if let Some(configured) = self.configured.filter(|c| !c.covers(measure)) {
            return Err(format!(
                "{} is in {measure}, but time_unit is {configured}; convert the column, or set \
                 time_unit = \"{measure}\" and give the configuration's ages in {measure}",
                quoted(text)
            ));
        }
        let source = || (measure, format!("{} in {}", quoted(text), quoted(file)));
        let (found, source) = self.found.get_or_insert_with(source);
        if *found != measure {
            return Err(format!(
                "{} is in {measure}, but {source} is in {found}; convert one of them",
                quoted(text)
            ));
        }
        Ok(())
    }
}
