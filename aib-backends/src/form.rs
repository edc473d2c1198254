//! The model, and the two variants of it that are solved on the side.

use aib_model::solver::{Outcome, Stop};
use aib_model::{Domain, Milp, Options, Result, Row, Sense, Var};

use crate::convert::bounds;

/// A model with the matrix and the objective of the user's.
#[derive(Clone, Copy)]
pub(crate) enum Form<'a> {
    Whole,
    /// The columns that have a value here are fixed at it.
    #[cfg_attr(not(feature = "highs"), allow(dead_code))]
    Fixed(&'a [Option<f64>]),
    /// The directions in which the relaxation goes on forever: every finite limit is 0. This LP
    /// is feasible, and unbounded exactly if the model has an improving ray.
    Rays,
}

impl Form<'_> {
    pub fn domain(self, milp: &Milp, var: Var) -> Domain {
        let mut domain = milp.domain(var);
        (domain.lower, domain.upper) = bounds(domain);
        match self {
            Self::Whole => domain,
            Self::Fixed(values) => values[var.index()].map_or(domain, |at| Domain::integer(at, at)),
            Self::Rays => Domain::continuous(recede(domain.lower), recede(domain.upper)),
        }
    }

    pub fn limits(self, milp: &Milp, row: Row) -> (f64, f64) {
        let (lower, upper) = milp.limits(row);
        if matches!(self, Self::Rays) { (recede(lower), recede(upper)) } else { (lower, upper) }
    }
}

fn recede(limit: f64) -> f64 {
    if limit.is_finite() { 0.0 } else { limit }
}

/// The outcome for a model with an improving ray, or if there was no time to look for one.
/// `solve` must solve [`Form::Rays`] without presolving.
///
/// Presolve is not to be trusted with such a model. HiGHS and CBC call some infeasible and some
/// even optimal, and SCIP's search may never end.
pub(crate) fn screen(
    milp: &Milp,
    options: &Options,
    solve: impl FnOnce(&Options) -> Result<Stop>,
) -> Option<Outcome> {
    let open = milp.objective_terms().any(|(cost, var)| {
        let (domain, rising) =
            (milp.domain(var), (cost > 0.0) == (milp.sense() == Sense::Maximize));
        if rising { domain.upper } else { domain.lower }.is_infinite()
    });
    let linear = || milp.sos1_sets().len() == 0 && milp.rows().all(|r| milp.condition(r).is_none());
    if !(open && linear()) {
        return None;
    }
    let mut plain = options.inner().with_log(false);
    plain.raw.clear();
    match solve(&plain) {
        Ok(stop @ (Stop::InfeasibleOrUnbounded | Stop::Limit)) => Some(Outcome::new(stop)),
        // If this LP fails, the solve proper may still succeed.
        _ => None,
    }
}
