use super::Var;
use super::term::{NONE, Term};

/// A sum of terms, for a [`Builder`](super::Builder). Terms may repeat and come in any order.
#[derive(Clone, Debug, Default)]
pub struct Expr {
    /// A constant is a term without a column.
    pub(super) terms: Vec<Term>,
    /// The first mistake, which the builder reports together with its place.
    pub(super) fault: Option<String>,
}

impl Expr {
    /// Zero.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds `coef * var`.
    #[inline]
    pub fn add(&mut self, coef: f64, var: Var) -> &mut Self {
        self.push(coef, var.0, NONE)
    }

    /// Adds `coef * a * b`, where the variables belong to different levels, or one is a dual.
    pub fn add_product(&mut self, coef: f64, a: Var, b: Var) -> &mut Self {
        self.push(coef, a.0, b.0)
    }

    /// Adds a constant.
    #[inline]
    pub fn add_constant(&mut self, constant: f64) -> &mut Self {
        self.push(constant, NONE, NONE)
    }

    /// Makes this zero again, and keeps its memory for the next row.
    pub fn clear(&mut self) {
        self.terms.clear();
        self.fault = None;
    }

    #[inline]
    fn push(&mut self, coef: f64, column: u32, factor: u32) -> &mut Self {
        self.terms.push(Term { coef, column, factor });
        self
    }

    /// Notes a mistake, which the builder reports with the row or objective.
    #[cold]
    #[doc(hidden)]
    pub fn fail(&mut self, cause: String) {
        self.fault.get_or_insert(cause);
    }

    pub(crate) fn mark(&self) -> usize {
        self.terms.len()
    }

    /// Replaces the sums between the marks and after the second mark with their product.
    pub(crate) fn multiply(&mut self, left: usize, right: usize) {
        let end = self.terms.len();
        for (i, j) in (left..right).flat_map(|i| (right..end).map(move |j| (i, j))) {
            let (a, b) = (self.terms[i], self.terms[j]);
            let mut vars =
                [a.column, a.factor, b.column, b.factor].into_iter().filter(|&v| v != NONE);
            self.push(a.coef * b.coef, vars.next().unwrap_or(NONE), vars.next().unwrap_or(NONE));
            if vars.next().is_some() {
                self.fail("a product of three variables is not linear for either player".into());
            }
        }
        self.terms.drain(left..end);
    }
}

impl FromIterator<(f64, Var)> for Expr {
    fn from_iter<I: IntoIterator<Item = (f64, Var)>>(terms: I) -> Self {
        let terms = terms.into_iter().map(|(coef, var)| Term::new(coef, var.index())).collect();
        Self { terms, fault: None }
    }
}
