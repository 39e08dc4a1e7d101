//! Setting the optional sections of the policy.

use wearout_core::named::ReplacementTerms;
use wearout_core::{
    Discount, Downtime, Error, Extension, FailureFilter, Fault, Key, Maintenance, Policy, Warranty,
};

use crate::config::{Config, edit, wearout_config};
use crate::sealed;
use crate::status::{Outcome, status_of, wearout_status};
use crate::terms::*;

/// Sets which failures are learned from. Every real machine should have this. Without it, one trip
/// just after commissioning outweighs years of wear, and ten retries count as ten failures.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_config_set_failure_filter(
    config: *mut wearout_config,
    filter: *const wearout_failure_filter,
) -> wearout_status {
    let set = |config: &mut Config, terms: wearout_failure_filter| {
        let filter = FailureFilter::NONE
            .with_run_in(terms.run_in)?
            .with_hold_off(terms.hold_off)?;
        config.policy = config.policy.with_failure_filter(filter);
        Ok(())
    };
    // SAFETY: the header's rules.
    unsafe { edit(config, filter, set) }
}

/// Begins each life with a warranty under which the maker repairs. It replaces any other.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_config_set_warranty(
    config: *mut wearout_config,
    warranty: *const wearout_warranty,
) -> wearout_status {
    let set = |config: &mut Config, terms: wearout_warranty| {
        let warranty = Warranty::minimal_repair(terms.length)?;
        config.set_warranty(warranty, terms.repair_cost, terms.failure_cost)
    };
    // SAFETY: the header's rules.
    unsafe { edit(config, warranty, set) }
}

/// Begins each life with a warranty that replaces a unit that fails early. It replaces any other
/// warranty, and does not go with a discount.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_config_set_replacement_warranty(
    config: *mut wearout_config,
    warranty: *const wearout_replacement_warranty,
) -> wearout_status {
    let set = |config: &mut Config, terms: wearout_replacement_warranty| {
        let warranty = Warranty::from_replacement_terms(ReplacementTerms {
            replacement_length: terms.replacement_length,
            repair_length: terms.repair_length,
            pro_rata: flag(Key::ProRata, terms.pro_rata)?,
        })?;
        config.set_warranty(warranty, terms.repair_cost, terms.failure_cost)
    };
    // SAFETY: the header's rules.
    unsafe { edit(config, warranty, set) }
}

/// Adds extensions to either kind of warranty. Without a warranty, they begin at age 0.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_config_set_extension(
    config: *mut wearout_config,
    extension: *const wearout_extension,
) -> wearout_status {
    let set = |config: &mut Config, terms: wearout_extension| {
        let extension = match (terms.count, terms.max_count) {
            (count, 0) => Extension::bought(count, terms.length, terms.price),
            (0, most) => Extension::up_to(most, terms.length, terms.price),
            _ => Err(Error::Conflict(Key::ExtensionCount, Key::ExtensionMaxCount)),
        }?;
        let warranty = config.policy.warranty().copied();
        let warranty = warranty.map_or(Warranty::minimal_repair(0.0), Ok)?;
        config.set_policy(
            config
                .policy
                .with_warranty(warranty.with_extension(extension)),
        )
    };
    // SAFETY: the header's rules.
    unsafe { edit(config, extension, set) }
}

/// Lets the plan include preventive maintenance, and lets WEAROUT_EVENT_MAINTENANCE be recorded.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_config_set_maintenance(
    config: *mut wearout_config,
    maintenance: *const wearout_maintenance,
) -> wearout_status {
    let set = |config: &mut Config, terms: wearout_maintenance| {
        let maintenance = Maintenance::new(terms.cost, terms.restoration, terms.max_periods)?;
        config.set_policy(config.policy.with_maintenance(maintenance))
    };
    // SAFETY: the header's rules.
    unsafe { edit(config, maintenance, set) }
}

/// Weighs downtime against cost.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_config_set_downtime(
    config: *mut wearout_config,
    downtime: *const wearout_downtime,
) -> wearout_status {
    let set = |config: &mut Config, terms: wearout_downtime| {
        let extends = flag(
            Key::ReplacementExtendsCycle,
            terms.replacement_extends_cycle,
        )?;
        let downtime = Downtime::new(terms.replacement, terms.repair, terms.weight)?
            .with_maintenance(terms.maintenance)?
            .with_replacement_extending_cycle(extends);
        config.set_policy(config.policy.with_downtime(downtime))
    };
    // SAFETY: the header's rules.
    unsafe { edit(config, downtime, set) }
}

/// Makes a cost count for less the later it is paid.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_config_set_discount(
    config: *mut wearout_config,
    discount: *const wearout_discount,
) -> wearout_status {
    let set = |config: &mut Config, terms: wearout_discount| {
        let discount = Discount::new(terms.rate, terms.per)?;
        config.set_policy(config.policy.with_discount(discount))
    };
    // SAFETY: the header's rules.
    unsafe { edit(config, discount, set) }
}

/// Sets the latest replacement age to consider. If none earlier is better, the advice is to keep
/// running. The default is 100 times the largest of the prior's reference age or scale, the
/// warranty's end and the oldest age seen.
#[must_use]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_config_set_max_age(
    config: *mut wearout_config,
    max_age: f32,
) -> wearout_status {
    status_of(|| {
        // SAFETY: the header's rules.
        let config = unsafe { sealed::get_mut(config) }?;
        config.set_policy(config.policy.with_max_age(max_age)?)
    })
}

impl Config {
    /// Keeps `policy` only if the model covers it.
    fn set_policy(&mut self, policy: Policy<f32>) -> Outcome {
        policy.check()?;
        self.policy = policy;
        Ok(())
    }

    /// Keeps the extensions, so that the order of the calls does not matter.
    fn set_warranty(
        &mut self,
        warranty: Warranty<f32>,
        repair_cost: f32,
        failure_cost: f32,
    ) -> Outcome {
        let mut warranty = warranty
            .with_repair_cost(repair_cost)?
            .with_failure_cost(failure_cost)?;
        if let Some(&extension) = self.policy.extension() {
            warranty = warranty.with_extension(extension);
        }
        self.set_policy(self.policy.with_warranty(warranty))
    }
}

fn flag(key: Key, value: u32) -> Result<bool, Error> {
    match value {
        0 | 1 => Ok(value == 1),
        _ => Err(Error::Setting(key, Fault::WrongKind)),
    }
}
