//! The rows that `keep` and `drop` leave out.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::{Column, Mapping, values::Words};
use crate::input::log::{cell::event::key, frame::Frame, row_shape::cell, spelling::fold};

/// A column of free text would make the memory of its cells as large as the file.
const REMEMBERED_CELLS: usize = 4096;

/// A mapping's `keep` and `drop`, for the columns that one table has.
pub(crate) struct Filter(Vec<Rule>);

struct Rule {
    column: usize,
    /// Whether a row that matches is kept, or else dropped.
    keeps: bool,
    /// Each in its usual spelling.
    values: Vec<String>,
    /// Whether each cell that has been met matches.
    met: HashMap<Box<str>, bool>,
}

impl Filter {
    pub(crate) fn new(mapping: &Mapping, frame: &Frame) -> Self {
        let rules = |rules: &BTreeMap<String, Words>, keeps| {
            let rule = |(name, words): (&String, &Words)| {
                Some(Rule {
                    column: frame.find(&Column::Named(name.clone()))?,
                    keeps,
                    values: words.0.iter().map(|word| key(word.trim())).collect(),
                    met: HashMap::default(),
                })
            };
            rules.iter().filter_map(rule).collect::<Vec<_>>()
        };
        let mut all = rules(&mapping.keep, true);
        all.extend(rules(&mapping.drop, false));
        Self(all)
    }

    pub(crate) fn columns(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|rule| rule.column)
    }

    /// A row stays if it matches every `keep` and no `drop`.
    #[inline]
    pub(crate) fn leaves_out(&mut self, cells: &[&str]) -> bool {
        let mut rules = self.0.iter_mut();
        rules.any(|rule| rule.matches(cell(cells, rule.column)) != rule.keeps)
    }
}

impl Rule {
    /// Whether a value is the whole cell, or stands in it as whole words.
    fn matches(&mut self, cell: &str) -> bool {
        if let Some(&known) = self.met.get(cell) {
            return known;
        }
        let whole = key(cell);
        // The digits after a decimal point are no word of their own.
        let is_number = whole.parse::<f64>().is_ok();
        let words = format!(" {} ", fold(cell));
        let matches = self.values.iter().any(|value| {
            *value == whole
                || !is_number && !value.is_empty() && words.contains(&format!(" {value} "))
        });
        if self.met.len() < REMEMBERED_CELLS {
            self.met.insert(cell.into(), matches);
        }
        matches
    }
}
