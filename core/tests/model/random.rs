//! Seeded configurations and logs.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use wearout_core::{Advisor, Error, Event, Key, Real, Settings, Value};

pub(crate) struct Dice(ChaCha8Rng);

impl Dice {
    pub(crate) fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub(crate) fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.random::<f64>()
    }

    /// Even in the logarithm.
    pub(crate) fn size(&mut self, low: f64, high: f64) -> f64 {
        self.between(low.ln(), high.ln()).exp()
    }

    pub(crate) fn whole(&mut self, low: u32, high: u32) -> u32 {
        self.0.random_range(low..=high)
    }

    pub(crate) fn chance(&mut self, probability: f64) -> bool {
        self.0.random_bool(probability)
    }

    pub(crate) fn exponential(&mut self) -> f64 {
        self.0.sample(rand_distr::Exp1)
    }

    pub(crate) fn gamma(&mut self, shape: f64, mean: f64) -> f64 {
        self.0
            .sample(rand_distr::Gamma::new(shape, mean / shape).unwrap())
    }
}

/// A machine that lives about `life`, with a configuration for it.
pub(crate) struct Case {
    pub(crate) life: f64,
    pub(crate) shape: f64,
    pub(crate) failures_per_life: f64,
    pub(crate) settings: Settings<f64>,
}

impl Case {
    /// Any prior and any mix of parts, with a reference age up to `misjudged` times off.
    pub(crate) fn new(dice: &mut Dice, life: f64, misjudged: f64) -> Self {
        let shape = dice.size(0.5, 10.0);
        let mut case = Self {
            life,
            shape,
            failures_per_life: dice.size(0.5, 200.0),
            settings: Settings::new(),
        };
        case.choose_prior(dice, misjudged);
        case.choose_costs(dice);
        if dice.chance(0.5) {
            case.choose_warranty(dice);
        }
        if dice.chance(0.4) {
            case.set(Key::MaintenanceCost, dice.size(0.01, 10.0));
            case.set(Key::Restoration, dice.between(0.1, 1.5).min(1.0));
            case.set(Key::MaxPeriods, dice.whole(1, 6).into());
        }
        if dice.chance(0.3) {
            case.set(Key::ReplacementDowntime, life * dice.size(1e-4, 0.1));
            case.set(Key::RepairDowntime, life * dice.size(1e-4, 0.1));
            case.set(Key::MaintenanceDowntime, life * dice.size(1e-5, 0.01));
            case.set(Key::DowntimeWeight, dice.between(-0.1, 1.1).clamp(0.0, 1.0));
            case.put(Key::ReplacementExtendsCycle, Value::Flag(dice.chance(0.5)));
        }
        case
    }

    fn choose_prior(&mut self, dice: &mut Dice, misjudged: f64) {
        let reference_age = self.life * dice.size(1.0 / misjudged, misjudged);
        if dice.chance(0.1) {
            self.put(Key::PriorKind, Value::Word("known"));
            self.set(Key::Scale, self.scale());
            self.set(Key::KnownShape, self.shape);
            return;
        }
        self.set(Key::ShapeMin, dice.between(0.1, 1.2));
        self.set(Key::ShapeMax, dice.between(1.3, 12.0).min(10.0));
        self.set(Key::Cells, dice.whole(2, 32).into());
        if dice.chance(0.25) {
            self.put(Key::PriorKind, Value::Word("non-informative"));
            return;
        }
        self.put(Key::PriorKind, Value::Word("gamma-beta"));
        self.set(Key::ReferenceAge, reference_age);
        self.set(
            Key::ExpectedFailures,
            self.failures_per_life * dice.size(0.2, 5.0),
        );
        self.set(Key::Strength, dice.size(0.1, 30.0));
        self.set(Key::ShapeC, dice.size(0.3, 20.0));
        self.set(Key::ShapeD, dice.size(0.3, 20.0));
    }

    fn choose_costs(&mut self, dice: &mut Dice) {
        self.set(
            Key::ReplacementCost,
            self.failures_per_life * dice.size(0.03, 30.0),
        );
        self.set(Key::RepairCost, dice.size(0.3, 3.0));
        if dice.chance(0.3) {
            self.set(Key::RepairCostPerAge, dice.size(0.01, 3.0) / self.life);
        }
        if dice.chance(0.3) {
            self.set(Key::FailureCost, dice.size(0.1, 3.0));
        }
        if dice.chance(0.3) {
            self.set(Key::MaxAge, self.life * dice.size(1.0, 1000.0));
        }
    }

