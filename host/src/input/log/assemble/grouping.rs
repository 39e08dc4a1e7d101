//! Rows in file order to rows by unit, in time that grows with their number alone.

use rayon::prelude::*;

use super::rows::Row;
use crate::input::log::history::BLOCK;

/// Rows whose order one thread checks at a time.
const PART: usize = 1 << 14;

/// Puts `rows` in the order of their blocks, and gives each block's, still in file order. Units are
/// numbered below `units`.
///
/// Dealing rows to blocks, and then a block's rows to its units, stays in the cache where dealing
/// them to a million units at once would not.
pub(super) fn by_block(rows: &mut Vec<Row>, units: usize) -> Vec<&mut [Row]> {
    let (blocks, block_of) = (units.div_ceil(BLOCK), |row: &Row| row.unit as usize / BLOCK);
    let in_order = |part: &[Row]| part.is_sorted_by_key(block_of);
    let seams = || {
        (PART..rows.len())
            .step_by(PART)
            .map(|at| &rows[at - 1..=at])
    };
    if blocks > 1 && !(seams().all(in_order) && rows.par_chunks(PART).all(in_order)) {
        *rows = counting_sort(rows, blocks, block_of);
    }
    let mut rest = rows.as_mut_slice();
    let blocks = (0..blocks).filter_map(|block| {
        let length = rest.partition_point(|row| block_of(row) == block);
        rest.split_off_mut(..length)
    });
    blocks.collect()
}

/// Hands over the rows of each unit in a block, in file order.
pub(super) fn for_each_unit<E>(
    block: &mut [Row],
    take: impl FnMut(&mut [Row]) -> Result<(), E>,
) -> Result<(), E> {
    let mut sorted;
    let rows = if block.is_sorted_by_key(|row| row.unit) {
        block
    } else {
        sorted = counting_sort(block, BLOCK, |row| row.unit as usize % BLOCK);
        &mut sorted
    };
    rows.chunk_by_mut(|a, b| a.unit == b.unit)
        .try_for_each(take)
}

/// A stable sort by a `key` that is less than `keys`.
fn counting_sort(rows: &[Row], keys: usize, key: impl Fn(&Row) -> usize) -> Vec<Row> {
    let mut next = vec![0; keys];
    for row in rows {
        next[key(row)] += 1;
    }
    let mut start = 0;
    for count in &mut next {
        start += std::mem::replace(count, start);
    }
    let mut sorted = rows.to_vec();
    for row in rows {
        sorted[next[key(row)]] = *row;
        next[key(row)] += 1;
    }
    sorted
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::log::kind::Kind;

    #[test]
    fn disorder_is_seen_wherever_it_begins() {
        for turn in [PART - 1, PART, PART + 1] {
            let unit = |index| if index < turn { BLOCK as u32 } else { 0 };
            let row = |index| Row::new(unit(index), 1.0, Kind::Failure, 1);
            let mut rows: Vec<_> = (0..2 * PART).map(row).collect();
            let blocks = by_block(&mut rows, BLOCK + 1);
            let lengths: Vec<_> = blocks.iter().map(|block| block.len()).collect();
            assert_eq!(lengths, [2 * PART - turn, turn]);
        }
    }
}
