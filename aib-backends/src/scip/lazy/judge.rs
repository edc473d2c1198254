//! Deciding on a point, from the pool where that will do and else from the separator.

use aib_model::solver::{Cut, Separator};
use aib_model::{Error, Milp, Result};

use super::pool::{Pool, TOLERANCE};
use crate::native::finite;
use crate::scip::NAME;

/// The most cuts that return from the pool to the LP in one round.
const RETURNING: usize = 10;

/// What to do about an LP solution whose integer variables are whole.
pub(super) enum Verdict {
    Accept,
    /// Add these cuts of the pool to the LP.
    Cut(Vec<usize>),
    /// The point is infeasible, but no cut moves the LP off it.
    Branch,
}

pub(super) struct Judge<'a> {
    separator: &'a mut dyn Separator,
    pub pool: Pool,
    integer: Vec<bool>,
    /// The LP solution that the last enforcement cut off, and its node.
    enforced: (i64, Vec<f64>),
}

impl<'a> Judge<'a> {
    pub fn new(milp: &Milp, separator: &'a mut dyn Separator) -> Self {
        let integer: Vec<bool> = milp.vars().map(|var| milp.domain(var).integer).collect();
        Self { separator, pool: Pool::new(integer.len()), integer, enforced: (0, Vec::new()) }
    }

    /// Whether a point that meets the model's own rows is feasible.
    pub fn accepts(&mut self, values: &[f64]) -> Result<bool> {
        let Some(whole) = self.rounded(values) else { return Ok(false) };
        Ok(self.cuts(&whole, true)?.is_empty())
    }

    /// Cuts for an LP solution. A whole one is left for [`enforce`](Self::enforce), which SCIP
    /// calls only once the model's own constraints hold.
    pub fn separate(&mut self, values: &[f64]) -> Result<Vec<usize>> {
        match self.rounded(values) {
            Some(_) => Ok(self.pool.violated(values, RETURNING)),
            None => self.cuts(values, false),
        }
    }

    pub fn enforce(&mut self, node: i64, values: &[f64]) -> Result<Verdict> {
        let Some(whole) = self.rounded(values) else { return Ok(Verdict::Branch) };
        let cuts = self.cuts(&whole, true)?;
        let stalled = self.enforced.0 == node && self.enforced.1 == values;
        if !stalled && cuts.iter().any(|&cut| self.pool.shortfall(cut, values) > TOLERANCE) {
            self.enforced = (node, values.to_vec());
            return Ok(Verdict::Cut(cuts));
        }
        // The LP takes a row as met within a tolerance that is relative to its side.
        let met = |&cut: &usize| {
            self.pool.shortfall(cut, &whole) <= TOLERANCE * self.pool.cut(cut).lower.abs().max(1.0)
        };
        Ok(if cuts.iter().all(met) { Verdict::Accept } else { Verdict::Branch })
    }

    /// The point with its integer variables exactly whole, if they nearly are.
    fn rounded(&self, values: &[f64]) -> Option<Vec<f64>> {
        let round = |(&value, &integer): (&f64, &bool)| {
            let rounded = if integer { value.round() + 0.0 } else { value };
            ((rounded - value).abs() <= TOLERANCE).then_some(rounded)
        };
        values.iter().zip(&self.integer).map(round).collect()
    }

    /// Cuts that `values` violates, as indices into the pool.
    fn cuts(&mut self, values: &[f64], integral: bool) -> Result<Vec<usize>> {
        let known = self.pool.violated(values, RETURNING);
        if !known.is_empty() {
            return Ok(known);
        }
        let first = self.pool.len();
        for cut in self.separator.separate(values, integral)? {
            self.check(&cut)?;
            self.pool.push(cut);
        }
        let new = first..self.pool.len();
        Ok(new.filter(|&cut| self.pool.shortfall(cut, values) > TOLERANCE).collect())
    }

    fn check(&self, cut: &Cut) -> Result<()> {
        let sound = finite(cut.lower).is_some()
            && (cut.terms.iter())
                .all(|&(coef, var)| finite(coef).is_some() && var.index() < self.integer.len());
        let cause = "a lazy cut needs finite numbers and this model's variables";
        sound.then_some(()).ok_or_else(|| Error::solver(NAME, cause))
    }
}
