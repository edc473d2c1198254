//! microlp, a solver in pure Rust.

use aib_model::solver::{Outcome, Stop};
use aib_model::{Error, Milp, Options, Result, Solver};

use crate::GoodLp;

const NAME: &str = "microlp";

/// microlp through `good_lp`, which silently bounds every integer variable to 32 bits.
pub(crate) struct Microlp;

impl Solver for Microlp {
    fn name(&self) -> &str {
        NAME
    }

    fn run(&self, milp: &Milp, options: &Options) -> Result<Outcome> {
        let solver = GoodLp::new(NAME, good_lp::microlp).with_time_limit().with_gap().with_start();
        let mut clamped = milp.vars().filter(|&var| {
            let domain = milp.domain(var);
            domain.integer && !(domain.lower.is_finite() && domain.upper.is_finite())
        });
        // Those bounds would hide an improving ray, which the relaxation has too.
        if clamped.clone().next().is_some() {
            let mut relaxed = solver.run(&milp.relaxed(), &options.inner())?;
            if relaxed.stop != Stop::Solved {
                relaxed.values = None;
                return Ok(relaxed);
            }
        }
        let outcome = solver.run(milp, options)?;
        let pressed = |values: &Vec<f64>| {
            clamped.find(|var| values[var.index()].abs() >= f64::from(i32::MAX) - 1.0)
        };
        match outcome.values.as_ref().and_then(pressed) {
            Some(var) if milp.objective_terms().len() > 0 => {
                let name = milp.var_name(var);
                Err(Error::solver(NAME, format!("`{name}` reached its limit of 2^31; bound it")))
            }
            _ => Ok(outcome),
        }
    }
}
