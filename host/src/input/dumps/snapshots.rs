//! Finds snapshots in an image of a controller's memory, and in lines of hexadecimal.

use std::collections::BTreeMap;

use wearout_core::Evidence;
use wearout_core::snapshot::{Error as SnapshotError, Snapshot};

use super::dump::{Dump, Origin};
use crate::Error;
use crate::input::config::MAX_CELLS;

/// How a snapshot begins, and where its identity stands. See `docs/snapshots.md`.
const MARK: &[u8] = b"WEAR";
const IDENTITY: std::ops::Range<usize> = 8..16;

/// What stands before a snapshot's bytes in an evidence file.
pub(super) const KEY: &str = "snapshot=";

/// The rest of `bytes` from each place where a snapshot seems to begin. The version after the mark
/// is a byte that no text has, so a word such as WEARING is not taken for one.
fn starts(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let rests = (0..bytes.len()).map(|start| &bytes[start..]);
    rests.filter(|rest| matches!(rest.strip_prefix(MARK), Some([1..=8, ..])))
}

/// Whether `bytes` hold a snapshot, or what is left of one.
pub(super) fn are_in(bytes: &[u8]) -> bool {
    starts(bytes).next().is_some()
}

/// The bytes of `line`, if it has a snapshot in hexadecimal, or what is left of one.
pub(super) fn bytes_of(line: &str) -> Option<Vec<u8>> {
    // A debugger writes 0x before each byte, and may leave out a leading zero.
    let words = line.split(|c: char| c.is_whitespace() || ",:[]".contains(c));
    let digits = words.map(|word| match word.strip_prefix("0x") {
        Some(digits) => format!("{digits:0>2}"),
        None => word.to_owned(),
    });
    let digits = digits.collect::<String>().to_lowercase();
    let Some(start) = digits.find(&format!("{}0", hex::encode(MARK))) else {
        let after_key = digits.split_once(KEY).map(|(_, rest)| rest);
        let is_garbled = after_key
            .is_some_and(|rest| rest.bytes().take_while(u8::is_ascii_hexdigit).count() > 32);
        return is_garbled.then(Vec::new);
    };
    let len = digits[start..]
        .bytes()
        .take_while(u8::is_ascii_hexdigit)
        .count();
    hex::decode(&digits[start..start + len / 2 * 2])
        .ok()
        .filter(|bytes| are_in(bytes))
}

/// The snapshots in `bytes`. A damaged one is passed over, as the controller passes over it, unless
/// that would leave an asset out.
pub(super) fn parse(origin: &Origin, bytes: &[u8]) -> Result<Vec<Dump>, Error> {
    let (mut dumps, mut damaged) = (Vec::new(), BTreeMap::new());
    for rest in starts(bytes) {
        match Snapshot::parse(rest) {
            Ok(snapshot) => dumps.push(decode(origin, &snapshot)?),
            Err(error @ SnapshotError::Newer) => return Err(origin.error(error)),
            Err(_) => {
                let identity = rest.get(IDENTITY).and_then(|bytes| bytes.try_into().ok());
                *damaged.entry(identity.map(u64::from_le_bytes)).or_insert(0) += 1;
            }
        }
    }
    let is_lost = |(device, slots): (&Option<u64>, &u32)| {
        *slots > 1 && dumps.iter().all(|dump| Some(dump.device) != *device)
    };
    if dumps.is_empty() || damaged.iter().any(is_lost) {
        return Err(origin.error("a snapshot is cut short or damaged, and has no sound copy; read it from the controller again"));
    }
    Ok(dumps)
}

fn decode(origin: &Origin, snapshot: &Snapshot<'_>) -> Result<Dump, Error> {
    let dump = || {
        let earlier = postcard::from_bytes(snapshot.earlier_evidence()).map(Box::new);
        let mut evidence: Box<Evidence<f32, MAX_CELLS>> = earlier.ok()?;
        snapshot.catch_up(&mut evidence).ok()?;
        let text = format!("{KEY}{}", hex::encode(snapshot.bytes()));
        Dump::of_snapshot(origin, text, snapshot.stamp(), &evidence)
    };
    dump().ok_or_else(|| {
        origin.error(format!(
            "the snapshot's checksum is right, but its contents are not valid or have over \
             {MAX_CELLS} cells; try a later version of wearout"
        ))
    })
}
