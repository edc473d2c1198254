//! The linear part of a follower's optimality conditions.
//!
//! Write each of its rows and bounds as `a y + b x <= limit`, and let it minimize `c(x) y`. A response
//! is optimal exactly if there are duals, non-negative on inequalities, with
//!
//! ```text
//! c(x) + sum of dual * a = 0,
//! ```
//!
//! and each side is tight or has the dual 0. By strong duality, the last part says the same as that
//! `y` and the duals together minimize `c(x) y + sum of dual * (limit - b x)`. That is a follower
//! too, so a game with prices has an [equal](System::game) one without.
//!
//! Evaluations, conflicts, the final check and the methods that know no duals work on that game.

use super::products::{Identities, Leftover};
use crate::model::names::Name;
use crate::model::program::{Column, Head, Objective};
use crate::model::term::{NONE, Term, tidy};
use crate::passes::presolve::complete_duals;
use crate::{Bilevel, Domain, Error, Player, Program, Result, Row, Sense, Solution};

/// `terms <= limit`, or `terms == limit`.
#[derive(Clone, Debug)]
pub(super) struct Side {
    pub terms: Vec<Term>,
    pub limit: f64,
    pub is_equality: bool,
    /// The row, of which the terms are `scale` times. A bound has none.
    pub row: Option<usize>,
    pub scale: f64,
    pub name: Name,
    pub dual: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct System {
    pub stated: Bilevel,
    /// The game's columns and rows, and then the duals and theirs. Fixed variables are numbers in it.
    pub program: Program,
    pub(super) sides: Vec<Side>,
    /// By the game's column, the row that balances its cost, if the conditions are about it.
    pub(super) balances: Vec<Option<usize>>,
    /// By the game's row, whether a variable stands for its dual.
    pub(super) is_watched: Vec<bool>,
    /// The follower's objective on its own columns, `gain` times, to be minimized.
    costs: Vec<Term>,
    pub(super) gain: f64,
}

/// A power of ten that brings the largest coefficient near to 1, if it is far from that. Duals and
/// slacks are then of like size, and decimals stay decimals.
fn unit<'a>(terms: impl Iterator<Item = &'a Term>) -> f64 {
    let largest = terms.map(|term| term.coef.abs()).reduce(f64::max).unwrap_or(1.0);
    if (0.1..100.0).contains(&largest) { 1.0 } else { 10_f64.powi(-largest.log10().floor() as i32) }
}

/// Appends terms in which fixed variables are numbers, and returns the constant.
pub(crate) fn fold_fixed(game: &Program, terms: &[Term], out: &mut Vec<Term>) -> f64 {
    let mut constant = 0.0;
    for term in terms {
        let (mut coef, mut open) = (term.coef, [NONE; 2]);
        for column in term.factor().into_iter().chain([term.column()]) {
            match game.columns.get(column).and_then(|it| it.domain.fixed()) {
                Some(value) => coef *= value,
                None => open = [column as u32, open[0]],
            }
        }
        match open {
            [NONE, _] => constant += coef,
            [column, factor] => out.push(Term { coef, column, factor }),
        }
    }
    constant
}

