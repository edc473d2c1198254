//! A part of the relaxation, which may have strict inequalities, and its least value.
//!
//! Once its integers are fixed, a cell is a convex *piece*. If some point of a piece meets the strict
//! rows, then such points come arbitrarily near to the optimum with these rows closed. If none does,
//! that optimum means nothing. So the least value is found by turns: the point of the widest margin
//! below a level gives a piece, whose closed optimum is the next level.

use std::rc::Rc;

use super::master::{Inequality, Master};
use super::reply::Reply;
use crate::answer::{drift, tolerance};
use crate::engine::record::Record;
use crate::model::program::{Head, Objective};
use crate::model::term::Term;
use crate::{Bilevel, Domain, Milp, Options, Player, Result, Sense, Solver, Status};

/// A piece whose widest margin is below this counts as empty.
const THIN: f64 = 2e-7;
/// The margin at which a solver usually sees that a row is broken.
const CLEAR: f64 = 1e-5;

#[derive(Clone)]
pub(super) struct Cell {
    pub rows: Vec<Rc<Inequality>>,
    /// The replies that are not open in it, and those that are no better than its responses.
    pub barred: Vec<Rc<Reply>>,
    pub capped: Vec<Rc<Reply>>,
    pub bound: f64,
}

/// Where a cell is lowest. Points have a value for each of the game's columns.
pub(super) enum Lowest {
    /// Nothing in it is below this, which is at least the cutoff.
    Above(f64),
    /// This point attains its bound. Without a bound, it is far better than the best solution.
    At(Vec<f64>),
    /// No point attains its bound. These are near, in the order of growing margin.
    Near(Vec<Vec<f64>>),
    /// A limit or the numbers stopped a solve.
    Unknown,
}

/// The end of one solve.
enum Solved {
    At(Vec<f64>),
    Empty,
    Unbounded,
    Unknown,
}

struct Model<'a> {
    milp: Milp,
    margin: usize,
    solver: &'a dyn Solver,
    options: Options,
}

impl Cell {
    pub fn whole() -> Self {
        Self { rows: Vec::new(), barred: Vec::new(), capped: Vec::new(), bound: f64::NEG_INFINITY }
    }

    /// The cell in which the follower's integers are those of `point`.
    pub fn of_response(game: &Bilevel, point: &[f64]) -> Self {
        let integers =
            game.columns_of(Player::Follower).filter(|&it| game.columns[it].domain.integer);
        let ends = |column: usize| {
            [1.0, -1.0].map(|sign| {
                Rc::new(Inequality::new(vec![Term::new(sign, column)], sign * point[column]))
            })
        };
        Self { rows: integers.flat_map(ends).collect(), ..Self::whole() }
    }

    pub fn depth(&self) -> usize {
        self.barred.len() + self.capped.len()
    }

    /// Raises the bound, and finds where it is met.
    pub fn lowest(&mut self, master: &Master, record: &Record, cutoff: f64) -> Result<Lowest> {
        let milp = master.model(&self.rows.iter().map(|row| &**row).collect::<Vec<_>>())?;
        let mut options = record.options.inner().with_light(true);
        // No final check covers these games, so each solve with delicate numbers gets its own.
        options.is_inner = !options.strict;
        let model = Model { milp, margin: master.margin(), solver: record.solver, options };
        let mut lowest = self.lowest_in(&model, cutoff, record)?;
        let in_game = |point: &mut Vec<f64>| *point = master.game.rounded(point);
        match &mut lowest {
            Lowest::At(point) => in_game(point),
            Lowest::Near(points) => points.iter_mut().for_each(in_game),
            Lowest::Above(_) | Lowest::Unknown => {}
        }
        Ok(lowest)
    }

    fn lowest_in(&mut self, model: &Model, cutoff: f64, record: &Record) -> Result<Lowest> {
        let closed = match model.solve(&model.milp, &mut self.bound)? {
            Solved::At(point) => Some(point),
            Solved::Unbounded => None,
            Solved::Empty => return Ok(Lowest::Above(f64::INFINITY)),
            Solved::Unknown => return Ok(Lowest::Unknown),
        };
        let clears = |point: &[f64], row: &Inequality| {
            row.terms.iter().map(|term| term.at(point)).sum::<f64>() <= row.limit - CLEAR
        };
        match closed {
            _ if self.bound >= cutoff => return Ok(Lowest::Above(self.bound)),
            Some(point) if self.rows.iter().all(|row| !row.is_strict || clears(&point, row)) => {
                return Ok(Lowest::At(point));
            }
            _ => {}
        }
        let first = match closed {
            Some(_) => just_above(self.bound),
            None => -10.0 * cutoff.min(0.0).abs().max(10.0),
        };
        match model.widest(first)? {
            Solved::At(point) => Ok(Lowest::At(point)),
            Solved::Empty => self.descend(model, cutoff, record),
            Solved::Unbounded | Solved::Unknown => Ok(Lowest::Unknown),
        }
    }

