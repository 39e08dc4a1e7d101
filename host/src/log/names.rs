//! The names of the units, each stored once.

use std::{ffi::OsStr, hash::BuildHasher, path::Path};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

/// Names by number, end to end in one string.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Names {
    text: String,
    ends: Vec<usize>,
}

impl Names {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn get(&self, unit: u32) -> &str {
        let unit = unit as usize;
        let start = unit.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[unit]]
    }

    fn push(&mut self, name: &str) -> u32 {
        self.text.push_str(name);
        self.ends.push(self.text.len());
        (self.ends.len() - 1) as u32
    }
}

/// Gives each name a number, in the order in which they first appear.
#[derive(Default)]
pub(super) struct Roll {
    pub(super) names: Names,
    /// Whether `P1` and `p1` are two names.
    case_matters: bool,
    numbers: HashTable<(u32, u32)>,
    hasher: RandomState,
    folded: Vec<u8>,
}

impl Roll {
    pub(super) fn new(case_matters: bool) -> Self {
        Self {
            case_matters,
            ..Self::default()
        }
    }

    /// The number of `name`, which gets the next one if it is new, and whether its case is the
    /// same as when it first came.
    #[inline]
    pub(super) fn number(&mut self, name: &str) -> (u32, bool) {
        self.folded.clear();
        self.folded.extend_from_slice(name.as_bytes());
        if !self.case_matters {
            self.folded.make_ascii_lowercase();
        }
        let hash = self.hasher.hash_one(&self.folded) as u32;
        let mut same_case = true;
        let same = |&(other, unit): &(u32, u32)| {
            other == hash && {
                let known = self.names.get(unit);
                same_case = known == name;
                same_case || !self.case_matters && known.eq_ignore_ascii_case(name)
            }
        };
        if let Some(&(_, unit)) = self.numbers.find(widen(hash), same) {
            return (unit, same_case);
        }
        let unit = self.names.push(name);
        self.numbers
            .insert_unique(widen(hash), (hash, unit), |&(hash, _)| widen(hash));
        (unit, true)
    }

    /// The number of the one unit in a file without a unit column, which is named after the file.
    pub(super) fn number_for_file(&mut self, file: &str) -> u32 {
        let known = self.names.len() as u32;
        let stem = Path::new(file).file_stem().and_then(OsStr::to_str);
        match self.number(stem.unwrap_or(file)) {
            (unit, _) if unit == known => unit,
            _ => self.names.push(file),
        }
    }
}

/// The table looks at both ends of a 64-bit hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