impl System {
    /// The conditions on those of the follower's columns that are `wanted`. Its others count as given.
    /// The leader's products are made linear but for a `leftover`, or else named in the error.
    pub fn of(game: &Bilevel, wanted: fn(Domain) -> bool, leftover: Leftover) -> Result<Self> {
        let mut program = (*game.program).clone();
        program.rewrite_rows(|terms, out| fold_fixed(game, terms, out));
        let mut terms = Vec::new();
        let constant =
            game.objective.constant + fold_fixed(game, &game.objective.terms, &mut terms);
        program.objective = Objective::new(game.sense(), terms, constant);

        let is_own = |(at, it): (usize, &Column)| {
            let is_open = it.domain.fixed().is_none() && game.duals.row_of(at).is_none();
            it.player == Player::Follower && is_open && wanted(it.domain)
        };
        let own: Vec<bool> = game.columns.iter().enumerate().map(is_own).collect();
        let mut costs = Vec::new();
        fold_fixed(game, &game.follower.terms, &mut costs);
        costs.retain(|term| own[term.column()]);
        tidy(&mut costs, 0);
        let gain = game.follower.sense.sign() * unit(costs.iter()).max(1.0);
        costs.iter_mut().for_each(|term| term.coef *= gain);
        let mut is_watched = vec![false; game.heads.len()];
        game.duals.iter().for_each(|(_, row)| is_watched[row.index()] = true);

        let (sides, balances) = (Vec::new(), vec![None; own.len()]);
        let mut this =
            Self { stated: game.clone(), program, sides, balances, is_watched, costs, gain };
        for row in (0..game.heads.len()).filter(|&row| game.heads[row].player == Player::Follower) {
            this.add_row_sides(row, &own);
        }
        (0..own.len()).filter(|&column| own[column]).for_each(|it| this.add_bound_sides(it));
        this.add_balances(&own);
        this.add_prices();
        this.linearize(leftover).map_err(Error::Unsupported)?;
        Ok(this)
    }

    fn add_row_sides(&mut self, row: usize, own: &[bool]) {
        let (head, terms) = (self.program.heads[row], self.program.row(row).to_vec());
        let held = terms.iter().filter(|term| own[term.column()]);
        if !self.is_watched[row] && (held.clone().next().is_none() || self.make_bound(head, &terms))
        {
            return;
        }
        let (unit, is_equality) = (unit(held), head.lower == head.upper);
        for (sign, limit) in head.sides().take(if is_equality { 1 } else { 2 }) {
            let name = match !is_equality && head.sides().count() == 2 {
                true => {
                    self.program.names.derive(if sign > 0.0 { "up_" } else { "lo_" }, head.name)
                }
                false => head.name,
            };
            let (row, scale, limit) = (Some(row), sign * unit, limit * unit);
            let terms = terms.iter().map(|term| term.scaled(scale)).collect();
            self.push(Side { terms, limit, is_equality, row, scale, name, dual: 0 });
        }
    }

    /// Reads a row on one continuous variable as its bounds, if these leave it a choice.
    fn make_bound(&mut self, head: Head, terms: &[Term]) -> bool {
        let &[Term { coef, column, factor: NONE }] = terms else { return false };
        let domain = &mut self.program.columns[column as usize].domain;
        let (a, b) = (head.lower / coef, head.upper / coef);
        let (lower, upper) = (domain.lower.max(a.min(b)), domain.upper.min(a.max(b)));
        let is_bound = lower < upper && !domain.integer;
        if is_bound {
            *domain = Domain::continuous(lower + 0.0, upper + 0.0);
        }
        is_bound
    }

    fn add_bound_sides(&mut self, column: usize) {
        let (range, name) = (self.program.range(column), self.program.columns[column].name);
        for (prefix, scale, limit) in [("ub_", 1.0, range.upper), ("lb_", -1.0, -range.lower)] {
            if limit.is_finite() {
                let (terms, name) =
                    (vec![Term::new(scale, column)], self.program.names.derive(prefix, name));
                self.push(Side {
                    terms,
                    limit,
                    is_equality: false,
                    row: None,
                    scale,
                    name,
                    dual: 0,
                });
            }
        }
    }

    fn push(&mut self, side: Side) {
        let domain = if side.is_equality { Domain::FREE } else { Domain::NON_NEGATIVE };
        let name = self.program.names.derive("dual_", side.name);
        self.sides.push(Side { dual: self.program.columns.len(), ..side });
        self.program.columns.push(Column { domain, player: Player::Follower, name });
    }

    fn add_balances(&mut self, own: &[bool]) {
        let (mut rows, mut levels) = (vec![Vec::new(); own.len()], vec![0.0; own.len()]);
        for side in &self.sides {
            for term in &side.terms {
                rows[term.column()].push(Term { column: side.dual as u32, ..*term });
            }
        }
        for term in &self.costs {
            match term.factor() {
                Some(factor) => rows[term.column()].push(Term::new(term.coef, factor)),
                None => levels[term.column()] -= term.coef,
            }
        }
        for (column, terms) in rows.into_iter().enumerate().filter(|it| own[it.0]) {
            let name = self.program.names.derive("dual_", self.program.columns[column].name);
            self.balances[column] = Some(self.push_equation(name, terms, levels[column]));
        }
    }

