//! The sparse, flat store behind every model and every stage of a reformulation.

use super::names::{Name, Names};
use super::range::Range;
use super::term::{NONE, Term, by_column, tidy};
use super::{Domain, Level, Player, Row, Sense, Var};
use crate::lists::Lists;
use crate::{Error, Result};

/// How far a solver's point may violate a row or bound, relative to the size of its terms.
pub(crate) const FEASIBILITY: f64 = 1e-5;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    pub domain: Domain,
    pub player: Player,
    pub name: Name,
}

/// A row without its terms: `lower <= terms <= upper`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Head {
    pub lower: f64,
    pub upper: f64,
    pub player: Player,
    pub name: Name,
}

impl Head {
    /// A row of the leader, or of a single-level model.
    pub fn new(name: Name, lower: f64, upper: f64) -> Self {
        Self { lower, upper, player: Player::Leader, name }
    }

    /// The finite sides, each as `sign * terms <= limit`.
    pub fn sides(&self) -> impl Iterator<Item = (f64, f64)> + use<> {
        [(1.0, self.upper), (-1.0, -self.lower)].into_iter().filter(|side| side.1.is_finite())
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Objective {
    pub sense: Sense,
    /// Tidy.
    pub terms: Vec<Term>,
    pub constant: f64,
}

impl Objective {
    pub fn new(sense: Sense, mut terms: Vec<Term>, constant: f64) -> Self {
        tidy(&mut terms, 0);
        Self { sense, terms, constant }
    }

    pub fn at(&self, values: &[f64]) -> f64 {
        self.constant + self.terms.iter().map(|term| term.at(values)).sum::<f64>() + 0.0
    }
}

/// The variables and rows of a model. Games and single-level models dereference to it.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(crate) columns: Vec<Column>,
    pub(crate) heads: Vec<Head>,
    /// The leader's objective, or the only one.
    pub(crate) objective: Objective,
    pub(crate) names: Names,
    ends: Vec<usize>,
    terms: Vec<Term>,
}

impl Program {
    /// All variables, in the order of their [`index`](Var::index).
    pub fn vars(&self) -> impl ExactSizeIterator<Item = Var> + Clone + use<> {
        (0..self.columns.len()).map(Var::at)
    }

    /// All rows, in the order of their [`index`](Row::index).
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row> + Clone + use<> {
        (0..self.heads.len()).map(Row::at)
    }

    /// The number of terms in all rows.
    pub fn nonzeros(&self) -> usize {
        self.terms.len()
    }

    /// The direction of the leader's objective, or of the only one.
    pub fn sense(&self) -> Sense {
        self.objective.sense
    }

    /// The values that `var` may take. Like all look-ups here, it needs a handle of this model.
    pub fn domain(&self, var: Var) -> Domain {
        self.columns[var.index()].domain
    }

    /// The player who chooses `var`.
    pub fn player(&self, var: Var) -> Player {
        self.columns[var.index()].player
    }

    /// The least and the greatest value that the terms of `row` may add up to.
    pub fn limits(&self, row: Row) -> (f64, f64) {
        let head = &self.heads[row.index()];
        (head.lower, head.upper)
    }

    /// The name of `var`, such as `flow[a,b]`.
    pub fn var_name(&self, var: Var) -> String {
        self.names.text(self.columns[var.index()].name)
    }

    /// The name of `row`, such as `cover[7]`.
    pub fn row_name(&self, row: Row) -> String {
        self.names.text(self.heads[row.index()].name)
    }

    /// A program with nothing in it, in which the names of this one stay valid.
    pub(crate) fn blank(&self) -> Self {
        Self { names: self.names.clone(), ..Self::default() }
    }

    /// Adds a column of the leader, or of a single-level model.
    pub(crate) fn push_column(&mut self, name: Name, domain: Domain) -> usize {
        self.columns.push(Column { domain, player: Player::Leader, name });
        self.columns.len() - 1
    }

