//! Branching on the follower's replies, for the games that no tree covers: an integer follower under
//! a continuous leader, and linking integers without bounds.
//!
//! The high-point relaxation lets the leader choose the response `y`. If the follower has a better
//! [reply] `r` there, then every solution has `f(x, y) <= f(x, r)`, or breaks a row of `r` outright.
//! Each of these cases is a [cell], and each cell a mixed-integer program (Xu and Wang 2014). Where
//! the leader moves no row there is just one case, which is a cut. No M is needed.
//!
//! A broken row is a strict inequality, so a cell may not attain its least value. That value is still
//! a bound, and points just inside the cell come as near to it as the solver can tell apart.
//!
//! The cell with the least bound goes first. A cut is made for each independent block of the
//! follower.

mod ceilings;
mod cell;
mod master;
mod rays;
mod reply;

use std::rc::Rc;

use super::bid::Bid;
use crate::answer::{NO_OPTIMUM, tolerance};
use crate::engine::record::Record;
use crate::engine::response::Response;
use crate::structure::Facts;
use crate::{Error, Result};
use cell::{Cell, Lowest};
use master::{Inequality, Master};
use reply::Reply;

/// The most replies on the way to a cell, and to one without a bound. Unbounded integers have no last one.
const DEEPEST: [usize; 2] = [2000, 100];
/// The most rounds of cuts for one response.
const PURSUIT: usize = 20;
/// An unbounded cell is followed until its values are of this size.
const FARTHEST: f64 = 1e8;

pub(super) fn bid(facts: &Facts, seconds: f64) -> Result<Bid> {
    Master::check(&facts.game)?;
    Ok(Bid::new(seconds, "each better reply of the follower gives a cut, or a few cases", solve))
}

pub(super) fn solve(record: &mut Record) -> Result<()> {
    let mut master = Master::of(record.game)?;
    ceilings::add(&mut master, record)?;
    let (open, floor, infimum) = (vec![Cell::whole()], f64::INFINITY, f64::INFINITY);
    Search { record, master, open, floor, infimum, capped: Vec::new(), obstacle: None }.run()
}

struct Search<'r, 'a> {
    record: &'r mut Record<'a>,
    master: Master<'a>,
    open: Vec<Cell>,
    /// The least bound of a cell that has left the search.
    floor: f64,
    /// The least value that solutions come near to without attaining it.
    infimum: f64,
    /// The replies whose cut holds everywhere.
    capped: Vec<Reply>,
    /// Why a cell was given up.
    obstacle: Option<String>,
}

/// What the true follower makes of a point.
enum Verdict {
    Solution,
    /// It has better replies in these blocks.
    Beaten(Vec<Reply>),
    /// It is unbounded, and this cut says where it is not.
    Endless(Inequality),
    /// It contradicts the cell, or was stopped.
    Unclear,
}

impl Search<'_, '_> {
    fn run(mut self) -> Result<()> {
        let mut visited = 0;
        while !self.record.is_over() {
            let order =
                |a: &Cell, b: &Cell| a.bound.total_cmp(&b.bound).then(b.depth().cmp(&a.depth()));
            let least = (0..self.open.len()).min_by(|&a, &b| order(&self.open[a], &self.open[b]));
            let Some(at) = least.filter(|&at| self.open[at].bound < self.cutoff()) else { break };
            let mut cell = self.open.swap_remove(at);
            match self.visit(&mut cell) {
                Err(error @ Error::Solver { .. }) if self.record.best().is_some() => {
                    self.give_up(&cell, error)
                }
                ended => ended?,
            }
            visited += 1;
            self.record.raise_bound(self.open.iter().map(|it| it.bound).fold(self.floor, f64::min));
            self.record.count_nodes(visited);
        }
        let bound = self.open.iter().map(|it| it.bound).fold(self.floor, f64::min);
        if self.infimum < self.record.value() - tolerance(bound)
            && self.infimum <= bound + tolerance(bound)
        {
            self.record.warn([NO_OPTIMUM.into()]);
        } else if !self.record.is_over() {
            self.record
                .warn(self.obstacle.map(|cause| format!("part of the search stays open: {cause}")));
        }
        Ok(())
    }

    /// Beside an infimum, only a cell that might attain it is of interest.
    fn cutoff(&self) -> f64 {
        self.record.cutoff().min(self.infimum + tolerance(self.infimum))
    }

    fn give_up(&mut self, cell: &Cell, cause: impl ToString) {
        self.floor = self.floor.min(cell.bound);
        self.obstacle.get_or_insert(cause.to_string());
    }

    fn visit(&mut self, cell: &mut Cell) -> Result<()> {
        let (record, cutoff) = (&*self.record, self.cutoff());
        let (points, is_attained) = match cell.lowest(&self.master, record, cutoff)? {
            Lowest::Above(bound) => {
                self.floor = self.floor.min(bound);
                return Ok(());
            }
            Lowest::Unknown => (Vec::new(), false),
            Lowest::At(point) => (vec![point], true),
            Lowest::Near(points) => (points, false),
        };
        for point in points {
            match self.judge(cell, &point)? {
                Verdict::Solution => return self.accept(cell, &point, is_attained),
                Verdict::Beaten(replies) => {
                    self.try_decision(&point)?;
                    self.divide(cell, replies);
                    self.pursue(&point)?;
                }
                Verdict::Endless(cut) => {
                    self.master.cuts.push(cut);
                    self.open.push(cell.clone());
                }
                Verdict::Unclear => continue,
            }
            return Ok(());
        }
        self.give_up(cell, "its numbers allow no proof");
        Ok(())
    }

