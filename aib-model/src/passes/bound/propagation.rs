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
//!
//! In the influence game, lowering first bounds the dual of each node's cover by the node's weight,
//! and then the dual that a block multiplies by the weight that its node dominates.

use std::cell::LazyCell;

use super::{Bounds, Proof};
use crate::model::range::Range;
use crate::model::term::{NONE, Term, by_column};
use crate::passes::Dualized;

/// All bounds are refined for this many rounds. Later rounds only bound what is still infinite.
const REFINING_ROUNDS: usize = 2;

/// Narrows `bounds` until those of `wanted` are finite, or nothing changes. With `assumed`, the
/// new bounds rest on declared ones, so they do not replace proved ones.
pub(super) fn run(dual: &Dualized, bounds: &mut Bounds, wanted: &[usize], assumed: bool) {
    let duals = dual.back.dual_columns();
    let mut costs = vec![Range::point(0.0); duals.end];
    for run in by_column(&dual.objective.terms).filter(|run| duals.contains(&run[0].column())) {
        costs[run[0].column()] = dual.coef_range(run) * dual.sense().sign();
    }
    let mut limits = vec![[Limit::NONE; 2]; dual.columns.len()];
    let (mut rows, mut work): (Vec<_>, Vec<_>) =
        ((0..dual.heads.len()).collect(), duals.clone().collect());
    // Most games are done before the work list needs this.
    let matrix = LazyCell::new(|| dual.transposed());
    let mut open = wanted.iter().peekable();
    for round in 1.. {
        for &column in &work {
            limits[column] =
                [1.0, -1.0].map(|direction| Limit::new((costs[column] * direction).lower >= 0.0));
        }
        rows.iter().for_each(|&row| read_row(dual, row, &bounds.ranges, &mut limits));
        let refine = round <= REFINING_ROUNDS && !assumed;
        let narrowed = |&column: &usize| narrow(bounds, column, limits[column], refine, assumed);
        let changed: Vec<usize> = work.iter().copied().filter(narrowed).collect();

        while open.next_if(|&&column| bounds.is_finite(column)).is_some() {}
        if changed.is_empty() || (open.peek().is_none() && round >= REFINING_ROUNDS) {
            return;
        }
        if round >= REFINING_ROUNDS {
            let rows_of = |columns: &[usize]| distinct(columns.iter().flat_map(|&c| matrix.get(c)));
            work = distinct(rows_of(&changed).into_iter().flat_map(|row| dual.row(row)));
            work.retain(|column| duals.contains(column) && !bounds.is_finite(*column));
            rows = rows_of(&work);
        }
    }
}

fn distinct<'a>(terms: impl Iterator<Item = &'a Term>) -> Vec<usize> {
    let mut columns: Vec<usize> = terms.map(Term::column).collect();
    columns.sort_unstable();
    columns.dedup();
    columns
}

/// What the rows read so far say about a dual, or about its negative.
#[derive(Clone, Copy)]
struct Limit {
    /// No row needs it higher.
    needed: f64,
    /// Some row allows no more.
    implied: f64,
}

impl Limit {
    const NONE: Self = Self { needed: f64::INFINITY, implied: f64::INFINITY };

    fn new(is_costly: bool) -> Self {
        Self { needed: if is_costly { 0.0 } else { f64::INFINITY }, ..Self::NONE }
    }
}

/// Applies the limits on a dual and on its negative, and says whether they narrowed its range.
fn narrow(
    bounds: &mut Bounds,
    column: usize,
    limits: [Limit; 2],
    refine: bool,
    assumed: bool,
) -> bool {
    let old = bounds.ranges[column];
    let mut ends = [old.upper, -old.lower];
    for (end, Limit { needed, implied }) in ends.iter_mut().zip(limits) {
        let limit = needed.min(implied.max(0.0));
        if limit < *end && (refine || end.is_infinite()) {
            *end = limit;
            bounds.proofs[column] = match needed <= implied {
                _ if assumed => Proof::FromDeclared,
                true => Proof::Lowering,
                false => Proof::Implied,
            };
        }
    }
    bounds.ranges[column] = Range { lower: 0.0 - ends[1], upper: ends[0] };
    bounds.ranges[column] != old
}

/// Reads a `>=` row without products over columns from 0 up, of which a helper is unbounded. It
/// implies nothing, and needs of each helper what the others can take away. Covering duals consist
/// of such rows. Says whether the row is one.
fn read_plain_row(
    dual: &Dualized,
    row: usize,
    ranges: &[Range],
    limits: &mut [[Limit; 2]],
) -> bool {
    let (head, terms) = (&dual.heads[row], dual.row(row));
    let (mut need, mut is_plain, mut is_open) = (head.lower, head.upper.is_infinite(), false);
    for term in terms {
        let Range { lower, upper } = ranges[term.column()];
        is_plain &= term.factor == NONE && lower == 0.0;
        is_open |= term.coef > 0.0 && upper == f64::INFINITY;
        need -= if term.coef < 0.0 { term.coef * upper } else { 0.0 };
    }
    for term in terms.iter().filter(|term| is_plain && is_open && term.coef > 0.0) {
        let limit = &mut limits[term.column()][0];
        limit.needed = limit.needed.max(need / term.coef);
    }
    is_plain && is_open
}

fn read_row(dual: &Dualized, row: usize, ranges: &[Range], limits: &mut [[Limit; 2]]) {
    if read_plain_row(dual, row, ranges, limits) {
        return;
    }
    let (head, terms) = (&dual.heads[row], dual.row(row));
    let (mut least, mut most) = (Total::default(), Total::default());
    for run in by_column(terms) {
        let own = dual.coef_range(run) * ranges[run[0].column()];
        least.add(own.lower);
        most.add(own.upper);
    }
    for run in by_column(terms) {
        let coef = dual.coef_range(run);
        let own = coef * ranges[run[0].column()];
        let column = run[0].column();
        let least = least.without(own.lower, f64::NEG_INFINITY);
        let most = most.without(own.upper, f64::INFINITY);
        let directions = if ranges[column].lower < 0.0 { 2 } else { 1 };
        for (direction, coef) in [coef, -coef].into_iter().enumerate().take(directions) {
            let limit = &mut limits[column][direction];
            if head.upper.is_finite() {
                limit.needed = f64::INFINITY;
                if coef.lower > 0.0 {
                    limit.implied = limit.implied.min((head.upper - least) / coef.lower);
                }
            } else if coef.upper > 0.0 && head.lower > least {
                limit.needed =
                    limit.needed.max((head.lower - least) / least_positive(dual, run, coef));
            }
            if coef.upper < 0.0 && most.is_finite() {
                limit.implied = limit.implied.min((most - head.lower) / -coef.upper);
            }
        }
    }
}

/// A lower bound on the positive values of a coefficient that lies in `coef`.
fn least_positive(dual: &Dualized, run: &[Term], coef: Range) -> f64 {
    let mut factors = run.iter().filter_map(Term::factor);
    match (factors.next(), factors.next()) {
        _ if coef.lower > 0.0 => coef.lower,
        (Some(only), None) if dual.columns[only].domain.is_binary() => coef.upper,
        _ => 0.0,
    }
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