    /// Adds a row, whose terms may come in any order and repeat.
    pub(crate) fn push_row(&mut self, head: Head, terms: impl IntoIterator<Item = Term>) -> usize {
        let start = self.terms.len();
        self.terms.extend(terms);
        tidy(&mut self.terms, start);
        self.ends.push(self.terms.len());
        self.heads.push(head);
        self.heads.len() - 1
    }

    /// Replaces the terms of every row. `rewrite` appends the new ones, and returns a constant
    /// that goes with them.
    pub(crate) fn rewrite_rows(&mut self, mut rewrite: impl FnMut(&[Term], &mut Vec<Term>) -> f64) {
        let (mut terms, mut start) = (Vec::with_capacity(self.terms.capacity()), 0);
        for (head, end) in self.heads.iter_mut().zip(&mut self.ends) {
            let first = terms.len();
            let constant =
                rewrite(&self.terms[std::mem::replace(&mut start, *end)..*end], &mut terms);
            tidy(&mut terms, first);
            (head.lower, head.upper, *end) =
                (head.lower - constant, head.upper - constant, terms.len());
        }
        self.terms = terms;
    }

    /// The terms that are products, in the objective and then in the rows.
    pub(crate) fn products(&self) -> impl Iterator<Item = &Term> {
        self.objective.terms.iter().chain(&self.terms).filter(|term| term.factor != NONE)
    }

    /// Drops all but the `kept` columns, which are in order and not factors. Returns the new
    /// position of every old column.
    pub(crate) fn keep_columns(&mut self, kept: &[u32]) -> Vec<u32> {
        let mut places = vec![NONE; self.columns.len()];
        for (place, &column) in kept.iter().enumerate() {
            places[column as usize] = place as u32;
            self.columns[place] = self.columns[column as usize];
        }
        self.columns.truncate(kept.len());
        let moved = |term: &mut Term| {
            term.column = places[term.column()];
            term.column != NONE
        };
        self.objective.terms.retain_mut(moved);
        let (mut start, mut length) = (0, 0);
        for end in &mut self.ends {
            for at in std::mem::replace(&mut start, *end)..*end {
                self.terms[length] = self.terms[at];
                length += usize::from(moved(&mut self.terms[length]));
            }
            *end = length;
        }
        self.terms.truncate(length);
        places
    }

    /// Keeps the first columns and rows. The rows that stay may hold no column that goes.
    pub(crate) fn truncate(&mut self, columns: usize, rows: usize) {
        self.columns.truncate(columns);
        self.heads.truncate(rows);
        self.ends.truncate(rows);
        self.terms.truncate(self.ends.last().copied().unwrap_or(0));
    }

    pub(crate) fn reserve(&mut self, rows: usize, terms: usize) {
        self.heads.reserve(rows);
        self.ends.reserve(rows);
        self.terms.reserve(terms);
    }

    /// The tidy terms of a row.
    pub(crate) fn row(&self, row: usize) -> &[Term] {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.terms[start..self.ends[row]]
    }

    pub(crate) fn each_row(&self) -> impl ExactSizeIterator<Item = (&Head, &[Term])> + Clone {
        self.heads.iter().enumerate().map(|(row, head)| (head, self.row(row)))
    }

    pub(crate) fn rows_of(&self, player: Player) -> impl Iterator<Item = (&Head, &[Term])> + Clone {
        self.each_row().filter(move |(head, _)| head.player == player)
    }

    pub(crate) fn columns_of(&self, player: Player) -> impl Iterator<Item = usize> + Clone {
        (0..self.columns.len()).filter(move |&column| self.columns[column].player == player)
    }

    /// Whether the column of `term` is the follower's.
    pub(crate) fn follows(&self, term: &Term) -> bool {
        self.columns[term.column()].player == Player::Follower
    }

    /// The leader's column in `term`, if it has one.
    pub(crate) fn leader_in(&self, term: &Term) -> Option<usize> {
        term.factor().or((!self.follows(term)).then(|| term.column()))
    }

    pub(crate) fn range(&self, column: usize) -> Range {
        self.columns[column].domain.into()
    }

