//! Files that hold the same rows.

use std::{
    collections::HashMap,
    hash::{BuildHasher, Hash, Hasher},
};

use foldhash::quality::FixedState;

use super::rows::{Files, Row};
use crate::Error;

/// Refuses a file with the very rows of another, which would count everything twice.
pub(super) fn check(rows: &[Row], files: &Files) -> Result<(), Error> {
    if files.0.len() < 2 {
        return Ok(());
    }
    let mut seen = HashMap::new();
    for own in rows.chunk_by(|&a, &b| files.index_of(a) == files.index_of(b)) {
        let file = files.of(own[0]);
        // Nothing in a register is counted.
        if file.is_register {
            continue;
        }
        // Two machines' lists can be alike by chance only if they are very short.
        let is_list = !file.has_unit_column && own.len() > 2;
        let mut digest = FixedState::default().build_hasher();
        for row in own {
            let unit = if is_list { u32::MAX } else { row.unit };
            (unit, row.value.to_bits(), row.kind() as u8).hash(&mut digest);
        }
        if let Some(first) = seen.insert(digest.finish(), &file.place) {
            return Err(file.place.error(format!(
                "has the same rows as {first}, which would count twice; give only one of them"
            )));
        }
    }
    Ok(())
}
