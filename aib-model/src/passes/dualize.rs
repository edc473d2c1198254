//! Replaces the follower with its dual, in which the leader's variables are parameters.
//!
//! Each follower variable is measured from a finite bound, if it has one, and each finite side of
//! a row is read as `<=`. The follower then maximizes, and by strong duality
//!
//! ```text
//! max { c(x) y : A(x) y <= b(x), 0 <= y <= u }  =  min { b(x) v + u t : A(x)' v + t >= c(x), v, t >= 0 }
//! ```
//!
//! An equality has a free dual, and a free variable makes its dual row an equality. The leader
//! minimizes too, so the two minima merge into one model, which is linear but for the products of
//! `x` and `v`.
//!
//! Where the follower has no response, its dual is unbounded, and the leader would seek that out.
//! So where a decision might cause this, a copy of the follower's rows shows that it does not.
//!
//! The copy keeps the follower's integrality. It is left out if each row holds at the point nearest
//! to 0 under every decision, or can be mended by an unbounded variable, or if no row depends on
//! the leader.

use std::ops::Deref;
use std::sync::Arc;

use super::Relaxed;
use super::way_back::{Origin, WayBack};
use crate::model::program::{Column, Head, Objective};
use crate::model::range::Range;
use crate::model::recourse::NO_SINGLE_MILP;
use crate::model::term::{NONE, Term, by_column, tidy};
use crate::structure::responds;
use crate::structure::zero_sum::ZeroSum;
use crate::{Bilevel, Domain, Error, Player, Program, Result, Solution};

/// A single-level model over the leader's variables and the follower's duals, with their products.
///
/// A dual is named after its row, and a dual row after its variable.
#[derive(Clone, Debug)]
pub struct Dualized {
    pub(crate) program: Program,
    pub(super) relaxed: Relaxed,
    pub(super) back: Arc<WayBack>,
    /// The number of columns and rows in the copy of the follower.
    pub(super) copy: (usize, usize),
}

impl Relaxed {
    /// The second pass. It fails, with the reason, unless the game is min-max.
    pub fn dualize(&self) -> Result<Dualized> {
        let game = &self.facts.game;
        game.refuse_duals("dualized")?;
        game.refuse_recourse(NO_SINGLE_MILP)?;
        let goals = self.facts.zero_sum().map_err(|reason| {
            Error::Unsupported(format!(
                "only a min-max game can be dualized, but {reason}; `reformulate` goes another way"
            ))
        })?;
        let mut dual = Dual::new(game);
        let objective = dual.add_duals(goals);
        let before = (dual.program.columns.len(), dual.program.heads.len());
        if responds::depends_on_the_leader(game, &dual.rests_at_zero) {
            dual.add_copy();
        }
        let Dual { mut program, leader, duals, .. } = dual;
        program.objective = objective;
        let copy = (program.columns.len() - before.0, program.heads.len() - before.1);
        let size = (game.columns.len(), game.heads.len());
        let back = Arc::new(WayBack { leader, duals, scale: goals.scale, size });
        Ok(Dualized { program, relaxed: self.clone(), back, copy })
    }
}

impl Dualized {
    /// The leader's decision and the follower's duals, by the game's handles, from a point of
    /// this model.
    pub fn map_back(&self, solution: &Solution) -> Solution {
        self.back.solution(&solution.values)
    }
}

impl Deref for Dualized {
    type Target = Program;

    fn deref(&self) -> &Program {
        &self.program
    }
}

/// The duals of a row's upper and lower side, where it has them.
type Sides = [u32; 2];

struct Dual<'a> {
    game: &'a Bilevel,
    program: Program,
    /// The new column of each column of the game that has one.
    place: Vec<u32>,
    leader: Vec<u32>,
    duals: Vec<Origin>,
    /// By column, whether it is the follower's and starts at 0, as nearly all do.
    rests_at_zero: Vec<bool>,
}

impl<'a> Dual<'a> {
    fn new(game: &'a Bilevel) -> Self {
        let (mut program, leader, place) = game.leader_part();
        // Room for the usual linearization too, since growing would copy and unused room is free.
        let size = game.columns.len() + game.heads.len();
        program.columns.reserve(2 * size);
        program.reserve(2 * size, game.nonzeros() + 4 * size);
        let rests =
            |column: &Column| column.player == Player::Follower && column.domain.lower == 0.0;
        let rests_at_zero = game.columns.iter().map(rests).collect();
        Self { game, program, place, leader, duals: Vec::new(), rests_at_zero }
    }

    /// `coef` times a leader's column of the game, or times 1, as a coefficient and a new column.
    /// A column without a choice is a number.
    #[inline]
    fn parameter(&self, coef: f64, column: Option<usize>) -> (f64, u32) {
        column.map_or((coef, NONE), |column| match self.game.columns[column].domain.fixed() {
            Some(value) => (coef * value, NONE),
            None => (coef, self.place[column]),
        })
    }

    /// The bound that a follower's column is measured from, and the direction of measuring.
    fn origin(&self, column: usize) -> Option<(f64, f64)> {
        let Range { lower, upper } = self.game.range(column);
        [(lower, 1.0), (upper, -1.0)].into_iter().find(|(bound, _)| bound.is_finite())
    }

    /// What a term adds while the follower's variables rest at their origins.
    fn at_origin(&self, term: &Term) -> (f64, u32) {
        if !self.game.follows(term) {
            return self.parameter(term.coef, Some(term.column()));
        }
        let origin = self.origin(term.column()).map_or(0.0, |(bound, _)| bound);
        self.parameter(term.coef * origin, term.factor())
    }

