//! Answers from all that a controller knows: its own evidence up to now, and what it has inherited.

use core::cell::Cell;

use super::state::State;
use crate::device::storage::{AnyStore, Mismatch, Stop};
use crate::numeric::Pause;
use crate::{Advice, Advisor, Belief, Event, Evidence, Unit};

/// What an answer is based on, besides the model and the device's own evidence.
pub(super) struct Premises<'a, const CELLS: usize> {
    pub(super) store: &'a AnyStore<'a>,
    pub(super) inherited: Option<&'a Evidence<f32, CELLS>>,
    /// The running unit's age now.
    pub(super) age: f32,
}

impl<const CELLS: usize> State<CELLS> {
    /// Works out the advice, and leaves it in `advice` if there is any.
    pub(super) fn advise(
        &self,
        premises: &Premises<'_, CELLS>,
        advice: &Cell<Result<Advice<f32>, Stop>>,
    ) -> Result<(), Stop> {
        let belief = &mut Belief::blank(*self.model.grid());
        let running = &mut (Unit::NEW, 0);
        self.believe(belief, running, premises)?;
        Ok(self.plan(belief, running, premises.store.between_steps(), advice)?)
    }

    /// Out of line, so that the planner's stack is not taken while evidence is pooled.
    #[inline(never)]
    fn plan(
        &self,
        belief: &Belief<f32, CELLS>,
        (unit, failures): &(Unit<f32>, u32),
        between_steps: fn(),
        advice: &Cell<Result<Advice<f32>, Stop>>,
    ) -> Result<(), crate::Error> {
        let pause = Pause::new(&between_steps);
        Advice::of(belief, &self.model.policy, unit, *failures, pause)
            .map(|new| advice.set(Ok(new)))
    }

    /// Fills a blank `belief`, and gives the `running` unit with the count of failures. Its copy of
    /// the evidence is off the stack by the time that the planner runs.
    #[inline(never)]
    pub(super) fn believe(
        &self,
        belief: &mut Belief<f32, CELLS>,
        running: &mut (Unit<f32>, u32),
        premises: &Premises<'_, CELLS>,
    ) -> Result<(), Stop> {
        let evidence = &mut Evidence::unready();
        self.pool(evidence, premises)?;
        *running = (evidence.unit(), evidence.failures());
        Ok(self.model.prior.update(evidence, belief)?)
    }

    /// Builds an advisor with all that is known, and puts `question` to it.
    #[inline(never)]
    pub(super) fn consult<T>(
        &self,
        premises: &Premises<'_, CELLS>,
        question: impl FnOnce(&Advisor<f32, CELLS>) -> Result<T, crate::Error>,
    ) -> Result<T, Stop> {
        let mut advisor = Advisor::unready(&self.model.prior, &self.model.policy);
        self.pool(advisor.evidence_mut(), premises)?;
        Ok(question(&advisor)?)
    }

    /// Whether the history goes with the premises.
    #[inline(never)]
    pub(super) fn check_premises(&self, premises: &Premises<'_, CELLS>) -> Result<(), Stop> {
        self.pool(&mut Evidence::unready(), premises)
    }

    /// Makes `evidence` all that is known.
    #[inline(never)]
    pub(super) fn pool(
        &self,
        evidence: &mut Evidence<f32, CELLS>,
        premises: &Premises<'_, CELLS>,
    ) -> Result<(), Stop> {
        premises.store.readable()?;
        self.follow(evidence, premises.store)?;
        evidence.record(Event::Age(premises.age))?;
        (premises.inherited).map_or(Ok(()), |inherited| self.add(evidence, inherited))
    }

    /// Out of line, so that its stack is not taken while the log is read.
    #[inline(never)]
    fn add(
        &self,
        evidence: &mut Evidence<f32, CELLS>,
        inherited: &Evidence<f32, CELLS>,
    ) -> Result<(), Stop> {
        if inherited.holds_maintenance() && self.model.policy.maintenance().is_none() {
            return Err(Stop::Inherited(Mismatch::NoRestoration));
        }
        (evidence.merge(inherited)).map_err(|error| Stop::Inherited(Mismatch::of(error)))
    }
}
