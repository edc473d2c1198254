//! Runs a solver on a thread of its own, so that one that is slow to stop can be left behind.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{panic, thread};

use aib_model::solver::{Outcome, Stop};
use aib_model::{Error, Milp, Options, Progress, Result};

/// How often a waiting thread looks at the options. The end of a solve wakes it at once.
pub(crate) const POLL: Duration = Duration::from_millis(20);
/// How long a solver has to return by itself once the options say to stop.
const GRACE: Duration = Duration::from_millis(400);
/// That of a main thread, which is what native solvers are tested on.
pub(crate) const STACK: usize = 8 << 20;

/// What a solver has found, while it is still running.
pub(crate) struct News {
    /// A solution that is better than all before it.
    pub values: Option<Vec<f64>>,
    pub bound: Option<f64>,
}

/// Since when the options have said to stop.
#[derive(Default)]
pub(crate) struct Patience(Option<Instant>);

impl Patience {
    pub fn is_spent(&mut self, options: &Options) -> bool {
        options.should_stop() && self.0.get_or_insert_with(Instant::now).elapsed() > GRACE
    }
}

/// Calls `solve`, and passes its news on as progress. If it overstays, the outcome is the last
/// news, and its thread ends when the solver next looks at its limits.
pub(crate) fn run(
    name: &str,
    milp: &Milp,
    options: &Options,
    solve: impl FnOnce(&Milp, &Options, &Sender<News>) -> Result<Outcome> + Send + 'static,
) -> Result<Outcome> {
    let (sender, receiver) = mpsc::channel();
    let job = (milp.clone(), options.clone());
    let worker = thread::Builder::new()
        .stack_size(STACK)
        .spawn(move || solve(&job.0, &job.1, &sender))
        .map_err(|cause| Error::solver(name, format!("cannot start its thread: {cause}")))?;
    let mut so_far = Outcome::new(Stop::Limit);
    let mut patience = Patience::default();
    loop {
        match receiver.recv_timeout(POLL) {
            Ok(news) => record(&mut so_far, news, milp, options),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload));
            }
        }
        if patience.is_spent(options) {
            receiver.try_iter().for_each(|news| record(&mut so_far, news, milp, options));
            return Ok(so_far);
        }
    }
}

/// Adds `news` to what is known, and reports the result.
pub(crate) fn record(so_far: &mut Outcome, news: News, milp: &Milp, options: &Options) {
    so_far.values = news.values.or(so_far.values.take());
    so_far.bound = news.bound.or(so_far.bound);
    let value = so_far.values.as_deref().map(|values| objective(milp, values));
    options.report(Progress::new("solving").with_values(value, so_far.bound));
}

pub(crate) fn objective(milp: &Milp, values: &[f64]) -> f64 {
    let terms = milp.objective_terms().map(|(coef, var)| coef * values[var.index()]);
    milp.objective_constant() + terms.sum::<f64>()
}
