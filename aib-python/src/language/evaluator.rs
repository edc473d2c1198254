//! Many evaluations of one game. The library's evaluator borrows its solver and cannot move between
//! threads, so it lives on a thread of its own.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use aib_model::{Answer, Bilevel, Cancel, Options, Result, Solver, Var};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::answer::{Catalogue, fields};
use super::built::{Built, Keywords};
use super::ids::Values;
use crate::error::{InternalError, OrRaise, SolverError};
use crate::running::Settings;

/// How often a caller who waits looks for signals.
const TICK: Duration = Duration::from_millis(50);
const STACK: usize = 8 << 20;

/// A decision, and where its answer goes.
type Question = (Vec<(Var, f64)>, Sender<Result<Answer>>);
type Worker = (Sender<Question>, JoinHandle<()>);

/// A follower that stays in its solver.
#[pyclass(frozen, module = "aib._aib")]
pub struct Evaluator {
    catalogue: Arc<Catalogue>,
    cancel: Cancel,
    worker: Mutex<Option<Worker>>,
    /// The process that has the thread. A fork has not.
    process: u32,
}

fn serve(game: &Bilevel, solver: &dyn Solver, options: &Options, questions: Receiver<Question>) {
    let mut kept = None;
    for (decision, asker) in questions {
        let evaluator = kept.take().map_or_else(|| game.evaluator(solver, options), Ok);
        // An asker who was interrupted has gone.
        _ = asker.send(evaluator.and_then(|it| kept.insert(it).evaluate(decision)));
    }
}

impl Evaluator {
    fn worker(&self) -> MutexGuard<'_, Option<Worker>> {
        self.worker.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Evaluator {
    #[new]
    fn new(py: Python<'_>, game: &Built, keywords: Keywords<'_, '_>) -> PyResult<Self> {
        let settings = Settings::of(py, keywords)?;
        let (solver, stated) = (settings.solver()?, game.game()?.clone());
        let (cancel, options) = (settings.options.cancel.clone(), settings.options);
        let (sender, questions) = mpsc::channel();
        let thread = thread::Builder::new()
            .stack_size(STACK)
            .spawn(move || serve(&stated, &*solver, &options, questions))
            .map_err(|cause| SolverError::new_err(format!("cannot start a thread: {cause}")))?;
        let (catalogue, worker) = (game.catalogue().clone(), Mutex::new(Some((sender, thread))));
        Ok(Self { catalogue, cancel, worker, process: std::process::id() })
    }

    /// Whether it can answer. An interrupt closes it.
    fn is_open(&self) -> bool {
        self.process == std::process::id() && self.worker().is_some()
    }

    /// `stop` is an event that cancels this evaluation and all later ones.
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        decision: Values<'_>,
        stop: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let (asker, mut answers) = mpsc::channel();
        let question = (self.catalogue.ids.values(decision)?, asker);
        // A question that is not delivered is dropped, which ends the wait below.
        _ = self.worker().as_ref().map(move |(questions, _)| questions.send(question));
        loop {
            if let Some(stop) = stop
                && stop.call_method0("is_set")?.is_truthy()?
            {
                self.cancel.cancel();
            }
            let answers = &mut answers;
            let waited = match py.detach(move || answers.recv_timeout(TICK)) {
                Ok(answer) => return fields(py, answer.or_raise()?, &self.catalogue),
                Err(RecvTimeoutError::Timeout) => py.check_signals(),
                Err(_) => Err(InternalError::new_err("the evaluator stopped without an answer")),
            };
            waited.inspect_err(|_| self.close(py))?;
        }
    }

    /// Stops the work, and frees the solver.
    fn close(&self, py: Python<'_>) {
        let worker = self.worker().take();
        if self.process != std::process::id() {
            return std::mem::forget(worker);
        }
        self.cancel.cancel();
        if let Some((questions, thread)) = worker {
            drop(questions);
            _ = py.detach(|| thread.join());
        }
    }
}
