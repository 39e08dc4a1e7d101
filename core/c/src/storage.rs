//! A state that keeps itself in two slots of the caller's storage.

use core::ffi::{c_int, c_void};

use wearout_core::Policy;
use wearout_core::snapshot::{self, PendingWrite, Slot, TwoSlots};

use crate::config::wearout_config;
use crate::pointer::{self, Growable};
use crate::sealed::{self, Room};
use crate::state::{Asset, CAdvisor, Request, init, perform, wearout_state};
use crate::status::*;
use crate::terms::WEAROUT_MAX_CELLS;

/// The bytes that a slot or a snapshot needs, if the policy has no maintenance.
pub const WEAROUT_SNAPSHOT_SIZE: usize = 384;
/// The bytes that a slot or a snapshot needs under any policy.
pub const WEAROUT_SNAPSHOT_SIZE_WITH_MAINTENANCE: usize = 768;

const _: () = {
    assert!(WEAROUT_SNAPSHOT_SIZE == snapshot::size_without_maintenance(WEAROUT_MAX_CELLS));
    assert!(BUFFER_SIZE == snapshot::size_with_maintenance(WEAROUT_MAX_CELLS));
};

const BUFFER_SIZE: usize = WEAROUT_SNAPSHOT_SIZE_WITH_MAINTENANCE;
/// Writes are whole multiples of this, which the widest flash word divides.
const BLOCK: usize = 32;

/// Two slots of any storage: an EEPROM, an FRAM, flash or a key-value store. Each snapshot goes over
/// the older of the two, so writing or erasing one slot must not disturb the other.
///
/// Both functions return 0 when they have finished, and anything else if they failed. `slot` is 0
/// or 1. The bytes are on the stack and aligned to 8, and their number is a multiple of 32 that is
/// at most `slot_size`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_storage {
    pub size: u32,
    /// The room in each slot: at least WEAROUT_SNAPSHOT_SIZE, or with maintenance
    /// WEAROUT_SNAPSHOT_SIZE_WITH_MAINTENANCE.
    pub slot_size: u32,
    /// Reads the first `size` bytes of the slot. If the slot was never written and there is nothing
    /// to read, leave the buffer as it is and return 0.
    pub read: Option<
        unsafe extern "C" fn(
            context: *mut c_void,
            slot: u32,
            buffer: *mut u8,
            size: usize,
        ) -> c_int,
    >,
    /// Erases the slot if the storage needs that, and writes `size` bytes from its start.
    pub write: Option<
        unsafe extern "C" fn(
            context: *mut c_void,
            slot: u32,
            bytes: *const u8,
            size: usize,
        ) -> c_int,
    >,
    /// Passed to both functions. It may be null.
    pub context: *mut c_void,
}

// SAFETY: it is `repr(C)`. Two numbers of four bytes come before the pointers, so there is no
// padding, and a null function is `None`.
unsafe impl Growable for wearout_storage {
    const LEAST_SIZE: usize = 8 + 3 * size_of::<usize>();
}

pub(crate) struct Stored {
    pub(crate) slots: TwoSlots<CAdvisor, WEAROUT_MAX_CELLS>,
    driver: Driver,
    /// [`Stored::perform`]. Through a pointer, firmware without storage does not link it.
    pub(crate) perform: fn(&mut Self, Request) -> Outcome,
}

/// A [`wearout_storage`] that has both of its functions.
struct Driver {
    read: unsafe extern "C" fn(*mut c_void, u32, *mut u8, usize) -> c_int,
    write: unsafe extern "C" fn(*mut c_void, u32, *const u8, usize) -> c_int,
    context: *mut c_void,
    /// How much of a slot is used.
    used: usize,
}

#[repr(align(8))]
struct Buffer([u8; BUFFER_SIZE]);

impl Driver {
    fn new(storage: &wearout_storage, policy: &Policy<f32>) -> Outcome<Self> {
        let (Some(read), Some(write)) = (storage.read, storage.write) else {
            return refuse(WEAROUT_ERROR_NULL);
        };
        // The core would say so at the first write. But before that, a snapshot that was read only
        // in part would look like a damaged one.
        let needed = policy
            .maintenance()
            .map_or(WEAROUT_SNAPSHOT_SIZE, |_| BUFFER_SIZE);
        if (storage.slot_size as usize) < needed {
            return refuse(WEAROUT_ERROR_BUFFER_TOO_SMALL);
        }
        Ok(Self {
            read,
            write,
            context: storage.context,
            used: (storage.slot_size as usize).min(BUFFER_SIZE) / BLOCK * BLOCK,
        })
    }

