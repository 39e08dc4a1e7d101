//! One snapshot as bytes, for callers who do their own storing.

use wearout_core::snapshot::{self, Snapshot, Stamp};

use crate::pointer;
use crate::sealed;
use crate::state::{Asset, CAdvisor, wearout_state};
use crate::status::*;

/// Writes what `state` has seen to the front of `buffer`, and the number of bytes to `length`. That
/// is enough for storage that replaces a value all at once. `size` is at least
/// WEAROUT_SNAPSHOT_SIZE, or with maintenance WEAROUT_SNAPSHOT_SIZE_WITH_MAINTENANCE.
///
/// `device` is the identity of this history in a fleet, and `revision` must be higher in each later
/// snapshot of it. The host keeps the highest revision of each device.
///
/// A state with storage has its own identity and revision, so it is refused: send the host its slots.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_save(
    state: *mut wearout_state,
    device: u64,
    revision: u64,
    buffer: *mut u8,
    size: usize,
    length: *mut usize,
) -> wearout_status {
    let body = |asset: &mut Asset| {
        // SAFETY: the header's rules.
        let (buffer, length) =
            unsafe { (pointer::bytes_mut(buffer, size)?, pointer::place(length)?) };
        length.write(snapshot::save(asset.plain()?, Stamp { device, revision }, buffer)?.len());
        Ok(())
    };
    // SAFETY: the header's rules.
    unsafe { sealed::with(state, body) }
}

/// Replaces what `state` has seen with the snapshot at the front of `bytes`, and gives the `device`
/// and the `revision` that it was saved with. The config stays. A state with storage is refused.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_load(
    state: *mut wearout_state,
    bytes: *const u8,
    size: usize,
    device: *mut u64,
    revision: *mut u64,
) -> wearout_status {
    let body = |asset: &mut Asset| {
        // SAFETY: the header's rules.
        let bytes = unsafe { pointer::bytes(bytes, size) }?;
        // SAFETY: the header's rules.
        let (device, revision) = unsafe { (pointer::place(device)?, pointer::place(revision)?) };
        let (advisor, snapshot) = (asset.plain()?, Snapshot::parse(bytes)?);
        snapshot.load(advisor)?;
        device.write(snapshot.stamp().device);
        revision.write(snapshot.stamp().revision);
        Ok(())
    };
    // SAFETY: the header's rules.
    unsafe { sealed::with(state, body) }
}

impl Asset {
    fn plain(&mut self) -> Outcome<&mut CAdvisor> {
        match self {
            Self::Plain(advisor) => Ok(advisor),
            Self::Stored(_) => refuse(WEAROUT_ERROR_HAS_STORAGE),
        }
    }
}
