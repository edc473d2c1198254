//! Why a model has no solution, in the user's own names.
//!
//! Where all rows can be met together, only the leader's rows are deleted, and each solve is a
//! search for any open decision.

mod filter;

use std::fmt;

use super::{branch, kkt, replies};
use crate::engine::record::Record;
use crate::model::program::{Head, Objective};
use crate::model::term::Term;
use crate::passes::optimality::System;
use crate::structure::Facts;
use crate::{Bilevel, Error, Method, Milp, Options, Player, Program, Result, Row, Solver, Status};

/// The most names of one player that a message lists.
const LISTED: usize = 20;

/// The reason why a model has no solution.
///
/// The variables' domains and SOS1 sets always hold, so only rows are named.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// What the rows rule out.
    pub kind: ConflictKind,
    /// The rows, in the model's order.
    pub rows: Vec<ConflictRow>,
    /// Whether it is proved that the conflict needs every one of the rows. A limit can prevent that.
    pub irreducible: bool,
    in_game: bool,
}

/// What the rows of a [`Conflict`] rule out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ConflictKind {
    /// No point meets them all, whoever chooses it.
    Rows,
    /// Some point meets all rows of the game, but no best response meets these of the leader.
    BestResponse,
    /// At every decision that meets these rows of the leader, the follower is unbounded if it has
    /// a response at all.
    UnboundedFollower,
}

/// A row of a [`Conflict`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConflictRow {
    /// Its handle.
    pub row: Row,
    /// Its name, such as `cover[7]`.
    pub name: String,
    /// Whose it is. In a single-level model, all rows are the leader's.
    pub player: Player,
}

impl Milp {
    /// Finds rows that cannot be met together, none of which can be left out.
    ///
    /// There is none if the model has a solution, or if a limit comes before the proof that it
    /// has not. A later limit leaves more rows than are needed.
    pub fn conflict(&self, solver: &dyn Solver, options: &Options) -> Result<Option<Conflict>> {
        let conflicts = |rows: &[usize]| {
            let condition = |(at, row)| self.conditions.get(row).map(|&when| (at, when));
            let conditions = rows.iter().enumerate().filter_map(condition).collect();
            let part = Self { program: part(self, rows), conditions, sets: self.sets.clone() };
            Ok(is_infeasible(part.solve(solver, &options.inner())?.status))
        };
        options.validate()?;
        let all: Vec<_> = (0..self.heads.len()).collect();
        if conflicts(&all)? != Some(true) {
            return Ok(None);
        }
        let found = filter::shrink(all, options, conflicts)?;
        Ok(Some(Conflict { in_game: false, ..Conflict::new(self, ConflictKind::Rows, found) }))
    }
}

impl Bilevel {
    /// Finds why no decision is open to the leader: rows of either player that cannot be met
    /// together, or else the leader's rows that leave the follower no best response.
    ///
    /// There is none if the game has a solution, or if a limit comes before the proof that it has
    /// not. A later limit leaves more rows than are needed.
    pub fn conflict(&self, solver: &dyn Solver, options: &Options) -> Result<Option<Conflict>> {
        options.validate()?;
        self.refuse_recourse(
            "conflict among its rows alone; `evaluate` tells why a decision is closed",
        )?;
        let options = &options.inner();
        // A row with a dual can be met by some value, and conflicts only with best responses.
        let is_dual = |column: usize| self.duals.row_of(column).is_some();
        let holds_dual = |term: &Term| is_dual(term.column()) || term.factor().is_some_and(is_dual);
        let all: Vec<_> =
            (0..self.heads.len()).filter(|&row| !self.row(row).iter().any(holds_dual)).collect();
        match self.rows_conflict(&all, solver, options)? {
            Some(true) => {
                let conflicts = |rows: &[usize]| self.rows_conflict(rows, solver, options);
                let found = filter::shrink(all, options, conflicts)?;
                return Ok(Some(Conflict::new(self, ConflictKind::Rows, found)));
            }
            Some(false) => {}
            None => return Ok(None),
        }
        let game = if self.has_duals() { &System::whole(&Facts::new(self))?.game() } else { self };
        let (leaders, followers): (Vec<_>, Vec<_>) =
            (0..game.heads.len()).partition(|&row| game.heads[row].player == Player::Leader);
        let conflicts = |rows: &[usize]| {
            let program = part(game, &[rows, &followers].concat());
            is_closed(&Self::new(program, (*game.follower).clone()), solver, options)
        };
        if conflicts(&leaders)? != Some(true) {
            return Ok(None);
        }
        let found = filter::shrink(leaders, options, conflicts)?;
        // A row on the decision alone cannot tell one response from another.
        let coupled = found.0.iter().any(|&row| self.couples(self.row(row)));
        let kind =
            if coupled { ConflictKind::BestResponse } else { ConflictKind::UnboundedFollower };
        Ok(Some(Conflict::new(self, kind, found)))
    }