    #[inline(never)]
    fn read(&self, slot: Slot, bytes: &mut [u8]) -> Outcome {
        let slot = slot.index() as u32;
        // The function may leave it as it is, which must read as a blank slot.
        bytes.fill(0);
        // SAFETY: the function and its context are the caller's own, and the size is that of the
        // bytes. If it calls back into the library, the claim keeps it from this state.
        match unsafe { (self.read)(self.context, slot, bytes.as_mut_ptr(), bytes.len()) } {
            0 => Ok(()),
            _ => refuse(WEAROUT_ERROR_READ),
        }
    }

    fn write(&self, pending: PendingWrite<'_>) -> Outcome {
        let (slot, whole) = (pending.slot().index() as u32, pending.whole_buffer());
        let size = pending
            .bytes()
            .len()
            .next_multiple_of(BLOCK)
            .min(whole.len());
        // SAFETY: as for `read`, and the size is at most that of the buffer.
        if unsafe { (self.write)(self.context, slot, whole.as_ptr(), size) } != 0 {
            return refuse(WEAROUT_ERROR_NOT_STORED);
        }
        pending.done();
        Ok(())
    }
}

impl Stored {
    fn perform(&mut self, request: Request) -> Outcome {
        let Self { slots, driver, .. } = self;
        let mut buffer = Buffer([0; BUFFER_SIZE]);
        let bytes = buffer.0.get_mut(..driver.used).unwrap_or_default();
        let pending = match request {
            Request::Restore => {
                while let Some(slot) = slots.slot_to_restore() {
                    driver.read(slot, bytes)?;
                    slots.restore(bytes)?;
                }
                return Ok(slots.advisor().map(drop)?);
            }
            Request::StartAgain => {
                slots.start_again();
                return Ok(slots.advisor().map(drop)?);
            }
            Request::RunTo(age) => return Ok(slots.run_to(age)?),
            Request::Record(event) => slots.record(event, bytes),
            Request::Checkpoint | Request::Undo => {
                slots.advisor()?;
                driver.read(slots.current_slot(), bytes)?;
                match request {
                    Request::Undo => slots.undo(bytes),
                    _ => slots.checkpoint(bytes),
                }
            }
        };
        driver.write(pending?)
    }
}

/// Starts `state` as wearout_init does, but it will keep what it sees in `storage`. A power cut at
/// any byte of a write then loses at most that one change. Call wearout_restore next.
///
/// If the slots turn out to be empty, `seed` becomes the identity of the new history in a fleet.
/// Give each state another random seed at every start. A serial number would repeat when the
/// storage is erased.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_init_with_storage(
    state: *mut wearout_state,
    size: usize,
    config: *const wearout_config,
    storage: *const wearout_storage,
    seed: u64,
) -> wearout_status {
    status_of(|| {
        // SAFETY: the header's rules.
        let (room, config) = unsafe { (Room::new(state, size)?, sealed::get(config)?) };
        // SAFETY: the header's rules.
        let driver = Driver::new(&unsafe { pointer::read(storage) }?, &config.policy)?;
        init(room, config, |advisor| {
            Asset::Stored(Stored {
                slots: TwoSlots::new(advisor, seed),
                driver,
                perform: Stored::perform,
            })
        })
    })
}

/// Loads the latest snapshot, if the slots have one. Until this has succeeded, the calls that need
/// the history return WEAROUT_ERROR_NOT_RESTORED. Afterwards it does nothing.
///
/// After WEAROUT_ERROR_READ, call it again. An error about a snapshot means that the slots hold a
/// history that cannot be loaded. Nothing is written over it until you call wearout_start_again.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_restore(state: *mut wearout_state) -> wearout_status {
    // SAFETY: the header's rules.
    unsafe { perform(state, Request::Restore) }
}

/// Gives up a history that wearout_restore could not load, and begins a new one. The next write
/// makes that permanent. If the history was loaded, it does nothing.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_start_again(state: *mut wearout_state) -> wearout_status {
    // SAFETY: the header's rules.
    unsafe { perform(state, Request::StartAgain) }
}

/// Stores the age that wearout_run_to has reached, and any change whose write failed. Call it now
/// and then, and before the power fails.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_checkpoint(state: *mut wearout_state) -> wearout_status {
    // SAFETY: the header's rules.
    unsafe { perform(state, Request::Checkpoint) }
}

/// Takes back the latest event of wearout_record, however many checkpoints and reboots have followed
/// it, and stores that. The unit goes back to the age that it had just before the event. Only one
/// event can be taken back, and not one whose write failed.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_undo(state: *mut wearout_state) -> wearout_status {
    // SAFETY: the header's rules.
    unsafe { perform(state, Request::Undo) }
}
