//! The work runs on other threads, so that the caller's can show progress and handle signals.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use aib_model::{Options, Progress};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::Settings;
use crate::error::{SolverError, raise};

/// How often the caller's thread takes the GIL.
const TICK: Duration = Duration::from_millis(50);
/// That of a main thread.
const STACK: usize = 8 << 20;

/// Threads for one call. Rayon's global ones would be gone after a fork, and work would wait for
/// them forever.
pub fn pool() -> PyResult<ThreadPool> {
    let pool = ThreadPoolBuilder::new().stack_size(STACK).build();
    pool.map_err(|cause| SolverError::new_err(format!("cannot start threads: {cause}")))
}

/// The caller's side of one piece of work, with its `aib._watcher.Watcher`.
pub struct Watch<'py> {
    watcher: Bound<'py, PyAny>,
    options: Options,
    /// The last report, unless the watcher has it already.
    news: Arc<Mutex<Option<Progress>>>,
    is_interrupted: bool,
    /// What to raise once the work has stopped.
    failure: Option<PyErr>,
}

impl<'py> Watch<'py> {
    pub fn new(settings: Settings<'py>) -> PyResult<Self> {
        let module = settings.given.py().import("aib._watcher")?;
        let watcher = module.call_method1("Watcher", (settings.given,))?;
        let news = Arc::new(Mutex::new(None));
        let slot = Arc::clone(&news);
        let options = settings.options.with_progress(move |progress| {
            *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress.clone());
        });
        Ok(Self { watcher, options, news, is_interrupted: false, failure: None })
    }

    /// Whether anybody will see reports.
    pub fn has_audience(&self) -> PyResult<bool> {
        self.watcher.getattr("has_audience")?.is_truthy()
    }

    pub fn run<T: Send>(
        mut self,
        work: impl FnOnce(&Options) -> aib_model::Result<T> + Send,
    ) -> PyResult<T> {
        let py = self.watcher.py();
        self.tick()?;
        let options = self.options.clone();
        let mut result = None;
        pool()?.in_place_scope(|scope| {
            let (running, mut ended) = mpsc::channel::<()>();
            let result = &mut result;
            scope.spawn(move |_| {
                let _running = running;
                *result = Some(work(&options));
            });
            while has_timed_out(py, &mut ended) {
                if let Err(error) = py.check_signals().and_then(|()| self.tick()) {
                    self.stop(error);
                }
            }
        });
        if let Some(failure) = self.failure.take() {
            self.watcher.call_method1("close", (false,))?;
            return Err(failure);
        }
        let result = result.expect("the scope passes on a panic of the work");
        let last_tick = self.tick();
        self.watcher.call_method1("close", (self.is_interrupted && result.is_ok(),))?;
        last_tick?;
        result.map_err(|error| match self.is_interrupted {
            true => PyKeyboardInterrupt::new_err(()),
            false => raise(error),
        })
    }

    /// Passes on the news, and cancels the work if the watcher says so.
    fn tick(&self) -> PyResult<()> {
        let news = self.news.lock().unwrap_or_else(PoisonError::into_inner).take();
        let news = news.filter(|_| self.failure.is_none());
        let news = news.map(|it| (it.stage, it.value, it.bound, it.steps, it.nodes));
        if self.watcher.call_method1("tick", (news,))?.is_truthy()? {
            self.options.cancel.cancel();
        }
        Ok(())
    }

    /// Stops the work for an exception of a signal's handler or of the user's callback.
    fn stop(&mut self, error: PyErr) {
        self.options.cancel.cancel();
        let is_first_ctrl_c = error.is_instance_of::<PyKeyboardInterrupt>(self.watcher.py())
            && self
                .watcher
                .call_method0("interrupt")
                .and_then(|it| it.is_truthy())
                .unwrap_or(false);
        if is_first_ctrl_c {
            self.is_interrupted = true;
        } else {
            self.failure.get_or_insert(error);
        }
    }
}

/// Waits for a tick without the GIL, or until the sender is gone.
fn has_timed_out(py: Python<'_>, ended: &mut mpsc::Receiver<()>) -> bool {
    py.detach(move || ended.recv_timeout(TICK)) == Err(RecvTimeoutError::Timeout)
}
