//! Comparisons of defences, and the sweeps that repeat the paper.

mod compare;
mod reproduce;

use std::sync::atomic::{AtomicUsize, Ordering};

use aib_model::solver::Outcome;
use aib_model::{Milp, Options, Result, Solver};
use aib_tests::solvers;

/// A solver that counts its calls, and does something before each.
struct Watched<F> {
    solver: Box<dyn Solver>,
    calls: AtomicUsize,
    before: F,
}

fn watched<F: Fn(&Options)>(before: F) -> Watched<F> {
    Watched { solver: solvers().remove(0), calls: AtomicUsize::new(0), before }
}

impl<F> Watched<F> {
    /// The calls since this was last asked.
    fn calls(&self) -> usize {
        self.calls.swap(0, Ordering::Relaxed)
    }
}

impl<F: Fn(&Options) + Send + Sync> Solver for Watched<F> {
    fn name(&self) -> &str {
        "watched"
    }

    fn run(&self, milp: &Milp, options: &Options) -> Result<Outcome> {
        self.calls.fetch_add(1, Ordering::Relaxed);
        (self.before)(options);
        self.solver.run(milp, options)
    }
}
