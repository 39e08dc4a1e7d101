//! How far a long read has come, shown on a terminal.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::log::printable::printable;

/// A read that is over by then shows nothing.
const PATIENCE: Duration = Duration::from_millis(400);

/// A bar on standard error, if that is a terminal. It clears itself when dropped.
pub(in crate::log) struct Progress {
    bar: ProgressBar,
    /// When to show the bar, until it is shown.
    due: Option<Instant>,
}

impl Progress {
    pub(in crate::log) fn new(file: &str, wanted: bool) -> Self {
        let bar = ProgressBar::hidden()
            .with_message(printable(file).into_owned())
            .with_finish(ProgressFinish::AndClear);
        let due = wanted.then(|| Instant::now() + PATIENCE);
        Self { bar, due }
    }

    /// Reports `done` out of `total`, or just that work goes on if the total is unknown.
    pub(in crate::log) fn set(&mut self, done: u64, total: Option<u64>) {
        if self.due.take_if(|due| Instant::now() >= *due).is_some() {
            let template = match total {
                Some(_) => "reading {msg} {wide_bar} {percent}%",
                None => "reading {msg} {spinner} {elapsed}",
            };
            if let Ok(style) = ProgressStyle::with_template(template) {
                self.bar.set_style(style);
            }
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.update(|state| {
            state.set_len(total.unwrap_or(u64::MAX));
            state.set_pos(done);
        });
    }
}
