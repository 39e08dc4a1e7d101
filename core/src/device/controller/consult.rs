//! Answers from all that a controller knows: its own evidence up to now, and what it has inherited.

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
    #[inline(never)]
    pub(super) fn advise(&self, premises: &Premises<'_, CELLS>) -> Result<Advice<f32>, Stop> {
        let belief = &mut Belief::blank(*self.model.grid());
        let (unit, failures) = self.believe(belief, premises)?;
        let work = premises.store.between_steps();
        Ok(self.plan(belief, &unit, failures, Pause::new(&work))?)
    }

    /// Out of line, so that the planner's stack is not taken while evidence is pooled.
    #[inline(never)]
    fn plan(
        &self,
        belief: &Belief<f32, CELLS>,
        unit: &Unit<f32>,
        failures: u32,
        pause: Pause<'_>,
    ) -> Result<Advice<f32>, crate::Error> {
        Advice::of(belief, &self.model.policy, unit, failures, pause)
    }

    /// Fills a blank `belief`, and gives the running unit and the count of failures. Its copy of
    /// the evidence is off the stack by the time that the planner runs.
    #[inline(never)]
    pub(super) fn believe(
        &self,
        belief: &mut Belief<f32, CELLS>,
        premises: &Premises<'_, CELLS>,
    ) -> Result<(Unit<f32>, u32), Stop> {
        let evidence = &mut Evidence::unready();
        self.pool(evidence, premises)?;
        self.model.prior.update(evidence, belief)?;
        Ok((evidence.unit(), evidence.failures()))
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
