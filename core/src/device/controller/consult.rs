//! Answers from all that a controller knows: its own evidence up to now, and what it has inherited.

use super::Error;
use super::state::{Model, State};
use crate::device::storage::AnyStore;
use crate::numeric::Pause;
use crate::{Advice, Advisor, Belief, Event, Evidence, Unit};

/// What an answer is based on, besides the device's own evidence.
#[derive(Clone, Copy)]
pub(super) struct Premises<'a, const CELLS: usize> {
    /// The controller's own, or one that it may change to.
    pub(super) model: &'a Model<CELLS>,
    pub(super) inherited: Option<&'a Evidence<f32, CELLS>>,
    /// The running unit's age now.
    pub(super) age: f32,
}

/// The outer error says that the history does not go with the premises, and the inner one that the
/// model has no answer.
type Answered<T> = Result<Result<T, crate::Error>, Error>;

impl<const CELLS: usize> State<CELLS> {
    #[inline(never)]
    pub(super) fn advise(
        &self,
        store: &AnyStore<'_>,
        premises: &Premises<'_, CELLS>,
    ) -> Answered<Advice<f32>> {
        let belief = &mut Belief::blank(premises.model.grid());
        let believed = self.believe(belief, store, premises)?;
        let work = store.between_steps();
        let pause = Pause::new(&work);
        Ok(believed
            .and_then(|(unit, failures)| plan(belief, premises.model, &unit, failures, pause)))
    }

    /// Fills a blank `belief`, and gives the running unit and the count of failures. Its copy of
    /// the evidence is off the stack by the time that the planner runs.
    #[inline(never)]
    pub(super) fn believe(
        &self,
        belief: &mut Belief<f32, CELLS>,
        store: &AnyStore<'_>,
        premises: &Premises<'_, CELLS>,
    ) -> Answered<(Unit<f32>, u32)> {
        let evidence = &mut Evidence::unready();
        self.pool(evidence, store, premises)?;
        let updated = premises.model.prior.update(evidence, belief);
        Ok(updated.map(|()| (evidence.unit(), evidence.failures())))
    }

    /// Builds an advisor with all that is known, and puts `question` to it.
    #[inline(never)]
    pub(super) fn consult<T>(
        &self,
        store: &AnyStore<'_>,
        premises: &Premises<'_, CELLS>,
        question: impl FnOnce(&Advisor<f32, CELLS>) -> Result<T, crate::Error>,
    ) -> Result<T, Error> {
        let mut advisor = Advisor::unready(&premises.model.prior, &premises.model.policy);
        self.pool(advisor.evidence_mut(), store, premises)?;
        Ok(question(&advisor)?)
    }

    /// Whether the history goes with the premises.
    #[inline(never)]
    pub(super) fn check_premises(
        &self,
        store: &AnyStore<'_>,
        premises: &Premises<'_, CELLS>,
    ) -> Result<(), Error> {
        self.pool(&mut Evidence::unready(), store, premises)
    }

    /// Makes `evidence` all that is known.
    #[inline(never)]
    fn pool(
        &self,
        evidence: &mut Evidence<f32, CELLS>,
        store: &AnyStore<'_>,
        premises: &Premises<'_, CELLS>,
    ) -> Result<(), Error> {
        self.follow(evidence, premises.model, store)?;
        evidence.record(Event::Age(premises.age))?;
        let Some(inherited) = premises.inherited else {
            return Ok(());
        };
        if inherited.holds_maintenance() && premises.model.policy.maintenance().is_none() {
            return Err(Error::Inherited(crate::Error::NoRestoration));
        }
        evidence.merge(inherited).map_err(Error::Inherited)
    }
}

/// Out of line, so that the planner's stack is not taken while evidence is pooled.
#[inline(never)]
fn plan<const CELLS: usize>(
    belief: &Belief<f32, CELLS>,
    model: &Model<CELLS>,
    unit: &Unit<f32>,
    failures: u32,
    pause: Pause<'_>,
) -> Result<Advice<f32>, crate::Error> {
    Advice::of(belief, &model.policy, unit, failures, pause)
}
