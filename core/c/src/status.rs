//! Errors as numbers, and back.
//!
//! Programs store and compare these numbers, so never change one.

use core::num::NonZeroI32;

use wearout_core::{Error, Fault, Key, snapshot};

/// WEAROUT_OK, one of the WEAROUT_ERROR_ codes, or a bad setting. A bad setting has many codes,
/// because each says which setting it is: test for them with WEAROUT_IS_BAD_SETTING. Later versions
/// may add codes.
pub type wearout_status = i32;

/// The call did what was asked.
pub const WEAROUT_OK: wearout_status = 0;

/// A pointer is null.
pub const WEAROUT_ERROR_NULL: wearout_status = 1;
/// A pointer is not aligned for its type.
pub const WEAROUT_ERROR_MISALIGNED: wearout_status = 2;
/// The state or the config was never initialised, or it is a copy.
pub const WEAROUT_ERROR_UNINITIALISED: wearout_status = 3;
/// Another call on this state has not returned yet.
pub const WEAROUT_ERROR_BUSY: wearout_status = 4;
/// A size is not one that the object can have. Most likely the field `size` was not set.
pub const WEAROUT_ERROR_SIZE: wearout_status = 5;
/// A struct from a later header sets a field that this library does not know.
pub const WEAROUT_ERROR_UNKNOWN_FIELD: wearout_status = 6;
/// The event is not one of the WEAROUT_EVENT_ constants.
pub const WEAROUT_ERROR_UNKNOWN_EVENT: wearout_status = 7;
/// The error has no code of its own.
pub const WEAROUT_ERROR_OTHER: wearout_status = 8;

/// An age or a horizon is neither 0 nor between 1e-18 and 1e18.
pub const WEAROUT_ERROR_AGE: wearout_status = 20;
/// The unit is already older than the event says.
pub const WEAROUT_ERROR_TIME_RAN_BACKWARDS: wearout_status = 21;
/// A failure at age 0 cannot be learned from. A run-in allows it.
pub const WEAROUT_ERROR_DEAD_ON_ARRIVAL: wearout_status = 22;
/// A maintenance was recorded, but the policy has none.
pub const WEAROUT_ERROR_NO_RESTORATION: wearout_status = 23;
/// There are too many failures to count.
pub const WEAROUT_ERROR_TOO_MANY_FAILURES: wearout_status = 24;

/// shape_min is not below shape_max.
pub const WEAROUT_ERROR_EMPTY_SHAPE_RANGE: wearout_status = 40;
/// The prior has more than WEAROUT_MAX_CELLS cells.
pub const WEAROUT_ERROR_TOO_MANY_CELLS: wearout_status = 41;
/// A non-informative prior has no answer before the first failure.
pub const WEAROUT_ERROR_NO_FAILURE_YET: wearout_status = 42;
/// The warranty ends after the latest replacement age.
pub const WEAROUT_ERROR_WARRANTY_PAST_MAX_AGE: wearout_status = 43;
/// The expected number of replacements under the warranty is infinite, or nearly so.
pub const WEAROUT_ERROR_ENDLESS_WARRANTY: wearout_status = 44;
/// A float has too little range or too few digits for a sound answer.
pub const WEAROUT_ERROR_PRECISION: wearout_status = 45;

/// The buffer or the slot is smaller than a snapshot of this state can become.
pub const WEAROUT_ERROR_BUFFER_TOO_SMALL: wearout_status = 60;
/// The bytes do not begin as a snapshot does.
pub const WEAROUT_ERROR_NOT_A_SNAPSHOT: wearout_status = 61;
/// The snapshot is cut short, or its checksum is wrong.
pub const WEAROUT_ERROR_DAMAGED: wearout_status = 62;
/// The snapshot is in a later version of the format.
pub const WEAROUT_ERROR_NEWER: wearout_status = 63;
/// The parts of the snapshot do not fit together.
pub const WEAROUT_ERROR_INCONSISTENT: wearout_status = 64;
/// The snapshot was made with another range of shapes, or another number of cells.
pub const WEAROUT_ERROR_GRID_MISMATCH: wearout_status = 65;
/// The snapshot holds maintenance under another restoration or warranty end.
pub const WEAROUT_ERROR_RESTORATION_MISMATCH: wearout_status = 66;
/// The snapshot was made with another run-in or hold-off.
pub const WEAROUT_ERROR_FILTER_MISMATCH: wearout_status = 67;

/// The state has storage, and wearout_restore has not succeeded yet.
pub const WEAROUT_ERROR_NOT_RESTORED: wearout_status = 80;
/// There is no event to take back.
pub const WEAROUT_ERROR_NOTHING_TO_UNDO: wearout_status = 81;
/// The call needs a state from wearout_init_with_storage.
pub const WEAROUT_ERROR_NO_STORAGE: wearout_status = 82;
/// The call needs a state from wearout_init.
pub const WEAROUT_ERROR_HAS_STORAGE: wearout_status = 83;
/// The storage's read function failed.
pub const WEAROUT_ERROR_READ: wearout_status = 84;
/// The storage's write function failed. Unlike after any other error, the state KEEPS the change,
/// so do not record the event again. The next write stores it: call wearout_checkpoint.
pub const WEAROUT_ERROR_NOT_STORED: wearout_status = 85;