    fn push_dual(&mut self, prefix: &'static str, origin: Origin, domain: Domain) -> u32 {
        let name = match origin {
            Origin::Row { row, .. } => self.game.heads[row as usize].name,
            Origin::Bound { column } => self.game.columns[column as usize].name,
        };
        let name = self.program.names.derive(prefix, name);
        self.duals.push(origin);
        self.program.push_column(name, domain) as u32
    }

    /// Adds the duals and their rows, and returns the objective.
    fn add_duals(&mut self, goals: &ZeroSum) -> Objective {
        let (mut cost, mut constant) =
            (Vec::with_capacity(self.program.columns.capacity()), goals.constant);
        for term in goals.own.iter().chain(&goals.stake) {
            match self.at_origin(term) {
                (coef, NONE) => constant += coef,
                (0.0, _) => {}
                (coef, column) => cost.push(Term::new(coef, column as usize)),
            }
        }
        let sides = self.add_row_duals(&mut cost);
        self.add_dual_rows(&sides, &goals.stake, &mut cost);
        let sense = self.game.sense();
        cost.iter_mut().for_each(|term| term.coef *= sense.sign());
        Objective::new(sense, cost, sense.sign() * constant + 0.0)
    }

    /// Adds a dual for each side of the follower's rows, and returns them by row.
    fn add_row_duals(&mut self, cost: &mut Vec<Term>) -> Vec<Sides> {
        let (game, mut offset) = (self.game, Vec::new());
        let mut sides = vec![[NONE; 2]; game.heads.len()];
        for (row, (head, terms)) in game.each_row().enumerate().filter(|(_, r)| game.couples(r.1)) {
            offset.clear();
            let moving = terms.iter().filter(|term| !self.rests_at_zero[term.column()]);
            let parts = moving.map(|term| self.at_origin(term));
            offset.extend(parts.map(|(coef, factor)| Term { coef, column: 0, factor }));
            tidy(&mut offset, 0);
            let (equality, ranged) = (head.lower == head.upper, head.sides().count() == 2);
            for (sign, limit) in head.sides().take(if equality { 1 } else { 2 }) {
                let (prefix, domain) = match (equality, ranged, sign > 0.0) {
                    (true, ..) => ("dual_", Domain::FREE),
                    (_, false, _) => ("dual_", Domain::NON_NEGATIVE),
                    (_, true, true) => ("dual_up_", Domain::NON_NEGATIVE),
                    (_, true, false) => ("dual_lo_", Domain::NON_NEGATIVE),
                };
                let origin = Origin::Row { row: row as u32, sign: sign as i8 };
                let column = self.push_dual(prefix, origin, domain);
                cost.extend(offset.iter().map(|term| Term { column, ..term.scaled(-sign) }));
                cost.extend((limit != 0.0).then(|| Term::new(limit, column as usize)));
                sides[row][usize::from(sign < 0.0)] = column;
            }
        }
        sides
    }

    fn add_dual_rows(&mut self, sides: &[Sides], stake: &[Term], cost: &mut Vec<Term>) {
        let game = self.game;
        let (matrix, mut terms) = (game.transposed(), Vec::new());
        let mut stake = by_column(stake).peekable();
        for column in game.columns_of(Player::Follower) {
            let gains = stake.next_if(|run| run[0].column() == column).unwrap_or_default();
            let Range { lower, upper } = game.range(column);
            if lower == upper {
                continue;
            }
            let direction = self.origin(column).map(|(_, direction)| direction);
            let (flip, mut limit) = (direction.unwrap_or(1.0), 0.0);
            for entry in matrix.get(column) {
                let (coef, factor) = self.parameter(flip * entry.coef, entry.factor());
                for (column, coef) in sides[entry.column()].into_iter().zip([coef, -coef]) {
                    terms.extend((column != NONE).then_some(Term { coef, column, factor }));
                }
            }
            for term in gains {
                match self.parameter(flip * term.coef, term.factor()) {
                    (coef, NONE) => limit += coef,
                    (coef, leader) => terms.push(Term::new(-coef, leader as usize)),
                }
            }
            if (upper - lower).is_finite() {
                let origin = Origin::Bound { column: column as u32 };
                let dual = self.push_dual("dual_ub_", origin, Domain::NON_NEGATIVE) as usize;
                terms.push(Term::new(1.0, dual));
                cost.push(Term::new(upper - lower, dual));
            }
            let name = self.program.names.derive("dual_", game.columns[column].name);
            let most = if direction.is_some() { f64::INFINITY } else { limit };
            self.program.push_row(Head::new(name, limit, most), terms.drain(..));
        }
    }

    /// Adds the follower's variables and rows as they were stated, with no objective.
    fn add_copy(&mut self) {
        let game = self.game;
        for column in game.columns_of(Player::Follower) {
            let name = self.program.names.derive("some_", game.columns[column].name);
            self.place[column] = self.program.push_column(name, game.columns[column].domain) as u32;
        }
        for (head, terms) in game.each_row().filter(|(_, terms)| game.couples(terms)) {
            let name = self.program.names.derive("some_", head.name);
            let copied = |term: &Term| {
                let (coef, factor) = self.parameter(term.coef, term.factor());
                Term { coef, column: self.place[term.column()], factor }
            };
            let terms: Vec<Term> = terms.iter().map(copied).collect();
            self.program.push_row(Head::new(name, head.lower, head.upper), terms);
        }
    }
}
