//! When the search asks the follower, and what it makes of the answers.
//!
//! Once the switches have whole values, two subproblems *settle* them: the follower's, and the
//! leader's choice among its ties. No better solution has those values, so one switch must differ.
//! On binaries that clause gives a no-good cut, and in general a hypercube's intersection cut.
//!
//! A point is rounded one variable at a time, each within what the rows leave. An unbounded
//! relaxation proves nothing, so its node is divided. The game is unbounded only if settling a
//! decision is.

use std::sync::Arc;

use foldhash::HashMap;

use super::clauses::{Clauses, elsewhere};
use super::directions;
use super::pool::Pool;
use crate::engine::tree::{Best, Clause, Division, Follower, Found, Literal, Rule, Spot};
use crate::{Player, Result};

/// The most numbers in the keys of the cache. A full one is emptied.
const MOST_CACHED: usize = 4_000_000;
/// The most clauses of one kind. Every node looks at all of them.
const POOL: usize = 500;
/// The shares of the tree's work that may go into decisions that it could do without: those that
/// are whole, and those that have to be rounded. They bring good solutions early.
const FOR_WHOLE: f64 = 0.2;
const FOR_ROUNDED: f64 = 0.02;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Settled,
    /// No decision at all has a best response.
    Hopeless,
    Unknown,
}

#[derive(Clone)]
pub(super) struct Optimality<'a> {
    clauses: Arc<Clauses<'a>>,
    follower: Follower<'a>,
    /// By the game's column.
    is_switch: Vec<bool>,
    /// As the relaxation's columns.
    switches: Vec<usize>,
    replies: Pool,
    directions: Pool,
    repairs: Pool,
    /// By the values of the switches.
    verdicts: HashMap<Box<[i64]>, Verdict>,
    /// The work spent on decisions that the search did not need.
    guessed: u64,
}

impl<'a> Optimality<'a> {
    pub fn new(clauses: Clauses<'a>, follower: Follower<'a>, switches: &[usize]) -> Self {
        let mut is_switch = vec![false; follower.game.columns.len()];
        switches.iter().for_each(|&column| is_switch[column] = true);
        let switches =
            switches.iter().filter_map(|&it| clauses.relaxation.layout.column(it)).collect();
        let pool = |room: usize| Pool::new(clauses.forms.clone(), room);
        let (replies, repairs) = (pool(POOL), pool(POOL));
        let mut directions = pool(POOL + clauses.movers.len());
        directions::add_short(&clauses, &mut directions);
        let (clauses, verdicts) = (Arc::new(clauses), HashMap::default());
        Self {
            clauses,
            follower,
            is_switch,
            switches,
            replies,
            directions,
            repairs,
            verdicts,
            guessed: 0,
        }
    }

    fn pooled(&mut self, spot: &Spot, best: &mut Best) -> Vec<Clause> {
        let mut clauses = self.directions.violated(spot.values, 2);
        clauses.extend(self.replies.violated(spot.values, 1));
        clauses.extend(self.repairs.violated(spot.values, 3));
        for pool in [&mut self.directions, &mut self.replies, &mut self.repairs] {
            best.work += std::mem::take(&mut pool.work);
        }
        clauses
    }

    /// Settles the switches at their values in a rounded point, unless that is done.
    fn consult(&mut self, values: &[f64], best: &mut Best) -> Result<Verdict> {
        let key: Box<[i64]> = self.switches.iter().map(|&column| values[column] as i64).collect();
        if let Some(&verdict) = self.verdicts.get(&key) {
            return Ok(verdict);
        }
        let (game, point) = (self.follower.game, self.clauses.relaxation.layout.point(values));
        let verdict = match self.follower.respond(&point, best)? {
            Found::Optimal(response) => {
                self.replies.add(self.clauses.of_reply(&response, self.follower.level(&response)));
                self.clauses.of_repair(&response).into_iter().for_each(|it| self.repairs.add(it));
                directions::add_towards(&self.clauses, &point, &response, &mut self.directions);
                self.settle(&point, &response, best)?
            }
            // Without products, a ray that improves the follower does so at every decision.
            Found::Unbounded
                if game.products().chain(&game.follower.terms).all(|it| it.factor().is_none()) =>
            {
                Verdict::Hopeless
            }
            Found::Nothing | Found::Unbounded => Verdict::Settled,
            Found::Unknown(_) => Verdict::Unknown,
        };
        if self.verdicts.len() * (key.len() + 8) > MOST_CACHED {
            self.verdicts.clear();
        }
        self.verdicts.insert(key, verdict);
        Ok(verdict)
    }

