//! What the console needs of a controller, beyond what applications do.

use embedded_storage::nor_flash::NorFlash;

use super::{Controller, Error};
use crate::device::storage::{Bookmark, Latch, Visit};
use crate::device::wire::Input;
use crate::numeric::Pause;
use crate::{Belief, Evidence, Planner};

impl<S: NorFlash, const CELLS: usize> Controller<S, CELLS> {
    pub(crate) fn check_lock(&self) -> Result<(), Error> {
        self.store.readable()
    }

    pub(crate) fn latch(&self) -> Latch {
        self.store.memo().latch
    }

    /// The price at which `count` extensions of the warranty pay for themselves.
    #[inline(never)]
    pub(crate) fn extension_break_even(&self, count: u32) -> Result<Option<f32>, Error> {
        let premises = self.premises()?;
        let belief = &mut Belief::blank(premises.model.grid());
        self.state.believe(belief, &self.store, &premises)??;
        let work = self.store.between_steps();
        let planner = Planner::with_pause(belief, &premises.model.policy, Pause::new(&work))?;
        Ok(planner.extension_break_even(count)?)
    }

    /// Reads evidence that was gathered as this controller's is. The inner error says why not.
    pub(crate) fn read_evidence(
        &self,
        evidence: &mut Evidence<f32, CELLS>,
        input: Input<'_>,
    ) -> Result<Result<(), crate::Error>, Error> {
        Ok(self.premises()?.model.read(evidence, input))
    }

    /// Shows `visit` the next event or two of the log, and says whether more may follow.
    pub(crate) fn log_from(
        &self,
        bookmark: &mut Bookmark,
        visit: Visit<'_>,
    ) -> Result<bool, Error> {
        self.store.any().next_events(bookmark, visit)
    }

    /// Whether it has stored no event, and so is in no fleet's evidence.
    pub(crate) fn is_new(&self) -> bool {
        self.store.is_empty()
    }
}
