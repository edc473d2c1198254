//! The inequalities on which the search branches, and their exact negations.

use crate::Program;
use crate::model::term::{Term, tidy};

/// With a finer grid than this, a solver's tolerances could bridge a step.
const FINEST: f64 = 1e-5;

/// `terms <= limit`.
#[derive(Clone, Debug)]
pub(super) struct Side {
    /// Tidy.
    pub terms: Vec<Term>,
    pub limit: f64,
    /// Whether the terms and the limit take only whole values.
    whole: bool,
}

impl Side {
    pub fn new(mut terms: Vec<Term>, limit: f64) -> Self {
        tidy(&mut terms, 0);
        Self { terms, limit, whole: false }
    }

    /// `sign * column <= sign * value`, for an integer column.
    pub fn bound(sign: f64, column: usize, value: f64) -> Self {
        Self { terms: vec![Term::new(sign, column)], limit: sign * value, whole: true }
    }

    /// The same points, in whole numbers if the terms move on a grid.
    pub fn on_grid(mut self, program: &Program) -> Self {
        if let Some(step) = grid(program, &self.terms) {
            self.terms.iter_mut().for_each(|term| term.coef = (term.coef / step).round());
            (self.limit, self.whole) = ((self.limit / step + 1e-9).floor(), true);
        }
        self
    }

    /// All other points. Off a grid this keeps the boundary too, since no gap is safe.
    pub fn negated(&self) -> Self {
        let terms = self.terms.iter().map(|term| term.scaled(-1.0)).collect();
        Self { terms, limit: -self.limit - f64::from(self.whole), whole: self.whole }
    }
}

/// A step of which the terms can take only multiples.
pub(super) fn grid(program: &Program, terms: &[Term]) -> Option<f64> {
    let is_whole = |column: usize| program.columns[column].domain.integer;
    if !terms.iter().all(|term| is_whole(term.column()) && term.factor().is_none_or(is_whole)) {
        return None;
    }
    let largest = terms.iter().map(|term| term.coef.abs()).reduce(f64::max)?;
    let mut step = largest;
    for term in terms {
        let mut rest = term.coef.abs();
        while rest > largest * FINEST / 2.0 {
            (step, rest) = (rest, (step - (step / rest).round() * rest).abs());
        }
        // Euclid's algorithm amplifies rounding errors, and this removes them.
        step = largest / (largest / step).round();
    }
    let fits = |term: &Term| {
        let steps = term.coef / step;
        (steps - steps.round()).abs() <= 1e-14 * steps.abs()
    };
    terms.iter().all(fits).then_some(step)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bilevel;

    #[test]
    fn only_commensurable_coefficients_of_integers_have_a_grid() {
        let model = bilevel! { var a: integer; var b: integer; var c: continuous; }.unwrap();
        let step = |coefs: &[f64]| {
            let terms: Vec<_> = coefs.iter().enumerate().map(|(at, &c)| Term::new(c, at)).collect();
            grid(&model, &terms).map(|step| (step * 1e9).round() / 1e9)
        };
        assert_eq!(step(&[6.0, -15.0]), Some(3.0));
        assert_eq!(step(&[0.1 + 0.2, 12.35]), Some(0.05));
        assert_eq!(step(&[1.0, std::f64::consts::SQRT_2]), None);
        assert_eq!(step(&[1.0, 1.000_000_1]), None);
        assert_eq!(step(&[1.0, 1e-9]), None);
        assert_eq!(step(&[1.0, 1.0, 1.0]), None);
    }
}
