//! Lazy cuts, as a constraint handler that has the last word on every point.
//!
//! Once the options say to stop, the separator's silence proves nothing. The handler then notes
//! SCIP's bound, which still covers the node at hand, and rejects every point until SCIP has
//! stopped. Whatever SCIP concludes after that moment is discarded.

mod judge;
mod plugin;
mod pool;

use std::any::Any;
use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};

use aib_model::solver::{Outcome, Separator, Stop};
use aib_model::{Error, Milp, Options, Result};
use russcip::ffi::*;

use super::instance::Instance;
use super::problem::Problem;
use crate::native;
use judge::Judge;

/// Why the handler stopped judging points.
enum End {
    /// The options said so, when this was the bound.
    Stopped(Option<f64>),
    Failed(Error),
    Panicked(Box<dyn Any + Send>),
}

/// The constraint handler's data.
pub(super) struct Handler<'a> {
    options: &'a Options,
    judge: RefCell<Judge<'a>>,
    /// The original variables, by column.
    vars: RefCell<Vec<*mut SCIP_VAR>>,
    end: RefCell<Option<End>>,
}

impl<'a> Handler<'a> {
    pub fn new(milp: &Milp, options: &'a Options, separator: &'a mut dyn Separator) -> Self {
        let judge = RefCell::new(Judge::new(milp, separator));
        Self { options, judge, vars: RefCell::default(), end: None.into() }
    }

    /// Adds the handler to SCIP, and sets SCIP up for a model that it sees only a part of.
    ///
    /// # Safety
    /// The handler must stay where it is until the problem's instance is dropped.
    pub unsafe fn include(&self, problem: &Problem) -> Result<()> {
        self.vars.replace(problem.vars.clone());
        configure(problem.instance)?;
        // SAFETY: by the caller's promise.
        unsafe { plugin::include(problem.instance, self) }
    }

    /// Whether what SCIP reports from now on is void.
    pub fn has_stopped(&self) -> bool {
        self.end.borrow().is_some()
    }

    /// What holds of SCIP's `outcome`.
    pub fn finish(&self, outcome: Result<Outcome>) -> Result<Outcome> {
        match self.end.take() {
            None => outcome,
            Some(End::Stopped(bound)) => outcome.map(|mut outcome| {
                (outcome.stop, outcome.bound) = (Stop::Limit, bound);
                outcome
            }),
            Some(End::Failed(error)) => Err(error),
            Some(End::Panicked(payload)) => panic::resume_unwind(payload),
        }
    }

    /// The result of `work`, unless the handler has stopped before or during it.
    ///
    /// # Safety
    /// `scip` must be the object that is calling the handler.
    unsafe fn guard<T>(
        &self,
        scip: *mut SCIP,
        work: impl FnOnce(&mut Judge) -> Result<T>,
    ) -> Option<T> {
        if !self.has_stopped() {
            // SAFETY: there is a bound while SCIP is solving.
            let bound = || unsafe {
                let solving = SCIPgetStage(scip) == SCIP_Stage_SCIP_STAGE_SOLVING;
                solving.then(|| native::finite(SCIPgetDualbound(scip))).flatten()
            };
            let work = AssertUnwindSafe(|| work(&mut self.judge.borrow_mut()));
            let end = match panic::catch_unwind(work) {
                Ok(Ok(_)) if self.options.should_stop() => End::Stopped(bound()),
                Ok(Ok(result)) => return Some(result),
                Ok(Err(error)) => End::Failed(error),
                Err(payload) => End::Panicked(payload),
            };
            self.end.replace(Some(end));
        }
        // SAFETY: by the caller's promise.
        unsafe { SCIPinterruptSolve(scip) };
        None
    }
}

/// Turns off what is wrong without the lazy rows, and what only costs time without them.
fn configure(instance: &Instance) -> Result<()> {
    instance.only_branch()?;
    // Weak dual reductions, such as fixing by reduced cost, keep every better point, so they stay.
    instance.set_bool(c"misc/allowstrongdualreds", false)?;
    instance.set_int(c"constraints/components/propfreq", -1)?;
    instance.set_int(c"presolving/maxrestarts", 0)?;
    // Strong branching solves LPs that lack the children's cuts, and learns little for its cost.
    instance.set_int(c"branching/pscost/priority", 100_000)?;
    instance.set_int(c"heuristics/completesol/freq", 0)
}
