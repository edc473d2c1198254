//! From a game to its answer: presolve, choose among the methods, start, solve and check.

mod explain;
mod plan;
mod turns;

use std::sync::Arc;

use super::dual;
use crate::engine::check;
use crate::engine::record::{CLOSED_START, Record};
use crate::engine::scale::Scale;
use crate::engine::start;
use crate::passes::presolve::Presolved;
use crate::structure::{Facts, runaway};
use crate::{Answer, Bilevel, Error, Method, Options, Player, Result, Solver, Status};
use plan::Plan;

/// The start gets this share of the time that the solve is guessed to take, up to these seconds.
const FOR_THE_START: (f64, f64) = (0.05, 2.0);
/// A follower with more integers than this may take any time, so it is not asked for a start.
const SMALL: usize = 200;

impl Bilevel {
    /// Solves the game by the [`method`](Options::method) of `options`. The answer holds the
    /// true follower's response, and says which method found it.
    ///
    /// A method that does not cover the game refuses it, with the reason.
    pub fn solve(&self, solver: &dyn Solver, options: &Options) -> Result<Answer> {
        options.validate()?;
        let mut answer = self.solve_by_kind(solver, options)?;
        if answer.status == Status::Infeasible && !options.is_inner && !self.has_recourse() {
            answer.warn(runaway::reason(self));
        }
        Ok(answer)
    }

    fn solve_by_kind(&self, solver: &dyn Solver, options: &Options) -> Result<Answer> {
        if self.has_duals() {
            return dual::conditions::solve_priced(self, solver, options);
        }
        if self.has_recourse() {
            return super::levels::solve(self, solver, options);
        }
        let presolved = Presolved::for_formulation(self, options.formulation);
        check::settle_presolved(&presolved, options, |options| {
            match solve_presolved(&presolved, solver, options) {
                // A refusal speaks of the user's own rows.
                Err(Error::Unsupported(_)) if !presolved.notes.is_empty() => {
                    solve_scaled(&Facts::new(self), solver, options)
                }
                answer => answer,
            }
        })
    }
}

/// A guess at the seconds that a proof of a game's optimum takes.
pub(super) fn guess_seconds(game: &Bilevel, options: &Options) -> f64 {
    let plan = Plan::of(&Presolved::of(game).facts, options.method, options.formulation);
    plan.and_then(|plan| plan.favourite().map(plan::Offer::seconds)).unwrap_or(f64::INFINITY)
}

fn solve_presolved(
    presolved: &Presolved,
    solver: &dyn Solver,
    options: &Options,
) -> Result<Answer> {
    presolved.stated.point(options.start.iter().copied())?;
    let start = presolved.forward(&options.start);
    let own = options.clone().with_start(start.iter().flatten().copied());
    let mut answer = solve_scaled(&presolved.facts, solver, &own)?;
    answer.solution.iter_mut().for_each(|solution| presolved.back(solution));
    answer.warn(start.is_none().then(|| CLOSED_START.into()));
    Ok(answer)
}

fn solve_scaled(facts: &Facts, solver: &dyn Solver, options: &Options) -> Result<Answer> {
    let Some(scale) = Scale::of(&facts.game.objective) else { return run(facts, solver, options) };
    let mut scaled = facts.game.clone();
    scale.apply(&mut Arc::make_mut(&mut scaled.program).objective);
    scale.solve(options, |options| run(&Facts::new(&scaled), solver, options))
}

fn run(facts: &Facts, solver: &dyn Solver, options: &Options) -> Result<Answer> {
    let mut formulation = options.formulation;
    formulation.indicators |= options.method == Method::Milp && solver.capabilities().indicators;
    let plan = Plan::of(facts, options.method, formulation)?;
    let mut record = Record::new(facts, solver, options, plan.favourite()?.method)?;
    find_start(&mut record, &plan)?;
    turns::solve(&mut record, &plan)?;
    let mut answer = record.finish()?;
    if options.method == Method::Auto && plan.has(Method::Milp) {
        dual::add_duals(facts, &mut answer, solver, options);
    }
    Ok(answer)
}

/// Searches for a good decision, unless the method does that in a better way of its own.
fn find_start(record: &mut Record, plan: &Plan) -> Result<()> {
    let (facts, first) = (record.facts, plan.favourite()?);
    let is_small = || facts.game.columns_of(Player::Follower).count() <= SMALL;
    let is_wanted = match first.method {
        Method::Knapsack | Method::Cuts | Method::Improve => false,
        Method::Cover => true,
        Method::Milp => facts.relaxes_exactly() || is_small(),
        _ => facts.relaxes_exactly(),
    };
    if !is_wanted {
        return Ok(());
    }
    let guess = if first.seconds().is_finite() { first.seconds() } else { facts.effort().search };
    let allowance = (FOR_THE_START.0 * guess).min(FOR_THE_START.1) / facts.effort().response;
    let limits = record.options.share(0.5);
    match start::search(record, allowance as usize, &limits) {
        // The method may get by without the decisions on which the solver failed.
        Err(Error::Solver { .. }) => Ok(()),
        ended => ended,
    }
}
