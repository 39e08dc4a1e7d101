//! What the console needs of a controller, beyond what applications do.

use embedded_storage::nor_flash::NorFlash;

use super::Controller;
use crate::device::storage::{Age, Latch, Source, Stop};
use crate::numeric::Pause;
use crate::wire::Input;
use crate::{Belief, Event, Evidence, Forecast, Planner, Unit};

impl<S: NorFlash, const CELLS: usize> Controller<S, CELLS> {
    pub(crate) fn check_lock(&self) -> Result<(), Stop> {
        self.store.readable()
    }

    pub(crate) fn latch(&self) -> Latch {
        self.store.memo().latch
    }

    /// [`record`](Self::record), for an event that happens now if it has no `age`.
    pub(crate) fn record_at(
        &mut self,
        kind: fn(f32) -> Event<f32>,
        age: Option<f32>,
    ) -> Result<(), Stop> {
        match age {
            Some(age) => self.store_event(Source::Sender, kind(age), Age::of(age)),
            None => self.record_now(Source::Sender, kind),
        }
    }

    /// The price at which `count` extensions of the warranty pay for themselves.
    #[inline(never)]
    pub(crate) fn extension_break_even(&self, count: u32) -> Result<Option<f32>, Stop> {
        let model = &self.state.model;
        let belief = &mut Belief::blank(*model.grid());
        self.state
            .believe(belief, &mut (Unit::NEW, 0), &self.premises())?;
        let work = self.store.between_steps();
        let planner = Planner::with_pause(belief, &model.policy, Pause::new(&work))?;
        Ok(planner.extension_break_even(count)?)
    }

    /// What [`Advisor::forecast`](crate::Advisor::forecast) gives, with no advisor on the stack.
    #[inline(never)]
    pub(crate) fn forecast(&self, horizon: f32) -> Result<Forecast<f32>, Stop> {
        let (model, evidence) = (&self.state.model, &mut Evidence::unready());
        self.state.pool(evidence, &self.premises())?;
        let belief = &mut Belief::blank(*model.grid());
        model.prior.update(evidence, belief)?;
        Ok(belief.forecast(evidence, horizon)?.under(&model.policy))
    }

    /// Reads evidence that was gathered as this controller's is. It must not be locked.
    pub(crate) fn read_evidence(
        &self,
        evidence: &mut Evidence<f32, CELLS>,
        input: &mut Input<'_>,
    ) -> Result<(), crate::Error> {
        self.state.model.read(evidence, input)
    }

    /// Whether it has stored no event, and so is in no fleet's evidence.
    pub(crate) fn is_new(&self) -> bool {
        self.store.is_empty()
    }
}