    fn judge(&mut self, cell: &Cell, point: &[f64]) -> Result<Verdict> {
        let Some(best) = self.record.oracle.any_best(point, self.record.options)? else {
            let cut =
                rays::of_follower(self.record, point)?.filter(|it| !self.master.cuts.contains(it));
            return Ok(cut.map_or(Verdict::Unclear, Verdict::Endless));
        };
        let (mut replies, mut is_clear) = (Vec::new(), true);
        for (at, block) in self.master.blocks.iter().enumerate() {
            let loss = block.loss(point, &best);
            if loss <= 1e-10 {
                continue;
            }
            let reply = Reply::of(&self.master, at, &best);
            if cell.barred.iter().any(|it| **it == reply) {
                is_clear = false;
            } else if self.capped.contains(&reply) || cell.capped.iter().any(|it| **it == reply) {
                // Its cut holds, but for the solver's tolerance.
                is_clear &= loss <= 1e-7;
            } else {
                replies.push(reply);
            }
        }
        Ok(match replies.is_empty() {
            false => Verdict::Beaten(replies),
            true if is_clear && self.meets_rows(point) => Verdict::Solution,
            true => Verdict::Unclear,
        })
    }

    /// Points here lie just beside a limit on purpose, so the usual tolerance would pass false ones.
    fn meets_rows(&self, point: &[f64]) -> bool {
        (0..self.record.game.heads.len()).all(|row| self.record.game.meets(row, point, 1e-9))
    }

    fn try_decision(&mut self, point: &[f64]) -> Result<()> {
        match self.record.ask(point, self.record.options)? {
            Response::Best(values) if !self.meets_rows(&values) => {}
            _ if self.record.game.broken_row(point).is_some() => {}
            response => self.record.note(point, &response),
        }
        Ok(())
    }

    fn accept(&mut self, cell: &Cell, point: &[f64], is_attained: bool) -> Result<()> {
        let value = self.record.game.sense().sign() * self.record.game.objective.at(point);
        self.try_decision(point)?;
        if value < self.record.value() - tolerance(value) / 2.0 {
            self.record.offer(point);
        }
        if cell.bound > f64::NEG_INFINITY {
            self.floor = self.floor.min(cell.bound);
            self.infimum = self.infimum.min(if is_attained { f64::INFINITY } else { cell.bound });
        } else if rays::of_leader(self.record, &self.master, cell, point)? {
            self.record.prove_unbounded();
        } else if value < -FARTHEST {
            self.give_up(cell, "its solutions keep getting better, so the game may be unbounded");
        } else {
            self.open.push(cell.clone());
        }
        Ok(())
    }

    fn cut(&mut self, reply: Reply) {
        self.master.cuts.push(reply.cap(&self.master));
        self.capped.push(reply);
    }

    /// Where the leader only sets prices, seeks the best ones at which the follower's integers are those
    /// of `point`. That takes only easy solves, and brings both solutions and cuts.
    fn pursue(&mut self, point: &[f64]) -> Result<()> {
        if self.record.game.shapes_responses() {
            return Ok(());
        }
        let mut cell = Cell::of_response(self.record.game, point);
        for _ in 0..PURSUIT {
            let Lowest::At(point) = cell.lowest(&self.master, self.record, self.cutoff())? else {
                break;
            };
            let verdict = self.judge(&cell, &point)?;
            self.try_decision(&point)?;
            let Verdict::Beaten(replies) = verdict else { break };
            replies.into_iter().for_each(|reply| self.cut(reply));
        }
        Ok(())
    }

    /// Adds all cuts that hold everywhere, or else branches on the reply with the fewest cases.
    fn divide(&mut self, cell: &Cell, replies: Vec<Reply>) {
        if cell.depth() >= DEEPEST[usize::from(cell.bound == f64::NEG_INFINITY)] {
            return self.give_up(cell, "the follower has ever new replies; bound its integers");
        }
        let with_rows = |reply: Reply| (reply.rows(&self.master), reply);
        let mut replies: Vec<_> = replies.into_iter().map(with_rows).collect();
        replies.sort_by_key(|it| std::cmp::Reverse(it.0.len()));
        if replies.last().is_some_and(|it| it.0.is_empty()) {
            replies.into_iter().filter(|it| it.0.is_empty()).for_each(|it| self.cut(it.1));
            return self.open.push(cell.clone());
        }
        let Some((rows, reply)) = replies.pop() else { return };
        let (reply, mut rest) = (Rc::new(reply), cell.clone());
        for (row, implied) in rows {
            let mut broken = rest.clone();
            broken.rows.extend(
                implied.into_iter().chain([row.negated(&self.master.program)]).map(Rc::new),
            );
            broken.barred.push(reply.clone());
            self.open.push(broken);
            rest.rows.push(Rc::new(row));
        }
        rest.rows.push(Rc::new(reply.cap(&self.master)));
        rest.capped.push(reply);
        self.open.push(rest);
    }
}