    fn settle(&mut self, point: &[f64], response: &[f64], best: &mut Best) -> Result<Verdict> {
        let (game, value) = (self.follower.game, best.value);
        let mut is_done = self.follower.settle(point, |it| self.is_switch[it], response, best)?;
        // The leader may prefer a tie in which the follower's switches differ.
        if game.columns_of(Player::Follower).any(|column| self.is_switch[column])
            && let Some(found) = best.point.clone().filter(|_| best.value < value)
        {
            let is_leaders = |column: usize| game.columns[column].player == Player::Leader;
            is_done &= self.follower.settle(&found, is_leaders, &found, best)?;
        }
        Ok(if is_done { Verdict::Settled } else { Verdict::Unknown })
    }

    /// A branch on a switch that is not fixed: just below its value if the point has raised it a
    /// little, and else in the middle of the longest range.
    fn split(&self, spot: &Spot) -> Option<Clause> {
        let range = |column: usize| spot.upper[column] - spot.lower[column];
        let is_raised = |column: usize| {
            spot.is_optimal
                && spot.values[column] > spot.lower[column] + 0.5
                && range(column) < 100.0
        };
        let open = self.switches.iter().copied().filter(|&column| range(column) > 0.0);
        let column = open
            .max_by(|&a, &b| is_raised(a).cmp(&is_raised(b)).then(range(a).total_cmp(&range(b))))?;
        let middle = spot.lower[column].midpoint(spot.upper[column]).floor();
        Some(Literal::split(
            column,
            if is_raised(column) { spot.values[column].round() - 1.0 } else { middle },
        ))
    }
}

impl Rule for Optimality<'_> {
    fn inspect(&mut self, spot: &Spot, best: &mut Best) -> Result<Vec<Clause>> {
        let mut clauses = self.pooled(spot, best);
        let is_decided = self.switches.iter().all(|&column| spot.is_whole_at(column));
        let is_fixed = self.switches.iter().all(|&column| spot.lower[column] == spot.upper[column]);
        let is_needed = (spot.is_whole && clauses.is_empty()) || is_fixed;
        let share = if is_decided { FOR_WHOLE } else { FOR_ROUNDED };
        if is_needed || self.guessed as f64 <= share * spot.work as f64 {
            let (problem, before) = (&self.clauses.relaxation.problem, best.work);
            let values = match is_decided {
                true => spot.rounded(problem),
                false => spot.rounded_in_turn(problem, &self.switches, &mut best.work),
            };
            let known = self.verdicts.len();
            let verdict = self.consult(&values, best)?;
            self.guessed +=
                if is_needed { 0 } else { best.work - before + 20 * values.len() as u64 };
            if self.verdicts.len() != known {
                clauses = self.pooled(spot, best);
            }
            match verdict {
                Verdict::Hopeless => return Ok(vec![Clause::new()]),
                Verdict::Settled if is_decided => {
                    clauses.push(elsewhere(&self.switches, &values, spot.lower, spot.upper))
                }
                Verdict::Settled | Verdict::Unknown => {}
            }
        }
        clauses.extend(self.clauses.relaxation.envelopes(spot.values, spot.lower, spot.upper));
        Ok(clauses)
    }

    fn divide(&mut self, spot: &Spot, best: &mut Best) -> Result<Division> {
        if let Some(clause) = self.split(spot) {
            return Ok(Division::Among(clause));
        }
        Ok(match self.consult(&spot.rounded(&self.clauses.relaxation.problem), best)? {
            Verdict::Settled | Verdict::Hopeless => Division::Among(Clause::new()),
            Verdict::Unknown => Division::Bounded(f64::NEG_INFINITY),
        })
    }
}
