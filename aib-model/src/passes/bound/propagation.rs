//! Bounds that follow from the dual's rows, repeated from a work list.
//!
//! **Lowering.** Take a dual `v` whose cost is at least 0 for every decision, and which stands in
//! no equality. Lowering it costs nothing, and harms only the rows in which its coefficient `a` is
//! positive. So some optimal dual has
//!
//! ```text
//! v <= max(0, max over those rows of (right-hand side - least activity of the other terms) / a)
//! ```
//!
//! A free dual whose cost is at most 0 can be raised in the same way.
//!
//! **Implication.** A row in which `v` has a negative coefficient, or an equality, limits `v` in
//! every feasible dual once the other terms are bounded.

use super::{Bounds, Proof};
use crate::lists::Lists;
use crate::model::program::{Term, by_column};
use crate::model::range::Range;
use crate::passes::Dualized;

/// Finite bounds are refined for this many rounds. Later rounds only bound what is still infinite.
const REFINING_ROUNDS: usize = 2;

pub(super) struct Propagation<'a> {
    dual: &'a Dualized,
    matrix: Lists<Term>,
    /// By column, as the leader minimizes.
    costs: Vec<Range>,
}

impl<'a> Propagation<'a> {
    pub fn new(dual: &'a Dualized) -> Self {
        let mut costs = vec![Range::point(0.0); dual.columns.len()];
        for run in by_column(&dual.objective.terms) {
            costs[run[0].column()] = dual.coef_range(run) * dual.sense().sign();
        }
        Self { dual, matrix: dual.transposed(), costs }
    }

    /// Narrows `bounds` until those of `wanted` are finite, or nothing changes. With `assumed`,
    /// the new bounds rest on declared ones, so they do not replace proved ones.
    pub fn run(&self, bounds: &mut Bounds, wanted: &[usize], assumed: bool) {
        let (duals, rows) = (self.dual.back.dual_columns(), self.dual.heads.len());
        let mut activities: Vec<Activity> =
            (0..rows).map(|row| self.activity(row, bounds)).collect();
        let mut work: Vec<usize> = duals.clone().collect();
        let (mut row_round, mut column_round) = (vec![0; rows], vec![0; duals.end]);
        let mut open = wanted.iter().peekable();
        for round in 1.. {
            let refine = round <= REFINING_ROUNDS && !assumed;
            let found: Vec<_> = work
                .drain(..)
                .filter(|&column| refine || !bounds.is_finite(column))
                .filter_map(|column| {
                    Some((column, self.narrow(column, bounds, &activities, refine)?))
                })
                .collect();
            for &(column, (range, proof)) in &found {
                bounds.ranges[column] = range;
                bounds.proofs[column] = if assumed { Proof::FromDeclared } else { proof };
            }
            while open.next_if(|&&column| bounds.is_finite(column)).is_some() {}
            if found.is_empty() || (open.peek().is_none() && round >= REFINING_ROUNDS) {
                return;
            }
            for row in found.iter().flat_map(|found| self.matrix.get(found.0)).map(Term::column) {
                if std::mem::replace(&mut row_round[row], round) == round {
                    continue;
                }
                activities[row] = self.activity(row, bounds);
                for column in
                    self.dual.row(row).iter().map(Term::column).filter(|c| duals.contains(c))
                {
                    if std::mem::replace(&mut column_round[column], round) != round {
                        work.push(column);
                    }
                }
            }
        }
    }

    fn activity(&self, row: usize, bounds: &Bounds) -> Activity {
        let mut activity = Activity::default();
        for run in by_column(self.dual.row(row)) {
            let part = self.dual.coef_range(run) * bounds.ranges[run[0].column()];
            activity.least.add(part.lower);
            activity.most.add(part.upper);
        }
        activity
    }

    /// A narrower range for a dual, if its rows give one.
    fn narrow(
        &self,
        column: usize,
        bounds: &Bounds,
        activities: &[Activity],
        refine: bool,
    ) -> Option<(Range, Proof)> {
        let old = bounds.ranges[column];
        let (mut ends, mut proof) = ([old.upper, -old.lower], None);
        for (end, direction) in ends.iter_mut().zip([1.0, -1.0]) {
            if *end > 0.0 && (refine || end.is_infinite()) {
                let (limit, reason) = self.limit(column, direction, old, activities);
                if limit < *end {
                    (*end, proof) = (limit, Some(reason));
                }
            }
        }
        Some((Range { lower: 0.0 - ends[1], upper: ends[0] }, proof?))
    }

    /// The best bound, of at least 0, on `direction` times a dual.
    fn limit(
        &self,
        column: usize,
        direction: f64,
        range: Range,
        rows: &[Activity],
    ) -> (f64, Proof) {
        let is_costly = (self.costs[column] * direction).lower >= 0.0;
        let mut needed = if is_costly { 0.0 } else { f64::INFINITY };
        let mut implied = f64::INFINITY;
        for run in by_column(self.matrix.get(column)) {
            let (head, activity) = (&self.dual.heads[run[0].column()], &rows[run[0].column()]);
            let coef = self.dual.coef_range(run);
            let (own, coef) = (coef * range, coef * direction);
            let least = activity.least.without(own.lower, f64::NEG_INFINITY);
            let most = activity.most.without(own.upper, f64::INFINITY);
            if head.upper.is_finite() {
                needed = f64::INFINITY;
                if coef.lower > 0.0 {
                    implied = implied.min((head.upper - least) / coef.lower);
                }
            } else if coef.upper > 0.0 && head.lower > least {
                needed = needed.max((head.lower - least) / self.least_positive(run, coef));
            }
            if coef.upper < 0.0 {
                implied = implied.min((most - head.lower) / -coef.upper);
            }
        }
        if needed <= implied {
            (needed, Proof::Lowering)
        } else {
            (implied.max(0.0), Proof::Implied)
        }
    }

    /// A lower bound on the positive values of a coefficient that lies in `coef`.
    fn least_positive(&self, run: &[Term], coef: Range) -> f64 {
        let mut factors = run.iter().filter_map(Term::factor);
        match (factors.next(), factors.next()) {
            _ if coef.lower > 0.0 => coef.lower,
            (Some(only), None) if self.dual.columns[only].domain.is_binary() => coef.upper,
            _ => 0.0,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Activity {
    least: Total,
    most: Total,
}

/// A sum whose infinite parts are counted, so that one part can be taken out again.
#[derive(Clone, Copy, Default)]
struct Total {
    finite: f64,
    infinite: u32,
}

impl Total {
    fn add(&mut self, part: f64) {
        if part.is_finite() { self.finite += part } else { self.infinite += 1 }
    }

    fn without(self, part: f64, infinity: f64) -> f64 {
        match (self.infinite, part.is_finite()) {
            (0, _) => self.finite - part,
            (1, false) => self.finite,
            _ => infinity,
        }
    }
}
