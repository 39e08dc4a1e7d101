//! Which parts of the model a controller's firmware contains.

use core::fmt;

use crate::input::settings::Sections;

/// The parts of the model that a [`Controller`](super::Controller) can be configured with.
///
/// Firmware pays flash only for the parts that it names. Every kind of prior, the costs, the
/// run-in, the hold-off and `max_age` are always there. Settings that need another part are refused
/// with [`Error::NotLinked`](crate::Error::NotLinked), and stored ones are found
/// [incompatible](super::Found::Incompatible).
///
/// ```
/// use wearout_core::controller::Policies;
///
/// const POLICIES: Policies = Policies::PLAIN.with_warranty().with_maintenance();
/// ```
#[derive(Clone, Copy)]
pub struct Policies(pub(super) Sections<f32>);

impl Policies {
    /// Repair each failure, and replace the unit at the age with the lowest cost.
    pub const PLAIN: Self = Self(Sections::NONE);
    /// Every part, including those of later versions.
    pub const ALL: Self = Self(Sections::ALL);

    /// Adds both kinds of warranty, and extensions.
    #[must_use]
    #[inline(always)]
    pub const fn with_warranty(mut self) -> Self {
        self.0.warranty = Some(Sections::WARRANTY);
        self
    }

    /// Adds preventive maintenance.
    #[must_use]
    #[inline(always)]
    pub const fn with_maintenance(mut self) -> Self {
        self.0.maintenance = Some(Sections::MAINTENANCE);
        self
    }

    /// Adds downtime.
    #[must_use]
    #[inline(always)]
    pub const fn with_downtime(mut self) -> Self {
        self.0.downtime = Some(Sections::DOWNTIME);
        self
    }

    /// Adds discounting.
    #[must_use]
    #[inline(always)]
    pub const fn with_discount(mut self) -> Self {
        self.0.discount = Some(Sections::DISCOUNT);
        self
    }

    /// Adds parts that are replaced when they fail.
    #[must_use]
    #[inline(always)]
    pub const fn with_parts(mut self) -> Self {
        self.0.part = Some(Sections::PART);
        self
    }
}

impl fmt::Debug for Policies {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Policies")
            .field("warranty", &self.0.warranty.is_some())
            .field("maintenance", &self.0.maintenance.is_some())
            .field("downtime", &self.0.downtime.is_some())
            .field("discount", &self.0.discount.is_some())
            .field("parts", &self.0.part.is_some())
            .finish()
    }
}
