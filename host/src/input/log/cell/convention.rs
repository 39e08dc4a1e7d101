//! A column that could be written in either of two ways, until one of its cells tells which.

use crate::input::log::assemble::rows::Row;

/// A cell's value under each way: decimal point and comma, or day first and month first.
pub(crate) type Values = [Option<f64>; 2];

/// A cell's value under the first way or the settled one, and under the other if that is open.
pub(crate) type Value = (f64, Option<f64>);

/// Why a cell has no value.
pub(crate) enum Misfit {
    /// It has none either way.
    Neither,
    /// It has one only under the way that was ruled out, by a cell on this line or by the user.
    RuledOut(Option<u32>),
}

pub(crate) struct Convention {
    /// The way, and the line that showed it.
    settled: Option<(usize, Option<u32>)>,
    /// Rows that hold their value under the first way, with their value under the second.
    doubts: Vec<(u32, f64)>,
    /// The line and text of the first cell with two values.
    first_doubt: Option<(u32, String)>,
    mattered: bool,
}

impl Convention {
    pub(crate) fn new(stated: Option<usize>) -> Self {
        Self {
            settled: stated.map(|way| (way, None)),
            doubts: Vec::new(),
            first_doubt: None,
            mattered: false,
        }
    }

    #[inline(always)]
    pub(crate) fn pick(&mut self, values: Values, line: u32, text: &str) -> Result<Value, Misfit> {
        self.mattered |= values[0] != values[1];
        match (values, self.settled) {
            ([None, None], _) => Err(Misfit::Neither),
            (_, Some((way, by))) => Ok((values[way].ok_or(Misfit::RuledOut(by))?, None)),
            ([Some(first), Some(second)], None) if first == second => Ok((first, None)),
            ([Some(first), Some(second)], None) => {
                self.first_doubt
                    .get_or_insert_with(|| (line, text.to_owned()));
                Ok((first, Some(second)))
            }
            ([Some(only), None] | [None, Some(only)], None) => {
                self.settled = Some((usize::from(values[0].is_none()), Some(line)));
                Ok((only, None))
            }
        }
    }

    /// Adds `row`, and keeps its `other` value until the way is known.
    #[inline]
    pub(crate) fn push(&mut self, rows: &mut Vec<Row>, row: Row, other: Option<f64>) {
        if let Some(other) = other {
            self.doubts.push((rows.len() as u32, other));
        }
        rows.push(row);
    }

    /// Gives each row its value under the settled way, or else the `usual` one.
    ///
    /// It returns that way if it mattered, or the line and text of a cell that stays in doubt.
    pub(crate) fn settle(
        self,
        usual: Option<usize>,
        rows: &mut [Row],
    ) -> Result<Option<usize>, (u32, String)> {
        let way = self.settled.map(|(way, _)| way).or(usual);
        match (way, self.first_doubt) {
            (None, Some(doubt)) => return Err(doubt),
            (Some(1), _) => {
                for (index, value) in self.doubts {
                    rows[index as usize].value = value;
                }
            }
            _ => {}
        }
        Ok(way.filter(|_| self.mattered))
    }
}
