//! Branch and bound on the follower's value, after Xu and Wang (2014).
//!
//! A node solves the high-point relaxation, and then the follower at the decision that it found.
//! If the follower does better than the relaxation assumed, the node divides: either that response
//! stays feasible, and then the follower does at least as well, or some first row excludes it.
//! Where that does not remove the point, the node settles the decision alone and divides the rest.

mod paths;
mod pool;
mod ranges;
mod relaxation;
mod side;
mod switches;

use foldhash::HashSet;

use super::record::Record;
use super::response::Response;
use super::tree::{self, Relaxed, Search, Step};
use crate::answer::tolerance;
use crate::model::range::Range;
use crate::{Bilevel, Error, Player, Result};
use paths::{Node, Paths};
use pool::{Pool, Verdict};
use ranges::Ranges;
use relaxation::Relaxation;
use side::Side;
use switches::Switches;

/// Why the method does not cover a game. A bound that only several rows imply is left to [`solve`].
pub(super) fn accepts(game: &Bilevel) -> Result<(), String> {
    Switches::of(game).map(drop)
}

pub(super) fn solve(record: &mut Record) -> Result<()> {
    let game = record.game;
    let mut switches = Switches::of(game).map_err(Error::Unsupported)?;
    if !switches.bound(record)? {
        return Ok(());
    }
    let Switches { linking, all, ranges: Some(ranges) } = switches else {
        record.raise_bound(f64::INFINITY);
        return Ok(());
    };
    let (paths, pool, settled) = (Paths::default(), Pool::new(game), HashSet::default());
    let mut search = Branch { game, linking, switches: all, ranges, paths, pool, settled };
    tree::run(record, &mut search, None)
}

struct Branch<'a> {
    game: &'a Bilevel,
    linking: Vec<usize>,
    switches: Vec<usize>,
    ranges: Ranges,
    paths: Paths,
    pool: Pool,
    /// The values of the switches whose best solution has been offered.
    settled: HashSet<Vec<i64>>,
}

impl Search for Branch<'_> {
    type Node = Node;

    fn expand(&mut self, record: &mut Record, &node: &Node, bound: &mut f64) -> Result<Step<Node>> {
        let game = self.game;
        let Some(ranges) = self.ranges_of(node) else { return Ok(Step::Split(Vec::new())) };
        let pooled = self.pool.valid_in(game, &ranges);
        let (ceiling, beyond) = self.ceiling(record).unzip();
        let sides: Vec<_> = (self.paths.sides(node))
            .chain(pooled.iter().map(|&reply| &self.pool.replies[reply].conclusion))
            .chain(&ceiling)
            .collect();
        let (relaxation, milp) = Relaxation::new(game, &ranges, &sides);
        let mut proved = *bound;
        let relaxed = tree::relax(milp, record.solver, &record.options.inner(), &mut proved)?;
        let beyond = beyond.unwrap_or(f64::INFINITY);
        *bound =
            bound.max(if matches!(relaxed, Relaxed::Empty) { beyond } else { proved.min(beyond) });
        let point = match relaxed {
            Relaxed::Optimal(point) | Relaxed::Unbounded(point) if *bound < record.cutoff() => {
                point
            }
            Relaxed::Stopped(Some(point)) => {
                record.leave_unfinished(&point);
                return Ok(Step::Open);
            }
            _ => return Ok(Step::Open),
        };

        record.leave_unfinished(&point);
        let reply = match self.pool.respond(record, key(&self.linking, &point), &point)? {
            Some(Verdict::Best(reply)) => reply,
            // A ray that improves the follower does so wherever the follower is feasible.
            Some(Verdict::Unbounded) if self.pool.has_fixed_rays(game) => {
                return Ok(Step::Split(Vec::new()));
            }
            Some(_) => {
                let decision = sides_around(&self.linking, &ranges, &point);
                return Ok(Step::Split(self.paths.divide(node, decision, None).0));
            }
            None => return Ok(Step::Open),
        };
        let settled = self.settle(record, reply, &point)?;

        let Side { terms, limit, .. } = &self.pool.replies[reply].conclusion;
        let excess = relaxation.activity(terms, &point) - limit;
        let is_new = !pooled.contains(&reply) && !self.paths.has_used(node, reply);
        Ok(if is_new && (excess > 1e-7 || bound.is_infinite()) {
            Step::Split(self.on_reply(node, reply, &ranges))
        } else if let Some((y, x)) = relaxation.worst_product(&point) {
            let column = if self.switches.binary_search(&x).is_ok() { x } else { y };
            Step::Split(self.on_value(
                node,
                column,
                point[column].min(ranges.0[column].upper - 1.0),
            ))
        } else if settled {
            let decision = sides_around(&self.switches, &ranges, &point);
            Step::Split(self.paths.divide(node, decision, None).0)
        } else {
            Step::Open
        })
    }

    fn halve(&mut self, &node: &Node) -> Option<Vec<Node>> {
        let Some(ranges) = self.ranges_of(node) else { return Some(Vec::new()) };
        let column = *self.switches.iter().find(|&&column| !ranges.is_fixed(column))?;
        let Range { lower, upper } = ranges.0[column];
        Some(self.on_value(node, column, lower.midpoint(upper).floor()))
    }
}

