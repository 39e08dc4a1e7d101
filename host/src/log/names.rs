//! The names of the units, each stored once.

use std::hash::BuildHasher;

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

    /// The number of `name`, which gets the next one if it is new.
    pub(super) fn number(&mut self, name: &str) -> u32 {
        self.folded.clear();
        self.folded.extend_from_slice(name.as_bytes());
        if !self.case_matters {
            self.folded.make_ascii_lowercase();
        }
        let hash = self.hasher.hash_one(&self.folded) as u32;
        let same = |&(other, unit): &(u32, u32)| {
            other == hash && {
                let known = self.names.get(unit);
                known == name || !self.case_matters && known.eq_ignore_ascii_case(name)
            }
        };
        if let Some(&(_, unit)) = self.numbers.find(widen(hash), same) {
            return unit;
        }
        let unit = self.names.push(name);
        self.numbers
            .insert_unique(widen(hash), (hash, unit), |&(hash, _)| widen(hash));
        unit
    }
}

/// The table looks at both ends of a 64-bit hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
