//! The names of the units, each stored once.

use std::{ffi::OsStr, hash::BuildHasher, path::Path};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

/// Names by number, end to end in one string.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Names {
    text: String,
    ends: Vec<usize>,
}

impl Names {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub(crate) fn get(&self, number: u32) -> &str {
        let index = number as usize;
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[index]]
    }

    #[inline]
    pub(crate) fn push(&mut self, name: &str) -> u32 {
        self.text.push_str(name);
        self.ends.push(self.text.len());
        (self.ends.len() - 1) as u32
    }

    /// Whether any name has this character.
    pub(crate) fn contains(&self, c: char) -> bool {
        self.text.contains(c)
    }

    pub(crate) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }
}

/// Gives each name a number, in the order in which they first appear.
#[derive(Default)]
pub(crate) struct Roll {
    pub(crate) names: Names,
    /// Whether `P1` and `p1` are one name, if the user has said.
    ignore_case: Option<bool>,
    /// The hash and the number of each name.
    numbers: HashTable<(u32, u32)>,
    hasher: RandomState,
}

/// A name that differs from a known one only in case.
pub(crate) struct Lookalike {
    /// Its number in the batch.
    pub(crate) index: u32,
    pub(crate) known: u32,
}

impl Roll {
    pub(crate) fn new(ignore_case: Option<bool>) -> Self {
        Self {
            ignore_case,
            ..Self::default()
        }
    }

    /// The number of each name in a `batch`.
    ///
    /// In a large fleet whose rows are interleaved, each step of a look-up misses the cache. Taking
    /// the whole batch through one step at a time lets the processor wait for many misses at once.
    pub(crate) fn number_all(&mut self, batch: &Names) -> Result<Vec<u32>, Lookalike> {
        let hashes = self.hashes(batch);
        let likely = |&hash: &u32| self.numbers.find(widen(hash), |entry| entry.0 == hash);
        let likely: Vec<_> = hashes.iter().map(likely).collect();
        let named = likely
            .iter()
            .map(|entry| entry.map(|&(_, number)| (number, self.names.get(number))));
        let named: Vec<_> = named.collect();
        let confirm = |(index, named): (u32, Option<(u32, &str)>)| {
            named.and_then(|(number, name)| (name == batch.get(index)).then_some(number))
        };
        let sure: Vec<_> = (0..).zip(named).map(confirm).collect();

        let mut numbers = Vec::with_capacity(batch.len());
        for ((index, sure), hash) in (0..).zip(sure).zip(hashes) {
            let name = batch.get(index);
            let number = sure.unwrap_or_else(|| self.number(name, hash));
            if sure.is_none() && self.ignore_case.is_none() && self.names.get(number) != name {
                return Err(Lookalike {
                    index,
                    known: number,
                });
            }
            numbers.push(number);
        }
        Ok(numbers)
    }

    /// Whether it has exactly this name.
    pub(crate) fn contains(&self, name: &str) -> bool {
        let mut batch = Names::default();
        batch.push(name);
        let is_same = |&(_, number): &(u32, u32)| self.names.get(number) == name;
        let found = self.numbers.find(widen(self.hashes(&batch)[0]), is_same);
        found.is_some()
    }

    /// The number of the one unit in a file without a unit column, which is named after the file.
    pub(crate) fn number_for_file(&mut self, file: &str) -> u32 {
        let known = self.names.len() as u32;
        let stem = Path::new(file)
            .file_stem()
            .and_then(OsStr::to_str)
            .unwrap_or(file);
        let mut batch = Names::default();
        batch.push(stem);
        match self.number_all(&batch).as_deref() {
            Ok(&[number]) if number == known => number,
            _ => self.names.push(file),
        }
    }

    fn hashes(&self, batch: &Names) -> Vec<u32> {
        let mut folded = batch.clone();
        if self.ignore_case != Some(false) {
            folded.text.make_ascii_lowercase();
        }
        let hash = |index| self.hasher.hash_one(folded.get(index)) as u32;
        (0..batch.len() as u32).map(hash).collect()
    }

    fn number(&mut self, name: &str, hash: u32) -> u32 {
        let is_same = |known: &str| match self.ignore_case {
            Some(false) => known == name,
            _ => known.eq_ignore_ascii_case(name),
        };
        let is_entry =
            |&(other, number): &(u32, u32)| other == hash && is_same(self.names.get(number));
        let entry = self
            .numbers
            .entry(widen(hash), is_entry, |&(hash, _)| widen(hash));
        entry
            .or_insert_with(|| (hash, self.names.push(name)))
            .get()
            .1
    }
}

/// The table looks at both ends of a 64-bit hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
