//! One branch-and-cut tree of linear programs, for every method that needs one.
//!
//! The tree knows integers and pairs of alternatives. All else that makes a point a solution is a
//! [`Rule`]'s to say, in the form of [clauses](clause): inequalities of which one must hold.
//!
//! A node leaves the tree only with a proved bound, and the least of these bounds limits what the
//! search claims. So a node that can be neither bounded nor divided stays open for good.
//!
//! The search takes the node with the least bound, and dives from there. The root's point is shown
//! to the rule at once. If the root is too large for the simplex, its point so far is shown before
//! the solver gets it. A node on which both the simplex and the solver fail is split and tried
//! again.

mod branching;
mod clause;
mod domains;
mod drive;
mod follower;
mod layout;
mod milp;
mod node;
mod nodes;
mod outside;
mod problem;
mod relief;
mod spot;
#[cfg(test)]
pub(crate) mod tests;

use std::sync::Arc;

use super::simplex::Simplex;
use crate::{Error, Result};
use branching::Gains;
pub(crate) use clause::{Clause, Literal};
use domains::Domains;
pub(crate) use drive::search;
pub(crate) use follower::{Follower, binding_rows};
pub(crate) use layout::{Layout, Linear, merged};
pub(crate) use milp::{Found, settle};
use nodes::{Node, Open, Parent, Path};
use outside::Outside;
pub(crate) use problem::{Change, Problem, floor_to};
pub(crate) use spot::Spot;

/// What makes a point a solution, beyond the problem's rows, integers and pairs.
pub(crate) trait Rule {
    /// Offers the solutions that the point of a node leads to, and returns clauses that the point
    /// violates. They must hold at every solution in the node that is better than the best one.
    fn inspect(&mut self, spot: &Spot, best: &mut Best) -> Result<Vec<Clause>>;

    /// Divides a node in which all pairs are decided, and the tree finds nothing to branch on.
    fn divide(&mut self, spot: &Spot, best: &mut Best) -> Result<Division>;
}

pub(crate) enum Division {
    /// Every better solution in the node meets one of these literals. So with none, it is done.
    Among(Clause),
    /// Nothing is known but this bound on the objective.
    Bounded(f64),
}

/// The best solution, and what else a rule has to tell.
#[derive(Debug)]
pub(crate) struct Best {
    /// Minus infinity says that there are solutions of any quality.
    pub value: f64,
    /// Only solutions below this are sought.
    pub cutoff: f64,
    /// The solution, until somebody takes it.
    pub point: Option<Vec<f64>>,
    /// A decision that there was no time to evaluate.
    pub unfinished: Option<Vec<f64>>,
    /// The first failure of the solver.
    pub error: Option<Error>,
    /// The work of the rule.
    pub work: u64,
}

impl Best {
    pub fn below(cutoff: f64) -> Self {
        Self { value: f64::INFINITY, cutoff, point: None, unfinished: None, error: None, work: 0 }
    }

    /// Keeps a solution if it is the best so far. One that is better by less than `gap` is then
    /// not sought.
    pub fn offer(&mut self, value: f64, point: Vec<f64>, gap: f64) {
        if value < self.value {
            (self.value, self.point) = (value, Some(point));
            self.cutoff = self.cutoff.min(value - gap);
        }
    }

    pub fn prove_unbounded(&mut self) {
        (self.value, self.cutoff) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
    }

    /// The result, unless the solver failed, which is noted. Other errors end the search.
    pub fn survive<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(error @ Error::Solver { .. }) => {
                self.error.get_or_insert(error);
                Ok(None)
            }
            result => result.map(Some),
        }
    }
}

/// A search in progress. Its own bounds leave out the objective's constant.
pub(crate) struct Tree {
    problem: Arc<Problem>,
    lp: Simplex,
    /// Whether the linear programs are the solver's.
    is_large: bool,
    domains: Domains,
    /// The bounds at the root, and a buffer of their size.
    root: [Vec<f64>; 2],
    buffer: [Vec<f64>; 2],
    /// The node whose bounds and basis are loaded.
    loaded: Option<Arc<Parent>>,
    /// The way to the node at hand.
    path: Option<Arc<Path>>,
    open: Open,
    gains: Gains,
    /// The least bound of a node that stays open for good.
    floor: f64,
    /// The points that have violated a clause of the rule.
    objections: u64,
    /// The linear programs that have failed.
    failures: usize,
    pub best: Best,
    pub nodes: u64,
}

impl Tree {
    /// A search for solutions below `cutoff`.
    pub fn new(problem: Arc<Problem>, cutoff: f64) -> Self {
        let (mut domains, mut open) = (Domains::new(&problem), Open::default());
        if !problem.is_empty && domains.propagate(&problem) {
            open.push(Node::root());
        }
        domains.settle(&problem);
        let root = [domains.lower.clone(), domains.upper.clone()];
        Self {
            lp: Simplex::new(&problem.costs, &problem.lower, &problem.upper, &problem.rows),
            is_large: false,
            domains,
            buffer: root.clone(),
            root,
            loaded: None,
            path: None,
            open,
            gains: Gains::new(problem.width() + problem.pairs.len()),
            floor: f64::INFINITY,
            objections: 0,
            failures: 0,
            best: Best::below(cutoff),
            nodes: 0,
            problem,
        }
    }

    /// Searches until a better solution is found, about `work` is done, no node is left, or the
    /// options say to stop.
    fn run(&mut self, rule: &mut impl Rule, outside: &mut Outside, work: u64) -> Result<()> {
        let (until, value) = (self.work().saturating_add(work), self.best.value);
        while self.work() < until && self.best.value == value && !outside.options.should_stop() {
            let Some(node) = self.open.pop(self.limit()) else { break };
            self.nodes += 1;
            self.process(node, rule, outside)?;
        }
        if self.best.value < value {
            self.open.prune(self.limit());
        }
        Ok(())
    }

    /// Whether no node is left to search.
    pub fn is_done(&self) -> bool {
        self.open.bound() >= self.limit()
    }

    /// Whether a node that might hold a better solution has been given up.
    pub fn has_given_up(&self) -> bool {
        self.floor < self.limit()
    }

    /// No solution is below both this and the best one.
    pub fn bound(&self) -> f64 {
        let open = self.open.bound().min(self.floor);
        let bound =
            if open < self.limit() { open + self.problem.constant } else { self.best.cutoff };
        self.problem.round_up(bound)
    }

    /// About the number of arithmetic operations so far. Unlike a clock, it is the same in every run.
    pub fn work(&self) -> u64 {
        self.own_work() + self.best.work
    }

    fn own_work(&self) -> u64 {
        self.lp.work + self.domains.work + 1000 * self.nodes
    }

    /// A node with this bound holds nothing that is sought.
    fn limit(&self) -> f64 {
        self.problem.limit(self.best.cutoff)
    }
}
