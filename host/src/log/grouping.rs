//! Rows in file order to rows by unit, in time that grows with their number alone.

use super::rows::Row;

/// Units whose rows are fetched together, so that the cache misses of scattered rows overlap.
const BLOCK: usize = 128;

/// Hands over a copy of each unit's rows, in file order. Every one of the `units` has a row.
pub(super) fn for_each_unit<E>(
    rows: &[Row],
    units: usize,
    mut take: impl FnMut(&mut [Row]) -> Result<(), E>,
) -> Result<(), E> {
    let same_unit = |a: &Row, b: &Row| a.unit == b.unit;
    let mut copy = Vec::new();
    if rows.is_sorted_by_key(|row| row.unit) {
        return rows.chunk_by(same_unit).try_for_each(|own| {
            own.clone_into(&mut copy);
            take(&mut copy)
        });
    }
    let (indices, starts) = counting_sort(rows, units);
    for first in (0..units).step_by(BLOCK) {
        let block = starts[first] as usize..starts[units.min(first + BLOCK)] as usize;
        copy.clear();
        copy.extend(indices[block].iter().map(|&index| rows[index as usize]));
        copy.chunk_by_mut(same_unit).try_for_each(&mut take)?;
    }
    Ok(())
}

/// The indices of the rows by unit; and where each unit's start, and then where the last one's end.
fn counting_sort(rows: &[Row], units: usize) -> (Vec<u32>, Vec<u32>) {
    let mut starts = vec![0; units + 1];
    for row in rows {
        starts[row.unit as usize] += 1;
    }
    let mut end = 0;
    for start in &mut starts {
        end += *start;
        *start = end;
    }
    let mut indices = vec![0; rows.len()];
    for (index, row) in rows.iter().enumerate().rev() {
        let start = &mut starts[row.unit as usize];
        *start -= 1;
        indices[*start as usize] = index as u32;
    }
    (indices, starts)
}
