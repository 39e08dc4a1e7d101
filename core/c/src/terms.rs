//! The sections of a configuration, as C gives them.

use crate::pointer::Growable;

/// The most cells that a range of shapes can have.
pub const WEAROUT_MAX_CELLS: usize = 32;

/// "By reference_age I expect expected_failures, and my guess is worth strength observed failures."
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_guess {
    pub size: u32,
    /// The age that the guess is about.
    pub reference_age: f32,
    /// How often a unit is expected to fail by that age.
    pub expected_failures: f32,
    /// How many observed failures the guess is worth. 1 is a sound choice.
    pub strength: f32,
}

// SAFETY: it is `repr(C)`, and holds its size and other numbers of four bytes.
unsafe impl Growable for wearout_guess {
    const LEAST_SIZE: usize = 16;
}

/// A guess at the Weibull shape, as a beta distribution over a range. Above 1, failures come faster
/// with age. No evidence can move the shape outside the range.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_shapes {
    pub size: u32,
    /// The lower end of the range.
    pub shape_min: f32,
    /// The upper end of the range, up to 50.
    pub shape_max: f32,
    /// The number of steps in the range, up to WEAROUT_MAX_CELLS.
    pub cells: u32,
    /// The exponent that favours high shapes. The mean lies c / (c + d) of the way up the range.
    pub shape_c: f32,
    /// The exponent that favours low shapes.
    pub shape_d: f32,
}

// SAFETY: it is `repr(C)`, and holds its size and other numbers of four bytes.
unsafe impl Growable for wearout_shapes {
    const LEAST_SIZE: usize = 24;
}

/// A range of Weibull shapes.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_grid {
    pub size: u32,
    /// The lower end of the range, above 0.
    pub shape_min: f32,
    /// The upper end of the range, up to 50.
    pub shape_max: f32,
    /// The number of steps in the range, up to WEAROUT_MAX_CELLS.
    pub cells: u32,
}

// SAFETY: it is `repr(C)`, and holds its size and other numbers of four bytes.
unsafe impl Growable for wearout_grid {
    const LEAST_SIZE: usize = 16;
}

/// A Weibull process: (t / scale)^shape failures are expected by age t.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_weibull {
    pub size: u32,
    /// The age by which one failure is expected.
    pub scale: f32,
    /// Above 1, failures come faster with age. It is at most 50.
    pub shape: f32,
}

// SAFETY: it is `repr(C)`, and holds its size and other numbers of four bytes.
unsafe impl Growable for wearout_weibull {
    const LEAST_SIZE: usize = 12;
}

/// The costs of a unit that is repaired when it fails.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_costs {
    pub size: u32,
    /// A new unit, installed. It is above 0.
    pub replacement: f32,
    /// Putting a failed unit back as it was.
    pub repair: f32,
    /// Optional: how much dearer a repair gets with each unit of age.
    pub repair_per_age: f32,
    /// Optional: what a failure costs besides its repair, such as lost output.
    pub failure: f32,
}

// SAFETY: it is `repr(C)`, and holds its size and other numbers of four bytes.
unsafe impl Growable for wearout_costs {
    const LEAST_SIZE: usize = 12;
}

/// The costs of a part that is replaced when it fails, such as a seal or a bearing.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_part_costs {
    pub size: u32,
    /// A new part, fitted. It is above 0.
    pub replacement: f32,
    /// What a failure costs besides the new part.
    pub failure: f32,
}

// SAFETY: it is `repr(C)`, and holds its size and other numbers of four bytes.
unsafe impl Growable for wearout_part_costs {
    const LEAST_SIZE: usize = 12;
}

/// Which failures are learned from.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_failure_filter {
    pub size: u32,
    /// Each life is observed from this age. Earlier failures are not learned from.
    pub run_in: f32,
    /// A failure less than this after the last counted one is the same failure.
    pub hold_off: f32,
}

// SAFETY: it is `repr(C)`, and holds its size and other numbers of four bytes.
unsafe impl Growable for wearout_failure_filter {
    const LEAST_SIZE: usize = 12;
}

/// A warranty under which the maker repairs.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_warranty {
    pub size: u32,
    /// The age at which it ends.
    pub length: f32,
    /// Optional: the owner's share of a covered repair.
    pub repair_cost: f32,
    /// Optional: what a covered failure costs the owner besides its repair.
    pub failure_cost: f32,
}

// SAFETY: it is `repr(C)`, and holds its size and other numbers of four bytes.
unsafe impl Growable for wearout_warranty {
    const LEAST_SIZE: usize = 8;
}

/// A warranty under which an early failure brings a new unit, and later ones are repaired.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_replacement_warranty {
    pub size: u32,
    /// A failure before this age brings a new unit with a new warranty.
    pub replacement_length: f32,
    /// For this long after that age, the maker repairs.
    pub repair_length: f32,
    /// Optional: 1 if the owner pays for the share of replacement_length that the failed unit ran.
    pub pro_rata: u32,
    /// Optional: the owner's share of a covered repair.
    pub repair_cost: f32,
    /// Optional: what a covered failure costs the owner besides its repair.
    pub failure_cost: f32,
}

// SAFETY: it is `repr(C)`, and holds its size and other numbers of four bytes.
unsafe impl Growable for wearout_replacement_warranty {
    const LEAST_SIZE: usize = 12;
}

/// An offer to extend a warranty's cover of repairs. Set `count` or `max_count`, and not both.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_extension {
    pub size: u32,
    /// The length of one extension.
    pub length: f32,
    /// The price of one extension.
    pub price: f32,
    /// How many are bought, up to 255.
    pub count: u32,
    /// The most that the plan may choose, up to 255.
    pub max_count: u32,
}

// SAFETY: it is `repr(C)`, and holds its size and other numbers of four bytes.
unsafe impl Growable for wearout_extension {
    const LEAST_SIZE: usize = 20;
}

/// Preventive maintenance at equal intervals, from the warranty's end until replacement.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_maintenance {
    pub size: u32,
    /// The cost of one maintenance.
    pub cost: f32,
    /// The share of the ageing since the previous maintenance that it undoes: above 0, up to 1.
    pub restoration: f32,
    /// The most periods that a plan may have, from 1 to 255. A maintenance follows each but the
    /// last.
    pub max_periods: u32,
}

// SAFETY: it is `repr(C)`, and holds its size and other numbers of four bytes.
unsafe impl Growable for wearout_maintenance {
    const LEAST_SIZE: usize = 16;
}

/// How long each job takes, in the unit of ages, and how much that matters against cost.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_downtime {
    pub size: u32,
    /// How long a replacement takes. It is above 0.
    pub replacement: f32,
    /// How long a repair takes. For a part, how much longer a replacement takes after a failure.
    pub repair: f32,
    /// The weight of downtime, from 0 to 1. Cost gets the rest.
    pub weight: f32,
    /// Optional: how long a maintenance takes.
    pub maintenance: f32,
    /// Optional: 1 if the closing replacement's time adds to the length of the cycle.
    pub replacement_extends_cycle: u32,
}

// SAFETY: it is `repr(C)`, and holds its size and other numbers of four bytes.
unsafe impl Growable for wearout_downtime {
    const LEAST_SIZE: usize = 16;
}

/// The time value of money.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct wearout_discount {
    pub size: u32,
    /// The rate of interest, as a share: 0.08 is 8%.
    pub rate: f32,
    /// The length of age that the rate is for, such as a year's running hours. It is above 0.
    pub per: f32,
}

// SAFETY: it is `repr(C)`, and holds its size and other numbers of four bytes.
unsafe impl Growable for wearout_discount {
    const LEAST_SIZE: usize = 12;
}
