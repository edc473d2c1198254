//! A model that is edited between solves, as a front end in another language needs it.

use std::sync::Arc;

use super::{Builder, Goal, Unchecked};
use crate::files::Model;
use crate::model::program::Objective;
use crate::model::recourse::Levels;
use crate::{Bilevel, Level, Milp, Program, Result, Row, Sense, Var};

/// What a builder held at one moment. All lists only grow, so their lengths are enough.
struct Mark {
    columns: usize,
    rows: usize,
    families: usize,
    taken: usize,
    declared: usize,
    goals: [Goal; 4],
    has_duals: bool,
    has_recourse: bool,
}

#[doc(hidden)]
impl Builder {
    /// Makes the declarations of `step`, or none if that would leave a mistake in the model. What
    /// is only missing, such as an objective, is no mistake yet.
    pub fn attempt(&mut self, step: impl FnOnce(&mut Self)) -> Result<()> {
        let mark = self.mark();
        step(self);
        let part = self.unchecked(&mark);
        if self.has_recourse {
            self.check_one_objective();
            self.check_levels(part);
        }
        self.check_cost();
        self.check_duals(part);
        self.check().inspect_err(|_| self.return_to(mark))
    }

    /// Leaves a variable of the leader no choice, as [`Bilevel::fix`] does.
    pub fn fix(&mut self, var: Var, value: f64) -> Result<()> {
        let value = self.program.decided(var, self.level(var), value)?;
        let domain = &mut self.program.columns[var.index()].domain;
        (domain.lower, domain.upper) = (value, value);
        Ok(())
    }

    /// The variables and rows so far.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The level that chooses `var`.
    pub fn level(&self, var: Var) -> Level {
        self.levels.columns[var.index()]
    }

    /// The level that states `row`.
    pub fn row_level(&self, row: Row) -> Level {
        self.levels.rows[row.index()]
    }

    /// The game so far, to be shown. An objective that is missing is 0.
    pub fn preview(mut self) -> Result<Bilevel> {
        let last = if self.has_recourse { &mut self.recourse } else { &mut self.follower };
        last.get_or_insert_default();
        self.build()
    }

    /// A builder that builds `model` again, with the same handles.
    pub fn editing(model: Model) -> Self {
        let mut builder = match model {
            Model::Single(milp) => Self::of_milp(milp),
            Model::Game(game) => Self::of_game(game),
        };
        builder.take_names();
        builder
    }

    fn of_milp(Milp { mut program, conditions, sets }: Milp) -> Self {
        let columns = vec![Level::Leader; program.columns.len()];
        let levels = Levels { columns, rows: vec![Level::Leader; program.heads.len()] };
        let leader = Some(Arc::new(std::mem::take(&mut program.objective)));
        Self { program, leader, levels, conditions, sets, ..Self::default() }
    }

    fn of_game(game: Bilevel) -> Self {
        let columns = game.vars().map(|var| game.level(var)).collect();
        let rows = game.rows().map(|row| game.row_level(row.index())).collect();
        let (levels, has_recourse) = (Levels { columns, rows }, game.has_recourse());
        let Bilevel { program, follower, declared, duals, .. } = game;
        let mut program = Arc::unwrap_or_clone(program);
        let leader = std::mem::take(&mut program.objective);
        let base = Self { program, levels, has_recourse, declared, duals, ..Self::default() };
        if !has_recourse {
            return Self { leader: Some(Arc::new(leader)), follower: Some(follower), ..base };
        }
        let sign = leader.sense.sign();
        let own = leader.terms.iter().map(|term| term.scaled(sign));
        let terms = own.chain(follower.terms.iter().map(|term| term.scaled(-sign))).collect();
        let constant = sign * (leader.constant - follower.constant);
        let cost = Some(Arc::new(Objective::new(Sense::Minimize, terms, constant)));
        let recourse = Objective { sense: leader.sense, ..Arc::unwrap_or_clone(follower) };
        Self { recourse: Some(Arc::new(recourse)), cost, ..base }
    }

    /// Notes the names in use: the stems of families, and the names that a file gave.
    pub(super) fn take_names(&mut self) {
        let Program { columns, heads, names, .. } = &self.program;
        self.taken.extend((0..names.count()).map(|family| names.stem(family as u32).into()));
        let all = columns.iter().map(|it| it.name).chain(heads.iter().map(|it| it.name));
        let given = all.filter(|name| names.stem(name.family).is_empty());
        self.taken.extend(given.map(|name| names.text(name)));
    }

    pub(super) fn goals(&self) -> [Goal; 4] {
        [&self.leader, &self.follower, &self.recourse, &self.cost].map(Goal::clone)
    }

    fn mark(&self) -> Mark {
        Mark {
            columns: self.program.columns.len(),
            rows: self.program.heads.len(),
            families: self.program.names.count(),
            taken: self.taken.len(),
            declared: self.declared.len(),
            goals: self.goals(),
            has_duals: self.duals.iter().next().is_some(),
            has_recourse: self.has_recourse,
        }
    }

    /// What came after `mark`. The first dual or recourse brings rules for all that came before.
    fn unchecked(&self, mark: &Mark) -> Unchecked {
        let now = self.mark();
        if (now.has_duals, now.has_recourse) != (mark.has_duals, mark.has_recourse) {
            return Unchecked::ALL;
        }
        let address = |goal: &Goal| goal.as_ref().map(Arc::as_ptr);
        let goals = now.goals.iter().map(address).ne(mark.goals.iter().map(address));
        Unchecked { first_column: mark.columns, first_row: mark.rows, goals }
    }

    fn return_to(&mut self, mark: Mark) {
        self.program.truncate(mark.columns, mark.rows);
        self.program.names.truncate(mark.families);
        self.levels.columns.truncate(mark.columns);
        self.levels.rows.truncate(mark.rows);
        self.taken.truncate(mark.taken);
        self.declared.truncate(mark.declared);
        self.duals.truncate(mark.columns);
        [self.leader, self.follower, self.recourse, self.cost] = mark.goals;
        self.has_recourse = mark.has_recourse;
    }
}