    /// Whether no point meets these rows.
    fn rows_conflict(
        &self,
        rows: &[usize],
        solver: &dyn Solver,
        options: &Options,
    ) -> Result<Option<bool>> {
        let mut program = part(self, rows);
        program.heads.iter_mut().for_each(|head| head.player = Player::Leader);
        if rows.iter().flat_map(|&row| self.row(row)).any(|term| term.factor().is_some()) {
            // A follower who is content with anything leaves the choice to the leader.
            return is_closed(&Self::new(program, Objective::default()), solver, options);
        }
        program.columns.iter_mut().for_each(|column| column.player = Player::Leader);
        Ok(is_infeasible(Milp::new(program).solve(solver, options)?.status))
    }
}

/// All columns and some rows, with no objective.
fn part(whole: &Program, rows: &[usize]) -> Program {
    let mut program = whole.blank();
    program.columns.clone_from(&whole.columns);
    for &row in rows {
        program.push_row(whole.heads[row], whole.row(row).iter().copied());
    }
    program
}

/// Whether no decision is open to the leader.
fn is_closed(game: &Bilevel, solver: &dyn Solver, options: &Options) -> Result<Option<bool>> {
    let facts = Facts::new(game);
    let mut record = Record::new(&facts, solver, options, Method::Exact)?;
    let tree = if kkt::accepts(game).is_ok() { kkt::solve } else { branch::solve };
    match tree(&mut record) {
        Err(Error::Unsupported(_)) => replies::solve(&mut record),
        ended => ended,
    }?;
    Ok(is_infeasible(record.finish()?.status))
}

fn is_infeasible(status: Status) -> Option<bool> {
    (status != Status::Unknown).then_some(status == Status::Infeasible)
}

impl Conflict {
    fn new(program: &Program, kind: ConflictKind, (rows, irreducible): (Vec<usize>, bool)) -> Self {
        let describe = |row: usize| {
            let Head { name, player, .. } = program.heads[row];
            ConflictRow { row: Row::at(row), name: program.names.text(name), player }
        };
        Self { kind, rows: rows.into_iter().map(describe).collect(), irreducible, in_game: true }
    }

    /// Such as "the leader's rows `a`, `b`", if the player has any.
    fn rows_of(&self, player: Player) -> Option<String> {
        let rows: Vec<_> = self.rows.iter().filter(|row| row.player == player).collect();
        let names: Vec<_> = rows.iter().take(LISTED).map(|row| format!("`{}`", row.name)).collect();
        let owner = match player {
            _ if !self.in_game => "the",
            Player::Leader => "the leader's",
            Player::Follower => "the follower's",
        };
        match rows.len() {
            0 => None,
            1 => Some(format!("{owner} row {}", names[0])),
            2..=LISTED => Some(format!("{owner} rows {}", names.join(", "))),
            all => Some(format!("{owner} rows {} and {} more", names.join(", "), all - LISTED)),
        }
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lists = [Player::Leader, Player::Follower].map(|player| self.rows_of(player));
        let rows = lists.into_iter().flatten().collect::<Vec<_>>().join(" and ");
        let endless = "the follower is unbounded wherever it has a response";
        match (self.kind, self.rows.len()) {
            (ConflictKind::Rows, 0) => write!(f, "the variables' domains alone leave no solution"),
            (ConflictKind::Rows, 1) => {
                write!(f, "{rows} cannot be met within the variables' domains")
            }
            (ConflictKind::Rows, _) => write!(f, "{rows} cannot be met together"),
            (ConflictKind::BestResponse, _) => {
                write!(f, "all rows can be met together, but no best response meets {rows}")
            }
            (ConflictKind::UnboundedFollower, 0) => write!(f, "{endless}"),
            (ConflictKind::UnboundedFollower, _) => write!(f, "under {rows}, {endless}"),
        }?;
        if !self.irreducible {
            write!(f, " (fewer rows may do)")?;
        }
        Ok(())
    }
}
