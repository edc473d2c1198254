//! The rows that tie a new column `w` to the product of a column `v` and a binary literal `z`.
//!
//! With `L <= v <= U` they are McCormick's:
//!
//! ```text
//! w >= v - U (1 - z)      w >= L z        hold w up
//! w <= v - L (1 - z)      w <= U z        hold w down
//! ```
//!
//! The first two give `w >= z v` for any `v` at all, and allow `w = z v` within the bounds. So where
//! the leader wants `w` small they suffice, and even a wrong bound cannot make a decision look
//! better than it is.

use crate::model::Condition;
use crate::model::literal::Literal;
use crate::model::names::Name;
use crate::model::program::Head;
use crate::model::range::Range;
use crate::model::term::Term;
use crate::{Domain, Milp};

/// What replaces a product.
#[derive(Clone, Copy)]
pub(super) struct Product {
    pub v: usize,
    pub z: Literal,
    /// The column of `w`. It is `v`'s own where `v = w + U (1 - z)` is substituted.
    pub w: usize,
    /// The bounds on `v`. Infinite ones ask for indicator constraints.
    pub range: Range,
    pub held_down: bool,
    /// Whether to write `w >= L z` as a row even where it is a bound.
    pub all_rows: bool,
}

impl Product {
    pub fn is_substituted(&self) -> bool {
        self.w == self.v
    }

    /// The domain of `w`, where `v` is at least `least`.
    pub fn domain(least: f64) -> Domain {
        if least >= 0.0 { Domain::NON_NEGATIVE } else { Domain::FREE }
    }

    pub fn add_rows(&self, milp: &mut Milp) {
        let Self { z, range: Range { lower, upper }, .. } = *self;
        let name = milp.columns[self.w].name;
        let is_bound = lower == 0.0 && !self.all_rows;
        let rows = [
            ("on_lo_", true, z.not(), -upper, 1.0, true),
            ("off_lo_", false, z, lower, 1.0, !is_bound),
            ("on_up_", true, z.not(), -lower, -1.0, self.held_down),
            ("off_up_", false, z, upper, -1.0, self.held_down),
        ];
        for (prefix, with_v, literal, coef, sign, _) in rows.into_iter().filter(|row| row.5) {
            let name = milp.program.names.derive(prefix, name);
            self.add_row(milp, name, with_v, (literal, coef), sign);
        }
    }

    /// Adds `w >= v + coef * literal`, or the same without `v`, with `<=` for a negative `sign`.
    fn add_row(&self, milp: &mut Milp, name: Name, with_v: bool, slack: (Literal, f64), sign: f64) {
        let (literal, coef) = slack;
        let (term, constant) = literal.times(if coef.is_finite() { -coef } else { 0.0 });
        let terms = [Term::new(1.0, self.w), Term::new(-f64::from(with_v), self.v), term];
        let limit = 0.0 - constant;
        let (lower, upper) =
            if sign > 0.0 { (limit, f64::INFINITY) } else { (f64::NEG_INFINITY, limit) };
        let row = milp.program.push_row(Head::new(name, lower, upper), terms);
        if !coef.is_finite() {
            // With an infinite M, the row holds just where the literal is 0.
            milp.conditions
                .insert(row, Condition { column: literal.column, value: literal.negated });
        }
    }
}
