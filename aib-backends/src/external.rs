//! A solver whose library another language holds, as Python holds Gurobi's and CPLEX's.
//!
//! A [`Binding`] only passes numbers on. What they mean, and when to stop, is decided here.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::{panic, thread};

use aib_model::solver::{Capabilities, Outcome};
use aib_model::{Error, Milp, Options, Progress, Result, Sense, Solver};

use crate::convert::{STRICT, seed};
use crate::form::{self, Form};
use crate::native;
use crate::worker::{POLL, STACK};

/// The way to a solver that has indicator constraints and SOS1 sets.
pub trait Binding: Send + Sync {
    /// The solver's name, for messages.
    fn name(&self) -> &str;

    /// A job that will solve `problem`.
    fn prepare(&self, problem: Problem) -> Result<Box<dyn Job + '_>>;
}

/// One solve, which one thread runs while another watches it.
pub trait Job: Sync {
    /// Solves until the end, or until [`stop`](Self::stop).
    fn solve(&self) -> Result<Outcome>;

    /// Asks the solve to return. It is called again and again until that happens.
    fn stop(&self);

    /// The best value and bound so far.
    fn news(&self) -> (Option<f64>, Option<f64>);
}

/// A model and its settings, in plain numbers. The lists of columns are of one length.
#[derive(Debug)]
#[allow(missing_docs, reason = "the other fields are those of `Milp` and `Options`")]
pub struct Problem {
    pub maximize: bool,
    pub constant: f64,
    pub costs: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// `C`, `I` or `B` for each column: continuous, integer or binary.
    pub kinds: String,
    pub rows: Vec<Line>,
    pub sos1_sets: Vec<Vec<usize>>,
    /// Columns with their values, for a model with integer columns only.
    pub start: Vec<(usize, f64)>,
    pub gap: f64,
    pub absolute_gap: f64,
    pub threads: usize,
    pub seed: i32,
    pub seconds: Option<f64>,
    /// That of rows and integers, if the solver's own is too loose.
    pub tolerance: Option<f64>,
    pub log: bool,
    pub raw: Vec<(String, String)>,
}

/// A row with one side: its columns, their coefficients, `<`, `=` or `>`, the side, and for an
/// indicator the binary column with the value at which the row holds.
pub type Line = (Vec<usize>, Vec<f64>, char, f64, Option<(usize, bool)>);

/// The solver behind a binding.
pub struct External<B>(pub B);

impl<B: Binding> Solver for External<B> {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn capabilities(&self) -> Capabilities {
        let mut can = Capabilities::new();
        (can.indicators, can.sos1) = (true, true);
        can
    }

    fn run(&self, milp: &Milp, options: &Options) -> Result<Outcome> {
        let rays = |plain: &Options| Ok(self.solve(milp, Form::Rays, plain)?.stop);
        if let Some(outcome) = form::screen(milp, options, rays) {
            return Ok(outcome);
        }
        let mut outcome = self.solve(milp, Form::Whole, options)?;
        outcome.bound = outcome.bound.and_then(native::finite);
        Ok(native::hold_to_gap(outcome, milp, options))
    }
}

impl<B: Binding> External<B> {
    fn solve(&self, milp: &Milp, form: Form, options: &Options) -> Result<Outcome> {
        let job = &*self.0.prepare(Problem::of(milp, form, options))?;
        thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            let worker = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
                let _running = running;
                job.solve()
            });
            let failed =
                |why| Error::solver(self.name(), format!("cannot start its thread: {why}"));
            let worker = worker.map_err(failed)?;
            while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                if options.should_stop() {
                    job.stop();
                }
                let (value, bound) = job.news();
                let (value, bound) =
                    (value.and_then(native::finite), bound.and_then(native::finite));
                options.report(Progress::new("solving").with_values(value, bound));
            }
            worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
        })
    }
}

impl Problem {
    fn of(milp: &Milp, form: Form, options: &Options) -> Self {
        let domains: Vec<_> = milp.vars().map(|var| form.domain(milp, var)).collect();
        let kinds = domains.iter().map(|domain| match domain.integer {
            false => 'C',
            true if domain.lower >= 0.0 && domain.upper <= 1.0 => 'B',
            true => 'I',
        });
        let mut costs = vec![0.0; domains.len()];
        milp.objective_terms().for_each(|(cost, var)| costs[var.index()] = cost);
        let is_mixed = domains.iter().any(|domain| domain.integer);
        let start = native::start(milp, options).into_iter().enumerate().filter(|_| is_mixed);
        let sets = milp.sos1_sets().filter(|set| set.len() > 1);
        Self {
            maximize: milp.sense() == Sense::Maximize,
            constant: milp.objective_constant(),
            costs,
            lower: domains.iter().map(|domain| domain.lower).collect(),
            upper: domains.iter().map(|domain| domain.upper).collect(),
            kinds: kinds.collect(),
            rows: lines(milp, form),
            sos1_sets: sets.map(|set| set.iter().map(|var| var.index()).collect()).collect(),
            start: start.filter_map(|(column, value)| Some((column, value?))).collect(),
            gap: options.gap,
            absolute_gap: options.absolute_gap.min(1e20),
            threads: options.threads.unwrap_or(1).min(1024),
            seed: seed(options) % 2_000_000_000,
            seconds: options.remaining().map(|left| left.as_secs_f64()),
            tolerance: options.strict.then_some(STRICT),
            log: options.log,
            raw: options.raw.clone(),
        }
    }
}

/// A range becomes two rows, since an indicator cannot be one.
fn lines(milp: &Milp, form: Form) -> Vec<Line> {
    let mut lines = Vec::new();
    for row in milp.rows() {
        let (lower, upper) = form.limits(milp, row);
        let sides =
            if lower == upper { vec![('=', lower)] } else { vec![('>', lower), ('<', upper)] };
        let condition = milp.condition(row).map(|(var, value)| (var.index(), value));
        for (relation, side) in sides.into_iter().filter(|(_, side)| side.is_finite()) {
            let (coefs, columns) = milp.terms(row).map(|(coef, var)| (coef, var.index())).unzip();
            lines.push((columns, coefs, relation, side, condition));
        }
    }
    lines
}
