//! Rows in file order to rows by unit, in time that grows with their number alone.

use super::rows::Row;

/// Units in a block. Dealing rows to blocks, and then a block's rows to its units, stays in the
/// cache where dealing them to a million units at once would not.
const BLOCK: usize = 2048;

/// Hands over each unit's rows, in file order. Units are numbered below `units`.
pub(super) fn for_each_unit<E>(
    mut rows: Vec<Row>,
    units: usize,
    mut take: impl FnMut(&mut [Row]) -> Result<(), E>,
) -> Result<(), E> {
    let same_unit = |a: &Row, b: &Row| a.unit == b.unit;
    if rows.is_sorted_by_key(|row| row.unit) {
        return rows.chunk_by_mut(same_unit).try_for_each(take);
    }
    let block = |row: &Row| row.unit as usize / BLOCK;
    let by_block = counting_sort(&rows, units.div_ceil(BLOCK), block);
    drop(rows);
    for rows in by_block.chunk_by(|a, b| block(a) == block(b)) {
        let mut by_unit = counting_sort(rows, BLOCK, |row| row.unit as usize % BLOCK);
        by_unit.chunk_by_mut(same_unit).try_for_each(&mut take)?;
    }
    Ok(())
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
