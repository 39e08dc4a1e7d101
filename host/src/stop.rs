//! Work that the program which asked for it can stop, as Python does at Ctrl-C.
//!
//! Such work runs on threads of its own, which all know one flag. Each long loop calls [`check`],
//! which unwinds once the flag is set. So no function needs an error for being stopped, and no
//! `.ok()` can swallow one. The threads end with the work, so a process can fork afterwards.

use std::cell::OnceCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use crate::Error;

/// How often the caller is asked whether to stop.
const POLL: Duration = Duration::from_millis(50);
/// How long stopped work is waited for. It may be blocked on a pipe, and then ends when that does.
const GRACE: Duration = Duration::from_secs(2);
/// As much as the command's first thread has.
const STACK_BYTES: usize = 8 << 20;

thread_local! {
    static FLAG: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

/// Unwinds, without a message, if this thread's work is to stop.
#[inline]
pub(crate) fn check() {
    if FLAG.with(|flag| flag.get().is_some_and(|flag| flag.load(Ordering::Relaxed))) {
        panic::resume_unwind(Box::new("stopped"));
    }
}

/// Whether this thread works for [`stoppable`], and so for another program than the command.
pub(crate) fn is_stoppable() -> bool {
    FLAG.with(|flag| flag.get().is_some())
}

/// Does `work`, and meanwhile asks on this thread whether it `should_stop`.
///
/// # Errors
///
/// Those of `work`, and if it was stopped or no thread can be started.
pub fn stoppable<T: Send + 'static>(
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
    mut should_stop: impl FnMut() -> bool,
) -> Result<T, Error> {
    let (flag, mut threads) = (Arc::new(AtomicBool::new(false)), Vec::new());
    let pool = rayon::ThreadPoolBuilder::new().spawn_handler(|worker| {
        let flag = Arc::clone(&flag);
        let builder = thread::Builder::new().stack_size(STACK_BYTES);
        threads.push(builder.spawn(move || {
            FLAG.with(|own| own.set(flag).ok());
            worker.run();
        })?);
        Ok(())
    });
    let pool = pool.build();
    let pool = pool.map_err(|cause| Error::other(format!("no thread can be started: {cause}")))?;
    let (send, outcomes) = mpsc::channel();
    pool.spawn(move || drop(send.send(panic::catch_unwind(AssertUnwindSafe(work)))));
    let finish = || {
        drop(pool);
        threads.into_iter().for_each(|thread| drop(thread.join()));
    };
    loop {
        if let Ok(outcome) = outcomes.recv_timeout(POLL) {
            finish();
            return outcome.unwrap_or_else(|panic| panic::resume_unwind(panic));
        }
        if should_stop() {
            flag.store(true, Ordering::Relaxed);
            if outcomes.recv_timeout(GRACE).is_ok() {
                finish();
            }
            return Err(Error::other("the work was stopped"));
        }
    }
}
