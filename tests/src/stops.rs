//! Solvers that stop or fail at a chosen moment.

use std::sync::atomic::{AtomicUsize, Ordering};

use aib_model::solver::{Capabilities, Outcome, Stop};
use aib_model::{Error, Milp, Options, Result, Solver};

/// What goes wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mishap {
    /// The work is cancelled during this call, which finds nothing.
    Cancel,
    /// This call alone hits a limit of the solver's own, with a point but no bound.
    Limit,
    /// This call alone fails.
    Failure,
    /// This call and all later ones fail.
    Breakdown,
}

impl Mishap {
    /// Every mishap.
    pub const ALL: [Self; 4] = [Self::Cancel, Self::Limit, Self::Failure, Self::Breakdown];
}

/// A solver, without lazy cuts, to which something happens at one call.
pub struct Unlucky<'a> {
    solver: &'a dyn Solver,
    mishap: Mishap,
    at: usize,
    calls: AtomicUsize,
}

impl<'a> Unlucky<'a> {
    /// Calls are counted from 0.
    pub fn new(solver: &'a dyn Solver, mishap: Mishap, at: usize) -> Self {
        Self { solver, mishap, at, calls: AtomicUsize::new(0) }
    }

    /// Whether the mishap has happened.
    pub fn has_struck(&self) -> bool {
        self.calls.load(Ordering::Relaxed) > self.at
    }
}

impl Solver for Unlucky<'_> {
    fn name(&self) -> &str {
        self.solver.name()
    }

    fn capabilities(&self) -> Capabilities {
        let mut can = self.solver.capabilities();
        can.lazy_cuts = false;
        can
    }

    fn run(&self, milp: &Milp, options: &Options) -> Result<Outcome> {
        let call = self.calls.fetch_add(1, Ordering::Relaxed);
        if call < self.at || (call > self.at && self.mishap != Mishap::Breakdown) {
            return self.solver.run(milp, options);
        }
        let mut outcome = Outcome::new(Stop::Limit);
        match self.mishap {
            Mishap::Cancel => options.cancel.cancel(),
            Mishap::Limit => outcome.values = self.solver.run(milp, options)?.values,
            Mishap::Failure | Mishap::Breakdown => {
                return Err(Error::solver(self.name(), "bad luck"));
            }
        }
        Ok(outcome)
    }
}