impl Branch<'_> {
    fn ranges_of(&self, node: Node) -> Option<Ranges> {
        self.ranges.clone().tightened(self.game, &self.paths.sides(node).collect::<Vec<_>>())
    }

    /// A side that drops solutions which are not worth finding, and a bound on those.
    fn ceiling(&self, record: &Record) -> Option<(Side, f64)> {
        let (objective, cutoff) = (&self.game.objective, record.cutoff());
        if !cutoff.is_finite() || objective.terms.is_empty() {
            return None;
        }
        let sign = objective.sense.sign();
        let terms: Vec<_> = objective.terms.iter().map(|term| term.scaled(sign)).collect();
        let (constant, level) = (sign * objective.constant, cutoff - sign * objective.constant);
        // The limit keeps clear of the best value, where the solver's tolerance would decide.
        let (limit, beyond) = match side::grid(self.game, &terms) {
            Some(step) if step > 1e-3 && level.abs() < 1e5 * step => {
                let beyond = (level / step).ceil() * step;
                (beyond - step / 2.0, beyond)
            }
            _ => (level + 1e-4 * level.abs().max(1.0), level + 5e-5 * level.abs().max(1.0)),
        };
        Some((Side::new(terms, limit), (constant + beyond).max(cutoff)))
    }

    /// Offers the best solution that agrees with `point` on all switches, given the best `reply`
    /// there. Says whether that is done.
    fn settle(&mut self, record: &mut Record, reply: usize, point: &[f64]) -> Result<bool> {
        let (game, key) = (self.game, key(&self.switches, point));
        if self.settled.contains(&key) {
            return Ok(true);
        }
        let mut ranges = self.ranges.clone();
        self.switches.iter().for_each(|&column| ranges.0[column] = Range::point(point[column]));
        let conclusion = &self.pool.replies[reply].conclusion;
        let milp = Relaxation::new(game, &ranges, &[conclusion]).1;
        let options = record.options.inner();
        match tree::relax(milp, record.solver, &options, &mut f64::NEG_INFINITY.clone())? {
            Relaxed::Empty => {}
            Relaxed::Unbounded(_) => record.prove_unbounded(),
            Relaxed::Stopped(_) => return Ok(false),
            Relaxed::Optimal(values) => {
                // A solver's tolerance grows with the row, and may pass a worse response as a tie.
                let cost: f64 = conclusion.terms.iter().map(|term| term.at(&values)).sum();
                if cost > conclusion.limit + 2.0 * tolerance(conclusion.limit) {
                    return Ok(false);
                }
                let is_fixed = |&column: &usize| game.columns[column].player == Player::Follower;
                if self.switches.iter().any(is_fixed) {
                    // The leader may prefer a tie in which the follower's switches differ.
                    if matches!(record.try_decision(&values)?, Response::Stopped { .. }) {
                        return Ok(false);
                    }
                }
                record.offer(&values);
            }
        }
        self.settled.insert(key);
        Ok(true)
    }

    fn on_reply(&mut self, node: Node, at: usize, ranges: &Ranges) -> Vec<Node> {
        let reply = &self.pool.replies[at];
        let mut open: Vec<_> = reply.conditions.iter().filter(|it| !ranges.implies(it)).collect();
        // With the tightest conditions first, the later parts tend to be empty.
        let room = |side: &Side| {
            let Range { lower, upper } = ranges.activity(&side.terms);
            (side.limit - lower) / (upper - lower)
        };
        open.sort_by(|a, b| room(a).total_cmp(&room(b)));
        let (mut parts, feasible) =
            self.paths.divide(node, open.into_iter().cloned().collect(), Some(at));
        parts.push(self.paths.extend(feasible, reply.conclusion.clone(), Some(at)));
        parts
    }

    /// Divides into `column <= value` and the rest.
    fn on_value(&mut self, node: Node, column: usize, value: f64) -> Vec<Node> {
        let (mut parts, below) =
            self.paths.divide(node, vec![Side::bound(1.0, column, value)], None);
        parts.push(below);
        parts
    }
}

fn key(columns: &[usize], point: &[f64]) -> Vec<i64> {
    columns.iter().map(|&column| point[column] as i64).collect()
}

/// The sides that hold `columns` at their values in `point`.
fn sides_around(columns: &[usize], ranges: &Ranges, point: &[f64]) -> Vec<Side> {
    let both = |&column: &usize| [1.0, -1.0].map(|sign| Side::bound(sign, column, point[column]));
    columns.iter().flat_map(both).filter(|side| !ranges.implies(side)).collect()
}
