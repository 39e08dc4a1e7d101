//! A configuration as a table of named values.

mod build;
#[cfg(feature = "storage")]
mod bytes;
#[cfg(feature = "serde")]
mod stored;

use core::fmt;

use crate::error::{Error, Fault};
use crate::input::Key;
use crate::input::check;
use crate::input::domain::Domain;
use crate::input::{Policy, Prior};
use crate::numeric::Real;
#[cfg(feature = "storage")]
pub(crate) use build::Sections;

/// The value of a setting.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Value<'a, F> {
    /// An amount or a count.
    Number(F),
    /// Yes or no.
    Flag(bool),
    /// A kind of prior or of warranty.
    Word(&'a str),
}

/// A prior and a policy as a table of values by [`Key`], for configurations that come from a file,
/// a console or storage. Firmware with a fixed configuration is smaller without it.
///
/// Each value is checked as it is set, and the whole when a prior or a policy is built.
///
/// ```
/// use wearout_core::{Error, Fault, Key, Settings, Value};
///
/// let mut settings = Settings::new();
/// settings.set(Key::ReplacementCost, Value::Number(9000.0_f32))?;
/// assert_eq!(settings.policy(), Err(Error::Setting(Key::RepairCost, Fault::Missing)));
/// settings.set(Key::RepairCost, Value::Number(1200.0))?;
/// assert_eq!(settings.policy()?.costs().repair(), 1200.0);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Settings<F> {
    /// Each key's value as a number, or −1 if it is not set. A flag is 0 or 1, and a word is its
    /// position among the key's words.
    codes: [F; Key::ALL.len()],
}

// The stored forms have room for no more.
const _: () = assert!(Key::ALL.len() <= 64);

impl<F: Real> Settings<F> {
    /// Nothing set.
    pub const fn new() -> Self {
        Self {
            codes: [F::MINUS_ONE; Key::ALL.len()],
        }
    }

    /// The settings that build `prior` and `policy`. The defaults of each section that is in use
    /// are included.
    pub fn of(prior: &Prior<F>, policy: &Policy<F>) -> Self {
        Self::of_parts(Some(prior), Some(policy))
    }

    fn of_parts(prior: Option<&Prior<F>>, policy: Option<&Policy<F>>) -> Self {
        let mut settings = Self::new();
        for &key in Key::ALL {
            if let Some(code) = key.read(prior, policy) {
                settings.put(key, code);
            }
        }
        settings
    }

    /// Sets one value.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] if `key` cannot take it.
    pub fn set(&mut self, key: Key, value: Value<'_, F>) -> Result<(), Error> {
        let code = match (key.domain(), value) {
            (Domain::Flag, Value::Flag(flag)) => Some(F::count(flag.into())),
            (Domain::Word(words), Value::Word(word)) => words
                .iter()
                .position(|&known| known == word)
                .map(|index| F::count(index as u32)),
            (Domain::Flag | Domain::Word(_), _) | (_, Value::Flag(_) | Value::Word(_)) => None,
            (_, Value::Number(number)) => Some(number),
        };
        self.set_code(key, code.ok_or(Error::Setting(key, Fault::WrongKind))?)
    }

    /// One value, if it is set.
    pub fn get(&self, key: Key) -> Option<Value<'static, F>> {
        let code = self.code(key)?;
        Some(match key.domain() {
            Domain::Flag => Value::Flag(code > F::ZERO),
            Domain::Word(words) => Value::Word(words.get(code.to_count() as usize)?),
            _ => Value::Number(code),
        })
    }

    /// Unsets one value.
    pub fn remove(&mut self, key: Key) {
        self.put(key, F::MINUS_ONE);
    }

    /// The values that are set, in the order of [`Key::ALL`].
    pub fn iter(&self) -> impl Iterator<Item = (Key, Value<'static, F>)> + '_ {
        Key::ALL
            .iter()
            .filter_map(|&key| Some((key, self.get(key)?)))
    }

    /// Unsets every value.
    #[cfg(feature = "storage")]
    #[inline(never)]
    pub(crate) fn clear(&mut self) {
        Key::ALL.iter().for_each(|&key| self.remove(key));
    }

    /// How many values are set.
    #[cfg(feature = "serde")]
    pub(crate) fn len(&self) -> usize {
        (self.codes.iter())
            .filter(|code| !code.is_sign_negative())
            .count()
    }

    pub(crate) fn has(&self, key: Key) -> bool {
        self.code(key).is_some()
    }

    fn code(&self, key: Key) -> Option<F> {
        let code = self.codes.get(key as usize).copied();
        code.filter(|code| !code.is_sign_negative())
    }

    fn set_code(&mut self, key: Key, code: F) -> Result<(), Error> {
        check::code(key, code).map(|code| self.put(key, code))
    }

    fn put(&mut self, key: Key, code: F) {
        if let Some(slot) = self.codes.get_mut(key as usize) {
            *slot = code;
        }
    }
}

impl<F: Real> Default for Settings<F> {
    fn default() -> Self {
        Self::new()
    }
}

impl<F: Real> fmt::Debug for Settings<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map()
            .entries(self.iter().map(|(key, value)| (key.name(), value)))
            .finish()
    }
}
