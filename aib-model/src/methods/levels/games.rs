//! Finds the worst move by the methods for two levels.
//!
//! They skip a move that leaves the recourse infeasible, whereas here it closes the decision. So such
//! a move is looked for first, by a game of its own, unless one answer is sure to fit every move.
//! Where moves become copies in a master, a [climb](super::climb) often finds one that is enough.

use super::climb::Climber;
use super::corners::Corners;
use super::opponent::{Move, Opponent, Rank, Reply};
use super::parts::Parts;
use crate::answer::{drift, tolerance};
use crate::model::range::Range;
use crate::{Answer, Bilevel, Error, Method, Milp, Options, Result, Solver, Status};

/// A breach up to this size may be a solver's tolerance.
const NEGLIGIBLE: f64 = 1e-7;
/// Climbs start from this many of the latest moves.
const STARTS: usize = 4;
const INNER: &str = "in the inner game, where the follower leads and the recourse follows";

pub(super) struct Games<'a> {
    parts: &'a Parts,
    solver: &'a dyn Solver,
    options: Options,
    /// The moves so far with their stakes, and whether those hold at every decision.
    known: Vec<(Vec<f64>, f64)>,
    is_detached: bool,
    climbs: bool,
    /// The first decision that was proved open, and its margin.
    open: Option<(Vec<f64>, f64)>,
    method: Option<Method>,
    warnings: Vec<String>,
}

/// Whether the recourse can answer every move.
enum Safety {
    /// It can, within this margin on its rows.
    Safe(f64),
    /// That is not proved, and this is all there is to say about the decision.
    Unsafe(Reply),
}

fn unproved(found: Move, ceiling: Option<f64>) -> Reply {
    Reply::Move(Move { rank: Rank::Unproved { ceiling }, ..found })
}

impl<'a> Games<'a> {
    pub fn new(parts: &'a Parts, solver: &'a dyn Solver, options: &Options) -> Self {
        let is_detached = parts.is_detached();
        Self {
            parts,
            solver,
            options: options.inner(),
            known: Vec::new(),
            is_detached,
            climbs: !is_detached && super::takes_shortcuts(parts, options),
            open: None,
            method: None,
            warnings: Vec::new(),
        }
    }

    /// The known move that is enough, and that the fewest changes of the decision rule out.
    fn recall(&self, point: &[f64], enough: f64, ranges: &[Range]) -> Option<Move> {
        let strong = self.known.iter().filter(|(_, stake)| self.is_detached && *stake >= enough);
        let allowed = strong.filter_map(|(values, stake)| {
            Some(Move::new(self.repeated(values, point)?, *stake, Rank::Enough))
        });
        allowed.min_by_key(|it| self.parts.stays(&it.values, ranges).len())
    }

    /// The move in `values` after the decision in `point`, if that allows it.
    fn repeated(&self, values: &[f64], point: &[f64]) -> Option<Vec<f64>> {
        let (parts, mut values) = (self.parts, values.to_vec());
        parts.leader.iter().for_each(|&column| values[column] = point[column]);
        parts.restricted_rows.iter().all(|&row| parts.allows(row, &values)).then_some(values)
    }

    /// The best move that climbs find, from the one in `first` and from the latest.
    fn climb(&self, first: &[f64]) -> Result<Option<Move>> {
        let Some(mut climber) = Climber::new(self.parts, first, self.solver, &self.options) else {
            return Ok(None);
        };
        let latest = self.known.iter().rev().filter_map(|it| self.repeated(&it.0, first));
        for start in latest.take(STARTS).chain([first.to_vec()]) {
            match climber.climb(start) {
                // The whole solves have their repairs.
                Err(Error::Solver { .. }) => break,
                ended => ended?,
            }
        }
        Ok(climber.best)
    }

    fn search(&mut self, point: &[f64], enough: f64) -> Result<Reply> {
        let any = self.solve_model(&self.parts.moves_model(point))?;
        let first = match any.values() {
            Some(values) => values,
            None if any.status == Status::Infeasible => return Ok(Reply::Stuck),
            None => return Ok(Reply::Stopped),
        };
        let is_sure = self.solve_model(&self.parts.sure_answers(first))?.solution.is_some();
        let climbed = if self.climbs { self.climb(first)? } else { None };
        // A proof that the decision is open can wait, once a limit would leave another.
        let decisive = if self.open.is_some() { enough } else { f64::INFINITY };
        let climbed = match climbed {
            Some(found) if !is_sure && found.stake >= decisive => return Ok(Reply::Move(found)),
            other => other.filter(|found| found.stake.is_finite()),
        };
        let margin = match if is_sure { Safety::Safe(0.0) } else { self.safety(first)? } {
            Safety::Safe(margin) => margin,
            Safety::Unsafe(reply) => return Ok(reply),
        };
        self.open.get_or_insert_with(|| (point.to_vec(), margin));
        match climbed {
            Some(found) if found.stake >= enough => Ok(unproved(found, None)),
            weak => self.worst(point, margin, weak),
        }
    }

