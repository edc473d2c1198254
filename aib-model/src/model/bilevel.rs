use std::ops::Deref;
use std::sync::Arc;

use super::dual::Duals;
use super::program::{Head, Objective};
use super::recourse::Levels;
use super::term::{NONE, Term};
use super::{Domain, Key, Milp, Player, Program, Row, Sense, Var};
use crate::{Error, Result};

/// A game: the leader decides, then the follower solves its own problem.
///
/// Among the follower's best responses, the leader gets the one that it likes best. A decision is
/// open to the leader only if the follower has a best response to it. Clones are cheap.
///
/// With a [recourse](Self::has_recourse), the leader's side answers the follower's move in turn. It
/// holds the one objective, which the follower opposes. A decision is then open only if the follower
/// has a worst move, and none that leaves the recourse infeasible.
#[derive(Clone, Debug)]
pub struct Bilevel {
    /// Both players' columns and rows, and the leader's objective.
    pub(crate) program: Arc<Program>,
    pub(crate) follower: Arc<Objective>,
    /// The bounds that the user declared on duals.
    pub(crate) declared: Vec<(Row, f64)>,
    /// The variables that stand for duals.
    pub(crate) duals: Duals,
    /// Only a game with a recourse has them.
    pub(crate) levels: Option<Arc<Levels>>,
}

impl Bilevel {
    pub(crate) fn new(program: Program, follower: Objective) -> Self {
        let (program, follower) = (Arc::new(program), Arc::new(follower));
        Self { program, follower, declared: Vec::new(), duals: Duals::default(), levels: None }
    }

    /// The direction of the follower's objective.
    pub fn follower_sense(&self) -> Sense {
        self.follower.sense
    }

    /// The same game, with the same handles, in which these leader variables have no choice.
    pub fn fix(&self, values: impl IntoIterator<Item = (Var, f64)>) -> Result<Self> {
        let mut game = self.clone();
        let columns = &mut Arc::make_mut(&mut game.program).columns;
        for (var, value) in values {
            let value = self.leader_value(var, value)?;
            let domain = &mut columns[var.index()].domain;
            (domain.lower, domain.upper) = (value, value);
        }
        Ok(game)
    }

    /// The same game, in which names show every index of type `K` as `label` does.
    pub fn with_labels<K: Key>(
        mut self,
        label: impl Fn(&K) -> String + Send + Sync + 'static,
    ) -> Self {
        Arc::make_mut(&mut self.program).names.relabel(label);
        self
    }

    /// The follower's problem against a decision. The game's variable handles work in it.
    ///
    /// A leader variable that the decision leaves out takes its value nearest to 0.
    pub fn follower_problem(&self, decision: impl IntoIterator<Item = (Var, f64)>) -> Result<Milp> {
        self.refuse_recourse("one model for its follower, who plays a game against the recourse")?;
        Ok(self.response_model(&self.point(decision)?, false))
    }

    /// A value for every column: the decision's, or else the one nearest to 0.
    pub(crate) fn point(&self, decision: impl IntoIterator<Item = (Var, f64)>) -> Result<Vec<f64>> {
        let mut point: Vec<f64> = self.columns.iter().map(|c| c.domain.nearest(0.0)).collect();
        for (var, value) in decision {
            let value = self.leader_value(var, value)?;
            point[var.index()] = value;
        }
        Ok(point)
    }

    /// The leader's part of a point.
    pub(crate) fn decision(&self, point: &[f64]) -> Vec<(Var, f64)> {
        self.columns_of(Player::Leader).map(|column| (Var::at(column), point[column])).collect()
    }

    fn leader_value(&self, var: Var, value: f64) -> Result<f64> {
        if var.index() >= self.columns.len() {
            return Err(Error::Invalid("a variable belongs to another model".into()));
        }
        self.decided(var, self.level(var), value)
    }