// A bad setting is three bytes: one of these two, the key's position, and the position of the fault
// or of the other key. WEAROUT_IS_BAD_SETTING in cbindgen.toml relies on that.
const SETTING: u8 = 1;
const CONFLICT: u8 = 2;

const FAULTS: [Fault; 7] = [
    Fault::NotANumber,
    Fault::Infinite,
    Fault::Negative,
    Fault::TooSmall,
    Fault::TooLarge,
    Fault::WrongKind,
    Fault::Missing,
];

/// Any status but [`WEAROUT_OK`].
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Refusal(NonZeroI32);

pub(crate) type Outcome<T = ()> = Result<T, Refusal>;

impl Refusal {
    pub(crate) fn new(status: wearout_status) -> Self {
        Self(NonZeroI32::new(status).unwrap_or(NonZeroI32::MIN))
    }
}

pub(crate) fn refuse<T>(status: wearout_status) -> Outcome<T> {
    Err(Refusal::new(status))
}

/// Runs the body of an exported function, so that it can use `?`.
#[inline(always)]
pub(crate) fn status_of(body: impl FnOnce() -> Outcome) -> wearout_status {
    body().map_or_else(|refusal| refusal.0.get(), |()| WEAROUT_OK)
}

/// Makes both directions of a conversion from one table.
macro_rules! codes {
    ($encode:ident, $decode:ident, $error:ty, $($variant:ident = $code:ident,)*) => {
        /// As a byte, this compiles to a small table.
        #[inline(never)]
        fn $encode(error: $error) -> u8 {
            match error {
                $(<$error>::$variant => $code as u8,)*
                _ => WEAROUT_ERROR_OTHER as u8,
            }
        }

        fn $decode(status: wearout_status) -> Option<$error> {
            match status {
                $($code => Some(<$error>::$variant),)*
                _ => None,
            }
        }
    };
}

codes! {
    encode_model, decode_model, Error,
    TimeRanBackwards = WEAROUT_ERROR_TIME_RAN_BACKWARDS,
    DeadOnArrival = WEAROUT_ERROR_DEAD_ON_ARRIVAL,
    NoRestoration = WEAROUT_ERROR_NO_RESTORATION,
    TooManyFailures = WEAROUT_ERROR_TOO_MANY_FAILURES,
    EmptyShapeRange = WEAROUT_ERROR_EMPTY_SHAPE_RANGE,
    TooManyCells = WEAROUT_ERROR_TOO_MANY_CELLS,
    NoFailureYet = WEAROUT_ERROR_NO_FAILURE_YET,
    WarrantyPastMaxAge = WEAROUT_ERROR_WARRANTY_PAST_MAX_AGE,
    EndlessWarranty = WEAROUT_ERROR_ENDLESS_WARRANTY,
    Precision = WEAROUT_ERROR_PRECISION,
    Inconsistent = WEAROUT_ERROR_INCONSISTENT,
    GridMismatch = WEAROUT_ERROR_GRID_MISMATCH,
    RestorationMismatch = WEAROUT_ERROR_RESTORATION_MISMATCH,
    FilterMismatch = WEAROUT_ERROR_FILTER_MISMATCH,
}

codes! {
    encode_snapshot, decode_snapshot, snapshot::Error,
    BufferTooSmall = WEAROUT_ERROR_BUFFER_TOO_SMALL,
    NotASnapshot = WEAROUT_ERROR_NOT_A_SNAPSHOT,
    Damaged = WEAROUT_ERROR_DAMAGED,
    Newer = WEAROUT_ERROR_NEWER,
    NotRestored = WEAROUT_ERROR_NOT_RESTORED,
    NothingToUndo = WEAROUT_ERROR_NOTHING_TO_UNDO,
}

impl From<Error> for Refusal {
    #[inline(never)]
    fn from(error: Error) -> Self {
        let setting = |kind, key: Key, detail| i32::from_be_bytes([0, kind, key as u8, detail]);
        Self::new(match error {
            Error::Setting(key, fault) => {
                let position = FAULTS.iter().take_while(|&&known| known != fault).count();
                setting(SETTING, key, position as u8)
            }
            Error::Conflict(key, other) => setting(CONFLICT, key, other as u8),
            Error::Age(_) => WEAROUT_ERROR_AGE,
            other => encode_model(other).into(),
        })
    }
}

impl From<snapshot::Error> for Refusal {
    #[inline(never)]
    fn from(error: snapshot::Error) -> Self {
        match error {
            snapshot::Error::Advisor(error) => error.into(),
            other => Self::new(encode_snapshot(other).into()),
        }
    }
}

/// The core's error that `status` stands for, if it stands for one.
pub(crate) fn core_error(status: wearout_status) -> Option<snapshot::Error> {
    let key_at = |position: u8| Key::ALL.get(usize::from(position)).copied();
    let error = match status.to_be_bytes() {
        [0, SETTING, key, fault] => Error::Setting(key_at(key)?, *FAULTS.get(usize::from(fault))?),
        [0, CONFLICT, key, other] => Error::Conflict(key_at(key)?, key_at(other)?),
        _ if status == WEAROUT_ERROR_AGE => Error::Age(Fault::WrongKind),
        _ => return decode_snapshot(status).or(decode_model(status).map(Into::into)),
    };
    Some(error.into())
}
