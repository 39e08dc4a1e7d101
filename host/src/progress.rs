//! How far a long job has come, shown on a terminal.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::stop;

/// A job that is over by then shows nothing.
const PATIENCE: Duration = Duration::from_millis(400);

/// A bar on standard error, if that is a terminal. It clears itself when dropped.
///
/// Work can be [stopped](stop) wherever it reports its progress.
pub(crate) struct Progress(Option<ProgressBar>);

impl Progress {
    /// For the library, which never writes to a terminal.
    pub(crate) const SILENT: Self = Self(None);

    /// For a job of `steps`, if their number is known. `doing` must be safe to print.
    pub(crate) fn new(doing: impl Into<String>, steps: Option<u64>) -> Self {
        if stop::is_stoppable() {
            return Self::SILENT;
        }
        let bar = ProgressBar::with_draw_target(steps, ProgressDrawTarget::hidden());
        Self(Some(
            bar.with_message(doing.into())
                .with_finish(ProgressFinish::AndClear),
        ))
    }

    pub(crate) fn advance(&self, steps: u64) {
        self.update(|bar| bar.inc(steps));
    }

    /// Reports `done` out of `total`, or just that work goes on if the total is unknown.
    pub(crate) fn set(&self, done: u64, total: Option<u64>) {
        self.update(|bar| {
            total.inspect(|&total| bar.set_length(total));
            bar.set_position(done);
        });
    }

    fn update(&self, change: impl FnOnce(&ProgressBar)) {
        stop::check();
        let Some(bar) = &self.0 else { return };
        change(bar);
        if bar.is_hidden() && bar.elapsed() >= PATIENCE && io::stderr().is_terminal() {
            let template = match bar.length() {
                Some(_) => "{msg} {wide_bar} {percent}%, {eta} left",
                None => "{msg} {spinner} {elapsed}",
            };
            bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| bar.style()));
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
    }
}