    /// Finds the least value of a piece that is not empty, where the closed optimum is in none.
    fn descend(&mut self, model: &Model, cutoff: f64, record: &Record) -> Result<Lowest> {
        let (mut level, mut best) = (cutoff, None);
        while level > self.bound {
            let inside = match model.widest(level)? {
                Solved::At(point) => point,
                Solved::Empty => break,
                Solved::Unbounded | Solved::Unknown => return Ok(Lowest::Unknown),
            };
            let mut value = f64::NEG_INFINITY;
            let Solved::At(edge) = model.solve(&model.milp.piece(&inside), &mut value)? else {
                return Ok(Lowest::Unknown);
            };
            (level, best) =
                (value.min(level) - tolerance(value) / 2.0, Some((value, edge, inside)));
        }
        let Some((value, edge, inside)) = best else {
            return Ok(Lowest::Above(cutoff.max(self.bound)));
        };
        let has_risen = value > just_above(self.bound) || self.bound.is_infinite();
        self.bound = self.bound.max(value);
        if has_risen && let Solved::At(point) = model.widest(just_above(value))? {
            return Ok(Lowest::At(point));
        }
        let rise = model.milp.objective.at(&inside) - value;
        let Options { gap, absolute_gap, .. } = *record.options;
        let allowed = Some(absolute_gap.max(gap * value.abs())).filter(|&it| it > 0.0);
        let clear = (CLEAR / inside[model.margin]).min(allowed.map_or(1.0, |it| it / 2.0 / rise));
        // A value within the tolerance of the bound would pass for an optimum.
        let least = clear.max(2.0 * tolerance(value) / rise).clamp(1e-12, 1.0);
        let shares =
            std::iter::successors(Some(least), |&it| (it < 1.0).then(|| (10.0 * it).min(1.0)));
        let between =
            |share: f64| edge.iter().zip(&inside).map(|(a, b)| a + share * (b - a)).collect();
        Ok(Lowest::Near(shares.map(between).collect()))
    }
}

fn just_above(value: f64) -> f64 {
    value + 1e-11 * value.abs()
}

impl Model<'_> {
    /// Solves `milp` to a vertex, and raises `bound` by what that proves.
    fn solve(&self, milp: &Milp, bound: &mut f64) -> Result<Solved> {
        let answer = milp.solve_pairs(self.solver, &self.options)?;
        *bound = bound.max(answer.bound.unwrap_or(f64::NEG_INFINITY));
        let is_mixed = |integer: bool| {
            milp.columns
                .iter()
                .any(|it| it.domain.integer == integer && it.domain.fixed().is_none())
        };
        Ok(match (answer.status, answer.values()) {
            (Status::Optimal, Some(values)) if is_mixed(true) && is_mixed(false) => {
                let vertex = milp.piece(values).solve(self.solver, &self.options)?;
                if let (Some(promised), Some(value)) = (answer.value, vertex.value)
                    && (value - promised).abs() <= drift(promised)
                {
                    *bound = bound.max(value);
                }
                Solved::At(vertex.values().unwrap_or(values).to_vec())
            }
            (Status::Optimal, Some(values)) => Solved::At(values.to_vec()),
            (Status::Infeasible, _) => Solved::Empty,
            (Status::Unbounded, _) => Solved::Unbounded,
            _ => Solved::Unknown,
        })
    }

    /// The point of the widest margin among those whose value is at most `level`.
    fn widest(&self, level: f64) -> Result<Solved> {
        let mut milp = self.milp.clone();
        let aim = Objective::new(Sense::Minimize, vec![Term::new(-100.0, self.margin)], 0.0);
        let old = std::mem::replace(&mut milp.program.objective, aim);
        if level.is_finite() {
            let name = milp.columns[self.margin].name;
            milp.program
                .push_row(Head::new(name, f64::NEG_INFINITY, level - old.constant), old.terms);
        }
        milp.program.columns[self.margin].domain = Domain::continuous(0.0, 1.0);
        Ok(match self.solve(&milp, &mut 0.0)? {
            Solved::At(point) if point[self.margin] < THIN => Solved::Empty,
            solved => solved,
        })
    }
}
