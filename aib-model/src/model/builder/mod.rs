mod duals;
mod editing;
mod families;
mod recourse;
mod transport;

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexSet;

use super::dual::Duals;
use super::key::Key;
use super::names::{Members, Name};
use super::program::{Column, Head, Objective};
use super::recourse::Levels;
use super::term::{NONE, Term};
use super::{
    Bilevel, Condition, Domain, Expr, Level, Milp, Player, Program, Row, Sense, Sos1, Var,
};
use crate::{Error, Result};
use families::Draft;
pub use families::{RowsBuilder, VarsBuilder};

/// Builds a model call by call. The [`bilevel!`](crate::bilevel) macro expands to these calls.
///
/// Each call takes a [`Player`] or a [`Level`]. Anything at [`Level::Recourse`] makes three levels.
/// The first mistake is kept, with its place, and returned when the model is built.
///
/// ```
/// use aib_model::{Builder, Domain, Expr, Player::*, Sense};
///
/// let mut builder = Builder::new();
/// let block = builder.var(Leader, "block", Domain::BINARY);
/// let take = builder.var(Follower, "take", Domain::BINARY);
/// builder.row(Follower, "open", f64::NEG_INFINITY, Expr::new().add(1.0, take).add(1.0, block), 1.0);
/// builder.objective(Follower, Sense::Maximize, Expr::new().add(5.0, take));
/// assert_eq!(builder.build()?.var_name(take), "take");
/// # Ok::<(), aib_model::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Builder {
    program: Program,
    leader: Goal,
    follower: Goal,
    recourse: Goal,
    cost: Goal,
    levels: Levels,
    has_recourse: bool,
    declared: Vec<(Row, f64)>,
    duals: Duals,
    /// The indicator rows and the sets of a single-level model that is being edited.
    conditions: BTreeMap<usize, Condition>,
    sets: Vec<Sos1>,
    taken: IndexSet<String, foldhash::fast::RandomState>,
    /// The terms of the expression at hand.
    terms: Vec<Term>,
    fault: Option<Fault>,
}

type Goal = Option<Arc<Objective>>;

/// The part of a model that a check has yet to see.
#[derive(Clone, Copy)]
struct Unchecked {
    first_column: usize,
    first_row: usize,
    goals: bool,
}

impl Unchecked {
    const ALL: Self = Self { first_column: 0, first_row: 0, goals: true };
}

/// A mistake. Its place has no text until its family is finished.
#[derive(Clone, Debug)]
struct Fault {
    place: Name,
    cause: String,
}

impl Builder {
    /// An empty model.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds one variable.
    pub fn var(&mut self, level: impl Into<Level>, name: &str, domain: Domain) -> Var {
        let name = self.family(name);
        self.push_var(level.into(), name, domain)
    }

