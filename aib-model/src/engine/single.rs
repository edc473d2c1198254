//! Solving a single-level model, without taking the solver's word for it.

use super::check::point::{self, HUGE};
use super::check::{self, Subject};
use super::scale::Scale;
use crate::solver::{Outcome, Stop};
use crate::{Answer, Error, Milp, Options, Result, Solver};

impl Milp {
    /// Solves the model. The solver's point is checked against every row and bound, and repaired
    /// if it holds only within the solver's tolerances. SOS1 sets of two variables, which are what
    /// a reformulation has, work on any solver.
    pub fn solve(&self, solver: &dyn Solver, options: &Options) -> Result<Answer> {
        options.validate()?;
        let solve = |milp: &Self, options: &Options| {
            if milp.has_only_pairs() && !solver.capabilities().sos1 {
                milp.check_numbers(options)?;
                return milp.solve_by_tree(solver, options);
            }
            milp.check_for(solver, options)?;
            point::solve(milp, solver, options)
        };
        check::settle(Subject::Model(self), options, |options| {
            let Some(scale) = Scale::of(&self.objective) else { return solve(self, options) };
            let mut scaled = self.clone();
            scale.apply(&mut scaled.program.objective);
            scale.solve(options, |options| solve(&scaled, options))
        })
    }

    pub(crate) fn check_for(&self, solver: &dyn Solver, options: &Options) -> Result<()> {
        let can = solver.capabilities();
        for (lacking, what) in [
            (!self.conditions.is_empty() && !can.indicators, "indicator constraints"),
            (!self.sets.is_empty() && !can.sos1, "SOS1 sets"),
        ] {
            if lacking {
                let name = solver.name();
                return Err(Error::Unsupported(format!("{name} has no {what}; SCIP has")));
            }
        }
        self.check_numbers(options)
    }

    fn check_numbers(&self, options: &Options) -> Result<()> {
        if options
            .start
            .iter()
            .any(|(var, value)| var.index() >= self.columns.len() || !value.is_finite())
        {
            return Err(Error::Invalid(
                "a start needs finite values for this model's variables".into(),
            ));
        }
        let huge = |number: f64| number.is_finite() && number.abs() >= HUGE;
        let var =
            self.vars().find(|&var| huge(self.domain(var).lower) || huge(self.domain(var).upper));
        let var = var.or(self.objective_terms().find(|term| huge(term.0)).map(|term| term.1));
        let row = self.rows().find(|&row| {
            let (lower, upper) = self.limits(row);
            huge(lower) || huge(upper) || self.terms(row).any(|term| huge(term.0))
        });
        match var.map(|var| self.var_name(var)).or(row.map(|row| self.row_name(row))) {
            Some(place) => {
                let cause = "solvers read a number of 1e20 or more as infinite; rescale it".into();
                Err(Error::Model { place, cause })
            }
            None => Ok(()),
        }
    }

    /// The outcome of a model that is so degenerate that solvers differ on it.
    pub(crate) fn degenerate_outcome(&self) -> Option<Outcome> {
        let no_value = (0..self.columns.len()).any(|c| self.range(c).lower > self.range(c).upper);
        let no_point = self.each_row().enumerate().any(|(row, (head, terms))| {
            (head.lower > head.upper || (terms.is_empty() && !self.meets(row, &[], 1e-9)))
                && !self.conditions.contains_key(&row)
        });
        if no_value || no_point {
            return Some(Outcome::new(Stop::Infeasible));
        }
        let solved = || Outcome { values: Some(Vec::new()), ..Outcome::new(Stop::Solved) };
        self.columns.is_empty().then(solved)
    }

    pub(super) fn run(&self, solver: &dyn Solver, options: &Options) -> Result<Outcome> {
        if let Some(outcome) = self.degenerate_outcome() {
            return Ok(outcome);
        }
        let mut outcome = if options.should_stop() {
            Outcome::new(Stop::Limit)
        } else {
            solver.run(self, options)?
        };
        if outcome.stop == Stop::Limit && outcome.values.is_none() {
            outcome.values = self.feasible_start(options);
        }
        Ok(outcome)
    }

    /// The start, if it is a solution once the variables that it leaves out rest nearest to 0.
    fn feasible_start(&self, options: &Options) -> Option<Vec<f64>> {
        let mut values: Vec<f64> = self.columns.iter().map(|c| c.domain.nearest(0.0)).collect();
        options.start.iter().for_each(|&(var, value)| values[var.index()] = value);
        (!options.start.is_empty() && self.violation(&values, 1e-9).is_none()).then_some(values)
    }
}
