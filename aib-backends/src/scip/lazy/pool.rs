//! Every lazy cut so far. Cuts age out of the LP, and come back from here when they are violated.

use aib_model::solver::Cut;

/// SCIP's `numerics/feastol`.
pub(super) const TOLERANCE: f64 = 1e-6;

pub(super) struct Pool {
    cuts: Vec<Cut>,
    /// For each column, its cuts and coefficients. Most columns are 0 at a point, and cost nothing.
    columns: Vec<Vec<(u32, f64)>>,
    lowers: Vec<f64>,
    norms: Vec<f64>,
}

impl Pool {
    pub fn new(columns: usize) -> Self {
        let columns = vec![Vec::new(); columns];
        Self { cuts: Vec::new(), columns, lowers: Vec::new(), norms: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.cuts.len()
    }

    pub fn cut(&self, index: usize) -> &Cut {
        &self.cuts[index]
    }

    pub fn push(&mut self, cut: Cut) {
        for &(coef, var) in &cut.terms {
            self.columns[var.index()].push((self.cuts.len() as u32, coef));
        }
        self.lowers.push(cut.lower);
        self.norms.push(cut.terms.iter().map(|term| term.0 * term.0).sum::<f64>().sqrt());
        self.cuts.push(cut);
    }

    /// By how much `values` falls short of a cut.
    pub fn shortfall(&self, index: usize, values: &[f64]) -> f64 {
        let cut = &self.cuts[index];
        cut.lower - cut.terms.iter().map(|&(coef, var)| coef * values[var.index()]).sum::<f64>()
    }

    /// The `most` cuts from which `values` lies farthest, of those that it violates.
    pub fn violated(&self, values: &[f64], most: usize) -> Vec<usize> {
        let mut shortfalls = self.lowers.clone();
        for (column, &value) in self.columns.iter().zip(values).filter(|pair| *pair.1 != 0.0) {
            column.iter().for_each(|&(cut, coef)| shortfalls[cut as usize] -= coef * value);
        }
        let mut found: Vec<usize> =
            (0..self.len()).filter(|&cut| shortfalls[cut] > TOLERANCE).collect();
        if found.len() > most {
            let distance = |cut: usize| shortfalls[cut] / self.norms[cut];
            found.select_nth_unstable_by(most, |&a, &b| distance(b).total_cmp(&distance(a)));
            found.truncate(most);
        }
        found
    }
}