    /// The follower's problem with the leader's columns fixed as in `point`. With `coupled`, the
    /// leader's rows that hold follower variables are in it too.
    pub(crate) fn response_model(&self, point: &[f64], coupled: bool) -> Milp {
        let mut program = self.blank();
        for (column, &value) in self.columns.iter().zip(point) {
            let fixed = Domain::continuous(value, value);
            let domain = if column.player == Player::Leader { fixed } else { column.domain };
            program.push_column(column.name, domain);
        }
        for (head, terms) in self.each_row() {
            if head.player == Player::Follower || (coupled && self.couples(terms)) {
                let (terms, constant) = self.against(terms, point);
                program.push_row(
                    Head::new(head.name, head.lower - constant, head.upper - constant),
                    terms,
                );
            }
        }
        program.objective = self.objective_against(&self.follower, point);
        Milp::new(program)
    }

    /// An objective with the leader's columns fixed as in `point`.
    pub(crate) fn objective_against(&self, objective: &Objective, point: &[f64]) -> Objective {
        let (terms, constant) = self.against(&objective.terms, point);
        Objective::new(objective.sense, terms.collect(), objective.constant + constant)
    }

    /// The follower's terms and the constant that remain once the leader has decided.
    fn against(&self, terms: &[Term], point: &[f64]) -> (impl Iterator<Item = Term>, f64) {
        let constant = terms.iter().filter(|term| !self.follows(term)).map(|term| term.at(point));
        let own = terms.iter().filter(|term| self.follows(term));
        (own.map(|term| Term::new(term.coef_at(point), term.column())), constant.sum())
    }

    /// The leader's columns and the rows on them alone, with no objective. It comes with the
    /// game's column behind each of its own, and its own column for each of the game's that has one.
    pub(crate) fn leader_part(&self) -> (Program, Vec<u32>, Vec<u32>) {
        let (mut program, mut places) = (self.blank(), vec![NONE; self.columns.len()]);
        let leader: Vec<u32> = self.columns_of(Player::Leader).map(|c| c as u32).collect();
        for &column in &leader {
            let old = self.columns[column as usize];
            places[column as usize] = program.push_column(old.name, old.domain) as u32;
        }
        for (head, terms) in self.leader_only_rows() {
            let terms = terms.iter().map(|term| Term { column: places[term.column()], ..*term });
            program.push_row(Head { player: Player::Leader, ..*head }, terms);
        }
        (program, leader, places)
    }

    /// The rows without a variable of the follower. Even the follower's own just restrict the leader.
    pub(crate) fn leader_only_rows(&self) -> impl Iterator<Item = (&Head, &[Term])> {
        self.each_row().filter(|(_, terms)| !self.couples(terms))
    }

    /// Whether a leader's variable stands beside the follower's in one of the follower's rows.
    pub(crate) fn shapes_responses(&self) -> bool {
        let rows = self.rows_of(Player::Follower).filter(|(_, terms)| self.couples(terms));
        rows.flat_map(|row| row.1).any(|term| term.factor().is_some() || !self.follows(term))
    }

    /// The leader's columns that have a choice and on which the follower's problem depends, in order.
    pub(crate) fn linking(&self) -> Vec<usize> {
        let mut is_linking = vec![false; self.columns.len()];
        let rows = self.rows_of(Player::Follower).flat_map(|row| row.1);
        let prices = self.follower.terms.iter().filter_map(Term::factor);
        rows.filter_map(|term| self.leader_in(term))
            .chain(prices)
            .for_each(|it| is_linking[it] = true);
        let is_open = |&column: &usize| self.columns[column].domain.fixed().is_none();
        (0..is_linking.len()).filter(|&column| is_linking[column]).filter(is_open).collect()
    }

    /// Whether terms hold a variable of the follower.
    pub(crate) fn couples(&self, terms: &[Term]) -> bool {
        terms.iter().any(|term| self.follows(term))
    }
}

impl Deref for Bilevel {
    type Target = Program;

    fn deref(&self) -> &Program {
        &self.program
    }
}
