//! Recognises a column that says what each job cost.

use super::{
    heading,
    table::{Table, likelier},
};
use crate::input::log::{cell::number, frame::Frame};

/// The column of costs, and each row's amount where it has one.
pub(crate) fn costs(table: &Table, frame: &Frame) -> Option<(usize, Vec<Option<f64>>)> {
    let amounts = |cell: &str| {
        let digits = cell.trim_matches(|c: char| !c.is_ascii_digit() && c != '-');
        number::parse(digits).0
    };
    let is_cost = |&column: &usize| {
        let name = frame.name(column);
        heading::has_word(name, "cost, costs, kosten, cout, coste, costo")
            && !heading::has_word(name, "centre, center, code, id, account, replacement")
            && table.mostly(column, |cell| amounts(cell) != [None; 2])
    };
    let rank = |&column: &usize| {
        let name = frame.name(column);
        (
            !heading::has_word(name, "total"),
            !heading::has_word(name, "actual"),
            name.len(),
        )
    };
    let column = (0..frame.names.len()).filter(is_cost).min_by_key(rank)?;
    Some((column, likelier(&table.per_row(column, amounts))))
}