    /// Ties each variable that stands for a dual to the sides of its row.
    fn add_prices(&mut self) {
        for (var, row) in self.stated.duals.clone().iter() {
            let name = self.program.names.derive("is_", self.program.columns[var.index()].name);
            let terms = self.price(row.index()).chain([Term::new(-1.0, var.index())]).collect();
            self.push_equation(name, terms, 0.0);
        }
    }

    fn push_equation(&mut self, name: Name, terms: Vec<Term>, level: f64) -> usize {
        let head = Head { player: Player::Follower, ..Head::new(name, level, level) };
        self.program.push_row(head, terms)
    }

    pub(super) fn sides_of(&self, row: usize) -> &[Side] {
        let before = |row| self.sides.partition_point(|side| side.row.is_some_and(|it| it < row));
        &self.sides[before(row)..before(row + 1)]
    }

    /// How fast the follower's optimum grows with the sides of a row, in terms of the duals.
    pub(super) fn price(&self, row: usize) -> impl Iterator<Item = Term> {
        self.sides_of(row).iter().map(|side| Term::new(-side.scale / self.gain, side.dual))
    }

    pub(super) fn is_own(&self, column: usize) -> bool {
        self.balances.get(column).is_some_and(Option::is_some)
    }

    /// Rewrites the leader's objective and rows.
    fn linearize(&mut self, leftover: Leftover) -> Result<(), String> {
        let has_product = |terms: &[Term]| terms.iter().any(|term| term.factor().is_some());
        let Self { program, .. } = &*self;
        if !has_product(&program.objective.terms)
            && !program.rows_of(Player::Leader).any(|it| has_product(it.1))
        {
            return Ok(());
        }
        let identities = Identities::new(self, leftover);
        let terms = identities.rewrite(&program.objective.terms, "the leader's objective")?;
        let mut rows = Vec::new();
        for (row, (head, terms)) in program.each_row().enumerate() {
            let place = || format!("the row `{}`", program.row_name(Row::at(row)));
            rows.push(match head.player == Player::Leader && has_product(terms) {
                true => Some(identities.rewrite(terms, &place())?),
                false => None,
            });
        }
        self.program.objective = Objective::new(program.sense(), terms, program.objective.constant);
        let mut rows = rows.into_iter();
        self.program.rewrite_rows(|terms, out| {
            out.extend(rows.next().flatten().as_deref().unwrap_or(terms));
            0.0
        });
        Ok(())
    }

    /// The game whose follower chooses both the response and the duals. It keeps all handles.
    pub fn game(&self) -> Bilevel {
        let mut gap = self.costs.clone();
        for side in &self.sides {
            let leaders = side.terms.iter().filter(|term| !self.is_own(term.column()));
            let dual = side.dual as u32;
            gap.extend(leaders.map(|it| Term { coef: -it.coef, column: dual, factor: it.column }));
            gap.push(Term::new(side.limit, side.dual));
        }
        Bilevel::new(self.program.clone(), Objective::new(Sense::Minimize, gap, 0.0))
    }

    /// The values and the duals by the stated game's handles, from a point of these columns.
    pub fn solution(&self, point: &[f64]) -> Solution {
        let at = |column: usize| point.get(column).copied().unwrap_or(f64::NAN);
        let values: Vec<f64> = (0..self.stated.columns.len()).map(at).collect();
        let dual = |row: usize| {
            let parts = self.price(row).map(|term| term.coef * at(term.column()));
            parts.reduce(|a, b| a + b).map_or(f64::NAN, |dual| dual + 0.0)
        };
        let mut duals: Vec<f64> = (0..self.stated.heads.len()).map(dual).collect();
        if (0..self.program.columns.len()).all(|column| !at(column).is_nan()) {
            complete_duals(&self.stated, &values, &mut duals);
        }
        Solution { values, duals }
    }
}
