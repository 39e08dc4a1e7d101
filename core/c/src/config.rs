//! A prior and a policy, while they are being put together.
//!
//! The core links the formulas of a section only if its constructor is named. So each section has a
//! function of its own, in `prior` and `policy`, and no function chooses between two of them.

use wearout_core::{Costs, Policy, Prior};

use crate::pointer::{self, Growable};
use crate::sealed::{self, Opaque, Room};
use crate::status::{Outcome, status_of, wearout_status};
use crate::terms::{wearout_costs, wearout_part_costs};

/// The size of a wearout_config in bytes, on every target.
pub const WEAROUT_CONFIG_SIZE: usize = 320;

/// The prior and the policy: what is believed at first, what things cost, and what the owner can
/// do. It is needed only until wearout_init returns, so it can be a local variable.
///
/// Begin with wearout_config_init or wearout_config_init_part. Then set one prior, most often with
/// wearout_config_set_guess. The other wearout_config_set_ functions are optional, and their order
/// does not matter. Firmware pays flash only for those that it calls.
///
/// If the first call fails, stop there. A local variable can hold the remains of an earlier config,
/// and the library cannot always tell them from a whole one.
#[repr(C)]
pub struct wearout_config {
    opaque: [u64; 40],
}

const _: () = assert!(size_of::<wearout_config>() == WEAROUT_CONFIG_SIZE);

impl Opaque for wearout_config {
    type Value = Config;
    const MARK: u32 = 0x9D3A_61C4;
    // It lives on the stack, where a reset could leave a busy mark for the next start to find.
    const IS_GUARDED: bool = false;
}

pub(crate) struct Config {
    pub(crate) prior: Option<Prior<f32>>,
    pub(crate) policy: Policy<f32>,
}

/// Begins a config for a unit that is repaired when it fails. `size` is sizeof *config.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_config_init(
    config: *mut wearout_config,
    size: usize,
    costs: *const wearout_costs,
) -> wearout_status {
    status_of(|| {
        // SAFETY: the header's rules.
        let (room, terms) = unsafe { (Room::new(config, size)?, pointer::read(costs)?) };
        let costs = Costs::new(terms.replacement, terms.repair)?
            .with_repair_per_age(terms.repair_per_age)?
            .with_failure(terms.failure)?;
        room.fill(|| Config {
            prior: None,
            policy: Policy::new(costs),
        })
    })
}

/// Begins a config for a part that is replaced when it fails. `size` is sizeof *config. A part has
/// no warranty and no maintenance.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_config_init_part(
    config: *mut wearout_config,
    size: usize,
    costs: *const wearout_part_costs,
) -> wearout_status {
    status_of(|| {
        // SAFETY: the header's rules.
        let (room, terms) = unsafe { (Room::new(config, size)?, pointer::read(costs)?) };
        let policy = Policy::for_part(terms.replacement, terms.failure)?;
        room.fill(|| Config {
            prior: None,
            policy,
        })
    })
}

/// Lets `set` change `config` as the caller's `terms` say.
///
/// # Safety
///
/// The header's rules.
#[inline(always)]
pub(crate) unsafe fn edit<T: Growable>(
    config: *mut wearout_config,
    terms: *const T,
    set: impl FnOnce(&mut Config, T) -> Outcome,
) -> wearout_status {
    // SAFETY: the header's rules.
    status_of(|| unsafe { set(sealed::get_mut(config)?, pointer::read(terms)?) })
}