    fn choose_warranty(&mut self, dice: &mut Dice) {
        let length = self.life * dice.size(0.01, 0.7);
        if dice.chance(0.6) {
            self.put(Key::WarrantyKind, Value::Word("minimal-repair"));
            self.set(Key::WarrantyLength, length);
        } else {
            self.put(Key::WarrantyKind, Value::Word("replacement-repair"));
            self.set(
                Key::ReplacementLength,
                self.scale().min(self.life) * dice.size(0.001, 0.2),
            );
            self.set(Key::RepairLength, length);
            self.put(Key::ProRata, Value::Flag(dice.chance(0.5)));
        }
        self.set(Key::CoveredRepairCost, dice.between(0.0, 0.3));
        self.set(Key::CoveredFailureCost, dice.between(0.0, 0.3));
        if dice.chance(0.5) {
            self.set(Key::ExtensionLength, self.life * dice.size(0.005, 0.02));
            self.set(
                Key::ExtensionPrice,
                self.failures_per_life * dice.size(0.001, 0.1),
            );
            let key = if dice.chance(0.5) {
                Key::ExtensionCount
            } else {
                Key::ExtensionMaxCount
            };
            self.set(key, dice.whole(0, 4).into());
        }
    }

    fn scale(&self) -> f64 {
        self.life * self.failures_per_life.powf(-1.0 / self.shape)
    }

    pub(crate) fn set(&mut self, key: Key, number: f64) {
        self.put(key, Value::Number(number));
    }

    fn put(&mut self, key: Key, value: Value<'_, f64>) {
        self.settings.set(key, value).unwrap();
    }

    pub(crate) fn number(&self, key: Key) -> Option<f64> {
        match self.settings.get(key)? {
            Value::Number(number) => Some(number),
            other => panic!("{key} is {other:?}"),
        }
    }

    /// Lives with late starts, gaps and any maintenance, up to exactly `failures` failures. The
    /// last unit is left running.
    pub(crate) fn log(&self, dice: &mut Dice, failures: u32) -> Vec<Event<f64>> {
        let (mut events, mut left) = (Vec::new(), failures);
        let maintained = self.number(Key::Restoration).is_some();
        // Equal lives are the hard case for sums, whose roundings then all lean one way.
        let spread = if dice.chance(0.3) { 0.0 } else { 0.5 };
        let scale = self.scale();
        loop {
            let end = self.life * dice.between(1.0 - spread, 1.0);
            let mut age = 0.0;
            for quarter in [0.25, 0.5, 0.75, 1.0] {
                let stop = quarter * end;
                if dice.chance(0.05) {
                    events.extend([Event::Age(age), Event::Start(stop)]);
                    age = stop;
                }
                let mut hazard = (age / scale).powf(self.shape);
                loop {
                    hazard += dice.exponential();
                    age = (scale * hazard.powf(1.0 / self.shape)).max(age).max(1e-17);
                    if age >= stop {
                        break;
                    } else if left == 0 {
                        events.push(Event::Age(age));
                        return events;
                    }
                    events.push(Event::Failure(age));
                    left -= 1;
                }
                age = stop;
                if maintained && quarter < 1.0 && dice.chance(0.3) {
                    events.push(Event::Maintenance(age));
                }
            }
            events.push(Event::Replacement(end));
        }
    }

    /// An advisor in `F` that has seen `events`.
    pub(crate) fn advisor<F: Real>(
        &self,
        events: &[Event<f64>],
        to: impl Fn(f64) -> F,
    ) -> Result<Advisor<F, 32>, Error> {
        let mut settings = Settings::new();
        for (key, value) in self.settings.iter() {
            let value = match value {
                Value::Number(number) => Value::Number(to(number)),
                Value::Flag(flag) => Value::Flag(flag),
                Value::Word(word) => Value::Word(word),
                other => panic!("{other:?}"),
            };
            settings.set(key, value)?;
        }
        let mut advisor = Advisor::new(settings.prior()?, settings.policy()?)?;
        events
            .iter()
            .try_for_each(|&event| advisor.record(with_age(event, to(event.age()))))?;
        Ok(advisor)
    }
}

pub(crate) fn with_age<F>(event: Event<f64>, age: F) -> Event<F> {
    match event {
        Event::Failure(_) => Event::Failure(age),
        Event::Maintenance(_) => Event::Maintenance(age),
        Event::Replacement(_) => Event::Replacement(age),
        Event::Age(_) => Event::Age(age),
        Event::Start(_) => Event::Start(age),
        other => panic!("{other:?}"),
    }
}

/// `default` cases, or as many as `WEAROUT_CASES` says.
pub(crate) fn cases(default: u64) -> u64 {
    std::env::var("WEAROUT_CASES").map_or(default, |count| {
        count.parse().expect("WEAROUT_CASES is a count")
    })
}
