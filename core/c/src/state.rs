//! One asset's state, and the events that change it.

use wearout_core::{Advisor, Error, Event, Fault, Key};

use crate::config::{Config, wearout_config};
use crate::pointer::{Answer, Growable};
use crate::sealed::{self, Opaque, Room};
use crate::status::*;
use crate::storage::Stored;
use crate::terms::WEAROUT_MAX_CELLS;

/// The size of a wearout_state in bytes, on every target.
pub const WEAROUT_STATE_SIZE: usize = 1280;
/// An alignment in bytes that suits a wearout_state and a wearout_config on every target. A
/// variable of either type has it already.
pub const WEAROUT_STATE_ALIGNMENT: usize = 8;

/// The unit failed. It was repaired, or, if it is a part, replaced: the next event of a part then
/// belongs to a new one, counted from age 0.
pub const WEAROUT_EVENT_FAILURE: u32 = 1;
/// The unit had preventive maintenance.
pub const WEAROUT_EVENT_MAINTENANCE: u32 = 2;
/// The unit was replaced. The next event belongs to a new unit, counted from age 0.
pub const WEAROUT_EVENT_REPLACEMENT: u32 = 3;
/// The unit is still running. Time without a failure is evidence too.
pub const WEAROUT_EVENT_AGE: u32 = 4;
/// Observation begins or resumes. What happened since the previous event is unknown.
pub const WEAROUT_EVENT_START: u32 = 5;

/// All that is known about one machine and its successors. Make it a static variable, with one for
/// each machine. It holds pointers to code, so initialise it at every start, and never store it.
///
/// If it is in memory that start-up code does not clear, such as the stack, clear it with memset
/// before you first initialise it. Otherwise a reset during a call could leave it busy for ever.
#[repr(C)]
pub struct wearout_state {
    opaque: [u64; 160],
}

const _: () = {
    assert!(size_of::<wearout_state>() == WEAROUT_STATE_SIZE);
    assert!(align_of::<wearout_state>() <= WEAROUT_STATE_ALIGNMENT);
};

impl Opaque for wearout_state {
    type Value = Asset;
    const MARK: u32 = 0xB7E1_5C2A;
    const IS_GUARDED: bool = true;
}

pub(crate) type CAdvisor = Advisor<f32, WEAROUT_MAX_CELLS>;

pub(crate) enum Asset {
    Plain(CAdvisor),
    Stored(Stored),
}

impl Asset {
    #[inline(never)]
    pub(crate) fn advisor(&self) -> Outcome<&CAdvisor> {
        match self {
            Self::Plain(advisor) => Ok(advisor),
            Self::Stored(stored) => Ok(stored.slots.advisor()?),
        }
    }
}

/// A change to a state. All of them take one path, which saves flash.
#[derive(Clone, Copy)]
pub(crate) enum Request {
    Record(Event<f32>),
    RunTo(f32),
    Restore,
    StartAgain,
    Checkpoint,
    Undo,
}

/// # Safety
///
/// The header's rules.
#[inline(never)]
pub(crate) unsafe fn perform(state: *mut wearout_state, request: Request) -> wearout_status {
    let body = |asset: &mut Asset| match asset {
        Asset::Stored(stored) => (stored.perform)(stored, request),
        Asset::Plain(advisor) => Ok(advisor.record(match request {
            Request::Record(event) => event,
            Request::RunTo(age) => Event::Age(age),
            _ => return refuse(WEAROUT_ERROR_NO_STORAGE),
        })?),
    };
    // SAFETY: the header's rules.
    unsafe { sealed::with(state, body) }
}

/// What a state has seen so far.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_history {
    pub size: u32,
    /// The running unit's age at the latest event. After a reboot, count on from it.
    pub age: f32,
    /// The failures that were learned from. Those that the filter left out are not among them.
    pub failures: u32,
    /// 1 if wearout_restore found a slot that was neither blank nor sound. That is normal after a
    /// power cut during a write. At other times the storage is failing.
    pub found_damage: u32,
}

// SAFETY: it is `repr(C)`, and holds its size and other numbers of four bytes.
unsafe impl Growable for wearout_history {
    const LEAST_SIZE: usize = 16;
}

/// Starts `state` for a new unit, with no evidence yet. `size` is sizeof *state. The config is
/// copied. A state that was in use forgets what it has seen.
///
/// This state remembers nothing across a reboot unless you call wearout_save and wearout_load.
/// wearout_init_with_storage makes one that does.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_init(
    state: *mut wearout_state,
    size: usize,
    config: *const wearout_config,
) -> wearout_status {
    status_of(|| {
        // SAFETY: the header's rules.
        let (room, config) = unsafe { (Room::new(state, size)?, sealed::get(config)?) };
        init(room, config, Asset::Plain)
    })
}

/// Builds an advisor, and puts it into `room` as `wrap` says.
#[inline(always)]
pub(crate) fn init(
    room: Room<wearout_state>,
    config: &Config,
    wrap: impl FnOnce(CAdvisor) -> Asset,
) -> Outcome {
    /// Not inlined, so that its copy of the advisor is not on the stack while that is built.
    #[inline(never)]
    fn fill(
        room: Room<wearout_state>,
        built: Result<CAdvisor, Error>,
        wrap: impl FnOnce(CAdvisor) -> Asset,
    ) -> Outcome {
        match built {
            Ok(advisor) => room.fill(|| wrap(advisor)),
            Err(error) => Err(error.into()),
        }
    }
    let prior = config
        .prior
        .ok_or(Error::Setting(Key::PriorKind, Fault::Missing))?;
    fill(room, Advisor::new(prior, config.policy), wrap)
}

/// Learns that `event`, one of the WEAROUT_EVENT_ constants, happened when the running unit had
/// this `age`. Ages never decrease within a life.
///
/// A state with storage also writes a snapshot, and the event is safe once this returns WEAROUT_OK.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_record(
    state: *mut wearout_state,
    event: u32,
    age: f32,
) -> wearout_status {
    let event = match event {
        WEAROUT_EVENT_FAILURE => Event::Failure(age),
        WEAROUT_EVENT_MAINTENANCE => Event::Maintenance(age),
        WEAROUT_EVENT_REPLACEMENT => Event::Replacement(age),
        WEAROUT_EVENT_AGE => Event::Age(age),
        WEAROUT_EVENT_START => Event::Start(age),
        _ => return WEAROUT_ERROR_UNKNOWN_EVENT,
    };
    // SAFETY: the header's rules.
    unsafe { perform(state, Request::Record(event)) }
}

/// Learns that the unit is still running at `age`, and writes nothing to storage. It is cheap, so
/// call it whenever the hour meter moves, and always before asking for advice.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_run_to(state: *mut wearout_state, age: f32) -> wearout_status {
    // SAFETY: the header's rules.
    unsafe { perform(state, Request::RunTo(age)) }
}

/// Says what `state` has seen, without working out any advice.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_get_history(
    state: *mut wearout_state,
    history: *mut wearout_history,
) -> wearout_status {
    let body = |asset: &mut Asset| {
        // SAFETY: the header's rules.
        let answer = unsafe { Answer::new(history) }?;
        let evidence = asset.advisor()?.evidence();
        let found_damage = matches!(&*asset, Asset::Stored(stored) if stored.slots.found_damage());
        answer.write(&wearout_history {
            size: 0,
            age: evidence.unit().age(),
            failures: evidence.failures(),
            found_damage: found_damage.into(),
        });
        Ok(())
    };
    // SAFETY: the header's rules.
    unsafe { sealed::with(state, body) }
}
