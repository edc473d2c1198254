use super::term::Term;

/// A binary column, or one minus it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Literal {
    pub column: usize,
    pub negated: bool,
}

impl Literal {
    pub fn not(self) -> Self {
        Self { negated: !self.negated, ..self }
    }

    /// A number below twice the number of columns, for tables by literal.
    pub fn index(self) -> usize {
        2 * self.column + usize::from(self.negated)
    }

    pub fn at(self, values: &[f64]) -> f64 {
        if self.negated { 1.0 - values[self.column] } else { values[self.column] }
    }

    /// `coef` times the literal, as a term and a constant.
    pub fn times(self, coef: f64) -> (Term, f64) {
        match self.negated {
            true => (Term::new(-coef, self.column), coef),
            false => (Term::new(coef, self.column), 0.0),
        }
    }
}
