//! Plain mixed-integer programs within a search, such as the follower's. The tree solves them as
//! long as they are easy, and the solver takes over the rest.
//!
//! Easy means about half a second of counted work.

use std::sync::Arc;

use super::branching::Gains;
use super::{Best, Clause, Division, Outside, Problem, Rule, Spot, Tree};
use crate::answer::{drift, tolerance};
use crate::{Options, Result, Solver, Status};

/// The work after which a solver's cuts and heuristics are likely to be worth their cost.
const PATIENCE: u64 = 400_000_000;
/// It halves each time that the solver was needed, down to this.
const LEAST_PATIENCE: u64 = 25_000_000;

/// What earlier subproblems with the same columns have taught.
#[derive(Clone)]
pub(super) struct Experience {
    gains: Gains,
    patience: u64,
}

impl Default for Experience {
    fn default() -> Self {
        Self { gains: Gains::default(), patience: PATIENCE }
    }
}

/// How a subproblem ends.
#[derive(Debug)]
pub(crate) enum Found {
    Optimal(Vec<f64>),
    /// No solution is below the cutoff.
    Nothing,
    Unbounded,
    /// A limit or the numbers stopped the solve, perhaps with a solution.
    Unknown(Option<Vec<f64>>),
}

/// The best solution below `cutoff`. It adds to the experience and to the `work`.
pub(super) fn solve_below(
    problem: Problem,
    cutoff: f64,
    mut outside: Outside,
    Experience { gains, patience }: &mut Experience,
    work: &mut u64,
) -> Result<Found> {
    if problem.is_empty {
        return Ok(Found::Nothing);
    }
    let problem = Arc::new(problem);
    let (mut tree, mut rule) = (Tree::new(problem.clone(), cutoff), Plain(&problem));
    if gains.len() == tree.gains.len() {
        std::mem::swap(gains, &mut tree.gains);
    }
    let is_hard = |tree: &Tree| tree.work() > *patience || tree.has_given_up() || tree.is_large;
    while !(tree.is_done() || is_hard(&tree) || outside.options.should_stop()) {
        tree.run(&mut rule, &mut outside, 100_000)?;
    }
    std::mem::swap(gains, &mut tree.gains);
    *work += tree.work();
    let known = tree.best.point.take();
    if tree.is_done() && !tree.has_given_up() {
        return Ok(known.map_or(Found::Nothing, Found::Optimal));
    }
    if outside.options.should_stop() {
        return Ok(Found::Unknown(known));
    }
    *work += LEAST_PATIENCE;
    *patience = (*patience / 2).max(LEAST_PATIENCE);
    let found =
        ask_solver(&problem, &problem.lower, &problem.upper, outside.solver, outside.options)?;
    let Best { value, cutoff, .. } = tree.best;
    Ok(match (found, known) {
        (Found::Optimal(point), _) if problem.value(&point) < cutoff => Found::Optimal(point),
        (Found::Optimal(_), None) => Found::Nothing,
        (Found::Optimal(point), Some(known))
            if problem.value(&point) <= value + tolerance(value) =>
        {
            Found::Optimal(known)
        }
        // A known solution refutes the solver.
        (Found::Optimal(_) | Found::Nothing, Some(known)) => Found::Unknown(Some(known)),
        (Found::Unknown(point), known) => {
            Found::Unknown(point.filter(|point| problem.value(point) < value).or(known))
        }
        (found, _) => found,
    })
}

/// Settles a node whose pairs are all decided, by the solver. `offer` takes its optimum.
pub(crate) fn settle(
    problem: &Problem,
    spot: &Spot,
    (solver, options): (&dyn Solver, &Options),
    best: &mut Best,
    offer: impl FnOnce(&[f64], &mut Best),
) -> Result<Division> {
    let found = ask_solver(problem, spot.lower, spot.upper, solver, options);
    best.work += 1_000_000;
    Ok(match best.survive(found)? {
        Some(Found::Optimal(values)) => {
            offer(&values, best);
            Division::Bounded(problem.value(&values))
        }
        Some(Found::Nothing) => Division::Among(Clause::new()),
        Some(Found::Unbounded) => {
            best.prove_unbounded();
            Division::Among(Clause::new())
        }
        Some(Found::Unknown(_)) | None => Division::Bounded(f64::NEG_INFINITY),
    })
}

/// Has the solver solve a problem without its pairs, within these bounds on its variables.
fn ask_solver(
    problem: &Problem,
    lower: &[f64],
    upper: &[f64],
    solver: &dyn Solver,
    options: &Options,
) -> Result<Found> {
    let (mut milp, mut options) = (problem.model(lower, upper, true), options.inner());
    // Each of the search's threads may be here at once.
    options.threads = options.threads.and(Some(1));
    let answer = milp.solve(solver, &options)?;
    Ok(match (answer.status, answer.solution) {
        (Status::Optimal, Some(solution)) if problem.admits(&solution.values) => {
            Found::Optimal(solution.values)
        }
        // An optimum that gains from the solver's tolerance moves to a vertex, with the same integers.
        (Status::Optimal, Some(solution)) => {
            for (column, &value) in milp.program.columns.iter_mut().zip(&solution.values) {
                if column.domain.integer {
                    column.domain = crate::Domain::continuous(value, value);
                }
            }
            let exact = milp.solve(solver, &options)?;
            let same = |value: f64| answer.value.is_some_and(|it| (it - value).abs() <= drift(it));
            let exact = exact.solution.filter(|_| exact.value.is_some_and(same));
            exact.map_or(Found::Unknown(None), |solution| Found::Optimal(solution.values))
        }
        (Status::Infeasible, _) => Found::Nothing,
        (Status::Unbounded, _) => Found::Unbounded,
        (_, solution) => {
            Found::Unknown(solution.map(|it| it.values).filter(|it| problem.admits(it)))
        }
    })
}

/// Every point that meets the rows and the integers is a solution.
struct Plain<'a>(&'a Problem);

impl Rule for Plain<'_> {
    fn inspect(&mut self, spot: &Spot, best: &mut Best) -> Result<Vec<Clause>> {
        if spot.is_whole && spot.is_optimal {
            let point = spot.rounded(self.0);
            if self.0.admits(&point) {
                let value = self.0.value(&point);
                best.offer(value, point, 2e-7 + 2e-10 * value.abs());
            }
        }
        Ok(Vec::new())
    }

    fn divide(&mut self, spot: &Spot, _: &mut Best) -> Result<Division> {
        let nearly_whole = spot.nearly_whole(self.0).filter(|_| spot.depth < 200);
        Ok(nearly_whole.map_or(Division::Bounded(f64::NEG_INFINITY), Division::Among))
    }
}
