//! Seeded configurations and lives for parts.

use wearout_core::{Advisor, Error, Event, Key, Real, Settings, Value};

use crate::random::{Case, Dice};

/// A part that lives about `life`, with a configuration for it and some lives.
pub(crate) struct PartCase {
    pub(crate) life: f64,
    case: Case,
    events: Vec<Event<f64>>,
}

impl PartCase {
    /// Any prior, from nearly none to a firm and wrong one, with no lives or up to 3,000.
    pub(crate) fn new(dice: &mut Dice) -> Self {
        let (life, shape) = (dice.size(1e-3, 1e9), dice.size(0.5, 12.0));
        let mut case = Case {
            life,
            shape,
            failures_per_life: 1.0,
            settings: Settings::new(),
        };
        let word = |case: &mut Case, key, word| case.settings.set(key, Value::Word(word)).unwrap();
        word(&mut case, Key::OnFailure, "replace");
        let kind = dice.whole(0, 9);
        if kind == 0 {
            word(&mut case, Key::PriorKind, "known");
            case.set(Key::Scale, life);
            case.set(Key::KnownShape, dice.size(0.1, 50.0));
        } else {
            word(&mut case, Key::PriorKind, "non-informative");
            case.set(Key::ShapeMin, dice.size(0.05, 1.2));
            case.set(Key::ShapeMax, dice.size(1.3, 20.0));
            case.set(Key::Cells, dice.whole(2, 32).into());
        }
        if kind > 3 {
            word(&mut case, Key::PriorKind, "gamma-beta");
            case.set(Key::ReferenceAge, life * dice.size(0.2, 5.0));
            case.set(Key::ExpectedFailures, dice.size(0.05, 5.0));
            case.set(Key::Strength, dice.size(0.01, 100.0));
            case.set(Key::ShapeC, dice.size(0.3, 10.0));
            case.set(Key::ShapeD, dice.size(0.3, 10.0));
        }
        case.set(Key::ReplacementCost, 100.0);
        case.set(Key::FailureCost, dice.size(3.0, 1e6));
        if dice.chance(0.2) {
            case.set(Key::MaxAge, life * dice.size(0.1, 1000.0));
        }
        if dice.chance(0.35) {
            let (least, most) = if dice.chance(0.2) {
                (1e-12, 1e9)
            } else {
                (0.01, 30.0)
            };
            case.set(Key::DiscountRate, dice.size(least, most));
            case.set(Key::DiscountPer, life);
        }
        if dice.chance(0.25) {
            case.set(Key::ReplacementDowntime, life * dice.size(1e-4, 0.01));
            case.set(Key::RepairDowntime, life * dice.size(1e-4, 1.0));
            case.set(Key::DowntimeWeight, dice.between(-0.1, 1.1).clamp(0.0, 1.0));
        }
        let most = if dice.chance(0.8) { 12.0 } else { 3000.0 };
        let (lives, limit) = (dice.size(0.6, most) as u32, life * dice.size(0.5, 3.0));
        let events = (0..lives).map(|_| match life * dice.exponential().powf(1.0 / shape) {
            age if age < limit => Event::Failure(age),
            _ => Event::Replacement(limit),
        });
        let events = events.collect();
        Self { life, case, events }
    }

    pub(crate) fn advisor<F: Real>(&self, to: impl Fn(f64) -> F) -> Result<Advisor<F, 32>, Error> {
        self.case.advisor(&self.events, to)
    }

    /// The cost of a new part, what a failure adds, and δ.
    pub(crate) fn money(&self) -> [f64; 3] {
        let interest = self.number(Key::DiscountRate).ln_1p() / self.life;
        [
            self.number(Key::ReplacementCost),
            self.number(Key::FailureCost),
            interest,
        ]
    }

    /// The same for downtime.
    pub(crate) fn time(&self) -> [f64; 3] {
        [
            self.number(Key::ReplacementDowntime),
            self.number(Key::RepairDowntime),
            0.0,
        ]
    }

    fn number(&self, key: Key) -> f64 {
        self.case.number(key).unwrap_or(0.0)
    }
}
