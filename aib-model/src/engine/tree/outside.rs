//! The solver's persistent model, for linear programs that are large or that defeat the simplex.
//!
//! Its duals are checked like the simplex's own. Where it finds no point, a second model minimizes
//! the violation of the rows, and the duals of that one prove it. Only a solver that gives no duals
//! is taken at its word.
//!
//! A program is large if it has more tight rows than a dense inverse is worth, which is 300 to
//! 1,000. Its nodes get no intersection cuts and no trial pivots.

use super::Problem;
use crate::engine::simplex::{Row, Simplex, Status};
use crate::model::names::Members;
use crate::model::program::Objective;
use crate::model::term::Term;
use crate::solver::{Persistent, Stop};
use crate::{Domain, Milp, Options, Result, Sense, Solver};

/// The solver, and its models of one problem.
pub(crate) struct Outside<'a> {
    pub solver: &'a dyn Solver,
    pub options: &'a Options,
    plain: Option<Mirror<'a>>,
    elastic: Option<Mirror<'a>>,
}

/// A persistent model that follows the simplex's bounds and added rows.
struct Mirror<'a> {
    model: Box<dyn Persistent + 'a>,
    /// By the problem's variable, its bounds in the model.
    bounds: Vec<(f64, f64)>,
    added: usize,
    /// Whether rows may be violated, at a price.
    is_elastic: bool,
}

impl<'a> Outside<'a> {
    pub fn new(solver: &'a dyn Solver, options: &'a Options) -> Self {
        Self { solver, options, plain: None, elastic: None }
    }

    /// Solves the program of `lp`, and leaves the point in it. Returns a bound too.
    pub(super) fn solve(&mut self, problem: &Problem, lp: &mut Simplex) -> Result<(Status, f64)> {
        let mut plain = self.mirror(problem, lp, false)?;
        let outcome = plain.model.solve(self.options)?;
        let duals = plain.duals(lp);
        self.plain = Some(plain);
        let point = outcome.values.filter(|values| values.len() == lp.width());
        Ok(match (outcome.stop, point) {
            (Stop::Solved, Some(point)) => {
                lp.adopt(&point);
                let bound = match duals {
                    Some(duals) => lp.prove_by(&duals, true),
                    None if problem.is_too_wide() => f64::NEG_INFINITY,
                    None => problem.value(&point) - problem.constant,
                };
                (if bound.is_finite() { Status::Optimal } else { Status::Far }, bound)
            }
            (Stop::Infeasible | Stop::InfeasibleOrUnbounded, _) => self.confirm(problem, lp)?,
            _ => (Status::Failed, f64::NEG_INFINITY),
        })
    }

    /// Proves that there is no point, or finds one.
    fn confirm(&mut self, problem: &Problem, lp: &mut Simplex) -> Result<(Status, f64)> {
        let mut elastic = self.mirror(problem, lp, true)?;
        let outcome = elastic.model.solve(self.options)?;
        let duals = elastic.duals(lp);
        self.elastic = Some(elastic);
        let solved =
            outcome.values.filter(|it| outcome.stop == Stop::Solved && it.len() >= lp.width());
        let Some(values) = solved else { return Ok((Status::Failed, f64::NEG_INFINITY)) };
        let (point, violations) = values.split_at(lp.width());
        lp.adopt(point);
        let is_empty = match duals {
            Some(duals) => lp.prove_by(&duals, false) > 1e-9,
            None => violations.iter().sum::<f64>() > 1e-6 && !problem.is_too_wide(),
        };
        lp.adopt(point);
        Ok(if is_empty {
            (Status::Beyond, f64::INFINITY)
        } else {
            (Status::Far, f64::NEG_INFINITY)
        })
    }

    /// Takes a model out, and brings it up to date. After an error it is made anew.
    fn mirror(&mut self, problem: &Problem, lp: &Simplex, is_elastic: bool) -> Result<Mirror<'a>> {
        let (lower, upper) = lp.bounds();
        let mut mirror = match if is_elastic { self.elastic.take() } else { self.plain.take() } {
            Some(mirror) => mirror,
            None => {
                let milp = problem.model(lower, upper, false);
                let milp = if is_elastic { elastic(&milp) } else { milp };
                let model = self.solver.persist(&milp, &self.options.inner().with_light(true))?;
                let bounds = lower.iter().copied().zip(upper.iter().copied());
                let bounds = bounds.take(problem.width() + problem.rows.len()).collect();
                Mirror { model, bounds, added: 0, is_elastic }
            }
        };
        mirror.follow(lp)?;
        Ok(mirror)
    }
}

impl Mirror<'_> {
    fn follow(&mut self, lp: &Simplex) -> Result<()> {
        let ((lower, upper), (own, added)) = (lp.bounds(), lp.rows());
        for (var, bounds) in self.bounds.iter_mut().enumerate() {
            if *bounds != (lower[var], upper[var]) {
                *bounds = (lower[var], upper[var]);
                match var.checked_sub(lp.width()) {
                    None => self.model.set_bounds(var, bounds.0, bounds.1)?,
                    Some(row) => self.model.set_sides(row, bounds.0, bounds.1)?,
                }
            }
        }
        if self.added > 0 {
            self.model.remove_rows(&(own.len()..own.len() + self.added).collect::<Vec<_>>())?;
        }
        for Row { form, lower, upper, .. } in added {
            let mut terms: Vec<_> = form.terms().iter().map(|&(at, coef)| (coef, at)).collect();
            // An added row has one side, and all share one column for their violation.
            let give = if lower.is_finite() { form.unit } else { -form.unit };
            terms.extend(self.is_elastic.then_some((give, lp.width())));
            self.model.add_row(&terms, *lower, *upper)?;
        }
        self.added = added.len();
        Ok(())
    }

    fn duals(&mut self, lp: &Simplex) -> Option<Vec<f64>> {
        self.model.duals().filter(|duals| lp.width() + duals.len() == lp.bounds().0.len())
    }
}

/// The model that minimizes how far the rows of `milp` are violated.
fn elastic(milp: &Milp) -> Milp {
    let mut program = milp.blank();
    program.columns.clone_from(&milp.columns);
    let name = program.names.add("violation", Members::Numbered);
    let gives: Vec<_> = (0..=2 * milp.heads.len())
        .map(|at| Term::new(1.0, program.push_column(name.member(at), Domain::NON_NEGATIVE)))
        .collect();
    for ((head, terms), pair) in milp.each_row().zip(gives[1..].chunks(2)) {
        program.push_row(*head, terms.iter().copied().chain([pair[0], pair[1].scaled(-1.0)]));
    }
    program.objective = Objective::new(Sense::Minimize, gives, 0.0);
    Milp::new(program)
}
