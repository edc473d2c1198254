//! What a game of three levels must keep to.

use std::sync::Arc;

use super::{Builder, Unchecked};
use crate::Level;
use crate::model::term::Term;

impl Builder {
    /// Checks the levels, and gives the follower its objective, which is to oppose the recourse.
    pub(super) fn oppose_recourse(&mut self) {
        self.check_one_objective();
        if self.recourse.is_none() {
            self.fail_at("the recourse", "it has no objective");
        }
        self.check_levels(Unchecked::ALL);
        let mut opposed = Arc::unwrap_or_clone(self.recourse.take().unwrap_or_default());
        opposed.sense = opposed.sense.opposite();
        self.follower = Some(Arc::new(opposed));
    }

    pub(super) fn check_one_objective(&mut self) {
        for (level, has_objective) in
            [(Level::Leader, self.leader.is_some()), (Level::Follower, self.follower.is_some())]
        {
            if has_objective {
                self.fail_at(
                    &format!("the {}'s objective", level.word()),
                    "the recourse holds the one objective",
                );
            }
        }
    }

    /// Fails if there are duals, or if a level uses a variable of a later one.
    pub(super) fn check_levels(&mut self, part: Unchecked) {
        let priced =
            self.duals.iter().map(|it| it.1).chain(self.declared.iter().map(|it| it.0)).next();
        if let Some(&head) = priced.and_then(|row| self.program.heads.get(row.index())) {
            self.fail(head.name, "a game with a recourse has no duals".into());
        }
        for row in part.first_row..self.program.heads.len() {
            if let Some(cause) = self.too_early(self.levels.rows[row], self.program.row(row)) {
                self.fail(self.program.heads[row].name, cause);
            }
        }
        let cost = self.cost.as_ref().filter(|_| part.goals);
        if let Some(cause) = cost.and_then(|cost| self.too_early(Level::Leader, &cost.terms)) {
            self.fail_at("the leader's cost", &cause);
        }
    }

    /// What is wrong, if terms of `level` hold a variable that is chosen after it.
    fn too_early(&self, level: Level, terms: &[Term]) -> Option<String> {
        let column = terms.iter().map(Term::column).find(|&it| self.levels.columns[it] > level)?;
        let (name, owner) = (
            self.program.names.text(self.program.columns[column].name),
            self.levels.columns[column],
        );
        Some(format!(
            "`{name}` is the {}'s, so with three levels the {} cannot use it",
            owner.word(),
            level.word()
        ))
    }
}
