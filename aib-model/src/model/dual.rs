//! Variables that stand for the follower's duals.

use super::{Bilevel, Row, Var};
use crate::{Error, Result};

/// The variables that were declared as `dual of` a row, each with that row, in the order of columns.
///
/// - Such a variable is a free, continuous column of the **follower**, since it is a part of the
///   response: no decision sets it, and a leader's row that holds it couples the players.
/// - It stands only in the leader's objective and rows. This list is all that ties it to its row,
///   so whatever ignores the list lets the leader choose any value.
/// - Its value is how fast the follower's optimum grows with the row's sides, as in
///   `Solution::dual`. Among the follower's optimal primal and dual solutions, the leader gets its
///   favourite pair. Several variables may name one row.
/// - Times a leader's variable, it is the term's `column`, like any column of the follower. Times
///   another column of the follower, it is the term's `factor`: the only factor that is not the
///   leader's. Two duals are never multiplied.
/// - The row is the follower's, and the follower has no integer column.
#[derive(Clone, Debug, Default)]
pub(crate) struct Duals(Vec<(Var, Row)>);

impl Duals {
    /// `var` must come after all earlier ones.
    pub fn push(&mut self, var: Var, row: Row) {
        self.0.push((var, row));
    }

    /// Forgets the variables from `column` on.
    pub fn truncate(&mut self, column: usize) {
        self.0.truncate(self.0.partition_point(|(var, _)| var.index() < column));
    }

    pub fn iter(&self) -> impl Iterator<Item = (Var, Row)> + Clone {
        self.0.iter().copied()
    }

    /// The row whose dual `column` is, if it is one.
    pub fn row_of(&self, column: usize) -> Option<Row> {
        self.0.binary_search_by_key(&column, |(var, _)| var.index()).ok().map(|at| self.0[at].1)
    }
}

impl Bilevel {
    pub(crate) fn has_duals(&self) -> bool {
        !self.duals.0.is_empty()
    }

    /// Fails if a variable stands for a dual. `work` is what cannot be done then, such as "dualized".
    pub(crate) fn refuse_duals(&self, work: &str) -> Result<()> {
        let Some((var, row)) = self.duals.iter().next() else { return Ok(()) };
        Err(Error::Unsupported(format!(
            "`{}` is the dual of `{}`, and a game with such a variable cannot be {work}",
            self.var_name(var),
            self.row_name(row)
        )))
    }
}
