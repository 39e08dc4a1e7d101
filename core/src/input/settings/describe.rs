//! From a prior and a policy to settings.

use super::{Settings, Value};
use crate::input::key::{
    GAMMA_BETA, KNOWN, Key, MINIMAL_REPAIR, NON_INFORMATIVE, REPLACEMENT_REPAIR,
};
use crate::input::prior::{Prior, PriorKind};
use crate::input::{Policy, Warranty};
use crate::numeric::Real;

impl<F: Real> Settings<F> {
    /// The settings that build `prior` and `policy`, with every default spelt out.
    pub fn of(prior: &Prior<F>, policy: &Policy<F>) -> Self {
        Self::new().with_prior(prior).with_policy(policy)
    }

    pub(super) fn with_prior(mut self, prior: &Prior<F>) -> Self {
        let grid = prior.grid();
        match prior.kind {
            PriorKind::Known { scale } => {
                self.put_word(Key::PriorKind, KNOWN);
                self.put(Key::Scale, scale);
                self.put(Key::KnownShape, grid.shape_min());
                return self;
            }
            PriorKind::NonInformative => self.put_word(Key::PriorKind, NON_INFORMATIVE),
            PriorKind::GammaBeta {
                reference_age,
                expected_failures,
                strength,
                shape_c,
                shape_d,
            } => {
                self.put_word(Key::PriorKind, GAMMA_BETA);
                self.put(Key::ReferenceAge, reference_age);
                self.put(Key::ExpectedFailures, expected_failures);
                self.put(Key::Strength, strength);
                self.put(Key::ShapeC, shape_c);
                self.put(Key::ShapeD, shape_d);
            }
        }
        self.put(Key::ShapeMin, grid.shape_min());
        self.put(Key::ShapeMax, grid.shape_max());
        self.put(Key::Cells, F::count(grid.cells()));
        self
    }

    pub(super) fn with_policy(mut self, policy: &Policy<F>) -> Self {
        if let Some(age) = policy.max_age {
            self.put(Key::MaxAge, age);
        }
        self.put(Key::ReplacementCost, policy.costs.replacement);
        self.put(Key::RepairCost, policy.costs.repair);
        self.put(Key::RepairCostPerAge, policy.costs.repair_per_age);
        self.put(Key::FailureCost, policy.costs.failure);
        if policy.warranty != Warranty::NONE {
            self.put_warranty(&policy.warranty);
        }
        if let Some(maintenance) = policy.maintenance {
            self.put(Key::MaintenanceCost, maintenance.cost);
            self.put(Key::Restoration, maintenance.restoration.share());
            self.put(Key::MaxPeriods, F::count(maintenance.max_periods));
        }
        if let Some(downtime) = policy.downtime {
            self.put(Key::ReplacementDowntime, downtime.replacement);
            self.put(Key::RepairDowntime, downtime.repair);
            self.put(Key::MaintenanceDowntime, downtime.maintenance);
            self.put(Key::DowntimeWeight, downtime.weight);
            let extends = downtime.replacement_extends_cycle;
            self.put(Key::ReplacementExtendsCycle, F::count(extends.into()));
        }
        self
    }

    fn put_warranty(&mut self, warranty: &Warranty<F>) {
        if let Some(renewal) = warranty.renewal {
            self.put_word(Key::WarrantyKind, REPLACEMENT_REPAIR);
            self.put(Key::ReplacementLength, renewal.length);
            self.put(Key::RepairLength, warranty.repair_length);
            self.put(Key::ProRata, F::count(renewal.pro_rata.into()));
        } else {
            self.put_word(Key::WarrantyKind, MINIMAL_REPAIR);
            self.put(Key::WarrantyLength, warranty.repair_length);
        }
        self.put(Key::CoveredRepairCost, warranty.repair_cost);
        self.put(Key::CoveredFailureCost, warranty.failure_cost);
        if let Some(extension) = warranty.extension {
            self.put(Key::ExtensionLength, extension.length);
            self.put(Key::ExtensionPrice, extension.price);
            let key = if extension.chosen {
                Key::ExtensionMaxCount
            } else {
                Key::ExtensionCount
            };
            self.put(key, F::count(extension.count.into()));
        }
    }

    fn put_word(&mut self, key: Key, word: &str) {
        // The words above are the keys' own, so this cannot fail.
        let _ = self.set(key, Value::Word(word));
    }
}