    /// The values that what multiplies a column can take, given that column's terms.
    pub(crate) fn coef_range(&self, terms: &[Term]) -> Range {
        let one = |term: &Term| match term.factor() {
            Some(factor) => self.range(factor) * term.coef,
            None => Range::point(term.coef),
        };
        terms.iter().map(one).sum()
    }

    /// The values that tidy terms can add up to, within the columns' bounds.
    pub(crate) fn activity_range(&self, terms: &[Term]) -> Range {
        by_column(terms).map(|run| self.coef_range(run) * self.range(run[0].column())).sum()
    }

    /// Whether a point meets a row, within `tolerance` of the size of its terms.
    pub(crate) fn meets(&self, row: usize, values: &[f64], tolerance: f64) -> bool {
        let (mut sum, mut size) = (0.0, 1.0_f64);
        for term in self.row(row) {
            let part = term.at(values);
            sum += part;
            size = size.max(part.abs());
        }
        let head = &self.heads[row];
        sum >= head.lower - tolerance * size && sum <= head.upper + tolerance * size
    }

    /// Whether a point whose integers are whole meets a row. Only the continuous terms bring a
    /// solver's tolerance with them. A row without any may be off by no more than rounding.
    pub(crate) fn holds(&self, row: usize, values: &[f64]) -> bool {
        let (head, terms) = (&self.heads[row], self.row(row));
        let sum: f64 = terms.iter().map(|term| term.at(values)).sum();
        let excess = (head.lower - sum).max(sum - head.upper);
        if excess <= 0.0 {
            return true;
        }
        let is_whole = |column: usize| self.columns[column].domain.integer;
        let (mut slack, mut total) = (0.0_f64, 0.0);
        for term in terms {
            let size = term.at(values).abs();
            total += size;
            slack =
                slack.max(match is_whole(term.column()) && term.factor().is_none_or(is_whole) {
                    true => 1e-9 * term.coef.abs().min(1.0),
                    false => FEASIBILITY * size.max(1.0),
                });
        }
        excess <= if terms.is_empty() { 1e-9 } else { slack + 8.0 * f64::EPSILON * total }
    }

    /// The first row that does not [hold](Self::holds).
    pub(crate) fn unmet_row(&self, values: &[f64]) -> Option<usize> {
        (0..self.heads.len()).find(|&row| !self.holds(row, values))
    }

    /// A point with each column at the nearest value of its domain.
    pub(crate) fn rounded(&self, values: &[f64]) -> Vec<f64> {
        self.columns.iter().zip(values).map(|(column, &raw)| column.domain.nearest(raw)).collect()
    }

    /// Whether a value lies in a column's domain, within `tolerance`.
    pub(crate) fn admits(&self, column: usize, value: f64, tolerance: f64) -> bool {
        let domain = self.columns[column].domain;
        let Range { lower, upper } = domain.into();
        let slack = tolerance * if domain.integer { 1.0 } else { value.abs().max(1.0) };
        value.is_finite() && lower <= upper && (domain.nearest(value) - value).abs() <= slack
    }

    /// The value that a decision gives `var`, which `owner` chooses, or why it cannot.
    pub(crate) fn decided(&self, var: Var, owner: Level, value: f64) -> Result<f64> {
        let cause = if owner != Level::Leader {
            format!("it is the {}'s, and a decision sets only the leader's variables", owner.word())
        } else if self.admits(var.index(), value, FEASIBILITY) {
            return Ok(self.domain(var).nearest(value));
        } else {
            format!("{value} is outside its domain")
        };
        Err(Error::Model { place: self.var_name(var), cause })
    }

    /// The terms of all rows by column, with each term's `column` replaced by its row.
    pub(crate) fn transposed(&self) -> Lists<Term> {
        Lists::group(self.columns.len(), || {
            self.each_row().enumerate().flat_map(|(row, (_, terms))| {
                terms.iter().map(move |term| (term.column(), Term { column: row as u32, ..*term }))
            })
        })
    }
}
