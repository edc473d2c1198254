//! What a model says about the follower's duals: their bounds, and variables that stand for them.

use super::{Builder, Unchecked};
use crate::model::names::Name;
use crate::model::program::{Column, Head};
use crate::model::term::Term;
use crate::{Domain, Level, Player, Row, Var};

impl Builder {
    /// Declares that some optimal dual of a follower's row is at most `bound` in absolute value.
    /// It is used only where no bound is proved, and answers that rest on it say so.
    pub fn bound_dual(&mut self, row: Row, bound: f64) {
        let Some(&Head { player, name, .. }) = self.program.heads.get(row.index()) else {
            return self.fail_at("a dual's bound", "the row belongs to another model");
        };
        if player == Player::Leader {
            self.fail(name, "only the follower's rows have duals".into());
        } else if !(bound >= 0.0 && bound.is_finite()) {
            self.fail(name, format!("a dual's bound must be finite and at least 0, not {bound}"));
        }
        self.declared.push((row, bound));
    }

    /// Adds a variable for the dual of a follower's row, with the sign of
    /// [`Solution::dual`](crate::Solution::dual). Among several optimal duals, the leader gets its
    /// favourite.
    ///
    /// It may stand in the leader's objective and rows, alone or times a variable of either player.
    /// The follower must have no integer variables.
    pub fn dual(&mut self, name: &str, row: Row) -> Var {
        self.dual_of(Level::Leader, name, Ok(row))
    }

    pub(crate) fn dual_of(&mut self, owner: Level, name: &str, row: Result<Row, String>) -> Var {
        let name = self.family(name);
        self.push_dual(owner, name, row)
    }

    pub(super) fn push_dual(&mut self, owner: Level, name: Name, row: Result<Row, String>) -> Var {
        let var = self.push_var(Level::Follower, name, Domain::FREE);
        let checked = |row: Row| match self.program.heads.get(row.index()).map(|it| it.player) {
            _ if owner != Level::Leader => Err("only the leader declares duals".into()),
            None => Err("the row belongs to another model".into()),
            Some(Player::Leader) => Err("only the follower's rows have duals".into()),
            Some(Player::Follower) => Ok(row),
        };
        match row.and_then(checked) {
            Ok(row) => self.duals.push(var, row),
            Err(cause) => self.fail(name, cause),
        }
        var
    }

    /// Fails if the follower is not a linear program that can be stated without its own duals.
    pub(super) fn check_duals(&mut self, part: Unchecked) {
        if let Some((dual, cause)) = self.misused_dual(part) {
            self.fail(self.program.columns[dual].name, cause);
        }
    }

    fn misused_dual(&self, part: Unchecked) -> Option<(usize, String)> {
        let (program, (first, _)) = (&self.program, self.duals.iter().next()?);
        let is_integer = |&column: &usize| {
            let Column { player, domain, .. } = program.columns[column];
            player == Player::Follower && domain.integer
        };
        if let Some(column) = (part.first_column..program.columns.len()).find(is_integer) {
            let name = program.var_name(Var::at(column));
            let cause = format!("an integer follower has no duals, and `{name}` is integer");
            return Some((first.index(), cause));
        }
        let dual_in = |terms: &[Term]| {
            let columns = terms.iter().flat_map(|term| [Some(term.column()), term.factor()]);
            columns.flatten().find(|&column| self.duals.row_of(column).is_some())
        };
        let rows = part.first_row..program.heads.len();
        let in_row =
            rows.filter(|&row| program.heads[row].player == Player::Follower).find_map(|row| {
                let dual = dual_in(program.row(row))?;
                Some((dual, format!("row `{}`", program.row_name(Row::at(row)))))
            });
        let objective = self.follower.as_ref().filter(|_| part.goals);
        let in_objective = || Some((dual_in(&objective?.terms)?, "objective".into()));
        let (dual, place) = in_row.or_else(in_objective)?;
        Some((dual, format!("a dual cannot stand in the follower's {place}")))
    }
}