    /// Solves the inner game of an open decision. A `climbed` move stands in if that falls short of it.
    fn worst(&mut self, point: &[f64], margin: f64, climbed: Option<Move>) -> Result<Reply> {
        let answer = self.solve_game(&self.parts.inner_game(point, margin), self.options.method)?;
        self.method = answer.method.or(self.method);
        let solved =
            answer.values().zip(answer.value).filter(|_| answer.value == answer.worst_case);
        let exceeds = |found: &Move, stake: f64| found.stake - stake > drift(stake);
        let stronger = climbed.filter(|found| solved.is_none_or(|it| exceeds(found, it.1)));
        Ok(match (answer.status, stronger, solved) {
            (Status::Unbounded, ..) => Reply::Boundless,
            (_, Some(found), _) => {
                let ceiling = answer.bound.filter(|&bound| !exceeds(&found, bound));
                unproved(found, ceiling)
            }
            (Status::Infeasible, ..) => Reply::Bottomless,
            (_, _, Some((values, stake))) => {
                let found = Move::new(values.to_vec(), stake, Rank::Worst);
                let is_worst = answer.bound.is_some_and(|bound| bound - stake <= tolerance(stake));
                if is_worst { Reply::Move(found) } else { unproved(found, answer.bound) }
            }
            _ => Reply::Stopped,
        })
    }

    /// `first` holds the decision and any move that it allows.
    fn safety(&mut self, first: &[f64]) -> Result<Safety> {
        if let Some((open, margin)) = self.open.as_ref().filter(|_| self.is_detached)
            && self.parts.allows_no_more(first, open)
        {
            return Ok(Safety::Safe(*margin));
        }
        let answer = self.solve_game(&self.parts.breach_game(first), Method::Auto)?;
        let breach = answer.value.unwrap_or(f64::INFINITY);
        let suspect = match (answer.status, answer.values()) {
            (Status::Optimal, _) if breach <= NEGLIGIBLE => {
                return Ok(Safety::Safe(2.0 * breach.max(0.0)));
            }
            (Status::Unbounded, _) => return Ok(Safety::Unsafe(Reply::Boundless)),
            // Even the rows that no move bears on cannot be met.
            (Status::Infeasible, _) => first,
            (_, Some(values)) => &values[..first.len()],
            (_, None) => return Ok(Safety::Unsafe(Reply::Stopped)),
        };
        Ok(match self.solve_model(&self.parts.recourse_model(suspect))?.status {
            Status::Infeasible => Safety::Unsafe(Reply::Move(Move::new(
                suspect.to_vec(),
                f64::INFINITY,
                Rank::Enough,
            ))),
            Status::Optimal | Status::Unbounded if answer.status == Status::Optimal => {
                Safety::Safe(2.0 * breach)
            }
            _ => Safety::Unsafe(Reply::Stopped),
        })
    }

    fn solve_model(&mut self, model: &Milp) -> Result<Answer> {
        let answer = model.solve(self.solver, &self.options.clone().with_light(true))?;
        Ok(self.heard(answer))
    }

    fn solve_game(&mut self, game: &Bilevel, method: Method) -> Result<Answer> {
        let corners = Corners::of(game).filter(|_| method != Method::Kkt);
        let game = corners.as_ref().map_or(game, |corners| &corners.game);
        match game.solve(self.solver, &self.options.clone().with_method(method)) {
            Ok(mut answer) => {
                if let (Some(corners), Some(solution)) = (&corners, &mut answer.solution) {
                    solution.values = corners.back(&solution.values);
                }
                answer.warnings.iter_mut().for_each(|it| *it = format!("{INNER}, {it}"));
                Ok(self.heard(answer))
            }
            Err(Error::Unsupported(reason)) => {
                Err(Error::Unsupported(format!("{INNER}, {reason}")))
            }
            Err(error) => Err(error),
        }
    }

    /// Keeps the warnings of a solve, unless they only say that a limit stopped it.
    fn heard(&mut self, mut answer: Answer) -> Answer {
        if !self.options.should_stop() {
            self.warnings.append(&mut answer.warnings);
        }
        answer
    }
}

impl Opponent for Games<'_> {
    fn reply(&mut self, point: &[f64], enough: f64, ranges: &[Range]) -> Result<Reply> {
        if let Some(known) = self.recall(point, enough, ranges) {
            return Ok(Reply::Move(known));
        }
        let reply = self.search(point, enough)?;
        if let Reply::Move(found) = &reply {
            self.known.push((found.values.clone(), found.stake));
        }
        Ok(reply)
    }

    fn gives_conditions(&self) -> bool {
        self.is_detached
    }

    fn method(&self) -> Option<Method> {
        self.method
    }

    fn warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }
}
