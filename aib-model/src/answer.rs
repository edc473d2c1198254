//! What a solve returns, and what it may claim.

use std::fmt;

use crate::{Method, Row, Sense, Var};

/// What was proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The solution is proved optimal for the problem as stated.
    Optimal,
    /// A relaxed, pruned or assumed model was solved to its optimum.
    Approximate,
    /// There is a solution, from a heuristic or from work that a limit stopped.
    Feasible,
    /// It is proved that there is no solution.
    Infeasible,
    /// It is proved that there are solutions of any quality.
    Unbounded,
    /// The work stopped with no solution and no proof.
    Unknown,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Approximate => "approximate",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::Unknown => "unknown",
        })
    }
}

/// Values of variables and duals, by the user's handles.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solution {
    /// By column. NaN stands for a value that is not known.
    pub(crate) values: Vec<f64>,
    /// By row, likewise. It may be empty.
    pub(crate) duals: Vec<f64>,
}

impl Solution {
    /// The value of `var`, if it has one.
    pub fn get(&self, var: Var) -> Option<f64> {
        self.values.get(var.index()).copied().filter(|value| !value.is_nan())
    }

    /// The variables that have a value, in order.
    pub fn iter(&self) -> impl Iterator<Item = (Var, f64)> + Clone {
        let pairs = self.values.iter().enumerate().map(|(column, &value)| (Var::at(column), value));
        pairs.filter(|(_, value)| !value.is_nan())
    }

    /// The dual of a follower's row, if the method computed one: how fast the relaxed follower's
    /// objective grows with the row's right-hand side.
    pub fn dual(&self, row: Row) -> Option<f64> {
        self.duals.get(row.index()).copied().filter(|value| !value.is_nan())
    }
}

/// A point from elsewhere, to map back. Variables that it leaves out have no value.
impl FromIterator<(Var, f64)> for Solution {
    fn from_iter<I: IntoIterator<Item = (Var, f64)>>(pairs: I) -> Self {
        let mut values = Vec::new();
        for (var, value) in pairs {
            values.resize(values.len().max(var.index() + 1), f64::NAN);
            values[var.index()] = value;
        }
        Self { values, duals: Vec::new() }
    }
}

/// The result of solving a game or a single-level model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// What was proved.
    pub status: Status,
    /// The leader's objective, or the only one, at the solution. In a game the solution holds the
    /// true follower's response.
    pub value: Option<f64>,
    /// In a game, a proved limit on how bad the decision is for the leader. It equals `value`
    /// unless a limit stopped the follower's own solve.
    pub worst_case: Option<f64>,
    /// A proved bound on the optimum of the problem as stated.
    pub bound: Option<f64>,
    /// The objective of the single-level model that the method solved, if it solved one.
    pub objective: Option<f64>,
    /// The method that solved a game.
    pub method: Option<Method>,
    /// The values of the variables. A stop before any solution leaves none.
    pub solution: Option<Solution>,
    /// What the user should know: assumptions, numerical risks, options that were not honoured.
    pub warnings: Vec<String>,
    /// A check that failed, until the final check has dealt with it.
    pub(crate) doubt: Option<String>,
}

impl Answer {
    /// An answer with no numbers.
    pub(crate) fn new(status: Status) -> Self {
        Self {
            status,
            value: None,
            worst_case: None,
            bound: None,
            objective: None,
            method: None,
            solution: None,
            warnings: Vec::new(),
            doubt: None,
        }
    }

    /// The value of `var`, if there is a solution.
    pub fn get(&self, var: Var) -> Option<f64> {
        self.solution.as_ref()?.get(var)
    }

    /// Whether there is a solution in which the binary `var` is 1.
    pub fn is_set(&self, var: Var) -> bool {
        self.get(var).is_some_and(|value| value > 0.5)
    }

    /// The value of every column, if there is a solution.
    pub(crate) fn values(&self) -> Option<&[f64]> {
        self.solution.as_ref().map(|solution| &solution.values[..])
    }

    /// Drops all numbers for a status that has none.
    pub(crate) fn replace_by(&mut self, status: Status) {
        let warnings = std::mem::take(&mut self.warnings);
        *self =
            Self { method: self.method, warnings, doubt: self.doubt.take(), ..Self::new(status) };
    }

    /// Keeps the solution, and claims nothing about the optimum.
    pub(crate) fn withdraw_proof(&mut self, reason: String) {
        self.status = if self.value.is_some() { Status::Feasible } else { Status::Unknown };
        (self.bound, self.doubt) = (None, Some(reason));
    }

    pub(crate) fn warn(&mut self, warnings: impl IntoIterator<Item = String>) {
        for warning in warnings {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
    }
}

/// The warning of an answer whose bound no decision attains.
pub(crate) const NO_OPTIMUM: &str = "the game has no optimum: decisions come ever nearer to the bound, \
     but at their limit the follower changes its response";

/// Two objective values that are this close count as equal.
pub(crate) fn tolerance(value: f64) -> f64 {
    1e-6 + 1e-8 * value.abs()
}

/// How far a solver's feasibility tolerance may move `value`.
pub(crate) fn drift(value: f64) -> f64 {
    2e-6 * value.abs().max(1.0)
}

/// Whether `bound` proves that nothing is better than `value`.
pub(crate) fn closes(sense: Sense, value: f64, bound: f64) -> bool {
    sense.sign() * (value - bound) <= tolerance(value)
}
