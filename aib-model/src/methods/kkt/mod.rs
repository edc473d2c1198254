//! A continuous follower, replaced by its optimality conditions.
//!
//! Complementarity needs no big-M: the tree makes a side tight, or sets its dual to zero.
//!
//! So duals need no bounds. The game is unbounded only if a node in which every pair is decided is.

mod conditions;

use std::sync::Arc;

use crate::engine::record::Record;
use crate::engine::tree::{
    self, Best, Clause, Division, Follower, Found, Layout, Problem, Rule, Spot,
};
use crate::{Bilevel, Error, Options, Player, Result, Solver};
use conditions::Conditions;

/// The share of the tree's work that may go into trying the decisions of other nodes than leaves.
const FOR_GUESSES: f64 = 0.05;

/// Why the method does not cover a game.
pub(super) fn accepts(game: &Bilevel) -> Result<(), String> {
    Conditions::of(game).map(drop)
}

pub(super) fn solve(record: &mut Record) -> Result<()> {
    let mut conditions = Conditions::of(record.game).map_err(Error::Unsupported)?;
    conditions.limit_cost(record.options);
    let Conditions { layout, problem, .. } = conditions;
    let (problem, &mut Record { solver, options, .. }) = (Arc::new(problem), &mut *record);
    let rule = Complementarity {
        layout,
        problem: problem.clone(),
        follower: Follower::new(record),
        solver,
        options,
        guessed: 0,
    };
    tree::search(record, problem, rule)
}

/// A point that meets all pairs is a solution, and the true follower makes one of any other.
#[derive(Clone)]
struct Complementarity<'a> {
    layout: Layout,
    problem: Arc<Problem>,
    follower: Follower<'a>,
    solver: &'a dyn Solver,
    options: &'a Options,
    /// The work spent on the true follower.
    guessed: u64,
}

impl Complementarity<'_> {
    /// Offers the decision in a rounded point, with the true follower's response.
    fn try_decision(&mut self, values: &[f64], best: &mut Best) -> Result<()> {
        let (game, point, before) = (self.follower.game, self.layout.point(values), best.work);
        if game.broken_row(&point).is_none()
            && let Found::Optimal(response) = self.follower.respond(&point, best)?
        {
            let is_leaders = |column: usize| game.columns[column].player == Player::Leader;
            self.follower.settle(&point, is_leaders, &response, best)?;
        }
        self.guessed += best.work - before + game.nonzeros() as u64;
        Ok(())
    }
}

impl Rule for Complementarity<'_> {
    fn inspect(&mut self, spot: &Spot, best: &mut Best) -> Result<Vec<Clause>> {
        let is_due = self.guessed as f64 <= FOR_GUESSES * spot.work as f64;
        if spot.is_optimal && (spot.is_whole || is_due) {
            let values = spot.rounded(&self.problem);
            if spot.is_whole && self.problem.admits(&values) {
                // A better tie at this decision would have been a better point, though perhaps of
                // another node.
                self.try_decision(&values, best)?;
                if self.problem.value(&values) < best.cutoff {
                    self.follower.offer(self.layout.point(&values), best);
                }
            } else {
                self.try_decision(&values, best)?;
            }
        }
        Ok(Vec::new())
    }

    /// With every pair decided, the node is a mixed-integer program, all of whose points are solutions.
    fn divide(&mut self, spot: &Spot, best: &mut Best) -> Result<Division> {
        tree::settle(&self.problem, spot, (self.solver, self.options), best, |values, best| {
            self.follower.offer(self.layout.point(values), best);
        })
    }
}