    /// Starts a family of variables.
    pub fn vars<K: Key>(&mut self, level: impl Into<Level>, name: &str) -> VarsBuilder<'_, K> {
        VarsBuilder(Draft::new(self, level.into(), name))
    }

    /// Adds the row `lower <= expr <= upper`. Either limit may be infinite.
    pub fn row(
        &mut self,
        level: impl Into<Level>,
        name: &str,
        lower: f64,
        expr: &Expr,
        upper: f64,
    ) -> Row {
        let name = self.family(name);
        self.push_row(level.into(), Head::new(name, lower, upper), expr)
    }

    /// Starts a family of rows.
    pub fn rows<K: Key>(&mut self, level: impl Into<Level>, name: &str) -> RowsBuilder<'_, K> {
        RowsBuilder(Draft::new(self, level.into(), name))
    }

    /// Sets a player's objective. A leader without one opposes the follower. Of three levels, only the
    /// recourse has one.
    pub fn objective(&mut self, level: impl Into<Level>, sense: Sense, expr: &Expr) {
        let level = level.into();
        let goal = self.goal(&format!("the {}'s objective", level.word()), sense, expr);
        self.has_recourse |= level == Level::Recourse;
        match level {
            Level::Leader => self.leader = goal,
            Level::Follower => self.follower = goal,
            Level::Recourse => self.recourse = goal,
        }
    }

    /// Sets what a leader who opposes the follower pays besides.
    pub fn cost(&mut self, expr: &Expr) {
        self.cost = self.goal("the leader's cost", Sense::Minimize, expr);
    }

    /// Finishes a game.
    pub fn build(mut self) -> Result<Bilevel> {
        if self.has_recourse {
            self.oppose_recourse();
        }
        if self.follower.is_none() {
            self.fail_at("the follower", "it has no objective");
        }
        self.check_cost();
        self.check_duals(Unchecked::ALL);
        self.check()?;
        let follower = Arc::unwrap_or_clone(self.follower.unwrap_or_default());
        self.program.objective = self.leader.map(Arc::unwrap_or_clone).unwrap_or_else(|| {
            let (sense, cost) = (follower.sense.opposite(), self.cost.unwrap_or_default());
            let costs = cost.terms.iter().map(|term| term.scaled(sense.sign()));
            let terms = follower.terms.iter().copied().chain(costs).collect();
            Objective::new(sense, terms, follower.constant + sense.sign() * cost.constant)
        });
        let (declared, duals) = (self.declared, self.duals);
        let levels = self.has_recourse.then(|| Arc::new(self.levels));
        Ok(Bilevel { declared, duals, levels, ..Bilevel::new(self.program, follower) })
    }

    /// Finishes a single-level model, in which everything is the leader's.
    pub fn build_milp(mut self) -> Result<Milp> {
        if self.follower.is_some()
            || self.recourse.is_some()
            || self.cost.is_some()
            || self.program.columns_of(Player::Follower).next().is_some()
            || self.program.rows_of(Player::Follower).next().is_some()
        {
            self.fail_at("the model", "a single-level model has no follower and no cost");
        }
        self.check()?;
        self.program.objective = Arc::unwrap_or_clone(self.leader.unwrap_or_default());
        Ok(Milp { program: self.program, conditions: self.conditions, sets: self.sets })
    }

    fn check_cost(&mut self) {
        if self.leader.is_some() && self.cost.is_some() {
            self.fail_at("the leader's cost", "a leader with an objective states its costs there");
        }
    }

    fn check(&mut self) -> Result<()> {
        let error =
            |Fault { place, cause }| Error::Model { place: self.program.names.text(place), cause };
        self.fault.take().map(error).map_or(Ok(()), Err)
    }

    #[cold]
    fn fail(&mut self, place: Name, cause: String) {
        self.fault.get_or_insert(Fault { place, cause });
    }

    fn fail_at(&mut self, place: &str, cause: &str) {
        let place = self.program.names.add(place, Members::Single);
        self.fail(place, cause.into());
    }

    fn family(&mut self, stem: &str) -> Name {
        if !self.taken.insert(stem.into()) {
            self.fail_at(stem, "this name is declared twice");
        }
        self.program.names.add(stem, Members::Single)
    }

    fn push_var(&mut self, level: Level, name: Name, domain: Domain) -> Var {
        let Domain { lower, upper, .. } = domain;
        if !(lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY) {
            self.fail(name, format!("no number lies between its bounds {lower} and {upper}"));
        }
        self.program.columns.push(Column { domain, player: level.player(), name });
        self.levels.columns.push(level);
        self.has_recourse |= level == Level::Recourse;
        Var::at(self.program.columns.len() - 1)
    }

    fn push_row(&mut self, level: Level, mut head: Head, expr: &Expr) -> Row {
        head.player = level.player();
        self.levels.rows.push(level);
        self.has_recourse |= level == Level::Recourse;
        let constant = self.take(head.name, expr);
        let shift = |limit: f64| if limit.is_infinite() { limit } else { limit - constant + 0.0 };
        (head.lower, head.upper) = (shift(head.lower), shift(head.upper));
        if head.lower.is_nan() || head.upper.is_nan() {
            self.fail(head.name, "a constant is NaN".into());
        } else if head.lower == f64::INFINITY || head.upper == f64::NEG_INFINITY {
            self.fail(head.name, "an infinite constant makes it impossible".into());
        } else if head.lower > head.upper {
            self.fail(head.name, "the lower end of its range lies above the upper end".into());
        }
        Row::at(self.program.push_row(head, self.terms.drain(..)))
    }

    fn goal(&mut self, place: &str, sense: Sense, expr: &Expr) -> Goal {
        let place = self.program.names.add(place, Members::Single);
        let constant = self.take(place, expr);
        if !constant.is_finite() {
            self.fail(place, format!("a constant is {constant}"));
        }
        Some(Arc::new(Objective::new(sense, std::mem::take(&mut self.terms), constant)))
    }

    /// Checks `expr`, leaves its terms in `self.terms`, and returns its constant.
    fn take(&mut self, place: Name, expr: &Expr) -> f64 {
        if let Some(cause) = &expr.fault {
            self.fail(place, cause.clone());
        }
        let mut constant = 0.0;
        for &term in &expr.terms {
            if term.column == NONE {
                constant += term.coef;
                continue;
            }
            match self.checked(term) {
                Ok(term) => self.terms.push(term),
                Err(cause) => self.fail(place, cause),
            }
        }
        constant
    }

    /// The term with the earlier level's variable as its factor, or else the dual.
    #[inline]
    fn checked(&self, term: Term) -> Result<Term, String> {
        let level = |column: u32| {
            self.levels
                .columns
                .get(column as usize)
                .copied()
                .ok_or("a variable belongs to another model")
        };
        let name = |column| self.program.var_name(Var(column));
        let Term { coef, column, factor } = term;
        let first = level(column)?;
        if !coef.is_finite() {
            Err(format!("the coefficient of `{}` is {coef}", name(column)))
        } else if factor == NONE {
            Ok(term)
        } else {
            let rank =
                |level: Level, column: u32| (level, self.duals.row_of(column as usize).is_none());
            let (first, second) = (rank(first, column), rank(level(factor)?, factor));
            if first == second {
                let what = if first.1 { "variables of one player" } else { "duals" };
                return Err(format!("`{} * {}` multiplies two {what}", name(column), name(factor)));
            }
            Ok(if first < second { Term { coef, column: factor, factor: column } } else { term })
        }
    }
}
